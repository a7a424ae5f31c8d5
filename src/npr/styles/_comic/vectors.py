"""A panel as SVG, with its tones, its blacks and its lines on layers of their own."""

from __future__ import annotations

import base64
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ... import _core
from ..._base.checks import Array
from ..._base.options import Options
from ..._effects import parts
from ..._effects.image_strokes import PLACE
from ..._effects.image_strokes import STRENGTH as WIDTH
from ..._effects.tracer import Tracing
from ..._frame.canvas import Canvas
from ..._geometry.strokes import svg
from ..._geometry.strokes.pen import OwnLines
from ..._geometry.strokes.plate import MILLIMETRES_AN_INCH
from ..._geometry.strokes.polylines import FIRST, LAST, corners, cut_where
from ..._gpu.graph import Texture
from ..._gpu.job import read
from ..._io.png import png
from .screens import CROSSED_LINES, Screen

MOST_TONES = 8  # more greys than this are rounded to so many
TOLERANCE = 0.15  # pixels that a path may move to save points
FAINTEST = 0.15  # pixels; a thinner line is left out


class Panel(NamedTuple):
    """What one plan draws. Without `parts`, that is everything."""

    canvas: Canvas
    o: Options
    flat: Texture
    lines: Tracing
    screen: Screen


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


def _tile_marks(screen: Screen, ink: float) -> tuple[str, float, float]:
    """The tile at this tone as an image of black and nothing, and its width and height."""
    assert screen.tile
    ranks = screen.tile.ranks
    image = np.dstack([np.zeros(ranks.shape), 255 * (ranks < ink)]).astype(np.uint8)
    data = base64.b64encode(png(image)).decode()
    width, height = screen.tile_width, screen.tile_width * len(ranks) / ranks.shape[1]
    link = f'xmlns:xlink="http://www.w3.org/1999/xlink" xlink:href="data:image/png;base64,{data}"'
    return f'<image width="{width:.3f}" height="{height:.3f}" {link}/>', width, height


def _marks(screen: Screen, ink: float, o: Options) -> str:
    pitch, half = screen.pitch, screen.pitch / 2
    if screen.kind == CROSSED_LINES:
        sides = f"{pitch:.3f}", f"{(1 - math.sqrt(1 - ink)) * pitch:.3f}"
        return "".join(f'<rect width="{a}" height="{b}"/>' for a, b in (sides, sides[::-1]))
    if screen.hatching and (not screen.dots or 1 - ink < sum(o.thresholds) / 2):
        return f'<rect width="{pitch:.3f}" height="{ink * pitch:.3f}"/>'
    radius = pitch * math.sqrt(min(ink, 1 - ink) / math.pi)
    dot = f'<circle cx="{half:.3f}" cy="{half:.3f}" r="{radius:.3f}"/>'
    if ink > 0.5:
        return f'<rect width="{pitch:.3f}" height="{pitch:.3f}"/><g fill="#fff">{dot}</g>'
    return dot


def _pattern(name: str, ink: float, o: Options, screen: Screen) -> str:
    if screen.tile:
        marks, width, height = _tile_marks(screen, ink)
    else:
        marks, width, height = _marks(screen, ink, o), screen.pitch, screen.pitch
    return (
        f'<pattern id="{name}" patternUnits="userSpaceOnUse" fill="#000" width="{width:.3f}" '
        f'height="{height:.3f}" patternTransform="rotate({-screen.angle:g})">{marks}</pattern>'
    )


