"""A scene's cleaned surface, and what has been worked out from it, kept as long as the scene."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from .._base.checks import Array
from .._scene.opacity import opacity_of
from .._scene.scene import Scene
from .objects import Objects
from .surface import prepare

MOST_DERIVED = 12
MOST_JUDGED = 3000  # faces
FLAT_SHADING = 1e-3  # the most that the normals of a flat-shaded face differ by
LEANING_COSINE = 0.995
STEEPEST_RISE, GENTLEST_RISE = 0.05, 0.95  # the upward part of a hillside's normal
FEWEST_HILLY = 200  # of the faces judged
T = TypeVar("T")


class Geometry:
    """It does not hold the scene, as a cycle would delay freeing both."""

    def __init__(self, scene: Scene) -> None:
        self.meshes, self.extent = scene.meshes, scene._extent
        self.surface = prepare(self.meshes, self.extent)
        opacities = [opacity_of(mesh) for mesh in self.meshes]
        self.glass = np.array([own.is_glass for own in opacities])
        self.cut_out = np.array([own.is_cut_out for own in opacities]) & ~self.glass
        self._derived: dict[Hashable, Any] = {}

    @cached_property
    def objects(self) -> Objects:
        base = self.surface.base
        mesh = self.surface.face_mesh[: len(base.faces)]
        return Objects(self.surface, self.extent.roles_at(mesh, base.origins))

    @cached_property
    def sky(self) -> Array:
        """For each mesh, whether it is all sky, whose seams and facets get no lines."""
        if not self.extent.has_backdrop:
            return np.zeros(len(self.meshes), bool)
        faces = self.objects.sky_faces(np.array([mesh.material.unlit for mesh in self.meshes]))
        sky, whole = (
            np.bincount(self.surface.face_mesh, own, len(self.meshes)) for own in (faces, None)
        )
        return np.asarray((sky == whole) & (whole > 0))

    @cached_property
    def hulls(self) -> Array | None:
        """For each face, whether it is on a figure's own outline; None if there is none."""
        if len(self.meshes) < 2 or not self.surface.one_sided.any():
            return None
        found = self.objects.hulls
        return found if found.any() else None

    @cached_property
    def faceted(self) -> Array:
        """For each mesh, whether it is a curved shape that is shaded flat, face by face."""
        surface, count = self.surface, len(self.meshes)
        if not any(mesh.flat_shaded or mesh.normals is not None for mesh in self.meshes):
            return np.zeros(count, bool)
        step = len(surface.faces) // MOST_JUDGED + 1
        faces, owners = surface.faces[::step].T, surface.face_mesh[::step]
        shaded = surface.normals.take(faces, 0)
        smooth = surface.base.normals.take(surface.groups.take(faces), 0)
        is_flat = np.maximum.reduce([*np.ptp(shaded, axis=0).T]) < FLAT_SHADING
        leans = abs(np.einsum("kfj,kfj->kf", shaded, smooth)).min(axis=0) < LEANING_COSINE
        facets, faces = (np.bincount(owners, own, count) for own in (is_flat & leans, None))
        return np.asarray(2 * facets > faces)

    @cached_property
    def terrain(self) -> Array:
        """For each mesh, whether it is an open sheet that faces up all over, with hills in it."""
        surface, count = self.surface, len(self.meshes)
        judged = np.arange(0, len(surface.faces), len(surface.faces) // MOST_JUDGED + 1)
        judged = judged[~surface.closed[judged]]
        owners, rise = surface.face_mesh[judged], surface.normals[surface.faces[judged, 0], 1]
        faces = np.bincount(owners, minlength=count)
        upward = abs(np.bincount(owners, np.sign(rise) * (abs(rise) > STEEPEST_RISE), count))
        sloping = np.bincount(owners, abs(rise) < GENTLEST_RISE, count)
        return np.asarray(
            (upward > 0.96 * faces) & (sloping > 0.15 * faces) & (faces > FEWEST_HILLY)
        )

    def derived(self, key: Hashable, build: Callable[[], T]) -> T:
        """What a style works out from the surface. The latest few results are kept."""
        result: T | None = self._derived.get(key)
        if result is None:
            result = build()
            self._derived = {**dict(list(self._derived.items())[1 - MOST_DERIVED :]), key: result}
        return result


def geometry_of(scene: Scene) -> Geometry:
    return scene._cached("geometry", lambda: Geometry(scene))
