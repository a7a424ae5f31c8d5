"""FBX, through ufbx. Each material at each node is one mesh."""

from __future__ import annotations

import zlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from ...._base.checks import Array
from ...._scene.animation import Deformable, Part, Rig, Skin
from ...._scene.clips import Channel, Clip, Node
from ...._scene.material import Material
from ...._scene.scene import Scene
from ...._scene.textures import Texels
from ...._scene.tracks import sampled
from ..files import Files, as_name
from ..origins import Origins
from ..phong import Phong
from ..polygons import assemble, indices, split_vertices, triangulate, unit_colors
from ..rigs import check_counts, scene_of
from . import extracted

Plain = dict[str, Any]  # from children/with_ufbx.py
AXES = np.kron(np.eye(3), [[1], [-1]])  # by ufbx's numbers: +X, -X, +Y and so on
MIXAMO_CLIP = "mixamo.com"  # what every one of them is called
MOST_JOINTS = 16  # for one vertex
MORPHING = "DeformPercent"


class _Materials:
    def __init__(self, files: Files, found: Plain) -> None:
        self._files, self._found = files, found
        self.phong, self.material = cache(self._phong), cache(self._material)
        self._embedded = cache(self._decoded)

    def _decoded(self, content: bytes, name: str) -> Texels | None:
        return self._files.decode(content, f"the texture {name!r}")

    def _image(self, texture: Plain) -> Texels | None:
        name = next(filter(None, texture["names"]), b"")
        if texture["content"]:
            return self._embedded(texture["content"], as_name(name))
        return self._files.image(name) if name else None

    def _phong(self, number: int) -> Phong:
        own, is_blenders = self._found["materials"][number], self._found["is_blenders"]
        maps, name = dict(own["maps"]), own["name"]
        if maps.pop("displacement", None):
            self._files.leave_out(f"the displacement map of the material {name!r} is left out")
        if any(texture["layers"] > 1 for texture in maps.values()):
            self._files.leave_out(f"only the first layer of the textures of {name!r} is drawn")
        return Phong(
            name,
            **{key: own[key] for key in ("diffuse", "specular", "emissive", "shininess", "alpha")},
            wrap=self.laying(number)["wrap"],
            maps={role: self._image(texture) for role, texture in maps.items()},
            is_linear=is_blenders or not own["is_classic"],
        )

    def _material(self, number: int | None, has_uv: bool) -> Material | None:
        return None if number is None else self.phong(number).material(has_uv)

    def laying(self, number: int | None) -> Plain:
        """The first of a material's textures, which says how all of them lie."""
        maps = {} if number is None else self._found["materials"][number]["maps"]
        return next(iter(maps.values()), {"uv_set": "", "matrix": np.eye(4), "wrap": "repeat"})


def _influences(mesh: Plain) -> tuple[Array, Array]:
    """Each vertex's joints and weights. One that has none follows a last joint, its own node."""
    count, bones = len(mesh["vertices"]), mesh["bones"]
    vertex = indices(np.concatenate([own[2] for own in bones]), count)
    weight = np.nan_to_num(np.concatenate([own[3] for own in bones])).clip(0)
    joint = np.repeat(np.arange(len(bones)), [len(own[2]) for own in bones])
    order = np.lexsort([-weight, vertex])
    rank = np.arange(len(order)) - np.searchsorted(vertex[order], vertex[order])
    order, rank = order[rank < MOST_JOINTS], rank[rank < MOST_JOINTS]
    joints, weights = np.zeros((2, count, rank.max(initial=0) + 1))
    joints[vertex[order], rank], weights[vertex[order], rank] = joint[order], weight[order]
    joints[~weights.any(axis=1), 0] = len(bones)
    return joints.astype(np.int64), weights


def _target(shape: Plain, count: int, kept: Array) -> tuple[Array, Array | None]:
    rows, changes = indices(shape["vertices"], count), np.zeros((2, count, 3))
    changes[0, rows] = shape["moves"]
    if len(shape["turns"]) == len(rows):
        changes[1, rows] = shape["turns"]
    return changes[0, kept], changes[1, kept] if changes[1].any() else None


