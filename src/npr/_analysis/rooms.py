"""Finds the side from which a room with walls missing can be seen into, and a room's ceiling."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from .._base.checks import Array
from .components import Components

# Each wall's axis, and its end of that axis, by the azimuth that it is seen from outside at.
WALLS = {0: (2, 1), 90: (0, 1), 180: (2, 0), 270: (0, 0)}
FLOOR = (1, 0)
THIN, THICK = 0.03, 0.2  # how deep a wall may lie, as a share of the room
MISSING, WHOLE = 0.2, 0.8  # shares of a side that thin walls cover
STANDING = 0.6  # the same for thick ones, which may have a broken outline
OPEN = 0.55  # the most that furniture and the ends of walls cover, as a share of that
INDOORS = 0.85  # the share of a wide look upward that is covered, under a roof
SHELL_HEIGHT = 0.9  # of the way from the eye up to the ceiling: what reaches it is the room's shell


class Opening(NamedTuple):
    azimuth: float
    elevation: float
    is_boxed: bool  # three walls, and maybe a ceiling, leave one way in


def _cover(corners: Array, crosses: Array, side: tuple[int, int], depth: float) -> float:
    """The share of one side of the unit box that faces within `depth` of it cover."""
    axis, end = side
    first, second, third = abs(corners[..., axis].T - np.float32(end)) < depth
    near = first & second & third
    areas = crosses[near, axis] / 2
    # A thick wall has a face on each side, and the two are wound opposite ways.
    return float(
        abs(areas).sum() if depth == THIN else max(areas[areas > 0].sum(), -areas[areas < 0].sum())
    )


def _outer_faces(vertices: Array, faces: Array, bounds: Array) -> Array:
    """(n, 3, 3), in the unit box: the corners of the faces that lie near one of its sides."""
    points = ((vertices - bounds[0]) / (bounds[1] - bounds[0])).astype(np.float32).clip(0, 1)
    x, y, z = ((points < THICK).view(np.uint8) + 2 * (points > 1 - THICK).view(np.uint8)).T
    a, b, c = (x + 4 * y + 16 * z).take(faces.T)  # a bit for each side
    return np.asarray(points.take(faces[a & b & c > 0], 0))


def find_opening(subject: Sequence[tuple[Array, Array]], bounds: Array) -> Opening | None:
    """`subject` has each mesh's vertices, and its faces that count. They fill `bounds`."""
    corners = np.concatenate([_outer_faces(*mesh, bounds) for mesh in subject])
    crosses = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    if abs(crosses[:, ::2]).sum() / 2 < 2 * STANDING:  # too little for two walls
        return None
    cover = {azimuth: _cover(corners, crosses, side, THIN) for azimuth, side in WALLS.items()}
    least, second = sorted(cover, key=cover.__getitem__)[:2]
    if cover[least] < MISSING and cover[second] > WHOLE:
        return Opening(least + 8, 5, True)
    if _cover(corners, crosses, FLOOR, THICK) < STANDING:
        return None
    cover = {azimuth: _cover(corners, crosses, side, THICK) for azimuth, side in WALLS.items()}
    for azimuth in WALLS:
        around = [cover[(azimuth + turn) % 360] for turn in WALLS]
        if (walled := min(*around[2:], 1)) > STANDING and max(around[:2]) < OPEN * walled:
            return Opening(azimuth + 35, 22, False)
    return None


class Ceiling(NamedTuple):
    up: Array  # the world's axis that is up for the camera
    eye_level: float  # along it
    headroom: float

    def reached_by(self, components: Components) -> Array:
        """A mask of the components that make the room's shell."""
        tops = np.maximum(components.low @ self.up, components.high @ self.up)
        return np.asarray(tops > self.eye_level + SHELL_HEIGHT * self.headroom)


def open_ceiling(bounds: Array) -> Ceiling:
    """Of a room that has an opening. It does not depend on the camera."""
    floor, top = bounds[:, 1]
    return Ceiling(np.array([0, 1, 0]), floor, top - floor)


def ceiling_above(
    eye: Array, upright: Array, bounds: Array, look: Callable[[Array], Array]
) -> Ceiling | None:
    """None unless the eye is indoors. `upright` is the camera's own up. `look` gives a square
    image of the depths along an axis from the eye, with 0 for nothing."""
    if not ((bounds[0] < eye) & (eye < bounds[1])).all():
        return None
    axis = abs(upright).argmax()
    heights = look(up := np.eye(3)[axis] * np.sign(upright[axis]))
    third = len(heights) // 3
    overhead = heights[third:-third, third:-third]
    if np.count_nonzero(heights) < INDOORS * heights.size or not overhead.any():
        return None
    return Ceiling(up, float(eye @ up), float(np.median(overhead[overhead > 0])))
