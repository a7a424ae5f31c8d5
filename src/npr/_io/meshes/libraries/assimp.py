"""FBX, Collada and 3DS, through assimp-py. It turns them upright, and reads no animation."""

from __future__ import annotations

import re
from functools import cache
from typing import Any

import numpy as np

from ...._scene.material import Material
from ...._scene.mesh import Mesh
from ...._scene.scene import Scene
from ...._scene.textures import Texels
from ..files import NO_FACES, Files, as_name
from ..phong import Phong
from . import extracted

# Assimp's numbers for the kinds of texture. Later ones win.
ROLES = {1: "diffuse", 12: "diffuse", 4: "emissive", 5: "bump", 6: "bump", 8: "alpha"}
DISPLACEMENT = 9
ANIMATION = {
    ".fbx": rb"\x0eAnimationCurve(?!Node)L|\bAnimationCurve: ",
    ".dae": rb"<channel\b",
    # A position, rotation or scale track with more than one key.
    ".3ds": rb"(?s)[\x20-\x22]\xb0..\0\0..\0{8}(?:[^\0\x01]\0|.[^\0])\0\0",
}


def _file_name(path: str) -> str:
    return re.split(r"[/\\]", path)[-1]


def _embedded(data: bytes) -> dict[str, bytes]:
    """The images inside a binary FBX file, by name and by number. assimp-py leaves them out."""
    images, name = {}, ""
    for found in re.finditer(rb"(?s)(?:\x10RelativeFilename(S)|\x07ContentR)(....)", data):
        value = data[found.end() : found.end() + int.from_bytes(found[2], "little")]
        if found[1]:
            name = _file_name(as_name(value))
        elif value:
            images[name] = value
    return images | {f"*{number}": image for number, image in enumerate(images.values())}


class _Materials:
    def __init__(self, files: Files, sources: list[dict[str, Any]]) -> None:
        self._files, self._sources, self._embedded = files, sources, _embedded(files.data)
        self.image, self.material = cache(self._image), cache(self._material)

    def _image(self, path: str) -> Texels | None:
        if data := self._embedded.get(_file_name(path)):
            return self._files.decode(data, f"the texture {_file_name(path)!r}")
        return self._files.image(path)

    def _material(self, number: int, has_uv: bool) -> Material:
        source = self._sources[number]
        name, paths = str(source.get("NAME", "")), source.get("TEXTURES", {})
        if DISPLACEMENT in paths:
            self._files.warn(f"the displacement map of the material {name!r} is left out")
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


def read(files: Files) -> Scene:
    found = extracted("assimp_py", files)
    if re.search(ANIMATION[files.path.suffix.lower()], files.data):
        files.warn("its animation is not read; convert it to glTF to play it")
    materials = _Materials(files, found["materials"])
    meshes = [_mesh(source, materials) for source in found["meshes"]]
    placed = [
        mesh._moved(matrix)._under(*path)
        for number, matrix, path in found["placed"]
        if (mesh := meshes[number])
    ]
    if not placed:
        raise ValueError(NO_FACES)
    return Scene(placed)
