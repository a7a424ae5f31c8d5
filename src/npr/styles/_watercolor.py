"""Watercolour."""

from __future__ import annotations

from collections.abc import Sequence

from .._base.checks import Array, Size
from .._base.color import Color
from .._base.options import COLOR, GAIN, LINE_WIDTH, Options
from .._effects import media, smoothing
from .._effects.paper import paper_uniforms
from .._frame.canvas import Canvas
from .._gpu.graph import Texture
from .._io.sources import Source
from .._render.registry import register
from .._render.rendering import draw
from .._scene.camera import Camera, Orbit
from .._scene.light import Light


def watercolor(
    source: Source,
    *,
    size: int | Size | None = None,
    camera: Camera | Orbit | None = None,
    lights: Sequence[Light] | None = None,
    shadows: bool | None = None,
    antialias: bool = True,
    background: Color | None = None,
    seed: int = 0,
    edge_darkening: float = 1.0,
    granulation: float = 1.0,
    turbulence: float = 1.0,
    bleed: float = 1.0,
    wobble: float = 1.0,
    bare_paper: float = 1.0,
    line_width: float | None = None,
    paper_color: Color = (0.99, 0.98, 0.955),
    grain: float = 1.0,
) -> Array:
    """A watercolour: a few transparent washes that pool, bleed and leave the paper bare.

    Args:
        source: A mesh, buffers or a photograph. The options up to `seed` are common to all styles.
        edge_darkening: How much pigment gathers at the rim of a wash.
        granulation: How much settles in the paper's hollows.
        turbulence: How uneven a wash is.
        bleed: How much wet colour runs into its neighbours.
        wobble: How far edges stray. With `bleed` also 0, they align with the passes.
        bare_paper: How much is left unpainted, between washes and round a photograph.
        line_width: Of the faint pencil under the paint, in pixels; 0 for none.
        paper_color: Of the paper.
        grain: How much the paper's tooth shows.

    Returns:
        (height, width, 3) uint8.

    >>> import npr
    >>> npr.watercolor(npr.samples.snail(), size=128, bleed=1.5).shape
    (128, 128, 3)
    """
    return draw("watercolor", locals())


def _plan(canvas: Canvas, o: Options) -> dict[str, Texture]:
    paper = paper_uniforms(canvas, "rough", o.paper_color, o.grain)
    washes = media.painted(canvas, paper, (2.0, 3.5), glazed=True)
    unit = canvas.reduced.unit
    near = smoothing.blurred(washes, 2.2 * unit)
    # A photograph's own edges are drawing enough.
    width = canvas.width(o.line_width, 0 if canvas.is_photo else 1.1)
    effects = ("wobble", "bleed", "edge_darkening", "granulation", "turbulence", "bare_paper")
    uniforms = {
        **paper,
        **media.drawn_lines(canvas, paper, width, 0.45, 0.8),
        **{name: getattr(o, name) for name in effects},
    }
    uniforms |= {
        "washes": washes,
        "near": near,
        "far": smoothing.blurred(washes, 7 * unit),
        "line_strength": 0.42,
    }
    return {"": canvas.picture("styles/watercolor/compose.frag", **uniforms, PHOTO=canvas.is_photo)}


register(
    watercolor,
    _plan,
    edge_darkening=GAIN,
    granulation=GAIN,
    turbulence=GAIN,
    bleed=GAIN,
    wobble=GAIN,
    bare_paper=GAIN,
    line_width=LINE_WIDTH,
    paper_color=COLOR,
    grain=GAIN,
)
