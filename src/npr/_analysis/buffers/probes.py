"""A few hundred small crosses of pixels, which is enough to tell how an image was made."""

from __future__ import annotations

import math

import numpy as np

from ..._base.checks import Array

# A cross's pixels as (x, y): its centre, then left, right, up and down.
CROSS = np.array([(0, 0), (-1, 0), (1, 0), (0, -1), (0, 1)])
BEFORE, AFTER = [1, 3], [2, 4]


def _grid(covered: Array, count: int) -> slice:
    """Of rows, and of columns, that meet at about `count` covered pixels."""
    step = max(1, int(math.sqrt(np.count_nonzero(covered) / count)))
    return slice(step // 2, None, step)


def spread_over(covered: Array, count: int) -> tuple[Array, Array]:
    """The rows and columns of about `count` covered pixels, on a regular grid."""
    grid = _grid(covered, count)
    chosen = covered[grid, grid]
    y, x = np.divmod(np.flatnonzero(chosen), chosen.shape[1])  # np.nonzero is slower
    if not len(y):
        y, x = (axis[:count] for axis in np.nonzero(covered))
        return y, x
    return y * grid.step + grid.start, x * grid.step + grid.start


def sample(image: Array, covered: Array, count: int) -> Array:
    """The values of those pixels."""
    grid = _grid(covered, count)
    chosen = covered[grid, grid]
    return np.asarray(image[grid, grid][chosen] if chosen.any() else image[covered][:count])


def crosses(covered: Array, count: int, arms_across: int) -> tuple[Array, Array]:
    """The rows and columns, (5, n), of crosses that lie wholly on covered pixels. Their arms are
    so long that about `arms_across` of them would span the subject."""
    arm = max(1, round(math.sqrt(np.count_nonzero(covered)) / arms_across))
    y, x = spread_over(covered, count)
    height, width = covered.shape
    inside = (y >= arm) & (y < height - arm) & (x >= arm) & (x < width - arm)
    y, x = y[inside] + arm * CROSS[:, 1:], x[inside] + arm * CROSS[:, :1]
    whole = covered.take(y * width + x).all(axis=0)
    return y.compress(whole, axis=1), x.compress(whole, axis=1)


def bends(values: Array) -> Array:
    """The second differences, (2, n), along each cross's two arms."""
    return np.asarray(values[BEFORE] + values[AFTER] - 2 * values[0])


def slopes(values: Array, y: Array, x: Array) -> Array:
    """The changes from one pixel to the next, (2, n): rightward and downward."""
    return np.asarray((values[AFTER] - values[BEFORE]) / (x[2] - x[1]))
