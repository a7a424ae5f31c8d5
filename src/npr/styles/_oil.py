"""Oil paint."""

from __future__ import annotations

from collections.abc import Sequence

from .._base.checks import Array, Size
from .._base.color import Color
from .._base.options import GAIN, Number, Optional, Options
from .._effects import inking, media
from .._effects.paper import paper_uniforms
from .._frame.canvas import Canvas
from .._gpu.graph import Draw, Pass, Texture
from .._io.sources import Source
from .._render.registry import register
from .._render.rendering import draw
from .._scene.camera import Camera, Orbit
from .._scene.light import Light

GROUND = (0.4, 0.42, 0.39, 1)  # painted behind the subject, unless a background is given


def oil(
    source: Source,
    *,
    size: int | Size | None = None,
    camera: Camera | Orbit | None = None,
    lights: Sequence[Light] | None = None,
    shadows: bool | None = None,
    antialias: bool = True,
    background: Color | None = None,
    seed: int = 0,
    stroke_width: float | None = None,
    radius: float | None = None,
    variation: float = 1.0,
    relief: float = 1.0,
    wobble: float = 1.0,
) -> Array:
    """An oil painting: colour flattened by an anisotropic Kuwahara filter, in thick strokes.

    Args:
        source: A mesh, buffers or a photograph. The options up to `seed` are common to all styles.
        stroke_width: Of the broad brush, in pixels; 17 at 512 x 512.
        radius: Of the Kuwahara filter, in pixels; 4 at 512 x 512, and 0 for none.
        variation: How differently each stroke is mixed.
        relief: How thickly the paint stands.
        wobble: How far a stroke may run over an edge. 0 keeps edges aligned with the passes.

    Returns:
        (height, width, 3) uint8.

    >>> import npr
    >>> npr.oil(npr.samples.snail(), size=128, relief=1.5).shape
    (128, 128, 3)
    """
    return draw("oil", locals())


def _plan(canvas: Canvas, o: Options) -> dict[str, Texture]:
    paper = paper_uniforms(canvas, None, (1, 1, 1), 0)
    small = canvas.reduced
    image = media.painted(canvas, paper, (), glazed=False)
    flow = inking.flow(small, image, 4 * small.unit)
    radius = canvas.width(o.radius, 4) * small.unit / canvas.unit
    if radius:
        image = small.screen(
            "effects/filters/kuwahara.frag",
            "rgba8",
            image=image,
            flow=flow,
            radius=radius,
            SECTOR_SAMPLES=4,
        )
    brush = max(canvas.width(o.stroke_width, 17), 2)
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
            "styles/oil/compose.frag", **paper, paint=paint, heights=height, relief=o.relief
        )
    }


register(
    oil,
    _plan,
    stroke_width=Optional(Number(2, 256)),
    radius=Optional(Number(0, 64)),
    variation=GAIN,
    relief=GAIN,
    wobble=GAIN,
)
