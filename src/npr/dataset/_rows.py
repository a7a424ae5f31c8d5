"""A sample's row of metadata, as it is stored and as it is handed out."""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from ._config import RESERVED, Config, is_draw, stored_name

# The fields that rows of 0.1.0 lack, with the values that they are given.
LATER_FIELDS = {"animation": "", "own_camera": -1, "flags": "", "json_options": "", "checksum": ""}
OWN_FIELDS = re.compile("|".join([RESERVED.pattern, "K", "release", "regions_next", *LATER_FIELDS]))
Row = dict[str, Any]


def one_type(values: Sequence[Any]) -> bool:
    """Whether a table reader can hold the values in one column."""
    present = [value for value in values if value is not None]
    kinds = {float if type(value) is int else type(value) for value in present}
    if kinds == {list}:
        return one_type([item for value in present for item in value])
    if kinds == {dict}:
        names = {name for value in present for name in value}
        return all(one_type([value.get(name) for value in present]) for name in names)
    return len(kinds) <= 1


def _possible(given: Any) -> list[Any]:
    return list(next(iter(given.values()))) if is_draw(given) else [given]


def mixed_options(config: Config) -> list[tuple[str, str]]:
    """The outputs and options whose values are not all of one type. The keys of `parts` are the
    user's own text, which a table cannot take as names of columns."""
    return [
        (name, option)
        for name, options in config["styles"].items()
        for option, given in options.items()
        if not one_type(_possible(given)) or (option == "parts" and isinstance(given, dict))
    ]


def tabular(row: Row, mixed: Sequence[tuple[str, str]]) -> Row:
    """With the `mixed` options as JSON text."""
    if row.get("json_options") or not mixed:
        return row
    options = {name: dict(own) for name, own in row["options"].items()}
    for name, option in mixed:
        options[name][option] = json.dumps(options[name][option])
    return row | {"options": options, "json_options": " ".join(map(".".join, mixed))}


def _batch(samples: list[Sample], *, collate_fn_map: dict[type, Callable[..., Any]]) -> Sample:
    """Stacks what can be stacked, and lists the rest."""
    collate = sys.modules["torch.utils.data._utils.collate"].collate

    def column(name: str) -> Any:
        values = [sample.get(name) for sample in samples]
        is_plain = all(isinstance(value, (np.ndarray, int, float, str)) for value in values)
        is_listed = name == "regions_next" or not is_plain
        return values if is_listed else collate(values, collate_fn_map=collate_fn_map)

    return Sample({name: column(name) for name in samples[0]})


class Sample(dict[str, Any]):
    """A dict in which "anime.lines" also finds what is stored as "anime_lines"."""

    def _stored(self, name: Any) -> Any:
        is_alias = isinstance(name, str) and not super().__contains__(name)
        return stored_name(name) if is_alias else name

    def __missing__(self, name: str) -> Any:
        if name not in self:
            raise KeyError(name)
        return self[self._stored(name)]

    def __contains__(self, name: object) -> bool:
        return super().__contains__(self._stored(name))

    def get(self, name: str, default: Any = None) -> Any:
        return super().get(self._stored(name), default)


def sample_of(row: Row, outputs: Mapping[str, Any]) -> Sample:
    for place in row.get("json_options", "").split():
        name, option = place.split(".")
        row["options"][name][option] = json.loads(row["options"][name][option])
    # PyTorch's own way to make a batch fails on options that are None.
    if torch := sys.modules.get("torch.utils.data._utils.collate"):
        getattr(torch, "default_collate_fn_map", {})[Sample] = _batch
    matrices = {name: np.array(row[name]) for name in ("K", "world_to_camera")}
    return Sample({k: v for k, v in row.items() if k != "json_options"} | {**outputs, **matrices})
