"""Television anime: flat colour, one tinted shade and a thin even line."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from .._base.checks import Array, Size
from .._base.color import Color
from .._base.options import COLOR, FRACTION, Number, Optional, Options
from .._effects import cel
from .._frame.canvas import Canvas
from .._frame.passes import Output
from .._gpu.graph import Texture, upload
from .._io.sources import Source
from .._render.registry import register
from .._render.rendering import draw
from .._scene.camera import Camera, Orbit
from .._scene.light import Light


def anime(
    source: Source,
    *,
    size: int | Size | None = None,
    camera: Camera | Orbit | None = None,
    lights: Sequence[Light] | None = None,
    shadows: bool | None = None,
    antialias: bool = True,
    background: Color | None = None,
    darken: float = 0.25,
    lighten: float = 0.22,
    shade_tint: Color | None = cel.SHADE_TINT,
    threshold: float = 0.2,
    softness: float = 0.0,
    diffuse_ramp: Any = None,
    specular_ramp: Any = None,
    smoothing: float = 1.0,
    outline: str | bool | None = "image",
    edges: bool | str | Sequence[str] = True,
    line_width: float | None = None,
    line_color: Color = (0.1, 0.07, 0.09),
    detail: float = 0.3,
) -> Array:
    """A frame of anime. Shade and cast shadow are one tone, and materials may set MToon's controls.

    Args:
        source: A mesh, buffers or a photograph. The options up to `background` are common to
            all styles.
        darken: How much darker the shade is, 0..1.
        lighten: What the highlight adds, 0..1.
        shade_tint: The shade of white at the default `darken`. None subtracts plain grey.
        threshold: The n.l at which light turns to shade.
        softness: The width of that turn, in n.l.
        diffuse_ramp: Replaces those two: n values from shade (0) to lit (1), over n.l in 0..1.
        specular_ramp: n highlight strengths, over the Blinn-Phong term in 0..1.
        smoothing: Scales the blur of normals, or of a photograph; 0 for none.
        outline: "image", "roberts", "sobel", "scharr", "ndotv", "backface", "zbias", "fatten",
            "shell", "fins", or None.
        edges: Which of "depth", "normal", "id" and "material" the image-space methods outline.
        line_width: The visible width in pixels. By default it follows the image size, and
            thins where lines crowd.
        line_color: Of all lines, unless a material has its own.
        detail: How many folds, or edges of a photograph, get a line, 0..1.

    Returns:
        (height, width, 3) uint8. `render` also offers "anime.lines", "anime.flat", and the
        masks "anime.shade" and "anime.highlight".

    Reference:
        Yue's paper on real-time rendering in the style of Japanese animation.

    >>> import npr
    >>> npr.anime(npr.samples.snail(), size=128, outline="shell").shape
    (128, 128, 3)
    """
    return draw("anime", locals())


def _plan(canvas: Canvas, o: Options) -> dict[str, Texture | Output]:
    staging = canvas.frame.staging
    for name in ("diffuse_ramp", "specular_ramp"):
        if getattr(o, name) is not None and len(getattr(o, name)) > 1:
            raise ValueError(f"{name} must be one row of values")
    return cel.plan_cel(
        canvas,
        o,
        "styles/anime/cel.frag",
        1.4,
        MTOON=staging.has_toon_controls,
        TINTED=o.shade_tint is not None,
        DIFFUSE_RAMP=o.diffuse_ramp is not None,
        SPECULAR_RAMP=o.specular_ramp is not None,
        diffuse_ramp=cel.ramp_texture(o.diffuse_ramp),
        specular_ramp=cel.ramp_texture(o.specular_ramp),
        matcaps=upload(staging.matcaps, "rgba8"),
        **{
            name: getattr(o, name)
            for name in ("shade_tint", "darken", "lighten", "threshold", "softness")
        },
    )


register(
    anime,
    _plan,
    cel.LAYERS,
    **cel.OPTIONS,
    darken=FRACTION,
    lighten=FRACTION,
    shade_tint=Optional(COLOR),
    threshold=Number(-1, 1),
    softness=Number(0, 2),
    diffuse_ramp=Optional(cel.check_ramp),
    specular_ramp=Optional(cel.check_ramp),
)
