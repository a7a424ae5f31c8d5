"""Cool-to-warm technical illustration."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from .._base.checks import Array, Size
from .._base.color import Color
from .._base.options import COLOR, FRACTION, Numbers, Options
from .._effects import cel
from .._frame.canvas import Canvas
from .._frame.passes import Output
from .._gpu.graph import Texture
from .._io.sources import Source
from .._render.registry import register
from .._render.rendering import draw
from .._scene.camera import Camera, Orbit
from .._scene.light import Light

# Nearly at right angles to the gaze, as the paper advises, so the whole range of hues shows.
SIDE_LIGHT = np.array([-0.62, 0.74, 0.26])


def gooch(
    source: Source,
    *,
    size: int | Size | None = None,
    camera: Camera | Orbit | None = None,
    lights: Sequence[Light] | None = None,
    shadows: bool | None = False,
    antialias: bool = True,
    background: Color | None = None,
    cool: Color = (0.0, 0.08, 0.5),
    warm: Color = (0.48, 0.33, 0.02),
    color_mix: tuple[float, float] = (0.25, 0.6),
    lighten: float = 0.9,
    smoothing: float = 1.0,
    outline: str | bool | None = "image",
    edges: bool | str | Sequence[str] = True,
    line_width: float | None = None,
    line_color: Color = (0.0, 0.0, 0.0),
    detail: float = 0.3,
) -> Array:
    """A technical illustration: shape is shown by hue, so that lines and highlights stand out.

    Args:
        source: A mesh, buffers or a photograph. The options up to `background` are common to
            all styles.
        cool: The colour where the surface faces away from the light.
        warm: The colour where it faces the light.
        color_mix: How much of the surface's own colour is added to each of those.
        lighten: The strength of the white highlight, 0..1.
        smoothing: Scales the blur of normals, or of a photograph; 0 for none.
        outline: "image", "roberts", "sobel", "scharr", "ndotv", "backface", "zbias", "fatten",
            "shell", "fins", or None.
        edges: Which of "depth", "normal", "id" and "material" the image-space methods outline.
        line_width: The visible width in pixels. By default it follows the image size, and
            thins where lines crowd.
        line_color: Of all lines, unless a material has its own.
        detail: How many folds, or edges of a photograph, get a line, 0..1.

    Returns:
        (height, width, 3) uint8. `render` also offers "gooch.lines", "gooch.flat", and the
        masks "gooch.shade" and "gooch.highlight".

    Reference:
        Gooch, Gooch, Shirley and Cohen, "A Non-Photorealistic Lighting Model for Automatic
        Technical Illustration".

    >>> import npr
    >>> npr.gooch(npr.samples.snail(), size=128, cool="navy").shape
    (128, 128, 3)
    """
    return draw("gooch", locals())


def _plan(canvas: Canvas, o: Options) -> dict[str, Texture | Output]:
    frame, settings = canvas.frame, canvas.settings
    unlit = settings.lights is None and frame.staging.lights is None
    if unlit and frame.has_normals and not canvas.lit_by_color and not settings.shadows:
        side = Light.directional(-SIDE_LIGHT @ frame.view.rotation)
        canvas = Canvas(frame, replace(settings, lights=(side,)))
    uniforms = {name: getattr(o, name) for name in ("cool", "warm", "color_mix", "lighten")}
    return cel.plan_cel(canvas, o, "styles/gooch/cel.frag", 1.7, **uniforms)


register(
    gooch,
    _plan,
    cel.LAYERS,
    **cel.OPTIONS,
    cool=COLOR,
    warm=COLOR,
    color_mix=Numbers(2, FRACTION),
    lighten=FRACTION,
)
