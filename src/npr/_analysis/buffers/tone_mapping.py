"""Linear light, of any range, as an 8-bit sRGB image."""

from __future__ import annotations

from functools import cache

import numpy as np

from ..._base.checks import Array
from ..._base.color import to_srgb
from ..._base.images import OVERSHOOT, as_image, top_value

COLOR_SPACES = ("srgb", "linear")
BRIGHT_PERCENTILE = 95  # of the subject; lamps and highlights lie above it
KNEE = 0.75  # light below this is left as it is, and the rest is rolled off toward white
BRIGHTEST_HDR_MEDIAN = 8  # above it, floats up to 255 are more likely 8-bit values
BRIGHTEST = 1e6  # stands in for infinity, to which a half-float highlight may overflow
TABLE_SIZE = 2**14  # enough that the darkest 8-bit levels each have entries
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


@cache
def _srgb_table() -> Array:
    return np.asarray(np.rint(255 * to_srgb(np.linspace(0, 1, TABLE_SIZE))).astype(np.uint8))


def _compressed(light: Array, covered: Array | None) -> Array:
    """Exposes for the subject, then rolls off the brightest channel, which keeps every hue."""
    peak = np.maximum(np.maximum(light[..., 0], light[..., 1]), light[..., 2])
    sample = _sample(peak)
    if covered is not None and _sample(covered).any():
        sample = sample[_sample(covered)]
    exposure = np.float32(1 / max(float(np.percentile(sample, BRIGHT_PERCENTILE)), 1))
    peak = np.maximum(peak * exposure, KNEE)
    rolled = 1 - (1 - KNEE) * np.exp((KNEE - peak) / (1 - KNEE))
    return np.asarray(light * (exposure * rolled / peak)[..., None])


def from_linear(name: str, array: Array, covered: Array | None) -> Array:
    """A colour image that stays within 0..1, and any albedo, is only encoded."""
    top = 1 if array.dtype.kind == "f" else top_value(name, array)
    values = array.astype(np.float32) / np.float32(top)
    if np.isnan(values).any():
        raise ValueError(f"{name} has NaN values")
    light = (values[..., :3] if array.shape[2] > 2 else values[..., [0, 0, 0]]).clip(0, BRIGHTEST)
    if name == "color" and light.max() > 1:
        light = _compressed(light, covered)
    image = _srgb_table()[(light.clip(0, 1) * (TABLE_SIZE - 1) + 0.5).astype(np.uint16)]
    if array.shape[2] in (2, 4):
        image = np.dstack([image, as_image(name, values[..., -1:].clip(0, 1))[..., 0]])
    return np.ascontiguousarray(image)
