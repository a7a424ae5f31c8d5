"""Collada and 3DS."""

from __future__ import annotations

from typing import Any

MOST_NESTING = 64


def extract(name: str) -> dict[str, Any]:
    import assimp_py as assimp
    import numpy as np

    steps = assimp.Process_Triangulate | assimp.Process_SortByPType
    scene = assimp.import_file(name, steps | assimp.Process_ValidateDataStructure)

    def rows(values: Any, count: int) -> Any:
        return None if values is None else np.array(values).reshape(count, -1)

    meshes = [
        {
            "name": mesh.name,
            "material": mesh.material_index,
            "faces": rows(mesh.indices, mesh.num_faces),
            "vertices": rows(mesh.vertices, mesh.num_vertices),
            "normals": rows(mesh.normals, mesh.num_vertices),
            "uv": rows((mesh.texcoords or [None])[0], mesh.num_vertices),
            "colors": rows((mesh.colors or [None])[0], mesh.num_vertices),
        }
        for mesh in scene.meshes
    ]
    placed = []
    pending: list[tuple[Any, Any, tuple[str, ...]]] = [(scene.root_node, np.eye(4), ())]
    while pending:
        node, above, path = pending.pop()
        matrix = above @ np.array(node.transformation)
        path = (*path[-MOST_NESTING:], node.name)
        placed += [(number, matrix, path) for number in node.mesh_indices]
        pending += [(child, matrix, path) for child in reversed(node.children)]
    return {"meshes": meshes, "materials": scene.materials, "placed": placed}
