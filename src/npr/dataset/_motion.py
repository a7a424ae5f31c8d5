"""Optical flow and occlusion between two views, of one scene or of two poses of it."""

from __future__ import annotations

import copy
from dataclasses import dataclass

import numpy as np

from .. import _core
from .._base.checks import Array
from .._frame.passes import plan_pass, run
from .._frame.scenes.batches import batches_of
from .._frame.scenes.frame import SceneFrame
from .._frame.settings import Settings
from .._scene.camera import Camera
from .._scene.scene import Scene


@dataclass(frozen=True)
class Shot:
    scene: Scene
    camera: Camera  # with a size
    depth: Array


def _seen_faces(shot: Shot) -> Array:
    """The row of the batches' faces at each pixel: the id pass, with each face its own object."""
    frame = SceneFrame(shot.scene, shot.camera)
    batches = frame.batches = copy.copy(frame.batches)
    corners = batches.faces.ravel()
    numbers = np.arange(len(corners), dtype=np.int32)
    columns = (
        np.column_stack([batches.surface.positions[corners], numbers // 3 + 1]),
        batches.surface.normals[corners],
        batches.tint[corners],
    )
    uv = None if batches.uv is None else _core.buffer(batches.uv[corners])
    batches.attributes = (*(_core.buffer(column.astype(np.float32)) for column in columns), uv)
    batches.indices = _core.buffer(numbers.reshape(-1, 3))
    return run([plan_pass(frame, Settings(), "id")])[0] - 1


def _carried(points: Array, faces: Array, start: Scene, end: Scene) -> Array:
    """Where points on the faces of one pose are in another."""
    if not len(points):
        return points
    batches = batches_of(start)
    rows = batches.surface.sources[batches.faces[faces]]
    before, after = (
        np.vstack([mesh.vertices for mesh in pose.meshes])[rows] for pose in (start, end)
    )
    arms = before - points[:, None]
    normal = np.cross(before[:, 1] - before[:, 0], before[:, 2] - before[:, 0])
    weights = (
        np.einsum("nkj,nj->nk", np.cross(arms[:, [1, 2, 0]], arms[:, [2, 0, 1]]), normal) + 1e-300
    )
    return np.asarray(
        points
        + np.einsum("nk,nkj->nj", weights / weights.sum(axis=1, keepdims=True), after - before)
    )


def _gentlest_slope(depth: Array) -> Array:
    total = np.zeros_like(depth)
    for axis in (0, 1):
        before, after = (abs(depth - np.roll(depth, shift, axis)) for shift in (1, -1))
        total += np.minimum(before, after)
    return total


def _steepest_slope(depth: Array, x: Array, y: Array) -> Array:
    """Of the faces at and round these pixels. On an edge between two, a pixel's own gentler slope
    is that of neither."""
    slopes = np.pad(_gentlest_slope(depth), 1)
    return np.asarray(np.max([slopes[y + i // 3, x + i % 3] for i in range(9)], axis=0, initial=0))


def projected(points: Array, camera: Camera) -> tuple[Array, Array]:
    """Their places on the page, which mean nothing behind the eye, and their depths."""
    seen = points @ camera.world_to_camera[:3, :3].T + camera.world_to_camera[:3, 3]
    depth = seen[:, 2]
    flat = seen[:, :2] / (1 if camera.is_orthographic else np.where(depth > 0, depth, 1)[:, None])
    return flat @ camera.K[:2, :2].T + camera.K[:2, 2], depth


def flow(start: Shot, end: Shot) -> tuple[Array, Array]:
    """Each pixel's (x, y) move, and whether its point is then hidden or out of the frame."""
    y, x = np.nonzero(start.depth)
    depth = start.depth[y, x].astype(np.float64)
    across = np.linalg.solve(start.camera.K, [x, y, np.ones(len(x))])[:2] * (
        1 if start.camera.is_orthographic else depth
    )
    points = np.vstack([across, depth]).T @ start.camera.world_to_camera[:3, :3] + start.camera.eye
    if end.scene is not start.scene:
        points = _carried(points, _seen_faces(start)[y, x], start.scene, end.scene)
    landed, later = projected(points, end.camera)
    ahead = later > 0

    height, width = end.depth.shape
    nearest = np.floor(landed + 0.5).clip(0, (width - 1, height - 1)).astype(int)
    there = end.depth[nearest[:, 1], nearest[:, 0]]
    # A point lands up to half a pixel from the sample, so the surface's slope is allowed for.
    slack = 0.6 * _steepest_slope(end.depth, *nearest.T) + 0.003 * (
        0 if end.scene._is_nothing else end.scene._extent.radius
    )
    hidden = (
        ~ahead | (abs(landed - nearest) > 0.5).any(axis=1) | ((there > 0) & (later > there + slack))
    )
    moves, occluded = (
        np.zeros((*start.depth.shape, 2), np.float32),
        np.zeros(start.depth.shape, bool),
    )
    moves[y, x], occluded[y, x] = (landed - np.column_stack([x, y])) * ahead[:, None], hidden
    return moves, occluded
