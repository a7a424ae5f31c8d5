"""A camera in the terms that shaders use: local units, and view space with Y up and Z toward
the viewer. Positions on the page are in output pixels from its top left corner, so a pixel's
centre is at gl_FragCoord.xy."""

from __future__ import annotations

import math
from functools import cached_property
from typing import Any

import numpy as np

from .._analysis.focus import Sightline
from .._base.checks import Array
from .._scene.camera import Camera

IDENTITY = np.eye(4)
OPENCV_TO_VIEW = np.array([1.0, -1.0, -1.0])


def _inverse_lens(lens: Array) -> Array:
    (a, skew, x), (_, b, y), _ = lens.tolist()
    return np.array([[1 / a, -skew / a / b, (skew * y / b - x) / a], [0, 1 / b, -y / b], [0, 0, 1]])


def _inverse_affine(matrix: Array) -> Array:
    """By cofactors. After a frame has emptied the caches, NumPy takes four times as long."""
    (a, b, c, x), (d, e, f, y), (g, h, i, z), last = matrix.tolist()
    rows = (
        (e * i - f * h, c * h - b * i, b * f - c * e),
        (f * g - d * i, a * i - c * g, c * d - a * f),
        (d * h - e * g, b * g - a * h, a * e - b * d),
    )
    k = 1 / (a * rows[0][0] + b * rows[1][0] + c * rows[2][0])
    return np.array(
        [*([k * p, k * q, k * r, -k * (p * x + q * y + r * z)] for p, q, r in rows), last]
    )


class View:
    def __init__(self, camera: Camera, centre: Array, radius: float) -> None:
        assert camera.size is not None
        self.camera, self.size, self.radius = camera, camera.size, radius
        self.is_orthographic = camera.is_orthographic
        pose = camera.world_to_camera[:3] * OPENCV_TO_VIEW[:, None]
        self.rotation: Array = pose[:, :3]
        self.origin: Array = (self.rotation @ centre + pose[:, 3]) / radius  # local (0, 0, 0)
        self.centre = centre
        # Maps view (x, y, 1) to the page; in perspective, x and y are first divided by depth.
        self.lens: Array = camera.K * [1, -1, 1]
        self.lens[:2, 2] += 0.5
        if self.is_orthographic:
            self.lens[:2, :2] *= radius

    @cached_property
    def local_to_view(self) -> Array:
        matrix = IDENTITY.copy()
        matrix[:3, :3], matrix[:3, 3] = self.rotation, self.origin
        return matrix

    @cached_property
    def view_to_local(self) -> Array:
        return _inverse_affine(self.local_to_view)

    @cached_property
    def local_to_page(self) -> Array:
        """3x4, to homogeneous page positions."""
        rows = self.local_to_view
        return np.asarray(
            self.lens @ [rows[0], rows[1], rows[3] if self.is_orthographic else -rows[2]]
        )

    @property
    def sightline(self) -> Sightline:
        half_diagonal = math.hypot(*self.size) / 2 / abs(float(self.lens[1, 1]))
        return Sightline(self.origin, half_diagonal, self.is_orthographic)

    def unprojected(self, x: Array, y: Array, depth: Array) -> Array:
        """(..., 4): the local positions at these depths along the rays of these pixels."""
        one = np.ones_like(depth)
        across = np.stack([x + 0.5, y + 0.5, one], axis=-1) @ _inverse_lens(self.lens)[:2].T
        across *= 1 if self.is_orthographic else depth[..., None]
        seen = np.concatenate([across, np.stack([-depth, one], axis=-1)], axis=-1)
        return np.asarray(seen @ self.view_to_local.T)

    def projection(self, near: float, far: float, samples: int = 1) -> Array:
        """View to clip space, for a target with `samples` to a pixel's side. With 2, it is one
        sample larger, so that every pixel has samples at its centre, sides and corners."""
        extent = np.add(self.size, 0.5 * (samples - 1))
        lens = self.lens[:2].copy()
        lens[:, 2] += 0.25 * (samples - 1)
        lens *= 2 / extent[:, None]
        lens[:, 2] -= 1
        matrix = np.zeros((4, 4))
        matrix[:2, :2] = lens[:, :2]
        if self.is_orthographic:
            matrix[:2, 3] = lens[:, 2]
            matrix[2, 2:] = 2 / (near - far), (near + far) / (near - far)
            matrix[3, 3] = 1
        else:
            matrix[:2, 2] = -lens[:, 2]
            matrix[2, 2:] = (near + far) / (near - far), 2 * near * far / (near - far)
            matrix[3, 2] = -1
        return matrix

    @cached_property
    def uniforms(self) -> dict[str, Any]:
        """For lib/view.glsl."""
        return {
            "ORTHOGRAPHIC": self.is_orthographic,
            "view_to_page": self.lens,
            "page_to_view": _inverse_lens(self.lens),
            "pixel_pitch": 1 / abs(self.lens[1, 1]),
            "local_to_view": self.local_to_view,
            "view_to_local": self.view_to_local,
        }
