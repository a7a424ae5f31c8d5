"""Which lines a sketch has, and the order in which they are drawn."""

from __future__ import annotations

import heapq

import numpy as np

from ...._base.checks import Array
from ..polylines import FADING, KINDS
from ..traced import Traced
from .lines import STEP, Line, near_pairs

# What a length of each kind says about a thing.
WORTH = dict.fromkeys(KINDS, 0.6) | {"silhouette": 4.0, "contour": 1.3, "boundary": 1.0}
WORTH |= {"color": 0.8, "material": 0.8, "suggestive": 0.7, "valley": 0.55}
HIDDEN_WORTH = 0.3
CLUTTER = 0.25  # what the least skilled lose, of its worth, where a line crowds one that is drawn
REACH = 0.045  # A line that is nearer than this to one that is drawn adds less.
MEETING = 0.015  # An end that is this near a line has reached it.
DOUBLING = 0.008  # and one this near, nothing
OUTLINE_REACH = 0.016  # the first for a silhouette, as a thin limb needs both its sides
TANGLE = 0.025  # A line that comes back this near to itself is a scribble.
# A small closed shape, such as an eye, says more than its length does, and more so if it is dark.
SHAPE_WORTH, SPOT_WORTH, SMALLEST_SHAPE = 0.3, 0.5, 0.028
FEW_SHAPES = 3  # After so many, each further one says less.
SLIMMEST = 0.2  # its width over its diagonal
NEARLY_CLOSED = 0.3  # the gap between its ends, over its length
STRAYING_COST = (
    1.5  # in the order: of each diagonal that the hand moves, beside a stroke's log length
)


class _Page:
    """How far each place is from what has been drawn, up to the reach."""

    def __init__(self, lines: list[Line]) -> None:
        every = np.vstack([line.points for line in lines])
        self._arm = int(REACH / STEP) + 1
        self._corner = every.min(axis=0) - (self._arm + 1) * STEP
        self._far = np.full(self._cells(every).max(axis=0) + self._arm + 2, REACH)
        arms = STEP * np.arange(-self._arm, self._arm + 1)
        self._cone = np.hypot(arms[:, None], arms)

    def _cells(self, points: Array) -> Array:
        return np.asarray(np.rint((points - self._corner) / STEP).astype(int))

    def distances(self, line: Line) -> Array:
        return np.asarray(self._far[tuple(self._cells(line.points).T)])

    def draw(self, line: Line) -> None:
        arm = self._arm
        for x, y in self._cells(line.points[::2]).tolist():
            near = self._far[x - arm : x + arm + 1, y - arm : y + arm + 1]
            np.minimum(near, self._cone, out=near)


def _worth_as_a_shape(line: Line, is_spot: bool) -> float:
    sides = np.ptp(line.points, axis=0)
    gap, size = np.hypot(*(line.points[0] - line.points[-1])), np.hypot(*sides)
    if gap > NEARLY_CLOSED * line.length or sides.min() < SLIMMEST * size:
        return 0
    return float(min(size / SMALLEST_SHAPE, 1) ** 2 * (SPOT_WORTH if is_spot else SHAPE_WORTH))


def _tangling(line: Line) -> Array:
    """At each point, how many times over the line covers that place. It is 1 for a plain curve."""
    some = line.points[::2]
    times = (1 + np.bincount(near_pairs(some, TANGLE).ravel(), minlength=len(some))) * STEP / TANGLE
    return np.asarray(times.clip(1).repeat(2)[: len(line.points)])


def _trimmed(line: Line, distances: Array) -> Line:
    """Without ends that only run along what is there already."""
    fresh, margin = np.flatnonzero(distances > DOUBLING), round(DOUBLING / STEP)
    if line.is_closed or not len(fresh):
        return line
    return line.at(slice(max(fresh[0] - margin, 0), fresh[-1] + margin + 1))


def _finished(line: Line, kept: list[Line], left: list[Line], points: Traced, page: _Page) -> Line:
    """The line, reversed. If it is an outline that stopped in the open, it first goes on along one
    that was left out, until that meets what is drawn."""
    if line.is_closed:
        return line
    end, is_outer = line.points[-1], points.is_of("silhouette")
    is_met = any(np.hypot(*(own.points - end).T).min() < MEETING for own in kept if own is not line)
    best = line.at(slice(0))
    for other in left if is_outer[line.rows[-1]] and not is_met else ():
        apart = np.hypot(*(other.points - end).T)
        for way in (1, -1) if apart.min() < MEETING else ():
            rest, skipped = other.at(slice(apart.argmin(), None, way)), round(2 * MEETING / STEP)
            is_fresh = (page.distances(rest) > DOUBLING) & is_outer[rest.rows]
            count = skipped + np.append(is_fresh[skipped:], False).argmin()
            if max(2 * skipped, len(best.rows)) < count:
                best = rest.at(slice(count + 2))
    if len(best.rows):
        page.draw(best)
    return Line(np.vstack([line.points, best.points])[::-1], np.append(line.rows, best.rows)[::-1])


