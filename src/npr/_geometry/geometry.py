"""A scene's cleaned surface, and what has been worked out from it, kept as long as the scene."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from .._scene.scene import Scene

MOST_DERIVED = 12
T = TypeVar("T")


class Geometry:
    """It does not hold the scene, as a cycle would delay freeing both."""

    def __init__(self, scene: Scene) -> None:
        self.survey = scene._survey
        self.meshes, self.extent, self.surface = scene.meshes, scene._extent, self.survey.surface
        self._derived: dict[Hashable, Any] = {}

    def derived(self, key: Hashable, build: Callable[[], T]) -> T:
        """What a style works out from the surface. The latest few results are kept."""
        result: T | None = self._derived.get(key)
        if result is None:
            result = build()
            self._derived = {**dict(list(self._derived.items())[1 - MOST_DERIVED :]), key: result}
        return result


def geometry_of(scene: Scene) -> Geometry:
    return scene._cached("geometry", lambda: Geometry(scene))
