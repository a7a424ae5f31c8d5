"""`strokes`: a view of any source as polylines."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from types import SimpleNamespace
from typing import Any

import numpy as np

from .._base import checks
from .._base.checks import Array, Size
from .._base.options import Options
from .._effects import inking, media
from .._effects.image_strokes import find_curves
from .._frame.canvas import Canvas
from .._frame.frame import Frame
from .._frame.scenes.frame import SceneFrame
from .._geometry.strokes.drawing import Drawing
from .._geometry.strokes.hatching import fill, hatch
from .._geometry.strokes.pen import OwnLines
from .._geometry.strokes.plate import Notes
from .._geometry.strokes.polylines import Curves
from .._geometry.strokes.sketch import sketched
from .._geometry.strokes.traced import Traced
from .._geometry.strokes.tracing import (
    DEFAULT_KINDS,
    OPTIONS,
    Sight,
    hatched_sections,
    on_buffers,
    trace,
)
from .._gpu.graph import Texture
from .._io.sources import Source
from .._scene.camera import Camera, Orbit
from .._scene.light import Light
from .._scene.selectors import names_of
from .directions import Look
from .mixing import canvases_of
from .opening import open_frame
from .outputs import checked_options
from .registry import STYLES

OF_A_PART = {*OPTIONS, "line_width", "line_color", "shadows"}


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
    has_sections = "section" in o.kinds and frame.has_sections
    also = [] if is_mesh and not has_sections else _surface_labels(canvas)
    spots = inking.spots(canvas) if "spot" in o.kinds else None
    also += [spots] if spots else []
    also += [_darkness(canvas)] if o.hatching else []
    curves, arrays = find_curves(canvas, o.kinds, o.detail, [(texture, 1) for texture in also])
    planes: list[Array] = [array[..., 0] for array in arrays]
    parts = [curves.simplified(o.simplify)]
    parts += [hatch(planes.pop() / np.float32(255), canvas.unit)] if o.hatching else []
    parts += [fill(planes.pop() / np.float32(255), canvas.unit)] if spots else []
    curves = Curves(*map(np.concatenate, zip(*parts, strict=True)))
    if isinstance(frame, SceneFrame):
        sight = Sight(frame.view, canvas.unit, frame.focus, frame.clipping.near, frame.is_close)
        traced = trace(frame.geometry, sight, o, curves)
        if has_sections:
            traced = Traced.joined([traced, hatched_sections(frame.geometry, sight, planes[1])])
        return traced
    return on_buffers(Sight(frame.view, canvas.unit, frame.focus), curves, *planes)


def _own_lines(frame: Frame, plans: Sequence[tuple[Look, Canvas]]) -> OwnLines:
    """Those of the materials, and over them those that parts were given."""
    own = OwnLines.of_materials(frame.constants.table)
    for look, canvas in plans[1:]:
        assert canvas.settings.rows
        ids = np.arange(max(len(canvas.settings.rows.standing), len(own.widths)))
        own, chosen = own.at(ids - 1), canvas.settings.rows.owns(ids)
        if "line_color" in look.named:
            own.colors[chosen] = look.own["line_color"]
        if "line_width" in look.named and (width := look.own["line_width"]) is not None:
            own.widths[chosen] = checks.number("a part's line_width, in strokes,", width)
    return own


def drawing_of(source: Source, size: Any, camera: Any, given: dict[str, Any]) -> Drawing:
    """`given` has any of the options of `strokes`."""
    style = STYLES["lines"]
    settings, own = checked_options(style, given)
    frame = open_frame(source, size, camera, settings.parts)
    plans, pieces = canvases_of(style, frame, settings, own), []
    for look, canvas in plans:
        for name in ["style"] * (look.style is not style) + sorted(look.named - OF_A_PART):
            raise ValueError(f"{name} cannot be given for a part in strokes; use npr.lines")
        if look.own["line_width"] == 0:
            continue
        bare = Canvas(plans[0][1].frame, canvas.settings, lifts_darks=True)
        traced, rows = traced_in(bare, Options(**look.own)), canvas.settings.rows
        pieces.append(
            traced.where(rows.owns(traced.mesh + 1)) if rows and rows.is_shared else traced
        )
    if len(hidden := {look.own["hidden"] for look, _ in plans} - {None}) > 1:
        raise ValueError("in strokes, hidden must be the same for all the parts that have it")
    traced = sketched(Traced.joined(pieces), Options(**own), frame.size, settings.seed)
    world = traced.local * frame.constants.radius + frame.constants.centre
    drawing = Drawing(traced, world, frame.view.camera, next(iter(hidden), None))
    drawing._own_lines = _own_lines(frame, plans)
    if not isinstance(frame, SceneFrame):
        return drawing._with_notes(Notes(settings.dpi))
    scene = frame.scene
    names = scene._cached("part names", lambda: tuple(map(names_of, scene.meshes)))
    return drawing._with_notes(Notes(settings.dpi, scene.metres_per_unit, names))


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
    max_strokes: int | None = None,
    skill: float = 1.0,
    seed: int = 0,
    parts: Mapping[Any, Mapping[str, Any]] | None = None,
) -> Drawing:
    """The line drawing of a mesh, buffers or a photograph, as polylines.

    `npr.lines` describes the options. Lights matter only to hatching, terminators and shadows.
    A part's `line_width` and `line_color` are kept for the SVG.

    >>> import npr
    >>> drawing = npr.strokes(npr.samples.machine_part(), kinds="silhouette")
    >>> drawing.strokes[0].kind, drawing.to_svg()[:4]
    ('silhouette', '<svg')
    """
    given = {k: v for k, v in locals().items() if k not in ("source", "size", "camera")}
    return drawing_of(source, size, camera, given)
