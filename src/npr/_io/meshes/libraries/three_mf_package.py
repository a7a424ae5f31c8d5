"""What is read of a 3MF package before the library gets it: how much it holds, and which of its
volumes only steer a slicer."""

from __future__ import annotations

import io
import re
import zipfile
import zlib
from collections.abc import Mapping
from functools import cache
from xml.etree import ElementTree

from ..rigs import check_counts

MOST_BYTES = 4 << 30  # unpacked
MOST_NESTING = 64
PRUSA, BAMBU = "Metadata/Slic3r_PE_model.config", "Metadata/model_settings.config"
SOLID = ("ModelPart", "normal_part")
CURA = ("infill_mesh", "cutting_mesh", "anti_overhang_mesh")  # settings that make a mesh a modifier
_TAG = re.compile(rb"<(?:\w+:)?(object|component|item)\s([^>]*)>")
_ATTRIBUTE = re.compile(rb"""(\w+)\s*=\s*["']([^"']*)""")
Key = tuple[str, bytes]  # of an object: its file and its id


def _check_components(archive: zipfile.ZipFile) -> None:
    """Components may hold components, so a small file can stand for billions of meshes."""
    held: dict[Key | None, list[Key]] = {None: []}
    for name in (name for name in archive.namelist() if name.lower().endswith(".model")):
        owner = None
        for tag, text in _TAG.findall(archive.read(name)):
            said = dict(_ATTRIBUTE.findall(text))
            if tag == b"object":
                held[owner := (name, said.get(b"id", b""))] = []
            else:
                path = said.get(b"path", b"").decode(errors="replace").lstrip("/") or name
                held[None if tag == b"item" else owner].append((path, said.get(b"objectid", b"")))

    @cache
    def count(key: Key | None, depth: int) -> int:
        if depth > MOST_NESTING:
            raise ValueError("its components contain themselves, or are nested too deeply")
        return sum(count(own, depth + 1) for own in held.get(key, ())) or 1

    check_counts(0, max(count(key, 0) for key in held))


class Project:
    """`spans` has, by object, the kind and the triangles of each volume that is no part of it, and
    `parts` has that kind by built object and component."""

    def __init__(self, data: bytes) -> None:
        self.spans: dict[int, list[tuple[str, slice]]] = {}
        self.parts: dict[tuple[int, int], str] = {}
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                if (size := sum(own.file_size for own in archive.infolist())) > MOST_BYTES:
                    raise ValueError(f"it unpacks to {size:,} bytes; the limit is {MOST_BYTES:,}")
                _check_components(archive)
                for name in {PRUSA, BAMBU} & set(archive.namelist()):
                    self._read(ElementTree.fromstring(archive.read(name)))
        except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, SyntaxError) as error:
            raise ValueError(f"it is truncated or damaged ({error})") from None

    def _read(self, config: ElementTree.Element) -> None:
        for whole in config.iter("object"):
            number = int(whole.get("id", 0))
            for volume in whole.iter("volume"):
                said = {own.get("key"): own.get("value") for own in volume.iter("metadata")}
                kind = said.get("volume_type") or (
                    "modifier" if said.get("modifier") == "1" else None
                )
                span = slice(int(volume.get("firstid", 0)), int(volume.get("lastid", -1)) + 1)
                if kind and kind not in SOLID:
                    self.spans.setdefault(number, []).append((kind, span))
            for part in whole.iter("part"):
                if (kind := part.get("subtype")) and kind not in SOLID:
                    self.parts[number, int(part.get("id", 0))] = kind

    def kind_of(self, top: int, own: int, notes: Mapping[str, str]) -> str | None:
        """If a whole mesh is such a volume."""
        settings = (name for name in CURA if notes.get(name, "").lower() == "true")
        return self.parts.get((top, own)) or next(settings, None)
