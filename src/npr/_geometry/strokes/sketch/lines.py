"""The lines that a sketch is made of. Their points are evenly spaced, and all lengths are in
diagonals of the box round the drawing."""

from __future__ import annotations

from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...._base.checks import Array
from ..polylines import FIRST, LAST, corners, steps_of
from ..traced import Traced

STEP = 0.003
CORNER_ARM = 6  # steps to each side
CORNER_COSINE = 0.55
ARC_RATIO = 1.6  # of the turns over two arms and over one. An arc has 2, and a corner 1.
LARGEST_BUMP = 0.08  # that is left out, as a share of its line's own diagonal


class Line(NamedTuple):
    points: Array  # (n, 2), as it is drawn
    rows: Array  # (n,) the point of the tracing that each stands for
    is_closed: bool = False  # then its last point repeats its first

    def at(self, which: slice | Array) -> Line:
        return Line(self.points[which], self.rows[which])

    @property
    def length(self) -> float:
        return float(np.hypot(*np.diff(self.points, axis=0).T).sum())


def unit(vectors: Array) -> Array:
    return np.asarray(vectors / np.linalg.norm(vectors, axis=-1, keepdims=True).clip(1e-12))


def near_pairs(places: Array, reach: float) -> Array:
    """(n, 2): the pairs that are within reach."""
    cells: dict[tuple[int, int], list[int]] = defaultdict(list)
    for number, (x, y) in enumerate(np.floor(places / reach).astype(int).tolist()):
        cells[x, y].append(number)
    pairs = [np.zeros((0, 2), int)]
    for (x, y), own in cells.items():
        near = [n for i in (-1, 0, 1) for k in (-1, 0, 1) for n in cells.get((x + i, y + k), ())]
        both = np.column_stack([np.repeat(own, len(near)), np.tile(near, len(own))])
        pairs.append(
            both[
                (both[:, 0] < both[:, 1])
                & (np.hypot(*(places[both[:, 0]] - places[both[:, 1]]).T) < reach)
            ]
        )
    return np.vstack(pairs)


def _turns(line: Line, arm: int) -> Array:
    """In radians, between the chords to each side of each point."""
    points, places = line.points, np.arange(len(line.points))
    if line.is_closed:
        before, after = ((places + way) % (len(points) - 1) for way in (-arm, arm))
    else:
        before, after = ((places + way).clip(0, len(points) - 1) for way in (-arm, arm))
    cosines = (unit(points - points[before]) * unit(points[after] - points)).sum(axis=1)
    return np.asarray(np.arccos(cosines.clip(-1, 1)))


def corners_of(line: Line) -> list[int]:
    """The places where it turns sharply, apart from its ends."""
    if len(line.points) <= 3 * CORNER_ARM:
        return []
    turns, broad = _turns(line, CORNER_ARM), _turns(line, 2 * CORNER_ARM)
    is_sharp = (turns > np.arccos(CORNER_COSINE)) & (broad < ARC_RATIO * turns)
    is_sharp[: CORNER_ARM // 2] = is_sharp[-CORNER_ARM // 2 :] = False
    found: list[int] = []
    for place in sorted(np.flatnonzero(is_sharp).tolist(), key=lambda place: -turns[place]):
        if all(abs(place - other) > CORNER_ARM for other in found):
            found.append(place)
    return sorted(found)


def _between_corners(line: Line) -> list[Line]:
    if not (found := corners_of(line)):
        return [line]
    return [line.at(slice(a, b + 1)) for a, b in pairwise([0, *found, len(line.points) - 1])]


def pieces_of(traced: Traced, diagonal: float) -> tuple[Traced, list[Line]]:
    """The tracing's points, evenly spaced, and its strokes cut at their corners."""
    steps = steps_of(traced.page, traced.place) / diagonal
    starts = np.flatnonzero(traced.place & FIRST).tolist()
    places = [np.zeros(0)]
    for first, end in pairwise([*starts, len(steps)]):
        walked = np.cumsum(steps[first:end]) - steps[first:end]
        wanted = np.linspace(0, walked[-1], max(round(walked[-1] / STEP), 1) + 1)
        places.append(np.interp(wanted, walked, np.arange(first, end)))
    rows, shares = np.divmod(np.concatenate(places), 1)
    points = traced.in_perspective(rows.astype(int), shares)
    pieces = []
    for first, end in pairwise(np.cumsum([len(own) for own in places]).tolist()):
        own = np.arange(first, end)
        is_closed = bool(points.closed[first]) and len(own) > 3
        pieces += _between_corners(Line(points.page[own] / diagonal, own, is_closed))
    return points, pieces


def blurred(points: Array, deviation: float, is_closed: bool) -> Array:
    """`deviation` is in steps. An open line goes on as its own image through its ends, which stay.
    A second round adds back what the first took from arcs, which would otherwise shrink."""
    reach = min(int(3 * deviation), len(points) - 1)
    if reach < 1 or len(points) < 3:
        return points
    kernel = np.exp(-0.5 * (np.arange(-reach, reach + 1) / deviation) ** 2)

    def once(own: Array) -> Array:
        if is_closed:
            padded = np.pad(own[:-1], ((reach, reach + 1), (0, 0)), mode="wrap")
        else:
            padded = np.pad(own, ((reach, reach), (0, 0)), mode="reflect", reflect_type="odd")
        return np.column_stack(
            [np.convolve(axis, kernel / kernel.sum(), "valid") for axis in padded.T]
        )

    first = once(points)
    return np.asarray(first + once(points - first))


def smoothed(line: Line, deviation: float) -> Line:
    """Its corners stay sharp, and a small shape is smoothed less."""
    steps, parts = min(deviation / STEP, len(line.points) / 12), _between_corners(line)
    points = [blurred(own.points, steps, own.is_closed) for own in parts]
    whole = np.vstack([points[0], *(own[1:] for own in points[1:])])
    if line.is_closed:
        whole[-1] = whole[0]
    return line._replace(points=whole)


def in_sweeps(line: Line, tolerance: float) -> Line:
    """As a few sweeps of the hand, each the cubic that fits best between two key points. Bumps
    that are smaller than the tolerance go, but a small shape keeps more of its own."""
    points, place = line.points.copy(), np.zeros(len(line.points), int)
    place[0], place[-1] = FIRST, LAST
    tolerance = min(tolerance, np.hypot(*np.ptp(points, axis=0)) * LARGEST_BUMP)
    for first, last in pairwise(np.flatnonzero(corners(points, 0 * place, place, tolerance))):
        t = np.linspace(0, 1, last - first + 1)[:, None]
        chord = points[first] * (1 - t) + points[last] * t
        bows = t * (1 - t) * np.hstack([t, 1 - t])
        fit = np.linalg.lstsq(bows, points[first : last + 1] - chord, rcond=None)[0]
        points[first : last + 1] = chord + bows @ fit
    return line._replace(points=points)
