"""Wavefront material libraries. Textures are read only for materials that are used."""

from __future__ import annotations

import math
import re
from pathlib import Path
from typing import Any

import numpy as np

from ..._base.checks import Array
from ..._scene.material import Material, Texels
from .files import Files, as_name, as_utf8

_NUMBER = rb"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_OPTION = re.compile(
    rb"(?:^|\s)-(?:(o|s|t|mm|bm|boost|texres)((?:\s+" + _NUMBER + rb"(?=\s|$)){1,3})"
    rb"|(blendu|blendv|cc|clamp|imfchan|type|colorspace)\s+(\S+))"
)
Look = tuple[Material | None, Array | None]  # and a (scale, offset) for the uv


def _numbers(text: bytes) -> list[float]:
    values = map(float, re.findall(_NUMBER, text.split(b"#")[0].replace(b",", b".")))
    return [value for value in values if math.isfinite(value)]


def _map(statement: bytes) -> tuple[bytes, dict[bytes, bytes]]:
    """A texture statement's file name, which may have spaces, and its options."""
    options = {m[1] or m[3]: m[2] or m[4] for m in _OPTION.finditer(statement)}
    return re.sub(rb"\s#.*", b"", _OPTION.sub(b"", statement)).strip().strip(b'"'), options


def _with_mask(texture: Texels | None, mask: Texels) -> Texels:
    from PIL import Image

    alpha = mask.array[..., 3 if mask.least_alpha < 1 else 1]
    color = np.full((*alpha.shape, 3), 255, np.uint8) if texture is None else texture.array[..., :3]
    fitted = Image.fromarray(alpha).resize((color.shape[1], color.shape[0]))
    return Texels("texture", np.dstack([color, np.asarray(fitted)]))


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
        for line in re.sub(rb"\\[ \t]*(\r\n?|\n)", b" ", as_utf8(path.read_bytes())).splitlines():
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

        (file, given), (mask_file, _) = (
            _map(entry.get(b"map_kd", b"")),
            _map(entry.get(b"map_d", b"")),
        )
        texture = self._files.image(file, folder) if file else None
        # Exporters leave any Kd beside a texture, black included, and viewers show the texture.
        color = np.resize(numbers(b"kd", 0.86), 3) if texture is None or not has_uv else np.ones(3)
        if mask_file and (mask := self._files.image(mask_file, folder)):
            texture = _with_mask(texture, mask)
        # Exporters disagree on whether 0 or 1 is opaque, but none means an invisible surface.
        alpha = numbers(b"d", 1 - numbers(b"tr", 0)[0])[0]
        options: dict[str, Any] = {}
        if 0 < alpha < 1:
            options = {"alpha": alpha, "blend": True, "alpha_cutoff": alpha / 2}
        shininess = numbers(b"ns", 0)[0]
        material = Material(
            (color / (255 if color.max() > 2 else 1)).clip(0, 1),
            texture=texture if has_uv else None,
            wrap="clamp" if given.get(b"clamp") == b"on" else "repeat",
            specular=float(np.clip(np.mean(numbers(b"ks", 0.3)), 0, 0.6)),
            shininess=max(shininess, 16) if shininess > 1 else 48,
            name=name,
            **options,
        )
        if material.texture is None or not {b"s", b"o"} & set(given):
            return material, None
        scale, offset = _numbers(given.get(b"s", b"")), _numbers(given.get(b"o", b""))
        return material, np.array([[*scale, 1, 1][:2], [*offset, 0, 0][:2]])
