"""The text that a dataset holds."""

from __future__ import annotations

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any


def printable(name: str) -> str:
    """A file's name need not be valid Unicode."""
    return name.encode(errors="backslashreplace").decode()


def json_lines(rows: Iterable[Any]) -> bytes:
    return "".join(json.dumps(row) + "\n" for row in rows).encode()


def read_lines(path: Path) -> list[dict[str, Any]] | None:
    """None if the file is missing or damaged."""
    try:
        return [dict(json.loads(line)) for line in path.read_bytes().splitlines()]
    except (FileNotFoundError, ValueError, TypeError):
        return None
