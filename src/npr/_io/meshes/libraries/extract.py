"""A script that runs one library on one file, and pickles plain data or the text of an error.
It does not import npr. Its arguments are the library and two files, and its input is `sys.path`."""

from __future__ import annotations

import pickle
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

MOST_NESTING = 64
STEP_CHORD, STEP_ANGLE = 0.01, 0.2  # how closely triangles follow a surface: by length, in radians


def assimp_py(name: str) -> dict[str, Any]:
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
        if "$Assimp" not in node.name:  # those are the library's own, which hold an FBX pivot
            path = (*path[-MOST_NESTING:], node.name)
        placed += [(number, matrix, path) for number in node.mesh_indices]
        pending += [(child, matrix, path) for child in reversed(node.children)]
    return {"meshes": meshes, "materials": scene.materials, "placed": placed}


def cascadio(name: str) -> bytes | str:
    import cascadio

    glb = cascadio.load(
        Path(name).read_bytes(), tol_linear=STEP_CHORD, tol_angular=STEP_ANGLE, tol_relative=True
    )
    return glb or "it is truncated, or is not a STEP file"


def _3mf_properties(model: Any) -> dict[tuple[int, int], tuple[Any, ...]]:
    """By resource and property: (r, g, b, a), or (u, v, the bytes of a texture)."""

    def each(iterator: Any, current: str) -> Iterator[Any]:
        while iterator.MoveNext():
            yield getattr(iterator, current)()

    found: dict[tuple[int, int], tuple[Any, ...]] = {}
    groups = [
        (g, g.GetDisplayColor)
        for g in each(model.GetBaseMaterialGroups(), "GetCurrentBaseMaterialGroup")
    ]
    groups += [(g, g.GetColor) for g in each(model.GetColorGroups(), "GetCurrentColorGroup")]
    for group, color_of in groups:
        for number in group.GetAllPropertyIDs():
            color = color_of(number)
            found[group.GetUniqueResourceID(), number] = (
                color.Red,
                color.Green,
                color.Blue,
                color.Alpha,
            )
    for group in each(model.GetTexture2DGroups(), "GetCurrentTexture2DGroup"):
        image = bytes(group.GetTexture2D().GetAttachment().WriteToBuffer())
        for number in group.GetAllPropertyIDs():
            place = group.GetTex2Coord(number)
            found[group.GetUniqueResourceID(), number] = place.U, place.V, image
    return found


def lib3mf(name: str) -> dict[str, Any]:
    import lib3mf
    import numpy as np

    model = lib3mf.get_wrapper().CreateModel()
    reader = model.QueryReader("3mf")
    reader.SetStrictModeActive(False)
    reader.ReadFromFile(name)
    meshes: dict[int, dict[str, Any]] = {}
    placed = []

    def matrix_of(transform: Any) -> Any:
        return np.vstack([np.array([list(row) for row in transform.Fields]).T, [0, 0, 0, 1]])

    def table(structures: Any, dtype: str, width: int) -> Any:
        return np.frombuffer(b"".join(map(bytes, structures)), dtype).reshape(-1, width)

    def place(item: Any, matrix: Any, path: tuple[str, ...]) -> None:
        number = item.GetUniqueResourceID()
        if len(path) > MOST_NESTING:
            raise ValueError("its components contain themselves")
        path = (*path, item.GetName())
        if item.IsComponentsObject():
            group = model.GetComponentsObjectByID(number)
            for part in map(group.GetComponent, range(group.GetComponentCount())):
                place(part.GetObjectResource(), matrix @ matrix_of(part.GetTransform()), path)
        elif item.IsMeshObject() and (mesh := model.GetMeshObjectByID(number)).GetTriangleCount():
            placed.append((number, matrix, path))
            if number not in meshes:
                meshes[number] = {
                    "name": mesh.GetName(),
                    "vertices": table(mesh.GetVertices(), "f4", 3),
                    "faces": table(mesh.GetTriangleIndices(), "u4", 3),
                    "properties": table(mesh.GetAllTriangleProperties(), "u4", 4),
                    "usual": tuple(mesh.GetObjectLevelProperty()[:2]),
                }

    items = model.GetBuildItems()
    while items.MoveNext():
        item = items.GetCurrent()
        place(item.GetObjectResource(), matrix_of(item.GetObjectTransform()), ())
    return {"meshes": meshes, "placed": placed, "properties": _3mf_properties(model)}


if __name__ == "__main__":
    sys.path[:] = pickle.load(sys.stdin.buffer)
    library, model_name, result_name = sys.argv[1:]
    try:
        result = {f.__name__: f for f in (assimp_py, cascadio, lib3mf)}[library](model_name)
    except Exception as error:
        result = str(error) or type(error).__name__
    Path(result_name).write_bytes(pickle.dumps(result))
