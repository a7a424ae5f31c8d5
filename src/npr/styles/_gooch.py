"""Cool-to-warm technical illustration."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Annotated

import numpy as np

from .._base.checks import Array
from .._base.color import Color
from .._base.options import COLOR, FRACTION, Numbers, Options
from .._effects import cel
from .._frame.canvas import Canvas
from .._frame.passes import Layer
from .._io.sources import Source
from .._render.common import Common, Unpack
from .._render.registry import register
from .._render.rendering import draw
from .._scene.light import Light

# Nearly at right angles to the gaze, as the paper advises, so the whole range of hues shows.
SIDE_LIGHT = np.array([-0.62, 0.74, 0.26])


def gooch(
    source: Source,
    *,
    cool: Annotated[Color, COLOR, "The colour where the surface faces away from the light."] = (
        0.0,
        0.08,
        0.5,
    ),
    warm: Annotated[Color, COLOR, "The colour where it faces the light."] = (0.48, 0.33, 0.02),
    color_mix: Annotated[
        tuple[float, float],
        Numbers(2, FRACTION),
        "How much of the surface's own colour is added to `cool` and to `warm`.",
    ] = (0.25, 0.6),
    lighten: Annotated[float, FRACTION, "The strength of the white highlight, 0..1."] = 0.9,
    smoothing: cel.Smoothing = 1.0,
    outline: cel.Outline = "image",
    edges: cel.Edges = True,
    line_width: cel.LineWidth = None,
    line_color: cel.LineColor = (0.0, 0.0, 0.0),
    detail: cel.Detail = 0.3,
    **common: Unpack[Common],
) -> Array:
    """A technical illustration: shape is shown by hue, so that lines and highlights stand out.

    The layers "shade" and "highlight" are masks.

    Reference:
        Gooch, Gooch, Shirley and Cohen, "A Non-Photorealistic Lighting Model for Automatic
        Technical Illustration".

    >>> import npr
    >>> npr.gooch(npr.samples.snail(), size=128, cool="navy").shape
    (128, 128, 3)
    """
    return draw(gooch, locals())


def _plan(canvas: Canvas, o: Options) -> Mapping[str, Layer]:
    frame, settings = canvas.frame, canvas.settings
    unlit = settings.lights is None and frame.constants.lights is None
    is_mixed = settings.rows is not None and settings.rows.has_foreign  # Styles share one light.
    if (
        unlit
        and not is_mixed
        and frame.has_normals
        and not canvas.lit_by_color
        and not settings.shadows
    ):
        side = Light.directional(-SIDE_LIGHT @ frame.view.rotation)
        o.automatic["lights"] = (side,)
        canvas = Canvas(frame, replace(settings, lights=(side,)), canvas.thinning, canvas.is_lifted)
    uniforms = {name: getattr(o, name) for name in ("cool", "warm", "color_mix", "lighten")}
    return cel.plan_cel(canvas, o, "styles/gooch/cel.frag", 1.7, **uniforms)


register(
    gooch,
    _plan,
    cel.LAYERS,
    shadows=False,
    stages=cel.STAGES,
    line_kinds=cel.line_kinds,
    main=("lighten", "line_width", "detail"),
)
