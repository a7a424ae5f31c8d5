"""Oil paint."""

from typing import Annotated

from .._base.checks import Array
from .._base.options import GAIN, Optional, Options, Pixels
from .._effects import media, smoothing
from .._effects.paper import paper_uniforms
from .._frame.canvas import Canvas
from .._gpu.graph import Draw, Pass, Texture
from .._io.sources import Source
from .._render.common import Common, Unpack
from .._render.registry import register
from .._render.rendering import draw

GROUND = (0.4, 0.42, 0.39, 1)  # painted behind the subject, unless a background is given


def oil(
    source: Source,
    *,
    stroke_width: Annotated[
        float | None,
        Optional(Pixels(2, 256)),
        "The width of the broad brush, in pixels; 17 at 512 x 512.",
    ] = None,
    radius: Annotated[
        float | None,
        Optional(Pixels(0, 64)),
        "The radius over which colour is flattened, in pixels; 4 at 512 x 512, and 0 for none.",
    ] = None,
    variation: Annotated[float, GAIN, "How differently each stroke is mixed."] = 1.0,
    relief: Annotated[float, GAIN, "How thickly the paint stands."] = 1.0,
    wobble: Annotated[
        float, GAIN, "How far a stroke may run over an edge. 0 keeps edges aligned with the passes."
    ] = 1.0,
    **common: Unpack[Common],
) -> Array:
    """An oil painting: colour flattened by an anisotropic Kuwahara filter, in thick strokes.

    >>> import npr
    >>> npr.oil(npr.samples.snail(), size=128, relief=1.5).shape
    (128, 128, 3)
    """
    return draw(oil, locals())


def _plan(canvas: Canvas, o: Options) -> dict[str, Texture]:
    paper = paper_uniforms(canvas, None, (1, 1, 1), 0)
    small = canvas.downsampled_whole
    image = motif = media.painted(canvas, paper, (), glazed=False)
    flow = smoothing.flow(small, image, 4 * small.unit)
    radius = canvas.width(o, "radius", 4) * small.unit / canvas.unit
    if radius:
        image = small.screen(
            "effects/filters/kuwahara.frag",
            "rgba8",
            image=image,
            flow=flow,
            radius=radius,
            SECTOR_SAMPLES=4,
        )
    brush = max(canvas.width(o, "stroke_width", 17), 2)
    uniforms = {**canvas.uniforms, **paper, "image": image, "flow": flow, "variation": o.variation}
    uniforms["ground"] = GROUND if canvas.settings.background is None else (0, 0, 0, 0)
    paint = height = image
    for first, width, tolerance in ((True, brush, 0.24), (False, 0.36 * brush, 0.16)):
        own = {
            "FIRST": first,
            "brush": width,
            "tolerance": 0.02 + tolerance * o.wobble,
            "below": paint,
            "below_height": height,
        }
        paint, height = Pass(
            canvas.size, ["rgba8", "rgba8"], [Draw("styles/oil/dabs.frag", uniforms | own)]
        ).outputs()
    return {
        "": canvas.picture(
            "styles/oil/compose.frag",
            **paper,
            paint=paint,
            heights=height,
            relief=o.relief,
            motif=motif,
            retouching=o.stroke_width is None and o.radius is None,
        )
    }


register(oil, _plan, main=("stroke_width", "variation", "relief"))
