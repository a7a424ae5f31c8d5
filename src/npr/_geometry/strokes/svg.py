"""Styled strokes as SVG, with an Inkscape layer for each kind."""

from __future__ import annotations

import re
from collections.abc import Iterable
from html import escape
from types import SimpleNamespace

import numpy as np

from ..._base.checks import Array, Size
from . import plotting
from .pen import CLOSED, COLOR_COLUMNS, KIND, OPACITY, VISIBLE, WIDTH, Pen
from .polylines import FIRST, KINDS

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


def document(
    parts: Iterable[str],
    view: Iterable[float],
    millimetres: Iterable[float] | None,
    title: str = "",
) -> str:
    """`view` is the size in the parts' own units."""
    across, down = view
    width, height = (f"{side:g}mm" for side in millimetres) if millimetres else (across, down)
    lines = [f'<svg {NAMESPACES} width="{width}" height="{height}" viewBox="0 0 {across} {down}">']
    if title:  # XML has no way to hold most control characters
        text = re.sub("[\0-\b\v\f\x0e-\x1f\ud800-\udfff\ufffe\uffff]", "\ufffd", title)
        lines.append(f"<title>{escape(text)}</title>")
    return "\n".join([*lines, *parts, "</svg>\n"])


def hex_of(color: Iterable[float]) -> str:
    return "#" + bytes(round(255 * part) for part in color).hex()


def _element(stroke: Array, cap: str, usual: str) -> str:
    color = hex_of(stroke[0, COLOR_COLUMNS])
    opacity, widths = stroke[:, OPACITY].mean(), stroke[:, WIDTH]
    faint = f' opacity="{opacity:.2f}"' * bool(opacity < 0.995)
    if np.ptp(widths) <= 0.003 * widths.max():
        own = f' stroke="{color}"' * (color != usual)
        line = path(stroke[:, :2], bool(stroke[0, CLOSED]))
        return f'<path d="{line}" stroke-width="{widths[0]:.2f}"{own}{faint}/>'
    return f'<path d="{border(stroke[:, :2], widths, cap)}" stroke="none" fill="{color}"{faint}/>'


def as_svg(
    pen: Pen,
    o: SimpleNamespace,
    size: Size,
    title: str,
    sheet: tuple[float, ...] | None,
    keeps_order: bool,
) -> str:
    """With a `sheet`, lengths are in millimetres."""
    color, table = hex_of(o.line_color), pen.table.copy()
    if sheet:
        scale, offset = plotting.fitted(size, sheet)
        table[:, :2] = table[:, :2] * scale + offset
        table[:, WIDTH] *= scale
    kinds: dict[str, list[Array]] = {}
    for stroke in np.split(table, np.flatnonzero(pen.flagged(FIRST)))[1:]:
        name = KINDS[int(stroke[0, KIND])] + "-hidden" * (not stroke[0, VISIBLE])
        kinds.setdefault("strokes" if keeps_order else name, []).append(stroke)
    style = f'fill="none" stroke="{color}" stroke-linecap="{o.cap}" stroke-linejoin="{o.join}"'
    layers, at = [], 0j
    for name, strokes in sorted(kinds.items()):
        if not keeps_order:
            order, at = plotting.nearest_first(np.array([s[[0, -1], :2] for s in strokes]), at)
            strokes = [strokes[number][:: -1 if turned else 1] for number, turned in order]
        layers.append(layer(name, (_element(stroke, o.cap, color) for stroke in strokes), style))
    return document(layers, sheet or size, sheet, title)
