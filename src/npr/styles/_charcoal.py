"""Charcoal."""

from collections.abc import Mapping
from typing import Annotated

from .._base.checks import Array
from .._base.color import Color
from .._base.options import COLOR, Options
from .._effects import media, parts, smoothing
from .._effects.paper import paper_uniforms
from .._frame.canvas import Canvas
from .._frame.passes import Layer
from .._io.sources import Source
from .._render.common import Common, Unpack
from .._render.registry import register
from .._render.rendering import draw

USUAL_WEIGHT, ENVIRONMENT_WEIGHT = (
    1.25,
    0.6,
)  # of its tones; an environment's are spared, and need more
LAYERS = ("lines",)


def charcoal(
    source: Source,
    *,
    darkness: media.Darkness = 1.0,
    stroke_width: media.StrokeWidth = None,
    cross: media.Cross = False,
    anchor: media.Anchor = None,
    angle: media.Angle = 45.0,
    line_width: media.LineWidth = None,
    detail: media.Detail = 0.5,
    smudge: media.Smudge = 0.5,
    wobble: media.Wobble = 1.0,
    line_color: Annotated[Color, COLOR, "The colour of the charcoal."] = (0.035, 0.033, 0.035),
    paper_color: media.PaperColor = (0.955, 0.945, 0.92),
    grain: media.Grain = 1.0,
    **common: Unpack[Common],
) -> Array:
    """A charcoal drawing: deep blacks broken by the tooth of the paper, and smudged greys.

    >>> import npr
    >>> npr.charcoal(npr.samples.snail(), size=128, smudge=0.8).shape
    (128, 128, 3)
    """
    return draw(charcoal, locals())


def _plan(canvas: Canvas, o: Options) -> Mapping[str, Layer]:
    paper = paper_uniforms(canvas, "rough", o.paper_color, o.grain)
    weight = USUAL_WEIGHT + (
        0 if canvas.is_photo else ENVIRONMENT_WEIGHT * canvas.frame.focus.environment
    )
    tones = media.tones(canvas, weight * o.darkness, massed=True)
    small = canvas.downsampled_whole
    pressed = media.pressed(canvas, "styles/charcoal/strokes.frag", o, 3.4, **paper, tones=tones)
    uniforms = {
        **paper,
        **parts.tone_uniforms(canvas),
        **media.drawn_lines(
            canvas,
            paper,
            canvas.width(o, "line_width", 2.3 if canvas.is_photo else 3.6),
            o.detail,
            0.75,
        ),
        **{name: getattr(o, name) for name in ("wobble", "smudge", "line_color")},
        "PHOTO": canvas.is_photo,
        "tones": tones,
        "pressed": smoothing.blurred(pressed, 0.8 * small.unit),
        "smeared": smoothing.blurred(tones, (0.5 + 4.5 * min(o.wobble, 1)) * small.unit),
    }
    return canvas.layers("styles/charcoal/compose.frag", LAYERS, **uniforms)


register(charcoal, _plan, LAYERS, has_tones=True, main=("darkness", "smudge", "wobble", "detail"))
