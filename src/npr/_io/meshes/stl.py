"""STL, binary or text. Its stored normals are ignored: they say nothing that the faces do not."""

from __future__ import annotations

import re

import numpy as np

from ... import _core
from ..._base.checks import Array
from ..._scene.mesh import Mesh
from ..._scene.scene import Scene
from .files import NO_FACES, Files, as_name, as_utf8

_HEADER = 84
_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("color", "<u2")])


def _soup(corners: Array, colors: Array | None = None, name: str = "") -> Mesh:
    vertices = corners.reshape(-1, 3)
    return Mesh(vertices, np.arange(len(vertices)).reshape(-1, 3), colors=colors, name=name)


def _colors(header: bytes, codes: Array) -> Array | None:
    """Five bits a channel. Materialise marks its files with COLOR=; VisCAM sets the top bit."""
    channels = (codes[:, None] >> np.array([0, 5, 10]) & 31) / 31
    overall = re.search(rb"(?s)COLOR=(...)", header)
    own = (codes < 0x8000) & (codes > 0) if overall else codes >= 0x8000
    if not overall and not own.all():
        return None
    colors = (
        np.where(own[:, None], channels, np.frombuffer(overall[1], np.uint8) / 255)
        if overall
        else channels[:, ::-1]
    )
    return colors.repeat(3, axis=0)


def _text(files: Files, text: bytes) -> Scene:
    meshes, lower = [], text.lower()
    data = np.frombuffer(text, np.uint8)
    starts = [0, *(found.end() for found in re.finditer(rb"[\r\n](?=[ \t]*solid\b)", lower))]
    for start, end in zip(starts, [*starts[1:], len(text)], strict=True):
        body = lower[start:end].rstrip(b" \t\r\n\x1a")
        is_closed = body.rfind(b"endsolid") > body.rfind(b"endfacet") or b"end solid" in body[-200:]
        if b"facet" in body and not is_closed:
            if not body.endswith(b"endfacet"):
                raise ValueError("it is truncated: its last facet is not whole")
            files.warn("a solid has no endsolid, so it may have been cut short")
        numbers, lengths = _core.scan_numbers(data[:end], start, "vertex")
        if (lengths != 3).any() or len(lengths) != 3 * body.count(b"endfacet"):
            raise ValueError("a facet does not have three vertices of three numbers")
        if len(numbers):
            name = re.search(rb"(?i)\bsolid[ \t]*([^\r\n]*)", text[start:end])
            meshes.append(_soup(numbers, name=as_name(name[1].strip()) if name else ""))
    if not meshes:
        raise ValueError(NO_FACES)
    return Scene(meshes)


def read(files: Files) -> Scene:
    data = files.data
    count = int.from_bytes(data[80:_HEADER], "little")
    spare = len(data) - _HEADER - count * _FACET.itemsize
    # Binary files may begin with "solid" too, so their exact length decides first.
    start = as_utf8(data[:2048])
    if spare and re.match(rb"(?i)\s*solid", start) and b"\0" not in start:
        return _text(files, as_utf8(data))
    if spare < 0:
        raise ValueError(f"it is truncated, or too short for the {count:,} triangles it declares")
    if not count:
        raise ValueError(NO_FACES)
    if spare >= _FACET.itemsize:
        files.warn("it has more data than its header declares")
    facets = np.frombuffer(data, _FACET, count, _HEADER)
    return Scene(_soup(facets["corners"], _colors(data[:80], facets["color"])))
