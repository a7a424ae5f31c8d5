"""The lines of a fast frame. All layers of edges go into one image of cracks, and one more pass
draws lines along those. Nothing is traced, so nothing is read back."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import reduce
from operator import or_

from .._frame.canvas import Canvas
from .._gpu.graph import EVERYWHERE, PAINTED, Draw, Pass, Region, Texture
from . import smoothing
from .tracer import Edges, Tracing

DEVIATION = 1.21  # pixels; that of the kernel in spread_cracks.frag, as its peak has it
WIDEST_UNBLURRED = 5.0  # pixels; a wider line would reach past that kernel
WIDTHS_A_DEVIATION = 3.2  # of the further blur that wider lines get
WEAK_TO_FULL = 0.15, 0.8  # an edgel's weight, which no neighbours vouch for here
CHANCES = 1.6, 5.0  # the same for an edgel of a photograph, in its layer's `chance`


def _draws(layer: Edges, widest: float) -> Iterator[Draw]:
    scales = {"crack_scales": (layer.widest, widest)}
    found = layer.texture.origin
    assert isinstance(found, Pass)
    if layer.samples:
        yield from (
            replace(own, uniforms={**own.uniforms, **scales}, blend="max") for own in found.draws
        )
        return
    limits = [layer.chance * each for each in CHANCES] if layer.chance else WEAK_TO_FULL
    own = {"edgels": layer.texture, "cell": layer.cell, "weak_to_full": limits, "widest": 1}
    within = layer.texture.region.in_cells(1).grown(2 * max(layer.cell))
    uniforms = {"NPR_FAST": True, **own, **scales}
    yield Draw("effects/inking/edgel_cracks.frag", uniforms, blend="max", within=within)


def _reached(draws: list[Draw], widths: list[float]) -> Region:
    """All that lines of these widths may cover. Edge pixels lie on both sides of their crack, and
    painted ones only before it."""
    regions = [own.within for own in draws]
    if any(own.tiles is not regions[0].tiles for own in regions):
        return EVERYWHERE
    kinds = [own.pixels for own in regions]
    margin = max(
        max(own.margin) + math.ceil(width / 2 - 1) + bool(own.pixels & PAINTED)
        for own, width in zip(regions, widths, strict=True)
    )
    return Region(regions[0].tiles, min(kinds) and reduce(or_, kinds)).grown(margin)


def drawn(canvas: Canvas, job: Tracing) -> Texture:
    """As `Tracing.drawn` gives them."""
    widest = max(layer.widest for layer in job.layers)
    pairs = [(own, layer.widest) for layer in job.layers for own in _draws(layer, widest)]
    draws, widths = map(list, zip(*pairs, strict=True))
    (cracks,) = Pass(canvas.size, ["rgba8"], draws).outputs()
    within, deviation, is_wide = _reached(draws, widths), DEVIATION, widest > WIDEST_UNBLURRED
    if is_wide:
        deviation = widest / WIDTHS_A_DEVIATION
        more = math.sqrt(deviation**2 - DEVIATION**2)
        within = within.grown(job.reach)
        blur = "effects/smoothing/blur.frag"
        cracks = smoothing.separable(canvas, blur, "rgba16f", cracks, more, within)
    return canvas.screen(
        "effects/inking/spread_cracks.frag",
        "rgba8",
        within,
        cracks=cracks,
        BLURRED=is_wide,
        deviation=deviation,
        widest=widest,
        line_reach=job.reach,
    )
