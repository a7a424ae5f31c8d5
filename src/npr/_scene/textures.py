"""Textures, and how they lie on a mesh."""

from __future__ import annotations

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from .._base.checks import Array
from .._base.color import to_linear
from .._base.frozen import Frozen
from .._base.images import as_image, nearest_texels

IDENTITY = (1.0, 0.0, 0.0, 0.0, 1.0, 0.0)
SAMPLE_SIDE = 64


class Texels(Frozen):
    """A texture's pixels, shared by the materials that use it."""

    array: Array

    def __init__(self, name: str, image: Any) -> None:
        self._set(array=as_image(name, image))

    @cached_property
    def least_alpha(self) -> float:
        return 1.0 if self.array.shape[2] == 3 else float(self.array[..., 3].min() / 255)

    @cached_property
    def greatest_alpha(self) -> float:
        return 1.0 if self.array.shape[2] == 3 else float(self.array[..., 3].max() / 255)

    @cached_property
    def sample(self) -> Array:
        """(n, channels) in 0..1: a few thousand of its texels, for statistics."""
        step = max(self.array.shape[:2]) // SAMPLE_SIDE | 1
        return np.asarray(self.array[::step, ::step].reshape(-1, self.array.shape[2]) / 255)

    @property
    def mean(self) -> Array:
        """Its colour in linear light."""
        return np.asarray(to_linear(self.sample[:, :3]).mean(axis=0))

    def nearest(self, wrap: tuple[str, str], uv: Array) -> Array:
        """Channels in 0..1 at (..., 2) texture coordinates."""
        return nearest_texels(self.array, wrap, uv)


class TextureMap(NamedTuple):
    """A file may lay each of a material's textures differently. None follows the material."""

    texels: Texels
    wrap: tuple[str, str] | None = None
    filter: str | None = None
    matrix: tuple[float, ...] = IDENTITY  # 2x3, from the mesh's uv to its own

    def at(self, uv: Array) -> Array:
        """The nearest texels, in 0..1."""
        assert self.wrap is not None
        matrix = np.reshape(self.matrix, (2, 3))
        return self.texels.nearest(self.wrap, uv @ matrix[:, :2].T + matrix[:, 2])
