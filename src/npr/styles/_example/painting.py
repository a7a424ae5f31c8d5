"""A user's painting, read once and made into textures."""

from __future__ import annotations

import os
import zlib
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from ..._analysis.painted_sphere import (
    INNER,
    Circle,
    Shading,
    blurred,
    circle_in,
    paint_of,
    shading_of,
)
from ..._base import checks
from ..._base.checks import Array
from ..._base.color import LUMA
from ..._base.images import as_image
from ..._base.installed import PAINTINGS, painting_file
from ..._gpu.graph import Texture, upload
from ..._render.shader_files import stamp_of

SMALL_SIDE, DISC_SIDE = 128, 64  # of the copies that are analysed
LEAST_SIDE, LEAST_RADIUS, MOST_RADIUS = 24, 8, 2048  # in pixels
TONE_BLUR = 0.055  # in radii; marks are smaller than this, and shading is larger
INK_DARKENING = 0.75  # so that an outline shows on the darkest paint too
PAPER_SIDE, PAPER_PATCH = 512, 32
CLEAR_OF_SPHERE = 1.08  # radii
CLEANEST_SHARE = 0.6  # of the bare patches; the rest may have faint marks


def _resized(image: Array, size: tuple[int, int], box: Any = None) -> Array:
    from PIL import Image

    return np.asarray(Image.fromarray(image).resize(size, Image.Resampling.LANCZOS, box))


def _square(image: Array, circle: Circle, side: int) -> Array:
    """The square round a circle, which may reach past the image."""
    x, y, radius = circle.x + 0.5, circle.y + 0.5, circle.radius
    over = max(radius - min(x, y, image.shape[1] - x, image.shape[0] - y), 0)
    if pad := int(np.ceil(over)):
        image = np.pad(image, ((pad, pad), (pad, pad), (0, 0)), mode="symmetric")
    left, top = x + pad - radius, y + pad - radius
    if abs(side - 2 * radius) < 2:  # Resampling would only soften it.
        left, top = min(int(left), image.shape[1] - side), min(int(top), len(image) - side)
        if min(left, top) >= 0:
            return image[top : top + side, left : left + side]
    return _resized(
        image,
        (side, side),
        (x + pad - radius, y + pad - radius, x + pad + radius, y + pad + radius),
    )


class Prepared(NamedTuple):
    sphere: Texture  # which it just fills; alpha is its grey, blurred
    paper: Texture  # a tile
    path: Texture
    shading: Shading
    darkest: tuple[float, ...]  # the colour of its darkest marks


class Painting:
    """Two are equal if their pixels are."""

    def __init__(self, image: Array) -> None:
        if image.shape[2] == 4:  # It lies on white paper.
            alpha = image[..., 3:] / np.float32(255)
            image = np.rint(image[..., :3] * alpha + 255 * (1 - alpha)).astype(np.uint8)
        if min(image.shape[:2]) < LEAST_SIDE:
            raise ValueError(f"painting must be at least {LEAST_SIDE} pixels a side")
        self.image, self._hash = image, zlib.crc32(image.data)

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Painting) and np.array_equal(self.image, other.image)

    @cached_property
    def _small(self) -> Array:
        sides = np.array(self.image.shape[1::-1])
        width, height = np.rint(sides * SMALL_SIDE / np.sqrt(sides.prod())).clip(4).astype(int)
        return _resized(self.image, (width, height)) / 255

    @cached_property
    def circle(self) -> Circle:
        if (found := circle_in(self._small)) is None:
            raise ValueError(
                "no sphere stands out from the paper in painting; give circle=(x, y, radius)"
            )
        down, across = np.divide(self.image.shape[:2], self._small.shape[:2]).tolist()
        whole = (found.x + 0.5) * across - 0.5, (found.y + 0.5) * down - 0.5, found.radius * down
        return Circle(*(round(own, 1) for own in whole))

    def checked(self, circle: Circle) -> Circle:
        height, width = self.image.shape[:2]
        reach = INNER * circle.radius / 2
        if min(circle.x, circle.y, width - circle.x, height - circle.y) < reach:
            raise ValueError(f"circle must lie in the painting, which is {width} x {height}")
        checks.number("the radius in circle", circle.radius, LEAST_RADIUS)
        return circle

    def paper(self, circle: Circle, scale: float) -> Array:
        """A tile of its bare paper's grain, in overlapping patches, without the scan's shading."""
        height, width = self.image.shape[:2]
        y, x = (np.indices(self._small.shape[:2]) + 0.5) * height / len(self._small)
        is_outside = np.hypot(x - circle.x, y - circle.y) > CLEAR_OF_SPHERE * circle.radius
        is_bare = is_outside & (paint_of(self._small) < 0.02)
        if not is_bare.any():
            return np.full((1, 1, 3), 255.0)
        color = 255 * np.median(self._small[is_bare], axis=0)
        side = max(round(PAPER_PATCH / scale), 2)  # in the painting
        reach = side * len(self._small) / height / 2
        is_clear = blurred(is_bare[..., None] * 1.0, max(reach * 0.8, 0.5))[..., 0] > 0.97
        corners = np.rint(np.column_stack([x[is_clear], y[is_clear]]) - side / 2).astype(int)
        corners = corners[((corners >= 0) & (corners + side <= (width, height))).all(axis=1)]
        if not len(corners):
            return np.asarray(color[None, None])
        random = np.random.default_rng(0)
        patches = np.array(
            [
                _resized(self.image[top : top + side, left : left + side], (PAPER_PATCH,) * 2)
                for left, top in random.permutation(corners)[:256]
            ],
            np.float32,
        )
        patches -= patches.mean(axis=(1, 2), keepdims=True)
        marked = abs(patches).max(axis=(1, 2, 3))
        return np.asarray(
            color + _quilted(patches[marked <= np.quantile(marked, CLEANEST_SHARE)], random)
        )


