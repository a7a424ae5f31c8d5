"""Triangles for the round shapes that some formats give only as numbers."""

from __future__ import annotations

import numpy as np

from ..._base.checks import Array


def lathed(radii: Array, heights: Array, sides: int) -> tuple[Array, Array]:
    """Vertices and faces round the Z axis. The profile runs upward, on the last axis of both
    arrays. Any axes before it give several shapes that share the faces."""
    angles = np.arange(sides) * 2 * np.pi / sides
    across = radii[..., None] * np.cos(angles), radii[..., None] * np.sin(angles)
    vertices = np.stack(np.broadcast_arrays(*across, heights[..., None]), axis=-1)
    low = np.arange((radii.shape[-1] - 1) * sides)
    beside = low - low % sides + (low + 1) % sides
    faces = np.column_stack([low, beside, beside + sides, low, beside + sides, low + sides])
    return vertices.reshape(*radii.shape[:-1], -1, 3), faces.reshape(-1, 3)


def capsule_profile(radii: Array, length: Array, steps: int, bulges: Array) -> tuple[Array, Array]:
    """For `lathed`, from height 0 to `length`. `radii` and `bulges` have a value for each end on
    their last axis. A bulge of 1 is a hemisphere, and 0 is flat."""
    angles = np.linspace(0, np.pi / 2, steps + 1)
    low, high = radii[..., :1], radii[..., 1:]
    below = -low * bulges[..., :1] * np.cos(angles)
    above = length[..., None] + high * bulges[..., 1:] * np.sin(angles)
    widths = np.concatenate([low * np.sin(angles), high * np.cos(angles).round(12)], axis=-1)
    return widths, np.concatenate([below, above], axis=-1)


def beams(ends: Array, radii: Array, bulges: Array, sides: int = 12) -> tuple[Array, Array]:
    """One mesh, from (n, 2, 3) `ends`. A beam of no length is a ball."""
    ways = ends[:, 1] - ends[:, 0]
    lengths = np.linalg.norm(ways, axis=1)
    ways = np.where(lengths[:, None] > 0, ways / lengths[:, None], (0, 0, 1))
    across = np.cross(ways, np.eye(3)[abs(ways).argmin(axis=1)])
    across /= np.linalg.norm(across, axis=1, keepdims=True)
    vertices, faces = lathed(*capsule_profile(radii, lengths, sides // 4, bulges), sides)
    placed = vertices @ np.stack([across, np.cross(ways, across), ways], axis=1) + ends[:, :1]
    starts = vertices.shape[1] * np.arange(len(ends))
    return placed.reshape(-1, 3), (faces + starts[:, None, None]).reshape(-1, 3)
