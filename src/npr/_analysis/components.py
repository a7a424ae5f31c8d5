"""The components of a mesh: groups of faces that share vertices, each with its box and size."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .. import _core
from .._base.checks import Array


class Components(NamedTuple):
    """The columns of npr_component_size in csrc/geometry/component_sizes.h."""

    table: Array

    @property
    def low(self) -> Array:
        return self.table[:, 0:3]

    @property
    def high(self) -> Array:
        return self.table[:, 3:6]

    @property
    def areas(self) -> Array:
        return self.table[:, 6]

    @property
    def face_counts(self) -> Array:
        return self.table[:, 7]

    @property
    def volumes(self) -> Array:
        return self.table[:, 8]

    @property
    def radii(self) -> Array:
        """Half of each box's diagonal."""
        return np.asarray(np.linalg.norm(self.high - self.low, axis=1) / 2)

    def box(self, chosen: Array) -> tuple[Array, Array]:
        return self.low[chosen].min(axis=0), self.high[chosen].max(axis=0)

    def merged(self, groups: Array) -> Components:
        """One for each run of equal `groups`."""
        starts = np.flatnonzero(np.diff(groups, prepend=-1))
        boxes = np.minimum.reduceat(self.low, starts), np.maximum.reduceat(self.high, starts)
        return Components(np.hstack([*boxes, np.add.reduceat(self.table[:, 6:], starts)]))


def find_components(positions: Array, faces: Array) -> tuple[Components, Array]:
    """The components, and each face's number among them: -1 for a face with no area."""
    table, component_of_face = _core.measure_components(
        np.ascontiguousarray(positions, np.float64), faces
    )
    return Components(table), component_of_face
