"""Image-space lines of even, chosen width: find edges, place them between pixels, widen them."""

from __future__ import annotations

import math
from typing import Any

from .frame import Canvas
from .graph import Texture

MAX_LINE_WIDTH = 128


def widened(canvas: Canvas, seeds: Texture, widest: float) -> dict[str, Any]:
    """The uniforms for lib/lines.glsl, which draws a line through `seeds`.

    A seed is a point on a line near its pixel: (x offset, y offset, half-width, 0).
    """
    reach = math.ceil(widest / 2 + 0.4)
    smoothing = 1 if canvas.uniforms["SAMPLES"] > 1 else 2
    fitted = canvas.screen("lib/line_fit.frag", "rgba16f", seeds=seeds, RADIUS=smoothing)
    rows = canvas.screen("lib/line_rows.frag", "rgba16f", seeds=fitted, line_reach=reach)
    return {"line_rows": rows, "line_reach": reach}
