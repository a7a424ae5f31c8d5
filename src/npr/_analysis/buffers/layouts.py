"""The shapes and types in which programs store their passes, reduced to one for each pass."""

from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from ..._base.checks import Array
from ..._base.exr import is_exr, read_pass
from ..._base.images import channels_last, pixels
from ..._base.numpy_files import read_npy
from ..memory import Memory

CHANNELS = {"normal": (3, 4)}  # the other passes may have one to four
MUJOCO_GEOM = 5  # mjOBJ_GEOM, the type of nearly everything in a MuJoCo segmentation
MUJOCO_TYPE_STRIDE = 2**20  # keeps the ids of other types, such as sites, apart from the geoms'
BORDER_MAJORITY = 0.5


def stored(name: str, value: Any) -> Array:
    """A pass's values as they were stored, as (height, width, channels). It may not be a copy."""
    if is_exr(value):
        value = read_pass(value, name)
    elif isinstance(value, (str, os.PathLike)) and Path(value).suffix.lower() == ".npy":
        value = read_npy(Path(value))
    array = pixels(name, value, indices=name == "id")
    return channels_last(name, array, CHANNELS.get(name, (1, 2, 3, 4)))


def transparent(array: Array) -> Array | None:
    """Where an alpha channel says there is nothing. One that is 0 all over is only padding."""
    if array.shape[2] not in (2, 4):
        return None
    clear = array[..., -1] == 0
    return clear if clear.any() and not clear.all() else None


def _is_grey(array: Array) -> bool:
    return array.shape[2] < 3 or all(
        np.array_equal(array[..., 0], array[..., channel], equal_nan=array.dtype.kind == "f")
        for channel in (1, 2)
    )


def single_channel(name: str, array: Array) -> Array:
    """(height, width), from grey that is stored as RGB or in red alone."""
    if not _is_grey(array) and array[..., 1:3].any():
        raise ValueError(
            f"{name} must have one value a pixel, but its red, green and blue differ; "
            "give the values, and not a colour-mapped picture of them"
            + ", or declare depth_kind='rgb24' if they are packed"
            * (name == "depth")
        )
    return array[..., 0]


def _from_mujoco(array: Array) -> Array:
    number, kind = np.moveaxis(array.astype(np.int64), 2, 0)
    offset = np.where(kind == MUJOCO_GEOM, 0, (kind + 1) * MUJOCO_TYPE_STRIDE)
    return np.where(number < 0, 0, number + 1 + offset)


def _from_colors(array: Array, notes: list[str], unblended: Callable[[Array], Array]) -> Array:
    """Each colour as the number 0xRRGGBB, so that an object keeps its id from frame to frame."""
    rgb = array[..., :3]
    if rgb.dtype.kind == "f" and rgb.max() <= 1:
        rgb = np.rint(rgb * 255)
    elif rgb.dtype.kind == "u" and rgb.dtype.itemsize == 2 and rgb.max() > 255:
        rgb = rgb >> 8
    if not (rgb.min() >= 0 and rgb.max() <= 255):
        raise ValueError("id has three channels, so must hold colours in 0..1 or 0..255")
    ids = unblended(rgb).astype(np.int32) @ np.array([1 << 16, 1 << 8, 1], np.int32)
    if ids.all() and transparent(array) is None:
        border = np.concatenate([ids[0], ids[-1], ids[:, 0], ids[:, -1]])
        colors, counts = np.unique(border, return_counts=True)
        if counts.max() > BORDER_MAJORITY * len(border):
            notes.append(
                "id has no black, so the colour round its border was taken for the background "
                "(give integer ids, with 0 for the background)"
            )
            ids[ids == colors[counts.argmax()]] = 0
    return np.asarray(ids)


def read_id(
    array: Array, notes: list[str], memory: Memory, unblended: Callable[[Array], Array]
) -> Array:
    if array.dtype.kind == "f" and not np.isfinite(array).all():
        raise TypeError("id must hold whole numbers")
    if array.shape[2] == 2 and array.dtype.kind == "i":
        ids = _from_mujoco(array)
    else:
        fractions = array.dtype.kind == "f" and array.shape[2] > 2 and bool((array % 1).any())
        ids = (
            array[..., 0]
            if _is_grey(array) and not fractions
            else _from_colors(array, notes, unblended)
        )
        if (clear := transparent(array)) is not None:
            ids = np.where(clear, 0, ids)
    if ids.dtype.kind == "f" and not (ids == np.round(ids)).all():
        raise TypeError("id must hold whole numbers")
    least = ids.min()
    if memory.held("ids from -1", lambda: least == -1) or least == -1:
        notes.append("id has -1 for the background, so 1 was added to every id (id=id + 1)")
        ids, least = ids.astype(np.int64) + 1, least + 1
    if least < 0 or ids.max() > np.iinfo(np.int32).max:
        raise ValueError("id must be 0 or -1 for the background, and fit an int32 elsewhere")
    return np.ascontiguousarray(ids, np.int32)


def read_mask(array: Array) -> Array:
    if array.dtype == bool and array.shape[2] == 1:
        return np.ascontiguousarray(array[..., 0])
    if not np.isfinite(array).all():
        raise ValueError("mask has NaN or infinite values")
    marked = array > (0.5 if array.dtype.kind == "f" else 0)
    if transparent(array) is not None:  # a cut-out
        return np.ascontiguousarray(marked[..., -1])
    return np.ascontiguousarray(marked[..., : 1 if array.shape[2] < 3 else 3].any(axis=2))


def read_shadow(array: Array) -> Array:
    plane = single_channel("shadow", array)
    top = np.iinfo(plane.dtype).max if plane.dtype.kind == "u" else 1
    shadow = (plane / top).astype(np.float32, order="C")
    if not ((shadow >= 0) & (shadow <= 1)).all():
        raise ValueError("shadow must be in 0..1, where 1 is fully shadowed")
    return shadow
