"""A scene's curvature at a smoothing scale, worked out once and kept with its geometry."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from .. import _core
from .._base.checks import Array
from .geometry import Geometry
from .surface import Surface

K1, K2, DIRECTION, NORMAL, DERIVATIVE = 0, 1, slice(2, 5), slice(5, 8), slice(8, 12)


class Shape:
    """A row for each vertex of the surface's base mesh, in local units."""

    def __init__(self, surface: Surface, scale: float) -> None:
        self.surface = surface
        self.positions, self.faces = surface.base.positions, surface.base.faces
        self.rows = _core.curvature(self.positions, self.faces, 2 * scale)  # of a diameter of 2

    @cached_property
    def sample(self) -> Array:
        """Rows at points spread evenly by area, for statistics."""
        a, b, c = self.positions[self.faces.T]
        areas = np.bincount(
            self.faces.ravel(), np.linalg.norm(np.cross(b - a, c - a), axis=1).repeat(3)
        )
        # In order of curvature, so that the sample does not depend on the order of the vertices.
        order = np.argsort(self.rows[: len(areas), K2])
        total = np.cumsum(areas[order])
        return np.asarray(
            self.rows[order[np.searchsorted(total, (np.arange(8192) + 0.5) / 8192 * total[-1])]]
        )


def shape_of(geometry: Geometry, scale: float) -> Shape:
    return geometry.derived(("shape", scale), lambda: Shape(geometry.surface, scale))
