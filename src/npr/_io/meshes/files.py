"""The one place where a model's bytes are read, its text decoded and its references followed."""

from __future__ import annotations

import codecs
import io
import os
import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path

from ..._base.checks import Array
from ..._base.errors import LoadError
from ..._base.pillow_files import decode_texture
from ..._scene.textures import Texels

# A file name in a legacy code page is read in each of these, until one names a file that exists.
CODE_PAGES = ("cp1252", "cp932", "gbk", "cp1251", "cp949", "cp950", "cp1250", "cp437", "mac_roman")
# Where a file is sought by its name alone: beside the model, and where packs keep textures.
TEXTURE_FOLDERS = [
    place.split()
    for above in ("", ".. ")
    for place in (
        above + own
        for own in (
            "",
            "textures",
            "texture",
            "materials textures",
            "materials",
            "images",
            "tex",
            "maps",
        )
    )
]
NO_FACES = "it has no faces; point clouds and lines cannot be drawn"
KTX2_MAGIC = b"\xabKTX 20"
LFS_POINTER = b"version https://git-lfs.github.com/spec/"


def as_utf8(data: bytes) -> bytes:
    """Text with its byte-order mark removed and UTF-16 or UTF-32 recoded. Legacy bytes stay."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif re.match(rb"(?:[^\0]\0){3}|(?:\0[^\0]){3}", data):
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    else:
        return data.removeprefix(codecs.BOM_UTF8)
    return data.decode(encoding, errors="replace").encode()


def as_name(data: bytes) -> str:
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def read_whole(path: Path, label: str | None = None) -> bytes:
    data = path.read_bytes()
    if as_utf8(data[:200]).startswith(LFS_POINTER):
        raise ValueError(
            f"{label or repr(path.name)} is only a Git LFS pointer; run `git lfs pull` to fetch it"
        )
    return data


def _spellings(reference: bytes | str) -> Iterator[str]:
    if isinstance(reference, str):
        yield reference
        return
    yield os.fsdecode(reference)
    for page in () if reference.isascii() else CODE_PAGES:
        yield reference.decode(page, errors="replace")


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


def _in_any_case(folder: Path, parts: list[str]) -> Path:
    for part in parts:
        if not os.path.exists(folder / part) and os.path.isdir(folder):
            matches = (
                name for name in sorted(os.listdir(folder)) if _folded(name) == _folded(part)
            )
            part = next(matches, part)
        folder = folder / part
    return folder


class Files:
    """A model and what it refers to. `problems` collects what was wrong but not fatal."""

    def __init__(
        self, path: Path, root: str | os.PathLike[str] | None, strict: bool = False
    ) -> None:
        if path.exists() and not path.is_file():
            raise ValueError("it is not a regular file")
        self.data = read_whole(path, "it")
        if not self.data:
            raise ValueError("it is empty")
        self.path, self.strict = path, strict
        self.folder = path.absolute().parent.resolve()
        self.roots = [self.folder.parent if root is None else Path(root).resolve(), self.folder]
        # Download caches link a model and its companions to one store of files.
        self.store = path.resolve().parent
        self.opened = [os.path.abspath(path)]  # and then all that it refers to
        self.problems: list[str] = []
        self.damage: list[str] = []  # those of them that `strict` refuses
        # A reader sets these if the file states them, and leaves the model in the file's own axes.
        self.up: str | Array = "y"  # an axis, or the 4x4 matrix that turns the model upright
        self.metres_per_unit: float | None = None
        self._images: dict[Path, Texels | None] = {}

    def warn(self, problem: str) -> None:
        """Of damage that can be worked round, such as a missing texture."""
        self.leave_out(problem)
        if problem not in self.damage:
            self.damage.append(problem)

    def leave_out(self, problem: str) -> None:
        """Of a feature of a sound file that npr does not draw."""
        if problem not in self.problems:
            self.problems.append(problem)

    def find(self, reference: bytes | str, folder: Path | None = None) -> Path:
        """The file that a reference means, from `folder` or else the model's."""
        folder = folder or self.folder
        shown = reference if isinstance(reference, str) else as_name(reference)
        if re.match(r"(?i)(?!file:|package:|model:)[a-z][a-z0-9+.-]+://", shown):
            raise ValueError(f"{shown!r} is on a network, and is not fetched")
        reason = "is missing"
        for spelling in _spellings(reference):
            text = (
                re.sub(r"(?i)^(?:file://|(?:package|model)://[^/]*)", "", spelling)
                .replace("\\", "/")
                .replace("\0", "")
            )
            parts = [part for part in text.split("/") if part] or [""]
            absolute = re.match(r"/|[A-Za-z]:", text)
            # Another machine's path, or a folder that has since moved, is tried beside the model.
            tries = [(Path("/") if absolute else folder, parts), (folder, parts[-2:])]
            tries += [(folder, [*place, parts[-1]]) for place in TEXTURE_FOLDERS]
            tries += [(folder, ["..", *parts[-count:]]) for count in (3, 2)]
            for start, route in tries:
                if not self._is_allowed(Path(os.path.normpath(start.joinpath(*route)))):
                    if route is parts and not absolute:
                        reason = f"lies outside {self.roots[0]}; see root="
                    continue
                found = _in_any_case(start, route)
                if os.path.isfile(found):
                    if self._is_allowed(found.resolve()) or found.resolve().parent == self.store:
                        self.opened.append(os.path.abspath(found))
                        return found
                    reason = f"links outside {self.roots[0]}; see root="
        raise ValueError(f"{shown!r} {reason}")

    def check_allowed(self, name: str) -> None:
        """For a file that a library has found by itself."""
        path = Path(name).resolve()
        if not self._is_allowed(path) and path.parent != self.store:
            raise ValueError(
                f"it refers to {name!r}, which lies outside {self.roots[0]}; see root="
            )
        self.opened.append(os.fspath(path))

    def _is_allowed(self, path: Path) -> bool:
        return any(path.is_relative_to(root) for root in self.roots)

    def image(self, reference: bytes | str, folder: Path | None = None) -> Texels | None:
        """A texture, or None with a warning."""
        try:
            path = self.find(reference, folder)
            if path not in self._images:
                self._images[path] = self.decode(read_whole(path), f"the texture {path.name!r}")
        except (OSError, ValueError) as error:
            self.warn(f"the texture {error}")
            return None
        return self._images[path]

    def decode(self, data: bytes, label: str) -> Texels | None:
        if data.startswith(KTX2_MAGIC):
            self.leave_out(f"{label} is KTX2, which cannot be decoded, and is left out")
            return None
        try:
            return Texels(label, decode_texture(io.BytesIO(data), label))
        except (LoadError, TypeError, ValueError) as error:
            self.warn(str(error))
            return None
