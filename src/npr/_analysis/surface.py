"""Cleans a scene's triangles for drawing: welds them, drops empty and doubled faces, winds them
alike and gives them normals. The result does not depend on how a file happened to store them."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .. import _core
from .._base.checks import Array
from .meshes import MeshData, Units

WELD_STEPS = 2**22  # to the subject's radius: about what float32 positions can tell apart
NEARBY = 256  # local units. Beyond, those steps would overflow, and float32's own are used
FLIPPED, CLOSED = 1, 2


class BaseMesh(NamedTuple):
    """The bare shape, wound one way. Each vertex is a smoothing group: the corners that meet
    at one point, as far as no crease divides them."""

    faces: Array  # (m, 3), in the order of the first m faces of the Surface
    normals: Array  # computed, for each group
    positions: Array
    welded: Array  # equal for the groups round one point
    sides: Array  # (m,) 1 or -1 for a face that is hidden from behind or from the front, else 0
    origins: Array  # (m,) each face's number in its mesh


@dataclass(frozen=True, eq=False)
class Surface:
    """The triangles to draw, over vertices that are split wherever an attribute changes."""

    faces: Array  # (m, 3)
    face_mesh: Array  # (m,) index of the mesh that each face belongs to
    one_sided: Array  # (m,) faces that are never seen from behind
    closed: Array  # (m,) faces of connected components that enclose a volume
    positions: Array  # (n, 3) in local units
    normals: Array  # (n, 3)
    sources: Array  # (n,) each vertex's row among all the meshes' vertices, end to end
    welded: Array  # (n,) equal where positions are
    groups: Array  # (n,) each one's vertex in `base`
    flipped: Array  # (n,) whether its normal is the opposite of that vertex's
    weld: Array  # for each of all the meshes' vertices, its value of `welded`
    make_base: Callable[[], BaseMesh]  # Most pictures of a pose do without it.

    @cached_property
    def base(self) -> BaseMesh:
        return self.make_base()


def joined(meshes: Sequence[MeshData], name: str, fill: Sequence[float]) -> Array | None:
    """One per-vertex attribute of all meshes, end to end; None if no mesh has it."""
    if all(getattr(mesh, name) is None for mesh in meshes):
        return None
    result = np.tile(np.array(fill, np.float32), (sum(len(mesh.vertices) for mesh in meshes), 1))
    start = 0
    for mesh in meshes:
        if (values := getattr(mesh, name)) is not None:
            result[start : start + len(values), : values.shape[1]] = values.clip(-1e30, 1e30)
        start += len(mesh.vertices)
    return result


def first_equal(*columns: Array) -> Array:
    """For each row of 32-bit columns, the number of the first row that equals it."""
    return _core.first_equal_rows(np.column_stack([column.view(np.int32) for column in columns]))


def _sorted_rows(faces: Array) -> Array:
    a, b, c = faces.T
    low, high = np.minimum(np.minimum(a, b), c), np.maximum(np.maximum(a, b), c)
    return np.column_stack([low, a ^ b ^ c ^ low ^ high, high])


def _distinct(faces: Array) -> Array:
    a, b, c = faces.T
    return np.asarray((a != b) & (b != c) & (c != a))


def _reverse(faces: Array, chosen: Array) -> None:
    """In place, and column by column, which is several times faster than by rows."""
    change = (faces[:, 0] ^ faces[:, 2]) * chosen
    faces[:, 0] ^= change
    faces[:, 2] ^= change


def _ascends(faces: Array) -> Array:
    """Tells the two windings of the same three vertices apart."""
    a, b, c = faces.T
    return np.asarray((a < b) ^ (b < c) ^ (c < a))


def _renumbered(first: Array) -> tuple[Array, Array]:
    """The rows that are first of their kind, and each row's number among those."""
    is_first = first == np.arange(len(first), dtype=np.int32)
    return np.flatnonzero(is_first), (np.cumsum(is_first, dtype=np.int32) - 1)[first]


