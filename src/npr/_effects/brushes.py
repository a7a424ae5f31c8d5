"""Brush strokes as arcs, for ink and oil. One pass places them, with a texel for each, and another
draws a quad for each."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import Any

import numpy as np

from .. import _core
from .._frame.canvas import Canvas
from .._gpu.graph import Draw, Pass

FIRST_STRIDE = 233  # Times the number of strokes, it must fit in 32 bits.
MOST_STROKES = 4_000_000


def _stride(count: int) -> int:
    """Steps of this many cells visit each once, and in no order that shows."""
    stride = FIRST_STRIDE
    while math.gcd(stride, count) > 1:
        stride += 1
    return stride


@lru_cache(maxsize=8)
def _quads(count: int) -> object:
    corners = 4 * np.arange(count, dtype=np.int32)[:, None] + np.array([0, 1, 2, 2, 1, 3], np.int32)
    return _core.buffer(corners.reshape(-1, 3))


def strokes(
    canvas: Canvas,
    placing: str,
    painting: str,
    spacing: float,
    layer: int,
    blend: str,
    **uniforms: Any,
) -> Draw:
    """A layer of strokes whose seeds are about `spacing` pixels apart. `placing` includes
    lib/brush_placing.glsl, and `painting` includes lib/brush.glsl."""
    spacing = max(spacing, 2 * math.sqrt(canvas.size[0] * canvas.size[1] / MOST_STROKES))
    cell = spacing / 2 if uniforms["ON_SURFACE"] else spacing
    size = math.ceil(canvas.size[0] / cell) + 1, math.ceil(canvas.size[1] / cell) + 1
    salt = int(np.random.default_rng([canvas.settings.seed, layer]).integers(2**20))
    own = canvas.uniforms | uniforms | {"spacing": spacing, "cell": cell, "salt": salt}
    places, shapes, paints = Pass(size, ["rgba32f"] * 3, [Draw(placing, own)]).outputs()
    count = size[0] * size[1]
    own |= {"places": places, "shapes": shapes, "paints": paints, "stride": _stride(count)}
    return Draw(
        painting,
        own,
        "effects/media/brush.vert",
        None,
        (),
        _quads(1 << count.bit_length()),
        count=6 * count,
        blend=blend,
    )
