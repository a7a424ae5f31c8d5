"""The errors of people who draw a thing by eye. They come at the three levels of Xiao and others,
"DifferSketching: How Differently Do People Sketch 3D Objects?" (2022): the whole sketch, each
stroke as a whole, and along a stroke. Each size here is a deviation for a person with no skill."""

from __future__ import annotations

import numpy as np

from ...._base.checks import Array
from .lines import STEP, Line, blurred, unit

TILT, STRETCH, LEAN = 0.06, 0.1, 0.08  # of the whole, in radians and as shares
SWELLINGS, SWELLING, SWELLING_RADIUS = 7, 0.24, 0.2  # areas that are drawn too large or too small
TURN, GROWTH, SHIFT = 0.09, 0.11, 0.008  # of a stroke. The first two are less for a large one.
LARGE_STROKE = 0.15
CROWDED, SPREADING = 0.014, 0.013  # Thin and small things are drawn too large.
WAVES = ((0.55, 0.009), (0.19, 0.0024), (0.05, 0.0004))  # along a stroke: lengths and heights
GLANCE, DRIFT = 0.13, 0.07  # how far the hand goes between two corrections, and at what slope
CORRECTING, GUIDED_BEND = 0.007, 0.019  # the lengths over which it turns back, and toward a guide
HEEDED, HEEDING = 0.028, 0.8  # how near a line must be to guide the next, and how fully it does
NEAREST_HEEDED = 0.32  # a share of that reach, within which all lines count alike
OVERSHOOT, OVERSHOOT_SPREAD = 0.005, 0.012
AIMING, BENT_LENGTH = 0.05, 0.15  # how far an end moves to meet a line, and how much moves with it
SHORTEST_AIMED = 0.25  # A shorter stroke is a feature, such as a nose, and stands free.
AHEAD_BONUS = 0.55  # A line that lies ahead of the pen counts as nearer by this share.
LOOP_DRIFT = 0.04  # of a loop's length, by which its end misses its start
HOOK_SHARE, HOOK_TURN = 0.2, 0.9  # of ends at which the pen flicks aside, and by how much
MOST_RETRACED, VEER = 4, 0.02
RETRACED = (0.08, 0.2)  # the least and the most length of a second attempt at part of a line
MARGIN = 0.02  # of the page


def _normal(random: np.random.Generator, *shape: int) -> Array:
    """Without the rare large values, which would look like another thing."""
    return np.asarray(random.standard_normal(shape).clip(-1.8, 1.8))


def _all_points(lines: list[Line]) -> Array:
    return np.vstack([line.points for line in lines])


def _rotation(angle: float) -> Array:
    return np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])


def _out_of_proportion(points: Array, lack: float, random: np.random.Generator) -> Array:
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    for centre in points[random.integers(len(points), size=SWELLINGS)]:
        way = points - centre
        nearness = np.exp(-(way**2).sum(axis=1, keepdims=True) / SWELLING_RADIUS**2)
        points = points + lack * SWELLING * _normal(random, 2) * nearness * way
    tilt, stretch, lean = lack * _normal(random, 3) * (TILT, STRETCH, LEAN)
    skew = np.array([[np.exp(stretch), lean], [0, np.exp(-stretch)]])
    return np.asarray(middle + (points - middle) @ (_rotation(tilt) @ skew).T)


def _spread(lines: list[Line], lack: float) -> list[Line]:
    """Lines that crowd move apart, down the slope of their density. A lone line is on a crest."""
    points = _all_points(lines)
    cells = np.rint((points - points.min(axis=0)) / STEP).astype(int)
    counts = np.zeros(cells.max(axis=0) + 1)
    np.add.at(counts, tuple(cells.T), STEP / CROWDED)
    apart = [np.subtract.outer(*[np.arange(n) * STEP / CROWDED] * 2) for n in counts.shape]
    across, down = (np.exp(-0.5 * own**2) for own in apart)
    slopes = (apart[0] * across) @ counts @ down, across @ counts @ (apart[1] * down).T
    push = np.column_stack([own[tuple(cells.T)] for own in slopes])
    push *= lack * SPREADING / np.hypot(1, np.hypot(*push.T))[:, None]
    return [
        line._replace(points=line.points + blurred(own.points, 2 * CROWDED / STEP, own.is_closed))
        for line, own in zip(lines, _moved_to(lines, push), strict=True)
    ]


