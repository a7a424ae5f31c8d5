"""The `regions` pass: a label for each area of one flat colour that the line art encloses. The
layer `anime.fills` paints them."""

from __future__ import annotations

import numpy as np

from .. import _core
from .._base.checks import Array

LEAST_OVERLAP = 0.2  # of the smaller of two regions that match; less is a border's stray pixels


def find_regions(lines: Array, flat: Array, mask: Array, ids: Array, depth: Array) -> Array:
    """int32 labels from 1, with 0 on the lines and the background. `lines` are dark on white."""
    images = lines[..., :3], flat[..., :3], mask, ids, depth
    types = np.uint8, np.uint8, bool, np.int32, np.float32
    return _core.find_regions(*map(np.ascontiguousarray, images, types)).reshape(mask.shape)


def _spread(labels: Array, mask: Array) -> Array:
    """Gives the pixels of the mask that have no label that of a near one."""
    padded = np.pad(labels, 1)
    flat, stride = padded.ravel(), padded.shape[1]
    left = np.flatnonzero(np.pad(mask, 1) & (padded == 0))
    while len(left):
        found = np.maximum.reduce([flat[left + arm] for arm in (-1, 1, -stride, stride)])
        if not found.any():
            break
        flat[left] = found
        left = left[found == 0]
    return padded[1:-1, 1:-1]


def filled(labels: Array, flat: Array, mask: Array, background: Array) -> Array:
    """Each region in the median of its colours in `flat`, run on under the lines. What is all line
    gets one colour too."""
    own = np.where(mask, _spread(labels, mask) + 1, 0)
    is_sample = np.where(own > 1, labels > 0, own > 0)
    owners, colors = own[is_sample], flat[is_sample][:, :3].astype(np.int64)
    counts = np.bincount(owners, minlength=1)
    middles = (np.cumsum(counts) - counts + counts // 2)[counts > 0]
    # A whole colour is picked, by its brightness, as channels' own medians may make a new one.
    order = np.argsort(owners * 1024 + colors.sum(axis=1), kind="stable")
    table = np.full((len(counts), len(background)), 255, np.uint8)
    table[counts > 0, :3], table[0] = colors[order[middles]], background
    return np.asarray(table[own])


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