def _shapes(files: Files, mesh: Plain, node: Plain, materials: _Materials) -> Iterator[Deformable]:
    """One for each material, in the order of their first faces."""
    vertices, sizes = mesh["vertices"], mesh["faces"][:, 1].astype(np.int32)
    if not (is_face := sizes >= 3).any():
        return
    of_faces = np.flatnonzero(is_face.repeat(sizes))  # Loose edges and points are no damage.
    listed = indices(mesh["corners"], len(vertices))
    triangles = triangulate(files, vertices, listed[of_faces], sizes[is_face])
    corners = triangles.of_corners(of_faces)
    slots = mesh["face_materials"] if len(mesh["face_materials"]) else np.zeros(len(sizes))
    slots = triangles.of_polygons(slots[is_face].astype(int))
    bound = _influences(mesh) if mesh["bones"] else None
    for slot in dict.fromkeys(slots.tolist()):
        number = node["materials"][slot] if slot < len(node["materials"]) else None
        laying, own = materials.laying(number), corners[slots == slot]
        uv = mesh["uv"].get(laying["uv_set"]) or next(iter(mesh["uv"].values()), None)
        given = {"normals": mesh["normals"]}
        if uv:
            given["uv"] = uv[0] @ laying["matrix"][:2, :2].T + laying["matrix"][:2, 3], uv[1]
        if mesh["colors"] and mesh["colors"][0][:, :3].any():
            given["colors"] = unit_colors(mesh["colors"][0][:, :3], 1), mesh["colors"][1]
        attributes = {k: (v[0], indices(v[1][own], len(v[0]), k)) for k, v in given.items() if v}
        name, material = mesh["name"] or node["name"], materials.material(number, bool(uv))
        made = assemble(
            vertices, listed[own], attributes, whole=False, material=material, name=name
        )
        kept = listed[own].ravel()[split_vertices(listed[own], attributes)[0]]
        targets = [_target(s, len(vertices), kept) for m in mesh["morphs"] for s in m["shapes"]]
        yield Deformable(
            made, targets, *(() if bound is None else (bound[0][kept], bound[1][kept]))
        )


def _shape_weights(morph: Plain, weights: Array) -> Array:
    """(n, shapes). A weight passes through each shape in turn, and goes on past both ends."""
    stops = np.array([0, *(shape["at"] for shape in morph["shapes"])])
    if len(stops) == 1:
        return np.zeros((len(weights), 0))
    after, rows = stops.searchsorted(weights).clip(1, len(stops) - 1), np.arange(len(weights))
    share = np.nan_to_num(
        (weights - stops[after - 1]) / (stops[after] - stops[after - 1]), posinf=1
    )
    found = np.zeros((len(weights), len(stops)))
    found[rows, after - 1], found[rows, after] = 1 - share, share
    return found[:, 1:]


def _morph_channel(node: int, morphs: Sequence[Plain], keyed: Mapping[Any, Any]) -> Channel | None:
    curves = [keyed.get((morph["element"], MORPHING)) for morph in morphs]
    if not any(curves):
        return None
    times = np.unique(np.concatenate([curve[0] for curve in curves if curve]))
    if any(len(morph["shapes"]) > 1 for morph in morphs):  # The way bends between the keys.
        times = np.union1d(times, np.linspace(times[0], times[-1], 16 * len(times)))
    weights = [
        np.interp(times, curve[0], curve[1][:, 0] / 100)
        if curve
        else np.full(len(times), morph["weight"])
        for morph, curve in zip(morphs, curves, strict=True)
    ]
    values = np.hstack([_shape_weights(*pair) for pair in zip(morphs, weights, strict=True)])
    return Channel(node, "weights", "LINEAR", times, values[:, None])


def _within(channel: Channel, start: float, end: float) -> Channel:
    """A take may be only a stretch of its curves."""
    if end <= start or start <= channel.times[0] <= channel.times[-1] <= end:
        return channel
    times = np.unique(channel.times.clip(start, end))
    return replace(channel, times=times, values=sampled(channel, times)[:, None])


