"""Captions and other fields, merged into each model's rows from a CSV or JSON file."""

from __future__ import annotations

import csv
import io
import json
import os
from collections.abc import Iterable, Sequence
from pathlib import Path, PurePosixPath
from typing import Any

from .._base.errors import LoadError, warn
from .._io.text_files import read_text
from ._config import Config
from ._rows import OWN_FIELDS, one_type
from ._sources import Model
from ._text import printable

NAME_COLUMNS = ("model", "file_name", "filename", "file", "name")
LONE_VALUE = "caption"  # the field's name, where a JSON file gives each model just a text


def _named(rows: Iterable[Any]) -> Iterable[tuple[str, dict[str, Any]]]:
    for number, row in enumerate(rows, 1):
        if not isinstance(row, dict) or not row or None in row:
            raise ValueError(f"its row {number} does not have one value for each column")
        column = next((name for name in NAME_COLUMNS if name in row), next(iter(row)))
        yield str(row.pop(column)), row


def _entries(path: Path) -> Iterable[tuple[str, dict[str, Any]]]:
    text, suffix = read_text(path), path.suffix.lower()
    if suffix in (".csv", ".tsv"):
        delimiter = max(",\t;", key=text.partition("\n")[0].count)
        return _named(csv.DictReader(io.StringIO(text, newline=""), delimiter=delimiter))
    if suffix == ".jsonl":
        return _named(json.loads(line) for line in text.split("\n") if line.strip())
    if suffix != ".json":
        raise ValueError("fields must be a .csv, .tsv, .json or .jsonl file")
    whole = json.loads(text)
    if not isinstance(whole, dict):
        return _named(whole if isinstance(whole, list) else [whole])
    return ((k, v if isinstance(v, dict) else {LONE_VALUE: v}) for k, v in whole.items())


def _table(path: Path) -> dict[str, dict[str, Any]]:
    table: dict[str, dict[str, Any]] = {}
    try:
        for name, row in _entries(path):
            if table.setdefault(name.replace("\\", "/"), row) != row:
                raise ValueError(f"it has two different rows for {name!r}")
    except (OSError, ValueError, csv.Error) as error:
        raise LoadError(f"cannot read {path}: {error}") from None
    return table


class Fields:
    """With no `path`, there are no fields."""

    def __init__(self, path: Any, models: Sequence[Model], config: Config) -> None:
        if not isinstance(path, (str, os.PathLike, type(None))):
            raise TypeError(f"fields must be the name of a file, not {type(path).__name__}")
        self._table = {} if path is None else _table(Path(path))
        self.columns = list(dict.fromkeys(name for row in self._table.values() for name in row))
        self._blank: dict[str, Any] = {}
        for column in self.columns:
            if column in (*config["styles"], *config["passes"]) or OWN_FIELDS.fullmatch(column):
                raise ValueError(f"fields has the column {column!r}, which samples have already")
            rows = [row for row in self._table.values() if row.get(column) is not None]
            values = [row[column] for row in rows]
            if not one_type(values):
                values = [v if isinstance(v, str) else json.dumps(v) for v in values]
            for row, value in zip(rows, values, strict=True):
                row[column] = value
            self._blank[column] = "" if all(isinstance(v, str) for v in values) else None
        missing = [model for model in models if self._found(printable(model.name)) is None]
        if path is not None and len(missing) == len(models):
            raise ValueError(f"fields names none of the models, such as {models[0].name!r}")
        if path is not None and missing:
            warn(f"fields lacks {len(missing):,} of the models, such as {missing[0].name!r}")

    def _found(self, name: str) -> dict[str, Any] | None:
        if not self._table:
            return None
        path = PurePosixPath(name)
        spellings = (
            name,
            str(path.with_suffix("")),
            path.name,
            path.stem,
            path.parent.name or name,
        )
        return next((self._table[known] for known in spellings if known in self._table), None)

    def of(self, name: str) -> dict[str, Any]:
        """For the model that a row names."""
        return self._blank | {k: v for k, v in (self._found(name) or {}).items() if v is not None}