def _aimed(line: Line, others: list[Array], lack: float) -> Line:
    """A person draws toward the lines that are on the page, and not to where those should be. So a
    stroke that ends near another bends to meet it, and shapes close."""
    points, reach = line.points, lack * AIMING
    targets = np.vstack([*others, points[: -round(4 * AIMING / STEP)]])
    way = targets - points[-1]
    ahead = way @ unit(points[-1] - points[-5:][0])
    costs = np.hypot(*way.T) - AHEAD_BONUS * ahead
    if not len(targets) or costs.min() > reach or line.length < SHORTEST_AIMED:
        return line
    bent = min(len(points), round(BENT_LENGTH / STEP))
    shares = np.linspace(1 - len(points) / bent, 1, len(points)).clip(0)[:, None] ** 2
    return line._replace(points=points + shares * way[costs.argmin()])


def _with_end(line: Line, lack: float, random: np.random.Generator) -> Line:
    """It stops short of its last point, or runs on past it."""
    miss, hook = _normal(random, 2)
    is_hooked = random.random() < HOOK_SHARE
    change = lack * (OVERSHOOT + OVERSHOOT_SPREAD * miss) / STEP
    count = len(line.points)
    steps = round(np.clip(change, -(count - 2) / 5, count / 4))
    if steps <= 0:
        return line.at(slice(count + steps))
    dx, dy = line.points[-1] - line.points[max(count - 5, 0)]
    angles = np.arctan2(dy, dx) + lack * HOOK_TURN * hook * is_hooked * np.linspace(0, 1, steps)
    more = line.points[-1] + STEP * np.column_stack([np.cos(angles), np.sin(angles)]).cumsum(axis=0)
    return Line(np.vstack([line.points, more]), np.pad(line.rows, (0, steps), mode="edge"))


def _unclosed(line: Line, lack: float, random: np.random.Generator) -> Line:
    """A loop runs on over its start or stops short of it, and not quite in the same place."""
    count = len(line.points) - 1
    more = round(lack * min(count / 8, 12) * (0.5 + float(_normal(random))))
    own = line.at(np.arange(max(count + 1 + more, 2)) % count)
    drift = lack * min(LOOP_DRIFT * line.length, SHIFT) * _normal(random, 2)
    return own._replace(
        points=own.points + np.linspace(-0.5, 0.5, len(own.points))[:, None] * drift
    )


def _wavering(points: Array, lack: float, random: np.random.Generator) -> Array:
    """A smooth field of moves, each of which has one direction, so that corners stay corners."""
    walked = STEP * np.arange(len(points))[:, None]
    for length, height in WAVES:
        rates = 2 * np.pi / length * random.uniform(0.6, 1.5, 3)
        waves = np.sin(walked * rates + random.uniform(0, 2 * np.pi, 3))
        size = lack * height * min(walked[-1, 0] / length, 1)
        points = points + size * waves @ unit(_normal(random, 3, 2)) / 1.5
    return points


def _steered(points: Array, lack: float, random: np.random.Generator) -> Array:
    """The hand drifts to one side until the eye notices, and then turns back with a slight kink."""
    walked = STEP * np.arange(len(points))
    spans = GLANCE * np.exp(0.5 * _normal(random, int(3 * walked[-1] / GLANCE) + 2))
    glances = np.cumsum(spans) - spans[0] * random.random()
    aside = np.interp(walked, glances, lack * DRIFT * spans * _normal(random, len(spans)) / 2)
    ahead = unit(blurred(np.gradient(points, axis=0), GLANCE / 4 / STEP, False))
    moves = aside[:, None] * ahead[:, ::-1] * (1, -1) * min(walked[-1] / GLANCE / 2, 1)
    return np.asarray(points + blurred(moves, CORRECTING / STEP, False))


