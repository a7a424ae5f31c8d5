"""Takes the faults of their making out of given buffers, for drawing: depth's rounding steps, a
sensor's noise and holes, an estimator's soft edges, and a path tracer's noise."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..._analysis.buffers import probes
from ..._analysis.buffers.noise import ESTIMATE_NOISE, estimate_scale
from ..._base.checks import Array
from ..._geometry.view import View
from ..._gpu.graph import EMPTY, Texture, screen, upload

SENSOR_LINES = 480  # the strides below are for a sensor with this many rows
FILL_STRIDES = (1, 2, 3, 4)
MEND_STRIDES = (2, 1, 1)
# (stride, leniency). A sensor's errors come in broad waves, so wide fits allow more.
SENSOR_FITS = ((1, 2), (2, 2), (4, 2), (8, 2.5), (16, 3), (24, 3), (5, 3))
SMOOTH_SLOPE = 0.04  # fits widen until one step across them is less than this tangent
COARSE_STEP = 1.2  # in pixel widths: larger steps leave ripples that need more smoothing
COARSE_LENIENCY = 1.3
COARSE_STRIDES = (1, 2, 1)
WALL_STRIDES = (3, 7, 17, 27, 19, 11, 5)
ESTIMATE_STRIDES = (1, 2, 4)
EDGE_STEEPNESS = 3  # times an estimate's usual slope
DENOISE_SPREADS = {1: 30, 2: 8, 4: 4, 3: 4}  # by stride, in standard deviations of the noise


def surface_uniforms(surface: Texture, view: View) -> dict[str, Any]:
    """For lib/surface.glsl, over a surface that is not yet a frame's."""
    return {
        **view.uniforms,
        "SAMPLES": 1,
        "PLAIN": 1,
        "PREMULTIPLIED": 0,
        "page_size": view.size,
        "surface_texture": surface,
    }


def surface_pass(fragment: str, surface: Texture, view: View, **uniforms: Any) -> Texture:
    return screen(fragment, view.size, "rgba32f", **surface_uniforms(surface, view), **uniforms)


def _flattened(
    surface: Texture,
    view: View,
    tolerances: Array,
    fits: Sequence[tuple[int, float]],
    own_normals: bool,
    wall_strides: Sequence[int] = (),
) -> Texture:
    """`tolerances` are the errors' size in planar depth, for each pixel or for all."""
    allowed = upload(np.atleast_2d(tolerances)[..., None], "r32f", "nearest")
    planes = surface_pass("frame/restoring/first_planes.frag", surface, view, tolerances=allowed)
    for stride, leniency in fits:
        planes = screen(
            "frame/restoring/refit_planes.frag",
            surface.size,
            "rgba32f",
            RADIUS=2 if leniency > 1 else 1,
            planes=planes,
            tolerances=allowed,
            stride=stride,
            leniency=leniency,
        )
    for stride in wall_strides:
        shared = {"planes": planes, "tolerances": allowed, "stride": stride}
        planes = surface_pass("frame/restoring/share_slopes.frag", surface, view, **shared)
    return surface_pass(
        "frame/restoring/from_planes.frag",
        surface,
        view,
        planes=planes,
        tolerances=allowed,
        OWN_NORMALS=own_normals,
    )


def dequantised(
    surface: Texture, view: View, depth: Array, steps: Array, own_normals: bool
) -> Texture:
    """Smooths depth that was rounded to `steps`. Both are in local units, for each pixel."""
    scale = np.ones(1) if view.is_orthographic else np.where(depth > 0, depth, 1)
    in_pixel_widths = steps / scale / view.uniforms["pixel_pitch"]
    usual = float(np.median(probes.sample(in_pixel_widths, depth > 0, 1000)))
    widest = min(usual / SMOOTH_SLOPE / 2, min(view.size) / 8)
    strides = [2**n for n in range(1 + max(0, math.floor(math.log2(max(widest, 1)))))]
    coarse = usual > COARSE_STEP
    wider = [(1, COARSE_LENIENCY)] * coarse
    fits = [*wider, *((stride, 1) for stride in strides), *wider]
    shared = COARSE_STRIDES if coarse and not own_normals else ()
    return _flattened(surface, view, steps / scale**2, fits, own_normals, shared)


def _voted(
    surface: Texture, view: View, color: Texture | None, noise: float, scale: int
) -> Texture:
    """Each pixel joins the layer that most of its neighbours are on."""
    for stride in MEND_STRIDES:
        surface = screen(
            "frame/restoring/mend_depth.frag",
            surface.size,
            "rgba32f",
            GUIDED=color is not None,
            source=surface,
            guide=color,
            stride=stride * scale,
            depth_noise=noise,
            pixel_pitch=view.uniforms["pixel_pitch"],
        )
    return surface


def mended(
    surface: Texture, view: View, color: Texture | None, noise: float, own_normals: bool
) -> Texture:
    """Fills a sensor's small holes, moves its ragged borders to where the colour changes, and
    flattens its noise, whose size in planar depth is `noise`."""
    scale = max(1, round(min(surface.size) / SENSOR_LINES))
    for stride in FILL_STRIDES:
        surface = screen(
            "frame/restoring/fill_holes.frag",
            surface.size,
            "rgba32f",
            source=surface,
            stride=stride * scale,
        )
    surface = _voted(surface, view, color, noise, scale)
    fits = [(stride * scale, leniency) for stride, leniency in SENSOR_FITS]
    walls = [stride * scale for stride in WALL_STRIDES]
    return _flattened(surface, view, np.array(noise), fits, own_normals, walls)


def sharpened(
    surface: Texture, view: View, color: Texture | None, noise: float, own_normals: bool
) -> Texture:
    """Makes steps of an estimator's soft edges, and flattens its ripples. `noise` is their
    size in planar depth."""
    scale = estimate_scale(view.size)
    surface = surface_pass(
        "frame/restoring/sharpen_depth.frag",
        surface,
        view,
        GUIDED=color is not None,
        guide=color,
        steep=EDGE_STEEPNESS * noise / ESTIMATE_NOISE / scale,
        stride=scale,
    )
    surface = _voted(surface, view, None, noise, scale)
    fits = [(stride * scale, 2) for stride in ESTIMATE_STRIDES]
    return _flattened(surface, view, np.array(noise), fits, own_normals)


def denoised(
    image: Texture, surface: Texture, view: View, albedo: Texture | None, noise: float
) -> Texture:
    for stride, spread in DENOISE_SPREADS.items():
        image = screen(
            "frame/restoring/denoise.frag",
            image.size,
            "rgba8",
            **surface_uniforms(surface, view),
            albedo_texture=albedo or EMPTY,
            image=image,
            stride=stride,
            spread=spread * noise,
        )
    return image
