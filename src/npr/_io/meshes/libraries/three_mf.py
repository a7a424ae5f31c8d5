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
from . import extracted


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
                files.warn("its mixed and layered materials are left out")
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


def read(files: Files) -> Scene:
    found = extracted("lib3mf", files)
    files.up = "z"
    if not found["placed"]:
        raise ValueError(NO_FACES)
    meshes = {
        n: list(_meshes(files, own, found["properties"])) for n, own in found["meshes"].items()
    }
    return Scene(
        mesh._moved(matrix)._under(*path)
        for number, matrix, path in found["placed"]
        for mesh in meshes[number]
    )
