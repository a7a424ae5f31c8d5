"""A dataset on disk. Only the driver writes, and a part or shard appears by one rename or not at
all, so whatever is there after a crash is whole, and says what is left to do."""

from __future__ import annotations

import contextlib
import fcntl
import io
import json
import os
import shutil
import tarfile
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from .._gpu.driver import info
from .._io.saving import atomic
from ._config import ADDED_SETTINGS, Model
from ._index import write_index
from ._reading import FORMAT_VERSION
from ._sampling import digest, key_of
from ._worker import Result

VIEWS_IN_A_PART = 16
CONVENTIONS = {
    "world": "right-handed, Y up",
    "pixels": "x right, y down, the centre of the first pixel at (0, 0)",
    "world_to_camera": "4x4, OpenCV axes: X right, Y down, Z forward",
    "K": "pixels; if orthographic, it maps camera (x, y, 1) with no division by z",
    "depth": "float32 along the view axis in scene units; 0 for nothing",
    "normal": "float32 unit vectors: X right, Y up, Z toward the viewer",
    "id": "int32; 0 for the background, otherwise the mesh's position plus one",
    "flow": "float32 (x, y) in pixels, to the next or the previous view; 0 on the background",
    "occlusion": "true where the pixel's point is hidden or out of frame in that view",
    "lights": "direction is the way the light travels, in world space",
}
Part = tuple[Model, range]


def _lines(rows: Any) -> bytes:
    return "".join(json.dumps(row) + "\n" for row in rows).encode()


def release_that_began(folder: Path) -> str | None:
    path = folder / "manifest.json"
    return json.loads(path.read_bytes()).get("package_version") if path.is_file() else None


