"""Holds the images of one shot steady, and finds where shots end."""

from __future__ import annotations

import numpy as np

from .. import _core
from .._base.checks import Array

BLOCK = 4  # as in csrc/image/steadying.h
THUMBNAIL, THUMBNAIL_TAPS = 24, 4  # its side, and the pixels that each of its own has to a side
CUT_CORRELATION, CUT_BRIGHTNESS = 0.45, 30


class Steadier:
    """See csrc/image/steadying.h. Images are (height, width, channels)."""

    def __init__(self, first: Array) -> None:
        self._mean = first.astype(np.float32, order="C")
        self._shown = self._mean.copy()
        self._ages = np.ones([-(-side // BLOCK) for side in first.shape[:2]], np.float32)
        self._noise = -1.0

    def __call__(self, image: Array) -> Array:
        levels = np.ascontiguousarray(image, np.float32)
        self._noise = _core.steady(levels, self._mean, self._shown, self._ages, self._noise)
        return self._shown


def thumbnail(image: Array) -> Array:
    rows, columns = (
        np.linspace(0, side - 1, THUMBNAIL_TAPS * THUMBNAIL).astype(int) for side in image.shape[:2]
    )
    taps = image[rows[:, None], columns].reshape(*(THUMBNAIL, THUMBNAIL_TAPS) * 2, -1)
    return np.asarray(taps.mean(axis=(1, 3), dtype=np.float32))


def is_cut(before: Array, after: Array) -> bool:
    """Whether two thumbnails show different shots."""
    if abs(before.mean(axis=(0, 1)) - after.mean(axis=(0, 1))).max() > CUT_BRIGHTNESS:
        return True
    a, b = (image - image.mean(axis=(0, 1)) for image in (before, after))
    plain = a.size * 4.0  # so that two plain frames are alike
    return bool(
        (a * b).sum() + plain
        < CUT_CORRELATION * np.sqrt(((a * a).sum() + plain) * ((b * b).sum() + plain))
    )
