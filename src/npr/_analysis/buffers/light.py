"""Parts a rendered colour image into albedo and light, with the help of its exact normals.

Under distant lights, brightness is a material's own times a function of the normal: a matcap. Two
pixels of one hue are likely to be of one material, so their difference tells of the matcap. Styles
can then shade flat colours in their own way, as they do a mesh's, and still follow the renderer's
light.

The fit never fails, and it changes little between similar views: every result is a weighted mean,
and where the image says nothing the matcap is that of a usual light.
"""

from __future__ import annotations

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from ... import _core
from ..._base.checks import Array
from ..._base.color import LUMA
from ..._base.conversions import Converted
from . import normals as normal_maths
from . import probes
from .lens import Pinhole

FITTED_PIXELS = 1200
DARKEST = 0.012  # added to brightness, as the logarithm of near-black is noise
SAME_HUE = 0.04  # the distance between chromaticities at which two pixels stop counting as alike

MATCAP_SIDE = 8  # as in csrc/buffers/matcap.h, which does the fit
USUAL_LIGHT, USUAL_AMBIENT, GAMMA = (-0.3, 0.45, 0.84), 0.25, 2.2
STIFFNESS, PULL_TO_USUAL = 0.6, 0.1
# Full light lies this far above the brighter of the shading that is in view.
FULL_SHARPNESS, FULL_DEVIATIONS = 4, 0.7
AMBIENT_SHARPNESS, BRIGHTEST_AMBIENT = 30, 0.8

MOST_MATERIALS = 8
TRIED_HUES = 64
RARE_TO_COMMON = 0.015, 0.05  # shares of the subject, over which a material starts to count
NEIGHBOURING = 2  # times SAME_HUE
SAME_BRIGHTNESS = 0.15  # in log brightness
LIT_PREFERENCE = 4  # A material's brighter pixels count for more, as the others may be in shadow.

# Dim light cannot be told from a dark colour. The palest colours are raised toward PALE.
PALE, PALEST_SHARE, MOST_EXPOSURE = 0.8, 0.1, 1.4


class Light(NamedTuple):
    """All in sRGB values, in which light multiplies just as it does in linear ones."""

    matcap: Array  # the share of full light, by the normal's x and y
    ambient: float  # the least share
    unlit: Array  # (n, 3): the fitted pixels with the light divided out


class Probes(NamedTuple):
    """Small crosses of pixels, spread over the subject."""

    colors: Array  # (5, n, 3) uint8, with the centres first
    normals: Array  # (n, 3)


def light_probes(arrays: Converted, covered: Array, camera: Pinhole) -> Probes:
    """Without normals among the `arrays`, they come from depth, where that is smooth."""
    is_masked = "mask" in arrays and "depth" in arrays
    seen = covered & (arrays["depth"] > 0) if is_masked else covered
    y, x = probes.crosses(seen, FITTED_PIXELS, arms_across=200)
    if "normal" in arrays:
        return Probes(arrays.at("color", y, x)[..., :3], arrays.at("normal", y[0], x[0]))
    planar = normal_maths.planar_depth(arrays.at("depth", y, x), camera)
    y, x, planar = (values[:, normal_maths.is_smooth(planar)] for values in (y, x, planar))
    normals = normal_maths.normals_from_depth(planar, y, x, camera)
    return Probes(arrays.at("color", y, x)[..., :3], normals)


def _hues(colors: Array) -> Array:
    return np.asarray(colors / (colors @ np.ones(3))[:, None])


def _hue_likeness(first: Array, second: Array) -> Array:
    """0..1, between chromaticities that have their three channels first."""
    distances = sum((a - b) ** 2 for a, b in zip(first, second, strict=True))
    return np.asarray(np.maximum(1 - distances / SAME_HUE**2, 0) ** 2)


