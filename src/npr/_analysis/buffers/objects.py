"""The size of the scene in buffers, and where its objects are, from a sample of the pixels."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..._base.checks import Array
from .lens import Pinhole

MAX_ID = 2**16  # larger ids are renumbered, to keep the object table small
SAMPLE_SIDE = 96  # of the grid of pixels that is judged
# Neighbouring normals turn by less than the first of these on a flat face, and by less than the
# second on a smooth curve. Up to the third, the turn is a shallow edge. All are 1 - cosine.
TURNS = 1e-5, 1.5e-3, 0.15


class Layout(NamedTuple):
    centre: Array  # of the scene's bounding sphere, in world space
    radius: float
    anchors: Array  # the centre of each object from id 1 on, in local units


def sample_step(image: Array) -> int:
    return max(1, round(math.sqrt(image.shape[0] * image.shape[1]) / SAMPLE_SIDE))


def compact_ids(ids: Array) -> Array:
    if ids.max() < MAX_ID:
        return ids
    return np.asarray((np.unique(ids, return_inverse=True)[1].reshape(ids.shape) + 1) * (ids > 0))


def find_layout(seen: Array, depth: Array | None, ids: Array | None, camera: Pinhole) -> Layout:
    """`seen` marks the pixels that have a surface, of which there must be one."""
    step = sample_step(seen)
    step = step if seen[::step, ::step].any() else 1
    y, x = np.multiply(np.nonzero(seen[::step, ::step]), step)
    z = np.ones(len(x)) if depth is None else depth[y, x].astype(np.float64)
    points = np.linalg.solve(camera.K, [x, y, np.ones(len(x))])
    points = np.vstack([points[:2], z]) if camera.is_orthographic else points * z
    rotation, shift = camera.world_to_camera[:3, :3], camera.world_to_camera[:3, 3]
    points = points.T @ rotation - shift @ rotation
    low, high = np.percentile(points, [1, 99], axis=0)
    centre = (low + high) / 2
    radius = max(float(np.linalg.norm(high - low)) / 2, 1e-3 * float(z.min()))
    owners = np.ones(len(x), int) if ids is None else np.maximum(ids[y, x], 1)
    counts = np.maximum(np.bincount(owners), 1)
    anchors = [np.bincount(owners, axis) / counts for axis in ((points - centre) / radius).T]
    return Layout(centre, radius, np.transpose(anchors)[1:])


def faceted_objects(normal: Array, covered: Array, ids: Array | None, count: int) -> Array:
    """For ids 1 to `count`, whether the normals are those of a curved shape that is shaded flat."""
    rows = slice(None, None, 2 * sample_step(covered))
    normal, covered = normal[rows], covered[rows]
    both = covered[:, 1:] & covered[:, :-1]
    turns = 1 - np.einsum("yxk,yxk->yx", normal[:, 1:], normal[:, :-1])[both]
    owners = np.ones(len(turns), int) if ids is None else ids[rows, 1:][both]
    kinds = np.digitize(turns, TURNS) + 4 * (owners.clip(1, count).astype(int) - 1)
    flat, curved, shallow, sharp = np.bincount(kinds, minlength=4 * count).reshape(-1, 4).T
    return np.asarray((flat > 2 * (curved + shallow)) & (2 * shallow > curved + sharp))
