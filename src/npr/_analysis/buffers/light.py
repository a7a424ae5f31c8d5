"""Parts a rendered colour image into albedo and light, with the help of its exact normals.

Under distant lights, brightness is a material's own times a function of the normal: a matcap.
Both are fitted to some pixels by robust least squares. Styles can then shade flat colours in their
own way, as they do a mesh's, and still follow the renderer's light.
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
MATCAP_SIDE = 8
MOST_MATERIALS = 6
LEAST_MATERIAL = 0.03  # share of the subject
SAME_HUE = 0.025  # distance between chromaticities
DARKEST = 0.012  # added to brightness, as the logarithm of near-black is noise
STIFFNESS = 0.3  # of the matcap
CLOSE = 0.08  # an error of log brightness that still fits
LEAST_EXPLAINED = 0.5  # share of the subject that must fit, or the image is left as a photograph
LEAST_SHADING = 0.15  # and the range of log brightness that the light must account for
FEWEST_PIXELS = 100
REWEIGHTINGS = 4


class Light(NamedTuple):
    """All in sRGB values, in which light multiplies just as it does in linear ones."""

    matcap: Array  # the share of full light, by the normal's x and y
    materials: Array  # (n, 3): their colours in full light
    ambient: float  # the least share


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


def _by_hue(colors: Array) -> Array:
    """The number of each colour's material, commonest first, or -1."""
    chroma = (colors + DARKEST) / (colors + DARKEST).sum(axis=1, keepdims=True)
    candidates = chroma[:: len(chroma) // 64 + 1]
    red, green, blue = ((candidates[:, k, None] - chroma[:, k]) ** 2 for k in range(3))
    alike = red + green + blue < SAME_HUE**2
    numbers = np.full(len(colors), -1)
    for number in range(MOST_MATERIALS):
        members = alike[alike.sum(axis=1).argmax()]
        if members.mean() < LEAST_MATERIAL:
            break
        numbers[members] = number
        alike = alike & ~members
    return numbers


def _bilinear(normals: Array) -> tuple[Array, Array]:
    """(4, n) each: the matcap's texels round each normal, and their weights."""
    place = ((normals[:, :2].T + 1) / 2 * (MATCAP_SIDE - 1)).clip(0, MATCAP_SIDE - 1)
    first = np.minimum(place.astype(int), MATCAP_SIDE - 2)
    x, y = place - first
    texels = first[1] * MATCAP_SIDE + first[0] + np.c_[[0, 1, MATCAP_SIDE, MATCAP_SIDE + 1]]
    return texels, np.array([(1 - x) * (1 - y), x * (1 - y), (1 - x) * y, x * y])


@cache
def _bending_energy() -> Array:
    one = np.eye(MATCAP_SIDE)
    along = sum(w * np.diff(one, n).dot(np.diff(one, n).T) for n, w in ((1, 0.1), (2, 1)))
    return np.asarray(STIFFNESS * (np.kron(along, one) + np.kron(one, along)))


def _robust_fit(unknowns: Array, terms: Array, prior: Array, wanted: Array) -> tuple[Array, Array]:
    """The solution and its errors, by reweighted least squares. Each equation is a column: a few
    `terms`, and the `unknowns` that they multiply. Being so sparse, it needs no matrix product,
    which would also wake BLAS's threads to spin on the cores that are about to draw."""
    count, weights = len(prior), np.ones(len(wanted))
    pairs, products = (unknowns[:, None] * count + unknowns).ravel(), terms[:, None] * terms
    for _ in range(REWEIGHTINGS):
        matrix = np.bincount(pairs, (products * weights).ravel(), count**2).reshape(count, count)
        sums = np.bincount(unknowns.ravel(), (terms * (weights * wanted)).ravel(), count)
        solution = np.linalg.solve(matrix + prior, sums)
        errors = wanted - (terms * solution[unknowns]).sum(axis=0)
        weights = 1 / (1 + (errors / CLOSE) ** 2)
    return solution, errors


def fit_light(colors: Array, normals: Array) -> Light | None:
    """From some pixels' sRGB colours in 0..1, and their normals. None if light explains too few."""
    if len(colors) < FEWEST_PIXELS:
        return None
    numbers = _by_hue(colors)
    least = LEAST_EXPLAINED * len(colors)
    colors, normals, numbers = (values[numbers >= 0] for values in (colors, normals, numbers))
    if len(colors) < least:
        return None
    texels, count = MATCAP_SIDE**2, numbers.max() + 1
    corners, shares = _bilinear(normals)
    prior = 1e-6 * np.eye(texels + count)
    prior[:texels, :texels] += _bending_energy()
    solution, errors = _robust_fit(
        np.vstack([corners, texels + numbers]),
        np.vstack([shares, np.ones(len(colors))]),
        prior,
        np.log(colors @ LUMA + DARKEST),
    )
    fits = abs(errors) < CLOSE
    if fits.sum() < least:
        return None
    shading = (shares * solution[corners]).sum(axis=0)
    low, top = np.percentile(shading[fits], [3, 97])
    if top - low < LEAST_SHADING:
        return None
    unlit = (colors + DARKEST) / np.exp(shading - top)[:, None] - DARKEST
    materials = [np.median(unlit[fits & (numbers == n)], axis=0) for n in np.unique(numbers[fits])]
    matcap = np.exp(solution[:texels].clip(low, top) - top).reshape(MATCAP_SIDE, MATCAP_SIDE)
    return Light(matcap, np.array(materials), float(np.exp(low - top)))
