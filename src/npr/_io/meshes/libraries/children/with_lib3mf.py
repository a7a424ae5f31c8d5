"""3MF."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

MOST_NESTING = 64


def _properties(model: Any) -> dict[tuple[int, int], tuple[Any, ...]]:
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


def extract(name: str) -> dict[str, Any]:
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
    return {"meshes": meshes, "placed": placed, "properties": _properties(model)}
