"""3MF, through lib3mf. Each object and group of properties together make one mesh."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from ...._scene.material import Material
from ...._scene.mesh import Mesh
from ...._scene.scene import Scene
from ..files import NO_FACES, Files
from ..polygons import assemble, groups, indices
from ..rigs import check_counts
from ..solids import beams
from . import extracted
from .three_mf_package import Project

BUTT = 2  # the library's number for a beam's flat end
BEAM_TRIANGLES = 168


def _meshes(files: Files, source: dict[str, Any], properties: dict[Any, Any]) -> Iterator[Mesh]:
    vertices, faces = source["vertices"], indices(source["faces"], len(source["vertices"]))
    resource, number = source["usual"]
    given = source["properties"]
    given = np.where(given[:, :1] > 0, given, [resource, number, number, number])
    for resource, members in groups(given[:, 0]):
        numbers, rows = np.unique(given[members, 1:], return_inverse=True)
        values = [properties.get((resource, number)) for number in numbers.tolist()]
        known = [value for value in values if value]
        attributes, material = {}, None
        if len(known) < len(values):
            if resource:
                files.leave_out("its mixed and layered materials are left out")
        elif isinstance(image := known[0][-1], bytes):
            attributes["uv"] = np.array([value[:2] for value in known]), rows.reshape(-1, 3)
            material = Material(texture=files.decode(image, "a texture"))
        elif len(known) > 1:
            attributes["colors"] = np.array(known)[:, :3] / 255, rows.reshape(-1, 3)
        else:
            *color, alpha = np.divide(known[0], 255)
            material = Material(color, alpha=alpha or 1, blend=0 < alpha < 1, alpha_cutoff=None)
        whole = isinstance(members, slice)
        yield assemble(
            vertices,
            faces[members],
            attributes,
            whole=whole,
            material=material,
            name=source["name"],
        )


def _lattice(files: Files, source: dict[str, Any], properties: dict[Any, Any]) -> Iterator[Mesh]:
    listed, balls, points = source["beams"], source["balls"], source["vertices"].astype(float)
    if not len(listed):
        return
    if source["is_clipped"]:
        files.leave_out("its beams are drawn whole, and not clipped")
    check_counts((len(listed) + len(balls)) * BEAM_TRIANGLES, 0)
    ends = np.concatenate([listed["ends"], balls["at"][:, None].repeat(2, axis=1)])
    radii = np.concatenate([listed["radii"], balls["radius"][:, None].repeat(2, axis=1)])
    bulges = np.concatenate([listed["caps"] != BUTT, np.ones((len(balls), 2))])
    color = properties.get(source["usual"], ())
    material = Material(np.divide(color[:3], 255)) if len(color) == 4 else None
    shape = beams(points[indices(ends, len(points))], radii, bulges)
    yield Mesh(*shape, material=material, name=source["name"])


def _is_steering(files: Files, kind: str | None) -> bool:
    if kind and "negative" in kind.lower():
        files.leave_out("its negative volumes are left out, and are not cut from the model")
    return bool(kind)


def read(files: Files) -> Scene:
    project = Project(files.data)
    found = extracted("lib3mf", files)
    files.up, files.metres_per_unit = "z", found["metres"]
    meshes = {}
    for number, own in found["meshes"].items():
        kept = np.ones(len(own["faces"]), bool)
        for kind, span in project.spans.get(own["id"], ()):
            kept[span] = not _is_steering(files, kind)
        solid = own | {key: own[key][kept] for key in ("faces", "properties")}
        meshes[number] = list(_meshes(files, solid, found["properties"])) if kept.any() else []
        meshes[number] += _lattice(files, own, found["properties"])
    shown = [
        (mesh, matrix, path)
        for number, matrix, path, top in found["placed"]
        for own in [found["meshes"][number]]
        if not _is_steering(files, project.kind_of(top, own["id"], own["notes"]))
        for mesh in meshes[number]
    ]
    if not shown:
        raise ValueError(NO_FACES)
    check_counts(sum(len(mesh.faces) for mesh, *_ in shown), len(shown))
    return Scene(mesh._moved(matrix)._under(*path) for mesh, matrix, path in shown)
