"""Up axes."""

from __future__ import annotations

import numpy as np

from ..._base import checks
from ..._base.checks import Array

# Rotations that take each axis to +Y.
_UPRIGHT = {
    "y": [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
    "z": [[1, 0, 0], [0, 0, 1], [0, -1, 0]],
    "x": [[0, -1, 0], [1, 0, 0], [0, 0, 1]],
    "-y": [[1, 0, 0], [0, -1, 0], [0, 0, -1]],
    "-z": [[1, 0, 0], [0, 0, -1], [0, 1, 0]],
    "-x": [[0, 1, 0], [-1, 0, 0], [0, 0, 1]],
}


def upright(up: object) -> Array:
    """The 4x4 matrix that an `up` option means."""
    axis = up.lower().lstrip("+") if isinstance(up, str) else up
    turn = np.eye(4)
    turn[:3, :3] = _UPRIGHT[checks.choice("up", "y" if axis is None else axis, _UPRIGHT)]
    return turn
