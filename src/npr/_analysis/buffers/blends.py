"""Passes that were antialiased, resampled or compressed, as if they had been sampled exactly.

A blend of two depths is a surface that is not there, and a blend of two ids is an object that is
not there. Each such pixel is given to the side that it is more like.
"""

from __future__ import annotations

from itertools import product

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..._base.checks import Array

SAMPLED_LINES = 48  # of the rows, and of the columns
FEWEST_STEPS = 24
BLENDED_SHARE = 0.45  # of the steps; in exact passes a few have a sliver of a third thing in them
LEAST_STEP, FEWEST_LEVELS = 0.03, 8  # of the depth, and in depth that is whole numbers
STEEPER = 4  # how many times steeper a step is than the surfaces beside it, at least
LEAST_BLEND = 0.06  # of a step
# How far the two surfaces may lie from a blended pixel.
REACHES = (1, 1), (1, 2), (2, 1), (2, 2), (1, 3), (3, 1), (2, 3), (3, 2), (1, 4), (4, 1)
SPAN_COST = 0.002  # for each pixel of those, as a share of the step
CURVING = 1.5  # how many times steeper a round surface may get toward its edge
LEAST_OFFSET, FAINT = 1e-3, 4e-3  # of a step
FIT_REACH, FIT_FALLOFF = 4, 1.5  # in pixels, and for each pixel
STIFFNESS = 1e-9, 1e-5, 1e-5, 1e-3, 1e-3, 1e-3  # for the terms of a quadric that has few pixels
PAD = 6
# These are in levels of a colour's channels.
STRONG_STEP, RINGING, SAME_COLOR, FLAT = 32, 24, 16, 3
FEWEST_FLAT, MOST_COLORS, LEAST_FLAT_SHARE = 4, 1024, 0.4


