"""3MF."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import lib3mf
import numpy as np

METRES = 1e-6, 1e-3, 0.01, 0.0254, 0.3048, 1.0  # by the library's number for a unit
BEAM = np.dtype([("ends", "u4", 2), ("radii", "f8", 2), ("caps", "i4", 2)])
BALL = np.dtype([("at", "u4"), ("radius", "f8")])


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


def _table(structures: Any, dtype: Any) -> Any:
    return np.frombuffer(b"".join(map(bytes, structures)), dtype)


def _matrix(transform: Any) -> Any:
    return np.vstack([np.array([list(row) for row in transform.Fields]).T, [0, 0, 0, 1]])


def _mesh(mesh: Any) -> dict[str, Any]:
    lattice, notes = mesh.BeamLattice(), mesh.GetMetaDataGroup()
    said = map(notes.GetMetaData, range(notes.GetMetaDataCount()))
    return {
        "name": mesh.GetName(),
        "id": mesh.GetModelResourceID(),
        "vertices": _table(mesh.GetVertices(), ("f4", 3)),
        "faces": _table(mesh.GetTriangleIndices(), ("u4", 3)),
        "properties": _table(mesh.GetAllTriangleProperties(), ("u4", 4)),
        "usual": tuple(mesh.GetObjectLevelProperty()[:2]),
        "beams": _table(map(lattice.GetBeam, range(lattice.GetBeamCount())), BEAM),
        "balls": _table(map(lattice.GetBall, range(lattice.GetBallCount())), BALL),
        "is_clipped": bool(lattice.GetClipping()[0]),
        "notes": {own.GetName(): own.GetValue() for own in said},
    }


def extract(name: str) -> dict[str, Any]:
    model = lib3mf.get_wrapper().CreateModel()
    reader = model.QueryReader("3mf")
    reader.SetStrictModeActive(False)
    reader.ReadFromFile(name)
    meshes: dict[int, dict[str, Any]] = {}
    placed = []

    def place(item: Any, matrix: Any, path: tuple[str, ...], top: int) -> None:
        number, path = item.GetUniqueResourceID(), (*path, item.GetName())
        if item.IsComponentsObject():
            group = model.GetComponentsObjectByID(number)
            for part in map(group.GetComponent, range(group.GetComponentCount())):
                place(part.GetObjectResource(), matrix @ _matrix(part.GetTransform()), path, top)
        elif item.IsMeshObject():
            placed.append((number, matrix, path, top))
            if number not in meshes:
                meshes[number] = _mesh(model.GetMeshObjectByID(number))

    items = model.GetBuildItems()
    while items.MoveNext():
        item = items.GetCurrent()
        own = item.GetObjectResource()
        place(own, _matrix(item.GetObjectTransform()), (), own.GetModelResourceID())
    metres = METRES[int(model.GetUnit())]
    return {"meshes": meshes, "placed": placed, "properties": _properties(model), "metres": metres}
