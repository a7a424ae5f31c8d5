"""The folder format. A part is a folder with up to 16 views of one take, and with their rows in a
hidden file. A sample exists once that file lists it."""

from __future__ import annotations

import os
import shutil
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from .._io.saving import atomic
from ._durability import Syncer
from ._encoding import fault_in
from ._rows import Row
from ._takes import Take
from ._text import json_lines, read_lines

VIEWS_IN_A_PART = 16
ROWS, WORK = ".rows", ".work"
Samples = Sequence[tuple[Row, dict[str, bytes]]]  # with files by the ends of their names


class Piece(NamedTuple):
    """Views that are drawn together."""

    take: Take
    views: tuple[int, ...]

    @property
    def key(self) -> str:
        return self.take.key(self.views[0])


def blocks_of(take: Take, span: int) -> Iterator[range]:
    return (range(take.views)[first : first + span] for first in range(0, take.views, span))


def _paths(place: Path, row: Row) -> list[Path]:
    return [place / Path(name).name for name in row["files"].values()]


def read_loose(place: Path, name: str) -> bytes:
    return (place / Path(name).name).read_bytes()


def whole_rows(place: Path, syncer: Syncer) -> dict[int, Row]:
    """By view, the rows of a part whose files are all as they were written."""
    rows = read_lines(place / ROWS) or []
    if rows and not syncer.trusts([place / ROWS, *(p for r in rows for p in _paths(place, r))]):
        syncer.add(place)
        whole = [row for row in rows if not fault_in(row, partial(read_loose, place))]
        syncer.has_damage |= len(whole) < len(rows)
        rows = whole
    return {row["view"]: row for row in rows}


def write_part(place: Path, work: Path, samples: Samples, kept: Iterable[Row]) -> None:
    """A new part appears by one rename. One that exists gets its new files, and then its rows."""
    draft = work / f"draft-{os.urandom(8).hex()}"
    draft.mkdir(parents=True)
    names = []
    for row, files in samples:
        for end, data in files.items():
            names.append(f"{row['key']}.{end}")
            (draft / names[-1]).write_bytes(data)
    rows = {row["view"]: row for row in (*kept, *(row for row, _ in samples))}
    (draft / ROWS).write_bytes(json_lines(rows[view] for view in sorted(rows)))
    place.parent.mkdir(parents=True, exist_ok=True)
    try:
        draft.rename(place)
    except OSError:
        for name in (*names, ROWS):
            (draft / name).replace(place / name)
        draft.rmdir()


def discard(folder: Path) -> None:
    """It is moved away first, so that nobody finds it half deleted."""
    if folder.exists():
        gone = folder.rename(folder.with_name(f".{os.urandom(8).hex()}.partial"))
        shutil.rmtree(gone, ignore_errors=True)


def with_files(row: Row, files: Iterable[str], prefix: str = "") -> Row:
    return row | {"files": {end.split(".")[0]: f"{prefix}{row['key']}.{end}" for end in files}}


def _unlisted_rows(folder: Path) -> dict[Path, list[Row]]:
    """The rows of parts that have lost their hidden file, as many ways of copying a folder drop
    it. They are taken from metadata.jsonl, so that those samples are kept and not drawn again."""
    bare = {part.name: part for part in folder.glob("samples/*/*") if not (part / ROWS).exists()}
    found: dict[Path, list[Row]] = {}
    for row in (read_lines(folder / "metadata.jsonl") or ()) if bare else ():
        for name in {Path(path).parent.name for path in row["files"].values()} & set(bare):
            found.setdefault(bare[name], []).append(row)
    return found


class Folders:
    def __init__(self, folder: Path, takes: Sequence[Take], syncer: Syncer) -> None:
        self._folder, self._takes, self._syncer = folder, takes, syncer
        self._unlisted = _unlisted_rows(folder)

    def _place(self, take: Take, view: int) -> Path:
        key = take.key(view - view % VIEWS_IN_A_PART)
        return self._folder / "samples" / key[:2] / key

    def _parts(self) -> Iterator[tuple[Take, range, Path]]:
        for take in self._takes:
            for views in blocks_of(take, VIEWS_IN_A_PART):
                yield take, views, self._place(take, views[0])

    def stored_rows(self) -> Iterator[Row]:
        """All that the folder has, whether or not the job wants them."""
        for path in self._folder.glob(f"samples/*/*/{ROWS}"):
            yield from read_lines(path) or ()
        for rows in self._unlisted.values():
            yield from rows

    def plan(self) -> list[Piece]:
        """What is missing or damaged."""
        for place, rows in self._unlisted.items():
            with atomic(place / ROWS, synced=True) as file:
                file.write(json_lines(rows))
        pieces = []
        for take, views, place in self._parts():
            whole = whole_rows(place, self._syncer)
            if missing := tuple(view for view in views if view not in whole):
                pieces.append(Piece(take, missing))
        return pieces

    def add(self, piece: Piece, samples: Samples) -> None:
        """A piece that failed has no samples."""
        place = self._place(piece.take, piece.views[0])
        stored = read_lines(place / ROWS) or []
        kept, listed = [row for row in stored if row["view"] not in piece.views], []
        for row, files in samples:
            row = with_files(row, files, f"{place.relative_to(self._folder).as_posix()}/")
            pictures = {f"{k}_file_name": v for k, v in row["files"].items() if v.endswith(".png")}
            first = {"file_name": next(iter(pictures.values()))} if pictures else {}
            listed.append((first | pictures | row, files))
        if listed or kept != stored:
            write_part(place, self._folder / WORK, listed, kept)
            self._syncer.add(place)

    def rows(self) -> Iterator[Row]:
        """In the order of the takes and their views."""
        for _, _, place in self._parts():
            rows = read_lines(place / ROWS) or []
            names = set(os.listdir(place)) if rows else set()
            for path in (p for row in rows for p in _paths(place, row) if p.name not in names):
                raise OSError(f"{path} has gone while the job ran; run it again")
            yield from rows
