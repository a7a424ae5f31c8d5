"""trimesh objects as scenes. trimesh itself is never imported here."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._base.checks import Array
from ..._base.color import to_srgb
from ..._scene.material import Material
from ..._scene.mesh import Mesh
from ..._scene.scene import Scene


def _material(source: Any, has_uv: bool) -> Material:
    if hasattr(source, "baseColorFactor"):
        factor, texture = source.baseColorFactor, source.baseColorTexture
        color = to_srgb(np.ones(3) if factor is None else factor[:3] / 255)
        cutoff = {"MASK": source.alphaCutoff or 0.5, "BLEND": 0.5}.get(source.alphaMode)
    else:
        texture, cutoff = getattr(source, "image", None), 0.5
        color = source.main_color[:3] / 255 if texture is None or not has_uv else np.ones(3)
    name = str(getattr(source, "name", None) or "")
    return Material(color, texture=texture if has_uv else None, alpha_cutoff=cutoff, name=name)


def _mesh(source: Any, name: str) -> Mesh:
    vertices: Array = source.vertices
    faces: Array = source.faces
    visual = source.visual
    if visual.kind == "texture":
        material = _material(visual.material, visual.uv is not None)
        uv = None if visual.uv is None else visual.uv[:, :2]
        return Mesh(vertices, faces, uv=uv, material=material, name=name)
    if visual.kind == "face":
        corners = np.arange(faces.size).reshape(-1, 3)
        colors = np.repeat(visual.face_colors[:, :3], 3, axis=0)
        return Mesh(vertices[faces.ravel()], corners, colors=colors, name=name)
    painted = visual.vertex_colors[:, :3] if visual.kind == "vertex" else None
    return Mesh(vertices, faces, colors=painted, name=name)


def _path(graph: Any, node: Any) -> list[str]:
    """The names of the nodes from the top of the graph down to this one."""
    nodes = [node]
    while (parent := graph.transforms.parents.get(nodes[-1])) not in (
        None,
        graph.base_frame,
        *nodes,
    ):
        nodes.append(parent)
    return [str(each) for each in reversed(nodes)]


def convert(source: Any) -> Scene:
    if hasattr(source, "graph"):
        placed = [
            (source.graph[node], _path(source.graph, node)) for node in source.graph.nodes_geometry
        ]
        parts = source.geometry
    else:
        placed, parts = [((np.eye(4), ""), [])], {"": source}
    meshes = {
        name: _mesh(part, str(name))
        for name, part in parts.items()
        if len(getattr(part, "faces", ()))
    }
    if not meshes:
        raise ValueError(f"source is a trimesh {type(source).__name__} with no faces")
    return Scene(
        meshes[name]._moved(matrix)._under(*path)
        for (matrix, name), path in placed
        if name in meshes
    )
