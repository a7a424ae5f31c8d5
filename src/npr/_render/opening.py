"""From a source, a size and a camera to a frame."""

from __future__ import annotations

from functools import partial
from typing import Any

from .._analysis.memory import Memory
from .._base import checks
from .._base.checks import Size
from .._frame.buffers.frame import BufferFrame
from .._frame.frame import Frame
from .._frame.scenes.frame import SceneFrame
from .._io.sources import Source, resolve
from .._scene.buffers import Buffers
from .._scene.camera import Camera, Orbit
from .._scene.scene import Scene
from .advice import warn_if_stretched
from .directions import Directions
from .picking import as_directed


def checked_view(size: Any, camera: Any) -> tuple[Size | None, Camera | Orbit | None]:
    checked = None if size is None else checks.size("size", size)
    if not isinstance(camera, (Camera, Orbit, type(None))):
        raise TypeError(f"camera must be a Camera or an Orbit, not {type(camera).__name__}")
    return checked, camera


def source_of(
    source: Source, camera: Camera | Orbit | None, memory: Memory | None = None
) -> Scene | Buffers:
    """With a `memory`, buffers are only borrowed: see `Buffers._borrowed`."""
    make = Buffers if memory is None else partial(Buffers._borrowed, memory)
    return resolve(source, camera if isinstance(camera, Camera) and camera.size else None, make)


def frame_of(
    resolved: Scene | Buffers,
    size: Size | None,
    camera: Camera | Orbit | None,
    memory: Memory | None = None,
) -> Frame:
    if isinstance(resolved, Scene):
        return SceneFrame(resolved, camera, size, memory)
    if camera is not None and camera is not resolved.camera:
        raise ValueError(
            "camera needs a mesh: buffers and images cannot be seen from another place. "
            "To say which camera made them, give it as their 'camera' field"
        )
    return BufferFrame(resolved, size or resolved.size)


def open_frame(
    source: Source,
    size: int | Size | None,
    camera: Camera | Orbit | None,
    parts: Directions | None = None,
) -> Frame:
    checked, camera = checked_view(size, camera)
    resolved = source_of(source, camera, Memory())
    warn_if_stretched(resolved, size)
    return frame_of(as_directed(resolved, parts), checked, camera)
