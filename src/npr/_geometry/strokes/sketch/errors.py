"""The errors of people who draw a thing by eye. They come at the three levels of Xiao and others,
"DifferSketching: How Differently Do People Sketch 3D Objects?" (2022): the whole sketch, each
stroke as a whole, and along a stroke. Each size here is a deviation for a person with no skill."""

from __future__ import annotations

import numpy as np

from ...._base.checks import Array
from .lines import STEP, Line, unit

TILT, STRETCH, LEAN = 0.06, 0.1, 0.08  # of the whole, in radians and as shares
SWELLINGS, SWELLING, SWELLING_RADIUS = 7, 0.22, 0.2  # areas that are drawn too large or too small
TURN, GROWTH, SHIFT = 0.1, 0.13, 0.011  # of a stroke. The first two are less for a large one.
LARGE_STROKE = 0.15
SMALL_SHAPE, ENLARGING = 0.08, 0.35  # Small things are drawn too large.
WAVES = ((0.55, 0.012), (0.2, 0.002), (0.05, 0.0003))  # along a stroke: lengths and heights
OVERSHOOT, OVERSHOOT_SPREAD = 0.014, 0.018
LOOP_DRIFT = 0.04  # of a loop's length, by which its end misses its start
HOOK_SHARE, HOOK_TURN = 0.2, 0.9  # of ends at which the pen flicks aside, and by how much
RETRACED = (0.12, 0.3)  # the least and the most length of a second attempt at part of a line
MARGIN = 0.02  # of the page


def _normal(random: np.random.Generator, *shape: int) -> Array:
    """Without the rare large values, which would look like another thing."""
    return np.asarray(random.standard_normal(shape).clip(-1.8, 1.8))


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


def _misplaced(points: Array, lack: float, random: np.random.Generator) -> Array:
    middle, size = points.mean(axis=0), np.hypot(*np.ptp(points, axis=0))
    freedom = lack / np.hypot(1, size / LARGE_STROKE)
    scales = np.exp(freedom * GROWTH * (_normal(random) + _normal(random, 2)) / 1.4)
    scales *= 1 + lack * ENLARGING * max(1 - size / SMALL_SHAPE, 0)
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


def second_attempts(lines: list[Line], count: int, random: np.random.Generator) -> list[Line]:
    """Stretches of the longest lines, to be drawn again."""
    found = []
    for line in sorted(lines, key=lambda line: -line.length)[:count]:
        steps = round(random.uniform(*RETRACED) / STEP)
        if steps < len(line.points):
            first = random.integers(len(line.points) - steps)
            found.append(line.at(slice(first, first + steps)))
    return found


def with_errors(
    lines: list[Line], lack: float, page: Array, random: np.random.Generator
) -> list[Line]:
    """`lack` is 1 for no skill. `page` is its width and height."""
    exact, drawn = np.vstack([line.points for line in lines]), []
    for line in _moved_to(lines, _out_of_proportion(exact, lack, random)):
        if line.is_closed:
            line = _unclosed(line, lack, random)
        else:
            for _ in range(2):
                line = _with_end(line, lack, random).at(slice(None, None, -1))
        drawn.append(
            line._replace(points=_misplaced(_wavering(line.points, lack, random), lack, random))
        )
    return _moved_to(drawn, _on_the_page(np.vstack([line.points for line in drawn]), exact, page))
