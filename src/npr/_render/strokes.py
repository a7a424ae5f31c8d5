"""`strokes`: a view of a mesh as polylines."""

from __future__ import annotations

from collections.abc import Sequence
from types import SimpleNamespace
from typing import Any

from .._base.checks import Size
from .._base.options import Options
from .._frame.frame import Frame
from .._frame.scene_frame import SceneFrame
from .._geometry.strokes.drawing import Drawing
from .._geometry.strokes.tracing import DEFAULT_KINDS, OPTIONS, Sight, Traced, trace
from .._io.sources import Source
from .._scene.camera import Camera, Orbit
from .rendering import open_frame


def traced_in(frame: SceneFrame, o: SimpleNamespace) -> Traced:
    sight = Sight(frame.view, frame.clipping.near, frame.unit, frame.focus, frame.is_close)
    return trace(frame.geometry, sight, o)


def drawing_of(frame: Frame, given: dict[str, Any]) -> Drawing:
    o = Options(**{name: check(name, given[name]) for name, check in OPTIONS.items()})
    if not isinstance(frame, SceneFrame):
        raise ValueError("strokes needs a mesh; npr.lines can draw from buffers and images")
    traced = traced_in(frame, o)
    world = traced.local * frame.staging.radius + frame.staging.centre
    return Drawing(traced, world, frame.view.camera, o.hidden)


def strokes(
    source: Source,
    *,
    kinds: str | Sequence[str] = DEFAULT_KINDS,
    hidden: bool | str | None = None,
    size: int | Size | None = None,
    camera: Camera | Orbit | None = None,
    detail: float = 0.5,
    scale: float | None = None,
    crease_angle: float | None = None,
    simplify: float = 0.1,
) -> Drawing:
    """A mesh's line drawing, as polylines. `npr.lines` describes the options.

    >>> import npr
    >>> drawing = npr.strokes(npr.samples.machine_part(), kinds="silhouette")
    >>> drawing.strokes[0].kind, drawing.to_svg()[:4]
    ('silhouette', '<svg')
    """
    return drawing_of(open_frame(source, size, camera), locals())
