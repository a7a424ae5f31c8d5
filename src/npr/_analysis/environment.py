"""The ground and walls of a scene, which must be kept light for anything to stand out from them."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .._base.checks import Array
from .meshes import MeshData
from .names import named_as
from .subject import HUGE

GROUND_NOUNS = ("floor", "ground")
# A floor of this radius, over that of what stands on it, starts to make an environment. One that
# is HUGE makes a whole one.
SMALLEST_FLOOR = 1.3
THICKEST_FLOOR = 0.08  # its height, over its width
SUNK = 0.1  # how far up what stands on it the top of a floor may reach
WALL_HEIGHT = 0.7  # of a room's, at least
UPRIGHT_SHARE, MOST_RISE = 0.8, 0.2  # of a wall's area, and the upward part of its normals there


def floor_share(ratio: float) -> float:
    """How far a floor of this radius, over the subject's, makes its scene an environment: 0..1."""
    return float(np.interp(ratio, [SMALLEST_FLOOR, HUGE], [0, 1]))


def lowest_slabs(boxes: Array, counted: Array) -> Array:
    """For each of the (n, 2, 3) boxes, whether it is flat, and under all the `counted` others."""
    width, height, depth = (boxes[:, 1] - boxes[:, 0]).T
    is_flat = counted & (height <= THICKEST_FLOOR * np.minimum(width, depth))
    if not (standing := counted & ~is_flat).any():
        return np.zeros(len(boxes), bool)
    low, high = boxes[standing, 0].min(axis=0), boxes[standing, 1].max(axis=0)
    overlaps = ((boxes[:, 0] < high) & (low < boxes[:, 1]))[:, ::2].all(axis=1)
    return np.asarray(is_flat & overlaps & (boxes[:, 1, 1] <= low[1] + SUNK * (high[1] - low[1])))


def named_grounds(meshes: Sequence[MeshData], slabs: Array) -> Array:
    """The name is not enough, as a car has a floor too. It must be one of the `slabs`."""
    found = np.zeros(len(meshes), bool)
    for number in np.flatnonzero(slabs).tolist():
        found[number] = named_as(meshes[number].names, GROUND_NOUNS) is not None
    return found


def room_walls(meshes: Sequence[MeshData], boxes: Array, room: Array) -> Array:
    """For each mesh, whether it is upright nearly all over, and reaches up most of a `room`."""
    sides, room_sides = boxes[:, 1] - boxes[:, 0], room[1] - room[0]
    is_large = sides > WALL_HEIGHT * room_sides
    found = is_large[:, 1] & is_large[:, ::2].any(axis=1)
    for number in np.flatnonzero(found).tolist():
        a, b, c = meshes[number].vertices[meshes[number].faces.T]
        crosses = np.cross(b - a, c - a)
        areas = np.linalg.norm(crosses, axis=1)
        upright = areas[abs(crosses[:, 1]) <= MOST_RISE * areas].sum()
        found[number] = upright > UPRIGHT_SHARE * areas.sum()
    return np.asarray(found)
