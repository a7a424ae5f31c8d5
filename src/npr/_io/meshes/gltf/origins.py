"""What a glTF file says of each mesh beyond its shape: its nodes' names, its rig and its head."""

from __future__ import annotations

import zlib
from collections.abc import Mapping
from functools import cached_property

import numpy as np

from ...._analysis.names import noun_of
from ...._base.checks import Array
from ...._scene.animation import Deformable, Node, Skin
from ...._scene.mesh import Origin
from .document import Document, extension

LONGEST_PATH = 256  # nodes; those further above a mesh are left out


def _vrm_heads(document: Document) -> set[int]:
    """VRM 0.x lists an avatar's bones, and VRM 1.0 maps them by name."""
    listed = extension(document.json, "VRM").get("humanoid", {}).get("humanBones", ())
    mapped = extension(document.json, "VRMC_vrm").get("humanoid", {}).get("humanBones", {})
    bones = [*(bone for bone in listed if bone.get("bone") == "head"), mapped.get("head", {})]
    return {bone["node"] for bone in bones if "node" in bone}


class Origins:
    """`nodes` has parents first."""

    def __init__(self, document: Document, nodes: Mapping[int, Node]) -> None:
        self._document, self._nodes = document, nodes
        self._is_avatar = any(extension(document.json, name) for name in ("VRM", "VRMC_vrm"))
        self._heads = _vrm_heads(document)  # each head joint, and all the nodes below it
        self._roots: dict[int, int] = {}  # for each joint and node below one, its topmost joint
        joints = {joint for skin in document.json.get("skins", ()) for joint in skin["joints"]}
        for index, node in nodes.items():
            if node.parent in self._roots:
                self._roots[index] = self._roots[node.parent]
            elif index in joints:
                self._roots[index] = index
            is_head = index in joints and noun_of(self._name(index)) == "head"
            if is_head or node.parent in self._heads:
                self._heads.add(index)

    def _name(self, index: int) -> str:
        return str(self._document.item("nodes", index).get("name") or "")

    def _path(self, index: int | None) -> tuple[str, ...]:
        names: list[str] = []
        while index is not None and len(names) < LONGEST_PATH:
            names.append(self._name(index))
            index = self._nodes[index].parent
        return tuple(reversed(names))

    @cached_property
    def _file_number(self) -> int:
        """It keeps the rigs of different files apart, once those are put in one scene."""
        return zlib.crc32(self._document.files.data) << 32

    def _on_head(self, shape: Deformable, skin: Skin) -> Array | None:
        if shape.joints is None or shape.weights is None:
            return None
        heads = [number for number, joint in enumerate(skin.joints) if joint in self._heads]
        pull = (shape.weights * np.isin(shape.joints, heads)).sum(axis=1)
        on_head = 2 * pull > shape.weights.sum(axis=1)
        return on_head if on_head.any() else None

    def of(self, shape: Deformable, index: int, skin: Skin | None) -> Origin:
        """For one of the primitives at a node."""
        root = self._roots.get(skin.joints[0] if skin and skin.joints else index)
        root = 0 if self._is_avatar else root  # all of a VRM file is one figure
        return Origin(
            self._path(index),
            None if root is None else self._file_number + root,
            self._is_avatar,
            self._on_head(shape, skin) if skin else None,
        )
