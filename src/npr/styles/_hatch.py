"""Pen and ink."""

from __future__ import annotations

from collections.abc import Sequence

from .._base.checks import Array, Size
from .._base.color import Color
from .._base.options import COLOR, FLAG, STROKE_OPTIONS, Options
from .._effects import media
from .._effects.paper import paper_uniforms
from .._frame.canvas import Canvas
from .._gpu.graph import Texture
from .._io.sources import Source
from .._render.registry import register
from .._render.rendering import draw
from .._scene.camera import Camera, Orbit
from .._scene.light import Light

LAYERS = ("lines", "strokes", "tone")


def hatch(
    source: Source,
    *,
    size: int | Size | None = None,
    camera: Camera | Orbit | None = None,
    lights: Sequence[Light] | None = None,
    shadows: bool | None = None,
    antialias: bool = True,
    background: Color | None = None,
    seed: int = 0,
    darkness: float = 1.0,
    stroke_width: float | None = None,
    cross: bool = True,
    anchor: str | None = None,
    angle: float = 45.0,
    line_width: float | None = None,
    detail: float = 0.5,
    stipple: bool = False,
    line_color: Color = (0.0, 0.0, 0.0),
) -> Array:
    """Pen hatching, or stipple, whose strokes wrap round the form and hold their width at any zoom.

    Args:
        source: A mesh, buffers or a photograph. The options up to `seed` are common to all styles.
        darkness: Above 1 makes the drawing darker.
        stroke_width: Of the shading strokes, in pixels. They get closer, not wider, in the darks.
        cross: Cross the strokes in the darks.
        anchor: "surface" wraps strokes round the form. "object" and "page" keep them straight,
            moving with each object or not at all. By default they follow the form or the image.
        angle: Of straight strokes, in degrees anticlockwise.
        line_width: Of the outlines, in pixels; 0 for none.
        detail: How many inner lines are drawn, 0..1.
        stipple: Shade with dots.
        line_color: Of the ink.

    Returns:
        (height, width, 3) uint8. `render` also offers "hatch.lines", "hatch.strokes", "hatch.tone".

    >>> import npr
    >>> npr.hatch(npr.samples.snail(), size=128, stipple=True).shape
    (128, 128, 3)
    """
    return draw("hatch", locals())


def _plan(canvas: Canvas, o: Options) -> dict[str, Texture]:
    paper = paper_uniforms(canvas, None, (1, 1, 1), 0)
    width = canvas.width(o.line_width, 1.8)
    uniforms = {
        **paper,
        **media.stroke_uniforms(canvas, o, 0.9),
        **media.drawn_lines(canvas, paper, width, o.detail, 0.4),
    }
    uniforms |= {
        "tones": media.tones(canvas, 0.85 * o.darkness),
        "STIPPLE": o.stipple,
        "line_color": o.line_color,
    }
    within = canvas.near_subject(uniforms["outline"], width)
    return canvas.layers("styles/hatch/compose.frag", LAYERS, within, **uniforms)


register(
    hatch,
    _plan,
    LAYERS,
    **STROKE_OPTIONS,
    stipple=FLAG,
    line_color=COLOR,
)
