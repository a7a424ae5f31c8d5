"""Meshes placed together."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from .._base import checks
from .._base.checks import Array
from .._base.frozen import Frozen
from .animation import Rig
from .framing import Extent
from .mesh import MAX_TRIANGLES, Mesh

MAX_MESHES = 1_000_000


class Animation(NamedTuple):
    name: str
    duration: float


class Scene(Frozen):
    """Meshes in one world space. Keep a scene between calls to reuse what is derived from it.

    Attributes:
        meshes: The meshes as placed. A mesh's `id` in the buffers is its position here plus one.
        warnings: What `load` found wrong with the file, but could work round.
    """

    meshes: tuple[Mesh, ...]
    warnings: tuple[str, ...]
    _rig: Rig | None
    _clip: int | None  # the animation that this is a pose of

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
        self._set(meshes=listed, warnings=(), _rig=None, _clip=None)

    @property
    def animations(self) -> tuple[Animation, ...]:
        """The `name`, and `duration` in seconds, of each animation."""
        clips = self._rig.clips if self._rig else ()
        return tuple(Animation(clip.name, clip.duration) for clip in clips)

    def at(self, time: float, animation: int | str = 0) -> Scene:
        """The pose at `time` seconds, which is held before the start and after the end.

        Meshes and vertices keep their order, so motion can be tracked. The default camera and
        `Orbit` frame the whole animation, and hold still. A scene without any is its own pose.
        """
        time = checks.number("time", time)
        if self._rig is None:
            if animation != 0:
                raise ValueError(f"animation is {animation!r}, but this scene has none")
            return self
        names = [clip.name for clip in self._rig.clips]
        if isinstance(animation, str):
            animation = names.index(checks.choice("animation", animation, names))
        clip = checks.integer("animation", animation, 0, len(names) - 1)
        posed = Scene(self._rig.pose(clip, time))
        posed._set(warnings=self.warnings, _rig=self._rig, _clip=clip)
        return posed

    @property
    def _framed(self) -> Extent:
        """What automatic cameras keep in view."""
        return (
            self._extent
            if self._rig is None or self._clip is None
            else self._rig.extent(self._clip)
        )

    @property
    def bounds(self) -> Array:
        """(2, 3): the lowest and highest corner of the box round all faces."""
        return self._extent.bounds.copy()

    @cached_property
    def _extent(self) -> Extent:
        return Extent(self.meshes)

    def __repr__(self) -> str:
        faces = sum(len(mesh.faces) for mesh in self.meshes)
        return f"<Scene: {len(self.meshes):,} meshes, {faces:,} faces>"
