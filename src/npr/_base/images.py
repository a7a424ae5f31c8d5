"""Images in: arrays, PIL images and files, all to one form."""

from __future__ import annotations

import math
import os
import sys
from typing import Any

import numpy as np

from . import checks
from .checks import Array
from .conversions import COLORS, Conversion, Range
from .pillow_files import from_pil, image_errors, open_image, upright

WRAPS = ("clamp", "repeat", "mirror")  # of a texture, in the order of the C enum
MOST_CHANNELS = 4
MEASURED = ("depth", "normal", "normal_map", "id", "mask", "shadow")  # No profile applies to these.
OVERSHOOT = 0.5  # how far resampling and gradient filters may take floats outside 0..1


def is_pil(value: object) -> bool:
    module = sys.modules.get("PIL.Image")
    return module is not None and isinstance(value, module.Image)


def pixels(name: str, value: Any, indices: bool = False) -> Array:
    """The values of an array, a PIL image or an image file. With `indices`, a palette
    image gives the numbers of its colours."""
    if isinstance(value, (str, os.PathLike)):
        with image_errors(os.fspath(value)), open_image(value) as image:
            return pixels(name, image, indices)
    if is_pil(value):
        return from_pil(upright(value), indices, is_color=name not in MEASURED)
    return checks.numeric(name, value)


def channels_last(name: str, array: Array, allowed: tuple[int, ...]) -> Array:
    """Checks an image's shape, and returns it as (height, width, channels). It may come
    channel-first, or as a batch of one."""
    if array.ndim == 4 and len(array) == 1:
        array = array[0]
    if array.ndim == 3 and array.shape[2] > MOST_CHANNELS and len(array) in allowed:
        array = np.moveaxis(array, 0, 2)
    if array.ndim == 2 and 1 in allowed:
        array = array[..., None]
    if array.ndim != 3 or array.shape[2] not in allowed:
        wanted = " or ".join(f"(height, width{f', {n}' * (n > 1)})" for n in allowed if n != 2)
        hint = "; it looks like a batch, so pass one image at a time, or use npr.sequence" * (
            array.ndim == 4
        )
        raise ValueError(f"{name} must have shape {wanted}, not {array.shape}{hint}")
    checks.size(f"the size of {name}", (array.shape[1], array.shape[0]))
    return array


def white_of(name: str, array: Array) -> int:
    """What stands for white in an image, whose dtype this checks."""
    if array.dtype.kind == "u" and array.dtype.itemsize <= 2:
        return int(256**array.dtype.itemsize - 1)
    if array.dtype.kind not in "fb":
        raise TypeError(f"{name} must be uint8, uint16, bool or float in 0..1, not {array.dtype}")
    return 1


def _check_range(name: str, low: float, high: float, has_nan: bool = False) -> None:
    if has_nan or not (math.isfinite(low) and math.isfinite(high)):
        raise ValueError(f"{name} has NaN or infinite values")
    if low < -OVERSHOOT or high > 1 + OVERSHOOT:
        hint = "divide by 255 if it is 0..255" if low >= 0 else "rescale it"
        if name == "color":
            hint += ", or declare color_space='linear' if it is HDR"
        raise ValueError(
            f"{name} is float, so must be in 0..1, but spans {low:g}..{high:g}; {hint}"
        )


def top_value(name: str, array: Array) -> int:
    """As `white_of`, and this checks the image's range too."""
    if (white := white_of(name, array)) == 1:
        _check_range(name, float(array.min()), float(array.max()))
    return white


def image_conversion(name: str, array: Array) -> Conversion:
    """From (height, width, channels) sRGB to bytes."""

    def check(seen: Range) -> None:
        _check_range(name, seen.low, seen.high, seen.has_nan)

    return Conversion(COLORS, array, (white_of(name, array), False, 0), check)


def as_image(name: str, value: Any) -> Array:
    """A new uint8 array, (height, width, 3), or (height, width, 4) if the input has alpha."""
    array = channels_last(name, pixels(name, value), (1, 2, 3, 4))
    if array.dtype == np.uint8 and array.shape[2] > 2 and array.strides[2] == 1:
        return np.array(array, order="C")
    return image_conversion(name, array).result


def with_alpha(image: Array) -> Array:
    if image.shape[2] == 4:
        return image
    result = np.full((*image.shape[:2], 4), 255, np.uint8)
    for channel in range(3):  # several times faster than all at once
        result[..., channel] = image[..., channel]
    return result


def nearest_texels(image: Array, wrap: tuple[str, str], uv: Array) -> Array:
    """A uint8 texture's channels in 0..1, at (..., 2) texture coordinates."""

    def index(along: Array, mode: str, count: int) -> Array:
        if mode == "mirror":
            along = 1 - abs(along % 2 - 1)
        folded = along % 1 if mode == "repeat" else along.clip(0, 1)
        return np.asarray((folded * (count - 1e-3)).astype(int))

    x, y = index(uv[..., 0], wrap[0], image.shape[1]), index(1 - uv[..., 1], wrap[1], len(image))
    return np.asarray(image[y, x] / 255)
