"""The camera of a sprite sheet. The figure turns about a pivot, and fills its tile."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..._base.checks import Array, Size
from ..._base.errors import warn
from ..._scene.camera import Camera, Orbit
from ..._scene.clips import Play
from ..._scene.framing import Extent
from ..._scene.scene import Scene

TURNS = 72  # the directions in which a figure must fit its tile
FEWEST_CELLS = 2
LEAST_FILL = 0.78  # of its size at rest. A clip that would make a figure smaller reaches too far.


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


def _filling(
    orbit: Orbit, extent: Extent, points: Array, pivot: Array, size: Size, cell: int, rim: int
) -> Camera:
    """The closest view of all these points that leaves `rim` cells free round them. The pivot
    lies on the corner of a cell."""
    camera = extent.camera(orbit, size)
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


def filling_camera(
    scene: Scene, shown: Sequence[int | None], is_listed: bool, orbit: Orbit, *grid: Any
) -> Camera:
    """`shown` has the clips on the sheet, with None for the scene as it is. `grid` is the tile's
    size, its cells' side and the cells of outline.

    All of a character's sheets share a camera, unless their clips are listed. The few clips that
    reach far, such as a fall, would leave it small on all the others, so they share a second one.
    """
    pivot, rig = pivot_of(scene), scene._rig
    at_rest = rig.extent(None) if rig and rig.clips else scene._extent
    sweeps: dict[int | None, Array] = {None: _swept(scene._extent, pivot)}

    def fitted(*points: Array) -> Camera:
        return _filling(orbit, at_rest, np.vstack(points), pivot, *grid)

    if not (rig and rig.clips):
        return fitted(sweeps[None])
    for number in {*shown} if is_listed else range(len(rig.clips)):
        assert number is not None
        sweeps[number] = _swept(rig.extent(Play((number,), True)), pivot)
    if is_listed:
        return fitted(*(sweeps[number] for number in shown))
    standing, posed = _swept(at_rest, pivot), sweeps.pop(None)

    def span(points: Array) -> float:
        camera = fitted(standing, points)
        return float(
            camera.K[0, 0] / (1 if camera.is_orthographic else np.linalg.norm(camera.eye - pivot))
        )

    least = LEAST_FILL * span(standing)
    near = {number: own for number, own in sweeps.items() if span(own) >= least}
    if shown[0] in near or (shown[0] is None and scene._clip is None):
        return fitted(standing, *near.values())
    if shown[0] is None and span(posed) >= least:
        return fitted(standing, posed, *near.values())
    if near:
        warn(
            "this pose or animation reaches too far for the scale of the figure's usual sheets, so "
            "it is drawn smaller; give `animation` a list to draw several at one scale"
        )
    return fitted(standing, *sweeps.values(), *[posed] * (shown[0] is None))
