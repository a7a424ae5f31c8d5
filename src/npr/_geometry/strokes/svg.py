"""Styled strokes as SVG, with an Inkscape layer for each kind."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from html import escape

import numpy as np

from ..._base.checks import Array
from ..._base.color import hex_of
from . import plotting
from .labels import Label
from .pen import CLOSED, COLOR_COLUMNS, OPACITY, WIDTH
from .plate import Plate

NAMESPACES = (
    'xmlns="http://www.w3.org/2000/svg" '
    'xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape"'
)


def path(points: Array, closed: bool) -> str:
    listed = points[: -1 if closed else None].tolist()
    return "M" + " ".join(f"{x:.2f},{y:.2f}" for x, y in listed) + "Z" * closed


def border(points: Array, widths: Array, cap: str = "round") -> str:
    """The path round a stroke whose width varies."""
    ahead = np.diff(points, axis=0)
    ahead /= np.hypot(*ahead.T).clip(1e-9)[:, None]
    tangents = np.vstack([ahead[:1], ahead[:-1] + ahead[1:], ahead[-1:]])
    # Twice the cosine of half the turn. A corner reaches further out, as a mitre does.
    lengths = np.hypot(*tangents.T).clip(1e-9)
    lengths[1:-1] *= (lengths[1:-1] / 2).clip(0.7)
    along = tangents * (widths / 2 / lengths)[:, None]
    across = along[:, ::-1] * [1, -1]
    angles = np.linspace(0, np.pi, 7)[1:-1]
    shape = {
        "round": np.column_stack([np.cos(angles), np.sin(angles)]),
        "square": np.array([[1, 1], [-1, 1]]),
    }
    tip = shape.get(cap, np.empty((0, 2)))
    last, first = (
        points[-1] + tip @ [across[-1], along[-1]],
        points[0] - tip @ [across[0], along[0]],
    )
    sides = [points + across, last, (points - across)[::-1], first, points[:1] + across[:1]]
    return path(np.vstack(sides), True)


def layer(name: str, elements: Iterable[str], attributes: str = "") -> str:
    opening = f'<g id="{name}" inkscape:groupmode="layer" inkscape:label="{name}" {attributes}'
    return "\n".join([opening.rstrip() + ">", *elements, "</g>"])


def printable(text: str) -> str:
    """XML has no way to hold most control characters."""
    return re.sub("[\0-\b\v\f\x0e-\x1f\ud800-\udfff\ufffe\uffff]", "\ufffd", text)


def document(
    parts: Iterable[str],
    view: Iterable[float],
    millimetres: Iterable[float] | None,
    title: str = "",
) -> str:
    """`view` is the size in the parts' own units."""
    across, down = view
    width, height = (f"{side:.7g}mm" for side in millimetres) if millimetres else (across, down)
    lines = [f'<svg {NAMESPACES} width="{width}" height="{height}" viewBox="0 0 {across} {down}">']
    if title:
        lines.append(f"<title>{escape(printable(title))}</title>")
    return "\n".join([*lines, *parts, "</svg>\n"])


def _element(stroke: Array, cap: str, usual: str) -> str:
    color = hex_of(stroke[0, COLOR_COLUMNS])
    opacity, widths = stroke[:, OPACITY].mean(), stroke[:, WIDTH]
    faint = f' opacity="{opacity:.2f}"' * bool(opacity < 0.995)
    if np.ptp(widths) <= 0.003 * widths.max():
        own = f' stroke="{color}"' * (color != usual)
        line = path(stroke[:, :2], bool(stroke[0, CLOSED]))
        return f'<path d="{line}" stroke-width="{widths[0]:.2f}"{own}{faint}/>'
    return f'<path d="{border(stroke[:, :2], widths, cap)}" stroke="none" fill="{color}"{faint}/>'


def _text(label: Label) -> Iterator[str]:
    anchor = {"left": "start", "center": "middle", "right": "end"}[label.align]
    family = escape(printable(label.family).replace("'", ""))
    look = f'font-size="{label.em:.3f}" fill="{hex_of(label.color)}"'
    look += f""" font-family="'{family}', sans-serif\""""
    for line, (x, y) in zip(label.lines, label.starts.tolist(), strict=True):
        turn = f' transform="rotate({-label.angle:g} {x:.2f} {y:.2f})"' * bool(label.angle)
        place = f'x="{x:.2f}" y="{y:.2f}" text-anchor="{anchor}"{turn} xml:space="preserve"'
        yield f"<text {place} {look}>{escape(printable(line))}</text>"


def as_svg(plate: Plate, title: str) -> str:
    o, color = plate.o, hex_of(plate.o.line_color)
    style = f'fill="none" stroke="{color}" stroke-linecap="{o.cap}" stroke-linejoin="{o.join}"'
    layers, at = [], 0j
    for name, strokes in plate.layers().items():
        if not plate.keeps_order:
            order, at = plotting.nearest_first(np.array([s[[0, -1], :2] for s in strokes]), at)
            strokes = [strokes[number][:: -1 if turned else 1] for number, turned in order]
        layers.append(layer(name, (_element(stroke, o.cap, color) for stroke in strokes), style))
    if plate.labels:
        layers.append(layer("lettering", (line for own in plate.labels for line in _text(own))))
    return document(layers, plate.view, plate.millimetres, title)
