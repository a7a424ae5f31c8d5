"""Straight strokes that carry shading and fill dark spots, for a pen that has only one black."""

from __future__ import annotations

import math

import numpy as np

from ..._base.checks import Array
from .polylines import FIRST, FREE, KINDS, LAST, Curves

PITCH = 2.6  # units between the closest lines
SHORTEST = 3.5  # units
# Each set of lines: its angle in degrees, and the darkness at which its lines start, in turn.
SETS = ((50, (0.12, 0.36, 0.22, 0.46)), (-25, (0.56, 0.76)))
FILL_PITCH, FILL_INSET = 0.5, 0.3  # units; the pen's round tip reaches past a stroke's end
ROUNDING = 0.5  # units: the blur that takes the stairs off a spot
GOLDEN = (5**0.5 - 1) / 2  # its multiples spread the strokes of a partial fill evenly
FEATHERING = 0.025  # of darkness, so that the ends of neighbours do not make a hard border


def _runs(
    darkness: Array, pitch: float, step: float, angle: float, starts: tuple[float, ...]
) -> Array:
    """(n, 2, 2): the ends of the stretches of one set's lines that are dark enough."""
    height, width = darkness.shape
    along = np.array([math.cos(math.radians(angle)), -math.sin(math.radians(angle))])
    across, half = np.array([-along[1], along[0]]), math.hypot(width, height) / 2
    count = math.ceil(half / pitch)
    numbers, walked = np.arange(-count, count + 1), np.arange(-half - step, half + 2 * step, step)
    origins = np.array([width, height]) / 2 + np.outer(numbers * pitch, across)
    x, y = ((origins[:, k, None] + along[k] * walked).astype(np.float32) for k in (0, 1))
    seen = darkness[y.clip(0, height - 1).astype(int), x.clip(0, width - 1).astype(int)]
    needed = np.take(starts, numbers, mode="wrap") + FEATHERING * np.sin(2.4 * numbers)
    is_dark = (seen > needed[:, None]) & (x >= 0) & (x < width) & (y >= 0) & (y < height)
    line, at = np.nonzero(np.diff(is_dark, axis=1))
    reached = walked[at.reshape(-1, 2) + np.array([1, 0])]
    return np.asarray(origins[line[::2], None] + reached[..., None] * along)


def _as_curves(ends: Array, kind: str, place: int) -> Curves:
    count = 2 * len(ends)
    places = np.tile([FIRST | place, LAST | place], len(ends))
    kinds = np.full(count, KINDS.index(kind))
    return Curves(ends.reshape(-1, 2), np.ones(count), kinds, np.zeros(count, bool), places)


def hatch(darkness: Array, unit: float) -> Curves:
    """`darkness` is 0..1 for each pixel."""
    unit = max(unit, 0.5)
    ends = np.vstack([_runs(darkness, PITCH * unit, max(unit / 2, 1), *each) for each in SETS])
    is_long = np.hypot(*(ends[:, 1] - ends[:, 0]).T) >= SHORTEST * unit
    return _as_curves(ends[is_long], "hatching", FREE)


def _softened(mask: Array, rows: Array, unit: float) -> Array:
    """Those rows of the mask, blurred, with a column of zeros on each side."""
    offsets = np.arange(-math.ceil(2 * ROUNDING * unit), math.ceil(2 * ROUNDING * unit) + 1)
    weights = np.exp(-0.5 * (offsets / (ROUNDING * unit)) ** 2, dtype=np.float32)
    taps = list(zip(offsets, weights / weights.sum(), strict=True))
    down = sum(weight * mask[(rows + offset).clip(0, len(mask) - 1)] for offset, weight in taps)
    wide, width = np.pad(down, [(0, 0), (offsets[-1],) * 2], "edge"), mask.shape[1]
    across = sum(weight * wide[:, offsets[-1] + offset :][:, :width] for offset, weight in taps)
    return np.pad(across, [(0, 0), (1, 1)])


def fill(filled: Array, unit: float) -> Curves:
    """Level strokes that are close enough to run together. Their ends lie on a smooth border.
    `filled` is 0..1 for each pixel, and is the share of the strokes that are kept."""
    mask, pitch = filled > 0, max(int(FILL_PITCH * unit), 1)
    rows = np.arange(0, len(mask), pitch)
    rows = rows[mask[rows].any(axis=1)]
    soft = _softened(mask, rows, unit) - 0.5
    row, at = np.nonzero(np.diff(soft > 0, axis=1))
    x = at - 0.5 + soft[row, at] / (soft[row, at] - soft[row, at + 1])
    ends, inset = np.column_stack([x, rows[row] + 0.5]).reshape(-1, 2, 2), FILL_INSET * unit
    middle_x, y = ends.mean(axis=1).astype(int).T
    is_kept = filled[y, middle_x] > (y // pitch * GOLDEN) % 1
    ends = ends[is_kept & (ends[:, 1, 0] - ends[:, 0, 0] > 2 * inset)] + [(inset, 0), (-inset, 0)]
    return _as_curves(ends, "spot", 0)
