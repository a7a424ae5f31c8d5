"""sources.jsonl: digests of all that samples were drawn from, beyond the job's options. A job does
not go on if any of it has changed, as its samples would then be a mix of two."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from .._io.saving import atomic
from ._config import Config
from ._fingerprints import of_file
from ._inputs import Inputs
from ._manifest import refusal
from ._own_styles import PREFIX, own_styles_of
from ._sources import Model
from ._takes import digest
from ._text import json_lines, printable, read_lines

NAME = "sources.jsonl"
Read = Mapping[str, tuple[str, int]]  # the digest and the size of files, by their paths


def relative(path: str, start: str | Path) -> str:
    try:
        return Path(os.path.relpath(path, start)).as_posix()
    except ValueError:  # It is on another drive.
        return path


def _held(model: Model) -> dict[str, str]:
    given = (own for own in (model, *model.members) if own.held and own.number is None)
    return {f"models[{own.name!r}]": own.held.digest for own in given if own.held}


class Ledger:
    def __init__(self, folder: Path, config: Config, inputs: Inputs, root: str | None) -> None:
        self._path, self._base = folder / NAME, inputs.base or folder
        styles = own_styles_of(config)
        self._shared = inputs.identities() | {name: own.digest for name, own in styles.held.items()}
        if not config["strict"]:  # or else it decides only which models fail
            self._shared["root"] = digest(root and relative(root, self._base))
        found = {path: of_file(path) for path in map(os.path.abspath, styles.files)}
        self._of_options = {path: own for path, own in found.items() if own}
        self._rows = {(own["kind"], own["name"]): own for own in self._stored()}
        held = {name: own for model in inputs.given for name, own in _held(model).items()}
        if changed := next(self._changes(self._shared | held), None):
            raise refusal([f"{printable(changed)} is not what it was"])

    def _stored(self) -> list[dict[str, Any]]:
        """A kill may have cut its last line short."""
        return read_lines(self._path, skips_damage=True) or []

    def _changes(self, arguments: Mapping[str, str]) -> Iterator[str]:
        written = self._path.stat().st_mtime_ns if self._rows else 0
        for (kind, name), row in self._rows.items():
            if kind == "argument":
                now = arguments.get(name, "" if name.startswith(PREFIX) else None)
            elif os.path.isfile(path := os.path.join(self._base, name)):
                state = os.stat(path)
                is_old = max(state.st_mtime_ns, state.st_ctime_ns) < written
                found = None if is_old and state.st_size == row["size"] else of_file(path)
                now = found and found[0]
            else:
                continue
            if now not in (None, row["digest"]):
                yield name

    def note(self, model: Model, read: Read) -> None:
        """Before the model's samples are written."""
        rows = [
            {"kind": "argument", "name": name, "digest": own, "size": 0}
            for name, own in (self._shared | _held(model)).items()
        ]
        rows += [
            {"kind": "file", "name": relative(path, self._base), "digest": own, "size": size}
            for path, (own, size) in {**self._of_options, **read}.items()
        ]
        if fresh := [row for row in rows if (row["kind"], row["name"]) not in self._rows]:
            self._rows |= {(row["kind"], row["name"]): row for row in fresh}
            with self._path.open("ab") as file:
                file.write(b"\n" + json_lines(fresh))

    def tidy(self) -> None:
        if self._rows:
            with atomic(self._path, synced=True) as file:
                file.write(json_lines(self._rows[key] for key in sorted(self._rows)))
