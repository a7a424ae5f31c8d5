"""Pen and ink."""

from collections.abc import Mapping
from typing import Annotated

from .._base.checks import Array
from .._base.color import Color
from .._base.options import COLOR, FLAG, Options
from .._effects import inking, media, parts
from .._effects.paper import paper_uniforms
from .._frame.canvas import Canvas
from .._frame.passes import Layer
from .._gpu.graph import EMPTY
from .._io.sources import Source
from .._render.common import Common, Unpack
from .._render.registry import register
from .._render.rendering import draw

LAYERS = ("lines", "strokes", "tone")
PHOTO_DETAIL = 0.4  # a power: with few greys, more of a photograph must be told by its lines


def hatch(
    source: Source,
    *,
    darkness: media.Darkness = 1.0,
    stroke_width: media.StrokeWidth = None,
    cross: media.Cross = True,
    anchor: media.Anchor = None,
    angle: media.Angle = 45.0,
    line_width: media.LineWidth = None,
    detail: media.Detail = 0.5,
    stipple: Annotated[bool, FLAG, "Shade with dots."] = False,
    line_color: Annotated[Color, COLOR, "The colour of the ink."] = (0.0, 0.0, 0.0),
    **common: Unpack[Common],
) -> Array:
    """Pen hatching, or stipple, whose strokes wrap round the form and hold their width at any zoom.

    >>> import npr
    >>> npr.hatch(npr.samples.snail(), size=128, stipple=True).shape
    (128, 128, 3)
    """
    return draw(hatch, locals())


def _plan(canvas: Canvas, o: Options) -> Mapping[str, Layer]:
    paper = paper_uniforms(canvas, None, (1, 1, 1), 0)
    width = canvas.width(o, "line_width", 1.8)
    detail = o.detail**PHOTO_DETAIL if canvas.is_photo else o.detail
    uniforms = {
        **paper,
        **parts.tone_uniforms(canvas),
        **media.stroke_uniforms(canvas, o, 0.9),
        **media.drawn_lines(canvas, paper, width, detail, 0.4),
    }
    uniforms |= {
        "tones": media.tones(canvas, 0.85 * o.darkness, massed=True, pen=True),
        "PHOTO": canvas.is_photo,
        "STIPPLE": o.stipple,
        "line_color": o.line_color,
    }
    if canvas.is_photo:
        uniforms |= {
            "flow": media.grain(canvas),
            "surroundings": media.seen_tones(canvas, True)["far"],
        }
        uniforms["roughness"] = media.broad_roughness(canvas)
    else:
        spots = inking.spots(canvas)
        uniforms |= {"HAS_SPOTS": spots is not None, "spots": spots or EMPTY}
    within = canvas.near_covered(uniforms["lines"], 3 * canvas.cell)
    return canvas.layers("styles/hatch/compose.frag", LAYERS, within, **uniforms)


register(
    hatch, _plan, LAYERS, has_tones=True, main=("darkness", "stroke_width", "cross", "stipple")
)
