"""Image filters on the shader pipeline.

Each takes what a style takes as an image, and returns a new array of the same shape and dtype,
with any alpha unchanged. Values count from 0 to 1 whatever the dtype, lengths are in pixels, and
the border's pixels repeat beyond it. Each one's name is also a style, which filters the pass
"color".

>>> import numpy as np, npr
>>> npr.filters.sobel(np.array([[0.0, 0.0, 1.0, 1.0]])).tolist()
[[0.0, 1.0, 1.0, 0.0]]
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ._base import checks
from ._base.checks import Array
from ._base.images import channels_last, pixels, top_value
from ._effects.canny import edge_points
from ._effects.smoothing import blurred, gaussian
from ._gpu.graph import EVERYWHERE, Draw, Pass, Texture, screen, upload
from ._gpu.job import read
from ._render.own.canvas import Canvas
from ._render.own.declaring import options_of
from ._render.own.styles import OwnStyle
from ._render.registry import UNLISTED

__all__ = [
    "bilateral",
    "canny",
    "dilate",
    "dog",
    "erode",
    "kuwahara",
    "mean_shift",
    "posterize",
    "roberts",
    "scharr",
    "sobel",
    "xdog",
]

_MOST_RADIUS = 64


class _Described:
    """Given in place of an image, it gets the filter's passes, and nothing is drawn."""

    def __init__(self, image: Texture) -> None:
        self.image = self.result = image


def _filtered(image: Any, build: Callable[[Texture], Texture], signed: bool = False) -> Array:
    if isinstance(image, _Described):
        drawn = build(_pass("point", image.image, FILTER=4))
        own = {"other": image.image, "IS_GREY": drawn.format == "r32f", "IS_SIGNED": signed}
        image.result = _pass("point", drawn, "rgba8", FILTER=5, **own)
        return np.empty(0)
    given = pixels("image", image)
    array = channels_last("image", given, (1, 2, 3, 4))
    top, colors = top_value("image", array), 3 if array.shape[2] > 2 else 1
    texels = np.ones((*array.shape[:2], 4), np.float32)
    texels[..., :3] = array[..., :colors] / np.float32(top)
    if array.shape[2] > colors:
        texels[..., 3] = array[..., -1] / np.float32(top)
    drawn = build(upload(texels, "rgba32f"))
    (values,) = read([(drawn, 4 if drawn.format == "rgba32f" else 1)])
    result = np.array(array, array.dtype.newbyteorder("="), order="C")
    values = values[..., :colors]
    result[..., :colors] = (
        values if result.dtype.kind == "f" else np.rint((values + 0.5 * signed).clip(0, 1) * top)
    )
    return result.reshape(given.shape)


def _pass(shader: str, image: Texture, format: str = "rgba32f", /, **uniforms: Any) -> Texture:
    return screen(f"effects/filters/{shader}.frag", image.size, format, image=image, **uniforms)


def _grey(image: Texture) -> Texture:
    return _pass("point", image, "r32f", FILTER=0)


def roberts(image: Any) -> Array:
    """The gradient's length in each channel, from a pixel and the three below and to its right.
    Here and in `sobel` and `scharr`, an upright step from 0 to 1 gives 1."""
    return _filtered(image, lambda t: _pass("operator", t, OPERATOR=0))


def sobel(image: Any) -> Array:
    """The gradient's length in each channel, with weights 1, 2, 1."""
    return _filtered(image, lambda t: _pass("operator", t, OPERATOR=1))


def scharr(image: Any) -> Array:
    """The gradient's length in each channel, with weights 3, 10, 3."""
    return _filtered(image, lambda t: _pass("operator", t, OPERATOR=2))


def canny(image: Any, *, sigma: float = 1.0, low: float = 0.05, high: float = 0.12) -> Array:
    """1 on thin edges of the luminance and 0 elsewhere. `low` and `high` are in `sobel`'s units."""
    sigma = checks.number("sigma", sigma, 0, _MOST_RADIUS)
    thresholds = checks.number("low", low, 0), checks.number("high", high, low)

    def edges(texture: Texture) -> Texture:
        grey = gaussian(_grey(texture), sigma)
        return _pass(
            "point", edge_points(grey, EVERYWHERE, thresholds, True, True), "r32f", FILTER=6
        )

    return _filtered(image, edges)


def dog(image: Any, *, sigma: float = 1.0, ratio: float = 1.6) -> Array:
    """A Gaussian of `sigma` minus one `ratio` times wider. Floats keep their sign; in integers,
    zero is mid-grey."""
    sigma, ratio = (
        checks.number("sigma", sigma, 0, _MOST_RADIUS),
        checks.number("ratio", ratio, 1, 16),
    )
    return _filtered(
        image,
        lambda t: _pass("point", gaussian(t, sigma), FILTER=1, other=gaussian(t, sigma * ratio)),
        signed=True,
    )


