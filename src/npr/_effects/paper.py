"""Generated paper and noise, for lib/paper.glsl and lib/noise.glsl."""

from __future__ import annotations

from functools import cache
from typing import Any

import numpy as np

from .._base.checks import Array
from .._base.color import RGB
from .._frame.canvas import Canvas
from .._gpu.glsl import shared_number
from .._gpu.graph import Texture, upload

REPEAT = ("repeat", "repeat")
SIDE = int(shared_number("PAPER_SIDE"))  # reference pixels to a tile of paper
# For each kind: the size of its tooth in reference pixels, and how many fibres a tile has.
KINDS = {"rice": (0.55, 6000), "drawing": (0.5, 200), "rough": (1.0, 300)}


@cache
def _noise_tile() -> Texture:
    side, across, down = (int(shared_number(f"NOISE_{n}")) for n in ("SIDE", "SHIFT_X", "SHIFT_Y"))
    values = np.random.default_rng(1).integers(0, 256, (side, side, 2), np.uint8)
    next_slice = np.roll(values, (-down, -across), axis=(0, 1))
    texels = np.stack([values, next_slice], axis=-1).reshape(side, side, 4)
    return upload(texels, "rgba8", wrap=REPEAT)


def _clouds(random: np.random.Generator, side: int, *sizes: float) -> Array:
    """Tiling noise with features of these sizes, about 0.5 with a deviation of 0.18."""
    y, x = np.fft.fftfreq(SIDE)[:, None], np.fft.rfftfreq(SIDE)
    envelope = sum(size * np.exp(-2 * (np.pi * size) ** 2 * (x * x + y * y)) for size in sizes)
    spectrum = np.zeros((side, side // 2 + 1), complex)
    rows = np.rint(y[:, 0] * SIDE).astype(int)
    spectrum[rows, : SIDE // 2 + 1] = np.fft.rfft2(random.random((SIDE, SIDE)) - 0.5) * envelope
    field = np.fft.irfft2(spectrum)
    return np.asarray(0.5 + 0.18 * field / field.std())


def _fibres(random: np.random.Generator, side: int, count: int) -> Array:
    t = np.linspace(0, 1, 48 * side // SIDE)
    start, heading, curl, length, weight = (random.random((count, n)) for n in (2, 1, 1, 1, 1))
    angle = 2 * np.pi * heading + 2.5 * (curl - 0.5) * t
    step = (6 + 26 * length**2) / SIDE / len(t)
    x, y = (
        ((start[:, i, None] + np.cumsum(step * f(angle), axis=1)) * side).astype(int) % side
        for i, f in enumerate((np.cos, np.sin))
    )
    ink = np.bincount(
        (y * side + x).ravel(), (step * side * weight * np.sin(np.pi * t)).ravel(), side * side
    )
    return ink.reshape(side, side)


@cache
def _paper_tile(kind: str, side: int) -> Texture:
    random = np.random.default_rng(2)
    tooth, fibres = KINDS[kind]
    channels = (
        _clouds(random, side, tooth, tooth * 1.1, 2.5 * tooth),
        _clouds(random, side, 0.9, 2.5, 6),
        _clouds(random, side, 0.9, 2.5, 6),
    )
    tile = np.dstack([channels[0], _fibres(random, side, fibres), *channels[1:]])
    return upload(np.rint(255 * tile.clip(0, 1)), "rgba8", wrap=REPEAT)


def noise_uniforms(seed: int) -> dict[str, Any]:
    return {
        "noise_tile": _noise_tile(),
        "noise_origin": 200 * np.random.default_rng(seed).random(3),
    }


def paper_uniforms(canvas: Canvas, kind: str | None, color: RGB, grain: float) -> dict[str, Any]:
    """Without a `kind`, there is noise but no paper."""
    noise = noise_uniforms(canvas.settings.seed)
    return {
        **noise,
        "ON_SURFACE": canvas.frame.has_depth and not canvas.is_photo,
        "FULL_PAPER": canvas.settings.background is None,
        "paper_tile": kind and _paper_tile(kind, SIDE * (1 if canvas.unit < 1.5 else 2)),
        "paper_origin": np.floor(noise["noise_origin"][:2] * 7) / SIDE,
        "paper_color": color,
        "grain": grain,
    }
