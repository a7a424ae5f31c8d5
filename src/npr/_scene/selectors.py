"""Selectors, which pick some of a scene's parts by id or by name."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fnmatch import fnmatchcase

import numpy as np

from .._base.checks import Array
from .mesh import Mesh

Selector = int | str | Iterable[int | str]
SUGGESTIONS = 3


def names_of(mesh: Mesh) -> set[str]:
    return {*mesh._path, "/".join(mesh._path), mesh.name, mesh.material.name} - {""}


def _no_match(pattern: str, names: set[str]) -> ValueError:
    from difflib import SequenceMatcher

    wanted = pattern.replace("*", "").lower()

    def nearness(name: str) -> tuple[bool, float]:
        return wanted in name.lower(), SequenceMatcher(None, wanted, name.lower()).ratio()

    own = sorted(name for name in names if "/" in pattern or "/" not in name)
    nearest = ", ".join(map(repr, sorted(own, key=nearness, reverse=True)[:SUGGESTIONS]))
    advice = f"the nearest names are {nearest}" if own else "they have no names, so give an id"
    return ValueError(f"no part matches {pattern!r}; {advice}")


def _by_name(names: Sequence[set[str]], pattern: str) -> list[bool]:
    known = set().union(*names)
    # A name such as "Cube[1]" is a glob too, which would not match itself.
    matched = {name for name in known if name == pattern or fnmatchcase(name, pattern)}
    chosen = [pattern == "*" or not own.isdisjoint(matched) for own in names]
    if not any(chosen):
        raise _no_match(pattern, known)
    return chosen


def select(meshes: Sequence[Mesh], selector: Selector) -> Array:
    """For each mesh, whether the selector picks it. Every entry of a list must pick some."""
    return select_named([names_of(mesh) for mesh in meshes], selector)


def select_named(names: Sequence[set[str]], selector: Selector) -> Array:
    """The same from each part's names."""
    is_list = isinstance(selector, Iterable) and not isinstance(selector, (str, bytes))
    entries = list(selector) if is_list else [selector]  # type: ignore[arg-type]
    if not entries:
        raise ValueError("the selector is an empty list, so it matches no part")
    chosen = np.zeros(len(names), bool)
    for entry in entries:
        if isinstance(entry, str):
            chosen |= _by_name(names, entry)
        elif isinstance(entry, bool) or not isinstance(entry, (int, np.integer)):
            raise TypeError(
                "a selector must be a part's id, a name that may have * and ?, or a list of "
                f"those, not {type(entry).__name__}"
            )
        elif 1 <= entry <= len(names):
            chosen[entry - 1] = True
        else:
            raise ValueError(f"no part has the id {entry}; the ids are 1 to {len(names)}")
    return chosen
