"""Image-space lines of even, chosen width: find edges, place them between pixels, widen them."""

from __future__ import annotations

import math

import numpy as np

from .frame import Canvas
from .graph import Texture, screen, upload

MAX_LINE_WIDTH = 128
UNCROWDED = upload(np.zeros((1, 1, 4)), "rgba8")


def crowding(canvas: Canvas, seeds: Texture) -> Texture:
    """A small map of how closely lines lie: see lib/crowding.glsl."""
    cell = max(2, round(6 * canvas.unit))
    size = math.ceil(canvas.size[0] / cell), math.ceil(canvas.size[1] / cell)
    # With one sample a pixel, the pixels on both sides of a line have a seed.
    length = canvas.unit * canvas.uniforms["SAMPLES"] / 2
    cells = screen(
        "lib/line_density.frag", size, "rgba8", seeds=seeds, cell=cell, seed_length=length
    )
    return screen("lib/line_crowding.frag", size, "rgba8", density=cells)


def widened(
    canvas: Canvas,
    seeds: Texture,
    widest: float,
    crowding: Texture = UNCROWDED,
    *,
    even: bool = False,
) -> Texture:
    """How much of each pixel is covered by lines through `seeds`; see lib/seed.glsl."""
    reach = math.ceil(widest / 2 + 0.4)
    smoothing = 1 if canvas.uniforms["SAMPLES"] > 1 else 2
    fitted = canvas.screen(
        "lib/line_fit.frag",
        "rgba8",
        seeds=seeds,
        widest=widest,
        crowding_texture=crowding,
        RADIUS=smoothing,
        EVEN=even,
    )
    # A few reaches are compiled in, so that their loops unroll.
    uniforms = {"seeds": fitted, "widest": widest, "reach": reach, "REACH": reach * (reach <= 3)}
    rows = canvas.screen("lib/line_rows.frag", "rgba8", **uniforms)
    return canvas.screen("lib/line_cover.frag", "rgba8", **uniforms, rows=rows)
