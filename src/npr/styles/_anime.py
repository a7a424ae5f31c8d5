"""Television anime: flat colour, one tinted shade and a thin even line."""

from collections.abc import Mapping
from typing import Annotated, Any

from .._base.checks import Array
from .._base.color import Color
from .._base.options import COLOR, FRACTION, Number, Optional, Options
from .._effects import cel
from .._frame.canvas import Canvas
from .._frame.passes import Layer
from .._io.sources import Source
from .._render.common import Common, Unpack
from .._render.registry import register
from .._render.rendering import draw


def anime(
    source: Source,
    *,
    darken: Annotated[float, FRACTION, "How much darker the shade is, 0..1."] = 0.25,
    lighten: Annotated[float, FRACTION, "What the highlight adds, 0..1."] = 0.22,
    shade_tint: Annotated[
        Color | None,
        Optional(COLOR),
        "The shade of white at the default `darken`. None subtracts plain grey.",
    ] = cel.SHADE_TINT,
    threshold: Annotated[
        float,
        Number(-1, 1),
        "Where light turns to shade, as the cosine of the light's angle. More gives more shade.",
    ] = 0.2,
    softness: Annotated[
        float, Number(0, 2), "How gradually light turns to shade, in the units of `threshold`."
    ] = 0.0,
    diffuse_ramp: Annotated[
        Any,
        Optional(cel.check_ramp),
        "Replaces `threshold` and `softness` with values from shade (0) to lit (1), which are "
        "spread over cosines from 0 to 1.",
    ] = None,
    specular_ramp: Annotated[
        Any, Optional(cel.check_ramp), "n highlight strengths, over the Blinn-Phong term in 0..1."
    ] = None,
    smoothing: cel.Smoothing = 1.0,
    outline: cel.Outline = "image",
    edges: cel.Edges = True,
    line_width: cel.LineWidth = None,
    line_color: cel.LineColor = (0.1, 0.07, 0.09),
    detail: cel.Detail = 0.3,
    **common: Unpack[Common],
) -> Array:
    """A frame of anime. Shade and cast shadow are one tone, and materials may set MToon's controls.

    The layers "shade" and "highlight" are masks. "fills" has one colour in each of the `regions`.

    Reference:
        Yue, Long and Wang, "An Approach to Anime-style Non-photorealistic 3D Rendering" (2008).

    >>> import npr
    >>> npr.anime(npr.samples.snail(), size=128, outline="shell").shape
    (128, 128, 3)
    """
    return draw(anime, locals())


def _plan(canvas: Canvas, o: Options) -> Mapping[str, Layer]:
    for name in ("diffuse_ramp", "specular_ramp"):
        if getattr(o, name) is not None and len(getattr(o, name)) > 1:
            raise ValueError(f"{name} must be one row of values")
    shade, rim = (
        canvas.frame.material_image(name, canvas.settings.supersamples) for name in ("shade", "rim")
    )
    return cel.plan_cel(
        canvas,
        o,
        "styles/anime/cel.frag",
        1.4,
        MTOON=canvas.frame.table.facts.has_toon_controls,
        SHADE_IMAGE=shade is not None,
        RIM_IMAGE=rim is not None,
        shade_image=shade,
        rim_image=rim,
        USUAL_DARKEN=o.darken == cel.FULL_TINT_DARKEN,
        TINTED=o.shade_tint is not None,
        DIFFUSE_RAMP=o.diffuse_ramp is not None,
        SPECULAR_RAMP=o.specular_ramp is not None,
        diffuse_ramp=cel.ramp_texture(o.diffuse_ramp),
        specular_ramp=cel.ramp_texture(o.specular_ramp),
        matcaps=canvas.frame.matcaps,
        **{
            name: getattr(o, name)
            for name in ("shade_tint", "darken", "lighten", "threshold", "softness")
        },
    )


register(
    anime,
    _plan,
    (*cel.LAYERS, "fills"),
    stages=cel.STAGES,
    line_kinds=cel.line_kinds,
    main=("darken", "threshold", "line_width", "detail"),
)
