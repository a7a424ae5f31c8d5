"""Parts a rendered colour image into albedo and light, with the help of its exact normals.

Under distant lights, brightness is a material's own times a function of the normal: a matcap.
Both are fitted to some pixels by robust least squares. Styles can then shade flat colours in their
own way, as they do a mesh's, and still follow the renderer's light.
"""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import numpy as np

from .. import _core
from .._base.checks import Array
from .._base.color import LUMA
from .._base.images import with_alpha
from .._geometry.view import View
from .._gpu.graph import EVERYWHERE, Draw, Pass, Region, Texture, upload
from .restoring import surface_uniforms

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
SMALL_PRODUCT = 48  # rows
# Dim light cannot be told from dark paint. The palest material is raised toward this, by so much.
PALE, MOST_EXPOSURE = 0.8, 1.4


class Light(NamedTuple):
    """All in sRGB values, in which light multiplies just as it does in linear ones."""

    matcap: Array  # the share of full light, by the normal's x and y
    materials: Array  # (n, 3): their colours in full light
    ambient: float  # the least share


class Delit(NamedTuple):
    albedo: Texture
    relit: Texture
    sample: Texture  # of the albedo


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


def _bilinear(normals: Array) -> Array:
    """For each normal, the weights of the matcap's texels."""
    place = (normals[:, :2, None] + 1) / 2 * (MATCAP_SIDE - 1)
    x, y = np.maximum(1 - abs(place - np.arange(MATCAP_SIDE)), 0).swapaxes(0, 1)
    return np.asarray((y[:, :, None] * x[:, None]).reshape(len(normals), -1))


@cache
def _bending_energy() -> Array:
    one = np.eye(MATCAP_SIDE)
    along = sum(w * np.diff(one, n).dot(np.diff(one, n).T) for n, w in ((1, 0.1), (2, 1)))
    return np.asarray(STIFFNESS * (np.kron(along, one) + np.kron(one, along)))


def _weighted_products(rows: Array, weights: Array) -> Array:
    """The sum of each row's outer product with itself. One large product would wake BLAS's threads,
    which then spin on the cores that are about to draw."""
    rooted = np.pad(rows * np.sqrt(weights)[:, None], [(0, -len(rows) % SMALL_PRODUCT), (0, 0)])
    blocks = rooted.reshape(-1, SMALL_PRODUCT, rows.shape[1])
    return np.asarray((blocks.transpose(0, 2, 1).copy() @ blocks).sum(axis=0))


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
    terms = np.hstack([_bilinear(normals), np.eye(count)[numbers]])
    prior = 1e-6 * np.eye(texels + count)
    prior[:texels, :texels] += _bending_energy()
    brightness, weights = np.log(colors @ LUMA + DARKEST), np.ones(len(colors))
    for _ in range(4):
        products = _weighted_products(np.column_stack([terms, brightness]), weights)[:-1]
        solution = np.linalg.solve(products[:, :-1] + prior, products[:, -1])
        errors = brightness - np.einsum("nk,k->n", terms, solution)
        weights = 1 / (1 + (errors / CLOSE) ** 2)
    fits = abs(errors) < CLOSE
    if fits.sum() < least:
        return None
    shading = np.einsum("nk,k->n", terms[:, :texels], solution[:texels])
    low, top = np.percentile(shading[fits], [3, 97])
    if top - low < LEAST_SHADING:
        return None
    unlit = (colors + DARKEST) / np.exp(shading - top)[:, None] - DARKEST
    materials = [np.median(unlit[fits & (numbers == n)], axis=0) for n in np.unique(numbers[fits])]
    matcap = np.exp(solution[:texels].clip(low, top) - top).reshape(MATCAP_SIDE, MATCAP_SIDE)
    return Light(matcap, np.array(materials), float(np.exp(low - top)))


def delit(
    image: Texture, surface: Texture, view: View, light: Light, within: Region = EVERYWHERE
) -> tuple[Texture, Texture]:
    """The albedo, and the image as it would be with the plain pass's ambient light."""
    uniforms = {
        **surface_uniforms(surface, view),
        "image": image,
        "matcap": upload(light.matcap[..., None], "r32f"),
        "materials": upload(
            np.dstack([light.materials[None], light.materials[None, :, 0]]), "rgba32f"
        ),
        "ambient": light.ambient,
        "darkest": DARKEST,
        "exposure": np.clip(PALE / max(light.materials.max(), DARKEST), 1, MOST_EXPOSURE),
    }
    drawn = Draw("frame/restoring/delight.frag", uniforms, within=within)
    albedo, relit = Pass(image.size, ["rgba8"] * 2, [drawn]).outputs()
    return albedo, relit


def albedos(colors: Array, normals: Array, view: View, light: Light) -> Texture:
    """A row of texels: the albedo of some pixels, which is quicker to read than the whole."""
    surface = _core.packed_normals(np.ascontiguousarray(normals, np.float32))
    image = upload(with_alpha(colors[None]), "rgba8")
    return delit(image, upload(surface[None], "rgba32f"), view, light)[0]
