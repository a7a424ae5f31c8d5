"""Sketches: a tracing's many pieces as a few long strokes, with the errors that people make."""

from __future__ import annotations

import math
from types import SimpleNamespace

import numpy as np

from ...._base.options import FRACTION, Check, Number, Optional
from ..polylines import FIRST, FREE, KINDS, LAST, corners
from ..traced import Traced
from .choosing import chosen, in_drawing_order
from .errors import with_errors
from .joining import joined
from .lines import STEP, Line, in_sweeps, pieces_of, smoothed
from .spots import rings

OPTIONS: dict[str, Check] = {
    "max_strokes": Optional(Number(1, 100_000, whole=True)),
    "skill": FRACTION,
}
# In the drawing's diagonals.
FEW_STROKES_BLUR, UNSKILLED_BLUR = 0.03, 0.009  # the first over the root of the number of strokes
WIDEST_GAP = 0.035
UNNOTICED = 0.06  # what a stroke must add for the least skilled to draw it
SCRAP = 0.012  # and for it to be worth one of few strokes
UNSEEN_BUMP, UNSEEN_SPECK = 0.04, 0.04  # by the least skilled
TOLERANCE = 0.1  # pixels


def _as_traced(points: Traced, lines: list[Line], diagonal: float) -> Traced:
    own = points.at(np.concatenate([np.zeros(0, int), *(line.rows for line in lines)]))
    counts = np.array([len(line.rows) for line in lines], int)
    place = np.zeros(counts.sum(), int)
    # A pen lands at its full width, and thins only as it lifts.
    place[np.cumsum(counts) - counts], place[np.cumsum(counts) - 1] = FIRST, LAST | FREE
    kinds = np.array([np.bincount(points.kind[line.rows]).argmax() for line in lines], int)
    kinds[kinds == KINDS.index("spot")] = KINDS.index("color")  # A ring is a line, and no fill.
    own = own._replace(
        page=np.vstack([np.zeros((0, 2)), *(line.points for line in lines)]) * diagonal,
        exact=own.page if own.exact is None else own.exact,
        is_freehand=True,
        strength=np.ones(len(place)),
        kind=kinds.repeat(counts),
        closed=np.array([line.is_closed for line in lines], bool).repeat(counts),
        place=place,
    )
    return own.at(np.flatnonzero(corners(own.page, own.strength, own.place, TOLERANCE)))


def sketched(traced: Traced, o: SimpleNamespace, size: tuple[int, int], seed: int) -> Traced:
    """`o` has the OPTIONS. With their defaults, the tracing stays as it is."""
    if (o.max_strokes is None and o.skill == 1) or not len(traced.page):
        return traced
    diagonal, lack = max(math.hypot(*np.ptp(traced.page, axis=0)), 1), 1 - o.skill
    points, pieces = pieces_of(traced, diagonal)
    is_spot, is_hatching = points.is_of("spot"), points.is_of("hatching", "section")
    spots = rings([own for own in pieces if is_spot[own.rows[0]]])
    shading = [own for own in pieces if is_hatching[own.rows[0]]]
    pieces = [own for own in pieces if not (is_spot[own.rows[0]] or is_hatching[own.rows[0]])]
    few = FEW_STROKES_BLUR / math.sqrt(o.max_strokes) if o.max_strokes else 0
    blur = math.hypot(few, lack * UNSKILLED_BLUR)
    gap = max(WIDEST_GAP * min(blur / UNSKILLED_BLUR, 1), STEP / 2)
    lines = joined(pieces, points, gap, lack)
    lines = [in_sweeps(line, lack * UNSEEN_BUMP) for line in lines] if lack else lines
    lines = [smoothed(line, blur) for line in lines]
    least = max(lack * UNNOTICED, SCRAP * bool(o.max_strokes))
    lines = [line for line in lines if line.length > lack * UNSEEN_SPECK]
    lines = chosen(lines + spots, points, o.max_strokes, least, o.skill)
    lines = (in_drawing_order(lines, points) + shading)[: o.max_strokes]
    if lack and lines:
        page, spare = np.divide(size, diagonal), (o.max_strokes or 2 * len(lines)) - len(lines)
        lines = with_errors(
            lines, points.page / diagonal, lack, page, spare, np.random.default_rng(seed)
        )
    return _as_traced(points, lines, diagonal)
