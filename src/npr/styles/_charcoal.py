"""Charcoal."""

from __future__ import annotations

from collections.abc import Sequence

from .._base.checks import Array, Size
from .._base.color import Color
from .._base.options import COLOR, FRACTION, GAIN, STROKE_OPTIONS, Options
from .._effects import media, smoothing
from .._effects.paper import paper_uniforms
from .._frame.canvas import Canvas
from .._gpu.graph import Texture
from .._io.sources import Source
from .._render.registry import register
from .._render.rendering import draw
from .._scene.camera import Camera, Orbit
from .._scene.light import Light

LAYERS = ("lines",)


def charcoal(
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
    cross: bool = False,
    anchor: str | None = None,
    angle: float = 45.0,
    line_width: float | None = None,
    detail: float = 0.5,
    smudge: float = 0.5,
    wobble: float = 1.0,
    line_color: Color = (0.035, 0.033, 0.035),
    paper_color: Color = (0.955, 0.945, 0.92),
    grain: float = 1.0,
) -> Array:
    """A charcoal drawing: deep blacks broken by the tooth of the paper, and smudged greys.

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
        line_color: Of the charcoal.
        paper_color: Of the paper.
        grain: How much the paper's tooth shows.

    Returns:
        (height, width, 3) uint8. `render` also offers "charcoal.lines".

    >>> import npr
    >>> npr.charcoal(npr.samples.snail(), size=128, smudge=0.8).shape
    (128, 128, 3)
    """
    return draw("charcoal", locals())


def _plan(canvas: Canvas, o: Options) -> dict[str, Texture]:
    paper = paper_uniforms(canvas, "rough", o.paper_color, o.grain)
    tones = media.tones(canvas, 1.25 * o.darkness)
    small = canvas.reduced
    pressed = media.pressed(canvas, o, paper, tones, 3.4)
    uniforms = {
        **paper,
        **media.drawn_lines(canvas, paper, canvas.width(o.line_width, 3.4), o.detail, 0.75),
        **{name: getattr(o, name) for name in ("wobble", "smudge", "line_color")},
        "tones": tones,
        "pressed": smoothing.blurred(pressed, 0.8 * small.unit),
        "smeared": smoothing.blurred(tones, (0.5 + 4.5 * min(o.wobble, 1)) * small.unit),
    }
    return canvas.layers("styles/charcoal/compose.frag", LAYERS, **uniforms)


register(
    charcoal,
    _plan,
    LAYERS,
    **STROKE_OPTIONS,
    smudge=FRACTION,
    wobble=GAIN,
    line_color=COLOR,
    paper_color=COLOR,
    grain=GAIN,
)
