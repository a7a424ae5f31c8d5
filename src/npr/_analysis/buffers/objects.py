"""The size of the scene in buffers, and where its objects are, from a sample of the pixels."""

from __future__ import annotations

import math

import numpy as np

from ... import _core
from ..._base.checks import Array
from .lens import Pinhole

MAX_ID = 2**16  # larger ids are renumbered, to keep the object table small
SAMPLE_SIDE = 96  # of the grid of pixels that is judged
# Neighbouring normals turn by less than the first of these on a flat face, and by less than the
# second on a smooth curve. Up to the third, the turn is a shallow edge. All are 1 - cosine.
TURNS = 1e-5, 1.5e-3, 0.15


def sample_step(image: Array) -> int:
    return max(1, round(math.sqrt(image.shape[0] * image.shape[1]) / SAMPLE_SIDE))


def compact_ids(ids: Array) -> Array:
    if ids.max() < MAX_ID:
        return ids
    numbers = np.unique(ids, return_inverse=True)[1].reshape(ids.shape) + 1
    return np.asarray(numbers * (ids > 0), np.int32)


def _in_world(points: Array, depths: Array, camera: Pinhole) -> Array:
    """From (n, 3) homogeneous pixels, which in perspective have been multiplied by their depths."""
    seen = points @ np.linalg.inv(camera.K).T
    seen[:, 2] = depths
    return np.asarray((seen - camera.world_to_camera[:3, 3]) @ camera.world_to_camera[:3, :3])


def _step_that_finds(seen: Array) -> int:
    step = sample_step(seen)
    return step if seen[::step, ::step].any() else 1


def bounding_sphere(seen: Array, depth: Array | None, camera: Pinhole) -> tuple[Array, float]:
    """In world space. `seen` marks the pixels that have a surface, of which there must be one."""
    step = _step_that_finds(seen)
    y, x = np.multiply(np.nonzero(seen[::step, ::step]), step)
    z = np.ones(len(x)) if depth is None else depth[y, x].astype(np.float64)
    points = np.column_stack([x, y, np.ones(len(x))]) * (
        1 if camera.is_orthographic else z[:, None]
    )
    low, high = np.percentile(_in_world(points, z, camera), [1, 99], axis=0)
    return (low + high) / 2, max(float(np.linalg.norm(high - low)) / 2, 1e-3 * float(z.min()))


def object_centres(surface: Array, radius: float, count: int, camera: Pinhole) -> Array:
    """In world space, for the ids 1 to `count`. It is NaN for any that the sample misses. `surface`
    is packed, with its depth in units of `radius`."""
    sums = _core.sum_objects(surface, camera.is_orthographic, sample_step(surface), count)
    if not sums.any():
        sums = _core.sum_objects(surface, camera.is_orthographic, 1, count)
    means = sums[:, :4] / np.where(sums[:, 4:] > 0, sums[:, 4:], np.nan)
    scale = 1 if camera.is_orthographic else radius
    return _in_world(means[:, :3] * scale, means[:, 3] * radius, camera)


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
