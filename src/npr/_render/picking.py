"""The ids that the selectors of `parts` pick in a source."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from .._base.checks import Array
from .._base.errors import warn
from .._scene.buffers import Buffers
from .._scene.recasting import recast
from .._scene.scene import Scene
from .._scene.selectors import select
from .directions import Assignment, Directions, naming

MOST_LISTED = 12


def entries_of(selector: Any) -> list[Any]:
    is_list = isinstance(selector, Iterable) and not isinstance(selector, (str, bytes))
    return list(selector) if is_list else [selector]


def _spelt_id(entry: Any) -> Any:
    """The keys of JSON and TOML are always text."""
    return int(entry) if isinstance(entry, str) and entry.isdecimal() else entry


def in_scene(scene: Scene, selector: Any) -> Array:
    """A mask over its meshes. Digits are an id, unless a part has them as its name."""
    try:
        return select(scene.meshes, selector)
    except ValueError:
        return select(scene.meshes, [_spelt_id(entry) for entry in entries_of(selector)])


def ids_for_buffers(given: Buffers, selector: Any) -> list[int] | None:
    """None stands for all."""
    entries = [_spelt_id(entry) for entry in entries_of(selector)]
    if "*" in entries:
        return None
    if not entries or not all(type(own) is int or isinstance(own, np.integer) for own in entries):
        raise ValueError("the parts of buffers and photographs have no names, so give their ids")
    if given.id is None:
        raise ValueError('there are no parts to pick: give a mask as {"color": ..., "id": mask}')
    return [int(own) for own in entries]


def absent_ids(given: Buffers, wanted: Iterable[int]) -> list[int]:
    return [own for own in wanted if given.id is None or not (given.id == own).any()]


def assigned_in_scene(parts: Directions, scene: Scene) -> Assignment:
    chosen = []
    for entry in parts.entries:
        with naming(entry.selector):
            chosen.append(np.append(False, in_scene(scene, entry.selector)))
    return parts.assigned(chosen)


def assigned_in_buffers(parts: Directions, given: Buffers, surface_ids: Array | None) -> Assignment:
    """Very large ids have other numbers in `surface_ids`. One more row, like that of id 0, is for a
    picture behind the surfaces."""
    count = 1 if surface_ids is None else max(int(surface_ids.max()), 1)
    labels = np.arange(count + 1)
    if given.id is not None and surface_ids is not None and surface_ids is not given.id:
        labels = np.full(count + 1, -1)
        labels[0], labels[surface_ids] = 0, given.id
    chosen = []
    for entry in parts.entries:
        with naming(entry.selector):
            wanted = ids_for_buffers(given, entry.selector)
            if wanted and parts.on_absent != "ignore" and (absent := absent_ids(given, wanted)):
                found = np.unique(np.asarray(given.id)).tolist()
                listed = ", ".join(map(str, found[:MOST_LISTED])) + ", ..." * (
                    len(found) > MOST_LISTED
                )
                message = f"no pixel has the id {absent[0]}; the ids are {listed}"
                if parts.on_absent == "raise":
                    raise ValueError(message)
                warn(f"parts[{entry.selector!r}]: {message}")
        chosen.append(labels != 0 if wanted is None else np.isin(labels, wanted))
    if parts.on_absent == "warn":
        parts.on_absent = "ignore"
    assigned = parts.assigned([np.append(own, own[0]) for own in chosen])
    return assigned._replace(castings=tuple(own for own in assigned.castings if own[0] <= count))


def as_directed(source: Scene | Buffers, parts: Directions | None) -> Scene | Buffers:
    """A scene with its roles given and its parts hidden, before a camera frames it."""
    if parts is None or not parts.casting or not isinstance(source, Scene):
        return source
    return recast(source, assigned_in_scene(parts, source).castings)
