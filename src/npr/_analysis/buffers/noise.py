"""The faults that buffers have from their making: noise, rounding and antialiasing."""

from __future__ import annotations

import math

import numpy as np

from ..._base.checks import Array, Size
from ..._base.color import LUMA
from . import probes
from .lens import Pinhole, ray_lengths
from .quantisation import Steps, find_steps, sensor_noise

ESTIMATE_LINES = 384  # about the size that depth networks work at
ESTIMATE_NOISE = 3  # an estimate's errors, over the usual change of depth across one of its pixels
LEAST_COLOR_NOISE = 0.004  # standard deviation; 8-bit rounding alone gives 0.001
WHITE_FLIPS = 0.55  # white noise flips the Laplacian's sign at 63% of pixels, and shading at few
NORMAL_PERCENTILES = (0.674, 1.645)  # the 50th and 90th, of the size of errors of deviation 1
SAMPLED_ROWS = 32


def estimate_scale(size: Size) -> int:
    """How many pixels of this image lie along one pixel of a depth network."""
    return max(1, round(math.sqrt(size[0] * size[1]) / ESTIMATE_LINES))


def _usual_slope(depth: Array, is_orthographic: bool) -> float:
    """How much planar depth changes across one pixel of a depth network, on most surfaces."""
    y, x = probes.crosses(depth > 0, 4000, arms_across=ESTIMATE_LINES)
    planar = depth[y, x] if is_orthographic else -1 / depth[y, x]
    slope = np.percentile(np.hypot(*probes.slopes(planar, y, x)), 70) if y.size else 0
    return max(float(slope), 1e-9) * estimate_scale((depth.shape[1], depth.shape[0]))


def depth_noise(depth: Array, kind: str | None, radius: float, is_orthographic: bool) -> float:
    """The errors of measured or estimated depth, in planar depth with `radius` as the unit of
    length. It is 0 for any other kind."""
    if kind not in ("sensor", "estimate") or not depth.any():
        return 0.0
    if kind == "estimate":
        return ESTIMATE_NOISE * _usual_slope(depth / radius, is_orthographic)
    to_planar = (np.median(depth[depth > 0]) / radius) ** 2 if is_orthographic else 1
    return float(sensor_noise(depth) * radius * to_planar)


def rounding_of(depth: Array, kind: str | None, camera: Pinhole) -> tuple[Steps, bool] | None:
    """The steps that depth was rounded to, if it was, and whether it was a distance then."""
    if steps := find_steps(depth):
        return steps, False
    steps = find_steps(depth * _rays(depth, camera)) if kind else None
    return steps and (steps, True)


def _rays(depth: Array, camera: Pinhole) -> Array:
    return ray_lengths(camera, *np.ogrid[: len(depth), : depth.shape[1]])


def step_sizes(depth: Array, steps: Steps, as_distance: bool, camera: Pinhole) -> Array:
    """The size of the step that each pixel's depth was rounded to."""
    rays = _rays(depth, camera) if as_distance else 1
    return steps.at(depth * rays) / rays


def spills_past_depth(depth: Array, normal: Array) -> bool:
    """Whether there are normals just outside the depth's silhouette. A path tracer leaves them
    there when it averages normals over each pixel."""
    rows = slice(None, None, max(1, len(depth) // SAMPLED_ROWS))
    spilt = normal[rows, :, 2][depth[rows] == 0] != 0
    return bool(spilt.any() and spilt.mean() < 0.5)


def color_noise(color: Array, albedo: Array | None, covered: Array) -> float:
    """The standard deviation of pixel-to-pixel noise in 0..1 where it is bad, as in shade, or 0 if
    most of the image has none. Detail that the albedo has too is not noise."""
    y, x = probes.crosses(covered[:, :-1], 2000, arms_across=max(covered.shape))

    def laplacians(image: Array, shift: int = 0) -> Array:
        # A Laplacian of five pixels multiplies the variance of white noise by 20.
        greys = image[y, x + shift, :3] @ LUMA / 255
        return np.asarray(probes.bends(greys).sum(axis=0) / math.sqrt(20))

    def deviations(image: Array) -> Array:
        return np.asarray(np.percentile(abs(laplacians(image)), [50, 90]) / NORMAL_PERCENTILES)

    if not y.size or (laplacians(color) * laplacians(color, 1) < 0).mean() < WHITE_FLIPS:
        return 0.0
    usual, worst = deviations(color) - (0 if albedo is None else deviations(albedo))
    return float(max(usual, worst)) if usual > LEAST_COLOR_NOISE else 0.0
