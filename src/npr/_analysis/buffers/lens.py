"""The camera that buffers are drawn with, whether or not they came with one."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..._base.checks import Array, Size

ASSUMED_FOV = 40.0  # between a renderer's usual lens and a depth sensor's
UNPOSED = np.diag([1.0, -1.0, -1.0, 1.0])  # the pose for which view space is world space


class Pinhole(NamedTuple):
    """A camera's matrices, in OpenCV's conventions."""

    K: Array
    world_to_camera: Array
    is_orthographic: bool


def assumed_pinhole(size: Size) -> Pinhole:
    width, height = size
    focal = height / 2 / math.tan(math.radians(ASSUMED_FOV) / 2)
    lens = np.array([[focal, 0, (width - 1) / 2], [0, focal, (height - 1) / 2], [0, 0, 1]])
    return Pinhole(lens, UNPOSED, False)


def ray_lengths(camera: Pinhole, y: Array, x: Array) -> Array:
    """How much further from the eye a point at these pixels is than its depth."""
    if camera.is_orthographic:
        return np.ones(np.broadcast(y, x).shape)
    to_ray = np.linalg.inv(camera.K)
    across, down = (row[0] * x + row[1] * y + row[2] for row in to_ray[:2])
    return np.asarray(np.sqrt(1 + across**2 + down**2))
