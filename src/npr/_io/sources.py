"""Everything that a style accepts as its first argument, reduced to a Scene or Buffers."""

from __future__ import annotations

import copy
import os
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any, cast

from .._base.errors import LoadError, warn
from .._base.images import OVERSHOOT, channels_last, is_pil, pixels
from .._scene.buffers import Buffers
from .._scene.camera import Camera
from .._scene.mesh import Mesh
from .._scene.scene import Scene
from .buffers import BUFFER_SUFFIXES, Make, from_mapping, read_buffers
from .footage import VIDEO_SUFFIXES, is_footage
from .meshes import CONVERSIONS, MESH_SUFFIXES, load

Source = Any
"""A mesh file's path, Scene, Mesh, trimesh object, list of those three, (vertices, faces), Buffers,
mapping with the fields of Buffers, (color, depth), image array, PIL image, or the path of an image
or of buffers."""


def _from_file(path: Path, camera: Camera | None, make: Make) -> Scene | Buffers:
    if path.suffix.lower() in (*MESH_SUFFIXES, *CONVERSIONS):
        return load(path)
    if path.suffix.lower() in BUFFER_SUFFIXES:
        return read_buffers(path, camera, make)
    if path.is_dir() or path.suffix.lower() in VIDEO_SUFFIXES:
        raise LoadError(f"cannot read {path} as one picture; npr.sequence draws videos and folders")
    if is_footage(path):
        warn(f"only the first frame of {path} is drawn; npr.sequence draws them all")
    try:
        return make(color=path)
    except LoadError as error:
        if not path.is_file() or "Pillow knows" not in str(error):
            raise
        raise LoadError(f"{error}, nor a mesh format ({', '.join(MESH_SUFFIXES)})") from None


def _is_color_and_depth(first: Any) -> bool:
    """Whether a pair that starts with this is pyrender's, and not (vertices, faces)."""
    return getattr(first, "ndim", 0) > 2 or is_pil(first) or isinstance(first, (str, os.PathLike))


def _is_trimesh(source: object) -> bool:
    trimesh = sys.modules.get("trimesh")
    return trimesh is not None and isinstance(source, trimesh.parent.Geometry)


def _is_model_file(item: object) -> bool:
    return isinstance(item, (str, os.PathLike)) and Path(item).suffix.lower() in MESH_SUFFIXES


def _from_list(items: Any, camera: Camera | None, make: Make) -> Scene | Buffers:
    first = items[0]
    if isinstance(first, (Mesh, Scene)) or _is_trimesh(first):
        return Scene([cast(Scene, resolve(item)) if _is_trimesh(item) else item for item in items])
    if _is_model_file(first):
        raise TypeError(
            "source is a list of files; give a list of the scenes that npr.load returns"
        )
    if len(items) != 2:
        raise TypeError(
            "source must be a list of meshes or scenes, (vertices, faces) or (color, depth), "
            f"not a {type(items).__name__} of {len(items)} {type(first).__name__}"
        )
    if _is_color_and_depth(first):
        return make(color=first, depth=items[1], camera=camera)
    if getattr(items[1], "ndim", 0) > 2:
        raise ValueError(
            "source is neither (vertices, faces) nor (color, depth). Name other buffers in a dict, "
            "as in {'depth': depth, 'normal': normal}"
        )
    return Scene(Mesh(*items))


def resolve(source: Source, camera: Camera | None = None, make: Make = Buffers) -> Scene | Buffers:
    """`camera` is given to buffers of geometry that have none of their own."""
    if isinstance(source, Scene):
        return source
    if isinstance(source, Mesh):
        # The scene holds a twin, as a cycle would delay freeing both.
        return source._cached("scene", lambda: Scene(copy.copy(source)))
    if isinstance(source, Buffers):
        return source._checked_copy(camera, make)
    if isinstance(source, (str, os.PathLike)):
        return _from_file(Path(source), camera, make)
    if isinstance(source, Mapping):
        return from_mapping(source, camera, make)
    if isinstance(source, (tuple, list)) and source:
        return _from_list(source, camera, make)
    if _is_trimesh(source):
        from .meshes.from_trimesh import convert

        return convert(source)
    if is_pil(source) and source.format != "MPO" and getattr(source, "is_animated", False):
        warn("only the current frame of the image is drawn; npr.sequence draws them all")
    if is_pil(source) or hasattr(source, "__array__") or hasattr(source, "__array_interface__"):
        image = pixels("source", source)
        if image.ndim == 2 and image.dtype.kind == "f" and (image > 1 + OVERSHOOT).any():
            warn("source is drawn as a grey image. If it is depth, give {'depth': source}")
        return make(color=channels_last("source", image, (1, 2, 3, 4)))
    raise TypeError(
        "source must be a mesh or image file's path, Scene, Mesh, (vertices, faces), trimesh "
        f"object, Buffers, mapping of buffers, (color, depth) or image, "
        f"not {type(source).__name__}"
    )
