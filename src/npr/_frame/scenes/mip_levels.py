"""A texture's mip levels, which the C rasteriser and OpenGL share."""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ... import _core
from ..._base.checks import Array
from ..._base.images import WRAPS, with_alpha
from ..._gpu.graph import Texture
from ..._scene.textures import Texels, TextureMap

SRGB, CUTOUT, LINEAR = range(3)  # npr_texel_kind in csrc/image/texture.h


def _split(levels: Array, width: int, height: int) -> list[Array]:
    """Views of each level."""
    found = []
    while len(levels):
        found.append(levels[: width * height].reshape(height, width, 4))
        levels, width, height = levels[width * height :], width // 2 or 1, height // 2 or 1
    return found


def _fill_holes(levels: list[Array]) -> None:
    """Gives clear texels the colour of what is near, so that filtering pulls in no black."""
    for coarse, fine in pairwise(reversed(levels)):
        y, x = np.nonzero(fine[..., 3] == 0)
        fine[y, x, :3] = coarse[
            y * len(coarse) // len(fine), x * coarse.shape[1] // fine.shape[1], :3
        ]


def _keep_cover(levels: list[Array], cutoff: float) -> None:
    """Scales each level's alpha so that as much passes the cutoff as in the first, after Castano,
    "Computing Alpha Mipmaps". Otherwise hair and leaves vanish in the distance."""
    cover = np.mean(levels[0][..., 3] >= 255 * cutoff)
    for alpha in (level[..., 3] for level in levels[1:] if 0 < cover < 1):
        # What is cut is a filtered value, which strays less from the mean than texels do.
        filtered = (alpha + np.roll(alpha, 1, 0).astype(np.float32)) / 2
        filtered = (filtered + np.roll(filtered, 1, 1)) / 2
        last_kept = np.quantile(filtered, 1 - cover, method="higher")
        alpha[:] = np.minimum(np.ceil(alpha * ((255 * cutoff + 1) / max(last_kept, 1))), 255)


def _levels(texels: Texels, kind: int, cutoff: float) -> Array:
    levels = _core.mip_levels(with_alpha(texels.array), kind)
    if kind == CUTOUT:
        views = _split(levels, *texels.array.shape[1::-1])
        _fill_holes(views)
        _keep_cover(views, cutoff)
    return levels


class Sampled(NamedTuple):
    """A texture, and what its bytes stand for."""

    map: TextureMap
    kind: int = SRGB
    cutoff: float = 0.0  # whose cover its levels keep

    @property
    def for_rasteriser(self) -> tuple[object, ...]:
        """As npr_parse_texture takes it."""
        (texels, wrap, filter, matrix), kind, cutoff = self
        assert wrap is not None
        levels = texels._cached((kind, cutoff), lambda: _levels(texels, kind, cutoff))
        wraps = tuple(map(WRAPS.index, wrap))
        return levels, *texels.array.shape[1::-1], kind, wraps, filter == "nearest", matrix

    @property
    def for_opengl(self) -> Texture:
        texels = self.map.texels
        height, width = texels.array.shape[:2]
        return texels._cached(
            (self.kind, self.cutoff, self.map.wrap, self.map.filter),
            lambda: Texture((width, height), "rgba8", _core.mipmapped_texture(self.for_rasteriser)),
        )
