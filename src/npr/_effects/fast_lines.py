"""The lines of a fast frame. All layers of edges go into one image of cracks, and two more passes
draw lines along those. Folds are drawn straight from a coarse field. Nothing is traced, so nothing
is read back."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import reduce
from operator import or_
from typing import Any

from .._frame.canvas import Canvas
from .._gpu.glsl import shared_number
from .._gpu.graph import (
    EMPTY,
    EVERYWHERE,
    PAINTED,
    TILE,
    WHOLE_PAGE,
    Draw,
    Pass,
    Region,
    Texture,
    screen,
    size_in_cells,
)
from . import parts, smoothing
from .tracer import Edges, Tracing

# Pixels. A wider line would reach past the small kernel of spread_cracks.frag, or the large one.
WIDEST_NARROW, WIDEST_SPREAD = 3.5, 5.0
CROWD_WIDTHS = 0.5  # the deviation of the blur that finds crowds of wider lines, in their widths
CROWD_CELLS = (2, 3, 4, 6)  # tiles to the side of the square that narrower lines are counted in
FURTHEST_EDGEL = 0.8  # texels from its own; as in effects/inking/ridge_edgels.frag
STRIDE_SHARE, LEAST_STRIDE = 0.2, 1.2  # of a layer's shortest line; and in texels
RIDGE_STRIDES = (0.4, 0.7)  # the shares of that by which its lines are smoothed
SURFACE_CHANCE = 0.36  # as a photograph's layer has one, for folds and bevels
FIELD_REACH = shared_number("FIELD_REACH")


class Field(Edges):
    """A layer whose texture is as effects/inking/field.glsl describes."""


def fits_a_field(width: float, cell: int) -> bool:
    return (width + 1) / 2 <= FIELD_REACH * cell


def _smoothed(layer: Edges) -> Texture:
    """Edgels are ragged, so they are blurred into ridges, which have smooth ones."""
    found = layer.texture
    stride = max(STRIDE_SHARE * layer.shortest / layer.cell[0], LEAST_STRIDE)

    def step(name: str, **uniforms: Any) -> Texture:
        return screen(f"effects/inking/{name}.frag", found.size, "rgba8", found.region, **uniforms)

    ridges = step("spread_edgels", edgels=found)
    for share in RIDGE_STRIDES:
        ridges = step("along_ridges", ridges=ridges, stride=share * stride)
    return step("ridge_edgels", ridges=ridges, chance=layer.chance or SURFACE_CHANCE)


def _draws(layer: Edges, widest: float) -> Iterator[Draw]:
    scales = {"crack_scales": (layer.widest, widest)}
    found = layer.texture.origin
    assert isinstance(found, Pass)
    if layer.samples:
        yield from (
            replace(own, uniforms={**own.uniforms, **scales}, blend="max") for own in found.draws
        )
        return
    own = {"edgels": _smoothed(layer), "cell": layer.cell, "widest": 1}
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
        max(own.margin) + max(math.ceil(width / 2 - 1), 1) + bool(own.pixels & PAINTED)
        for own, width in zip(regions, widths, strict=True)
    )
    box = regions[0].box if len({own.box for own in regions}) == 1 else WHOLE_PAGE
    return Region(regions[0].tiles, min(kinds) and reduce(or_, kinds), box=box).grown(margin)


def _kept(canvas: Canvas) -> dict[str, Any]:
    kept = parts.own_lines(canvas)
    return {"SOME_KEPT": kept is not None, "kept": kept}


def _wide(canvas: Canvas, cracks: Texture, within: Region, widest: float, job: Tracing) -> Texture:
    deviation = CROWD_WIDTHS * widest
    points = canvas.screen(
        "effects/inking/line_points.frag",
        "rgba16f",
        within,
        cracks=cracks,
        crowd=smoothing.blurred(cracks, deviation) if job.spaced else EMPTY,
        lone_line=1 / (deviation * math.sqrt(2 * math.pi)),
        widest=widest,
        **_kept(canvas),
    )
    for is_last in (False, True):
        points = canvas.screen(
            "effects/inking/widen_lines.frag",
            "rgba8" if is_last else "rgba16f",
            within,
            points=points,
            radius=math.ceil(widest / 2 + 1),
            line_reach=job.reach,
            IS_LAST=is_last,
        )
    return points


def _line_counts(cracks: Texture, within: Region, **kernel: int) -> Texture:
    """For effects/inking/crowds.glsl. It is also a gate, which opens near the cracks."""
    across, down = size_in_cells(cracks.size, TILE)
    within = within.grown(TILE // 2).in_cells(TILE)
    fragment = "effects/inking/crack_density.frag"
    cells = screen(fragment, (across + 1, down + 1), "rgba8", within, cracks=cracks, TILE_SIDE=TILE)
    fragment = "effects/inking/pooled_density.frag"
    return screen(fragment, (across, down), "rgba8", within, cells=cells, **kernel)


def _along_edgels(canvas: Canvas, layer: Edges, reach: float) -> Texture:
    """A bare photograph has one layer, so it needs no cracks."""
    return canvas.screen(
        "effects/inking/edgel_lines.frag",
        "rgba8",
        edgels=_smoothed(layer),
        cell=layer.cell,
        widest=layer.widest,
        line_reach=reach,
        RADIUS=max(math.ceil((layer.widest + 1) / 2 / min(layer.cell) - FURTHEST_EDGEL), 1),
        **_kept(canvas),
    )


def _along_cracks(canvas: Canvas, job: Tracing, on_bare_paper: bool) -> Texture:
    widest = max(layer.widest for layer in job.layers)
    pairs = [(own, layer.widest) for layer in job.layers for own in _draws(layer, widest)]
    draws, widths = map(list, zip(*pairs, strict=True))
    (cracks,) = Pass(canvas.size, ["rgba8"], draws).outputs()
    within = _reached(draws, widths)
    if widest > WIDEST_SPREAD:
        return _wide(canvas, cracks, within.grown(2), widest, job)
    kernel = {
        "TAPS": 3 if widest <= WIDEST_NARROW else 4,
        "CROWD_CELLS": next(count for count in CROWD_CELLS if count >= widest),
    }
    counts = _line_counts(cracks, within, **kernel)
    own = {"cracks": cracks, "line_counts": counts, "widest": widest, "line_reach": job.reach}
    own |= {"ON_BARE_PAPER": on_bare_paper, "THINS_CROWDS": job.spaced}
    own |= kernel | canvas.uniforms | _kept(canvas)
    spread = Draw("effects/inking/spread_cracks.frag", own, within=within).gated(counts)
    lines, courses = Pass(canvas.size, ["rgba8"] * 2, [spread]).outputs()
    own = canvas.uniforms | {"lines": lines, "courses": courses, "line_reach": job.reach}
    along = Draw("effects/inking/along_lines.frag", own, within=within).gated(counts)
    return Pass(canvas.size, ["rgba8"], [along]).outputs()[0]


def _with_field(canvas: Canvas, lines: Texture, layer: Field, reach: float) -> Texture:
    """It joins the last pass of the other lines, which spares a pass to merge them."""
    own = {"field": layer.texture, "cell": layer.cell[0], "widest": layer.widest}
    own |= canvas.uniforms | _kept(canvas) | {"line_reach": reach}
    within = canvas.covered.grown(1)
    draw = Draw("effects/inking/field_lines.frag", own, blend="max", within=within)
    before = lines.origin.draws if isinstance(lines.origin, Pass) else ()
    whole = canvas.near_covered(lines, 1)
    return Pass(canvas.size, ["rgba8"], [*before, draw], within=whole).outputs()[0]


def drawn(canvas: Canvas, job: Tracing, on_bare_paper: bool) -> Texture:
    """As `Tracing.drawn` gives them. Only `on_bare_paper` are specks beside other lines worth the
    time to find."""
    *others, last = job.layers
    if isinstance(last, Field):
        rest = job._replace(layers=tuple(others))
        lines = drawn(canvas, rest, on_bare_paper) if others else EMPTY
        return _with_field(canvas, lines, last, job.reach)
    if not others and last.chance and last.widest <= WIDEST_SPREAD:
        return _along_edgels(canvas, last, job.reach)
    return _along_cracks(canvas, job, on_bare_paper)
