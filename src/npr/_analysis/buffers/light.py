"""Parts a rendered colour image into albedo and light, with the help of its exact normals.

Under distant lights, brightness is a material's own times a function of the normal: a matcap. Two
pixels of one hue are likely to be of one material, so their difference tells of the matcap. Styles
can then shade flat colours in their own way, as they do a mesh's, and still follow the renderer's
light.

The fit never fails, and it changes little between similar views: every result is a weighted mean,
and where the image says nothing the matcap is that of a usual light.
"""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import numpy as np

from ..._base.checks import Array
from ..._base.color import LUMA
from . import normals as normal_maths
from . import probes
from .lens import Pinhole

FITTED_PIXELS = 1200
DARKEST = 0.012  # added to brightness, as the logarithm of near-black is noise
SAME_HUE = 0.04  # the distance between chromaticities at which two pixels stop counting as alike

MATCAP_SIDE = 8
USUAL_LIGHT, USUAL_AMBIENT, GAMMA = (-0.3, 0.45, 0.84), 0.25, 2.2
PAIR_STRIDES = (1, 7, 37, 263)  # Each probe is paired with those this far along the list.
STIFFNESS, PULL_TO_USUAL = 0.6, 0.1
TOLERANCES = (0.3, 0.2, 0.12)  # errors of log brightness that still fit, in each round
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
    materials: Array  # (n, 4): their colours in full light, and how far each counts
    ambient: float  # the least share
    exposure: float  # multiplies the albedo
    unlit: Array  # (n, 3): the fitted pixels with the light divided out


class Probes(NamedTuple):
    """Small crosses of pixels, spread over the subject."""

    colors: Array  # (5, n, 3) uint8, with the centres first
    normals: Array  # (n, 3)


def light_probes(
    color: Array, covered: Array, depth: Array | None, normal: Array | None, camera: Pinhole
) -> Probes:
    """Without `normal`, the normals come from `depth`, where that is smooth."""
    seen = covered if depth is None else covered & (depth > 0)
    y, x = probes.crosses(seen, FITTED_PIXELS, arms_across=200)
    if normal is not None:
        return Probes(color[y, x, :3], normal[y[0], x[0]])
    assert depth is not None
    planar = normal_maths.planar_depth(depth[y, x], camera)
    y, x, planar = (values[:, normal_maths.is_smooth(planar)] for values in (y, x, planar))
    return Probes(color[y, x, :3], normal_maths.normals_from_depth(planar, y, x, camera))


def _hue_likeness(first: Array, second: Array) -> Array:
    """0..1, between chromaticities that have their three channels first."""
    distances = sum((a - b) ** 2 for a, b in zip(first, second, strict=True))
    return np.asarray(np.maximum(1 - distances / SAME_HUE**2, 0) ** 2)


def _bilinear(normals: Array) -> tuple[Array, Array]:
    """(4, n) each: the matcap's texels round each normal, and their weights."""
    place = ((normals[:, :2].T + 1) / 2 * (MATCAP_SIDE - 1)).clip(0, MATCAP_SIDE - 1)
    first = np.minimum(place.astype(int), MATCAP_SIDE - 2)
    x, y = place - first
    texels = first[1] * MATCAP_SIDE + first[0] + np.c_[[0, 1, MATCAP_SIDE, MATCAP_SIDE + 1]]
    return texels, np.array([(1 - x) * (1 - y), x * (1 - y), (1 - x) * y, x * y])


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
    return np.log(light.ravel()) / GAMMA, STIFFNESS * bending + PULL_TO_USUAL * np.kron(one, one)


def _log_matcap(brightness: Array, hues: Array, corners: Array, shares: Array) -> Array:
    """By reweighted least squares, from the differences within pairs of probes. Each equation is a
    column of a few `terms`, and the `texels` that they multiply. Being so sparse, it needs no
    matrix product, which would also wake BLAS's threads to spin on the cores that draw."""
    usual, cost = _priors()
    first = np.tile(np.arange(len(brightness)), len(PAIR_STRIDES))
    second = (first + np.repeat(PAIR_STRIDES, len(brightness))) % len(brightness)
    alike = _hue_likeness(hues[:, first], hues[:, second])
    first, second, alike = (values[alike > 0] for values in (first, second, alike))
    alike *= FITTED_PIXELS / max(len(brightness), FITTED_PIXELS / 2) / len(PAIR_STRIDES)
    texels = np.vstack([corners[:, first], corners[:, second]])
    terms = np.vstack([shares[:, first], -shares[:, second]])
    wanted = brightness[first] - brightness[second] - (terms * usual[texels]).sum(axis=0)
    count, change = len(usual), np.zeros_like(usual)
    cells, products = (texels[:, None] * count + texels).ravel(), terms[:, None] * terms
    for tolerance in TOLERANCES:
        errors = wanted - (terms * change[texels]).sum(axis=0)
        weights = alike / (1 + (errors / tolerance) ** 2) ** 2
        matrix = np.bincount(cells, (products * weights).ravel(), count**2).reshape(count, count)
        sums = np.bincount(texels.ravel(), (terms * (weights * wanted)).ravel(), count)
        change = np.linalg.solve(matrix + cost, sums)
    return np.asarray(usual + change)


def _soft_end(values: Array, sharpness: float) -> float:
    """A mean that leans to the highest values, or with a negative `sharpness` to the lowest."""
    return float(np.log(np.exp(sharpness * values).mean()) / sharpness)


def _materials(unlit: Array, hues: Array) -> Array:
    """One for each common hue. Its colour is that of the hue's commonest bright pixels."""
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
        return Light(np.ones((MATCAP_SIDE,) * 2), np.zeros((1, 4)), BRIGHTEST_AMBIENT, 1, colors)
    raised = colors + DARKEST
    hues = (raised / raised.sum(axis=1, keepdims=True)).T
    corners, shares = _bilinear(normals)
    matcap = _log_matcap(np.log(raised @ LUMA), hues, corners, shares)
    shading = (shares * matcap[corners]).sum(axis=0)
    full = _soft_end(shading, FULL_SHARPNESS) + FULL_DEVIATIONS * shading.std()
    unlit = raised / np.exp(np.minimum(shading - full, 0))[:, None]
    ambient = min(np.exp(_soft_end(matcap, -AMBIENT_SHARPNESS) - full), BRIGHTEST_AMBIENT)
    palest = np.sort(unlit.max(axis=1))[int((1 - PALEST_SHARE) * len(unlit)) :].mean()
    return Light(
        np.exp(np.minimum(matcap - full, 0)).reshape(MATCAP_SIDE, MATCAP_SIDE),
        _materials(unlit, hues),
        float(ambient),
        float(np.clip(PALE / palest, 1, MOST_EXPOSURE)),
        unlit - DARKEST,
    )