def _backs(welded: Array, looks: Array, first: Array, one_sided: Array) -> Array:
    """Faces that double an earlier one in reverse and are its other side: they look different,
    or that one is hidden from behind. Other doubles add nothing."""
    doubles = np.flatnonzero(first != np.arange(len(first)))
    doubles = doubles[_ascends(welded[doubles]) != _ascends(welded[first[doubles]])]
    differs = (_sorted_rows(looks[doubles]) != _sorted_rows(looks[first[doubles]])).any(axis=1)
    doubles = doubles[differs | one_sided[first[doubles]]]
    return np.asarray(doubles[np.unique(first[doubles], return_index=True)[1]])


def _decals(meshes: Sequence[MeshData], face_mesh: Array, first: Array) -> Array:
    """Faces that double one of another mesh, where one of the two lets the other show through."""
    is_translucent = np.array(
        [own.is_cut_out or own.is_blended for own in (m.opacity for m in meshes)]
    )
    under = face_mesh[first]
    return np.flatnonzero(
        (face_mesh != under) & (is_translucent[face_mesh] | is_translucent[under])
    )


def face_normals(corners: Array) -> Array:
    """Unit normals of (n, 3, 3) triangles; zero for one with no area."""
    a, b, c = corners.astype(np.float64).transpose(1, 0, 2)
    crosses = np.cross(b - a, c - a)
    return np.asarray(crosses / np.maximum(np.linalg.norm(crosses, axis=1, keepdims=True), 1e-300))


def _prefer_given(given: Array, computed: Array) -> Array:
    """Given normals, turned to the side that the face is wound to; computed ones where zero."""
    length = np.linalg.norm(given.astype(np.float64), axis=1, keepdims=True)
    sign = np.where(np.einsum("ij,ij->i", given, computed) < 0, -1, 1)[:, None]
    return np.where(length > 0, given * sign / np.maximum(length, 1e-300), computed).astype("f4")


def _weld(local: Array, rounded: Array) -> Array:
    """For each position, the number of the first that cannot be told from it."""
    if abs(rounded).max() < NEARBY:
        return first_equal(np.rint(local * WELD_STEPS).astype(np.int32))
    steps = np.rint(local.clip(-NEARBY, NEARBY) * WELD_STEPS).astype(np.int32)
    # From NEARBY up, a float's bits read as a number beyond any count of steps.
    far = np.sign(rounded).astype(np.int32) * abs(rounded).view(np.int32)
    return first_equal(np.where(abs(rounded) < NEARBY, steps, far))


