"""The room between strokes, as csrc/trace/line_spacing.c finds it."""

from __future__ import annotations

import math

import numpy as np

from ... import _core
from ..._base.checks import Array
from .polylines import (
    FADING,
    FILLS,
    FIRST,
    FREE,
    KINDS,
    LAST,
    OF_LIGHT,
    cut_where,
    spread,
    steps_of,
    stroke_numbers,
)
from .traced import Traced

STEP = 2.0  # pixels between the points at which room is measured, at a unit of 1
SAME_LINE = 0.3  # pixels between two strokes that are one line
EXACTLY = 0.02  # the same where they meet
POINT = 1e-3  # pixels; a shorter segment has no direction
JOINT = 6  # pixels for which two such strokes may run together
BESIDE = 2.4  # pixels between a line of colour and another kind that it doubles, at a unit of 1
FADING_BESIDE = 4.5  # units: the same for the kinds that fade
MERGING = 1.5  # units within which one of two drawn lines fades out
THINNEST, FAINTEST = 0.4, 0.6  # what a crowded line keeps, in units and at least in pixels
OUTLINE_KEEPS, OPEN_SIDE = 0.7, 0.55  # of its width, if one side has at least the second
BARELY_STRONG, SAFELY_LONG = (1 / 3, 0.55), 2.2  # a fading stroke's peak, and its length
LOOSE_LENGTHS = 5, 20  # units: a stroke that joins nothing is gone, and has its full width
# Strokes claim room in this order, and hidden ones last. Within a rank, outlines go first, and then
# the longer strokes.
OUTLINES = {"silhouette": 2, "contour": 1, "boundary": 1}
RANKS = dict.fromkeys(KINDS, 0) | dict.fromkeys(("color", *OF_LIGHT), 1) | dict.fromkeys(FADING, 3)
RANKS |= {"suggestive": 2} | dict.fromkeys(FILLS, 4)


def step_for(unit: float) -> float:
    return STEP * math.sqrt(max(unit, 1))


def _claims(t: Traced, steps: Array, widths: Array, merging: Array) -> tuple[Array, Array]:
    """The dots and curves that `_core.find_room` takes. A point gives way to an earlier stroke that
    runs within `merging` pixels."""
    first = np.flatnonzero(t.place & FIRST)
    kinds = t.kind[first]
    ranks = np.array([RANKS[kind] for kind in KINDS])[kinds] + len(KINDS) * ~t.visible[first]
    lengths = np.add.reduceat(steps, first)
    lengths += np.array([OUTLINES.get(kind, 0) for kind in KINDS])[kinds] * lengths.max()
    counts = np.diff(first, append=len(t.place))
    curves = np.column_stack([counts, ranks, lengths, merging[first], t.closed[first]])
    dots = np.zeros((len(t.page), 4), np.float32)
    dots[:, :2], dots[:, 2] = t.page, widths
    return dots, curves.astype(np.float64)


def _refinement(t: Traced) -> tuple[Array, Array]:
    """Points that are no further than a step apart, as rows of `t` and shares of the way on."""
    counts = np.ceil(steps_of(t.page, t.place) / step_for(t.unit)).clip(1).astype(int)
    index, within = spread(counts)
    return index, within / counts[index]


def _near(t: Traced, chosen: Array) -> Array:
    """The points within two steps of the chosen ones, and some that are a little further."""
    x, y = np.floor(t.page.T / (2 * step_for(t.unit))).astype(int)
    stride = int(x.max() - x.min()) + 3
    cells, arms = y * stride + x, np.arange(-1, 2)
    around = np.unique(cells[chosen])[:, None, None] + stride * arms[:, None] + arms
    return np.isin(cells, around)


def _doubled(t: Traced, steps: Array, merging: Array, counted: Array) -> Array:
    """For the segment from each point. Points that are not `counted` neither give way nor take
    room."""
    is_inner = t.place & LAST == 0
    is_doubled = _core.find_room(*_claims(t, steps, counted, merging))[:, 2] < 0.5
    # A segment that runs along the line of sight goes with the one before it.
    is_clear = (steps > POINT) | ~is_inner
    before = np.maximum.accumulate(np.where(is_clear, np.arange(len(is_clear)), -1))
    return np.asarray(
        (is_doubled | ~is_inner)[before] & is_inner & (is_clear | ~t.closed | is_doubled[before])
    )


