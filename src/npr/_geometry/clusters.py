"""Runs of consecutive faces with a box round each, so that what is out of view can be skipped."""

from __future__ import annotations

import numpy as np

from .._base.checks import Array, Size

CLUSTER_FACES = 512
FEWEST_FACES = 10_000  # in a scene that is worth culling


def frustum(to_page: Array, size: Size, margin: float) -> Array:
    """(4, 4) planes, positive on the inside, from a 3x4 matrix to homogeneous pixels."""
    x, y, w = to_page
    return np.array(
        [x + margin * w, y + margin * w, (size[0] + margin) * w - x, (size[1] + margin) * w - y]
    )


class Clusters:
    """A cluster never spans a change of `groups`, which has a number for each face."""

    def __init__(self, positions: Array, faces: Array, groups: Array) -> None:
        changes = np.flatnonzero(np.diff(groups)) + 1
        self.starts: Array = np.union1d(np.arange(0, len(faces), CLUSTER_FACES), changes)
        self.ends = np.append(self.starts[1:], len(faces))
        corners, firsts = faces.ravel(), 3 * self.starts
        # Of the vertices that each one uses.
        self._lowest = np.minimum.reduceat(corners, firsts)
        self._highest = np.maximum.reduceat(corners, firsts)
        axes = (axis.take(corners) for axis in np.ascontiguousarray(positions.T))
        boxes = np.array(
            [(np.minimum.reduceat(a, firsts), np.maximum.reduceat(a, firsts)) for a in axes], float
        )
        self._middles, self._halves = boxes.mean(axis=1), (boxes[:, 1] - boxes[:, 0]) / 2

    def inside(self, planes: Array) -> Array:
        """Which clusters may reach inside all the planes."""
        normals = planes[:, :3]
        reach = normals @ self._middles + abs(normals) @ self._halves + planes[:, 3:]
        return np.asarray((reach >= 0).all(axis=0))

    def members(self, chosen: Array) -> tuple[Array, Array]:
        """The numbers of these clusters' faces, and of at least the vertices that they use."""
        order = np.argsort(self._lowest[chosen])
        starts, ends = self._lowest[chosen][order], self._highest[chosen][order] + 1
        ends = np.maximum.accumulate(ends)
        starts[1:] = np.maximum(starts[1:], ends[:-1])
        return _spans(self.starts[chosen], self.ends[chosen]), _spans(starts, ends)


def _spans(starts: Array, ends: Array) -> Array:
    """Every number from each start up to its end."""
    counts = ends - starts
    return np.asarray(
        np.arange(counts.sum()) + np.repeat(ends - np.cumsum(counts), counts), np.int32
    )