class _Guides:
    """A person places a stroke by those that are already there. So beside one it shares that one's
    error, and neighbours seldom cross. `exact` has the true places of the tracing's points."""

    def __init__(self, exact: Array) -> None:
        self._exact, self._arm = exact, round(2 * HEEDED / STEP)
        self._cells = np.rint((exact - exact.min(axis=0)) / STEP).astype(int) + self._arm
        # For each place, the weighted sum of the errors near it, and of their weights.
        self._sums = np.zeros((*self._cells.max(axis=0) + self._arm + 1, 3))
        arms = np.arange(-self._arm, self._arm + 1) * STEP / HEEDED
        squares = (arms[:, None] ** 2 + arms**2)[..., None]
        self._weights = np.exp(-squares) / (squares + NEAREST_HEEDED**2)

    def draw(self, line: Line) -> Line:
        """The line as it is placed. It then guides those after it."""
        exact, cells, arm = self._exact[line.rows], self._cells[line.rows], self._arm
        errors, total = np.split(self._sums[tuple(cells.T)], [2], axis=1)
        pull = HEEDING * (errors - total * (line.points - exact)) / (total + 1)
        points = line.points + blurred(pull, GUIDED_BEND / STEP, False)
        for (x, y), error in zip(cells[::3].tolist(), (points - exact)[::3].tolist(), strict=True):
            self._sums[x - arm : x + arm + 1, y - arm : y + arm + 1] += self._weights * (*error, 1)
        return line._replace(points=points)


def _misplaced(points: Array, lack: float, random: np.random.Generator) -> Array:
    middle, size = points.mean(axis=0), np.hypot(*np.ptp(points, axis=0))
    freedom = lack / np.hypot(1, size / LARGE_STROKE)
    scales = np.exp(freedom * GROWTH * (_normal(random) + _normal(random, 2)) / 1.4)
    turned = ((points - middle) * scales) @ _rotation(freedom * TURN * _normal(random)).T
    return np.asarray(middle + turned + lack * SHIFT * _normal(random, 2))


def _on_the_page(points: Array, before: Array, page: Array) -> Array:
    """They reach no further out than the margin, or than they did before."""
    low = np.minimum(MARGIN * page, before.min(axis=0))
    high = np.maximum((1 - MARGIN) * page, before.max(axis=0))
    middle, half = (points.min(axis=0) + points.max(axis=0)) / 2, np.ptp(points, axis=0) / 2
    scale = min(((high - low) / 2 / half.clip(1e-9)).min(), 1)
    return np.asarray(
        (points - middle) * scale + middle.clip(low + scale * half, high - scale * half)
    )


def _moved_to(lines: list[Line], points: Array) -> list[Line]:
    parts = np.split(points, np.cumsum([len(line.points) for line in lines[:-1]], dtype=int))
    return [line._replace(points=own) for line, own in zip(lines, parts, strict=True)]


def _second_attempts(lines: list[Line], count: int, random: np.random.Generator) -> list[Line]:
    """Stretches of the longest lines, drawn again. Each starts on its line and veers off."""
    found = []
    for line in sorted(lines, key=lambda line: -line.length)[:count]:
        steps = round(random.uniform(*RETRACED) / STEP)
        if steps < len(line.points):
            first = random.integers(len(line.points) - steps)
            own = line.at(slice(first, first + steps))
            veer = VEER * unit(_normal(random, 2)) * np.linspace(0, 1, steps)[:, None] ** 2
            found.append(own._replace(points=own.points + veer))
    return found


def with_errors(
    lines: list[Line],
    exact: Array,
    lack: float,
    page: Array,
    spare: int,
    random: np.random.Generator,
) -> list[Line]:
    """`exact` has the true places of the tracing's points. `lack` is 1 for no skill, and `page` is
    a size. Up to `spare` strokes are added."""
    guides, drawn = _Guides(exact), []
    for line in lines:
        line = _unclosed(line, lack, random) if line.is_closed else line
        points = _misplaced(_wavering(line.points, lack, random), lack, random)
        drawn.append(guides.draw(line._replace(points=points)))
    drawn, first_attempts = _spread(drawn, lack), len(lines)
    drawn += _second_attempts(drawn, min(random.binomial(MOST_RETRACED, lack / 2), spare), random)
    drawn = _moved_to(drawn, _out_of_proportion(_all_points(drawn), lack, random))
    drawn = [line._replace(points=_steered(line.points, lack, random)) for line in drawn]
    for number in np.flatnonzero([not line.is_closed for line in lines[:first_attempts]]):
        others = [own.points for n, own in enumerate(drawn[:first_attempts]) if n != number]
        for _ in range(2):
            line = _aimed(drawn[number], others, lack)
            drawn[number] = _with_end(line, lack, random).at(slice(None, None, -1))
    return _moved_to(drawn, _on_the_page(_all_points(drawn), _all_points(lines), page))
