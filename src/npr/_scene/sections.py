"""Section views: a scene is cut by a plane, and each solid's cut face gets a cap."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._base.checks import Array
from .._base.errors import warn
from .clipping import Clipped, clipped
from .framing import Extent
from .loops import Chain, chains, filled
from .material import Material
from .mesh import Mesh, Origin

SECTION = "section"  # the name of each cap
# In the subject's radii: a vertex this near to the plane is on it, and two so near are one.
ON_PLANE, SAME_POINT = 1e-6, 1e-6
WIDEST_GAP = 1e-3  # in the same: two loose ends this near are joined
WIDEST_HOLE = 0.1  # of the length of the line that it breaks
MOST_LOOSE_ENDS = 2000
RECESS, MOST_RECESSES = 5e-5, 8  # Caps that overlap are set apart in depth, or they would flicker.
CUT_SHADE = 0.72  # of its solid's colour, which tells a cut face from an outer one
HATCHINGS = 6  # the ways in which caps are told apart


def plane_axes(normal: Array) -> Array:
    """(2, 3): to the right and up, for one who faces the side that the unit normal points to."""
    up = (0, 1, 0) if abs(normal[1]) < 0.99 else (0, 0, -np.sign(normal[1]))
    right = np.cross(up, normal)
    right /= np.linalg.norm(right)
    return np.array([right, np.cross(normal, right)])


class _Cap(NamedTuple):
    meshes: list[int]  # those of its solid
    faces: Array  # by their nodes


def _bridges(loose: Sequence[Chain], points: Array) -> Array:
    """Edges between loose ends that are each other's nearest, across a crack or a scan's hole."""
    reach = np.full(len(points), WIDEST_GAP)
    for nodes, _ in loose:
        length = np.linalg.norm(np.diff(points[nodes], axis=0), axis=1).sum()
        reach[nodes] = np.maximum(reach[nodes], WIDEST_HOLE * length)
    ends = np.array([own.nodes[end] for own in loose for end in (0, -1)], int)
    ends = np.flatnonzero(np.bincount(ends) % 2)
    if not 0 < len(ends) <= MOST_LOOSE_ENDS:
        return np.zeros((0, 2), int)
    apart = np.linalg.norm(points[ends, None] - points[ends], axis=2) + np.diag(ends * 0 + np.inf)
    own, nearest = np.arange(len(ends)), apart.argmin(axis=1)
    is_pair = (
        (nearest[nearest] == own)
        & (own < nearest)
        & (apart[own, nearest] < np.maximum(reach[ends], reach[ends[nearest]]))
    )
    return np.asarray(np.column_stack([ends, ends[nearest]])[is_pair])


def _caps(rims: Sequence[Array], points: Array) -> list[_Cap]:
    """A solid may be made of several meshes, as when its faces differ in colour. Its loops then
    pass from one to the next. What never closes is a bare surface, and gets no cap."""
    found = [list(chains(rim)) for rim in rims]
    loose = [
        (number, own) for number, each in enumerate(found) for own in each if not own.is_closed
    ]
    owners = np.zeros(len(points), int)
    for number, own in loose:
        owners[own.nodes] = number
    edges = [np.column_stack([own.nodes[:-1], own.nodes[1:]]) for _, own in loose]
    edges.append(_bridges([own for _, own in loose], points))
    shared = [own for own in chains(np.vstack(edges)) if own.is_closed]
    links = [(owners[own.nodes[0]], other) for own in shared for other in set(owners[own.nodes])]
    links += [(number, owners[own.nodes[end]]) for number, own in loose for end in (0, -1)]
    solids = np.arange(len(rims))
    for a, b in set(links):
        solids[solids == solids[a]] = solids[b]
    loops: dict[int, list[Chain]] = {}
    for number, each in [*enumerate(found), *((owners[own.nodes[0]], [own]) for own in shared)]:
        loops.setdefault(solids[number], []).extend(own for own in each if own.is_closed)
    return [
        _Cap(np.flatnonzero(solids == solid).tolist(), faces)
        for solid, own in loops.items()
        if own and len(faces := filled(own, points))
    ]


def _inner_material(mesh: Mesh, at: Array) -> Material:
    """One flat colour, from the median of those round the cut, which is at these vertices."""
    material, colors = mesh.material, np.ones((len(at), 3))
    if material.texture is not None and mesh.uv is not None:
        texels = np.atleast_3d(material.texture)
        x, y = ((mesh.uv[at] * (1, -1)) % 1 * texels.shape[1::-1]).astype(int).T
        colors = colors * texels[y % len(texels), x % texels.shape[1], :3] / 255
    if mesh.colors is not None:
        colors = colors * mesh.colors[at, :3]
    color = colors[np.argsort(colors.sum(axis=1))[len(at) // 2]] * material.color
    role = material.role if material.role in ("ground", "wall") else "object"
    return Material(tuple(CUT_SHADE * color), specular=0, role=role, name=material.name)


def _standings(caps: Sequence[_Cap], points: Array) -> tuple[list[int], list[int]]:
    """Each cap's way of hatching, which differs from those of the caps whose boxes touch its own,
    and how many smaller caps its box overlaps."""
    low, high = (
        np.array([end(points[own.faces], axis=(0, 1)) for own in caps]) for end in (np.min, np.max)
    )
    sizes, ways, covers = (high - low).prod(axis=1), np.full(len(caps), -1), [0] * len(caps)
    for turn, number in enumerate(np.argsort(-sizes, kind="stable").tolist()):
        overlaps = (np.minimum(high, high[number]) - np.maximum(low, low[number])).min(axis=1)
        taken = np.bincount(ways[(overlaps > -WIDEST_GAP) & (ways >= 0)], minlength=HATCHINGS)
        ways[number] = (np.roll(taken, -turn).argmin() + turn) % HATCHINGS
        covers[number] = int(((overlaps > WIDEST_GAP) & (ways < 0)).sum())
    return ways.tolist(), covers


def _cap_mesh(piece: Clipped, vertices: Array, faces: Array, normal: Array, way: int) -> Mesh:
    assert piece.mesh
    material = _inner_material(piece.mesh, np.unique(piece.rim))
    cap = Mesh(
        vertices,
        faces,
        normals=np.tile(normal, (len(vertices), 1)),
        material=material,
        name=SECTION,
    )
    return cap._with(_origin=Origin((*piece.mesh._path, SECTION), hatching=way))


def cut(meshes: Sequence[Mesh], extent: Extent, point: Array, normal: Array) -> list[list[Mesh]]:
    """What becomes of each mesh: nothing, its rest, or its rest and its solid's cap."""
    pieces = []
    for mesh in meshes:
        heights = (mesh.vertices - point) @ normal / extent.radius
        pieces.append(clipped(mesh, np.where(abs(heights) < ON_PLANE, 0, heights)))
    results = [[own.mesh] if own.mesh else [] for own in pieces]
    ends = [own.mesh.vertices[own.rim] if own.mesh else np.zeros((0, 2, 3)) for own in pieces]
    world = np.concatenate(ends).reshape(-1, 3)
    flat = extent.local(world) @ plane_axes(normal).T
    _, first, nodes = np.unique(
        np.rint(flat / SAME_POINT), return_index=True, return_inverse=True, axis=0
    )
    rims = np.split(nodes.reshape(-1, 2), np.cumsum(list(map(len, ends)))[:-1])
    world, flat = world[first], flat[first]
    if not (caps := _caps(rims, flat)):
        if len(world):
            warn("the plane cuts only open surfaces, so there is no cut face to cap")
        return results
    for cap, way, covered in zip(caps, *_standings(caps, flat), strict=True):
        recess = normal * extent.radius * RECESS * min(covered, MOST_RECESSES)
        for number in cap.meshes * bool(covered):
            rest = results[number][0]
            moved = rest.vertices - pieces[number].is_on_plane[:, None] * recess
            results[number][0] = rest._with(vertices=moved)
        used, faces = np.unique(cap.faces, return_inverse=True)
        main = max(cap.meshes, key=lambda number: len(rims[number]))
        made = _cap_mesh(pieces[main], world[used] - recess, faces.reshape(-1, 3), normal, way)
        results[cap.meshes[-1]].append(made)
    return results
