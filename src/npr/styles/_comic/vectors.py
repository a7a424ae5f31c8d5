"""A panel as SVG, with its tones, its blacks and its lines on layers of their own."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ... import _core
from ..._base.checks import Array
from ..._base.options import Options
from ..._effects.image_strokes import PLACE
from ..._effects.image_strokes import STRENGTH as WIDTH
from ..._effects.tracer import Tracing
from ..._frame.canvas import Canvas
from ..._geometry.strokes import svg
from ..._geometry.strokes.polylines import FIRST, LAST, corners, cut_where
from ..._gpu.graph import Texture, read

MOST_TONES = 8  # more greys than this are rounded to so many
TOLERANCE = 0.15  # pixels that a path may move to save points
FAINTEST = 0.15  # pixels; a thinner line is left out
MILLIMETRES_AN_INCH = 25.4


def _curves(table: Array) -> list[Array]:
    table = table[corners(table[:, :2], table[:, WIDTH] / 2, table[:, PLACE], TOLERANCE)]
    return np.split(table, np.flatnonzero(table[:, PLACE].astype(int) & FIRST))[1:]


def _shape(inside: Array) -> str:
    """The smoothed borders of a mask, as one path."""
    inside = np.pad(inside, 1)
    while True:  # Where pixels touch only at a corner, a border would have two ways to go on.
        a, b, c, d = inside[:-1, :-1], inside[:-1, 1:], inside[1:, :-1], inside[1:, 1:]
        if not (is_saddle := (a == d) & (b == c) & (a != b)).any():
            break
        a |= is_saddle
        b |= is_saddle
    cracks = np.zeros((*inside.shape, 4), np.uint8)
    cracks[:, 1:, 0], cracks[1:, :, 2] = np.diff(inside, axis=1), np.diff(inside, axis=0)
    edges = (cracks, 1, (1, 1), 0, 0, 0, 0)
    table = _core.trace_curves(((edges,), inside.shape[::-1], 1, 1, False, False))
    loops = "".join(svg.path(loop[:, :2] - 1, True) for loop in _curves(table))
    return f'<path d="{loops}" fill-rule="evenodd"/>'


def _screen(name: str, ink: float, o: Options, pitch: float) -> str:
    half = pitch / 2
    if o.hatching and (not o.dots or 1 - ink < sum(o.thresholds) / 2):
        marks = f'<rect width="{pitch:.3f}" height="{ink * pitch:.3f}"/>'
    else:
        radius = pitch * math.sqrt(min(ink, 1 - ink) / math.pi)
        marks = f'<circle cx="{half:.3f}" cy="{half:.3f}" r="{radius:.3f}"/>'
        if ink > 0.5:
            marks = f'<rect width="{pitch:.3f}" height="{pitch:.3f}"/><g fill="#fff">{marks}</g>'
    return (
        f'<pattern id="{name}" patternUnits="userSpaceOnUse" fill="#000" width="{pitch:.3f}" '
        f'height="{pitch:.3f}" patternTransform="rotate({-o.angle:g})">{marks}</pattern>'
    )


def _tones(greys: Array, o: Options, pitch: float) -> Iterator[str]:
    if len(found := np.flatnonzero(np.bincount(greys.ravel()))) > MOST_TONES + 2:
        step = 255 / (MOST_TONES + 1)
        rounded = (np.rint(np.arange(256) / step).clip(1) * step).astype(np.uint8)
        greys = np.where(greys > 0, rounded[greys], 0)
        found = np.flatnonzero(np.bincount(greys.ravel()))
    for grey in found[(found > 0) & (found < 255)][::-1].tolist():
        name, parts = f"tone-{100 - grey / 2.55:.1f}", [_shape(greys == grey)]
        fill = f"rgb({grey},{grey},{grey})"
        if o.dots or o.hatching:
            parts.insert(0, f"<defs>{_screen(name + '-screen', 1 - grey / 255, o, pitch)}</defs>")
            fill = f"url(#{name}-screen)"
        yield svg.layer(name, parts, f'fill="{fill}"')


def _lines(table: Array, greys: Array) -> Iterator[str]:
    """A line with solid black all round it is white."""
    round_it = (table[:, WIDTH] / 2 + 1)[:, None, None] * [(-1, -1), (-1, 1), (1, -1), (1, 1)]
    last = np.subtract(greys.shape[::-1], 1)
    x, y = (table[:, None, :2] + round_it).clip(0, last).astype(int).T
    is_white = ~greys[y, x].any(axis=0)
    is_drawn = np.maximum(table[:, WIDTH], np.roll(table[:, WIDTH], -1)) > FAINTEST
    labels = np.where(is_drawn, is_white & np.roll(is_white, -1), -1)
    rows, place, _ = cut_where(table[:, PLACE].astype(int), labels)
    table = np.column_stack([table[rows, :PLACE], place, labels[rows - (place & LAST > 0)]])
    for stroke in _curves(table):
        white = ' fill="#fff"' * bool(stroke[0, -1])
        yield f'<path d="{svg.border(stroke[:, :2], stroke[:, WIDTH])}"{white}/>'


def panel_svg(canvas: Canvas, o: Options, flat: Texture, lines: Tracing, pitch: float) -> str:
    greys, *edges = read([(flat, 1), *((layer.texture, 4) for layer in lines.layers)])
    greys, dpi = greys[..., 0], canvas.settings.dpi
    layers = [
        svg.layer("tones", _tones(greys, o, pitch)),
        svg.layer("blacks", [_shape(greys == 0)] if not greys.all() else []),
        svg.layer("lines", _lines(_core.trace_curves(lines.with_sources(edges)), greys)),
    ]
    millimetres = dpi and [side / dpi * MILLIMETRES_AN_INCH for side in canvas.size]
    return svg.document(layers, canvas.size, millimetres or None)