def _doubles(t: Traced) -> Array:
    """For the segment from each point, whether it lies on an earlier stroke."""
    merging = np.where(t.is_of("color", *OF_LIGHT), BESIDE * math.sqrt(t.unit), SAME_LINE)
    merging[t.is_of(*FADING)] = FADING_BESIDE * t.unit
    steps, is_line = steps_of(t.page, t.place), ~t.is_of(*FILLS)
    is_doubled = _doubled(t, steps, merging, is_line)
    # Two lines that meet at a sharp angle lie on each other for a few pixels, and must still meet.
    run = np.cumsum(is_doubled != np.roll(is_doubled, 1))
    overlaps = np.bincount(run, steps)[run]
    is_short = overlaps < np.minimum(JOINT, _lengths(t, steps) / 2)
    is_joint = is_doubled & is_short & (merging == SAME_LINE)
    if is_joint.any():
        counted = is_line & _near(t, is_joint)
        is_doubled &= ~is_joint | _doubled(t, steps, np.minimum(merging, EXACTLY), counted)
    return is_doubled


def without_doubles(t: Traced) -> Traced:
    """Cuts out the parts of strokes that lie on an earlier one."""
    if not len(t.page):
        return t
    index, shares = _refinement(t)
    fine = t.on_page().between(index, shares, shares)
    rows, place, is_whole = cut_where(fine.place, 0 - _doubles(fine))
    needed = (place > 0) | (shares[rows] == 0)
    index, shares = index[rows[needed]], shares[rows[needed]]
    t = t.in_perspective(index, shares)
    return t._replace(place=place[needed], closed=t.closed & is_whole[needed])


def _ramp(low: float, high: float, values: Array) -> Array:
    return np.asarray(((values - low) / (high - low)).clip(0, 1))


def _lengths(t: Traced, steps: Array) -> Array:
    """Of each point's stroke."""
    stroke = stroke_numbers(t.place)
    return np.asarray(np.bincount(stroke, steps)[stroke])


def faded(t: Traced, shortest: float) -> Traced:
    """Weakens the fading strokes that are barely long or strong enough, so that they do not pop."""
    if not len(t.page):
        return t
    peaks = np.maximum.reduceat(t.strength, np.flatnonzero(t.place & FIRST))
    shown = _ramp(*BARELY_STRONG, peaks)[stroke_numbers(t.place)]
    shown *= _ramp(shortest, SAFELY_LONG * shortest, _lengths(t, steps_of(t.page, t.place)))
    shown[~t.is_of(*FADING)] = 1
    return t._replace(strength=t.strength * shown).at(np.flatnonzero(shown))


def spaced(t: Traced, widths: Array) -> tuple[Traced, Array]:
    """Thins strokes where they run close. Each keeps the edge that is away from its neighbour."""
    index, shares = _refinement(t)
    t = t.between(index, shares, shares)
    widths = np.interp(np.arange(len(index)), np.flatnonzero(shares == 0), widths)
    steps = steps_of(t.page, t.place)
    claims = _claims(t, steps, widths * ~t.is_of(*FILLS), np.full(len(widths), MERGING * t.unit))
    left, right, kept, joined = _core.find_room(*claims, t.unit).T
    ahead = np.diff(t.page, axis=0, append=0) * (t.place & LAST == 0)[:, None]
    ahead += np.roll(ahead, 1, axis=0)
    span = np.sqrt(ahead[:, 0] ** 2 + ahead[:, 1] ** 2)
    shift = widths * (left - right) / 4 / span.clip(1e-9)
    fitted = np.maximum(
        widths * (left + right) / 2, np.minimum(widths, max(THINNEST * t.unit, FAINTEST))
    )
    # The outline stays bold and whole, and makes room outward.
    is_outer, least = t.is_of("silhouette"), OUTLINE_KEEPS * widths
    shift += np.where(is_outer, np.sign(shift) * (least - fitted).clip(0) / 2, 0) / span.clip(1)
    fitted = np.where(
        is_outer & (np.maximum(left, right) > OPEN_SIDE), np.maximum(fitted, least), fitted
    )
    fitted = np.where(t.is_of("spot"), widths, fitted)  # or paper would show through the fill
    # A taper at a joint would look like a gap.
    is_held = is_outer | ((joined > 0) & ~t.is_of(*FADING))
    place = np.where(is_held, t.place & ~FREE, t.place)
    stroke = stroke_numbers(place)
    is_loose = (np.bincount(stroke, place & FREE) == 2 * FREE)[stroke] & ~t.is_of(*FILLS)
    kept *= np.where(is_loose, _ramp(*LOOSE_LENGTHS, _lengths(t, steps) / t.unit), 1)
    page = t.page + ahead[:, ::-1] * [1, -1] * shift[:, None]
    return t._replace(page=page, place=place), kept * fitted
