"""A sample of a scene's own colours, which is the same from every view."""

from __future__ import annotations

import numpy as np

from ..._base.checks import Array
from ..._base.color import RGB, to_linear, to_srgb
from .batches import Batch, Batches

SAMPLES = 6000
LARGEST_FACE = 4  # twice the area that a face counts for at most, so that a floor leaves some over
GLASS_LAYERS = np.linspace(0, 3, 13)  # that a ray passes. A glint has none, and a rim has the most.


def colors_at(batches: Batches, batch: Batch, faces: Array, weights: Array) -> Array:
    """Linear colour and alpha at (n, 3, 1) barycentric weights in some of a batch's faces."""

    def mixed(values: Array) -> Array:
        return np.asarray(np.einsum("nkc,nk->nc", values.take(faces, 0), weights[..., 0]))

    colors = mixed(batches.tint)
    uv = np.zeros((len(faces), 2)) if batches.uv is None else mixed(batches.uv)
    if batch.state.texture:
        picked = batch.state.texture.map.at(uv)
        colors[:, :3] *= to_linear(picked[:, :3])
        colors[:, 3:] *= picked[:, 3:].prod(axis=1, keepdims=True)
    factor, emission_map = batch.state.emission
    if any(factor):
        emission = to_linear(emission_map.map.at(uv)[:, :3]) if emission_map else 1
        colors[:, :3] += np.multiply(factor, emission)
    return colors


def _samples(batches: Batches) -> list[Array]:
    """For each batch, (n, 4) sRGB and alpha. Half are spread by area, and half by face, as small
    parts have many faces."""
    random = np.random.default_rng(0)
    found = []
    for batch in batches.batches:
        count = max(SAMPLES // (2 * len(batches.batches)), 8)
        faces = batches.faces[
            batch.first + np.linspace(0, batch.count - 1, count).round().astype(int)
        ]
        a, b, c = batches.surface.positions[faces.T]
        area = np.cumsum(np.linalg.norm(np.cross(b - a, c - a), axis=1).clip(max=LARGEST_FACE))
        faces = np.vstack(
            [
                faces,
                faces[np.searchsorted(area, np.linspace(0, area[-1], count)).clip(0, count - 1)],
            ]
        )
        weights = random.dirichlet(np.ones(3), len(faces))[..., None]
        colors = colors_at(batches, batch, faces, weights)
        colors = colors[colors[:, 3] >= min(batch.state.alpha_low, colors[:, 3].max())]
        found.append(np.column_stack([to_srgb(colors[:, :3]), colors[:, 3]]))
    return found


def _bytes(colors: Array) -> Array:
    return np.asarray(np.rint(255 * colors[:, :3]), np.uint8)


def sample_colors(batches: Batches) -> Array:
    """(n, 3) uint8."""
    return _bytes(np.vstack(_samples(batches)))


def sample_through_glass(batches: Batches, paper: RGB) -> Array:
    """The same as a picture has them, where glass shows as a tint of the paper."""
    found = []
    for batch, own in zip(batches.batches, _samples(batches), strict=True):
        if batch.state.is_glass:
            layers = np.resize(GLASS_LAYERS, (len(own), 1))
            own[:, :3] += (paper - own[:, :3]) * (1 - own[:, 3:]) ** layers
        found.append(own)
    return _bytes(np.vstack(found))
