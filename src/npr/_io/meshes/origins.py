"""What a file says of each mesh beyond its shape: its nodes' names, its rig and its head."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np

from ..._analysis.names import noun_of
from ..._base.checks import Array
from ..._scene.animation import Deformable, Part, Skin
from ..._scene.clips import Node
from ..._scene.mesh import Origin

LONGEST_PATH = 256  # nodes; those further above a mesh are left out


class Origins:
    """`nodes` has parents first. A file's `checksum` keeps its rigs apart from those of others."""

    def __init__(
        self,
        nodes: Mapping[int, Node],
        joints: Collection[int],
        checksum: int,
        head: int | None = None,
        is_avatar: bool = False,
    ) -> None:
        self._nodes, self._is_avatar = nodes, is_avatar
        self._file_number = checksum << 32
        self._heads = set() if head is None else {head}  # with all the nodes below them
        self._roots: dict[int, int] = {}  # for each joint and node below one, its topmost joint
        for index, node in nodes.items():
            if node.parent in self._roots:
                self._roots[index] = self._roots[node.parent]
            elif index in joints:
                self._roots[index] = index
            is_head = index in joints and noun_of(node.name) == "head"
            if is_head or node.parent in self._heads:
                self._heads.add(index)

    def _path(self, index: int | None) -> tuple[str, ...]:
        names: list[str] = []
        while index is not None and len(names) < LONGEST_PATH:
            names.append(self._nodes[index].name)
            index = self._nodes[index].parent
        return tuple(reversed(names))

    def _on_head(self, shape: Deformable, skin: Skin) -> Array | None:
        if shape.joints is None or shape.weights is None:
            return None
        heads = [number for number, joint in enumerate(skin.joints) if joint in self._heads]
        pull = (shape.weights * np.isin(shape.joints, heads)).sum(axis=1)
        on_head = 2 * pull > shape.weights.sum(axis=1)
        return on_head if on_head.any() else None

    def marked(self, part: Part) -> Part:
        shape, index, skin = part.shape, part.node, part.skin
        root = self._roots.get(skin.joints[0] if skin and skin.joints else index)
        root = 0 if self._is_avatar else root  # all of a VRM file is one figure
        origin = Origin(
            self._path(index),
            None if root is None else self._file_number + root,
            self._is_avatar,
            self._on_head(shape, skin) if skin else None,
        )
        return replace(part, shape=replace(shape, mesh=shape.mesh._with(_origin=origin)))
