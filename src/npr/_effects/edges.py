"""Image-space lines of even, chosen width: find edges, place them between pixels, widen them."""

from __future__ import annotations

import math
from typing import Any

from .._frame.canvas import Canvas
from .._gpu.graph import Texture, screen, size_in_cells


def crowding(canvas: Canvas, edgels: Texture) -> Texture:
    """A small map of how closely lines lie: see lib/crowding.glsl."""
    return canvas.shared(("crowding", edgels), lambda: _crowding(canvas, edgels))


def _crowding(canvas: Canvas, edgels: Texture) -> Texture:
    cell = max(2, round(6 * canvas.unit))
    size = size_in_cells(canvas.size, cell)
    # With one sample a pixel, the pixels on both sides of a line have an edgel.
    length = canvas.unit * canvas.uniforms["SAMPLES"] / 2
    cells = screen(
        "effects/edges/line_density.frag",
        size,
        "rgba8",
        edgels.region.in_cells(cell),
        edgels=edgels,
        cell=cell,
        edgel_length=length,
    )
    return screen("effects/edges/line_crowding.frag", size, "rgba8", density=cells)


def fitted(
    canvas: Canvas, edgels: Texture, widest: float, crowding: Texture, even: bool
) -> dict[str, Any]:
    """Edgels smoothed into lines, as the uniforms for lib/line_search.glsl. Where lines crowd, they
    thin: all alike if `even`, and otherwise the thin ones most."""
    smoothed = canvas.shared(
        ("fitted", edgels, crowding, even),
        lambda: canvas.screen(
            "effects/edges/line_fit.frag",
            "rgba8",
            edgels.region,
            edgels=edgels,
            widest=1,  # only shares of it matter here
            crowding_texture=crowding,
            RADIUS=1 if canvas.uniforms["SAMPLES"] > 1 else 2,
            EVEN=even,
        ),
    )
    reach = min(math.ceil(widest / 2 + 0.4), 127)
    # A few reaches are compiled in, which makes their loops cheaper.
    return {"edgels": smoothed, "widest": widest, "reach": reach, "REACH": reach * (reach <= 5)}


def covered(canvas: Canvas, search: dict[str, Any]) -> Texture:
    near, reach = search["edgels"].region, search["reach"]
    rows = canvas.screen("effects/edges/line_rows.frag", "rgba8", near.grown(reach, 0), **search)
    return canvas.screen(
        "effects/edges/line_cover.frag", "rgba8", near.grown(reach), **search, rows=rows
    )


def widened(
    canvas: Canvas, edgels: Texture, widest: float, crowding: Texture, *, even: bool = False
) -> Texture:
    """How much of each pixel is covered by lines through `edgels`; see lib/edgel.glsl."""
    return covered(canvas, fitted(canvas, edgels, widest, crowding, even))
