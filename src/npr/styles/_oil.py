"""Oil paint."""

from collections.abc import Mapping
from typing import Annotated, Any

import numpy as np

from .._base.checks import Array
from .._base.color import LUMA
from .._base.options import GAIN, Optional, Options, Pixels
from .._effects import brushes, media, smoothing
from .._effects.paper import paper_uniforms
from .._frame.canvas import Canvas
from .._frame.passes import Layer
from .._gpu.graph import Draw, Pass, Texture
from .._io.sources import Source
from .._render.common import Common, Unpack
from .._render.registry import register
from .._render.rendering import draw

USUAL_WIDTH, USUAL_RADIUS, FLOW_REACH = 34, 3, 5  # units
# From broad to fine: each brush's share of the broadest's width, the change of colour from which it
# is taken up, and how wrong a colour it may paint over.
BRUSHES = (1, 0, 0.3), (0.48, 0.022, 0.26), (0.23, 0.035, 0.22), (0.1, 0.045, 0.2)
SPACING, BLUR_IN_BRUSHES = 0.85, 0.2  # of its strokes, and of what it sees, in its widths
DARK_TO_LIGHT = 0.25, 0.6  # of the subject's mean grey
FINEST, LEAST_TOLERANCE = 1.5, 0.06  # the first in pixels


def oil(
    source: Source,
    *,
    stroke_width: Annotated[
        float | None,
        Optional(Pixels(2, 256)),
        "The width of the broad brush, in pixels; 34 at 512 x 512.",
    ] = None,
    radius: Annotated[
        float | None,
        Optional(Pixels(0, 64)),
        "The radius over which colour is flattened, in pixels; 3 at 512 x 512, and 0 for none.",
    ] = None,
    variation: Annotated[float, GAIN, "How differently each stroke is mixed."] = 1.0,
    relief: Annotated[float, GAIN, "How thickly the paint stands."] = 1.0,
    wobble: Annotated[
        float, GAIN, "How far a stroke may run over an edge. 0 keeps edges aligned with the passes."
    ] = 1.0,
    **common: Unpack[Common],
) -> Array:
    """An oil painting: thick strokes, from broad ones for grounds to fine ones for details.

    >>> import npr
    >>> npr.oil(npr.samples.snail(), size=128, relief=1.5).shape
    (128, 128, 3)
    """
    return draw(oil, locals())


def _ground_lift(colors: Array) -> float:
    return float(np.interp((colors @ LUMA).mean() / 255, DARK_TO_LIGHT, (1, 0)))


def _flattened(small: Canvas, image: Texture, flow: Texture, radius: float) -> Texture:
    own = {"image": image, "flow": flow, "radius": radius, "SECTOR_SAMPLES": 4}
    return small.screen("effects/filters/kuwahara.frag", "rgba8", **own) if radius else image


def _plan(canvas: Canvas, o: Options) -> Mapping[str, Layer]:
    paper, frame = paper_uniforms(canvas, None, (1, 1, 1), 0), canvas.frame
    small = canvas.downsampled_whole
    texel = small.unit / canvas.unit  # of the small canvas, to a pixel
    subject = media.painted(canvas, paper, (), glazed=False)
    own: dict[str, Any] = {"PHOTO": canvas.is_photo, "GROUND": canvas.settings.background is None}
    own |= {"levels": frame.levels} if canvas.is_photo else {}
    own["ground_lift"] = frame.of_colors("ground lift", lambda: _ground_lift(frame.own_colors()))
    motif = small.screen("styles/oil/wanted.frag", "rgba8", **paper, **own, image=subject)
    flow = smoothing.flow(small, motif, FLOW_REACH * small.unit)
    sharp = _flattened(small, motif, flow, canvas.width(o, "radius", USUAL_RADIUS) * texel)
    uniforms = paper | {"ON_SURFACE": False, "sharp": sharp, "subject": subject, "flow": flow}
    uniforms |= {"HAS_OUTLINE": frame.has_surface, "variation": o.variation, "wobble": o.wobble}
    draws = [Draw("styles/oil/underpainting.frag", canvas.uniforms | uniforms)]
    broadest, broader = max(canvas.width(o, "stroke_width", USUAL_WIDTH), 2), sharp
    for layer, (share, least_error, tolerance) in enumerate(BRUSHES):
        brush = max(share * broadest, FINEST)
        wanted = smoothing.blurred(sharp, BLUR_IN_BRUSHES * brush * texel)
        own = {"wanted": wanted, "broader": broader, "brush": brush, "least_error": least_error}
        own |= {"tolerance": LEAST_TOLERANCE + tolerance * o.wobble, **uniforms}
        shaders = "styles/oil/placing.frag", "styles/oil/stroke.frag"
        draws.append(brushes.strokes(canvas, *shaders, SPACING * brush, layer, "over", **own))
        broader = wanted
    paint, height = Pass(canvas.size, ["rgba8", "rgba8"], draws).outputs()
    own = {"paint": paint, "heights": height, "relief": o.relief, "motif": motif}
    own["retouching"] = o.stroke_width is None and o.radius is None
    return canvas.layers("styles/oil/compose.frag", (), **paper, **own)


register(oil, _plan, main=("stroke_width", "variation", "relief"))
