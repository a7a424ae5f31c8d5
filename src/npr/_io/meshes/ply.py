"""Stanford PLY: text or binary in either byte order, with faces or triangle strips."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from ... import _core
from ..._base.checks import Array
from ..._scene.material import Material
from ..._scene.scene import Scene
from .files import NO_FACES, Files, as_name, as_utf8
from .polygons import assemble, groups, indices, strip_triangles, triangulate, unit_colors

_TYPES = dict(
    zip(
        ("char", "uchar", "short", "ushort", "int", "uint", "float", "double"),
        "bBhHiIfd",
        strict=True,
    )
)
_TYPES |= zip(
    ("int8", "uint8", "int16", "uint16", "int32", "uint32", "float32", "float64"),
    "bBhHiIfd",
    strict=True,
)
_ORDERS = {"ascii": None, "binary_little_endian": "little", "binary_big_endian": "big"}


@dataclass
class _Element:
    count: int
    types: dict[str, str] = field(default_factory=dict)  # as _core.scan_records takes them
    values: dict[str, Array] = field(default_factory=dict)
    lengths: dict[str, Array] = field(default_factory=dict)

    def columns(self, *choices: str) -> Array | None:
        """The first of several sets of scalar properties that is there."""
        for names in map(str.split, choices):
            if all(self.types.get(name, "?")[0] == "-" for name in names):
                values = [self.values[name] for name in names]
                return np.stack(values, axis=1, dtype=np.result_type(np.float32, *values))
        return None

    def colors(self) -> Array | None:
        for names in ("red green blue", "diffuse_red diffuse_green diffuse_blue", "r g b"):
            if (colors := self.columns(names)) is not None:
                return unit_colors(
                    colors, {"-B": 255, "-H": 65535}.get(self.types[names.split()[0]])
                )
        return None

    def vertex_lists(self) -> tuple[Array, Array]:
        for name in ("vertex_indices", "vertex_index"):
            if self.types.get(name, "-")[0] != "-":
                return self.values[name], self.lengths[name]
        raise ValueError("its faces have no vertex_indices list")


def _header(text: bytes) -> tuple[str | None, dict[str, _Element], list[bytes]]:
    order, elements, textures = "", dict[str, _Element](), []
    element = _Element(0)
    for line in text.splitlines():
        match as_name(line).lower().split():
            case ["format", name, *_] if name in _ORDERS:
                order = name
            case ["comment", "texturefile", _, *_]:
                textures.append(re.sub(rb"(?i)^.*?texturefile.", b"", line).strip())
            case ["element", name, count] if count.isdecimal() and name not in elements:
                element = elements[name] = _Element(int(count))
            case ["property", "list", length, kind, name] if {length, kind} <= set(_TYPES):
                element.types[name + "'" * len(element.types) * (name in element.types)] = (
                    _TYPES[length] + _TYPES[kind]
                )
            case ["property", kind, name] if kind in _TYPES:
                element.types[name + "'" * len(element.types) * (name in element.types)] = (
                    "-" + _TYPES[kind]
                )
            case ["format" | "element" | "property", *_]:
                raise ValueError(f"its header has the invalid line {as_name(line)[:80]!r}")
    if not order:
        raise ValueError("its header has no format line")
    return _ORDERS[order], elements, textures


def _without_extras(numbers: Array, line_lengths: Array, elements: dict[str, _Element]) -> Array:
    """If each record has a line to itself, drops the numbers there that the header lacks."""
    lengths = line_lengths.astype(np.int64)
    if len(lengths) != sum(element.count for element in elements.values()):
        return numbers
    starts, used, first = np.cumsum(lengths) - lengths, np.zeros_like(lengths), 0
    for element in elements.values():
        rows = slice(first, first := first + element.count)
        for kind in element.types.values():
            if kind[0] != "-":
                sizes = numbers.take(starts[rows] + used[rows], mode="clip")
                used[rows] += np.nan_to_num(sizes).clip(0, len(numbers)).astype(np.int64)
            used[rows] += 1
    if (used > lengths).any() or (used == lengths).all():
        return numbers
    return np.asarray(numbers[np.arange(len(numbers)) < np.repeat(starts + used, lengths)])


def _view_records(element: _Element, data: Array, offset: int, order: str) -> int | None:
    """Takes binary records as they lie, if all their lists have three items, as a scan's faces do.
    Returns where they end, or None if they must be read one by one."""
    endian = "<" if order == "little" else ">"
    fields: list[tuple[str, str]] = []
    for number, code in enumerate(element.types.values()):
        length, kind = code[0], code[1]
        fields += [] if length == "-" else [(f"length {number}", endian + length)]
        fields += [(str(number), endian + ("" if length == "-" else "3") + kind)]
    record = np.dtype(fields)
    end = offset + element.count * record.itemsize
    if not fields or end > len(data):
        return None
    records = data[offset:end].view(record)
    if any((records[name] != 3).any() for name, _ in fields if name.startswith("length")):
        return None
    for number, (name, kind) in enumerate(element.types.items()):
        values = records[str(number)]
        if values.ndim > 1:  # NumPy copies a row as one item much faster than as three numbers
            values = values.view(f"V{3 * values.itemsize}").copy().view(values.dtype)
        element.values[name] = values.reshape(-1)
        element.lengths[name] = np.broadcast_to(1 if kind[0] == "-" else 3, element.count)
    return int(end)


def _scan(files: Files) -> tuple[dict[str, _Element], list[bytes]]:
    text = as_utf8(files.data)
    if not re.match(rb"(?i)\s*ply\s", text):
        raise ValueError("it does not begin with 'ply'")
    end = re.search(rb"(?i)(\r\n|\n|\r)[ \t]*end_header[ \t]*(?:\1|\r?\n|$)", text)
    if end is None:
        raise ValueError("it is truncated: the header has no end_header")
    order, elements, textures = _header(text[: end.start()])
    data: Array = np.frombuffer(text, np.uint8)
    offset = end.end()
    if order is None:  # once scanned, text is the same as a binary file of doubles
        numbers, line_lengths = _core.scan_numbers(data, offset, None)
        data, offset = _without_extras(numbers, line_lengths, elements), 0
        if len(data) < len(numbers):
            files.warn("its rows have more numbers than its header declares, which are left out")
    for name, element in elements.items():
        types = "".join(element.types.values())
        if element.count * len(element.types) > data.nbytes:
            raise ValueError(f"it is truncated: it declares {element.count:,} {name} records")
        if order and name != "tristrips" and (after := _view_records(element, data, offset, order)):
            offset = after
            continue
        try:
            arrays, offset = _core.scan_records(
                data,
                offset,
                element.count,
                order not in (None, sys.byteorder),
                types if order else re.sub("[^-]", "d", types),
            )
        except ValueError as error:
            raise ValueError(f"in the {name} element, {error}") from None
        element.values = dict(zip(element.types, arrays[::2], strict=True))
        element.lengths = dict(zip(element.types, arrays[1::2], strict=True))
    if data.nbytes - offset > 4:
        files.warn("it has more data than its header declares")
    return elements, textures


def read(files: Files) -> Scene:
    elements, texture_names = _scan(files)
    vertex, face, strips = (
        elements.get(name, _Element(0)) for name in ("vertex", "face", "tristrips")
    )
    if not face.count and not strips.count:
        raise ValueError(NO_FACES)
    positions = vertex.columns("x y z")
    if positions is None:
        raise ValueError("its vertices have no x, y and z")
    if face.count:
        listed, sizes = face.vertex_lists()
        vertices = indices(listed, len(positions))
        triangles = triangulate(files, positions, vertices, sizes)
        faces = triangles.of_corners(vertices)
    else:
        listed, sizes = strips.vertex_lists()
        faces = strip_triangles(np.insert(listed, np.cumsum(sizes).astype(int), -1))
        faces = indices(faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)], len(positions))
        face = _Element(0)
    if not len(faces):
        raise ValueError(NO_FACES)

    on_vertices = {
        "normals": vertex.columns("nx ny nz"),
        "uv": vertex.columns("s t", "u v", "texture_u texture_v", "texture_s texture_t"),
        "colors": vertex.colors(),
    }
    attributes = {name: (table, faces) for name, table in on_vertices.items() if table is not None}
    if (colors := face.colors()) is not None and (
        "colors" not in attributes or np.ptp(colors, axis=0).any()
    ):
        attributes["colors"] = colors, triangles.polygon_rows
    if "texcoord" in face.lengths:
        mapped = np.repeat(face.lengths["texcoord"] == 2 * sizes, sizes.astype(int))
        if 2 * mapped.sum() != len(face.values["texcoord"]):
            raise ValueError("a face's texcoord list does not have two numbers for each corner")
        uv = np.zeros((len(mapped), 2))
        uv[mapped] = face.values["texcoord"].reshape(-1, 2)
        attributes["uv"] = uv, triangles.of_corners(_core.first_equal_rows(uv.view(np.int32)))

    numbers = face.columns("texnumber")
    by_texture: Iterable[tuple[int, Array | slice]] = [(0, slice(None))]
    if numbers is not None:
        by_texture = groups(triangles.of_polygons(numbers[:, 0].astype(int)))
    meshes = []
    for number, members in by_texture:
        own = {name: (table, rows[members]) for name, (table, rows) in attributes.items()}
        named = "uv" in own and 0 <= number < len(texture_names)
        texture = files.image(texture_names[number]) if named else None
        if texture:
            own.pop("colors", None)  # beside a texture they are a preview of it
        material = texture and Material(texture=texture)
        meshes.append(
            assemble(
                positions, faces[members], own, whole=isinstance(members, slice), material=material
            )
        )
    return Scene(meshes)
