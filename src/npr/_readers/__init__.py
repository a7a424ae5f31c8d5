"""Mesh files."""

from __future__ import annotations

import os
from pathlib import Path

from .._errors import LoadError
from .._scene import Scene

MESH_SUFFIXES = (".obj", ".ply", ".stl", ".off", ".gltf", ".glb")


def load(path: str | os.PathLike[str]) -> Scene:
    """Reads a mesh file."""
    import trimesh

    from .from_trimesh import convert

    try:
        return convert(trimesh.load(Path(path), process=False))
    except Exception as error:
        raise LoadError(f"cannot read {path}: {error}") from error
