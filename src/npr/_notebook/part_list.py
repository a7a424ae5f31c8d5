"""A source's parts as the viewer offers them, and the entries of `parts` that it writes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np

from .._render.directions import takes_for_a_part
from .._render.outputs import style_of_a_part
from .._render.picking import ids_for_buffers, in_scene
from .._render.registry import Style, name_of
from .._scene.buffers import Buffers
from .._scene.scene import Scene
from .calls import Written

MOST_LISTED = 500  # in each group of the menu; a click picks any other
Entries = Mapping[Any, Mapping[str, Written]]  # by selector


def _values(options: Mapping[str, Written]) -> dict[str, Any]:
    return {name: option.value for name, option in options.items()}


def entries_given(parts: Mapping[Any, Mapping[str, Any]] | None) -> dict[Any, dict[str, Any]]:
    """With each style by its name."""
    return {
        selector: {k: name_of(v) if k == "style" else v for k, v in own.items()}
        for selector, own in (parts or {}).items()
    }


class PartList:
    def __init__(self, source: Scene | Buffers) -> None:
        self._source = source
        if isinstance(source, Scene):
            self.ids = list(range(1, len(source.meshes) + 1))
        else:
            self.ids = [] if source.id is None else np.unique(source.id).tolist()

    def picked_by(self, selector: Any) -> frozenset[int]:
        if isinstance(self._source, Scene):
            return frozenset((np.flatnonzero(in_scene(self._source, selector)) + 1).tolist())
        wanted = ids_for_buffers(self._source, selector)
        found = set(self.ids) - {0} if wanted is None else set(self.ids) & set(wanted)
        if not found:
            raise ValueError(f"no pixel has the id {selector}")
        return frozenset(found)

    def menu(self) -> list[tuple[str, list[tuple[str, str]]]]:
        """Groups of (selector as Python, label). Nodes and materials may pick several parts."""
        if not isinstance(self._source, Scene):
            return [("Ids", [(repr(id), str(id)) for id in self.ids[:MOST_LISTED]])] * bool(
                self.ids
            )
        meshes = self._source.meshes
        names = (mesh.name or mesh.material.name for mesh in meshes)
        groups = {
            "Parts": [(repr(id), f"{id}  {name}") for id, name in zip(self.ids, names, strict=True)]
        }
        for title, counts in {
            "Groups": Counter(name for mesh in meshes for name in dict.fromkeys(mesh._path)),
            "Materials": Counter(mesh.material.name for mesh in meshes),
        }.items():
            shared = ((name, count) for name, count in counts.items() if name and count > 1)
            groups[title] = [(repr(name), f"{name} ({count})") for name, count in shared]
        return [(title, listed[:MOST_LISTED]) for title, listed in groups.items() if listed]

    def selector_for(self, asked: Any, entries: Entries) -> Any:
        """That of an entry which has just those parts. Otherwise a name is better than an id, as it
        outlasts changes to the model."""
        wanted, known = self.picked_by(asked), list(entries)[::-1]
        if isinstance(self._source, Scene) and isinstance(asked, int):
            mesh = self._source.meshes[asked - 1]
            known += filter(None, (mesh.name, *mesh._path[-1:], "/".join(mesh._path)))
        return next((own for own in known if self.picked_by(own) == wanted), asked)

    def with_option(
        self, entries: Entries, selector: Any, name: str, to: Written | None
    ) -> Entries:
        """A new entry goes before those that pick only some of its parts, which still win."""
        own = {k: v for k, v in {**entries.get(selector, {}), name: to}.items() if v is not None}
        order = list(entries)
        if selector not in entries:
            wanted = self.picked_by(selector)
            narrower = (n for n, other in enumerate(order) if self.picked_by(other) < wanted)
            order.insert(next(narrower, len(order)), selector)
        changed = {key: own if key == selector else entries[key] for key in order}
        return {key: options for key, options in changed.items() if options}

    def styles(self, entries: Entries, base: Style) -> dict[int, Style]:
        """By id."""
        found = dict.fromkeys(self.ids, base)
        for selector, own in entries.items():
            if "style" in own:
                style = style_of_a_part(own["style"].value)[0]
                found |= dict.fromkeys(self.picked_by(selector), style)
        return found

    def suited(self, entries: Entries, base: Style) -> Entries:
        """Without the options that the parts' styles lack. They count again with another style."""
        kept: dict[Any, Mapping[str, Written]] = {}
        for selector, own in entries.items():
            styles = self.styles({**kept, selector: own}, base)
            used, values = {styles[id] for id in self.picked_by(selector)}, _values(own)
            kept[selector] = {
                name: option
                for name, option in own.items()
                if name == "style" or all(takes_for_a_part(style, name, values) for style in used)
            }
        return {selector: own for selector, own in kept.items() if own}

    def inherited(self, entries: Entries, selector: Any) -> dict[str, Written]:
        """What the entries that have all of a selector's parts say."""
        wanted = self.picked_by(selector)
        whole = (own for other, own in entries.items() if wanted <= self.picked_by(other))
        return {name: option for own in whole for name, option in own.items()}

    def role_of(self, selector: Any) -> str | None:
        """The one that npr found, if all its parts have the same."""
        if not isinstance(self._source, Scene):
            return None
        parts = list(self._source.parts)
        roles = {parts[id - 1].role for id in self.picked_by(selector)}
        return roles.pop() if len(roles) == 1 else None