def xdog(
    image: Any,
    *,
    sigma: float = 1.0,
    ratio: float = 1.6,
    sharpen: float = 20.0,
    threshold: float = 0.3,
    steepness: float = 10.0,
) -> Array:
    """Ink on white: the luminance plus `sharpen` times its `dog`, falling as 1 + tanh below
    `threshold`. Winnemoeller, Kyprianidis and Olsen, "XDoG: An eXtended difference-of-Gaussians
    compendium"."""
    sigma, ratio = (
        checks.number("sigma", sigma, 0, _MOST_RADIUS),
        checks.number("ratio", ratio, 1, 16),
    )
    uniforms = {
        "sharpen": checks.number("sharpen", sharpen, 0),
        "threshold": checks.number("threshold", threshold),
        "steepness": checks.number("steepness", steepness, 0),
    }

    def build(texture: Texture) -> Texture:
        grey = _grey(texture)
        return _pass(
            "point",
            gaussian(grey, sigma),
            "r32f",
            FILTER=2,
            other=gaussian(grey, sigma * ratio),
            **uniforms,
        )

    return _filtered(image, build)


def bilateral(image: Any, *, sigma: float = 3.0, spread: float = 0.1) -> Array:
    """A blur of `sigma`, out to twice that, which also weighs by a Gaussian of deviation `spread`
    in the root mean square difference of colour."""
    uniforms = {
        "sigma": checks.number("sigma", sigma, 0.1, _MOST_RADIUS / 2),
        "spread": checks.number("spread", spread, 1e-4),
    }
    return _filtered(
        image,
        lambda t: _pass("disc", t, FILTER=0, means=t, radius=math.ceil(2 * sigma), **uniforms),
    )


def mean_shift(
    image: Any, *, radius: float = 6.0, spread: float = 0.1, iterations: int = 5
) -> Array:
    """Moves each pixel, in place and colour, to the mean of those within `radius` and `spread`.
    Comaniciu and Meer, "Mean Shift: A Robust Approach Toward Feature Space Analysis"."""
    uniforms = {
        "radius": checks.number("radius", radius, 0, _MOST_RADIUS),
        "spread": checks.number("spread", spread, 1e-4),
    }
    steps = checks.integer("iterations", iterations, 1, 100)

    def build(texture: Texture) -> Texture:
        means = places = texture
        for step in range(steps):
            own = {
                "FILTER": 3,
                "FIRST": step == 0,
                "image": texture,
                "means": means,
                "places": places,
            }
            means, places = Pass(
                texture.size,
                ["rgba32f", "rg32f"],
                [Draw("effects/filters/disc.frag", uniforms | own)],
            ).outputs()
        return means

    return _filtered(image, build)


def kuwahara(image: Any, *, radius: int = 4, anisotropic: bool = False) -> Array:
    """The mean of the most even of four squares round each pixel or, if `anisotropic`, of sectors
    of an ellipse that follows the image's structure."""
    radius = checks.integer("radius", radius, 1, _MOST_RADIUS)

    def along_flow(texture: Texture) -> Texture:
        flow = blurred(
            screen(
                "effects/smoothing/structure.frag", texture.size, "rgba32f", image=texture, reach=1
            ),
            2,
        )
        return _pass(
            "kuwahara",
            texture,
            flow=flow,
            radius=radius,
            SECTOR_SAMPLES=min(max(radius * radius // 2, 4), 32),
        )

    return _filtered(
        image,
        along_flow
        if checks.flag("anisotropic", anisotropic)
        else lambda t: _pass("quadrants", t, radius=radius),
    )


def posterize(image: Any, *, levels: int = 4, keep_hue: bool = False) -> Array:
    """Rounds each channel to `levels` values from 0 to 1; with `keep_hue`, only the largest, and
    scales the others with it."""
    uniforms = {
        "levels": checks.integer("levels", levels, 2, 65536),
        "KEEP_HUE": checks.flag("keep_hue", keep_hue),
    }
    return _filtered(image, lambda t: _pass("point", t, FILTER=3, **uniforms))


def dilate(image: Any, *, radius: float = 1.0) -> Array:
    """The largest value of each channel within a disc."""
    radius = checks.number("radius", radius, 0, _MOST_RADIUS)
    return _filtered(image, lambda t: _pass("disc", t, FILTER=1, means=t, radius=radius))


def erode(image: Any, *, radius: float = 1.0) -> Array:
    """The smallest value of each channel within a disc."""
    radius = checks.number("radius", radius, 0, _MOST_RADIUS)
    return _filtered(image, lambda t: _pass("disc", t, FILTER=2, means=t, radius=radius))


def _as_style(function: Callable[..., Array]) -> OwnStyle:
    def describe(canvas: Canvas, **options: Any) -> Texture:
        function(described := _Described(canvas.render("color")), **options)
        return described.result

    return OwnStyle(describe, function.__name__, options_of(function))


UNLISTED.update({name: _as_style(globals()[name]) for name in __all__})
