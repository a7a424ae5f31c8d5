"""Reads a dataset back, in either format."""

from __future__ import annotations

import contextlib
import json
import os
import tarfile
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from pathlib import Path, PurePosixPath
from typing import Any

import numpy as np

from .._base.errors import LoadError
from ._encoding import decoded
from ._manifest import FORMAT_VERSION
from ._redrawing import redrawn
from ._rows import Row, sample_of
from ._text import read_lines


def members_of(path: Path) -> dict[str, tuple[int, int]]:
    """Where each file lies in a shard, as far as the shard can be read."""
    found = {}
    with contextlib.suppress(tarfile.TarError), tarfile.open(path, "r:") as tar:
        for member in tar:
            found[member.name] = member.offset_data, member.size
    return found


@lru_cache(maxsize=64)
def _members(path: Path, version: object) -> dict[str, tuple[int, int]]:
    return members_of(path)


def read_member(shard: Path, name: str) -> bytes:
    state = shard.stat()
    offset, size = _members(shard, (state.st_ino, state.st_size, state.st_mtime_ns))[name]
    with shard.open("rb") as file:
        file.seek(offset)
        return file.read(size)


class Rows(Sequence[dict[str, Any]]):
    """The samples that metadata.jsonl lists. Only each row's offset is kept in memory."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        with (folder / "metadata.jsonl").open("rb") as file:
            self._ends = np.cumsum(np.fromiter(map(len, file), np.int64))

    def __len__(self) -> int:
        return len(self._ends)

    def _rows(self) -> Iterator[Row]:
        with (self._folder / "metadata.jsonl").open("rb") as file:
            yield from map(json.loads, file)

    def _row(self, number: int) -> Row:
        with (self._folder / "metadata.jsonl").open("rb") as file:
            file.seek(self._ends[number - 1] if number else 0)
            return dict(json.loads(file.readline()))

    def _inside(self, name: str) -> Path:
        if PurePosixPath(name).is_absolute() or ".." in PurePosixPath(name).parts:
            raise ValueError(f"its metadata names {name!r}, which is outside it")
        return self._folder / name

    def _bytes(self, row: Row, name: str) -> bytes:
        if "shard" not in row:
            return self._inside(name).read_bytes()
        return read_member(self._inside(row["shard"]), name)

    def __getitem__(self, index: Any) -> Any:
        chosen = range(len(self))[index]
        if isinstance(chosen, range):
            return [self[i] for i in chosen]
        try:
            row = self._row(chosen)
            outputs = {
                name: decoded(path, self._bytes(row, path)) for name, path in row["files"].items()
            }
        except (OSError, ValueError, KeyError, EOFError, tarfile.TarError) as error:
            raise LoadError(f"cannot read sample {chosen} of {self._folder}: {error}") from None
        return sample_of(row, outputs)


class Dataset(Rows):
    """A sequence of samples, as `open` returns it. Each is a dict: its row of metadata, and its
    arrays by name. Masks are bool, "strokes" is a dict as in a Drawing's JSON, and "svg" is text.

    Attributes:
        manifest: The contents of manifest.json.
        errors: The rows of errors.jsonl.
        skipped: The rows of skipped.jsonl.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        folder = Path(path).absolute()
        try:
            self.manifest: dict[str, Any] = json.loads((folder / "manifest.json").read_bytes())
            if self.manifest["format_version"] > FORMAT_VERSION:
                raise ValueError("it was written by a later release of npr")
            if not self.manifest["complete"]:
                raise ValueError("it is unfinished; run the same command again to finish it")
            self.errors = [
                json.loads(line) for line in (folder / "errors.jsonl").read_bytes().splitlines()
            ]
            self.skipped = read_lines(folder / "skipped.jsonl") or []
            super().__init__(folder)
        except (OSError, ValueError, KeyError) as error:
            raise LoadError(f"cannot read the dataset {os.fspath(path)}: {error}") from None

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {row["key"]: number for number, row in enumerate(self._rows())}

    def redraw(self, key: str | int, **changes: Any) -> dict[str, Any]:
        """A sample drawn again from its source, without the fields that name files. With no
        changes it has the stored bytes, and it warns if it has not.

        Args:
            key: The sample's key, or its number.
            changes: Any options of the job, such as `size=2048` or other `styles`. Give `models=`
                or `scenes=` too, if they were in memory or have moved.
        """
        if isinstance(key, str) and key not in self._numbers:
            raise KeyError(f"the dataset has no sample {key!r}")
        number = self._numbers[key] if isinstance(key, str) else range(len(self))[key]
        sample: dict[str, Any] = redrawn(self._folder, self.manifest, self._row(number), changes)
        return sample

    def __repr__(self) -> str:
        return (
            f"<Dataset {self._folder.name!r}: {len(self):,} samples, {len(self.errors):,} errors>"
        )


def open(path: str | os.PathLike[str]) -> Dataset:
    """Opens the folder that `generate` wrote."""
    return Dataset(path)
