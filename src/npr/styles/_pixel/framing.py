"""The camera of a sprite sheet. The figure turns about a pivot, and fills its tile."""

from __future__ import annotations

import math

import numpy as np

from ..._base.checks import Array, Size
from ..._scene.camera import Camera, Orbit
from ..._scene.framing import Extent
from ..._scene.scene import Scene

TURNS = 72  # the directions in which a figure must fit its tile
FEWEST_CELLS = 2


def pivot_of(scene: Scene) -> Array:
    """The point on the ground that it stands over. A rig is built round its origin."""
    extent = scene._rig.extent(None) if scene._rig and scene._clips else scene._extent
    low, high = extent.subject_bounds
    is_over_origin = scene._clips and (low[::2] < 0).all() and (high[::2] > 0).all()
    x, _, z = (0, 0, 0) if is_over_origin else extent.centre
    return np.array([x, low[1], z])


def turned(camera: Camera, about: Array, angle: float) -> Camera:
    turn = np.eye(4)
    turn[::2, ::2] = [[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]]
    turn[:3, 3] = about - turn[:3, :3] @ about
    return Camera._of(camera.world_to_camera @ turn, camera.K, camera.size, camera.is_orthographic)


def before_lens(camera: Camera, points: Array) -> Array:
    """(n, 2): points as the camera sees them, before they are scaled to pixels."""
    own = points @ camera.world_to_camera[:3, :3].T + camera.world_to_camera[:3, 3]
    return np.asarray(own[:, :2] / (1 if camera.is_orthographic else own[:, 2:]))


def _swept(extent: Extent, pivot: Array) -> Array:
    """Points round the solid that the subject sweeps out as it turns about its pivot."""
    x, y, z = extent.points * extent.radius + (extent.centre - pivot)[:, None]
    levels = np.linspace(y.min(), y.max(), TURNS + 1)
    slab = (np.searchsorted(levels, y) - 1).clip(0, TURNS - 1)
    radii = np.zeros(TURNS)
    np.maximum.at(radii, slab, np.hypot(x, z))
    angles = np.linspace(0, 2 * np.pi, TURNS, endpoint=False)
    rings = [
        np.broadcast_arrays(
            np.outer(radii, np.cos(angles)), own[:, None], np.outer(radii, np.sin(angles))
        )
        for own in (levels[:-1], levels[1:])
    ]
    return np.asarray(np.moveaxis(np.array(rings), 1, -1).reshape(-1, 3) + pivot)


def filling_camera(
    orbit: Orbit, extent: Extent, pivot: Array, size: Size, cell: int, rim: int
) -> Camera:
    """The closest view that leaves `rim` cells free, however the subject turns. The pivot
    lies on the corner of a cell."""
    points, camera = _swept(extent, pivot), extent.camera(orbit, size)
    pose, middle = camera.world_to_camera.copy(), (points.min(axis=0) + points.max(axis=0)) / 2
    further = np.linalg.norm(points - middle, axis=1).max() / extent.radius
    pose[:3, 3] = (0, 0, further * np.linalg.norm(camera.eye - extent.centre)) - pose[
        :3, :3
    ] @ middle
    camera = Camera._of(pose, camera.K, size, camera.is_orthographic)
    foot = before_lens(camera, pivot[None])[0]
    around = before_lens(camera, points) - foot
    before, after = -around.min(axis=0).clip(max=0), around.max(axis=0).clip(0)
    cells, corner, scales = np.maximum(np.array(size) // cell, FEWEST_CELLS), [], []
    rim = min(rim, (int(cells.min()) - FEWEST_CELLS) // 2)
    for count, low, high in zip(cells, before.clip(1e-300), after.clip(1e-300), strict=True):
        places = np.arange(rim, count - rim + 1)
        with np.errstate(over="ignore"):
            fits = np.minimum((places - rim + 1e-3) / low, (count - rim - places + 1e-3) / high)
        corner.append(places[fits.argmax()])
        scales.append(fits.max())
    scale = cell * min(scales)
    x, y = cell * np.array(corner) - 0.5 - scale * foot
    lens = np.array([[scale, 0, x], [0, scale, y], [0, 0, 1]])
    return Camera._of(pose, lens, size, camera.is_orthographic)
