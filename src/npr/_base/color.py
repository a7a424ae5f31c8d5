"""Colours as users give them, and the sRGB transfer curve."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from . import checks
from .checks import Array

Color = str | float | Sequence[float] | Array
RGB = tuple[float, float, float]
LUMA = np.array([0.2126, 0.7152, 0.0722])


def parse_color(name: str, value: Any) -> RGB:
    """sRGB in 0..1, from a CSS name, "#rrggbb", floats in 0..1 or integers in 0..255."""
    wanted = f"{name} must be a colour name, '#rrggbb', floats in 0..1 or integers in 0..255"
    if isinstance(value, str):
        from PIL import ImageColor

        try:
            channels = np.array(ImageColor.getrgb(value)) / 255
        except ValueError:
            raise ValueError(f"{wanted}, not {value!r}") from None
    else:
        channels = unit_range(name, checks.numeric(name, value))
    if channels.shape == (4,) and channels[3] == 1:
        channels = channels[:3]
    if channels.shape not in ((), (3,)):
        raise ValueError(f"{wanted}, with three channels, not {value!r}")
    red, green, blue = np.broadcast_to(channels, 3).tolist()
    return red, green, blue


def unit_range(name: str, channels: Array) -> Array:
    """Colour channels as floats. Plain integers that are all 0 or 1 mean 0..1, as in (1, 0, 0)."""
    top = 1
    if channels.dtype == np.uint16:
        top = 65535
    elif channels.dtype == np.uint8 or (channels.dtype.kind in "iu" and (channels > 1).any()):
        top = 255
    result = channels.astype(np.float64) / top
    if not ((result >= -1e-6) & (result <= 1 + 1e-6)).all():
        raise ValueError(
            f"{name} must be floats in 0..1 or integers in 0..255, "
            f"but its {channels.dtype} values span {channels.min():g}..{channels.max():g}"
        )
    return np.asarray(result.clip(0, 1))


def to_linear(srgb: Any) -> Array:
    c = np.asarray(srgb, dtype=np.float64)
    return np.where(c <= 0.04045, c / 12.92, ((c + 0.055) / 1.055) ** 2.4)


def to_srgb(linear: Any) -> Array:
    c = np.clip(np.asarray(linear, dtype=np.float64), 0, 1)
    return np.where(c <= 0.0031308, c * 12.92, 1.055 * c ** (1 / 2.4) - 0.055)


def hex_of(color: Iterable[float]) -> str:
    return "#" + bytes(round(255 * part) for part in color).hex()
