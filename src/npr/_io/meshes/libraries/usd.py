"""USD and USDZ, through usd-core. Each material of each prim, at each instance, is one mesh."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import product
from typing import Any

import numpy as np

from ...._base.checks import Array
from ...._base.color import to_srgb
from ...._scene.animation import Fixture
from ...._scene.camera import Camera
from ...._scene.mesh import Mesh
from ...._scene.placement import Contents
from ...._scene.scene import Scene
from ..files import NO_FACES, Files
from ..polygons import assemble, groups, indices, triangulate
from ..rigs import check_counts
from ..solids import capsule_profile, lathed
from . import extracted
from .usd_materials import Materials

Plain = dict[str, Any]  # from children/with_pxr.py
SIDES = 48  # of a round solid
CUBE = [(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)]
FROM_Z = {"X": [2, 0, 1], "Y": [1, 2, 0], "Z": [0, 1, 2]}
ORIGIN, AHEAD = (0, 0, 0), (0, 0, -1)


def _solid(shape: Plain) -> Plain:
    """A cube, a sphere or the like, as the fields of a mesh."""
    kind, radius, height = shape["kind"], shape["radius"], shape["height"]
    faces: Any
    if kind == "Cube":
        points, faces = np.array(list(product((-0.5, 0.5), repeat=3))) * shape["size"], CUBE
    elif kind == "Plane":
        sides = np.array([shape["width"], shape["length"], 0]) / 2
        points, faces = sides * [(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)], [(0, 1, 2, 3)]
        points = points[:, [0, 1, 2] if shape["axis"] == "Z" else [1, 0, 2]]
    else:
        is_round, length = (
            kind in ("Sphere", "Capsule"),
            np.array(0.0 if kind == "Sphere" else height),
        )
        radii = np.array([radius, 0 if kind == "Cone" else radius])
        widths, heights = capsule_profile(
            radii, length, SIDES // 4 if is_round else 1, np.full(2, is_round)
        )
        points, faces = lathed(widths, heights - length / 2, SIDES)
    points = points[:, FROM_Z[str(shape["axis"])]] if shape["axis"].size else points
    polygons = {"sizes": np.full(len(faces), len(faces[0])), "corners": np.ravel(faces)}
    constant = {k: v for k, v in shape["primvars"].items() if v[1] == "constant"}
    rest = {"holes": np.zeros(0), "is_left_handed": False, "subsets": [], "primvars": constant}
    return shape | polygons | rest | {"points": points}


def _meshes(files: Files, shape: Plain, name: str, materials: Materials) -> Iterator[Mesh]:
    points, sizes, primvars = shape["points"].reshape(-1, 3), shape["sizes"], shape["primvars"]
    if not len(points) or sizes.max(initial=0) < 3:
        return
    if sizes.min() < 0 or sizes.sum() != len(shape["corners"]):
        raise ValueError(f"the faces of {name!r} do not add up to its indices")
    listed = indices(shape["corners"], len(points))
    triangles = triangulate(files, points, listed, sizes)
    corners = triangles.of_corners(np.arange(len(listed)))[
        :, :: -1 if shape["is_left_handed"] else 1
    ]
    bound = np.zeros(len(sizes), int)
    for number, (members, _) in enumerate(shape["subsets"], 1):
        bound[indices(members, len(sizes), "face")] = number
    bound[indices(shape["holes"], len(sizes), "face")] = -1
    paths = [shape["material"], *(path or shape["material"] for _, path in shape["subsets"])]
    rows = {"constant": 0 * corners, "uniform": triangles.polygon_rows, "faceVarying": corners}
    any_uv = next((key for key, own in primvars.items() if own[2] == "TextureCoordinate"), "st")
    for number, members in groups(triangles.of_polygons(bound)):
        if number < 0:
            continue
        material, colors, uv, to_uv = materials.binding(paths[number])
        attributes: dict[str, tuple[Array, Array]] = {}
        for key, source in {
            "normals": "normals",
            "colors": colors,
            "uv": uv if uv in primvars else any_uv,
        }.items():
            if source in primvars:
                table, interpolation, _ = primvars[source]
                own = rows.get(interpolation, listed[corners])[members]
                if table.ndim != 2 or own.max() >= len(table):
                    files.warn(f"the {source} of {name!r} does not fit its faces, and is left out")
                    continue
                table = (
                    to_srgb(table[:, :3])
                    if key == "colors"
                    else table[:, : 2 if key == "uv" else 3]
                )
                if key == "uv" and to_uv is not None:
                    table = table @ to_uv[:2, :2].T + to_uv[:2, 2]
                attributes[key] = table, own
        if material is not None and material._needs_uv and "uv" not in attributes:
            files.warn(f"the mesh {name!r} has a texture but no texture coordinates")
            material = material._without_textures()
        faces, whole = listed[corners[members]], isinstance(members, slice)
        yield assemble(points, faces, attributes, whole=whole, material=material, name=name)


def _cameras(found: Plain) -> Iterator[Camera]:
    for matrix, height, fov in found["cameras"]:
        with suppress(ValueError):  # if it has no lens
            own = (
                Camera.orthographic(ORIGIN, AHEAD, height)
                if height
                else Camera(ORIGIN, AHEAD, fov=fov)
            )
            moved = Fixture(0, own).moved(matrix, scales=True).item
            assert isinstance(moved, Camera)
            yield moved


def read(files: Files) -> Scene:
    found = extracted("pxr", files, in_place=True)
    for layer in found["layers"]:
        files.check_allowed(layer)
    files.up, files.metres_per_unit = found["up"], found["metres"]
    for fault in found["faults"]:
        files.warn(fault.strip())
    for what in found["unread"]:
        files.leave_out(f"npr does not read its {what}")
    materials, meshes = Materials(files, found["materials"]), {}
    for path, shape in found["shapes"].items():
        whole = shape if shape["kind"] == "Mesh" else _solid(shape)
        own = _meshes(files, whole, path.rpartition("/")[2], materials)
        meshes[path] = [mesh._under(*path.split("/")[1:]) for mesh in own]
    shown = [(mesh, matrix) for path, matrix in found["placed"] for mesh in meshes[path]]
    if not shown:
        raise ValueError("; ".join([NO_FACES, *files.damage[:1]]))
    check_counts(sum(len(mesh.faces) for mesh, _ in shown), len(shown))
    return Scene._of(Contents(tuple(mesh._moved(m) for mesh, m in shown), tuple(_cameras(found))))
