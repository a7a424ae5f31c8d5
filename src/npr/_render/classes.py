"""`classes`: which class each member of a scene belongs to, by its name."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .._base.checks import Array

FOLDERS = "folders"
CLASS_COLUMNS = ("class", "category", "label")
UNNAMED = "object"


def folder_of(name: str) -> str:
    """The first of a name's parts, which is all of a name that has no folder."""
    return name.partition("/")[0] or UNNAMED


def _from_file(path: Path) -> dict[str, str]:
    from .._io.tables import LONE_VALUE, read_table

    table = read_table(path)
    columns = {column.lower(): column for row in table.values() for column in row}
    known = [columns[name] for name in (*CLASS_COLUMNS, LONE_VALUE) if name in columns]
    if not known and len(columns) != 1:
        raise ValueError(f"classes must have a column called 'class', and {path.name} has not")
    column = (known or list(columns.values()))[0]
    return {
        name: str(row[column]) for name, row in table.items() if row.get(column) not in (None, "")
    }


def check_classes(name: str, value: Any) -> list[str] | dict[str, str] | None:
    """A list of classes, or a table of them by members' names. None stands for the folders."""
    if value is None or value is True or (isinstance(value, str) and value == FOLDERS):
        return None
    if isinstance(value, (str, os.PathLike)):
        value = _from_file(Path(value))
    if isinstance(value, Mapping):
        value, texts = dict(value), [*value, *value.values()]
    elif isinstance(value, (list, tuple)):
        value = texts = list(value)
    else:
        raise TypeError(f"{name} must be 'folders', a list, a dict or a file, not {value!r}")
    if not texts or not all(isinstance(text, str) and text for text in texts):
        raise ValueError(f"{name} must hold names, and at least one, not {value!r}")
    if isinstance(value, list) and len(set(value)) < len(value):
        raise ValueError(f"{name} has a name twice: {value!r}")
    checked: list[str] | dict[str, str] = value
    return checked


class Classes(NamedTuple):
    names: Sequence[str]  # a class's label is its place here plus one
    table: Mapping[str, str]

    @classmethod
    def of(
        cls, checked: Sequence[str] | Mapping[str, str] | None, members: Iterable[str]
    ) -> Classes:
        if checked is None:
            return cls(sorted(set(map(folder_of, members))), {})
        if isinstance(checked, Mapping):
            return cls(list(dict.fromkeys(checked.values())), checked)
        return cls(checked, {})

    def name_of(self, member: str) -> str:
        """It is "" for a member that has no class."""
        from .._io.tables import spellings

        spelt = (folder_of(member), *spellings(member))
        if not self.table:
            return next((own for own in spelt if own in self.names), "")
        globs = (key for key in self.table if any(fnmatchcase(own, key) for own in spelt))
        key = next((own for own in (*spelt[1:], spelt[0]) if own in self.table), None)
        return self.table.get(key or next(globs, ""), "")

    def labels(self, members: Iterable[str]) -> Array:
        """By instance, from 0 for none."""
        places = {name: place for place, name in enumerate(self.names, 1)}
        return np.array([0, *(places.get(self.name_of(own), 0) for own in members)], np.int32)
