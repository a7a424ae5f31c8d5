"""Draco and meshopt, through their libraries, which are imported only for files that need them."""

from __future__ import annotations

import importlib
from collections.abc import Mapping
from typing import Any

import numpy as np

from ...._base.checks import Array

MOST_EXPANSION = 1024  # meshopt needs at least one byte for this many
_FILTERS = {
    "OCTAHEDRAL": ("oct", (4, 8)),
    "QUATERNION": ("quat", (8,)),
    "EXPONENTIAL": ("exp", range(4, 257, 4)),
}


def _library(name: str, purpose: str) -> Any:
    try:
        return importlib.import_module(name)
    except ImportError:
        raise ValueError(
            f"it uses {purpose} compression, which needs: pip install {name}"
        ) from None


def draco(data: memoryview) -> tuple[Array, dict[int, Array]]:
    """The triangles, and the attributes by their unique id."""
    library = _library("DracoPy", "Draco")
    try:
        mesh = library.decode(bytes(data))
        return np.asarray(mesh.faces), {a["unique_id"]: a["data"] for a in mesh.attributes}
    except Exception as error:  # the library's exceptions share no base
        raise ValueError(f"its Draco data is damaged ({error})") from None


def meshopt(data: memoryview, count: int, stride: int, view: Mapping[str, Any]) -> memoryview:
    library = _library("meshoptimizer", "meshopt")
    mode, name = view["mode"], view.get("filter", "NONE")
    # The library asserts these, which would end the process.
    if mode == "ATTRIBUTES":
        valid = (
            0 < stride <= 256
            and stride % 4 == 0
            and (name == "NONE" or stride in _FILTERS[name][1])
        )
    else:
        valid = stride in (2, 4) and (mode == "INDICES" or (mode == "TRIANGLES" and count % 3 == 0))
    if not valid or not 0 < count * stride <= MOST_EXPANSION * len(data):
        raise ValueError("a meshopt buffer view has an impossible mode, count or stride")
    try:
        if mode == "ATTRIBUTES":
            values = library.decode_vertex_buffer(count, stride, bytes(data))
            if name != "NONE":
                values = getattr(library, f"decode_filter_{_FILTERS[name][0]}")(
                    values, count, stride
                )
        else:
            decode = (
                library.decode_index_buffer
                if mode == "TRIANGLES"
                else library.decode_index_sequence
            )
            values = decode(count, 4, bytes(data)).astype(f"<u{stride}")
    except RuntimeError as error:
        raise ValueError(f"its meshopt data is damaged ({error})") from None
    return memoryview(values.tobytes())
