"""Linear light, of any range, as an 8-bit sRGB image."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from ..._base.checks import Array
from ..._base.conversions import COLORS, Conversion, Range
from ..._base.images import OVERSHOOT, white_of
from ..memory import Memory

COLOR_SPACES = ("srgb", "linear")
BRIGHT_PERCENTILE = 95  # of the subject; lamps and highlights lie above it
BRIGHTEST_HDR_MEDIAN = 8  # above it, floats up to 255 are more likely 8-bit values
BRIGHTEST = 1e6  # stands in for infinity, to which a half-float highlight may overflow
STEADY_EXPOSURE = 0.04  # by which its logarithm may stray in footage before it follows
SAMPLED_SIDE = 128


def looks_like_hdr(array: Array) -> bool:
    """Whether floats go well past 1, but not in the way that 8-bit values stored as floats do."""
    if array.dtype.kind != "f" or not array.max() > 1 + OVERSHOOT or array.min() < -OVERSHOOT:
        return False
    sample = _sample(array)[..., :3]
    sample = sample[np.isfinite(sample) & (sample > 0)]
    if not (sample % 1).any():
        return False
    return bool(np.median(sample) < BRIGHTEST_HDR_MEDIAN or array.max() > 255 * (1 + OVERSHOOT))


def _sample(array: Array) -> Array:
    step = max(1, min(array.shape[:2]) // SAMPLED_SIDE)
    return array[::step, ::step]


def _log_exposure(array: Array, covered: Array | None) -> float:
    """It exposes for the subject."""
    peak = _sample(array)[..., : 3 if array.shape[2] > 2 else 1].max(axis=2).astype(float)
    if covered is not None and _sample(covered).any():
        peak = peak[_sample(covered)]
    bright = np.percentile(np.nan_to_num(peak).clip(0, BRIGHTEST), BRIGHT_PERCENTILE)
    return -math.log(max(bright, 1))


def from_linear(
    name: str, array: Array, covered: Callable[[], Array | None], memory: Memory
) -> Conversion:
    """Bright light is rolled off. An image within 0..1, and any albedo, is only encoded."""
    white, exposure = white_of(name, array), 0.0
    if name == "color" and memory.revised("is bright", lambda: array[..., :3].max() > white, max):
        found = memory.eased("exposure", lambda: _log_exposure(array, covered()), STEADY_EXPOSURE)
        exposure = math.exp(found)

    def check(seen: Range) -> None:
        if seen.has_nan:
            raise ValueError(f"{name} has NaN values")

    return Conversion(COLORS, array, (white, True, exposure), check)