class Store:
    def __init__(self, folder: Path, config: Mapping[str, Any], models: Sequence[Model]) -> None:
        self.folder, self.config, self.models = folder, config, models
        self.sharded = config["format"] == "webdataset"
        self._work = folder / ".work"
        self._span = min(VIEWS_IN_A_PART, config["shard_size"] if self.sharded else VIEWS_IN_A_PART)
        self._parts_of_a_model = -(-config["views"] // self._span)
        self._parts = len(models) * self._parts_of_a_model
        self._in_a_shard = max(1, config["shard_size"] // min(self._span, config["views"]))
        self._manifest = {
            "format_version": FORMAT_VERSION,
            "configuration": config,
            "models": {"count": len(models), "digest": digest(*(model.name for model in models))},
            "conventions": CONVENTIONS,
        }
        self._errors: dict[int, dict[str, Any]] = {}  # by part, in this run

    def _part(self, number: int) -> Part:
        model, piece = divmod(number, self._parts_of_a_model)
        return self.models[model], range(self.config["views"])[piece * self._span :][: self._span]

    def _place(self, number: int) -> Path:
        model, views = self._part(number)
        key = key_of(model, views[0])
        return self._work / key if self.sharded else self.folder / "samples" / key[:2] / key

    def _shard(self, number: int) -> tuple[Path, range]:
        index = number // self._in_a_shard
        return self.folder / "shards" / f"{index:06d}.tar", range(self._parts)[
            index * self._in_a_shard :
        ][: self._in_a_shard]

    @contextlib.contextmanager
    def opened(self) -> Iterator[None]:
        self.folder.mkdir(parents=True, exist_ok=True)
        handle = os.open(self.folder, os.O_RDONLY)
        try:
            try:
                fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise ValueError(f"out is being written by another run: {self.folder}") from None
            except OSError:  # some network file systems have no locks
                pass
            self._claim()
            yield
        finally:
            os.close(handle)

    def _claim(self) -> None:
        path = self.folder / "manifest.json"
        if path.exists():
            stored = json.loads(path.read_bytes())
            before = {
                **ADDED_SETTINGS,
                **stored.get("configuration", {}),
                **{k: stored.get(k) for k in ("format_version", "models")},
            }
            now = {
                **self.config,
                "format_version": FORMAT_VERSION,
                "models": self._manifest["models"],
            }
            if changed := [
                f"{k} was {before.get(k)}, and is now {v}"
                for k, v in now.items()
                if before.get(k) != v
            ]:
                raise ValueError(
                    f"out has a dataset of another configuration ({'; '.join(changed)}); "
                    "choose a new folder"
                )
            self._manifest = stored
        elif any(not entry.name.endswith(".partial") for entry in self.folder.iterdir()):
            raise ValueError(f"out is not empty and holds no dataset: {self.folder}")
        else:
            self._manifest |= {
                "package_version": (driver := info())["version"],
                "renderer": driver["renderer"],
            }
        for pattern in (".*.partial", "shards/.*.partial"):
            for leftover in self.folder.glob(pattern):
                leftover.unlink()
        self._write_manifest(complete=False)

    def _write_manifest(self, **state: object) -> None:
        with atomic(self.folder / "manifest.json") as file:
            file.write(json.dumps(self._manifest | state, indent=2).encode() + b"\n")

    def _is_done(self, number: int) -> bool:
        return self._place(number).is_dir() or (self.sharded and self._shard(number)[0].exists())

    def left(self) -> Iterator[tuple[int, Model, range]]:
        return ((n, *self._part(n)) for n in range(self._parts) if not self._is_done(n))

    def add(self, number: int, result: Result) -> None:
        model, views = self._part(number)
        if result.error is not None:
            self._errors[number] = {
                "model": model.name,
                "views": [views[0], views[-1]],
                "error": result.error,
            }
            with (self.folder / "errors.jsonl").open("ab") as file:  # rewritten in order at the end
                file.write(_lines([self._errors[number]]))
        else:
            place, draft = self._place(number), self._work / "draft"
            shutil.rmtree(draft, ignore_errors=True)
            draft.mkdir(parents=True)
            prefix = "" if self.sharded else f"{place.relative_to(self.folder)}/"
            rows = []
            for row, files in result.samples:
                paths = {end.split(".")[0]: f"{prefix}{row['key']}.{end}" for end in files}
                pictures = {
                    f"{name}_file_name": path
                    for name, path in paths.items()
                    if path.endswith(".png")
                }
                columns = (
                    {"file_name": next(iter(pictures.values())), **pictures}
                    if pictures and not self.sharded
                    else {}
                )
                rows.append({**columns, **row, "files": paths})
                for end, data in files.items():
                    (draft / f"{row['key']}.{end}").write_bytes(data)
            (draft / ".rows").write_bytes(_lines(rows))
            place.parent.mkdir(parents=True, exist_ok=True)
            draft.rename(place)
        if self.sharded:
            self._pack(number)

    def _pack(self, number: int) -> None:
        """Once every part of a shard is accounted for. Its rows and errors are kept beside it."""
        path, members = self._shard(number)
        if path.exists() or not all(
            n in self._errors or self._place(n).is_dir() for n in reversed(members)
        ):
            return
        rows = []
        with atomic(path) as file, tarfile.open(fileobj=file, mode="w") as tar:
            for place in (self._place(n) for n in members if n not in self._errors):
                for row in map(json.loads, (place / ".rows").read_bytes().splitlines()):
                    rows.append(row | {"shard": f"shards/{path.name}"})
                    contents = {name: (place / name).read_bytes() for name in row["files"].values()}
                    for name, data in {
                        **contents,
                        f"{row['key']}.json": json.dumps(rows[-1]).encode(),
                    }.items():
                        entry = tarfile.TarInfo(name)
                        entry.size = len(data)
                        tar.addfile(entry, io.BytesIO(data))
            for suffix, lines in (
                (".rows", rows),
                (".errors", [self._errors.pop(n) for n in members if n in self._errors]),
            ):
                with atomic(path.with_name(f".{path.stem}{suffix}")) as beside:
                    beside.write(_lines(lines))
        for n in members:
            shutil.rmtree(self._place(n), ignore_errors=True)

    def finish(self) -> tuple[int, int]:
        """Writes the files that sum the dataset up. Returns the samples, and the failed models."""
        samples, failed = 0, set()
        with (
            atomic(self.folder / "metadata.jsonl") as metadata,
            atomic(self.folder / "errors.jsonl") as errors,
        ):
            for number in range(0, self._parts, self._in_a_shard if self.sharded else 1):
                if self.sharded:
                    self._pack(number)
                    path = self._shard(number)[0]
                    rows, faults = (
                        path.with_name(f".{path.stem}{suffix}").read_bytes()
                        for suffix in (".rows", ".errors")
                    )
                elif number in self._errors:
                    rows, faults = b"", _lines([self._errors[number]])
                else:
                    rows, faults = (self._place(number) / ".rows").read_bytes(), b""
                metadata.write(rows)
                errors.write(faults)
                samples += rows.count(b"\n")
                failed |= {json.loads(line)["model"] for line in faults.splitlines()}
        shutil.rmtree(self._work, ignore_errors=True)
        write_index(self.folder, samples, len(failed))
        self._write_manifest(complete=True)
        return samples, len(failed)
