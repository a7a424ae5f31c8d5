"""The samples' textures."""

from __future__ import annotations

import numpy as np

from .._base.checks import Array
from .._base.color import parse_color

SIDE = 256
# Texture coordinates of each texel, with v running down the image.
U, V = np.meshgrid(*[(np.arange(SIDE) + 0.5) / SIDE] * 2)


def _painted(ground: str, *layers: tuple[Array, str]) -> Array:
    """Each layer is a mask and its colour."""
    image = np.full((SIDE, SIDE, 3), parse_color("color", ground))
    for mask, color in layers:
        image[mask] = parse_color("color", color)
    return np.asarray(np.rint(255 * image), np.uint8)


def boards() -> Array:
    row, across = np.divmod(8 * V, 1)
    board, along = np.divmod(U + 0.375 * row, 1)
    joints = (across < 0.07) | (along < 0.008)
    return _painted("#e6c79a", ((row + board) % 3 == 0, "#dfbc8b"), (joints, "#96703f"))


def wallpaper() -> Array:
    return _painted("#e9efe2", (abs(U - 0.5) < 0.2, "#dde8d8"))


def rug() -> Array:
    x, y = abs(U - 0.5), abs(V - 0.5)
    ring = np.maximum(x, y)
    diamonds = abs(5 * U % 1 - 0.5) + abs(5 * V % 1 - 0.5) < 0.3
    border = (ring > 0.4) & (ring < 0.45)
    return _painted("#d98a76", (diamonds & (ring < 0.3), "#f3e4c4"), (border, "#f3e4c4"))


def landscape() -> Array:
    sun = np.hypot(1.33 * (U - 0.72), V - 0.28) < 0.12
    mountains = 0.35 + 0.9 * abs(U - 0.3) < V
    meadow = 0.76 + 0.05 * np.sin(7 * U) < V
    return _painted("#cfe4f2", (sun, "#f0a848"), (mountains, "#7d8fae"), (meadow, "#a9c98a"))
