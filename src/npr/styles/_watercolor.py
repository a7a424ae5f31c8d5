"""Watercolour."""

from collections.abc import Mapping
from typing import Annotated

from .._base.checks import Array
from .._base.color import Color
from .._base.options import COLOR, GAIN, LINE_WIDTH, Options
from .._effects import media, smoothing
from .._effects.paper import paper_uniforms
from .._frame.canvas import Canvas
from .._frame.passes import Layer
from .._io.sources import Source
from .._render.common import Common, Unpack
from .._render.registry import register
from .._render.rendering import draw

LAYERS = ("lines",)


def watercolor(
    source: Source,
    *,
    edge_darkening: Annotated[float, GAIN, "How much pigment gathers at the rim of a wash."] = 1.0,
    granulation: Annotated[float, GAIN, "How much pigment settles in the paper's hollows."] = 1.0,
    turbulence: Annotated[float, GAIN, "How uneven a wash is."] = 1.0,
    bleed: Annotated[float, GAIN, "How much wet colour runs into its neighbours."] = 1.0,
    wobble: Annotated[
        float, GAIN, "How far edges stray. With `bleed` also 0, they align with the passes."
    ] = 1.0,
    bare_paper: Annotated[
        float, GAIN, "How much is left unpainted, between washes and round a photograph."
    ] = 1.0,
    line_width: Annotated[
        float | None,
        LINE_WIDTH,
        "The width of the faint pencil under the paint, in pixels; 0 for none.",
    ] = None,
    line_color: Annotated[Color, COLOR, "The colour of that pencil."] = (0.1, 0.08, 0.12),
    detail: media.Detail = 0.45,
    paper_color: media.PaperColor = (0.99, 0.98, 0.955),
    grain: media.Grain = 1.0,
    **common: Unpack[Common],
) -> Array:
    """A watercolour: a few transparent washes that pool, bleed and leave the paper bare.

    >>> import npr
    >>> npr.watercolor(npr.samples.snail(), size=128, bleed=1.5).shape
    (128, 128, 3)
    """
    return draw(watercolor, locals())


def _plan(canvas: Canvas, o: Options) -> Mapping[str, Layer]:
    paper = paper_uniforms(canvas, "rough", o.paper_color, o.grain)
    washes = media.painted(canvas, paper, (2.0, 3.5), glazed=True)
    unit = canvas.downsampled.unit
    near = smoothing.blurred(washes, 2.2 * unit)
    width = canvas.width(o, "line_width", 1.1)
    effects = ("wobble", "bleed", "edge_darkening", "granulation", "turbulence", "bare_paper")
    uniforms = {
        **paper,
        **media.drawn_lines(canvas.loose, paper, width, o.detail, 0.8),
        **{name: getattr(o, name) for name in effects},
    }
    uniforms |= {
        "washes": washes,
        "tones": media.tones(canvas.loose, 1),
        "near": near,
        "far": smoothing.blurred(washes, 7 * unit),
        "line_strength": 0.42,
        "line_color": o.line_color,
    }
    return canvas.layers(
        "styles/watercolor/compose.frag", LAYERS, **uniforms, PHOTO=canvas.is_photo
    )


register(watercolor, _plan, LAYERS, main=("bleed", "edge_darkening", "granulation", "bare_paper"))
