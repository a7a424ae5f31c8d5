"""The WebDataset format. Pieces wait as parts until their shard is packed. Beside each shard,
hidden files list its rows and its failures, and these belong to it for good: a repair or a retry
packs that shard again, and new samples go into new shards."""

from __future__ import annotations

import contextlib
import io
import itertools
import json
import tarfile
import tempfile
from array import array
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

import numpy as np

from .._io.saving import atomic
from ._durability import Syncer, sync
from ._encoding import fault_in
from ._parts import (
    ROWS,
    VIEWS_IN_A_PART,
    WORK,
    Piece,
    Samples,
    blocks_of,
    discard,
    read_loose,
    whole_rows,
    with_files,
    write_part,
)
from ._reading import members_of, read_member
from ._rows import Row
from ._takes import Take, digest, take_of
from ._text import json_lines, read_lines

ERRORS = ".errors"
Index = tuple[int, int]  # of a sample: its take's number, and its view


def _beside(shard: Path, suffix: str) -> Path:
    return shard.with_name(f".{shard.stem}{suffix}")


def _rows_inside(shard: Path) -> Iterator[Row]:
    for name in members_of(shard) if shard.exists() else ():
        if name.partition(".")[2] == "json":
            with contextlib.suppress(ValueError):
                yield json.loads(read_member(shard, name))


def _rows_of(shard: Path) -> list[Row]:
    return read_lines(_beside(shard, ROWS)) or list(_rows_inside(shard))


