"""Linear light in other primaries, as that of sRGB."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .checks import Array

# The x and y of red, green, blue and white.
D65 = 0.3127, 0.329
REC_709 = 0.64, 0.33, 0.3, 0.6, 0.15, 0.06, *D65
REC_2020 = 0.708, 0.292, 0.17, 0.797, 0.131, 0.046, *D65
DISPLAY_P3 = 0.68, 0.32, 0.265, 0.69, 0.15, 0.06, *D65
BRADFORD = np.array(
    [[0.8951, 0.2664, -0.1614], [-0.7502, 1.7135, 0.0367], [0.0389, -0.0685, 1.0296]]
)


def to_xyz(chromaticities: Sequence[float]) -> Array:
    x, y = np.reshape(chromaticities, (4, 2)).T
    colors = np.array([x, y, 1 - x - y])
    return np.asarray(colors[:, :3] * np.linalg.solve(colors[:, :3], colors[:, 3] / y[3]))


def to_rec_709(chromaticities: Sequence[float]) -> Array:
    """3x3. White stays white, by Bradford's adaptation."""
    theirs, ours = (BRADFORD @ to_xyz(own) for own in (chromaticities, REC_709))
    return np.asarray(
        np.linalg.solve(ours, (ours.sum(axis=1) / theirs.sum(axis=1))[:, None] * theirs)
    )
