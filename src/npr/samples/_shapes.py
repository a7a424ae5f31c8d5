"""The few constructions that the samples are made of. A shape is (vertices, faces)."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from .._base.checks import Array

Shape = tuple[Array, Array]


def grid_surface(points: Array) -> Shape:
    """The surface through a (rows, columns, 3) grid. Seams and poles close when it is welded."""
    index = np.arange(points.shape[0] * points.shape[1]).reshape(points.shape[:2])
    a, b, c, d = index[:-1, :-1], index[:-1, 1:], index[1:, 1:], index[1:, :-1]
    return points.reshape(-1, 3), np.stack([a, b, c, a, c, d], axis=-1).reshape(-1, 3)


def around(count: int) -> Array:
    """Angles round a circle, ending exactly where they began."""
    return np.arange(count + 1) % count * (2 * np.pi / count)


def lathe(profile: ArrayLike, sides: int = 48) -> Shape:
    """Turns (radius, height) points round the Y axis."""
    rows = np.asarray(profile, float)
    return rings(rows[:, :1] * np.ones(sides + 1), rows[:, 1:])


def rings(radii: Array, heights: Array) -> Shape:
    """Rings round the Y axis, with a radius for each (ring, angle)."""
    angles = around(radii.shape[1] - 1)
    x, y, z = np.broadcast_arrays(radii * np.sin(angles), heights, radii * np.cos(angles))
    return grid_surface(np.stack([x, y, z], axis=-1))


def curve(*points: ArrayLike, steps: int = 12) -> Array:
    """A Bezier curve."""
    t = np.linspace(0, 1, steps + 1)[:, None, None]
    controls = np.array(points, float)
    level = np.broadcast_to(controls, (steps + 1, *controls.shape))
    while level.shape[1] > 1:
        level = level[:, :-1] * (1 - t) + level[:, 1:] * t
    return level[:, 0]


def arc(radius: float, height: float, start: float = -90, end: float = 90, out: float = 0) -> Array:
    """Part of a circle in a lathe profile, centred `out` from the axis, in degrees from level."""
    angles = np.radians(np.linspace(start, end, 15))
    return np.column_stack([out + radius * np.cos(angles), height + radius * np.sin(angles)])


def tube(path: Array, radii: ArrayLike, up: ArrayLike, sides: int = 32) -> Shape:
    """A tube along a path, with a radius for each point or each (point, angle)."""
    closed = np.allclose(path[0], path[-1])
    ahead = np.gradient(path, axis=0)
    if closed:
        ahead[0] = ahead[-1] = path[1] - path[-2]
    first = np.cross(ahead, np.asarray(up))
    first, second = (
        v / np.linalg.norm(v, axis=1)[:, None] for v in (first, np.cross(ahead, first))
    )
    angles = around(sides)[:, None]
    offsets = first[:, None] * np.cos(angles) + second[:, None] * np.sin(angles)
    return grid_surface(path[:, None] + offsets * np.reshape(radii, (len(path), -1, 1)))


def box(low: Sequence[float], high: Sequence[float]) -> Shape:
    corners = np.array(np.meshgrid(*zip(low, high, strict=True), indexing="ij")).reshape(3, 8).T
    quads = np.array(
        [[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]]
    )
    return corners, quads[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)


def moved(shape: Shape, by: ArrayLike = (0, 0, 0), *, turn: float = 0, tip: float = 0) -> Shape:
    """Tips a shape about Z, turns it about Y (both in degrees), and moves it."""
    (c, k), (s, z) = np.cos(np.radians([turn, tip])), np.sin(np.radians([turn, tip]))
    rotation = np.array([[c, 0, s], [0, 1, 0], [-s, 0, c]]) @ [[k, -z, 0], [z, k, 0], [0, 0, 1]]
    return shape[0] @ rotation.T + by, shape[1]


def merged(shapes: Iterable[Shape]) -> Shape:
    vertices, faces = zip(*shapes, strict=True)
    starts = np.cumsum([0, *map(len, vertices)])
    return np.vstack(vertices), np.vstack([f + s for f, s in zip(faces, starts, strict=False)])