def _clip(files: Files, source: Plain, morphs: Mapping[int, Sequence[Plain]]) -> Clip:
    channels = [
        Channel(node, path, "LINEAR", times, values[:, None])
        for (node, path), (times, values) in source["nodes"].items()
        if len(times)
    ]
    keyed = source["properties"]
    channels += filter(None, (_morph_channel(n, own, keyed) for n, own in morphs.items()))
    if not all(np.isfinite(own.values).all() for own in channels):
        raise ValueError(f"the animation {source['name']!r} has values that are not finite")
    # Exporters animate a mesh's own copy of each morph's weight too.
    played = {MORPHING, *(morph["name"] for own in morphs.values() for morph in own)}
    if moving := {name for (_, name), (_, v) in keyed.items() if (v != v[:1]).any()} - played:
        files.leave_out(f"its animations of {', '.join(sorted(moving)[:3])} are not played")
    name = files.path.stem if source["name"] == MIXAMO_CLIP else source["name"]
    return Clip(name, [_within(channel, *source["span"]) for channel in channels])


def _tree(found: Plain) -> tuple[list[int], set[int]]:
    """The nodes, depth first, and those that are hidden or are coarser levels of detail."""
    order, hidden, pending = [], set[int](), [found["root"]]
    while pending:
        order.append(index := pending.pop())
        node = found["nodes"][index]
        pending += node["children"][::-1]
        if index in hidden or node["has_levels"]:
            hidden.update(node["children"][index not in hidden :])
    unseen = {index for index in order if not found["nodes"][index]["is_visible"]}
    with_meshes = {index for index in order if found["nodes"][index]["mesh"] is not None}
    return order, hidden | unseen if with_meshes - hidden - unseen else hidden


def _upright(axes: Sequence[int]) -> Array:
    turn = np.eye(4)
    if max(axes) < len(AXES) and np.linalg.det(AXES[axes]):
        turn[:3, :3] = AXES[axes]
    return turn


def read(files: Files) -> Scene:
    found = extracted("ufbx", files)
    files.up, files.metres_per_unit = _upright(found["axes"]), found["metres"] or None
    for fault in found["faults"]:
        files.warn(f"it has an index that is out of range ({fault})")
    for kind in found["unread"]:
        files.leave_out(f"its {kind} are left out")
    (order, hidden), materials = _tree(found), _Materials(files, found)
    nodes, morphs, parts, shapes = {}, {}, list[Part](), dict[Any, list[Deformable]]()
    for index in order:
        node = found["nodes"][index]
        mesh = None if node["mesh"] is None or index in hidden else found["meshes"][node["mesh"]]
        morphs[index] = mesh["morphs"] if mesh else []
        rest = (_shape_weights(own, np.array([own["weight"]]))[0] for own in morphs[index])
        values = node["values"] | {"weights": np.concatenate([[], *rest])}
        nodes[index] = Node(node["parent"], values, None, node["name"])
        if mesh:
            if (key := (node["mesh"], *node["materials"])) not in shapes:
                shapes[key] = list(_shapes(files, mesh, node, materials))
            if not mesh["is_linear"]:
                files.leave_out("its dual-quaternion skin is blended linearly")
            joints, binds = zip(
                *(own[:2] for own in mesh["bones"]), (index, node["geometry"]), strict=True
            )
            skin = Skin(joints, np.array(binds)) if mesh["bones"] else None
            parts += [Part(shape, index, node["geometry"], skin) for shape in shapes[key]]
    check_counts(sum(len(part.shape.mesh.faces) for part in parts), len(parts))
    bones = {bone[0] for mesh in found["meshes"] for bone in mesh["bones"]}
    origins = Origins(nodes, bones, zlib.crc32(files.data))
    clips = [_clip(files, source, morphs) for source in found["clips"]]
    clips = [clip for clip in clips if clip.channels]  # Mixamo adds an empty take.
    return scene_of(Rig(nodes, [origins.marked(part) for part in parts], clips, np.eye(4)), files)
