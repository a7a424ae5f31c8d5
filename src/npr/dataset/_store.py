"""A dataset on disk. Only the driver writes, and whatever is there after a crash says what is left
to do."""

from __future__ import annotations

import json
import shutil
from collections import Counter
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from .._io.saving import atomic
from ._coco import write_coco
from ._config import Config
from ._durability import Syncer
from ._fields import Fields
from ._index import write_index
from ._inputs import Inputs
from ._ledger import Ledger
from ._manifest import Manifest, refusal, stored_in
from ._parts import WORK, Folders, Piece, discard
from ._redrawing import WHEREABOUTS, whereabouts
from ._rows import LATER_FIELDS, Row, mixed_options, tabular
from ._shards import Shards
from ._sources import Model
from ._takes import Survey, Take, digest, take_of
from ._text import json_lines, printable, read_lines
from ._transforms import write_transforms
from ._worker import Result

SURVEYS = ".surveys"


class Store:
    """Nothing in the folder changes before `plan`."""

    def __init__(
        self,
        folder: Path,
        config: Config,
        inputs: Inputs,
        models: Sequence[Model],
        fields: Fields,
        root: str | None,
    ) -> None:
        self._folder, self._config, self._fields = folder, config, fields
        self.classes = inputs.classes(stored_in(folder).get("classes", ()))
        self._manifest = Manifest(folder, config, models, fields.columns, self.classes)
        self._ledger = Ledger(folder, config, inputs, root)
        self._whereabouts = whereabouts(folder, inputs, root)
        self._syncer, self._mixed = Syncer(folder), mixed_options(config)
        self._errors: list[dict[str, Any]] = []
        self.surveys: dict[str, Survey] = {
            row["model"]: row["takes"] for row in read_lines(folder / SURVEYS) or ()
        }

    def _with_fields(self, row: Row) -> Row:
        return row | self._fields.of(row["model"])

    def _check_nothing_is_dropped(self, takes: Sequence[Take]) -> None:
        views = {digest(take.name): take.views for take in takes}
        for row in self._layout.stored_rows():
            wanted = views.get(take_of(row["key"]))
            if wanted is None:
                raise refusal(
                    [
                        f"models was a set with {row['model']!r} in it, and is now one without; "
                        "names count from the folder that all models share"
                    ]
                )
            if row["view"] >= wanted:
                raise refusal([f"views was at least {row['view'] + 1}, and is now {wanted}"])

    def plan(self, takes: Sequence[Take]) -> list[Piece]:
        """Claims the folder for these takes, and returns what is left to draw."""
        folder, size = self._folder, self._config["shard_size"]
        self._layout = (
            Shards(folder, takes, self._syncer, size, self._with_fields)
            if self._config["format"] == "webdataset"
            else Folders(folder, takes, self._syncer)
        )
        self._check_nothing_is_dropped(takes)
        for leftover in (*folder.glob(".*.partial"), *folder.glob("shards/.*.partial")):
            if leftover.is_dir():
                shutil.rmtree(leftover, ignore_errors=True)
            else:
                leftover.unlink(missing_ok=True)
        self._manifest.write(complete=False)
        surveys = ({"model": name, "takes": self.surveys[name]} for name in sorted(self.surveys))
        self._write_lines(SURVEYS, surveys, unless_empty=True)
        self._write_lines(WHEREABOUTS, [self._whereabouts])
        return self._layout.plan()

    def _write_lines(self, name: str, rows: Iterable[Any], unless_empty: bool = False) -> None:
        if (data := json_lines(rows)) or not unless_empty:
            with atomic(self._folder / name, synced=True) as file:
                file.write(data)
        else:
            (self._folder / name).unlink(missing_ok=True)

    def note_failure(self, piece: Piece, error: str) -> None:
        ends = [piece.views[0], piece.views[-1]]
        name = printable(piece.take.model.name)
        self._errors.append({"model": name, "views": ends, "error": error, "key": piece.key})

    def add(self, piece: Piece, result: Result) -> None:
        if result.error is not None:
            self.note_failure(piece, result.error)
            with (self._folder / "errors.jsonl").open("ab") as file:  # put in order at the end
                file.write(json_lines(self._errors[-1:]))
        elif self._manifest.contents["renderer"] is None:
            self._manifest.contents["renderer"] = result.renderer
            self._manifest.write(complete=False)
        if result.error is None:
            self._ledger.note(piece.take.model, result.read)
        self._layout.add(piece, [(tabular(row, self._mixed), own) for row, own in result.samples])
        self._syncer.flush_if_due()

    def finish(self, skipped: Sequence[Row], transforms: bool) -> tuple[int, int, Counter[str]]:
        """Writes the files that sum the dataset up. Returns how many samples there are, how many
        models failed, and how many samples have each flag, with "" for any."""
        folder, samples, flags = self._folder, 0, Counter[str]()
        earlier = LATER_FIELDS | {"release": self._manifest.contents["package_version"]}
        with atomic(folder / "metadata.jsonl", synced=True) as metadata:
            for row in self._layout.rows():
                row |= {name: value for name, value in earlier.items() if name not in row}
                metadata.write(json_lines([self._with_fields(tabular(row, self._mixed))]))
                flags.update([*row["flags"].split(), ""] if row["flags"] else [])
                samples += 1
        errors = sorted(self._errors, key=lambda error: (error["model"], error["key"]))
        self._write_lines("errors.jsonl", errors)
        self._write_lines("skipped.jsonl", skipped, unless_empty=True)
        if transforms or (folder / "transforms").is_dir():
            with (folder / "metadata.jsonl").open("rb") as file:
                write_transforms(folder, map(json.loads, file))
        if self._config["coco"] and self.classes:
            write_coco(folder, self.classes.names)
        self._ledger.tidy()
        failed = len({error["model"] for error in errors})
        discard(folder / WORK)
        self._syncer.has_damage = False
        with ThreadPoolExecutor(1) as waiting:  # for the disk, while the index is drawn
            flushed = waiting.submit(self._syncer.flush)
            write_index(folder, samples, failed)
        flushed.result()
        self._manifest.write(samples=samples, complete=True)
        return samples, failed, flags
