"""A curve that was modelled as a polygon, such as the rim of a wheel, is drawn as the curve."""

from __future__ import annotations

import numpy as np

from ..._base.checks import Array
from .polylines import FILLS, FIRST, LAST, spread, steps_of, stroke_numbers
from .traced import NO_FACE, Traced

SHARPEST_FACET, SHARPEST_ON_PAGE = 0.56, 1.1  # radians, in space; a polygon of 12 sides has 0.52
LIKE_LENGTH = 2.7  # the greatest ratio between two sides of one curve
SAME_LENGTH = 1.02  # the same for a true circle
MOST_BOW = 1.6  # units by which a curve may leave the model, and so its ground truth
UNSEEN_BOW, MOST_STEPS = 0.1, 8  # the first in pixels


def _neighbours(t: Traced) -> tuple[Array, Array]:
    """The segments before and after each point, by their first points. A loop comes round."""
    rows, stroke = np.arange(len(t.place)), stroke_numbers(t.place)
    first, last = (np.flatnonzero(t.place & end)[stroke] for end in (FIRST, LAST))
    before = np.where(rows > first, rows - 1, np.where(t.closed, last - 1, -1))
    return before, np.where(rows < last, rows, np.where(t.closed, first, -1))


def _leanings(t: Traced, steps: Array, true_circles: bool) -> Array:
    """(n, 2): the angles at which a curve leaves each segment's start, and reaches its end."""
    before, after = _neighbours(t)
    ways, spans = (np.diff(own, axis=0, append=0) for own in (t.page, t.local))
    (ax, ay), (bx, by), sizes = ways[before].T, ways[after].T, np.linalg.norm(spans, axis=1)
    turns = np.arctan2(ax * by - ay * bx, ax * bx + ay * by)
    short, long = np.sort([sizes[before], sizes[after]], axis=0)
    is_facet = (spans[before] * spans[after]).sum(axis=1) > np.cos(SHARPEST_FACET) * short * long
    is_facet &= (before >= 0) & (after >= 0) & (long < LIKE_LENGTH * short)
    is_facet &= (abs(turns) < SHARPEST_ON_PAGE) & (t.face != NO_FACE) & ~t.is_of(*FILLS)
    # One gentle corner is a corner. A curve has another beside it that turns the same way.
    signs = np.sign(turns) * is_facet
    is_facet &= (signs == signs[before]) | (signs == signs[(after + 1) % len(signs)])
    rates = turns * is_facet / (steps[before] + steps[after]).clip(1e-9)
    leanings = np.column_stack([rates, np.roll(rates, -1)]) * steps[:, None]
    is_end = np.column_stack([before < 0, np.roll(after < 0, -1)])
    is_regular = is_facet & (long < SAME_LENGTH * short) & true_circles
    most = np.where(is_regular | np.roll(is_regular, -1), np.inf, 4 * MOST_BOW * t.unit)
    most = (most / steps.clip(1e-9))[:, None]
    return np.asarray(np.where(is_end, leanings[:, ::-1], leanings).clip(-most, most))


def rounded(t: Traced, widths: Array, true_circles: bool) -> tuple[Traced, Array]:
    """Only places on the page move, and the polygon's corners stay on the curve. With
    `true_circles`, a regular polygon becomes its circle, however far off that lies."""
    steps = steps_of(t.page, t.place)
    leanings = _leanings(t, steps, true_circles)
    bows = abs(leanings).max(axis=1) * steps / 4
    counts = np.ceil(np.sqrt(bows / UNSEEN_BOW)).clip(1, MOST_STEPS).astype(int)
    rows, within = spread(counts)
    shares = within / counts[rows]
    aside = np.diff(t.page, axis=0, append=0)[rows, ::-1] * (1, -1)
    bow = shares * (1 - shares) * (leanings[rows, 0] * (1 - shares) + leanings[rows, 1] * shares)
    fine = t.in_perspective(rows, shares)
    return fine._replace(page=fine.page + bow[:, None] * aside), widths[rows]
