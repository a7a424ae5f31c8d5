"""A view's near and far planes, fitted to the scene."""

from __future__ import annotations

from typing import Any

from ..._geometry.view import View
from ..._scene.framing import Extent

NEAREST = 1e-6  # of the far distance
FARTHEST = 1e4  # past the subject, in its radii: a speck beyond must not cost it its precision
DEEPEST_RATIO = 100  # of far to near that an ordinary depth buffer resolves well


class Clipping:
    def __init__(self, view: View, extent: Extent) -> None:
        self._view, backward, origin = view, view.rotation[2], float(view.origin[2])
        depths = [-own - origin for own in (extent.corners @ backward).tolist()]
        farthest = min(max(depths), abs(origin) + FARTHEST)
        self.far = max(farthest, 0) * 1.001 + 0.01
        centre = -float(extent.whole_centre @ backward) - origin
        nearest = max(min(depths), centre - extent.whole_radius) * 0.999 - 0.001
        self.near = max(nearest, NEAREST * self.far)
        self.outside = bool(nearest > 0)  # of everything, so that no solid is seen from within

    def uniforms(self, per_side: int) -> dict[str, Any]:
        """For drawing the scene's triangles through OpenGL."""
        view = self._view
        return {
            **view.uniforms,
            "LINEAR_DEPTH": not view.is_orthographic and self.far > DEEPEST_RATIO * self.near,
            "view_to_clip": view.projection(self.near, self.far, per_side),
            "far": self.far,
            "per_side": per_side,
            "detail_bias": per_side - 2,
        }
