"""Wavefront material libraries. Textures are read only for materials that are used."""

from __future__ import annotations

import math
import re
from pathlib import Path

import numpy as np

from ..._base.checks import Array
from ..._scene.material import Material
from .files import Files, as_name, as_utf8, read_whole
from .phong import Phong

_NUMBER = rb"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_OPTION = re.compile(
    rb"(?:^|\s)-(?:(o|s|t|mm|bm|boost|texres)((?:\s+" + _NUMBER + rb"(?=\s|$)){1,3})"
    rb"|(blendu|blendv|cc|clamp|imfchan|type|colorspace)\s+(\S+))"
)
MAPS = {
    "diffuse": [b"map_kd"],
    "alpha": [b"map_d"],
    "emissive": [b"map_ke"],
    "bump": [b"bump", b"map_bump", b"norm", b"map_kn"],
}
UNDRAWN = (b"disp", b"decal")
Look = tuple[Material | None, Array | None]  # and a (scale, offset) for the uv


def _numbers(text: bytes) -> list[float]:
    values = map(float, re.findall(_NUMBER, text.split(b"#")[0].replace(b",", b".")))
    return [value for value in values if math.isfinite(value)]


def _map(statement: bytes) -> tuple[bytes, dict[bytes, bytes]]:
    """A texture statement's file name, which may have spaces, and its options."""
    options = {m[1] or m[3]: m[2] or m[4] for m in _OPTION.finditer(statement)}
    return re.sub(rb"\s#.*", b"", _OPTION.sub(b"", statement)).strip().strip(b'"'), options


class Library:
    def __init__(self, files: Files) -> None:
        self._files = files
        self._entries: dict[str, tuple[Path, dict[bytes, bytes]]] = {}
        self._built: dict[tuple[str, bool], Look] = {}
        self._named: set[bytes] = set()
        self._incomplete = False

    def add(self, names: bytes) -> None:
        """Reads the library of an mtllib statement: one name with spaces, or several names."""
        if names in self._named:
            return
        self._named.add(names)
        try:
            self._read(self._files.find(_map(names)[0]))
        except (OSError, ValueError) as error:
            several = re.findall(rb"(?i)\S.*?\.mtl(?=\s|$)", names)
            for name in several if len(several) > 1 else ():
                self.add(name)
            if len(several) < 2:
                self._incomplete = True
                self._files.warn(f"the material library {error}")

    def _read(self, path: Path) -> None:
        entry: dict[bytes, bytes] = {}
        for line in re.sub(rb"\\[ \t]*(\r\n?|\n)", b" ", as_utf8(read_whole(path))).splitlines():
            word, rest, *_ = [*line.strip().split(None, 1), b"", b""]
            if word.lower() == b"newmtl":
                self._entries[as_name(rest)] = path.parent, (entry := {})
            entry[word.lower()] = rest

    def material(self, name: str | None, has_uv: bool) -> Look:
        if name is None and len(self._entries) == 1:  # some exporters never say usemtl
            name = next(iter(self._entries))
        if name not in self._entries:
            if (
                self._named
                and not self._incomplete
                and name
                and name.strip("()").lower() not in ("null", "none", "default")
            ):
                self._files.warn(f"the material {name!r} is not in its library")
            return None, None
        if (name, has_uv) not in self._built:
            self._built[name, has_uv] = self._build(name, has_uv)
        return self._built[name, has_uv]

    def _build(self, name: str, has_uv: bool) -> Look:
        folder, entry = self._entries[name]

        def numbers(key: bytes, default: float) -> list[float]:
            return (_numbers(entry.get(key, b"")) or [default])[:3]

        statements = {
            role: _map(entry[key]) for role, keys in MAPS.items() for key in keys if entry.get(key)
        }
        for key in set(UNDRAWN) & set(entry):
            self._files.leave_out(f"the {key.decode()} map of the material {name!r} is left out")
        given, bumps = (statements.get(role, (b"", {}))[1] for role in ("diffuse", "bump"))
        material = Phong(
            name,
            diffuse=np.array(numbers(b"kd", 0.86)),
            specular=np.array(numbers(b"ks", 0.3)),
            emissive=np.array(numbers(b"ke", 0)),
            shininess=numbers(b"ns", 0)[0],
            alpha=numbers(b"d", 1 - numbers(b"tr", 0)[0])[0],
            wrap="clamp" if given.get(b"clamp") == b"on" else "repeat",
            bump_strength=[*_numbers(bumps.get(b"bm", b"")), 1][0],
            maps={
                role: self._files.image(file, folder)
                for role, (file, _) in statements.items()
                if file
            },
        ).material(has_uv)
        if material.texture is None or not {b"s", b"o"} & set(given):
            return material, None
        scale, offset = _numbers(given.get(b"s", b"")), _numbers(given.get(b"o", b""))
        return material, np.array([[*scale, 1, 1][:2], [*offset, 0, 0][:2]])
