"""Cartoon shading: bands, posterisation and ramps, under a bold outline."""

from collections.abc import Mapping
from typing import Annotated, Any

from .._base.checks import Array
from .._base.color import Color
from .._base.options import COLOR, FLAG, FRACTION, Choice, Number, Optional, Options
from .._effects import cel
from .._frame.canvas import Canvas
from .._frame.passes import Layer
from .._io.sources import Source
from .._render.common import Common, Unpack
from .._render.registry import register
from .._render.rendering import draw


def toon(
    source: Source,
    *,
    bands: Annotated[
        int, Number(1, 256, whole=True), "How many tones; 1 is a solid fill and 2 is two-tone."
    ] = 3,
    posterize: Annotated[
        bool, FLAG, "Cut the lit colour's value into `bands`, keeping its hue and saturation."
    ] = False,
    ramp: Annotated[
        Any,
        Optional(cel.check_ramp),
        "Multiplies the colour, in place of the bands: n greys or n colours from shade to lit, "
        "or an image whose rows are such ramps (X-Toon).",
    ] = None,
    ramp_by: Annotated[
        str,
        Choice(("depth", "orientation")),
        'What picks the row of an image: "depth", from near at the top to far, or '
        '"orientation", from facing the viewer at the top to edge-on.',
    ] = "depth",
    darken: Annotated[float, FRACTION, "How much darker the darkest band is, 0..1."] = 0.45,
    lighten: Annotated[float, FRACTION, "What the highlight adds, 0..1."] = 0.5,
    shade_tint: Annotated[Color, COLOR, "The colour that shade leans to."] = cel.SHADE_TINT,
    softness: Annotated[float, FRACTION, "How gradually one band turns into the next, 0..1."] = 0.0,
    smoothing: cel.Smoothing = 1.0,
    outline: cel.Outline = "image",
    edges: cel.Edges = True,
    line_width: cel.LineWidth = None,
    line_color: cel.LineColor = (0.0, 0.0, 0.0),
    detail: cel.Detail = 0.4,
    **common: Unpack[Common],
) -> Array:
    """A cartoon: light cut into flat bands, or looked up in a ramp.

    The layers "shade" and "highlight" are masks.

    Reference:
        Barla, Thollot and Markosian, "X-Toon: An Extended Toon Shader".

    >>> import npr
    >>> npr.toon(npr.samples.snail(), size=128, ramp=["navy", "pink", "white"]).shape
    (128, 128, 3)
    """
    return draw(toon, locals())


def _plan(canvas: Canvas, o: Options) -> Mapping[str, Layer]:
    mode = int(o.posterize)
    if o.ramp is not None:
        if o.posterize:
            raise ValueError("give ramp or posterize, not both")
        mode = 2 if len(o.ramp) == 1 else 3 if o.ramp_by == "depth" else 4
        if mode > 2 and not (canvas.frame.has_depth if mode == 3 else canvas.frame.has_normals):
            raise ValueError(f"ramp_by={o.ramp_by!r} needs a mesh, or buffers with depth")
    uniforms = {
        name: getattr(o, name) for name in ("bands", "darken", "lighten", "shade_tint", "softness")
    }
    return cel.plan_cel(
        canvas,
        o,
        "styles/toon/cel.frag",
        2.4,
        MODE=mode,
        ramp_texture=cel.ramp_texture(o.ramp),
        **uniforms,
    )


register(
    toon,
    _plan,
    cel.LAYERS,
    stages=cel.STAGES,
    line_kinds=cel.line_kinds,
    main=("bands", "darken", "line_width", "detail"),
)
