"""Exploded views: how far each part of an assembly moves."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .._base.checks import Array
from .mesh import Mesh

CONCENTRIC = 0.02  # of the assembly's diagonal, between the middles of two parts


def _pieces(meshes: Sequence[Mesh], members: Array) -> Array:
    """A number for each mesh. A node's meshes, one for each material, are one piece, and a cap
    belongs to the mesh before it."""
    numbers: list[int] = []
    key, materials = None, set[object]()
    for mesh, member in zip(meshes, members.tolist(), strict=True):
        is_same = bool(numbers)
        if mesh._origin.hatching is None:
            own = member, mesh._origin.path
            is_same = own == key and any(own[1]) and mesh.material not in materials
            key, materials = own, {mesh.material, *(materials if is_same else ())}
        numbers.append(numbers[-1] + (not is_same) if numbers else 0)
    return np.array(numbers)


def offsets(meshes: Sequence[Mesh], members: Array, boxes: Array, is_moved: Array) -> Array:
    """(n, 3), at an amount of 1. Each piece goes as far again from the middle of the whole. One
    that shares its middle with a larger one, as a shaft in its bearing, is drawn out of that."""
    used, pieces = np.unique(_pieces(meshes, members)[is_moved], return_inverse=True)
    low, high = np.full((len(used), 3), np.inf), np.full((len(used), 3), -np.inf)
    np.minimum.at(low, pieces, boxes[is_moved, 0])
    np.maximum.at(high, pieces, boxes[is_moved, 1])
    middles, sizes = (low + high) / 2, high - low
    moves = middles - (low.min(axis=0) + high.max(axis=0)) / 2
    near = CONCENTRIC * np.linalg.norm(high.max(axis=0) - low.min(axis=0))
    order = np.argsort(-np.linalg.norm(sizes, axis=1), kind="stable")
    for rank, piece in enumerate(order):
        around = order[:rank][np.linalg.norm(middles[order[:rank]] - middles[piece], axis=1) < near]
        if len(around):
            # A turned part's axis is the side of its box that is unlike the other two.
            unlike = abs(np.log(sizes[piece] + near) - np.median(np.log(sizes[piece] + near)))
            axis, outer = (unlike + np.array([0, 1e-3, 0])).argmax(), around[-1]
            moves[piece, axis] = (
                moves[outer, axis] + (sizes[outer, axis] + sizes[piece, axis]) / 2 + 2 * near
            )
    result = np.zeros((len(meshes), 3))
    result[is_moved] = moves[pieces]
    return result
