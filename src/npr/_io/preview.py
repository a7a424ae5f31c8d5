"""Passes as pictures that a person can read, and pictures as a labelled grid."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from .._base.checks import Array
from .._base.images import as_image, pixels
from .._scene.buffers import Buffers

if TYPE_CHECKING:
    from PIL import Image

GAP, LABEL_HEIGHT = 8, 22


def _depth(depth: Array) -> Array:
    """Near is light, far is dark, and nothing is black."""
    seen = np.isfinite(depth) & (depth > 0)
    if not seen.any():
        return np.zeros(depth.shape)
    near, far = np.percentile(depth[seen], [0.5, 99.5])
    return np.where(seen, 1 - 0.8 * np.clip((depth - near) / (far - near or 1), 0, 1), 0)


def _ids(ids: Array) -> Array:
    hue = ids[..., None] * 0.618034 + [0, 1 / 3, 2 / 3]  # golden steps keep neighbours apart
    return np.asarray((0.6 + 0.35 * np.cos(2 * np.pi * hue)) * (ids[..., None] > 0))


def _flow(moves: Array) -> Array:
    """Direction as hue, and speed as saturation."""
    speed = np.hypot(moves[..., :1], moves[..., 1:])
    hue = np.cos(np.arctan2(moves[..., 1:], moves[..., :1]) - np.array([0, 2, 4]) * np.pi / 3)
    return np.asarray(1 - speed / (speed.max() or 1) * (1 - hue) / 2)


def _sketch(drawing: Any) -> Array:
    """A Drawing's paths with no pen, the hidden ones in grey."""
    from PIL import Image, ImageDraw

    page = Image.new("L", [3 * side for side in drawing.size], 255)
    for stroke in drawing.strokes:
        points = np.vstack([stroke.points, stroke.points[: int(stroke.closed)]]) * 3 + 1
        ImageDraw.Draw(page).line(points.ravel().tolist(), 0 if stroke.visible else 190, 4, "curve")
    return np.array(page.reduce(3))


def preview(name: str, value: Any) -> Array:
    """Any output of `render` as an image. Passes are known by name, or else by their values."""
    array = _sketch(value) if hasattr(value, "strokes") else pixels(name, value)
    if array.dtype.kind == "i" and array.ndim == 2:
        array = _ids(array)
    elif array.dtype.kind == "f" and array.shape[2:] == (2,) and array.size:
        array = _flow(array)
    elif array.ndim == 2 and array.size and array.dtype.kind in "fu":
        if name == "depth" or (array.dtype.kind == "f" and not array.max() <= 1):
            array = _depth(array)
    elif array.dtype.kind == "f" and array.size and (name == "normal" or array.min() < -0.25):
        array = (array / 2 + 0.5) * array.any(axis=-1, keepdims=True)
    return as_image(name, array)


def named_images(images: Any) -> dict[str, Array]:
    """One image, a list of them, a dict of them or Buffers, as previews by label."""
    if isinstance(images, Buffers):
        images = images._arrays()
    if isinstance(images, (list, tuple)):
        images = {str(number): image for number, image in enumerate(images)}
    if not isinstance(images, Mapping):
        return {"": preview("image", images)}
    if not images:
        raise ValueError("images is empty")
    return {str(name): preview(str(name), image) for name, image in images.items()}


def grid(images: Mapping[str, Array], columns: int | None = None) -> Image.Image:
    from PIL import Image, ImageDraw, ImageFont

    if list(images) == [""]:
        return Image.fromarray(images[""])
    columns = min(columns or max(4, math.ceil(math.sqrt(len(images)))), len(images))
    width = max(image.shape[1] for image in images.values()) + GAP
    height = max(image.shape[0] for image in images.values()) + GAP + LABEL_HEIGHT
    rows = math.ceil(len(images) / columns)
    montage = Image.new("RGB", (columns * width + GAP, rows * height + GAP), (236, 236, 236))
    font = ImageFont.load_default(14)
    for number, (name, image) in enumerate(images.items()):
        x, y = GAP + number % columns * width, GAP + number // columns * height
        label = Image.new("RGB", (width - GAP, LABEL_HEIGHT), (236, 236, 236))
        ImageDraw.Draw(label).text((0, 2), " ".join(name.split()), (30, 30, 30), font)
        montage.paste(label, (x, y))
        tile = Image.fromarray(image)
        montage.paste(tile, (x, y + LABEL_HEIGHT), tile if tile.mode == "RGBA" else None)
    return montage