def chosen(
    lines: list[Line], points: Traced, most: int | None, least: float, skill: float
) -> list[Line]:
    """One at a time, the line that adds most to those before it, if that is more than `least`."""
    if not lines:
        return lines
    worth = np.array([WORTH[kind] for kind in KINDS])[points.kind] * np.sqrt(points.strength)
    worth *= np.where(points.visible, STEP, HIDDEN_WORTH * STEP)
    worth *= np.where(points.is_of(*FADING), skill, 1)  # It takes skill to see these.
    reaches = np.where(points.is_of("silhouette"), OUTLINE_REACH, REACH)
    page, is_spot = _Page(lines), points.is_of("spot")
    shapes = [_worth_as_a_shape(line, is_spot[line.rows[0]]) for line in lines]
    allowed = 1 + points.is_of("silhouette")  # An outline goes up a thin limb, and back down it.
    worths = [worth[own.rows] / (_tangling(own) / allowed[own.rows]).clip(1) ** 2 for own in lines]
    shapes_drawn = 0

    def gain(number: int) -> float:
        line = lines[number]
        reach = reaches[line.rows] / (3 if shapes[number] else 1)
        shares = ((page.distances(line) - DOUBLING / 2) / (reach - DOUBLING / 2)).clip(0, 1)
        shares = np.maximum(shares, 0.1 * (most is None))
        shares = shares - (1 - skill) * CLUTTER * (shares < 0.5)
        novelty = FEW_SHAPES / max(FEW_SHAPES, 1 + shapes_drawn)
        return float(worths[number] @ shares + novelty * shapes[number] * max(shares.mean(), 0))

    # A gain can only fall as more is drawn, so it is worked out again only at the top of the heap.
    kept: list[Line] = []
    taken: set[int] = set()
    heap = sorted((-gain(number), number) for number in range(len(lines)))
    while heap and len(kept) < (most or np.inf):
        now, number = gain(heap[0][1]), heapq.heappop(heap)[1]
        if now <= least:
            continue
        if heap and now < -heap[0][0]:
            heapq.heappush(heap, (-now, number))
            continue
        line = lines[number]
        taken.add(number)
        shapes_drawn += shapes[number] > SHAPE_WORTH / 2
        kept.append(_trimmed(line, page.distances(line)) if most else line)
        page.draw(kept[-1])
    left = [own for number, own in enumerate(lines) if number not in taken]
    for _ in range(2):
        kept = [_finished(own, kept, left, points, page) for own in kept]
    return kept


def _as_a_hand_starts(line: Line) -> Line:
    """From the top or the left. A loop then runs anticlockwise."""
    ranks = line.points @ (0.6, 1)
    if not line.is_closed:
        return line if ranks[0] <= ranks[-1] else line.at(slice(None, None, -1))
    (x, y), count = line.points.T, len(ranks) - 1
    way = -1 if x[:-1] @ y[1:] > x[1:] @ y[:-1] else 1
    return line.at((ranks.argmin() + way * np.arange(count + 1)) % count)._replace(is_closed=True)


def in_drawing_order(lines: list[Line], points: Traced) -> list[Line]:
    """The outline, and then the rest. In each, long strokes come early, and the hand does not move
    far."""
    lines = list(map(_as_a_hand_starts, lines))
    is_outer = points.is_of("silhouette")
    is_inner = np.array([is_outer[own.rows].mean() < 1 / 3 for own in lines])
    starts = np.array([own.points[0] for own in lines])
    sizes = np.log([len(own.points) for own in lines])
    ordered: list[Line] = []
    for stage in (False, True):
        left = np.flatnonzero(is_inner == stage)
        while len(left):
            hand = ordered[-1].points[-1] if ordered else starts.min(axis=0)
            best = (STRAYING_COST * np.hypot(*(starts[left] - hand).T) - sizes[left] / 3).argmin()
            ordered.append(lines[left[best]])
            left = np.delete(left, best)
    return ordered
