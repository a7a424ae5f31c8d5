"""What depth's values show of how it was stored or measured: its steps, noise and dropouts."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..._base.checks import Array
from . import probes

SAMPLED_PIXELS = 30_000
SAMPLED_LINES = 64  # rows, and as many columns
SAME_LEVEL = 4e-7  # relative; a few roundings of float32
FINEST_STEP = 1e-5  # relative; finer steps change no picture
GAP_WINDOW = 7  # how many gaps between levels are compared with each other
FEW_LEVELS_STEP = 0.005  # relative; with only a few levels, larger gaps are between real surfaces
LEAST_JOLTS = 0.01  # the share of pixels beside a terrace's edge
WIDEST_DROPOUT = 12  # pixels
LEAST_DROPOUTS = 3e-4  # for each pixel; a Kinect frame has 1e-3
NOISIEST = 0.02  # relative; a larger second difference is an edge
WHITE_NOISE_FLIPS = 0.6  # white noise flips the second difference's sign at 73% of pixels


class Steps(NamedTuple):
    """The levels that values are rounded to, and the size of the step at each."""

    levels: Array
    sizes: Array

    def at(self, values: Array) -> Array:
        return np.asarray(np.interp(values, self.levels, self.sizes))


def find_steps(values: Array) -> Steps | None:
    """None unless the positive values were rounded to levels: integers, half floats or a
    z-buffer's, in any units. Exact values leave gaps of all sizes, and levels leave even ones."""
    sample = probes.sample(values, values > 0, SAMPLED_PIXELS)
    levels = np.unique(sample).astype(np.float64)
    levels = levels[np.diff(levels, prepend=0) > SAME_LEVEL * levels]
    gaps = np.diff(levels)
    if not len(gaps) or len(levels) > 0.7 * len(sample):
        return None
    if len(gaps) < GAP_WINDOW:
        step = gaps.min()
        on_grid = np.allclose(gaps / step, np.rint(gaps / step), atol=0.01)
        fine = FINEST_STEP < step / levels[0] < FEW_LEVELS_STEP
        return Steps(levels, np.full(len(levels), step)) if on_grid and fine else None
    even = abs(np.diff(gaps)) < 0.15 * gaps[1:]
    # Weighted by pixels: far levels of a deep scene have few, and most go unused.
    pixels = np.diff(np.searchsorted(np.sort(sample), levels))[1:]
    if np.average(even, weights=pixels) < 0.5:
        return None
    windows = sliding_window_view(np.pad(gaps, GAP_WINDOW // 2, "reflect"), GAP_WINDOW)
    sizes = np.sort(windows)[:, 1]  # the least but one, as unused levels make gaps too wide
    if np.median(sizes / levels[1:]) < FINEST_STEP:
        return None
    steps = Steps(levels[1:], sizes)
    return steps if _has_terraces(values, steps) else None


def _has_terraces(values: Array, steps: Steps) -> bool:
    """An exact floor has even levels too, one to a row, but never jolts between them."""
    jolts = total = 0
    for inverse in _lines(values):
        level = inverse[:, 1:-1]
        in_steps = abs(np.diff(inverse, 2)) / (steps.at(1 / level) * level**2)
        jolts += int(np.count_nonzero((in_steps > 0.8) & (in_steps < 1.2)))
        total += int(np.count_nonzero(np.isfinite(in_steps)))
    return jolts > LEAST_JOLTS * total


def _lines(depth: Array) -> list[Array]:
    """Some rows and some columns of 1 / depth, with NaN where there is none."""
    chosen = (image[:: max(1, len(image) // SAMPLED_LINES)] for image in (depth, depth.T))
    return [1 / np.where(lines > 0, lines.astype(np.float64), np.nan) for lines in chosen]


def _dropouts(lines: Array) -> int:
    """How many short gaps have the same surface on both sides."""
    rows, columns = np.nonzero(~np.isnan(lines))
    values, apart = lines[rows, columns], np.diff(columns)
    short = (apart > 1) & (apart <= WIDEST_DROPOUT)
    return int(np.count_nonzero(short & (abs(np.diff(values)) < NOISIEST * values[1:])))


def _zigzags(depth: Array) -> tuple[Array, int]:
    """The sizes, in 1 / depth, of small second differences whose sign flips at the next pixel;
    and how many places were looked at."""
    sizes, total = [], 0
    for lines in _lines(depth):
        bend = np.diff(lines, 2)
        first, second, level = bend[:, :-1], bend[:, 1:], lines[:, 1:-2]
        size = np.minimum(abs(first), abs(second))
        flipped = (first * second < 0) & (size > FINEST_STEP * level) & (size < NOISIEST * level)
        sizes.append(size[flipped])
        total += int(np.count_nonzero(np.isfinite(size)))
    return np.concatenate(sizes), total


def sensor_noise(depth: Array) -> float:
    """How far 1 / depth jumps between neighbouring pixels of a smooth surface."""
    sizes, _ = _zigzags(depth)
    least = FINEST_STEP / float(depth.max())
    return max(float(np.median(sizes)), least) if len(sizes) else least


def is_from_sensor(depth: Array) -> bool:
    """Whether depth has dropouts, and also either the steps of a triangulating sensor, which grow
    with the square of the distance, or white noise all over. Rendered depth may have any one."""
    if np.count_nonzero(depth) < 0.4 * depth.size or depth.all():
        return False
    lines = _lines(depth)
    if sum(map(_dropouts, lines)) < max(LEAST_DROPOUTS * sum(part.size for part in lines), 8):
        return False
    sizes, total = _zigzags(depth)
    if len(sizes) > WHITE_NOISE_FLIPS * total:
        return True
    steps = find_steps(depth)
    if steps is None or len(steps.levels) < 2 * GAP_WINDOW:
        return False
    growth = np.polyfit(np.log(steps.levels), np.log(steps.sizes), 1)[0]
    # Half floats' steps double at each power of two, which over a short range looks as steep.
    gradual = len(np.unique(np.rint(np.log2(steps.sizes / steps.sizes[0]) * 8))) > 3
    return bool(1.6 < growth < 2.4 and gradual)
