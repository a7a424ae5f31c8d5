"""Mesh files. A reader takes a `Files` and returns a Scene, or raises ValueError with the cause."""

from __future__ import annotations

import importlib
import os
import warnings
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..._base import checks
from ..._base.errors import LoadError
from ..._scene.animation import Animated, Rig
from ..._scene.scene import Scene
from .axes import upright
from .files import Files

_READERS = {".obj": "obj", ".ply": "ply", ".stl": "stl", ".off": "off"}
_READERS |= dict.fromkeys((".gltf", ".glb", ".vrm"), "gltf")
_READERS |= {".fbx": "libraries.fbx", ".dae": "libraries.collada", ".3ds": "libraries.assimp"}
_READERS |= dict.fromkeys((".usd", ".usda", ".usdc", ".usdz"), "libraries.usd")
_READERS |= {".3mf": "libraries.three_mf", ".step": "libraries.step", ".stp": "libraries.step"}
MESH_SUFFIXES = tuple(_READERS)

# What to do about 3-D formats that are not read.
_ADVICE = {
    "export it as glTF from Blender": ".blend .abc .x3d .wrl",
    "export it as STEP from FreeCAD": ".iges .igs .brep .fcstd .dxf",
    "export it as STEP from its CAD program": ".sldprt .sldasm .ipt .iam .f3d .catpart .x_t .3dm",
    "export it as glTF or FBX from the program that made it": ".max .ma .mb .c4d .skp .ztl .vox",
    "run `assimp export FILE model.glb`": ".x .lwo .md2 .md3 .md5mesh .ms3d .ifc .amf .pmx .smd",
}
CONVERSIONS = {
    suffix: advice for advice, suffixes in _ADVICE.items() for suffix in suffixes.split()
}


def _read(path: Any, up: str | None, strict: bool, root: Any) -> tuple[Scene, Files]:
    suffix = Path(path).suffix.lower()
    turn = upright(up)
    try:
        if suffix in CONVERSIONS:
            raise ValueError(f"{suffix} files are not read; {CONVERSIONS[suffix]}")
        if suffix not in _READERS:
            raise ValueError(f"its suffix is not one of {', '.join(MESH_SUFFIXES)}")
        files = Files(Path(path), root, strict)
        with np.errstate(all="ignore"):  # results that are not finite are refused by Mesh
            scene: Scene = importlib.import_module(f".{_READERS[suffix]}", __name__).read(files)
            if up is None:
                turn = upright(files.up) if isinstance(files.up, str) else files.up
            scene = scene if np.array_equal(turn, np.eye(4)) else scene.transformed(turn)
        if strict and files.damage:
            raise ValueError("; ".join(files.damage))
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise LoadError(f"cannot read {os.fspath(path)}: {cause}") from None
    if isinstance(rig := scene._rig, Rig):
        scene._set(_rig=replace(rig, upright=None))
    scene._set(warnings=tuple(files.problems), metres_per_unit=files.metres_per_unit)
    return scene._as_one(f"{files.folder.name}/{files.path.name}", files.opened), files


def load(
    path: str | os.PathLike[str],
    *,
    up: str | None = None,
    strict: bool = False,
    root: str | os.PathLike[str] | None = None,
) -> Scene:
    """Reads an OBJ, PLY, STL, OFF, glTF, GLB or VRM file.

    With the extra `formats`, it also reads FBX, Collada, USD, 3DS, 3MF and STEP.

    Args:
        up: The file's up axis: "x", "y", "z", "-x", "-y" or "-z". It is turned to +Y. By
            default it is what the file says, or else Z for 3DS, 3MF and STEP, and Y for the rest.
        strict: Raise `LoadError` for damage that is otherwise a warning, such as a missing texture.
            It also checks all of a glTF file's animations, and not only the first.
        root: The folder that files named by the model must lie in. By default the parent of the
            model's folder. Nothing is ever fetched from a network.

    Raises:
        LoadError: With the file's name and the cause.
    """
    for name, value in (("path", path), ("root", root or "")):
        if not isinstance(value, (str, os.PathLike)):
            raise TypeError(f"{name} must be a file name, not {type(value).__name__}")
    checks.flag("strict", strict)
    scene, files = _read(path, up, strict, root)
    if files.problems:
        more = f"; and {len(files.problems) - 5} more" * (len(files.problems) > 5)
        warnings.warn(f"{os.fspath(path)}: {'; '.join(files.problems[:5])}{more}", stacklevel=2)
    return scene


def _read_rig(path: str | os.PathLike[str]) -> Animated | None:
    """Only its motion is wanted, so what is wrong with its looks does not matter."""
    return _read(path, None, False, None)[0]._rig


Scene._read_rig = _read_rig