@cache
def _priors() -> tuple[Array, Array]:
    """The usual light's log matcap, and the cost of bending or moving away from it."""
    x, y = np.meshgrid(*[np.linspace(-1, 1, MATCAP_SIDE)] * 2)
    reach = np.maximum(np.hypot(x, y), 1)
    normals = np.dstack([x / reach, y / reach, np.sqrt(np.maximum(1 - x**2 - y**2, 0))])
    light = USUAL_AMBIENT + (1 - USUAL_AMBIENT) * (normals @ USUAL_LIGHT).clip(0)
    one = np.eye(MATCAP_SIDE)
    along = sum(w * np.diff(one, n).dot(np.diff(one, n).T) for n, w in ((1, 0.1), (2, 1)))
    bending = np.kron(along, one) + np.kron(one, along)
    cost = STIFFNESS * bending + PULL_TO_USUAL * np.kron(one, one)
    return np.log(light.reshape(-1, 1)) / GAMMA, cost


def _soft_end(values: Array, sharpness: float) -> float:
    """A mean that leans to the highest values, or with a negative `sharpness` to the lowest."""
    return float(np.log(np.exp(sharpness * values).mean()) / sharpness)


def materials_of(light: Light) -> Array:
    """(n, 4): a colour in full light for each common hue, and how far it counts. It is the colour
    of the hue's commonest bright pixels."""
    if not len(unlit := light.unlit + DARKEST):
        return np.zeros((1, 4))
    hues = np.ascontiguousarray(_hues(unlit).T)
    alike = _hue_likeness(hues[:, :: len(unlit) // TRIED_HUES + 1, None], hues)
    brightness = np.log(unlit @ LUMA)
    levels = np.arange(np.log(DARKEST), brightness.max() + SAME_BRIGHTNESS, SAME_BRIGHTNESS / 1.5)
    at_level = np.maximum(1 - abs(brightness - levels[:, None]) / SAME_BRIGHTNESS, 0)
    left, found = np.ones(len(unlit)), np.zeros((MOST_MATERIALS, 4))
    for row in found:
        tried = alike[(alike * left).sum(axis=1).argmax()] * left + 1e-12
        hue = (hues * tried).sum(axis=1) / tried.sum()
        members = _hue_likeness(hue, hues) ** 0.5
        # Brightness is judged with the neighbouring hues, so that it does not matter where a range
        # of hues is divided.
        weights = _hue_likeness(hue / NEIGHBOURING, hues / NEIGHBOURING) + 1e-12
        commonness = (at_level * (at_level * weights).sum(axis=1, keepdims=True)).sum(axis=0)
        favoured = weights * commonness**2 * np.exp(LIT_PREFERENCE * brightness)
        row[:3] = hue / (hue @ LUMA) * np.exp(np.average(brightness, weights=favoured)) - DARKEST
        row[3] = np.interp((members * left).mean(), RARE_TO_COMMON, [0, 1])
        left *= 1 - members
    return found[: max(1, np.flatnonzero(found[:, 3]).max(initial=0) + 1)]


def fit_light(colors: Array, normals: Array) -> Light:
    """From some pixels' sRGB colours in 0..1, and their normals."""
    if not len(colors):
        return Light(np.ones((MATCAP_SIDE,) * 2), BRIGHTEST_AMBIENT, colors)
    raised = colors + DARKEST
    rows = np.column_stack([normals[:, :2], np.log(raised @ LUMA), _hues(raised)])
    weight = FITTED_PIXELS / max(len(colors), FITTED_PIXELS / 2)
    fitted = _core.fit_matcap(np.ascontiguousarray(rows), *_priors(), SAME_HUE, weight)
    matcap, shading = fitted[: MATCAP_SIDE**2], fitted[MATCAP_SIDE**2 :]
    full = _soft_end(shading, FULL_SHARPNESS) + FULL_DEVIATIONS * shading.std()
    ambient = min(math.exp(_soft_end(matcap, -AMBIENT_SHARPNESS) - full), BRIGHTEST_AMBIENT)
    return Light(
        np.exp(np.minimum(matcap - full, 0)).reshape(MATCAP_SIDE, MATCAP_SIDE),
        ambient,
        raised / np.exp(np.minimum(shading - full, 0))[:, None] - DARKEST,
    )


def exposure_of(light: Light) -> float:
    """What multiplies the albedo."""
    peaks = np.sort(light.unlit.max(axis=1)) + DARKEST
    palest = peaks[int((1 - PALEST_SHARE) * len(peaks)) :].mean() if len(peaks) else PALE
    return float(np.clip(PALE / palest, 1, MOST_EXPOSURE))
