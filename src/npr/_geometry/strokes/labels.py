"""The lettering on a drawing, which stays text, and the leaders that point from it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..._base.checks import Array, Size
from ..._base.color import RGB
from .polylines import FIRST, KINDS, LAST, spread, steps_of
from .stroke import edited
from .traced import NO_FACE, Traced

CLEARANCE = 0.3  # ems between the letters and their leader
PLACES = 48  # along the page's longer side, at which a label is tried
# In that side's lengths: of lying on the object or on a line, and of a leader through a label.
INSIDE_COST, INK_COST, CROSSING_COST = 0.6, 4, 2


class Label(NamedTuple):
    """Places are from the page's corner."""

    lines: tuple[str, ...]
    middle: Array
    extent: Array  # its width and height, in ems
    em: float
    ascent: float  # in ems, as is the next
    line_spacing: float
    align: str
    angle: float
    color: RGB
    font: str | None  # its file, unless it is the default
    family: str
    target: Array | None = None  # what it points at

    def moved(self, scale: float, offset: Array | float) -> Label:
        target = None if self.target is None else self.target * scale + offset
        return self._replace(middle=self.middle * scale + offset, em=self.em * scale, target=target)

    @property
    def axes(self) -> Array:
        """Rows for the way along its lines, and the way down them."""
        cosine, sine = math.cos(math.radians(self.angle)), math.sin(math.radians(self.angle))
        return np.array([[cosine, -sine], [sine, cosine]])

    @property
    def starts(self) -> Array:
        """Where each line's baseline is, at the end or the middle that it is aligned by."""
        x = {"left": -0.5, "center": 0, "right": 0.5}[self.align] * self.extent[0]
        y = self.ascent - self.extent[1] / 2 + self.line_spacing * np.arange(len(self.lines))
        return np.asarray(self.middle + self.em * np.column_stack([x + 0 * y, y]) @ self.axes)

    @property
    def reach(self) -> Array:
        """Half the sides of an upright box round it."""
        return np.asarray((self.extent / 2 + CLEARANCE) * self.em @ abs(self.axes))

    @property
    def leader(self) -> Array | None:
        """From beside the letters to the target."""
        if self.target is None:
            return None
        half = (self.extent / 2 + CLEARANCE) * self.em
        way = self.axes @ (self.target - self.middle)
        if (far := (abs(way) / half).max()) <= 1:
            return None
        return np.array([self.middle + way / far @ self.axes, self.target])


def with_leaders(t: Traced, labels: Sequence[Label]) -> Traced:
    if not (leaders := [own.leader for own in labels if own.leader is not None]):
        return t
    count = 2 * len(leaders)
    like = t.at(np.zeros(count, int)) if len(t.page) else edited(t, leaders, {})[0]
    added = like._replace(
        page=np.vstack(leaders),
        depth=np.zeros(count),
        strength=np.ones(count),
        mesh=np.full(count, NO_FACE),
        kind=np.full(count, KINDS.index("leader")),
        visible=np.ones(count, bool),
        closed=np.zeros(count, bool),
        place=np.tile([FIRST, LAST], len(leaders)),
    )
    return Traced.joined([t, added]) if len(t.page) else added


def points_along(t: Traced, is_chosen: Array, step: float) -> Array:
    """On the segments that start at the chosen points, and not at their ends."""
    rows = np.flatnonzero(is_chosen & (t.place & LAST == 0))
    counts = np.ceil(steps_of(t.page, t.place)[rows] / step).clip(1).astype(int)
    index, within = spread(counts)
    shares, rows = ((within + 0.5) / counts[index])[:, None], rows[index]
    return np.asarray(t.page[rows] + shares * (t.page[rows + 1] - t.page[rows]))


def free_place(
    t: Traced, others: Sequence[Label], label: Label, targets: Array, size: Size
) -> Array:
    """A middle for it that is near the targets, on bare paper, and best outside the object."""
    cell, t = max(size) / PLACES, with_leaders(t, others)
    y, x = (np.mgrid[: math.ceil(size[1] / cell), : math.ceil(size[0] / cell)] + 0.5) * cell
    places, is_inked = np.dstack([x, y]), np.zeros(x.shape, bool)
    at = (points_along(t, np.ones(len(t.page), bool), cell / 2) // cell).astype(int)
    at = at[((at >= 0) & (at < x.shape[::-1])).all(axis=1)]
    is_inked[at[:, 1], at[:, 0]] = True
    sides = [
        np.maximum.accumulate(own, axis)
        for own in (is_inked, is_inked[::-1, ::-1])
        for axis in (0, 1)
    ]
    is_inside = sides[0] & sides[1] & (sides[2] & sides[3])[::-1, ::-1]
    for own in others:
        is_inked |= (abs(places - own.middle) < own.reach).all(axis=2)
    across, down = np.ceil(label.reach / cell).clip(max=PLACES).astype(int)
    windows = np.lib.stride_tricks.sliding_window_view(
        np.pad(is_inked, [(down,), (across,)]), (2 * down + 1, 2 * across + 1)
    )
    is_off = ((places < label.reach) | (places > size - label.reach)).any(axis=2)
    # The leader should be short, but long enough to be seen.
    gaps = abs(places[:, :, None] - targets[:: len(targets) // PLACES + 1]) - label.reach
    lengths = np.linalg.norm(gaps.clip(0), axis=3).min(axis=2)
    costs = abs(lengths - 2 * label.em) / max(size) + INSIDE_COST * is_inside
    costs += INK_COST * (windows.any(axis=(2, 3)) + 2 * is_off)
    nearest = targets[:: len(targets) // PLACES + 1][
        np.linalg.norm(gaps + label.reach, axis=3).argmin(axis=2)
    ]
    along = places + np.linspace(0, 1, PLACES)[:, None, None, None] * (nearest - places)
    for own in others:  # Nor should it run through another label.
        costs += CROSSING_COST * (abs(along - own.middle) < own.reach).all(axis=3).any(axis=0)
    return np.asarray(places.reshape(-1, 2)[costs.argmin()])
