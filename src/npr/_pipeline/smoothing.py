"""Edge-preserving smoothing that several styles share."""

from __future__ import annotations

import math
from typing import Any

from .frame import Canvas
from .graph import Texture

MOST_TAPS = 6  # on each side; wider kernels skip pixels


def kernel(sigma: float) -> dict[str, Any]:
    """The uniforms for lib/kernel.glsl: a Gaussian of `sigma` pixels."""
    sigma = max(sigma, 0.3)
    stride = math.ceil(1.8 * sigma / MOST_TAPS)
    return {"TAPS": math.ceil(1.8 * sigma / stride), "stride": stride, "sigma": sigma}


def separable(
    canvas: Canvas, fragment: str, format: str, source: Texture, sigma: float, **uniforms: Any
) -> Texture:
    for axis in ((1, 0), (0, 1)):
        source = canvas.screen(fragment, format, source=source, axis=axis, **kernel(sigma), **uniforms)
    return source


def smooth_normals(canvas: Canvas, sigma: float, source: Texture | None = None) -> Texture:
    """Normals blurred by `sigma` pixels, but not across creases or steps: see lib/form.glsl."""

    def build() -> Texture:
        start = source or canvas.screen("lib/form.frag", "rgba8")
        return separable(canvas, "lib/smooth_normals.frag", "rgba8", start, sigma)

    return canvas.shared(("smooth normals", sigma, source), build)


def smooth_color(canvas: Canvas, image: Texture, sigma: float, spread: float) -> Texture:
    """A bilateral filter: colours further apart than `spread` do not mix."""
    return canvas.shared(
        ("smooth color", image, sigma, spread),
        lambda: separable(canvas, "lib/smooth_color.frag", "rgba8", image, sigma, spread=spread),
    )
