"""A scene in which some parts have other roles, or are hidden. Ids stay as they are."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import Any, NamedTuple, TypeVar

from .material import Material
from .scene import Scene

T = TypeVar("T")
MOST_KEPT = 4  # of the variants of one scene


class Casting(NamedTuple):
    role: str | None = None
    visible: bool = True


Castings = tuple[tuple[int, Casting], ...]  # by id
HIDDEN = {"alpha": 0.0, "alpha_cutoff": 0.5, "blend": False, "transmission": 0.0}


def _changes(material: Material, casting: Casting) -> dict[str, Any]:
    wanted: dict[str, Any] = {} if casting.visible else dict(HIDDEN)
    wanted |= {"role": casting.role} if casting.role else {}
    return {name: value for name, value in wanted.items() if getattr(material, name) != value}


def _kept(store: dict[Hashable, Any], key: Hashable, build: Callable[[], T]) -> T:
    result: T = store.get(key) or build()
    if key not in store and len(store) >= MOST_KEPT:
        store.clear()
    store[key] = result
    return result


def recast(scene: Scene, castings: Castings) -> Scene:
    """The scene itself, if it is so already."""
    if not any(_changes(scene.meshes[id - 1].material, own) for id, own in castings):
        return scene
    if sum(not own.visible for _, own in castings) == len(scene.meshes):
        raise ValueError("parts hides every part, so there is nothing to draw")

    def materials() -> list[Material]:
        found = [mesh.material for mesh in scene.meshes]
        for id, own in castings:
            found[id - 1] = found[id - 1].replace(**_changes(found[id - 1], own))
        return found

    def pose() -> Scene:
        """All poses share one changed rig, with what that has worked out."""
        rig = scene._rig
        assert rig is not None
        store = scene._start._cached("recast rigs", dict[Hashable, Any])
        changed, own = _kept(store, castings, lambda: (new := materials(), rig.with_materials(new)))
        contents = scene._contents.with_materials(changed)
        return Scene._of(contents, scene.warnings, own, scene._clip, scene._members)

    is_pose = scene._rig is not None and scene._clip is not None
    build = pose if is_pose else lambda: scene._with_materials(materials())
    return _kept(scene._cached("recast", dict[Hashable, Any]), castings, build)
