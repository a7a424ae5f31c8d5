"""The joints of a pose."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from .._base.checks import Array
from .clips import Node


class Skeleton(NamedTuple):
    names: tuple[str, ...]  # no two alike
    parents: tuple[int, ...]  # by their places here; -1 for none
    points: Array  # (n, 3)
    meshes: tuple[int, ...]  # the places in the scene of those that it deforms

    def transformed(self, matrix: Array) -> Skeleton:
        return self._replace(points=self.points @ matrix[:3, :3].T + matrix[:3, 3])

    def renumbered(self, places: Sequence[int] | Array) -> Skeleton:
        """`places` has each mesh's new place, or -1 if it has gone."""
        return self._replace(meshes=tuple(int(places[n]) for n in self.meshes if places[n] >= 0))


def skeleton_of(
    nodes: Mapping[int, Node], joints: Sequence[int], meshes: Sequence[int]
) -> Skeleton:
    """Its points are yet to be posed."""
    places, seen = {node: place for place, node in enumerate(joints)}, Counter[str]()
    taken = {nodes[node].name for node in joints}
    names, parents = [], []
    for node in joints:
        name = stem = nodes[node].name or "joint"
        while name in seen or (name != stem and name in taken):
            seen[stem] += 1
            name = f"{stem}.{seen[stem]:03d}"
        seen[name] += 0
        above = nodes[node].parent
        while above is not None and above not in places:
            above = nodes[above].parent
        names.append(name)
        parents.append(-1 if above is None else places[above])
    return Skeleton(tuple(names), tuple(parents), np.zeros((len(joints), 3)), tuple(meshes))
