"""From colours to palette indices."""

from __future__ import annotations

from functools import cache
from typing import Any, NamedTuple

import numpy as np

from ... import _core
from ..._base.checks import Array
from ..._gpu.graph import Texture, upload

DIFFUSIONS = ("floyd_steinberg", "atkinson")
METHODS = ("none", "ordered2", "ordered4", "ordered8", "blue_noise", *DIFFUSIONS)
GRADIENT_STRENGTH = 0.4


@cache
def ranks(method: str) -> Array:
    """The tile of a threshold method. The ordered ones are Bayer's matrices."""
    if method == "blue_noise":
        return _core.blue_noise()
    tile = np.zeros((1, 1), int)
    while method.startswith("ordered") and len(tile) < int(method[-1]):
        tile = np.block([[4 * tile, 4 * tile + 3], [4 * tile + 2, 4 * tile + 1]])
    return tile


@cache
def _thresholds(method: str) -> Texture:
    tile = ranks(method)
    return upload((tile[..., None] + 0.5) / tile.size, "r32f", "nearest")


def neighbours(grid: Array) -> Array:
    """The four neighbours of each cell, stacked: left, right, above, below."""
    padded = np.pad(grid, [(1, 1), (1, 1)] + [(0, 0)] * (grid.ndim - 2), mode="edge")
    return np.stack([padded[1:-1, :-2], padded[1:-1, 2:], padded[:-2, 1:-1], padded[2:, 1:-1]])


class Dither(NamedTuple):
    method: str
    strength: float | None  # None: lightly, and only across slow gradients
    entry: int  # cells to an entry of the tile
    origin: tuple[int, int]  # the cell where the tile starts

    @property
    def diffuses(self) -> bool:
        return self.method in DIFFUSIONS

    @property
    def uniforms(self) -> dict[str, Any]:
        """For styles/pixel/dither.glsl."""
        thresholds = _thresholds(self.method)
        period = self.entry * thresholds.size[0]
        return {
            "DITHERED": 0 if self.method == "none" else 1 if self.strength is None else 2,
            "thresholds": thresholds,
            "tile_origin": [start % period - period for start in self.origin],
            "entry": self.entry,
            "strength": GRADIENT_STRENGTH if self.strength is None else self.strength,
        }

    def _indices(self, colors: Array, palette: Array, strengths: Array) -> Array:
        tile = ranks(self.method)
        x, y = (
            (np.arange(n) - start) // self.entry % len(tile)
            for n, start in zip(colors.shape[1::-1], self.origin, strict=True)
        )
        arrays = (
            colors.reshape(-1, 3),
            palette,
            strengths.reshape(-1, 1),
            ((tile[np.ix_(y, x)] + 0.5) / tile.size).reshape(-1, 1),
        )
        first, second, third, fourth = (np.ascontiguousarray(array, np.float32) for array in arrays)
        method = DIFFUSIONS.index(self.method) + 1 if self.method in DIFFUSIONS else 0
        return _core.dither(first, second, third, fourth, colors.shape[1], method)

    def apply(self, colors: Array, palette: Array, free: Array, step: float) -> Array:
        """Indices for (rows, columns, 3) colours in 0..1. Only `free` cells are dithered or tidied.
        `step` is about how far apart the palette's colours are."""
        if self.strength is not None and self.method != "none":
            return self._indices(colors, palette, free * self.strength)
        plain = self._indices(colors, palette, np.zeros(free.shape))
        around = neighbours(plain)
        # A cell unlike all four neighbours, and barely so, is a stray.
        agreed = np.where((around[0] == around[1:]).any(axis=0), around[0], around[2])
        stray = (around != plain).all(axis=0) & ((around == agreed).sum(axis=0) >= 2) & free
        plain = np.where(stray & (abs(palette[agreed] - colors).max(axis=2) < step), agreed, plain)
        if self.method == "none":
            return plain
        change = abs(neighbours(colors) - colors).max(axis=(0, 3))
        slow = free & (change > 0) & (neighbours(change).max(axis=0) < 0.16 * step)
        strength = 1 if self.method in DIFFUSIONS else GRADIENT_STRENGTH
        return np.where(slow, self._indices(colors, palette, slow * strength), plain)
