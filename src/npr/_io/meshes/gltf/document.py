"""A glTF file's JSON, and the arrays that it points to."""

from __future__ import annotations

import base64
import json
import struct
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any
from urllib.parse import unquote, unquote_to_bytes

import numpy as np

from ...._base.checks import Array
from ..files import Files, as_name, as_utf8, read_whole
from . import compression

Json = dict[str, Any]

# Extensions that are read, or that a model can be drawn without, with a warning.
KNOWN = {
    *("KHR_draco_mesh_compression", "EXT_meshopt_compression", "KHR_meshopt_compression"),
    *("KHR_mesh_quantization", "KHR_texture_transform", "EXT_mesh_gpu_instancing"),
    *(
        "EXT_texture_webp",
        "EXT_texture_avif",
        "KHR_animation_pointer",
        "KHR_lights_punctual",
        "KHR_xmp_json_ld",
    ),
    *(
        "KHR_node_visibility",
        "KHR_texture_basisu",
        "KHR_materials_dispersion",
        "KHR_materials_diffuse_transmission",
    ),
    *("VRM", "VRMC_vrm", "VRMC_materials_mtoon", "VRMC_springBone"),
    *(f"KHR_materials_{name}" for name in ("unlit", "pbrSpecularGlossiness", "specular", "ior")),
    *(f"KHR_materials_{name}" for name in ("clearcoat", "sheen", "transmission", "volume")),
    *(
        f"KHR_materials_{name}"
        for name in ("emissive_strength", "iridescence", "anisotropy", "variants")
    ),
}
_COMPONENTS = {5120: "i1", 5121: "u1", 5122: "<i2", 5123: "<u2", 5125: "<u4", 5126: "<f4"}
_WIDTHS = {"SCALAR": 1, "VEC2": 2, "VEC3": 3, "VEC4": 4, "MAT4": 16}
MOST_ZEROS = 20_000_000  # numbers in an accessor that has no data of its own


@contextmanager
def schema_errors() -> Iterator[None]:
    """Turns what a malformed document causes into a ValueError that says so."""
    try:
        yield
    except KeyError as error:
        raise ValueError(f"it lacks a required property or has an unknown value: {error}") from None
    except (
        TypeError,
        IndexError,
        AttributeError,
        OverflowError,
        RecursionError,
        struct.error,
    ) as error:
        raise ValueError(f"its JSON does not follow the glTF schema ({error})") from None


def extension(owner: Json, name: str) -> Json:
    """The named extension's object, or an empty one."""
    found: Json = owner.get("extensions", {}).get(name, {})
    return found


def whole(owner: Json, key: str, default: int | None = None) -> int:
    value = owner[key] if default is None else owner.get(key, default)
    if not isinstance(value, (int, float)) or not 0 <= value < 2**53 or value != int(value):
        raise ValueError(f"a {key} is {value!r}, not a whole number")
    return int(value)


def _chunks(data: bytes) -> tuple[bytes, memoryview | None]:
    """The JSON and the binary chunk."""
    if not data.startswith(b"glTF"):
        return data, None
    if len(data) < 20 or struct.unpack_from("<I", data, 8)[0] > len(data):
        raise ValueError("it is truncated")
    version, total = struct.unpack_from("<II", data, 4)
    if version != 2:
        raise ValueError(f"it is glTF {version}, and only version 2 is read")
    chunks, offset = dict[bytes, memoryview](), 12
    while offset + 8 <= total:
        length, kind = struct.unpack_from("<I4s", data, offset)
        offset += 8 + length
        if offset > len(data):
            raise ValueError("it is truncated inside a chunk")
        chunks.setdefault(kind, memoryview(data)[offset - length : offset])
    return bytes(chunks.get(b"JSON", b"")).rstrip(b"\0"), chunks.get(b"BIN\0")


def data_uri(uri: str) -> bytes | None:
    if not uri.startswith("data:"):
        return None
    header, _, payload = uri.partition(",")
    return (
        base64.b64decode(payload + "==")
        if header.endswith(";base64")
        else unquote_to_bytes(payload)
    )


def _number(text: str) -> float:
    """Some exporters write indices and counts as 1.0."""
    value = float(text)
    return int(value) if value.is_integer() and abs(value) < 2**53 else value


