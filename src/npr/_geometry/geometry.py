"""A scene's cleaned surface, and what has been worked out from it, kept as long as the scene."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from .._scene.mesh import Mesh
from .._scene.scene import Scene
from .objects import Objects
from .surface import prepare

MOST_DERIVED = 12
T = TypeVar("T")


def least_alpha(mesh: Mesh) -> float:
    texels = mesh.material._texture
    least = mesh.material.alpha * (texels.least_alpha if texels else 1)
    if mesh.colors is not None and mesh.colors.shape[1] == 4:
        least *= float(mesh.colors[:, 3].min())
    return least


def is_cut_out(mesh: Mesh) -> bool:
    """Whether alpha cuts any of it away."""
    return least_alpha(mesh) < (mesh.material.alpha_cutoff or 0)


class Geometry:
    """It does not hold the scene, as a cycle would delay freeing both."""

    def __init__(self, scene: Scene) -> None:
        self.meshes, self.extent = scene.meshes, scene._extent
        self.surface = prepare(self.meshes, self.extent)
        self.cut_out = np.array([is_cut_out(mesh) for mesh in self.meshes])
        self._derived: dict[Hashable, Any] = {}

    @cached_property
    def objects(self) -> Objects:
        base = self.surface.base
        mesh = self.surface.face_mesh[: len(base.faces)]
        return Objects(self.surface, self.extent.roles_at(mesh, base.origins))

    def derived(self, key: Hashable, build: Callable[[], T]) -> T:
        """What a style works out from the surface. The latest few results are kept."""
        result: T | None = self._derived.get(key)
        if result is None:
            result = build()
            self._derived = {**dict(list(self._derived.items())[1 - MOST_DERIVED :]), key: result}
        return result


def geometry_of(scene: Scene) -> Geometry:
    return scene._cached("geometry", lambda: Geometry(scene))