def _quilted(patches: Array, random: np.random.Generator) -> Array:
    """Four grids of patches, half a patch apart. The squares of their windows add up to 1, so the
    grain keeps its strength."""
    count, window = (
        PAPER_SIDE // PAPER_PATCH,
        np.sin(np.pi * (np.arange(PAPER_PATCH) + 0.5) / PAPER_PATCH),
    )
    patches = (
        np.concatenate([patches, patches[:, ::-1, ::-1]]) * np.outer(window, window)[..., None]
    )
    tile = np.zeros((PAPER_SIDE, PAPER_SIDE, 3))
    for shift in np.ndindex(2, 2):
        grid = patches[random.integers(len(patches), size=(count, count))].swapaxes(1, 2)
        tile += np.roll(grid.reshape(tile.shape), np.multiply(shift, PAPER_PATCH // 2), (0, 1))
    return tile


@lru_cache(maxsize=8)
def prepared(painting: Painting, circle: Circle, scale: float) -> Prepared:
    """With `scale` pixels of the page to one of the painting."""
    radius = checks.number(
        "mark_scale times the sphere's radius", scale * circle.radius, 1, MOST_RADIUS
    )
    disc, side = _square(painting.image, circle, DISC_SIDE) / 255, round(2 * radius)
    shading = shading_of(disc)
    y, x = (np.indices(disc.shape[:2]) + 0.5) * 2 / DISC_SIDE - 1
    inside = np.hypot(x, y) < (1 + INNER) / 2
    grey = blurred((disc @ LUMA)[..., None], TONE_BLUR * DISC_SIDE / 2, inside * 1.0)[..., 0]
    tone = _resized(np.float32(255) * grey.astype(np.float32), (side, side))
    marks = _square(painting.image, circle, 4 * DISC_SIDE)[::4, ::4][inside]
    greys = marks @ LUMA
    paper = painting.paper(circle, scale)
    return Prepared(
        upload(
            np.dstack([_square(painting.image, circle, side), np.rint(tone.clip(0, 255))]), "rgba8"
        ),
        upload(np.rint(np.dstack([paper, paper[..., 0]]).clip(0, 255)), "rgba8"),
        upload(np.tile(shading.path, 2)[None], "rgba32f"),
        shading,
        tuple(
            (
                INK_DARKENING * np.median(marks[greys <= np.quantile(greys, 0.02)], axis=0) / 255
            ).tolist()
        ),
    )


@lru_cache(maxsize=8)
def _known(painting: Painting) -> Painting:
    """The first of equal ones, which has been analysed."""
    return painting


@lru_cache(maxsize=8)
def _from_file(path: str, stamp: object) -> Painting:
    return Painting(as_image("painting", path))


@lru_cache
def _sample(name: str) -> Painting:
    return Painting(as_image(name, painting_file(name)))


def check_painting(name: str, value: Any) -> Painting:
    if not isinstance(value, (str, os.PathLike)):
        return _known(Painting(as_image(name, value)))
    if value in PAINTINGS:
        return _sample(value)
    if not os.path.splitext(value)[1] and not os.path.exists(value):
        raise ValueError(
            f"{name} must be an image, or one of {', '.join(PAINTINGS)}, not {value!r}"
        )
    return _from_file(os.path.abspath(value), stamp_of(os.fspath(value)))
