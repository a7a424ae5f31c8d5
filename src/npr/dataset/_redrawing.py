"""Draws a stored sample again. A hidden file says where the dataset's models were."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from .._base.errors import LoadError, warn
from ._config import Config, checked, completed, plain
from ._encoding import checksum, decoded, encoded
from ._inputs import Inputs
from ._ledger import relative
from ._rows import Row, sample_of
from ._sources import Model
from ._takes import digest, take_of, takes_of_model
from ._text import printable, read_lines
from ._worker import sampler_of

WHEREABOUTS = ".whereabouts"


def whereabouts(folder: Path, inputs: Inputs, root: str | None) -> dict[str, Any]:
    """Paths count from the dataset, so that both can move together. Composed scenes need the names
    of all the models."""
    is_known = not inputs.function and not any(model.held for model in inputs.given)
    is_known &= inputs.base is not None or not any(model.is_file for model in inputs.given)
    return {
        "base": relative(inputs.base or os.fspath(folder), folder) if is_known else None,
        "models": [model.name for model in inputs.given] if inputs.is_composed else None,
        "root": root and relative(root, folder),
    }


def _remembered(folder: Path, place: Mapping[str, Any], row: Row) -> list[Model]:
    if place.get("base") is None:
        raise ValueError(
            "the dataset does not say where its sources are; give the job's models= or scenes="
        )
    base = os.path.normpath(folder / place["base"])
    return [
        Model(name, name if name.startswith("sample:") else os.path.normpath(Path(base, name)))
        for name in place["models"] or [row["model"]]
    ]


def _changed(stored: Config, changes: Mapping[str, Any]) -> Config:
    """The stored styles are checked already, and are not in the form that users give."""
    if not changes:
        return stored
    own = {name: value for name, value in stored.items() if name != "styles"}
    stand_in = {"styles": ["lines"] if stored["styles"] else []}
    config = checked(own | stand_in | dict(changes))
    if "styles" not in changes:
        config["styles"] = stored["styles"]
    return config


def redrawn(folder: Path, manifest: Mapping[str, Any], row: Row, changes: dict[str, Any]) -> Any:
    place = (read_lines(folder / WHEREABOUTS) or [{}])[0]
    models, scenes, root = (changes.pop(name, None) for name in ("models", "scenes", "root"))
    root = root or (place.get("root") and folder / place["root"])
    root = root and os.path.abspath(root)
    stored = completed(manifest["configuration"])
    config = _changed(stored, changes)
    if models is None and scenes is None:
        models = _remembered(folder, place, row)
    inputs = Inputs(config, models, scenes, 1 if scenes else None)
    if inputs.is_composed != bool(stored["objects"] or scenes):
        raise ValueError("objects cannot be added to a sample or taken from it")
    candidates = inputs.given
    if inputs.is_composed:
        candidates = [inputs.composed(int(row["model"].rpartition("_")[2]), config["seed"])]
    named = [model for model in candidates if printable(model.name) == row["model"]]
    takes = (take for model in named for take in takes_of_model(config, model, root))
    if (take := next((t for t in takes if digest(t.name) == take_of(row["key"])), None)) is None:
        raise LoadError(f"cannot redraw {row['key']}: the sources have no {row['model']!r} like it")
    classes = inputs.classes(() if "classes" in changes else manifest.get("classes", ()))
    fresh, outputs = sampler_of(config, take, root, classes).sample(row["view"])
    files = encoded(outputs)
    fresh["checksum"] = checksum(files.values())
    if not changes and row.get("checksum") not in (None, "", fresh["checksum"]):
        warn(f"{row['key']} is not as it was stored: its source, style, release or driver differs")
    arrays = {name.partition(".")[0]: decoded(name, data) for name, data in files.items()}
    return sample_of(
        plain(fresh | {name: row.get(name) for name in manifest.get("fields", ())}), arrays
    )
