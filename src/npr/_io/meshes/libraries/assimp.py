"""3DS, and most of Collada, through assimp-py, which reads no animation."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np

from ...._scene.material import Material
from ...._scene.mesh import Mesh
from ...._scene.scene import Scene
from ...._scene.textures import Texels
from ..axes import upright
from ..files import NO_FACES, Files
from ..phong import Phong
from ..rigs import check_counts
from . import extracted

# Assimp's numbers for the kinds of texture. Later ones win.
ROLES = {1: "diffuse", 12: "diffuse", 4: "emissive", 5: "bump", 6: "bump", 8: "alpha"}
DISPLACEMENT = 9
# In a 3DS file: a position, rotation or scale track with more than one key.
MOVING_TRACK = rb"(?s)[\x20-\x22]\xb0..\0\0..\0{8}(?:[^\0\x01]\0|.[^\0])\0\0"
NO_ANIMATION = "its animation is not read; convert it to glTF or FBX to play it"


class _Materials:
    def __init__(
        self,
        files: Files,
        sources: list[dict[str, Any]],
        embedded: Mapping[str, bytes],
        is_linear: bool,
    ) -> None:
        self._files, self._sources, self._embedded = files, sources, embedded
        self._is_linear = is_linear
        self.image, self.material = cache(self._image), cache(self._material)

    def _image(self, path: str) -> Texels | None:
        if path in self._embedded:
            return self._files.decode(self._embedded[path], f"the texture {path!r}")
        return self._files.image(path)

    def _material(self, number: int, has_uv: bool) -> Material:
        source = self._sources[number]
        name, paths = str(source.get("NAME", "")), source.get("TEXTURES", {})
        if DISPLACEMENT in paths:
            self._files.leave_out(f"the displacement map of the material {name!r} is left out")
        colors = (
            np.ravel(source.get(f"COLOR_{key}", usual))[:3]
            for key, usual in (("DIFFUSE", 0.86), ("SPECULAR", 0.3), ("EMISSIVE", 0))
        )
        diffuse, specular, emissive = colors
        return Phong(
            name,
            diffuse,
            specular * source.get("SHININESS_STRENGTH", 1),
            emissive,
            shininess=source.get("SHININESS", 0),
            alpha=source.get("OPACITY", 1),
            maps={
                role: self.image(paths[kind][0]) for kind, role in ROLES.items() if paths.get(kind)
            },
            is_linear=self._is_linear,
        ).material(has_uv)

    def placed_uv(self, number: int, uv: Any) -> Any:
        *offset, across, up, _ = self._sources[number].get("UVTRANSFORM_BASE", (0, 0, 1, 1, 0))
        return np.nan_to_num(uv[:, :2] * (across or 1, up or 1) + offset)


def _mesh(source: dict[str, Any], materials: _Materials) -> Mesh | None:
    """None for points and lines."""
    if source["faces"].shape[1] != 3:
        return None
    number, uv, normals, colors = (source[key] for key in ("material", "uv", "normals", "colors"))
    return Mesh(
        source["vertices"],
        source["faces"],
        normals=None if normals is None else np.nan_to_num(normals),
        uv=None if uv is None else materials.placed_uv(number, uv),
        colors=None
        if colors is None or not colors[:, :3].any()
        else np.nan_to_num(colors[:, :3]).clip(0, 1),
        material=materials.material(number, uv is not None),
        name=source["name"],
    )


def scene_in(
    files: Files, up: str, embedded: Mapping[str, bytes] = {}, is_linear: bool = False
) -> Scene:
    """The library turns the axis `up` to Y. That is undone, as `load` has the last word on it."""
    found, files.up = extracted("assimp_py", files), up
    materials = _Materials(files, found["materials"], embedded, is_linear)
    meshes = [_mesh(source, materials) for source in found["meshes"]]
    shown = [(mesh, *rest) for number, *rest in found["placed"] if (mesh := meshes[number])]
    if not shown:
        raise ValueError(NO_FACES)
    check_counts(sum(len(mesh.faces) for mesh, *_ in shown), len(shown))
    return Scene(mesh._moved(upright(up).T @ matrix)._under(*path) for mesh, matrix, path in shown)


def read(files: Files) -> Scene:
    if re.search(MOVING_TRACK, files.data):
        files.leave_out(NO_ANIMATION)
    return scene_in(files, "z")
