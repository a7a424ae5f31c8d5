"""The screens that print a comic's greys."""

from __future__ import annotations

import math
import os
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from ... import _core
from ..._base import checks
from ..._base.checks import Array
from ..._base.color import LUMA
from ..._base.images import as_image
from ..._base.options import Options
from ..._gpu.graph import Texture, upload

NAMED = ("dots", "lines", "crosshatch", "grain")
DOTS_OR_LINES, CROSSED_LINES, TILED_SCREEN = range(3)  # as in styles/comic/compose.frag
USUAL_ANGLE = 45.0
LARGEST_TILE = 2048
GRAINS_A_PITCH = 3
SPREADS = 0.01, 0.04, 0.12  # of a tile's side: the blurs that say where a motif grows


class Tile(NamedTuple):
    ranks: Array  # evenly spread over 0..1: the share of ink from which each texel has it
    texture: Texture


def _tile_of(order: Array, shape: tuple[int, ...]) -> Tile:
    ranks = np.empty(len(order), np.float32)
    ranks[order] = (np.arange(len(order)) + 0.5) / len(order)
    return Tile(ranks.reshape(shape), upload(ranks.reshape(*shape, 1), "r32f", "nearest"))


@cache
def _grain() -> Tile:
    """Blue noise with some white in it, so that its specks clump a little as sand does."""
    noise = _core.blue_noise()
    values = noise / noise.size + 0.6 * np.random.default_rng(0).random(noise.shape)
    return _tile_of(np.argsort(values, axis=None), noise.shape)


def _tile_from(image: Array) -> Tile:
    """The darkest texels are inked first. Among equal ones, a motif grows from its middle."""
    greys = image[..., :3] @ LUMA
    if image.shape[2] == 4:
        greys = 255 - (255 - greys) * (image[..., 3] / 255)
    if np.ptp(greys) == 0:
        raise ValueError("screen is an image of one colour, so it has no pattern to print")
    y, x = np.fft.fftfreq(len(greys))[:, None], np.fft.rfftfreq(greys.shape[1])
    sigmas = np.multiply(SPREADS, max(greys.shape))
    blur = sum(np.exp(-2 * (np.pi * sigma) ** 2 * (x * x + y * y)) for sigma in sigmas)
    soft = np.fft.irfft2(np.fft.rfft2(greys) * blur, greys.shape)
    return _tile_of(np.lexsort([soft.round(6).ravel(), greys.round().ravel()]), greys.shape)


def check_screen(name: str, value: Any) -> str | Tile | None:
    if value is None or (isinstance(value, str) and not os.path.splitext(value)[1]):
        return value if value is None else checks.choice(name, value, NAMED)
    image = as_image(name, value)
    checks.integer(f"the side of {name}", max(image.shape[:2]), 2, LARGEST_TILE)
    return _tile_from(image)


class Screen(NamedTuple):
    kind: int
    dots: bool
    hatching: bool
    pitch: float  # in pixels
    angle: float
    tile: Tile | None = None
    tile_width: float = 0  # in pixels

    @property
    def uniforms(self) -> dict[str, Any]:
        turn = math.radians(self.angle)
        return {
            "SCREEN": self.kind,
            "DOTS": self.dots,
            "HATCHING": self.hatching,
            "pitch": self.pitch,
            "slant": (math.cos(turn), math.sin(turn)),
            "screen_tile": self.tile and self.tile.texture,
            "tile_pitches": self.tile_width / self.pitch,
        }


def screen_of(o: Options, usual_pitch: float) -> Screen:
    if isinstance(o.screen, Tile):
        width, angle = o.given_or("dot_size", o.screen.ranks.shape[1]), o.angle - USUAL_ANGLE
        return Screen(TILED_SCREEN, True, False, min(width, usual_pitch), angle, o.screen, width)
    pitch = o.given_or("dot_size", usual_pitch)
    if o.screen == "grain":
        width = _grain().ranks.shape[1] * pitch / GRAINS_A_PITCH
        return Screen(TILED_SCREEN, True, False, pitch, o.angle, _grain(), width)
    if o.screen is None:
        return Screen(DOTS_OR_LINES, o.dots, o.hatching, pitch, o.angle)
    kind = CROSSED_LINES if o.screen == "crosshatch" else DOTS_OR_LINES
    return Screen(kind, o.screen == "dots", o.screen != "dots", pitch, o.angle)