def _windows(image: Array) -> Array:
    """(n, channels, 6): runs of pixels along some rows and columns, round each change of value."""
    found = [np.zeros((0, image.shape[2], 6))]
    for lines in (image, image.swapaxes(0, 1)):
        lines = lines[:: max(1, len(lines) // SAMPLED_LINES)].astype(np.float32)
        if lines.shape[1] >= 6:
            changes = abs(np.diff(lines, axis=1)).max(axis=2)
            middle = changes[:, 2:-2]
            is_peak = (middle > 2 * np.maximum(changes[:, :-4], changes[:, 4:])) & (
                middle >= np.maximum(changes[:, 1:-3], changes[:, 3:-1])
            )
            found.append(sliding_window_view(lines, 6, axis=1)[is_peak])
    return np.concatenate(found)


def _are_blended(is_step: Array, is_soft: Array) -> bool:
    return bool(is_step.sum() >= FEWEST_STEPS and is_soft[is_step].mean() > BLENDED_SHARE)


def _least_step(depths: Array, span: float) -> Array:
    """A z-buffer crowds a whole scene into a `span` that is far less than its values."""
    return np.asarray(LEAST_STEP * np.fmin(abs(depths), span))


def has_blended_depth(plane: Array) -> bool:
    with np.errstate(all="ignore"):
        runs = _windows(plane[..., None])[:, 0]
        span = float(runs.max(initial=-np.inf) - runs.min(initial=np.inf))
        step = runs[:, 4] - runs[:, 1]
        shares = np.diff(runs) / step[:, None]
        least = np.maximum(
            _least_step(runs, span).max(axis=1), FEWEST_LEVELS * (plane.dtype.kind != "f")
        )
        beside, outer = shares[:, [1, 3]], abs(shares[:, [0, 4]])
        is_step = (abs(step) > least) & (STEEPER * outer.max(axis=1) < 1)
        return _are_blended(
            is_step, ((beside > LEAST_BLEND) & (beside > STEEPER * outer)).any(axis=1)
        )


def _blends(values: Array, places: Array, width: int, span: float) -> tuple[Array, Array, Array]:
    """Those of some places that lie within a step, a clean place on the side that each is more
    like, and the height of its step."""
    own, least = values[places], np.full(len(places), np.inf)
    sources, heights = places.copy(), np.zeros(len(places))
    for arm, reaches in product((1, width), REACHES):
        signs = np.array([[-1], [1]])
        ways = arm * signs * np.array(reaches)[:, None]
        sides, beyond = values[places + ways], values[places + ways + arm * signs]
        step, slopes = abs(sides[1] - sides[0]), abs(beyond - sides)
        is_step = step > np.maximum(STEEPER * slopes, _least_step(sides, span)).max(axis=0)
        # How far it lies from each side toward the other, and how far that side's own slope goes.
        offsets = (own - sides) * np.sign(sides[::-1] - sides)
        is_blend = (
            offsets > CURVING * slopes * np.array(reaches)[:, None] + LEAST_OFFSET * step
        ).all(axis=0)
        # Along an edge there are small steps too, from one blend to another.
        cost = (slopes.max(axis=0) / step + SPAN_COST * sum(reaches)) / step**2
        best = is_step & is_blend & (cost < least)
        least[best], heights[best] = cost[best], step[best]
        sources[best] = (places + ways[offsets.argmin(axis=0), 0])[best]
    found = sources != places
    return places[found], sources[found], heights[found]


def _carried_on(values: Array, places: Array, sources: Array, heights: Array, width: int) -> Array:
    """Each source's surface at its place, by a quadric that is fitted to the clean pixels near
    there. A copy of the source would leave a ledge, which is drawn as a crease."""
    y, x = np.mgrid[-FIT_REACH : FIT_REACH + 1, -FIT_REACH : FIT_REACH + 1].reshape(2, -1)
    is_clean = np.ones(len(values), bool)
    is_clean[places] = False
    near = places[:, None] + y * width + x
    rises = values[near] - values[sources, None]
    is_used = is_clean[near] & (abs(rises) < heights[:, None] / 3)
    terms = np.column_stack([np.ones(len(x)), x, y, x * x, x * y, y * y])
    weights = is_used * np.exp(-FIT_FALLOFF * np.hypot(x, y))
    weights /= weights.sum(axis=1, keepdims=True) + 1e-300
    products = (weights @ (terms[:, :, None] * terms[:, None]).reshape(len(x), -1)).reshape(
        -1, 6, 6
    )
    sums = (weights * np.where(is_used, rises, 0)) @ terms
    rise = np.linalg.solve(products + np.diag(STIFFNESS), sums[..., None])[:, 0, 0]
    return np.asarray(values[sources] + rise.clip(-heights / 3, heights / 3))


def _faint_blends(values: Array, places: Array, heights: Array, width: int) -> tuple[Array, Array]:
    """The pixels beside some blends that lean toward them, though by less than their surface
    slopes, and the heights of their steps."""
    beside, first = np.unique(places[:, None] + np.array([-1, 1, -width, width]), return_index=True)
    is_new = ~np.isin(beside, places) & (values[beside] != 0)
    beside, rows = beside[is_new], first[is_new] // 4
    both, steps = np.append(places, beside), heights[rows]
    fitted = _carried_on(values, both, both, np.append(heights, steps), width)[len(places) :]
    leans = (values[beside] - fitted) * np.sign(
        values[places[rows]] - values[beside]
    ) > FAINT * steps
    return beside[leans], steps[leans]


def unblended_depth(plane: Array) -> tuple[Array, Array, Array]:
    """The flat indices of the pixels that are blended, their depths, and clean pixels on their own
    surfaces."""
    padded = np.pad(plane.astype(np.float64), PAD, "edge")
    values, width = padded.ravel(), padded.shape[1]
    indices = np.pad(np.arange(plane.size).reshape(plane.shape), PAD, "edge").ravel()
    with np.errstate(all="ignore"):
        span = float(np.fmax.reduce(values) - np.fmin.reduce(values))
        arms = (1, 2, width, 2 * width)
        gaps = np.max([abs(np.roll(values, arm) - np.roll(values, -arm)) for arm in arms], axis=0)
        is_inside = np.pad(np.ones(plane.shape, bool), PAD).ravel()
        places = np.flatnonzero(is_inside & (gaps > _least_step(values, span)))
        places, sources, heights = _blends(values, places, width, span)
        further = np.arange(len(values))
        further[places] = sources  # A source may be a blend too.
        sources = further[further[sources]]
        faint, steps = _faint_blends(values, places, heights, width)
        faint, steps = faint[is_inside[faint]], steps[is_inside[faint]]
        places, sources = np.append(places, faint), np.append(sources, faint)
        depths = _carried_on(values, places, sources, np.append(heights, steps), width)
        # A background has one value, which means just that.
        is_level = (values[sources] == 0) | (values[sources] == np.fmax.reduce(values))
    return indices[places], np.where(is_level, values[sources], depths), indices[sources]


def has_blended_colors(rgb: Array) -> bool:
    """Whether the pixels beside the borders of colour-coded ids are blends, or ring."""
    changes = np.diff(_windows(rgb))
    step, beside = changes[..., 2], changes[..., [1, 3]]
    heights, outer = (
        abs(step).max(axis=1, initial=0),
        abs(changes[..., [0, 4]]).max(axis=(1, 2), initial=0),
    )
    is_step = (heights >= STRONG_STEP) & (STEEPER * outer < heights)
    along = np.einsum("nc,nck->nk", step, beside)
    lengths = np.linalg.norm(step, axis=1, keepdims=True) * np.linalg.norm(beside, axis=1)
    # Ids that are counted out in bytes differ a little too, but in one channel alone.
    rings = ((beside != 0).sum(axis=1) > 1) & (abs(beside).max(axis=1, initial=0) <= RINGING)
    is_soft = rings | (along > 0.98 * lengths)
    return _are_blended(is_step, is_soft.any(axis=1)) and _flat(rgb).mean() > LEAST_FLAT_SHARE


def _around(image: Array, reach: int) -> list[Array]:
    """It, moved each of eight ways."""
    padded = np.pad(image, [(reach, reach)] * 2 + [(0, 0)] * (image.ndim - 2), "edge")
    starts = (0, reach, 2 * reach)
    return [padded[y:, x:][: len(image), : image.shape[1]] for y in starts for x in starts]


def _flat(rgb: Array) -> Array:
    values = rgb.astype(np.int16)
    return np.asarray(
        np.max([abs(own - values) for own in _around(values, 1)[1::2]], axis=(0, 3)) <= FLAT
    )


def _grow_palette(palette: list[Array], colors: Array) -> None:
    """With the commonest of each cluster that it lacks."""
    codes, counts = np.unique(colors.astype(np.int32) @ [1 << 16, 1 << 8, 1], return_counts=True)
    distinct = codes[:, None] >> [16, 8, 0] & 255
    for known in palette:
        counts[abs(distinct - known).max(axis=1) <= SAME_COLOR] = 0
    while counts.any() and len(palette) < MOST_COLORS:
        is_near = abs(distinct - (color := distinct[counts.argmax()])).max(axis=1) <= SAME_COLOR
        if counts[is_near].sum() >= FEWEST_FLAT or not palette:
            palette.append(color * (color.max() > FLAT))
        counts[is_near] = 0


def unblended_colors(rgb: Array, palette: list[Array]) -> Array:
    """Each pixel in the colour of a flat region near it. `palette` has the colours of earlier
    frames, and grows, so that an object keeps its id."""
    flat, values = _flat(rgb), rgb.astype(np.int32)
    _grow_palette(palette, values[flat] if flat.any() else values.reshape(-1, 3))
    table = np.array(palette)
    codes, rows = np.unique(values @ [1 << 16, 1 << 8, 1], return_inverse=True)
    distinct = codes[:, None] >> [16, 8, 0] & 255
    distances = (table**2).sum(axis=1) - 2.0 * distinct @ table.T
    labels = distances.argmin(axis=1)[rows.reshape(flat.shape)]
    misses = abs(table[labels] - values).max(axis=2)
    is_close = misses <= SAME_COLOR
    # A blend of two colours may look like a third, but it is then only a pixel or two wide.
    is_sure = (np.array(_around(np.where(is_close, labels, -1), 1)) == labels).sum(axis=0) > 4
    sure, doubtful = np.where(is_sure, labels, -1), ~is_sure
    near = np.array([own[doubtful] for reach in (1, 2, 3) for own in _around(sure, reach)])
    # A thin object has no sure pixels, and only its own colour speaks for it.
    is_exact = misses[doubtful] <= FLAT
    near = np.vstack([near, np.where(is_exact | (near < 0).all(axis=0), labels[doubtful], -1)])
    errors = np.where(near < 0, np.inf, ((table[near] - values[doubtful]) ** 2).sum(axis=2))
    labels[doubtful] = np.take_along_axis(near, errors.argmin(axis=0)[None], 0)[0]
    return np.asarray(table[labels])
