"""A glTF file's node tree, skins and animations as a Rig."""

from __future__ import annotations

import zlib

import numpy as np

from ...._base.checks import Array
from ...._scene.animation import Deformable, Part, Rig, Skin
from ...._scene.camera import Camera
from ...._scene.clips import Node, compose
from ...._scene.scene import MAX_MESHES
from ..origins import Origins
from ..rigs import check_counts
from .avatars import humanoid, is_avatar
from .clips import read_clips
from .document import Document, Json, extension
from .fixtures import read_fixtures
from .materials import Materials
from .primitives import read_primitive

_REST = {"translation": (0, 0, 0), "rotation": (0, 0, 0, 1), "scale": (1, 1, 1)}


def _tree(document: Document) -> dict[int, Node]:
    """Every node, parents first."""
    sources = document.json.get("nodes", [])
    parents: dict[int, int] = {}
    for index, source in enumerate(sources):
        for child in source.get("children", ()):
            document.item("nodes", child)
            if child in parents:
                raise ValueError(f"nodes[{child}] has two parents")
            parents[child] = index
    order = [index for index in range(len(sources)) if index not in parents]
    for index in order:
        order.extend(sources[index].get("children", ()))
    if len(order) < len(sources):
        raise ValueError("its nodes form a cycle")
    nodes = {}
    for index in order:
        source = sources[index]
        values = {
            k: np.array(source.get(k, rest), float).reshape(len(rest)) for k, rest in _REST.items()
        }
        mesh = document.item("meshes", source["mesh"]) if "mesh" in source else {}
        values["weights"] = np.array(source.get("weights", mesh.get("weights", ())), float)
        matrix = np.array(source["matrix"], float).reshape(4, 4).T if "matrix" in source else None
        nodes[index] = Node(parents.get(index), values, matrix, str(source.get("name") or ""))
    return nodes


def _shown(document: Document, nodes: dict[int, Node]) -> list[int]:
    """The nodes of the default scene, depth first."""
    roots = [index for index, node in nodes.items() if node.parent is None]
    if document.json.get("scenes"):
        roots = document.item("scenes", document.json.get("scene", 0)).get("nodes", [])
    shown, pending = dict[int, None](), roots[::-1]
    while pending:
        index = pending.pop()
        if index not in shown:
            shown[index] = None
            pending += document.item("nodes", index).get("children", [])[::-1]
    return list(shown)


def _hidden(document: Document, nodes: dict[int, Node]) -> set[int]:
    hidden: set[int] = set()
    for index, node in nodes.items():
        own = extension(document.item("nodes", index), "KHR_node_visibility")
        if node.parent in hidden or not own.get("visible", True):
            hidden.add(index)
    return hidden


def _instances(document: Document, node: Json) -> list[Array]:
    named = extension(node, "EXT_mesh_gpu_instancing").get("attributes", {})
    given = {
        k: document.floats(named[k.upper()], len(rest))
        for k, rest in _REST.items()
        if k.upper() in named
    }
    count = min(map(len, given.values()), default=1)
    if count > MAX_MESHES:
        raise ValueError(f"it has {count:,} instances; the limit is {MAX_MESHES:,}")
    return [
        compose(*(given[k][i] if k in given else rest for k, rest in _REST.items()))
        for i in range(count)
    ]


def _skin(document: Document, index: int) -> Skin:
    source = document.item("skins", index)
    joints = source["joints"]
    for joint in joints:
        document.item("nodes", joint)
    if "inverseBindMatrices" not in source:
        return Skin(joints, np.tile(np.eye(4), (len(joints), 1, 1)))
    inverses = document.floats(source["inverseBindMatrices"], 16).reshape(-1, 4, 4)
    return Skin(joints, inverses[: len(joints)].transpose(0, 2, 1))


def build_rig(document: Document, problems: list[str]) -> Rig:
    nodes, materials = _tree(document), Materials(document)
    shapes: dict[int, list[Deformable]] = {}
    parts: list[Part] = []
    triangles, bones = 0, humanoid(document)
    joints = {joint for skin in document.json.get("skins", ()) for joint in skin["joints"]}
    checksum = zlib.crc32(document.files.data) if joints or is_avatar(document) else 0
    origins = Origins(nodes, joints, checksum, bones.get("head"), is_avatar(document))
    shown, hidden = _shown(document, nodes), _hidden(document, nodes)
    for index in shown:
        node = document.item("nodes", index)
        if "mesh" not in node or index in hidden:
            continue
        if node["mesh"] not in shapes:
            mesh = document.item("meshes", node["mesh"])
            name = str(mesh.get("name", node.get("name", "")))
            read = (read_primitive(document, materials, p, name) for p in mesh["primitives"])
            shapes[node["mesh"]] = [shape for shape in read if shape]
        own, instances = shapes[node["mesh"]], _instances(document, node)
        triangles += len(instances) * sum(len(shape.mesh.faces) for shape in own)
        check_counts(triangles, len(parts) + len(instances) * len(own))
        skin = _skin(document, node["skin"]) if "skin" in node else None
        own = [origins.marked(Part(shape, index, np.eye(4), skin)).shape for shape in own]
        parts += [Part(shape, index, matrix, skin) for matrix in instances for shape in own]
    clips = read_clips(document, nodes)
    # A VRM 0.x avatar faces -Z; everything else in glTF faces +Z.
    facing = np.diag([-1.0, 1, -1, 1]) if extension(document.json, "VRM") else np.eye(4)
    fixtures = read_fixtures(document, shown, problems)
    kept = [own for own in fixtures if isinstance(own.item, Camera) or own.node not in hidden]
    return Rig(nodes, parts, clips, facing, kept, bones)
