"""Finds what a dataset is drawn from, and what has to be passed over."""

from __future__ import annotations

import glob
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from .. import samples
from .._base import checks
from .._base.errors import LoadError, warn
from .._base.pillow_files import HEIF_NEEDS, HEIF_SUFFIXES
from .._io.buffers import BUFFER_SUFFIXES
from .._io.footage import VIDEO_SUFFIXES, first_few, image_suffixes
from .._io.meshes import CONVERSIONS, MESH_SUFFIXES
from .._scene.scene import Scene
from ._held import Held
from ._text import printable

CLIP_SUFFIXES = (*VIDEO_SUFFIXES, ".gif")
# Files that go with models or describe them, and that nobody expects to be drawn.
COMPANIONS = {"", ".mtl", ".bin", ".txt", ".md", ".html", ".pdf", ".csv", ".tsv", ".json", ".jsonl"}
COMPANIONS |= {".toml", ".yaml", ".yml", ".frag", ".py", ".db", ".ini"}
OTHER_TEXTURES = {".exr", ".hdr", ".ktx", ".ktx2", ".basis"}


def _suffix(name: str) -> str:
    return os.path.splitext(name)[1].lower()


@dataclass(frozen=True)
class Model:
    """A mesh file or a built-in scene; or else a photograph, a file of buffers or a video. Or it
    is `held` in memory, or is a scene that is made for its `number`."""

    name: str  # relative to the folder that all share, so it is the same on any machine
    location: str  # only its name, if it is not a file
    held: Held | None = None  # the source itself, or with a number, the function that makes it
    number: int | None = None
    members: tuple[Model, ...] = ()  # with a number and no function, those that are arranged

    @property
    def is_file(self) -> bool:
        return self.held is None and self.number is None and not self.name.startswith("sample:")

    @property
    def member_name(self) -> str:
        """Its name in a scene, which starts with a folder if it has any."""
        if self.is_file and "/" not in self.name:
            return f"{Path(self.location).parent.name}/{self.name}"
        return self.name if self.held else self.name.removeprefix("sample:")

    @property
    def is_clip(self) -> bool:
        return self.is_file and _suffix(self.location) in CLIP_SUFFIXES

    @property
    def is_mesh(self) -> bool:
        if self.held and self.number is None:
            return self.held.is_scene
        suffix = _suffix(self.location)
        return not self.is_file or suffix in MESH_SUFFIXES or suffix not in _picture_suffixes()


@cache
def _picture_suffixes() -> set[str]:
    """This imports all of Pillow's readers, which a job of models can do without."""
    return {*image_suffixes(), *BUFFER_SUFFIXES, *CLIP_SUFFIXES}


def sample_scene(location: str) -> Scene | None:
    """The built-in scene that "sample:NAME" means."""
    if not location.startswith("sample:"):
        return None
    scene: Scene = getattr(
        samples, checks.choice("a sample's name", location[7:], samples._SCENES)
    )()
    return scene


def _files_in(top: str) -> Iterator[str]:
    """A dataset that lies in the folder is not part of it."""
    for folder, inner, names in os.walk(top):
        if folder != top and "manifest.json" in names and {".lock", "metadata.jsonl"} & set(names):
            inner.clear()
        else:
            yield from (os.path.join(folder, name) for name in names if not name.startswith("."))


def _sorted_out(folders: Sequence[str], named: Sequence[str]) -> tuple[set[str], dict[str, str]]:
    """The sources, and why each other file is not one. Beside models, images are textures."""
    files = {path: _suffix(path) for folder in folders for path in _files_in(folder)}
    if not files:
        return set(), {}
    has_models = bool({*files.values(), *map(_suffix, named)} & {*MESH_SUFFIXES, *CONVERSIONS})
    pictures = _picture_suffixes()
    wanted = MESH_SUFFIXES if has_models else pictures
    expected = {*wanted, *COMPANIONS, *image_suffixes(), *OTHER_TEXTURES}

    def reason(suffix: str) -> str:
        if suffix in pictures:
            return "it lies among models; name it, or put it in a folder of its own"
        if suffix in HEIF_SUFFIXES:
            return HEIF_NEEDS
        advice = f"; {CONVERSIONS[suffix]}" if suffix in CONVERSIONS else ""
        return f"npr cannot read {suffix} files{advice}"

    found = {path for path, suffix in files.items() if suffix in wanted}
    return found, {path: reason(end) for path, end in files.items() if end not in expected}


def find_files(entries: Sequence[Any]) -> tuple[list[Model], list[dict[str, str]]]:
    """From files, folders, glob patterns and "sample:NAME", in a fixed order. With them comes a row
    for each file that is skipped."""
    found, built_in = set(), set()
    roots: list[str] = []
    reasons: dict[str, str] = {}
    for entry in map(os.fspath, entries):
        if entry.startswith("sample:"):
            built_in.add("sample:" + checks.choice("a sample's name", entry[7:], samples._SCENES))
            continue
        matches = [entry] if os.path.lexists(entry) else glob.glob(entry, recursive=True)
        if not matches:
            raise LoadError(f"cannot read {entry}: there is no such file or folder")
        folders = [os.path.abspath(match) for match in matches if os.path.isdir(match)]
        named = [os.path.abspath(match) for match in matches if not os.path.isdir(match)]
        roots += [*folders, *map(os.path.dirname, named)]
        inside, others = _sorted_out(folders, named)
        found |= {*inside, *named}
        reasons |= others
    shared = os.path.commonpath(roots) if roots else ""

    def name_of(path: str) -> str:
        return Path(os.path.relpath(path, shared)).as_posix()

    skipped = [
        {"model": printable(name_of(path)), "reason": reasons[path]}
        for path in sorted(set(reasons) - found)
    ]
    names = first_few([row["model"] for row in skipped])
    if not found and not built_in:
        raise ValueError(
            f"models has no mesh files ({', '.join(MESH_SUFFIXES)}), images, buffers or videos"
            + (f"; it has {names}, and {skipped[0]['reason']}" if skipped else "")
        )
    if skipped:
        warn(f"{len(skipped):,} of the files are skipped: {names}")
    return [Model(name, name) for name in sorted(built_in)] + [
        Model(name_of(path), path) for path in sorted(found)
    ], skipped
