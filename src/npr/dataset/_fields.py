"""Captions and other fields, merged into each model's rows from a CSV or JSON file."""

from __future__ import annotations

import json
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .._base.errors import warn
from .._io.tables import read_table, spellings
from ._config import Config, lists_objects
from ._rows import OWN_FIELDS, one_type
from ._sources import Model
from ._text import printable


class Fields:
    """With no `path`, there are no fields."""

    def __init__(self, path: Any, models: Sequence[Model], config: Config) -> None:
        if not isinstance(path, (str, os.PathLike, type(None))):
            raise TypeError(f"fields must be the name of a file, not {type(path).__name__}")
        self._table = {} if path is None else read_table(Path(path))
        self.columns = list(dict.fromkeys(name for row in self._table.values() for name in row))
        self._blank: dict[str, Any] = {}
        taken = (*config["styles"], *config["passes"], *["objects"] * lists_objects(config))
        for column in self.columns:
            if column in taken or OWN_FIELDS.fullmatch(column):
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
        return next((self._table[own] for own in spellings(name) if own in self._table), None)

    def of(self, name: str) -> dict[str, Any]:
        """For the model that a row names."""
        return self._blank | {k: v for k, v in (self._found(name) or {}).items() if v is not None}
