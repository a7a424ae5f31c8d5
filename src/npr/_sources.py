"""Everything that a style accepts as its first argument, reduced to a Scene or Buffers."""

from __future__ import annotations

import os
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ._buffers import FIELDS, Buffers
from ._errors import LoadError
from ._images import as_image, is_pil
from ._mesh import Mesh
from ._readers import MESH_SUFFIXES, load
from ._scene import Scene

Source = Any
"""A mesh file's path, Scene, Mesh, (vertices, faces), trimesh object, Buffers, mapping with the
fields of Buffers, image array, PIL image, or image file's path."""


def _from_mapping(fields: Mapping[str, Any]) -> Buffers:
    known = (*FIELDS, "camera", "normal_space")
    for name in fields:
        if name not in known:
            raise ValueError(f"unknown buffer {name!r}; the fields are {', '.join(known)}")
    return Buffers(**fields)


def _from_file(path: Path) -> Scene | Buffers:
    if path.suffix.lower() in MESH_SUFFIXES:
        return load(path)
    if path.suffix.lower() in (".npy", ".npz"):
        from ._readers.arrays import read_arrays

        return read_arrays(path)
    try:
        return Buffers(color=path)
    except LoadError as error:
        if not path.is_file() or "Pillow knows" not in str(error):
            raise
        raise LoadError(f"{error}, nor a mesh format ({', '.join(MESH_SUFFIXES)})") from None


def resolve(source: Source) -> Scene | Buffers:
    if isinstance(source, Scene):
        return source
    if isinstance(source, Mesh):
        return source._scene
    if isinstance(source, Buffers):
        return source._checked_copy()
    if isinstance(source, (str, os.PathLike)):
        return _from_file(Path(source))
    if isinstance(source, Mapping):
        return _from_mapping(source)
    if isinstance(source, (tuple, list)) and source and isinstance(source[0], Mesh):
        return Scene(source)
    if isinstance(source, (tuple, list)) and len(source) == 2:
        return Scene(Mesh(*source))
    trimesh = sys.modules.get("trimesh")
    if trimesh is not None and isinstance(source, trimesh.parent.Geometry):
        from ._readers.from_trimesh import convert

        return convert(source)
    if is_pil(source) or hasattr(source, "__array__") or hasattr(source, "__array_interface__"):
        return Buffers(color=as_image("source", source))
    raise TypeError(
        "source must be a mesh or image file's path, Scene, Mesh, (vertices, faces), trimesh "
        f"object, Buffers, mapping of buffers or image, not {type(source).__name__}"
    )
