"""`strokes`: a view of any source as polylines."""

from __future__ import annotations

from collections.abc import Sequence
from types import SimpleNamespace
from typing import Any

import numpy as np

from .._base.checks import Array, Size
from .._base.options import Options
from .._effects import inking, media
from .._effects.image_strokes import find_curves
from .._frame.canvas import Canvas
from .._frame.frame import Frame
from .._frame.scenes.frame import SceneFrame
from .._frame.scenes.glass import for_pictures
from .._frame.settings import Settings, check_settings
from .._geometry.strokes.drawing import Drawing
from .._geometry.strokes.hatching import fill, hatch
from .._geometry.strokes.polylines import Curves
from .._geometry.strokes.traced import Traced
from .._geometry.strokes.tracing import DEFAULT_KINDS, OPTIONS, Sight, on_buffers, trace
from .._gpu.graph import Texture
from .._io.sources import Source
from .._scene.camera import Camera, Orbit
from .._scene.light import Light
from .opening import open_frame


def _surface_labels(canvas: Canvas) -> list[Texture]:
    """Depth in local units, and ids."""
    return [canvas.screen("frame/label.frag", "r32f", LABEL=label, radius=1) for label in (1, 2)]


def _darkness(canvas: Canvas) -> Texture:
    tones = media.tones(canvas, 1)
    return canvas.screen("frame/resize.frag", "rgba8", image=tones)


def traced_in(canvas: Canvas, o: SimpleNamespace) -> Traced:
    """`o` has the OPTIONS of tracing."""
    frame = canvas.frame
    is_mesh = isinstance(frame, SceneFrame)
    if o.hidden and not is_mesh:
        raise ValueError("hidden needs a mesh: buffers and images hold only what is seen")
    also = [] if is_mesh else _surface_labels(canvas)
    spots = inking.spots(canvas) if "spot" in o.kinds else None
    also += [spots] if spots else []
    also += [_darkness(canvas)] if o.hatching else []
    curves, arrays = find_curves(canvas, o.kinds, o.detail, [(texture, 1) for texture in also])
    planes: list[Array] = [array[..., 0] for array in arrays]
    parts = [curves.simplified(o.simplify)]
    parts += [hatch(planes.pop() / np.float32(255), canvas.unit)] if o.hatching else []
    parts += [fill(planes.pop() == 0, canvas.unit)] if spots else []
    curves = Curves(*map(np.concatenate, zip(*parts, strict=True)))
    if isinstance(frame, SceneFrame):
        sight = Sight(frame.view, canvas.unit, frame.focus, frame.clipping.near, frame.is_close)
        return trace(frame.geometry, sight, o, curves)
    return on_buffers(Sight(frame.view, canvas.unit, frame.focus), curves, *planes)


def drawing_of(frame: Frame, settings: Settings, given: dict[str, Any]) -> Drawing:
    o = Options(**{name: check(name, given[name]) for name, check in OPTIONS.items()})
    seen = for_pictures(frame.without_hulls(), settings)
    traced = traced_in(Canvas(seen, settings, lifts_darks=True), o)
    world = traced.local * frame.constants.radius + frame.constants.centre
    return Drawing(traced, world, frame.view.camera, o.hidden)


def strokes(
    source: Source,
    *,
    kinds: str | Sequence[str] = DEFAULT_KINDS,
    hidden: bool | str | None = None,
    hatching: bool = False,
    size: int | Size | None = None,
    camera: Camera | Orbit | None = None,
    lights: Sequence[Light] | None = None,
    shadows: bool | None = None,
    normal_maps: bool = True,
    unit: float | None = None,
    dpi: float | None = None,
    detail: float = 0.5,
    scale: float | None = None,
    crease_angle: float | None = None,
    simplify: float = 0.1,
) -> Drawing:
    """The line drawing of a mesh, buffers or a photograph, as polylines.

    `npr.lines` describes the options. Lights and shadows matter only to `hatching`.

    >>> import npr
    >>> drawing = npr.strokes(npr.samples.machine_part(), kinds="silhouette")
    >>> drawing.strokes[0].kind, drawing.to_svg()[:4]
    ('silhouette', '<svg')
    """
    given = locals()
    return drawing_of(open_frame(source, size, camera), check_settings(given), given)
