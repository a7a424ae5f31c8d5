"""Edge-preserving smoothing that several styles share."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from .._frame.canvas import Canvas
from .._gpu.graph import EVERYWHERE, Region, Texture, screen, size_in_cells

TAP_DEVIATIONS = 1.3  # how far out the four taps of a fast frame lie
MOST_TAPS = 6  # on each side; wider kernels skip pixels


def kernel(sigma: float) -> dict[str, Any]:
    """The uniforms for lib/kernel.glsl: a Gaussian of `sigma` pixels."""
    sigma = max(sigma, 0.3)
    stride = math.ceil(1.8 * sigma / MOST_TAPS)
    weights = [math.exp(-0.5 * (i * stride / sigma) ** 2) for i in range(8)]
    return {
        "TAPS": math.ceil(1.8 * sigma / stride),
        "stride": stride,
        "near_weights": weights[:4],
        "far_weights": weights[4:],
    }


def separable(
    canvas: Canvas,
    fragment: str,
    format: str,
    source: Texture,
    sigma: float,
    within: Region = EVERYWHERE,
    **uniforms: Any,
) -> Texture:
    """Filters along one axis and then the other. `sigma` is in the source's texels."""
    for axis in ((1, 0), (0, 1)):
        uniforms |= {**canvas.uniforms, **kernel(sigma), "source": source, "axis": axis}
        source = screen(fragment, source.size, format, within, **uniforms)
    return source


def blurred(image: Texture, sigma: float, within: Region = EVERYWHERE) -> Texture:
    """A Gaussian blur of `sigma` texels. A wide one comes out smaller: read it with `on_page`. It
    is 0 outside `within`, and so must the image be."""
    factor = max(2, int(sigma / 1.1)) if sigma >= 2 else 1
    if factor > 1:
        size, filled, within = size_in_cells(image.size, factor), within, EVERYWHERE
        image = screen(
            "frame/shrink.frag",
            size,
            image.format,
            filled.grown(2 * factor).in_cells(factor),
            image=image,
            page_size=size,
            FACTOR=min(factor, 16),
            ORTHOGRAPHIC=0,
        )
    for axis in ((1, 0), (0, 1)):
        image = screen(
            "effects/smoothing/blur.frag",
            image.size,
            image.format,
            within,
            source=image,
            axis=axis,
            **kernel(sigma / factor),
        )
    return image


def gaussian(image: Texture, sigma: float, format: str | None = None) -> Texture:
    """An exact blur, which is slower than `blurred`."""
    for axis in ((1, 0), (0, 1)):
        own = {"image": image, "axis": axis, "sigma": sigma}
        image = screen("effects/filters/gaussian.frag", image.size, format or image.format, **own)
    return image


class CoarseNormals(NamedTuple):
    """Normals on a coarse grid, as lib/coarse_normals.glsl packs them."""

    texture: Texture
    cell: int  # pixels to a texel's side

    @property
    def uniforms(self) -> dict[str, Any]:
        return {"coarse_normals": self.texture, "coarse_cell": self.cell}


def smooth_normals(canvas: Canvas, sigma: float = 0) -> CoarseNormals:
    """Normals averaged over cells, then blurred by `sigma` reference pixels, but never across
    creases or steps."""
    unit, cell = canvas.unit, canvas.cell
    within = canvas.pictured.in_cells(cell)

    def build() -> Texture:
        if sigma:
            start = smooth_normals(canvas).texture
            return separable(
                canvas,
                "effects/smoothing/smooth_normals.frag",
                "rgba8",
                start,
                sigma * unit / cell,
                within,
                coarse_cell=cell,
            )
        size = size_in_cells(canvas.size, cell)
        return screen(
            "effects/smoothing/coarse_normals.frag",
            size,
            "rgba8",
            within,
            **canvas.uniforms,
            coarse_cell=cell,
        )

    return CoarseNormals(canvas.shared(("smooth normals", sigma), build), cell)


def broad_uniforms(canvas: Canvas, sigma: float) -> dict[str, Any]:
    """For lib/broad_normal.glsl. A fast frame has no passes for it, unless normals are noisy."""
    if canvas.is_fast and not canvas.frame.depth_noise:
        return {"BY_TAPS": True, "tap_reach": max(1, round(TAP_DEVIATIONS * sigma * canvas.unit))}
    return smooth_normals(canvas, sigma).uniforms


def screen_curvature(canvas: Canvas, sigma: float = 0) -> Texture:
    """How the normals of `smooth_normals` turn: see lib/screen_curvature.glsl."""
    coarse = smooth_normals(canvas, sigma)
    return canvas.shared(
        ("screen_curvature", sigma),
        lambda: screen(
            "effects/smoothing/screen_curvature.frag",
            coarse.texture.size,
            "rgba8",
            coarse.texture.region,
            **canvas.uniforms,
            **coarse.uniforms,
        ),
    )


def smooth_color(
    canvas: Canvas, image: Texture, sigma: float, spread: float, within: Region = EVERYWHERE
) -> Texture:
    """A bilateral filter: colours further apart than `spread` do not mix."""
    return canvas.shared(
        ("smooth color", image, sigma, spread, within.is_partial),
        lambda: separable(
            canvas,
            "effects/smoothing/smooth_color.frag",
            "rgba8",
            image,
            sigma,
            within,
            spread=spread,
        ),
    )


def simplified(
    canvas: Canvas,
    amount: float,
    sigmas: Sequence[float],
    image: Texture | None = None,
    within: Region = EVERYWHERE,
) -> Texture:
    """The source's colour image, flattened by one bilateral filter for each of `sigmas`. It is
    right only `within` a region."""
    color = image or canvas.color
    assert color is not None
    within = within.grown(2 * sum(sigmas) * amount * canvas.unit + len(sigmas))  # the taps' reach
    for sigma in sigmas if amount else ():
        color = smooth_color(canvas, color, sigma * amount * canvas.unit, 0.1, within)
    return color


def flow(canvas: Canvas, image: Texture, sigma: float) -> Texture:
    """The smoothed structure tensor of an image, for lib/flow.glsl."""

    def build() -> Texture:
        reach = max(1, canvas.unit)
        within = image.region.grown(reach + 1)
        return canvas.screen(
            "effects/smoothing/structure.frag", "rgba16f", within, image=image, reach=reach
        )

    tensor = canvas.shared(("structure", image), build)
    return canvas.shared(("flow", image, sigma), lambda: blurred(tensor, sigma))