class Shards:
    """`revised` gives a row the fields that it should now have."""

    def __init__(
        self,
        folder: Path,
        takes: Sequence[Take],
        syncer: Syncer,
        size: int,
        revised: Callable[[Row], Row],
    ) -> None:
        self._folder, self._takes, self._syncer, self._revised = folder, takes, syncer, revised
        self._numbers = {digest(take.name): number for number, take in enumerate(takes)}
        self._span = min(VIEWS_IN_A_PART, size)
        longest = min(self._span, max((take.views for take in takes), default=1))
        self._pieces_in_one = max(1, size // longest)
        self._pieces: dict[Path, list[Piece]] = {}  # that each unpacked shard lacks
        self._waiting: Counter[Path] = Counter()
        self._homes: dict[str, Path] = {}  # by the key of a piece that is to be drawn
        self._failures: set[str] = set()  # the keys of the pieces that failed in this run

    def _path(self, number: int) -> Path:
        return self._folder / "shards" / f"{number:06d}.tar"

    def _existing(self) -> list[Path]:
        paths = [*self._folder.glob("shards/*.tar"), *self._folder.glob(f"shards/.*{ROWS}")]
        stems = {path.stem.lstrip(".") for path in paths}
        return [self._path(number) for number in sorted(map(int, filter(str.isdecimal, stems)))]

    def _place(self, piece: Piece) -> Path:
        return self._folder / WORK / piece.key

    def _index(self, row: Row) -> Index:
        return self._numbers[take_of(row["key"])], row["view"]

    def stored_rows(self) -> Iterator[Row]:
        """All that the folder has, whether or not the job wants them."""
        for shard in self._existing():
            yield from _rows_of(shard)

    def _failed(self, shard: Path) -> Iterator[Index]:
        for error in read_lines(_beside(shard, ERRORS)) or ():
            take = take_of(error.get("key", digest(error["model"])))
            if (number := self._numbers.get(take)) is not None:
                first, last = error["views"]
                yield from (
                    (number, view) for view in range(self._takes[number].views)[first : last + 1]
                )

    def _whole(self, shard: Path, rows: list[Row]) -> list[Row]:
        if self._syncer.trusts([shard, _beside(shard, ROWS)]):
            return rows
        read = partial(read_member, shard)
        inside = {row.get("key") for row in _rows_inside(shard)}
        return [row for row in rows if row["key"] in inside and not fault_in(row, read)]

    def _as_pieces(self, wanted: Sequence[Index]) -> list[Piece]:
        groups = itertools.groupby(wanted, lambda index: (index[0], index[1] // self._span))
        return [Piece(self._takes[n], tuple(v for _, v in group)) for (n, _), group in groups]

    def plan(self) -> list[Piece]:
        """What is missing or damaged."""
        is_placed = [bytearray(take.views) for take in self._takes]
        existing = self._existing()
        for row in itertools.chain.from_iterable(map(_rows_of, existing)):
            number, view = self._index(row)
            is_placed[number][view] = True
        for shard in existing:
            rows = _rows_of(shard)
            lacking = set(map(self._index, rows)) - set(map(self._index, self._whole(shard, rows)))
            self._syncer.has_damage |= bool(lacking)
            for number, view in self._failed(shard):
                lacking |= set() if is_placed[number][view] else {(number, view)}
                is_placed[number][view] = True
            is_stale = not rows or any(self._revised(row) != row for row in rows)
            if lacking or is_stale or not read_lines(_beside(shard, ROWS)):
                self._pieces[shard] = self._as_pieces(sorted(lacking))
        # A shard of which nothing is known gives its number up.
        taken = {s for s in existing if self._pieces.get(s, True) or _rows_of(s)}
        free = (path for path in map(self._path, itertools.count()) if path not in taken)
        fresh = (
            Piece(take, missing)
            for take, placed in zip(self._takes, is_placed, strict=True)
            for views in blocks_of(take, self._span)
            if (missing := tuple(view for view in views if not placed[view]))
        )
        while group := list(itertools.islice(fresh, self._pieces_in_one)):
            self._pieces[next(free)] = group
        return [piece for shard in self._pieces for piece in self._undrawn(shard)]

    def _undrawn(self, shard: Path) -> Iterator[Piece]:
        for piece in self._pieces[shard]:
            if not set(piece.views) <= set(whole_rows(self._place(piece), self._syncer)):
                self._homes[piece.key] = shard
                self._waiting[shard] += 1
                yield piece

    def add(self, piece: Piece, samples: Samples) -> None:
        """A piece that failed has no samples."""
        discard(place := self._place(piece))
        if samples:
            listed = [(with_files(row, files), files) for row, files in samples]
            write_part(place, self._folder / WORK, listed, ())
            self._syncer.add(place)
        else:
            self._failures.add(piece.key)
        self._waiting[shard := self._homes.pop(piece.key)] -= 1
        if not self._waiting[shard]:
            self._pack(shard)

    def _pack(self, shard: Path) -> None:
        pieces, listed = self._pieces.pop(shard), _rows_of(shard)
        sources: dict[Index, tuple[Row, Callable[[str], bytes]]] = {
            self._index(row): (row, partial(read_member, shard))
            for row in self._whole(shard, listed)
        }
        failures = []
        for piece in pieces:
            place = self._place(piece)
            drawn = [row for row in read_lines(place / ROWS) or () if row["view"] in piece.views]
            for row in drawn:
                sources[self._index(row)] = row, partial(read_loose, place)
            if not drawn and piece.key not in self._failures:
                raise FileNotFoundError(
                    f"{place} was removed before it was packed. If no other run is writing "
                    "there, run the job again"
                )
            if not drawn:
                ends = [piece.views[0], piece.views[-1]]
                failures.append({"key": piece.key, "model": piece.take.model.name, "views": ends})
        ordered = [sources[index] for index in sorted(sources)]
        rows = [self._revised(row) | {"shard": f"shards/{shard.name}"} for row, _ in ordered]
        is_changed = rows != listed or len(failures) < len(pieces)
        # A tar is never newer than these, so no sample in it is unknown to the next run.
        for suffix, lines in ((ERRORS, failures), (ROWS, rows)):
            with atomic(_beside(shard, suffix), synced=True) as file:
                file.write(json_lines(lines))
        if not rows:  # readers fail on an empty tar
            shard.unlink(missing_ok=True)
        elif is_changed:
            _write_tar(shard, rows, [read for _, read in ordered])
        sync(shard.parent)
        for piece in pieces:
            discard(self._place(piece))

    def rows(self) -> Iterator[Row]:
        """In the order of the takes and their views, whichever shards they are in."""
        for shard in list(self._pieces):
            self._pack(shard)
        entries = array("q")
        with tempfile.TemporaryFile(dir=self._folder, suffix=".partial", prefix=".") as heap:
            for row in self.stored_rows():
                entries.extend((*self._index(row), heap.tell()))
                heap.write(json_lines([row]))
            takes, views, offsets = np.reshape(entries, (-1, 3)).T
            for offset in offsets[np.lexsort((views, takes))]:
                heap.seek(offset)
                yield json.loads(heap.readline())


def _write_tar(shard: Path, rows: list[Row], readers: list[Callable[[str], bytes]]) -> None:
    with atomic(shard, synced=True) as file, tarfile.open(fileobj=file, mode="w") as tar:
        for row, read in zip(rows, readers, strict=True):
            contents = {name: read(name) for name in row["files"].values()}
            for name, data in (contents | {f"{row['key']}.json": json.dumps(row).encode()}).items():
                entry = tarfile.TarInfo(name)
                entry.size = len(data)
                tar.addfile(entry, io.BytesIO(data))