def prepare(meshes: Sequence[MeshData], units: Units) -> Surface:
    counts = [len(mesh.vertices) for mesh in meshes]
    numbers = np.arange(len(meshes), dtype=np.int32)
    starts = np.cumsum([0, *counts[:-1]], dtype=np.int32)
    faces = np.concatenate([mesh.faces + start for mesh, start in zip(meshes, starts, strict=True)])
    face_mesh = np.repeat(numbers, [len(mesh.faces) for mesh in meshes])
    # Unused vertices may lie anywhere, so they are clipped before they can overflow.
    local = np.concatenate([units.local(mesh.vertices) for mesh in meshes])
    positions = local.clip(-units.reach, units.reach, out=local).astype(np.float32)
    weld = _weld(local, positions)
    del local

    given = joined(meshes, "normals", (0, 0, 0))
    paints = [joined(meshes, "uv", (0, 0)), joined(meshes, "colors", (1, 1, 1, 1))]
    look = first_equal(weld, np.repeat(numbers, counts), *(p for p in paints if p is not None))
    kind = look if given is None else first_equal(look, given)

    origins = np.concatenate([np.arange(len(mesh.faces), dtype=np.int32) for mesh in meshes])
    welded = weld[faces]
    keep = _distinct(welded)
    if not keep.all():
        faces, face_mesh, welded, origins = (
            faces[keep],
            face_mesh[keep],
            welded[keep],
            origins[keep],
        )
    if not _has_area(positions, welded):
        raise ValueError("all faces have zero area, so there is nothing to draw")
    one_sided = np.array([not mesh.double_sided for mesh in meshes])[face_mesh]
    first = _core.first_equal_rows(_sorted_rows(welded))
    fronts, front_number = _renumbered(first)
    backs = decals = fronts[:0]
    if len(fronts) < len(faces):
        decals = _decals(meshes, face_mesh, first)
        backs = np.setdiff1d(_backs(welded, look[faces], first, one_sided), decals)
    one_sided[backs] = one_sided[first[backs]] = True

    # Winding and normals are worked out on the fronts alone, as one welded surface.
    oriented = welded.take(fronts, 0)
    flags = _core.orient(positions, oriented)
    rewound = flags & FLIPPED > 0
    _reverse(oriented, rewound)
    angles = [math.nan if mesh.crease_angle is None else mesh.crease_angle for mesh in meshes]
    cosines = np.cos(np.radians(angles)).astype(np.float32)[face_mesh[fronts]]
    groups, group_normals = _core.smooth_normals(positions, oriented, cosines)

    points = np.empty(len(group_normals), np.int32)
    points[groups] = oriented
    sides = (one_sided[fronts] * np.where(rewound, -1, 1)).astype(np.int8)
    sides[front_number[backs]] = 0
    base = BaseMesh(
        groups, group_normals, positions.take(points, 0), points, sides, origins[fronts]
    )

    # One-sided faces keep their own winding, so they may be flipped from the base mesh.
    drawn = np.concatenate([fronts, backs, decals])
    under = front_number[drawn]
    faces, welded, one_sided = faces.take(drawn, 0), welded.take(drawn, 0), one_sided[drawn]
    flipped = np.concatenate(
        [rewound, _ascends(welded[len(fronts) :]) != _ascends(oriented[under[len(fronts) :]])]
    )
    _reverse(faces, flipped & ~one_sided)
    flipped &= one_sided
    groups = groups.take(under, 0)
    same_corner = welded[flipped, :, None] == oriented[under[flipped], None, :]
    groups[flipped] = np.take_along_axis(groups[flipped], same_corner.argmax(axis=2), axis=1) + len(
        group_normals
    )

    face_mesh, closed = face_mesh[drawn], (flags & CLOSED > 0)[under]
    del (
        oriented,
        welded,
        first,
        fronts,
        front_number,
        drawn,
        under,
        origins,
    )  # the peak of memory is next
    kinds = kind[faces]
    flat = np.flatnonzero(
        np.array([m.flat_shaded and m.normals is None for m in meshes])[face_mesh]
    )
    kinds[flat] = -1 - flat[:, None]  # so that these faces share no vertex
    corners, vertex_of_corner = _split(groups.ravel(), kinds.ravel())
    del kinds
    sources = faces.ravel()[corners]
    groups = groups.ravel()[corners]
    normals = np.concatenate([group_normals, -group_normals]).take(groups, 0)
    normals[vertex_of_corner.reshape(-1, 3)[flat]] = face_normals(positions[faces[flat]])[:, None]
    return Surface(
        faces=vertex_of_corner.reshape(-1, 3),
        face_mesh=face_mesh,
        one_sided=one_sided,
        closed=closed,
        positions=positions.take(weld[sources], 0),
        normals=normals if given is None else _prefer_given(given[sources], normals),
        sources=sources,
        welded=weld[sources],
        groups=groups % len(group_normals),
        flipped=groups >= len(group_normals),
        make_base=lambda: base,
        weld=weld,
    )


def _split(groups: Array, kinds: Array) -> tuple[Array, Array]:
    """One vertex for each distinct pair: a corner that stands for it, and each corner's vertex."""
    corner_of_group = np.full(groups.max() + 1, -1, np.int32)
    corner_of_group[groups[::-1]] = np.arange(len(groups) - 1, -1, -1, dtype=np.int32)
    first = corner_of_group[groups]
    seams = np.flatnonzero(kinds[first] != kinds)  # few, so only these are hashed
    first[seams] = seams[first_equal(groups[seams], kinds[seams])]
    return _renumbered(first)


def _has_area(positions: Array, faces: Array) -> bool:
    for sample in (faces[:16], faces):
        a, b, c = positions[sample.T].astype(np.float64)
        longest = np.maximum(abs(b - a), abs(c - a)).max(axis=1, initial=0)
        if (abs(np.cross(b - a, c - a)).max(axis=1, initial=0) > longest / WELD_STEPS).any():
            return True
    return False
