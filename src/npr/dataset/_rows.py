"""A sample's row of metadata, as it is stored and as it is handed out."""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from ._config import Config
from ._draws import extremes, is_draw
from ._styles import RESERVED, stored_name, whole_entry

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


def mixed_options(config: Config) -> list[tuple[str, str]]:
    """The outputs and options whose values are not all of one type. The keys of `parts` are the
    user's own text, which a table cannot take as names of columns. If the style itself is a choice,
    so are the names of its options, and "" stands for them all."""
    mixed = []
    for name in config["styles"]:
        if is_draw(entry := whole_entry(config["styles"], name)):
            mixed.append((name, ""))
            continue
        for option, given in entry.items():
            is_text = option == "parts" and isinstance(given, dict)
            if is_text or not one_type(list(extremes(option, given))):
                mixed.append((name, option))
    return mixed


def tabular(row: Row, mixed: Sequence[tuple[str, str]]) -> Row:
    """With the `mixed` options as JSON text."""
    if row.get("json_options") or not mixed:
        return row
    options: dict[str, Any] = {name: dict(own) for name, own in row["options"].items()}
    for name, option in mixed:
        holder, key = (options[name], option) if option else (options, name)
        holder[key] = json.dumps(holder.get(key))
    places = (".".join(filter(None, place)) for place in mixed)
    return row | {"options": options, "json_options": " ".join(places)}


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
        name, _, option = place.partition(".")
        holder, key = (row["options"][name], option) if option else (row["options"], name)
        holder[key] = json.loads(holder[key])
    # PyTorch's own way to make a batch fails on options that are None.
    if torch := sys.modules.get("torch.utils.data._utils.collate"):
        getattr(torch, "default_collate_fn_map", {})[Sample] = _batch
    matrices = {name: np.array(row[name]) for name in ("K", "world_to_camera")}
    return Sample({k: v for k, v in row.items() if k != "json_options"} | {**outputs, **matrices})
