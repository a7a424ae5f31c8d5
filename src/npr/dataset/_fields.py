"""Captions and other fields, merged into each model's rows from a CSV or JSON file."""

from __future__ import annotations

import csv
import io
import json
import os
import re
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from pathlib import Path, PurePosixPath
from typing import Any

from .._base.errors import LoadError, warn
from .._io.text_files import read_text
from ._config import Config
from ._rows import OWN_FIELDS, one_type
from ._sources import Model
from ._text import printable

NAME_COLUMNS = ("model", "file_name", "filename", "file", "name")
MOST_TITLES = 20  # rows above the header
LONE_VALUE = "caption"  # the field's name, where a JSON file gives each model just a text


def _named(rows: Iterable[Any]) -> Iterable[tuple[str, dict[str, Any]]]:
    for number, row in enumerate(rows, 1):
        if not isinstance(row, dict) or not row or None in row:
            raise ValueError(f"its row {number} does not have one value for each column")
        columns = {str(name).lower(): name for name in reversed(row)} | {name: name for name in row}
        column = next((columns[name] for name in NAME_COLUMNS if name in columns), next(iter(row)))
        yield str(row.pop(column)).strip(), row


def _cells(text: str, delimiter: str) -> list[list[str]]:
    """Without the rows that are empty."""
    rows = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    return [row for row in rows if "".join(row).strip()]


def _filled(row: list[str]) -> int:
    return sum(bool(cell.strip()) for cell in row)


def _header_of(rows: list[list[str]]) -> int:
    """A spreadsheet may have a title and notes above it, which fill fewer cells."""
    top = rows[:MOST_TITLES]
    named = (
        n
        for n, row in enumerate(top)
        if _filled(row) > 1 and set(NAME_COLUMNS) & {cell.strip().lower() for cell in row}
    )
    most = max(map(_filled, top), default=0)
    return next(named, next((n for n, row in enumerate(top) if _filled(row) >= min(most, 2)), 0))


def _rows(text: str) -> Iterable[dict[Any, Any]]:
    stated = re.match(r"sep=(.)\r?\n", text)  # as Excel reads it
    text = text[stated.end() :] if stated else text

    def evenness(rows: list[list[str]]) -> tuple[int, int]:
        body = rows[_header_of(rows) :][:MOST_TITLES]
        width = len(body[0]) if body else 0
        return (width > 1) * sum(len(row) == width for row in body), width

    rows = max((_cells(text, own) for own in (stated[1] if stated else ",\t;")), key=evenness)
    names, *body = rows[_header_of(rows) :] or [[]]
    header = [name.strip() for name in names]
    if twice := [name for name in header if name and header.count(name) > 1]:
        raise ValueError(f"it has two columns called {twice[0]!r}")
    for row in body:
        pairs = zip_longest(header, row[: len(header)])
        # Cells past the last column are kept under None, to be refused.
        yield {k: v for k, v in pairs if k or (v and v.strip())} | (
            {None: 0} if _filled(row[len(header) :]) else {}
        )


def _entries(path: Path) -> Iterable[tuple[str, dict[str, Any]]]:
    text, suffix = read_text(path), path.suffix.lower()
    if suffix in (".csv", ".tsv"):
        return _named(_rows(text))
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
