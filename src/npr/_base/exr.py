"""OpenEXR files, with their channels gathered into the passes that Buffers holds."""

from __future__ import annotations

import os
import re
from collections import defaultdict
from pathlib import Path

import numpy as np

from . import checks
from .checks import Array
from .errors import LoadError, warn

# Blender's names for each pass before and since 5.0, and then other programs', best first.
# They are compared in lower case, without spaces.
PASS_NAMES = {
    "color": ("combined", "image", "beauty", "rgba", "noisyimage", ""),
    "depth": ("depth", "z", "denoisingdepth"),
    "normal": ("normal", "normals", "n"),
    "id": ("indexob", "objectindex", "indexma", "materialindex", "id"),
    "albedo": ("diffcol", "diffusecolor", "denoisingalbedo", "albedo"),
}
COMPOSITE = "composite"  # the layer in which Blender repeats the picture after compositing
CHANNEL_ORDERS = ("RGBA", "RGB", "XYZ")
MAGIC = b"\x76\x2f\x31\x01"
DARKEST_ALBEDO = 0.004  # a diffuse colour below this is a metal's, a glass's or a lamp's

Passes = dict[str, Array]


def is_exr(value: object) -> bool:
    return isinstance(value, (str, os.PathLike)) and Path(value).suffix.lower() == ".exr"


def _channels(path: Path) -> dict[str, Array]:
    try:
        import OpenEXR
    except ImportError:
        raise LoadError(f"cannot read {path}: it needs: pip install 'npr-render[exr]'") from None
    try:
        with path.open("rb") as file:
            if file.read(len(MAGIC)) != MAGIC:
                raise ValueError("it is not an OpenEXR file")
        for part in OpenEXR.File(str(path), header_only=True).parts:
            low, high = part.header["dataWindow"]
            checks.size("its size", high.astype(np.int64) - low + 1)
        parts = OpenEXR.File(str(path), separate_channels=True).parts
        channels = {name: c.pixels for part in parts for name, c in part.channels.items()}
        if not channels:
            raise ValueError("it is truncated or damaged")
        if any(array.dtype.kind not in "fu" for array in channels.values()):
            raise ValueError("it holds deep samples, not images")
    except (OSError, RuntimeError, ValueError) as error:
        raise LoadError(f"cannot read {path}: {getattr(error, 'strerror', 0) or error}") from None
    return channels


def _layers(channels: dict[str, Array]) -> dict[str, Passes]:
    """Images by view layer and pass, from channels named as "ViewLayer.Normal.X"."""
    groups: dict[tuple[str, str], Passes] = defaultdict(dict)
    for name, array in channels.items():
        prefix, _, letter = name.rpartition(".")
        if not prefix and letter.upper() not in (*"RGBAYV",):  # a lone channel, such as "Z"
            prefix = letter
        layer, _, pass_name = prefix.rpartition(".")
        groups[layer, re.sub(r"[ _]", "", pass_name.lower())][letter.upper()] = array
    layers: dict[str, Passes] = defaultdict(dict)
    for (layer, pass_name), group in groups.items():
        order = next((o for o in CHANNEL_ORDERS if set(o) <= set(group)), [max(group)])
        layers[layer][pass_name] = np.dstack([group[letter] for letter in order])
    return layers


def _straight(color: Array) -> Array:
    """OpenEXR's colours are premultiplied by alpha."""
    if color.shape[2] == 4:
        color = color.astype(np.float32)
        np.divide(color[..., :3], color[..., 3:], out=color[..., :3], where=color[..., 3:] > 0)
    return color


def read_passes(path: str | os.PathLike[str]) -> Passes:
    """The file's passes under the names of Buffers' fields, from its fullest view layer."""
    channels = _channels(Path(path))
    found = {
        layer: {
            field: images[name]
            for field, names in PASS_NAMES.items()
            for name in reversed(names)
            if name in images
        }
        for layer, images in _layers(channels).items()
    }
    best = max(found, key=lambda layer: (len(found[layer]), layer.lower() != COMPOSITE))
    passes = found[best]
    if not passes:
        listed = ", ".join(sorted(channels)[:8])
        raise LoadError(f"cannot read {os.fspath(path)}: no known pass among {listed}")
    unread = [name for name in found if found[name] and name != best and name.lower() != COMPOSITE]
    if unread:
        warn(f"{os.fspath(path)}: read the view layer {best!r}, and not {', '.join(unread)}")
    if "color" in passes:
        passes["color"] = color = _straight(passes["color"])
        if "albedo" in passes and min(color.shape[2], passes["albedo"].shape[2]) >= 3:
            albedo = passes["albedo"][..., :3]
            missing = albedo.max(axis=2, keepdims=True) < DARKEST_ALBEDO
            passes["albedo"] = np.where(missing, color[..., :3].clip(0, 1), albedo)
    return passes


def read_pass(path: str | os.PathLike[str], field: str) -> Array:
    """One pass of a multilayer file, or the only image of a plain one."""
    passes = read_passes(path)
    if field in passes:
        return passes[field]
    if len(passes) > 1:
        raise LoadError(f"{os.fspath(path)} has no {field} pass, only {', '.join(passes)}")
    return next(iter(passes.values()))
