"""STEP, which cascadio turns into triangles with Open CASCADE."""

from __future__ import annotations

from ...._scene.scene import Scene
from .. import gltf
from ..files import Files
from . import extracted


def read(files: Files) -> Scene:
    files.data = extracted("cascadio", files)
    files.up = "z"
    return gltf.read(files)
