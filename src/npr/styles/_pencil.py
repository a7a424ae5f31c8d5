"""Graphite pencil."""

from collections.abc import Mapping
from typing import Annotated

from .._base.checks import Array
from .._base.color import Color
from .._base.options import COLOR, Options
from .._effects import media, parts
from .._effects.paper import paper_uniforms
from .._frame.canvas import Canvas
from .._frame.passes import Layer
from .._io.sources import Source
from .._render.common import Common, Unpack
from .._render.registry import register
from .._render.rendering import draw

LAYERS = ("lines",)
USUAL_DARKNESS = 1.08


def pencil(
    source: Source,
    *,
    darkness: media.Darkness = 1.0,
    stroke_width: media.StrokeWidth = None,
    cross: media.Cross = True,
    anchor: media.Anchor = None,
    angle: media.Angle = 45.0,
    line_width: media.LineWidth = None,
    detail: media.Detail = 0.5,
    smudge: media.Smudge = 0.5,
    wobble: media.Wobble = 1.0,
    line_color: Annotated[Color, COLOR, "The colour of the graphite."] = (0.1, 0.1, 0.115),
    paper_color: media.PaperColor = (0.985, 0.98, 0.965),
    grain: media.Grain = 1.0,
    **common: Unpack[Common],
) -> Array:
    """A pencil drawing: soft strokes along the form, caught on the paper, under searching lines.

    >>> import npr
    >>> npr.pencil(npr.samples.snail(), size=128, darkness=1.4).shape
    (128, 128, 3)
    """
    return draw(pencil, locals())


def _plan(canvas: Canvas, o: Options) -> Mapping[str, Layer]:
    paper = paper_uniforms(canvas, "drawing", o.paper_color, o.grain)
    tones = media.tones(canvas.loose, USUAL_DARKNESS * o.darkness, sketchy=True)
    own = {"tones": tones, "smudge": o.smudge, "PHOTO": canvas.is_photo}
    stroke_width = 1.1 if canvas.is_photo else 0.85
    shaded = media.pressed(canvas, "styles/pencil/shading.frag", o, stroke_width, **paper, **own)
    uniforms = {
        **paper,
        **parts.tone_uniforms(canvas),
        **media.drawn_lines(
            canvas.loose,
            paper,
            canvas.width(o, "line_width", 1.4 if canvas.is_photo else 1.5),
            o.detail,
            0.7,
        ),
        "wobble": o.wobble,
        "line_color": o.line_color,
        "SHADED_IS_SMALLER": shaded.size != canvas.size,
        "shaded": shaded,
    }
    return canvas.layers("styles/pencil/compose.frag", LAYERS, **uniforms)


register(pencil, _plan, LAYERS, has_tones=True, main=("darkness", "smudge", "wobble", "detail"))
