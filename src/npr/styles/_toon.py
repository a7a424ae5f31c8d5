"""Cartoon shading: bands, posterisation and ramps, under a bold outline."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from .._base.checks import Array, Size
from .._base.color import Color
from .._base.options import COLOR, FLAG, FRACTION, Choice, Number, Optional, Options
from .._effects import cel
from .._frame.canvas import Canvas
from .._frame.passes import Output
from .._gpu.graph import Texture
from .._io.sources import Source
from .._render.registry import register
from .._render.rendering import draw
from .._scene.camera import Camera, Orbit
from .._scene.light import Light


def toon(
    source: Source,
    *,
    size: int | Size | None = None,
    camera: Camera | Orbit | None = None,
    lights: Sequence[Light] | None = None,
    shadows: bool | None = None,
    antialias: bool = True,
    background: Color | None = None,
    bands: int = 3,
    posterize: bool = False,
    ramp: Any = None,
    ramp_by: str = "depth",
    darken: float = 0.45,
    lighten: float = 0.5,
    shade_tint: Color = cel.SHADE_TINT,
    softness: float = 0.0,
    smoothing: float = 1.0,
    outline: str | bool | None = "image",
    edges: bool | str | Sequence[str] = True,
    line_width: float | None = None,
    line_color: Color = (0.0, 0.0, 0.0),
    detail: float = 0.4,
) -> Array:
    """A cartoon: light cut into flat bands, or looked up in a ramp.

    Args:
        source: A mesh, buffers or a photograph. The options up to `background` are common to
            all styles.
        bands: How many tones; 1 is a solid fill and 2 is two-tone.
        posterize: Cut the lit colour's value into `bands`, keeping its hue and saturation.
        ramp: Multiplies the colour, in place of the bands: n greys or n colours from shade to
            lit, or an image whose rows are such ramps (X-Toon).
        ramp_by: What picks the row of an image: "depth", from near at the top to far, or
            "orientation", from facing the viewer at the top to edge-on.
        darken: How much darker the darkest band is, 0..1.
        lighten: What the highlight adds, 0..1.
        shade_tint: The colour that shade leans to.
        softness: The width of the steps between tones, in n.l.
        smoothing: Scales the blur of normals, or of a photograph; 0 for none.
        outline: "image", "roberts", "sobel", "scharr", "ndotv", "backface", "zbias", "fatten",
            "shell", "fins", or None.
        edges: Which of "depth", "normal", "id" and "material" the image-space methods outline.
        line_width: The visible width in pixels. By default it follows the image size, and
            thins where lines crowd.
        line_color: Of all lines, unless a material has its own.
        detail: How many folds, or edges of a photograph, get a line, 0..1.

    Returns:
        (height, width, 3) uint8. `render` also offers "toon.lines", "toon.flat", and the
        masks "toon.shade" and "toon.highlight".

    Reference:
        Barla, Thollot and Markosian, "X-Toon: An Extended Toon Shader".

    >>> import npr
    >>> npr.toon(npr.samples.snail(), size=128, ramp=["navy", "pink", "white"]).shape
    (128, 128, 3)
    """
    return draw("toon", locals())


def _plan(canvas: Canvas, o: Options) -> dict[str, Texture | Output]:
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
    **cel.OPTIONS,
    bands=Number(1, 256, whole=True),
    posterize=FLAG,
    ramp=Optional(cel.check_ramp),
    ramp_by=Choice(("depth", "orientation")),
    darken=FRACTION,
    lighten=FRACTION,
    shade_tint=COLOR,
    softness=FRACTION,
)
