"""Lets meshes, scenes and buffers show themselves in a notebook."""

from __future__ import annotations

from .._io.png import png
from .._io.preview import grid, named_images
from .._render.rendering import render
from .._scene.buffers import Buffers
from .._scene.mesh import Mesh
from .._scene.scene import Scene

SCENE_SIZE, LARGEST = 256, 1024


def thumbnail(source: Buffers | Mesh | Scene) -> bytes:
    """A PNG of Buffers, or of geometry plainly shaded."""
    is_buffers = isinstance(source, Buffers)
    montage = grid(
        named_images(source if is_buffers else render(source, "color", size=SCENE_SIZE)["color"])
    )
    montage.thumbnail((LARGEST, LARGEST))
    return png(montage)


def attach() -> None:
    for kind in (Buffers, Mesh, Scene):
        kind._repr_png_ = thumbnail  # type: ignore[union-attr]
