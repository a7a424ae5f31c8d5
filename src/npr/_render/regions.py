"""The `regions` pass: a label for each area of one flat colour that the line art encloses.

Cores are found first, well away from every line, so that a small gap in a line is closed. They
then grow out to the lines.
"""

from __future__ import annotations

import numpy as np

from .._base.checks import Array

FAINT_INK, SOLID_INK = 64, 128  # levels of 255: what parts two regions, and what belongs to none
COLOR_STEP = 14  # levels between neighbouring pixels that part two regions
WIDEST_RANGE = 80  # levels within one region, which a soft border could otherwise leak through
DEPTH_STEP = 0.02  # of the depth, beyond what the slope explains
GAP = 3 / 512  # of the page's side: the widest break in a line that is closed
FEWEST_PIXELS = 6
LEAST_OVERLAP = 0.2  # of the smaller of two regions that match; less is a border's stray pixels


def _components(across: Array, down: Array, inside: Array) -> Array:
    """Numbers from 1 in reading order. `across` and `down` join each pixel to the next one."""
    starts = np.ones(inside.shape, bool)
    starts[:, 1:] = ~(across & inside[:, 1:] & inside[:, :-1])
    runs = np.cumsum(starts & inside).reshape(inside.shape) * inside
    joined = down & inside[1:] & inside[:-1]
    upper, lower = runs[:-1][joined], runs[1:][joined]
    roots = np.arange(runs.max(initial=0) + 1)
    while (apart := upper != lower).any():
        upper, lower = upper[apart], lower[apart]
        roots[np.maximum(upper, lower)] = np.minimum(upper, lower)
        while ((further := roots[roots]) != roots).any():
            roots = further
        upper, lower = roots[upper], roots[lower]
    return np.asarray(np.unique(roots, return_inverse=True)[1][runs])


def _neighbours(image: Array) -> list[Array]:
    """To the left, right, above and below."""
    wide = np.pad(image, 1, mode="edge")
    return [wide[1:-1, :-2], wide[1:-1, 2:], wide[:-2, 1:-1], wide[2:, 1:-1]]


def _continuous(ids: Array, depth: Array) -> Array:
    """Whether each pixel and the one below it lie on one surface."""
    steps = abs(np.diff(depth, axis=0))
    wide = np.pad(steps, [(1, 1), (0, 0)], constant_values=np.inf)
    explained = 2 * np.minimum(wide[:-2], wide[2:])
    return np.asarray((ids[1:] == ids[:-1]) & (steps <= explained + DEPTH_STEP * depth[1:]))


def _halves(labels: Array, color: Array) -> Array:
    """In a region whose colours range too widely, whether a pixel is past the middle of that."""
    count = labels.max() + 1
    seen = np.zeros((count, 3, 256), bool)
    seen[labels[..., None], np.arange(3), color] = True
    low, high = seen.argmax(axis=2), 255 - seen[..., ::-1].argmax(axis=2)
    is_wide = (high - low > WIDEST_RANGE) & (np.arange(count) > 0)[:, None]
    limits = np.where(is_wide, (low + high) // 2, 255)
    return np.asarray((color > limits[labels]) @ [1, 2, 4])


def _flat_areas(across: Array, down: Array, inside: Array, color: Array) -> Array:
    """Components that are large enough to count, cut up until each has one flat colour."""
    labels = _components(across, down, inside)
    while (halves := _halves(labels, color)).any():
        across, down = (
            across & (halves[:, 1:] == halves[:, :-1]),
            down & (halves[1:] == halves[:-1]),
        )
        labels = _components(across, down, inside)
    return np.asarray(labels * (np.bincount(labels.ravel()) >= FEWEST_PIXELS)[labels])


def _grow(labels: Array, wanted: Array, across: Array, down: Array, color: Array) -> None:
    """Each wanted pixel with no label takes that of the joined neighbour nearest in colour."""
    width, flat, colors = labels.shape[1], labels.reshape(-1), color.reshape(-1, 3)
    pending = np.flatnonzero(wanted & (labels == 0))
    sides = [(across, [(0, 0), (1, 0)]), (across, [(0, 0), (0, 1)])]
    sides += [(down, [(1, 0), (0, 0)]), (down, [(0, 1), (0, 0)])]
    is_joined = np.stack([np.pad(links, pad).ravel()[pending] for links, pad in sides], axis=1)
    others = pending[:, None] + np.array([-1, 1, -width, width]) * is_joined
    unlike = abs(colors[others] - colors[pending, None]).max(axis=2, initial=0)
    while len(pending):
        costs = np.where(flat[others] > 0, unlike, np.inf)
        is_reached = costs.min(axis=1) < np.inf
        if not is_reached.any():
            return
        flat[pending] = flat[others[np.arange(len(pending)), costs.argmin(axis=1)]]
        pending, others, unlike = (values[~is_reached] for values in (pending, others, unlike))


def find_regions(lines: Array, flat: Array, mask: Array, ids: Array, depth: Array) -> Array:
    """int32 labels from 1, with 0 on the lines and the background. `lines` are dark on white."""
    ink, color = 255 - lines[..., :3].min(axis=2), flat[..., :3].astype(np.int16)
    across, down = _continuous(ids.T, depth.T).T, _continuous(ids, depth)
    even_across = across & (abs(np.diff(color, axis=1)).max(axis=2, initial=0) <= COLOR_STEP)
    even_down = down & (abs(np.diff(color, axis=0)).max(axis=2, initial=0) <= COLOR_STEP)
    clear, wanted = mask & (ink < FAINT_INK), mask & (ink < SOLID_INK)
    core = clear
    for _ in range(max(round(GAP * min(mask.shape) / 2), 1)):
        core = np.logical_and.reduce([core, *_neighbours(core)])
    labels = _flat_areas(even_across, even_down, core, color)
    _grow(labels, clear, even_across, even_down, color)
    narrow = _flat_areas(even_across, even_down, clear & (labels == 0), color)
    labels = np.where(narrow > 0, narrow + labels.max(), labels)
    _grow(labels, wanted, across, down, color)
    specks = _components(across, down, wanted & (labels == 0))
    labels = np.where(specks > 0, specks + labels.max(), labels)
    is_used = np.bincount(labels.ravel()) > 0
    is_used[0] = False
    return np.asarray(np.cumsum(is_used, dtype=np.int32)[labels])


def match_regions(labels: Array, later: Array, flow: Array, occluded: Array) -> Array:
    """For each label, the one in `later` that most of its visible pixels move to, or else 0."""
    y, x = np.nonzero((labels > 0) & ~occluded)
    to_x, to_y = np.rint(flow[y, x] + np.column_stack([x, y])).astype(int).T
    landed = later[to_y.clip(0, len(later) - 1), to_x.clip(0, later.shape[1] - 1)]
    span = int(later.max()) + 1
    pairs, votes = np.unique(
        (labels[y, x].astype(np.int64) * span + landed)[landed > 0], return_counts=True
    )
    own, theirs = np.divmod(pairs, span)
    smaller = np.minimum(np.bincount(labels.ravel())[own], np.bincount(later.ravel())[theirs])
    order = np.argsort(-votes, kind="stable")
    order = order[(votes >= LEAST_OVERLAP * smaller)[order]]
    own, theirs = own[order], theirs[order]
    matched, best = np.unique(own, return_index=True)
    matches = np.zeros(labels.max() + 1, np.int32)
    matches[matched] = theirs[best]
    return matches
