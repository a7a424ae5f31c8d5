"""From a file's rig to its scene."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..._scene.animation import Deformable, Part, Rig
from ..._scene.mesh import MAX_TRIANGLES, Mesh
from ..._scene.scene import MAX_MESHES, Scene
from .files import NO_FACES, Files

ONLY_BONES = "it has an animation but no faces, so its bones are drawn; see Scene.with_animations"
BONE_WIDTH = 0.1  # of its length; its waist is as far from its start
BONE_FACES = [(tip, 2 + i, 2 + (i + 1 - 2 * tip) % 4) for tip in (0, 1) for i in range(4)]


def check_counts(triangles: int, meshes: int) -> None:
    """Before instances are copied, which would take the memory."""
    if triangles > MAX_TRIANGLES or meshes > MAX_MESHES:
        raise ValueError(f"it exceeds {MAX_TRIANGLES:,} triangles or {MAX_MESHES:,} meshes")


def _sticks(rig: Rig) -> list[Part]:
    """An octahedron from each node to each of its children."""
    parts = []
    for node in rig.nodes.values():
        end = node.values["translation"] if node.matrix is None else node.matrix[:3, 3]
        if node.parent is not None and end.any():
            across = np.linalg.svd(end[None])[2][1:] * np.linalg.norm(end)
            waist = BONE_WIDTH * (end + np.concatenate([across, -across]))
            mesh = Mesh([0 * end, end, *waist], BONE_FACES, name=rig.nodes[node.parent].name)
            parts.append(Part(Deformable(mesh, ()), node.parent, np.eye(4), None))
    return parts


def scene_of(rig: Rig, files: Files) -> Scene:
    """It keeps the rig if that can move it, now or with the clips of another file."""
    if not rig.parts and any(len(clip.channels) for clip in rig.clips):
        rig = replace(rig, parts=_sticks(rig))
        files.leave_out(ONLY_BONES)
    if not rig.parts:
        raise ValueError(NO_FACES)
    can_move = rig.clips or rig.humanoid or any(part.skin for part in rig.parts)
    return Scene._of(rig.pose(None, 0), rig=rig if can_move else None)
