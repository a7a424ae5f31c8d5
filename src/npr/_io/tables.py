"""Tables with a row for each model, from CSV or JSON files."""

from __future__ import annotations

import csv
import io
import json
import re
from collections.abc import Iterable
from itertools import zip_longest
from pathlib import Path, PurePosixPath
from typing import Any

from .._base.errors import LoadError
from .text_files import read_text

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
        raise ValueError("a table must be a .csv, .tsv, .json or .jsonl file")
    whole = json.loads(text)
    if not isinstance(whole, dict):
        return _named(whole if isinstance(whole, list) else [whole])
    return ((k, v if isinstance(v, dict) else {LONE_VALUE: v}) for k, v in whole.items())


def read_table(path: Path) -> dict[str, dict[str, Any]]:
    table: dict[str, dict[str, Any]] = {}
    try:
        for name, row in _entries(path):
            if table.setdefault(name.replace("\\", "/"), row) != row:
                raise ValueError(f"it has two different rows for {name!r}")
    except (OSError, ValueError, csv.Error) as error:
        raise LoadError(f"cannot read {path}: {error}") from None
    return table


def spellings(name: str) -> tuple[str, ...]:
    """The ways in which a table may name a model, the most exact first."""
    path = PurePosixPath(name)
    bare = name.removesuffix(path.suffix)
    return name, bare, path.name, path.stem, path.parent.name or name
