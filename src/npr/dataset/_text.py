"""The text that a dataset holds."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any


def printable(name: str) -> str:
    """A file's name need not be valid Unicode."""
    return name.encode(errors="backslashreplace").decode()


def json_lines(rows: Iterable[Any]) -> bytes:
    return "".join(json.dumps(row) + "\n" for row in rows).encode()


def _rows(data: bytes, skips_damage: bool) -> Iterator[dict[str, Any]]:
    for line in data.splitlines():
        with suppress(*(ValueError, TypeError) * skips_damage):
            yield dict(json.loads(line))


def read_lines(path: Path, skips_damage: bool = False) -> list[dict[str, Any]] | None:
    """None if the file is missing or damaged."""
    try:
        return list(_rows(path.read_bytes(), skips_damage))
    except (FileNotFoundError, ValueError, TypeError):
        return None
