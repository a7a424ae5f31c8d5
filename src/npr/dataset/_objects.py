"""A row's `objects`: the class, pose and boxes of each member of its scene."""

from __future__ import annotations

from itertools import product
from typing import Any

import numpy as np

from .._base.checks import Array
from .._frame.passes import plan_pass, run
from .._frame.scenes.frame import SceneFrame
from .._frame.settings import Settings
from .._render.classes import Classes
from .._scene.camera import Camera
from .._scene.scene import Scene
from ._keypoints import keypoints_of
from ._text import printable

CORNERS = list(product((0, 1), repeat=3))


def _box(covered: Array) -> list[int]:
    """The first column and row, the width and the height."""
    columns, rows = (np.flatnonzero(covered.any(axis=axis)) for axis in (0, 1))
    if not len(rows):
        return [0, 0, 0, 0]
    return [int(n) for n in (columns[0], rows[0], np.ptp(columns) + 1, np.ptp(rows) + 1)]


def _box3d(scene: Scene, meshes: Array, pose: Array) -> Array:
    """The corners of the least box that has the member's own axes."""
    chosen = (scene.meshes[place] for place in np.flatnonzero(meshes))
    used = (mesh.vertices[np.bincount(mesh.faces.ravel()).nonzero()] for mesh in chosen)
    own = (np.vstack(list(used)) - pose[:3, 3]) @ np.linalg.pinv(pose[:3, :3]).T
    corners = np.array([own.min(axis=0), own.max(axis=0)])[CORNERS, range(3)]
    return np.asarray(corners @ pose[:3, :3].T + pose[:3, 3])


def _pixels_alone(frame: SceneFrame, meshes: Array) -> int:
    if not meshes[frame.batches.face_mesh].any():
        return 0
    return int(run([plan_pass(frame.showing(meshes), Settings(), "mask")])[0].sum())


def objects_of(
    scene: Scene, camera: Camera, instance: Array, classes: Classes, depth: Array | None
) -> list[dict[str, Any]]:
    """With `depth`, they have keypoints."""
    frame, members, labels = (
        SceneFrame(scene, camera),
        scene._members,
        classes.labels(scene.members),
    )
    objects = []
    for label, member in enumerate(members.each, 1):
        meshes, seen = members.labels == label, instance == label
        pixels = int(seen.sum())
        whole = pixels if meshes.all() or not pixels else _pixels_alone(frame, meshes)
        own = {
            "instance": label,
            "name": printable(member.name),
            "class": printable(classes.name_of(member.name)),
            "class_id": int(labels[label]),
            "pose": member.pose,
            "box": _box(seen),
            "pixels": pixels,
            "visible_share": pixels / max(whole, pixels, 1),
            "box3d": _box3d(scene, meshes, member.pose),
        }
        if depth is not None:
            own |= keypoints_of(scene, camera, meshes, np.where(seen, 0, depth))
        objects.append(own)
    return objects
