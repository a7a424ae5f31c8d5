"""Image-space lines of even, chosen width: find edges, place them between pixels, widen them."""

from __future__ import annotations

import math

from .frame import Canvas
from .graph import Texture

MAX_LINE_WIDTH = 128


def widened(canvas: Canvas, seeds: Texture, widest: float) -> Texture:
    """How much of each pixel is covered by lines through `seeds`; see lib/seed.glsl."""
    reach = math.ceil(widest / 2 + 0.4)
    smoothing = 1 if canvas.uniforms["SAMPLES"] > 1 else 2
    fitted = canvas.screen("lib/line_fit.frag", "rgba8", seeds=seeds, widest=widest, RADIUS=smoothing)
    # A few reaches are compiled in, so that their loops unroll.
    uniforms = {"seeds": fitted, "widest": widest, "reach": reach, "REACH": reach * (reach <= 3)}
    rows = canvas.screen("lib/line_rows.frag", "rgba8", **uniforms)
    return canvas.screen("lib/line_cover.frag", "rgba8", **uniforms, rows=rows)
