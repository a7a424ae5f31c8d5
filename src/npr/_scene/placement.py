"""What a scene holds, and how it is moved as a whole."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from .._base.checks import Array
from .camera import Camera, pose_along
from .light import Light
from .material import Material
from .mesh import Mesh
from .skeletons import Skeleton


def mean_scale(matrix: Array) -> float:
    return float(abs(np.linalg.det(matrix[:3, :3])) ** (1 / 3))


def _unit(vector: Array) -> Array:
    return np.asarray(vector / np.linalg.norm(vector))


def moved_camera(camera: Camera, matrix: Array, scales: bool = True) -> Camera:
    """With `scales`, an orthographic camera's frame grows with the scene."""
    linear, (_, down, forward) = matrix[:3, :3], camera.world_to_camera[:3, :3]
    pose = pose_along(linear @ camera.eye + matrix[:3, 3], _unit(linear @ forward), -linear @ down)
    lens = camera._lens.copy()
    if camera.is_orthographic and scales:
        lens[:2, :2] /= mean_scale(matrix)
    return Camera._of(pose, lens, camera.size, camera.is_orthographic)


def moved_light(light: Light, matrix: Array, scales: bool = True) -> Light:
    """With `scales`, its reach grows with the scene, which stays as brightly lit."""
    moved, linear = copy.copy(light), matrix[:3, :3]
    if light.position is not None:
        moved._set(position=linear @ light.position + matrix[:3, 3])
    if light.direction is not None:
        moved._set(direction=_unit(linear @ light.direction))
    if light.distance is not None and scales:
        moved._set(distance=light.distance * mean_scale(matrix))
    return moved


def keeps_volume(matrix: Array) -> bool:
    """A transform that flattens leaves a camera or a light no direction."""
    return bool(np.linalg.matrix_rank(matrix[:3, :3]) == 3)


class Contents(NamedTuple):
    meshes: tuple[Mesh, ...]
    cameras: tuple[Camera, ...] = ()
    lights: tuple[Light, ...] = ()
    metres_per_unit: float | None = None
    skeletons: tuple[Skeleton, ...] = ()

    @classmethod
    def joined(cls, several: Iterable[Contents]) -> Contents:
        listed = list(several)
        units = {each.metres_per_unit for each in listed} - {None}
        starts = accumulate((len(each.meshes) for each in listed), initial=0)
        return cls(
            tuple(mesh for each in listed for mesh in each.meshes),
            tuple(camera for each in listed for camera in each.cameras),
            tuple(light for each in listed for light in each.lights),
            units.pop() if len(units) == 1 else None,
            tuple(
                own.renumbered(range(start, start + len(each.meshes)))
                for each, start in zip(listed, starts, strict=False)
                for own in each.skeletons
            ),
        )

    def with_materials(self, materials: Sequence[Material | None]) -> Contents:
        """With a material for each mesh. None leaves the mesh out."""
        pairs = zip(self.meshes, materials, strict=True)
        is_kept = np.array([new is not None for new in materials], bool)
        places = np.where(is_kept, np.cumsum(is_kept) - 1, -1)
        skeletons = (own.renumbered(places) for own in self.skeletons)
        return self._replace(
            meshes=tuple(mesh._with_material(new) for mesh, new in pairs if new),
            skeletons=tuple(own for own in skeletons if own.meshes),
        )

    def transformed(self, matrix: Array) -> Contents:
        if (self.cameras or self.lights) and not keeps_volume(matrix):
            raise ValueError(
                "matrix flattens the scene, which its cameras and lights cannot follow"
            )
        return Contents(
            tuple(mesh._moved(matrix) for mesh in self.meshes),
            tuple(moved_camera(camera, matrix) for camera in self.cameras),
            tuple(moved_light(light, matrix) for light in self.lights),
            self.metres_per_unit,
            tuple(own.transformed(matrix) for own in self.skeletons),
        )
