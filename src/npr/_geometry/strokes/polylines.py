"""Many polylines in one set of arrays, end to end. A point's `place` marks the ends of each."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ... import _core
from ..._base.checks import Array

# In the order of their bits in csrc/lines/lines.h, and then those that it does not find.
KINDS = (
    *("silhouette", "contour", "boundary", "crease", "crease_ridge", "crease_valley", "material"),
    *("seam", "intersection", "suggestive", "ridge", "valley", "apparent_ridge"),
    *("color", "spot", "hatching", "terminator", "shadow", "section", "leader"),
)
OF_LIGHT = ("terminator", "shadow")
FADING = ("suggestive", "ridge", "valley", "apparent_ridge")
FILLS = ("spot", "hatching", "section", "leader")  # They may lie close to other strokes.
FIRST, LAST, FREE = 1, 2, 4  # the flags of a place, as in csrc/lines/polylines.h


class Curves(NamedTuple):
    """Polylines on the page, before it is known what they lie on."""

    page: Array
    strength: Array
    kind: Array
    closed: Array
    place: Array

    def simplified(self, tolerance: float) -> Curves:
        kept = corners(self.page, self.strength, self.place, tolerance)
        return Curves(*(column[kept] for column in self))


def stroke_numbers(place: Array) -> Array:
    return np.asarray(np.cumsum(place.astype(int) & FIRST) - 1)


def steps_of(page: Array, place: Array) -> Array:
    """The length from each point to the next; 0 at a stroke's last."""
    steps, (x, y) = np.zeros(len(page)), page.T
    np.sqrt((x[1:] - x[:-1]) ** 2 + (y[1:] - y[:-1]) ** 2, out=steps[:-1])
    return np.asarray(steps * (place.astype(int, copy=False) & LAST == 0))


def spread(counts: Array) -> tuple[Array, Array]:
    """Each index as often as its count says, and the number of each repeat."""
    index = np.repeat(np.arange(len(counts)), counts)
    return index, np.arange(len(index)) - (np.cumsum(counts) - counts)[index]


def _column(values: Array, dtype: type) -> Array:
    return np.ascontiguousarray(values, dtype)[:, None]


def cut_where(place: Array, labels: Array) -> tuple[Array, Array, Array]:
    """Cuts strokes where the label of their segments changes, and drops those labelled below 0.

    A segment has the label of its first point. Returns the rows of the new strokes' points, their
    places, and whether each point's stroke was left whole.
    """
    return _core.cut_where(_column(place, np.int64), _column(labels, np.int64))


def between(points: Array, rows: Array, shares: Array, moving: int | None = None) -> Array:
    """The points that lie `shares` of the way from those in `rows` to the next. Columns after the
    first `moving` stay as they are at the start."""
    table = np.ascontiguousarray(points[:, None] if points.ndim == 1 else points, np.float64)
    moving = table.shape[1] if moving is None else moving
    found = _core.points_between(
        table, _column(rows, np.int64), _column(shares, np.float64), moving
    )
    return found.reshape(-1, *points.shape[1:])


def corners(page: Array, third: Array, place: Array, tolerance: float) -> Array:
    """Which points must stay for the strokes to move by no more than `tolerance`, with `third` as
    one more axis."""
    table = np.ascontiguousarray(np.column_stack([page, third, place]), np.float64)
    return np.asarray(_core.simplify(table, tolerance).view(bool))
