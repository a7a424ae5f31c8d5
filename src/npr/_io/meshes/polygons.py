"""From polygons, with attributes on vertices or on corners, to meshes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from ... import _core
from ..._base.checks import Array
from ..._scene.mesh import Mesh
from .files import NO_FACES, Files


def indices(values: Array, count: int, what: str = "vertex", first: int = 0) -> Array:
    """Checked int32 indices. `first` is what the file calls item 0."""
    if values.size and not (values.min() >= 0 and values.max() < count):
        wrong = values[~((values >= 0) & (values < count))].flat[0]
        raise ValueError(
            f"a face has the {what} index {wrong + first:.0f}, out of range for {count}"
        )
    result = values.astype(np.int32, copy=False)
    if values.dtype.kind == "f" and (result != values).any():
        raise ValueError(f"a face has a {what} index that is not a whole number")
    return result


class Triangles(NamedTuple):
    """How polygons were cut up. Most files have only triangles, and then nothing is copied."""

    sizes: Array  # of the polygons
    places: Array | None = None  # each triangle's three among all the polygons' corners

    def of_corners(self, values: Array) -> Array:
        """(n, 3), from a value for each corner of the polygons."""
        return values.reshape(-1, 3) if self.places is None else values[self.places]

    def of_polygons(self, values: Array) -> Array:
        """(n,), from a value for each polygon."""
        return values if self.places is None else values.repeat(np.maximum(self.sizes - 2, 0))

    @property
    def polygon_rows(self) -> Array:
        """(n, 3): for each corner of the triangles, its polygon's row in a table."""
        return self.of_polygons(np.arange(len(self.sizes)))[:, None].repeat(3, axis=1)


def triangulate(files: Files, positions: Array, vertices: Array, sizes: Array) -> Triangles:
    if len(sizes) and len(vertices) == 3 * len(sizes) and sizes.max() == 3:
        return Triangles(sizes)
    sizes = sizes.astype(np.int32)
    corners = _core.triangulate(np.ascontiguousarray(positions, np.float64), vertices, sizes)
    if not len(corners):
        raise ValueError(NO_FACES)
    if short := np.count_nonzero(sizes < 3):
        files.warn(f"{short} faces have fewer than three corners, and are left out")
    return Triangles(sizes, corners)


def strip_triangles(strips: Array) -> Array:
    """The triangles of strips that are parted by negative indices."""
    place = np.arange(len(strips))
    start = np.maximum.accumulate(np.where(strips < 0, place + 1, 0))
    last = place[(place - start >= 2) & (strips >= 0)]
    odd = (last - start[last]) % 2
    return np.column_stack([strips[last - 2 + odd], strips[last - 1 - odd], strips[last]])


def unit_colors(colors: Array, top: float | None = None) -> Array:
    """Colours in 0..1. Without `top`, they are taken as 0..255 if any is well above 1."""
    colors = np.nan_to_num(colors)
    return np.asarray(colors / (top or (255 if colors.max(initial=0) > 2 else 1))).clip(0, 1)


def groups(keys: Array) -> Iterator[tuple[int, Array | slice]]:
    """Each distinct key in rising order, with where it occurs."""
    if keys.min() == keys.max():
        yield int(keys[0]), slice(None)
        return
    order = np.argsort(keys, kind="stable")
    for members in np.split(order, np.flatnonzero(np.diff(keys[order])) + 1):
        yield int(keys[members[0]]), members


def split_vertices(
    faces: Array, attributes: Mapping[str, tuple[Array, Array]]
) -> tuple[Array, Array]:
    """A corner for each vertex that differs in some attribute, and the faces in their terms."""
    own = [rows for _, rows in attributes.values() if not np.array_equal(rows, faces)]
    keys = np.column_stack([rows.ravel() for rows in (faces, *own)]).astype(np.int32)
    first = _core.first_equal_rows(keys)
    kept = np.flatnonzero(first == np.arange(len(first)))
    kept = kept[np.argsort(faces.ravel()[kept], kind="stable")]
    number = np.empty(len(first), np.int32)
    number[kept] = np.arange(len(kept))
    return kept, number[first].reshape(-1, 3)


def assemble(
    positions: Array,
    faces: Array,
    attributes: Mapping[str, tuple[Array, Array]],
    *,
    whole: bool = True,
    **options: Any,
) -> Mesh:
    """A mesh whose attributes are each (table, the row for every corner of `faces`).

    A `whole` file whose attributes all follow its vertices keeps their order. Otherwise vertices
    are split where their attributes differ, and unused ones are left out.
    """
    tables = {"vertices": (positions, faces), **attributes}
    if whole and all(
        len(table) == len(positions) and np.array_equal(rows, faces)
        for table, rows in attributes.values()
    ):
        arrays: dict[str, Any] = {name: table for name, (table, _) in tables.items()}
    else:
        kept, faces = split_vertices(faces, attributes)
        arrays = {name: table[rows.ravel()[kept]] for name, (table, rows) in tables.items()}
    for name in {"normals", "uv"} & set(arrays):  # exporters write NaN where they have none
        if not np.isfinite(arrays[name]).all():
            arrays[name] = np.nan_to_num(arrays[name], nan=0, posinf=0, neginf=0)
    return Mesh(faces=faces, **arrays, **options)