class Document:
    def __init__(self, files: Files) -> None:
        self.files = files
        text, self._chunk = _chunks(files.data)
        try:
            self.json: Json = json.loads(as_name(as_utf8(text)), parse_float=_number)
        except ValueError as error:
            raise ValueError(f"it is truncated or not valid JSON ({error})") from None
        version = str(self.json["asset"]["version"])
        if version.split(".")[0] != "2":
            raise ValueError(f"it is glTF {version}, and only version 2 is read")
        if unknown := set(self.json.get("extensionsRequired", ())) - KNOWN:
            raise ValueError(f"it requires the unsupported extension {', '.join(sorted(unknown))}")
        self._buffers: dict[int, memoryview] = {}
        self._views: dict[int, memoryview] = {}

    def item(self, kind: str, index: Any) -> Json:
        items = self.json.get(kind, ())
        if not isinstance(index, int) or not 0 <= index < len(items):
            raise ValueError(f"it refers to {kind}[{index!r}], but has {len(items)} {kind}")
        found: Json = items[index]
        return found

    def reference(self, uri: str) -> str:
        """A URI as a file name. Some exporters do not escape theirs."""
        try:
            self.files.find(uri)
        except ValueError:
            return unquote(uri)
        return uri

    def _buffer(self, index: int) -> memoryview:
        uri = self.item("buffers", index).get("uri")
        if index not in self._buffers:
            data = self._chunk if uri is None else data_uri(uri)
            if data is None and uri is None:
                raise ValueError(f"buffers[{index}] has no data")
            if data is None:
                try:
                    data = read_whole(self.files.find(self.reference(str(uri))))
                except (OSError, ValueError) as error:
                    raise ValueError(f"the buffer {error}") from None
            self._buffers[index] = memoryview(data)
        return self._buffers[index]

    def read_buffers(self) -> None:
        """One that cannot be read is an error only when it is needed."""
        for index in range(len(self.json.get("buffers", ()))):
            with suppress(ValueError):
                self._buffer(index)

    def view(self, index: int) -> memoryview:
        view = self.item("bufferViews", index)
        if index not in self._views:
            packed = extension(view, "EXT_meshopt_compression") or extension(
                view, "KHR_meshopt_compression"
            )
            source = packed or view
            start, length = whole(source, "byteOffset", 0), whole(source, "byteLength")
            data = self._buffer(source["buffer"])[start : start + length]
            if len(data) < length:
                raise ValueError(
                    f"buffers[{source['buffer']}] is truncated: bufferViews[{index}] passes its end"
                )
            if packed:
                data = compression.meshopt(
                    data, whole(packed, "count"), whole(packed, "byteStride"), packed
                )
            self._views[index] = data
        return self._views[index]

    def _rows(self, source: Json, count: int, width: int, dtype: np.dtype[Any]) -> Array:
        data = self.view(source["bufferView"])
        size = width * dtype.itemsize
        stride = whole(self.item("bufferViews", source["bufferView"]), "byteStride", 0) or size
        start = whole(source, "byteOffset", 0)
        if stride < size or start + stride * (count - 1) + size > len(data):
            raise ValueError(
                f"an accessor's count of {count:,} exceeds bufferViews[{source['bufferView']}]"
            )
        return np.ndarray((count, width), dtype, data, start, (stride, dtype.itemsize))

    def accessor(self, index: int, decoded: Array | None = None) -> Array:
        """(count, components), as floats if normalised. `decoded` stands in for its buffer view."""
        accessor = self.item("accessors", index)
        count, width = whole(accessor, "count"), _WIDTHS[accessor["type"]]
        dtype = np.dtype(_COMPONENTS[accessor["componentType"]])
        if decoded is not None:
            rows = decoded.reshape(-1, width)
        elif "bufferView" in accessor:
            rows = self._rows(accessor, count, width, dtype)
        elif count * width <= MOST_ZEROS:
            rows = np.zeros((count, width), dtype)
        else:
            raise ValueError(f"accessors[{index}] has a count of {count:,} and no data")
        if sparse := accessor.get("sparse"):
            changed = whole(sparse, "count")
            kind = np.dtype(_COMPONENTS[sparse["indices"]["componentType"]])
            places = self._rows(sparse["indices"], changed, 1, kind)[:, 0]
            if changed and not 0 <= places.min() <= places.max() < len(rows):
                raise ValueError(f"accessors[{index}] has a sparse index out of range")
            rows = rows.copy()
            rows[places] = self._rows(sparse["values"], changed, width, dtype)
        if accessor.get("normalized") and rows.dtype.kind != "f":
            return np.asarray(np.maximum(rows / np.iinfo(dtype).max, -1))
        return rows

    def floats(self, index: int, *widths: int, decoded: Array | None = None) -> Array:
        rows = self.accessor(index, decoded)
        if widths and rows.shape[1] not in widths:
            raise ValueError(f"accessors[{index}] has {rows.shape[1]} components, not {widths[0]}")
        return rows.astype(np.float64)
