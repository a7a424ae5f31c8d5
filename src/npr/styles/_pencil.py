"""Graphite pencil."""

from __future__ import annotations

from collections.abc import Sequence

from .._base.checks import Array, Size
from .._base.color import Color
from .._base.options import COLOR, FRACTION, GAIN, STROKE_OPTIONS, Options
from .._effects import media
from .._effects.paper import paper_uniforms
from .._frame.canvas import Canvas
from .._gpu.graph import Texture
from .._io.sources import Source
from .._render.registry import register
from .._render.rendering import draw
from .._scene.camera import Camera, Orbit
from .._scene.light import Light

LAYERS = ("lines",)


def pencil(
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
    smudge: float = 0.5,
    wobble: float = 1.0,
    line_color: Color = (0.13, 0.13, 0.15),
    paper_color: Color = (0.985, 0.98, 0.965),
    grain: float = 1.0,
) -> Array:
    """A pencil drawing: soft strokes along the form, caught on the paper, under searching lines.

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
        smudge: How much is rubbed into an even tone, 0..1.
        wobble: How far marks stray. 0 keeps them aligned with the passes.
        line_color: Of the graphite.
        paper_color: Of the paper.
        grain: How much the paper's tooth shows.

    Returns:
        (height, width, 3) uint8. `render` also offers "pencil.lines".

    >>> import npr
    >>> npr.pencil(npr.samples.snail(), size=128, darkness=1.4).shape
    (128, 128, 3)
    """
    return draw("pencil", locals())


def _plan(canvas: Canvas, o: Options) -> dict[str, Texture]:
    paper = paper_uniforms(canvas, "drawing", o.paper_color, o.grain)
    tones = media.tones(canvas, o.darkness)
    uniforms = {
        **paper,
        **media.drawn_lines(canvas, paper, canvas.width(o.line_width, 1.6), o.detail, 0.5),
        **{name: getattr(o, name) for name in ("wobble", "smudge", "line_color")},
        "tones": tones,
        "pressed": media.pressed(canvas, o, paper, tones, 1.15),
    }
    return canvas.layers("styles/pencil/compose.frag", LAYERS, **uniforms)


register(
    pencil,
    _plan,
    LAYERS,
    **STROKE_OPTIONS,
    smudge=FRACTION,
    wobble=GAIN,
    line_color=COLOR,
    paper_color=COLOR,
    grain=GAIN,
)
