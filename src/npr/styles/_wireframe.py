"""Every triangle's edges."""

from functools import partial
from typing import Annotated, Any

import numpy as np

from .. import _core
from .._base.checks import Array
from .._base.color import Color
from .._base.options import COLOR, FRACTION, LINE_WIDTH, Choice, Options
from .._effects import outlines
from .._frame.canvas import ON_NOTHING, OVERHANG, Canvas
from .._frame.scenes.batches import FRONT_ONLY, Batches
from .._frame.scenes.frame import SceneFrame
from .._gpu.graph import EMPTY, Draw, Pass, Texture
from .._io.sources import Source
from .._render.common import Common, Unpack
from .._render.registry import register
from .._render.rendering import draw

MODES = ("hidden", "all", "obscured", "haloed")
OBSCURED_OPACITY = 0.22


def wireframe(
    source: Source,
    *,
    mode: Annotated[
        str,
        Choice(MODES),
        '"hidden" leaves hidden edges out, "all" draws them, "obscured" draws them faintly, and '
        '"haloed" breaks them where they pass behind others.',
    ] = "hidden",
    line_width: Annotated[
        float | None, LINE_WIDTH, "The width of the lines, in pixels; 1 at 512 x 512."
    ] = None,
    line_color: Annotated[Color, COLOR, "The colour of all lines."] = (0.0, 0.0, 0.0),
    density: Annotated[
        float,
        FRACTION,
        "The most of a triangle that its edges may cover. A dense mesh is that grey in shade, "
        "and paler toward the upper left.",
    ] = 0.4,
    halo: Annotated[
        float | None,
        LINE_WIDTH,
        "The gap on each side of a line in front, in pixels; 2 at 512 x 512.",
    ] = None,
    **common: Unpack[Common],
) -> Array:
    """The edges of a mesh's triangles.

    The source must be a mesh. Lights and shadows do not show in it.

    >>> import npr
    >>> npr.wireframe(npr.samples.machine_part(), size=200, mode="haloed").shape
    (200, 200, 3)
    """
    return draw(wireframe, locals())


def _unshared(batches: Batches) -> tuple[object, ...]:
    corners = batches.faces.ravel()
    uv = None if batches.uv is None else _core.buffer(batches.uv[corners])
    return (
        _core.buffer(batches.surface.positions[corners]),
        uv,
        _core.buffer(np.ascontiguousarray(batches.tint[corners, 3:])),
    )


def _plan(canvas: Canvas, o: Options) -> dict[str, Texture]:
    frame = canvas.frame
    if not isinstance(frame, SceneFrame):
        raise ValueError("wireframe needs a mesh: buffers and images have no triangles")
    batches = frame.batches
    attributes = frame.geometry.derived("wireframe", lambda: _unshared(batches))
    width = o.given_or("line_width", max(canvas.unit, 0.8))
    common = {
        **canvas.uniforms,
        **frame.clipping.uniforms(1),
        "line_width": width,
        "density": o.density,
    }
    common["halo"] = o.given_or("halo", 2 * canvas.unit)

    def drawn(formats: list[str], **own: Any) -> Texture:
        uniforms = {**common, "STAGE": 0, "HALOED": False, "opacity": 1, **own}
        draws = [
            Draw(
                "styles/wireframe/edges.frag",
                {**uniforms, **batch.state.uniforms},
                "styles/wireframe/edges.vert",
                attributes=attributes,
                first=3 * batch.first,
                count=3 * batch.count,
                cull="back" if batch.sides == FRONT_ONLY and o.mode == "hidden" else None,
                blend=None if "depth" in formats else "max",
            )
            for batch in frame.culled(batches, width).batches
        ]
        return Pass(canvas.size, formats, draws).outputs()[0]

    front = behind = EMPTY
    if o.mode in ("hidden", "obscured"):
        front = drawn(["rgba8", "depth"])
    if o.mode != "hidden":
        haloes = drawn(["r32f", "depth"], STAGE=1) if o.mode == "haloed" else None
        behind = drawn(
            ["rgba8"],
            HALOED=bool(haloes),
            haloes=haloes,
            opacity=OBSCURED_OPACITY if o.mode == "obscured" else 1,
        )
    outline = outlines.outline(canvas, "image", ["depth"], width, o.line_color)
    inputs = {"front": front, "behind": behind, "outline": outline, "line_color": o.line_color}
    merged = canvas.screen("styles/wireframe/merge.frag", "rgba8", **inputs)
    off = dict.fromkeys(("TEXTURED", "OVER", "ON_SURFACE", "FULL_PAPER", "IS_TRACED"), False)
    compose = partial(canvas.picture, "styles/lines/compose.frag")
    return {
        "": compose(**off, strokes=merged),
        OVERHANG: compose(**off | ON_NOTHING, strokes=outline),
    }


register(wireframe, _plan, main=("mode", "line_width", "density"))