def _tones(greys: Array, panel: Panel, suffix: str) -> Iterator[str]:
    """The tones that parts were given are never rounded."""
    rows, screen = panel.canvas.settings.rows, panel.screen
    if len(found := np.flatnonzero(np.bincount(greys.ravel()))) > MOST_TONES + 2:
        step = 255 / (MOST_TONES + 1)
        rounded = (np.rint(np.arange(256) / step).clip(1) * step).astype(np.uint8)
        given = 255 - np.rint(255 * rows.tones[rows.tones >= 0]).astype(np.uint8) if rows else []
        rounded[given] = given
        greys = np.where(greys > 0, rounded[greys], 0)
        found = np.flatnonzero(np.bincount(greys.ravel()))
    for grey in found[(found > 0) & (found < 255)][::-1].tolist():
        name, shapes = f"tone-{100 - grey / 2.55:.1f}{suffix}", [_shape(greys == grey)]
        fill = f"rgb({grey},{grey},{grey})"
        if screen.dots or screen.hatching:
            shapes.insert(
                0, f"<defs>{_pattern(name + '-screen', 1 - grey / 255, panel.o, screen)}</defs>"
            )
            fill = f"url(#{name}-screen)"
        yield svg.layer(name, shapes, f'fill="{fill}"')


def _values_at(image: Array, places: Array) -> Array:
    x, y = np.moveaxis(places.clip(0, np.subtract(image.shape[::-1], 1)).astype(int), -1, 0)
    return np.asarray(image[y, x])


def _lines(table: Array, greys: Array, owners: Array, panel: Panel) -> Iterator[str]:
    """A black line with solid black all round it is white."""
    canvas, ids = panel.canvas, _values_at(owners, table[:, :2]).astype(int)
    colors = OwnLines.of_materials(canvas.frame.constants.table).at(ids - 1).colors
    colors = np.where((colors >= 0) & canvas.uniforms["NPR_OWN_COLORS"], colors, panel.o.line_color)
    round_it = (table[:, WIDTH] / 2 + 1)[:, None, None] * [(-1, -1), (-1, 1), (1, -1), (1, 1)]
    is_lost = ~_values_at(greys, table[:, None, :2] + round_it).any(axis=1) & ~colors.any(axis=1)
    colors[is_lost & np.roll(is_lost, -1)] = 1
    is_drawn = np.maximum(table[:, WIDTH], np.roll(table[:, WIDTH], -1)) > FAINTEST
    if part_rows := canvas.settings.rows:
        is_drawn &= part_rows.owns(ids)
    labels = np.where(is_drawn, np.rint(255 * colors) @ (1 << 16, 1 << 8, 1), -1)
    rows, place, _ = cut_where(table[:, PLACE].astype(int), labels)
    table = np.column_stack([table[rows, :PLACE], place, labels[rows - (place & LAST > 0)]])
    for stroke in _curves(table):
        color = f"{int(stroke[0, -1]):06x}".replace("ffffff", "fff")
        fill = f' fill="#{color}"' * bool(stroke[0, -1])
        yield f'<path d="{svg.border(stroke[:, :2], stroke[:, WIDTH])}"{fill}/>'


def panel_svg(panels: Sequence[Panel]) -> str:
    canvas = panels[0].canvas
    labels = canvas.screen("frame/label.frag", "r32f", LABEL=2), parts.line_owners(canvas)
    wanted = [(texture, 1) for texture in (*labels, *(own.flat for own in panels))]
    arrays = read([*wanted, *((layer.texture, 4) for own in panels for layer in own.lines.layers)])
    ids, owners, *flats = (array[..., 0] for array in arrays[: len(wanted)])
    edges, whole = iter(arrays[len(wanted) :]), flats[0].copy()
    tones: list[str] = []
    for number, (panel, greys) in enumerate(zip(panels, flats, strict=True)):
        rows = panel.canvas.settings.rows
        is_own = rows.owns(ids) if rows else np.ones(ids.shape, bool)
        np.copyto(whole, greys, where=is_own)
        tones += _tones(np.where(is_own, greys, np.uint8(255)), panel, f"-{number}" * bool(number))
    lines: list[str] = []
    for panel in panels:
        job = panel.lines.with_sources([next(edges) for _ in panel.lines.layers])
        lines += _lines(_core.trace_curves(job), whole, owners, panel)
    layers = [
        svg.layer("tones", tones),
        svg.layer("blacks", [_shape(whole == 0)] if not whole.all() else []),
        svg.layer("lines", lines),
    ]
    dpi = canvas.settings.dpi
    millimetres = dpi and [side / dpi * MILLIMETRES_AN_INCH for side in canvas.size]
    return svg.document(layers, canvas.size, millimetres or None)
