"""The camera that buffers are drawn with, whether or not they came with one."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from ..._base.checks import Array, Size
from ..camera import Camera

ASSUMED_FOV = 40.0  # between a renderer's usual lens and a depth sensor's
AHEAD = (0, 0, 0), (0, 0, -1)  # an eye and a target for which view space is world space


@lru_cache(maxsize=8)
def assumed_camera(size: Size, fov: float = ASSUMED_FOV) -> Camera:
    return Camera(*AHEAD, fov=fov).resized(size)


def ray_lengths(camera: Camera, y: Array, x: Array) -> Array:
    """How much further from the eye a point at these pixels is than its depth."""
    if camera.is_orthographic:
        return np.ones(np.broadcast(y, x).shape)
    to_ray = np.linalg.inv(camera.K)
    across, down = (row[0] * x + row[1] * y + row[2] for row in to_ray[:2])
    return np.asarray(np.sqrt(1 + across**2 + down**2))
