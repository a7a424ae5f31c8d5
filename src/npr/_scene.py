"""Meshes placed together."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING

from ._checks import Array
from ._framing import Extent
from ._frozen import Frozen
from ._mesh import MAX_TRIANGLES, Mesh

if TYPE_CHECKING:
    from ._pipeline.batches import Batches

MAX_MESHES = 1_000_000


class Scene(Frozen):
    """Meshes in one world space. Keep a scene between calls to reuse what is derived from it.

    Attributes:
        meshes: The meshes as placed. A mesh's `id` in the buffers is its position here plus one.
    """

    meshes: tuple[Mesh, ...]

    def __init__(self, meshes: Mesh | Iterable[Mesh]) -> None:
        listed = tuple(meshes) if isinstance(meshes, Iterable) else (meshes,)
        for mesh in listed:
            if not isinstance(mesh, Mesh):
                raise TypeError(f"meshes must hold Mesh objects, not {type(mesh).__name__}")
        if not listed:
            raise ValueError("meshes is empty: a scene with no faces cannot be drawn")
        if len(listed) > MAX_MESHES or sum(len(mesh.faces) for mesh in listed) > MAX_TRIANGLES:
            raise ValueError(
                f"meshes exceeds the limit of {MAX_MESHES:,} meshes or {MAX_TRIANGLES:,} triangles"
            )
        self._set(meshes=listed)

    @property
    def bounds(self) -> Array:
        """(2, 3): the lowest and highest corner of the box round all faces."""
        return self._extent.bounds.copy()

    @cached_property
    def _extent(self) -> Extent:
        return Extent(self.meshes)

    @cached_property
    def _batches(self) -> Batches:
        from ._pipeline.batches import Batches

        return Batches(self.meshes, self._extent)

    def __repr__(self) -> str:
        faces = sum(len(mesh.faces) for mesh in self.meshes)
        return f"<Scene: {len(self.meshes):,} meshes, {faces:,} faces>"
