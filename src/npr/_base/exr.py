"""OpenEXR files, with their channels gathered into the passes that Buffers holds."""

from __future__ import annotations

import os
import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from . import exr_files, primaries
from .checks import Array
from .errors import LoadError, warn

# Blender's names for each pass before and since 5.0, and then other programs', best first.
# They are compared in lower case, without spaces.
PASS_NAMES = {
    "color": ("combined", "image", "beauty", "rgba", "rgb", "color", "main", "noisyimage", ""),
    "depth": ("depth", "z", "denoisingdepth"),
    "normal": ("normal", "normals", "n"),
    "id": ("indexob", "objectindex", "indexma", "materialindex", "id"),
    "albedo": ("diffcol", "diffusecolor", "denoisingalbedo", "albedo"),
}
KNOWN = {name for names in PASS_NAMES.values() for name in names}
COMPOSITE = "composite"  # the layer in which Blender repeats the picture after compositing
CHANNEL_ORDERS = ("RGBA", "RGB", "XYZ")
OWN_PASSES = {"mask": ("mask",), "shadow": ("shadow",)}  # Other programs mean other things.
BRIGHTEST = 1e6  # stands in for infinity
DARKEST_ALBEDO = 0.004  # a diffuse colour below this is a metal's, a glass's or a lamp's

Passes = dict[str, Array]


def is_exr(value: object) -> bool:
    return isinstance(value, (str, os.PathLike)) and Path(value).suffix.lower() == ".exr"


def _from_chroma(group: Passes) -> Passes:
    """RY is (R - Y) / Y, and BY likewise."""
    luminance, weights = (
        group["Y"].astype(np.float32),
        primaries.to_xyz(primaries.REC_709)[1].tolist(),
    )
    red, blue = ((group[name] + 1) * luminance for name in ("RY", "BY"))
    return {
        "R": red,
        "G": (luminance - weights[0] * red - weights[2] * blue) / weights[1],
        "B": blue,
    }


def _layers(channels: dict[str, Array]) -> dict[str, Passes]:
    """Images by view layer and pass, from channels named as "ViewLayer.Normal.X"."""
    groups: dict[tuple[str, str], Passes] = defaultdict(dict)
    for name, array in channels.items():
        prefix, _, letter = name.rpartition(".")
        if not prefix and letter.upper() not in (
            *"RGBAYV",
            "RY",
            "BY",
        ):  # a lone channel, such as "Z"
            prefix = letter
        layer, _, pass_name = prefix.rpartition(".")
        groups[layer, re.sub(r"[ _]", "", pass_name.lower())][letter.upper()] = array
    layers: dict[str, Passes] = defaultdict(dict)
    for (layer, pass_name), group in groups.items():
        if {"Y", "RY", "BY"} <= set(group):
            group |= _from_chroma(group)
        order = next((o for o in CHANNEL_ORDERS if set(o) <= set(group)), [max(group)])
        layers[layer][pass_name] = np.dstack([group[letter] for letter in order])
    return layers


def _straight(color: Array) -> Array:
    """OpenEXR's colours are premultiplied by alpha."""
    if color.shape[2] == 4:
        color = color.astype(np.float32)
        np.divide(color[..., :3], color[..., 3:], out=color[..., :3], where=color[..., 3:] > 0)
    return color


def _in_rec_709(image: Array, chromaticities: Sequence[float] | None, path: Path) -> Array:
    if chromaticities is None or np.allclose(chromaticities, primaries.REC_709, atol=1e-3):
        return image
    image = image.astype(np.float32)
    try:
        with np.errstate(all="raise"):
            matrix = primaries.to_rec_709(chromaticities).astype(np.float32)
    except (FloatingPointError, np.linalg.LinAlgError):
        raise LoadError(f"cannot read {path}: its chromaticities are no primaries") from None
    image[..., :3] = np.maximum(image[..., :3].clip(max=BRIGHTEST) @ matrix.T, 0)
    return image


def read_passes(path: str | os.PathLike[str]) -> tuple[Passes, dict[str, Any] | None]:
    """The file's passes under the names of Buffers' fields, from its fullest view layer. If npr
    wrote the file, there are its declarations too."""
    channels, chromaticities, declared = exr_files.read(Path(path), KNOWN)
    pass_names = PASS_NAMES if declared is None else PASS_NAMES | OWN_PASSES
    found = {
        layer: {
            field: images[name]
            for field, names in pass_names.items()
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
    colored = [name for name in ("color", "albedo") if name in passes and passes[name].shape[2] > 2]
    for name in colored:
        passes[name] = _in_rec_709(_straight(passes[name]), chromaticities, Path(path))
    if declared is None and len(colored) == 2:
        color, albedo = (passes[name][..., :3] for name in colored)
        missing = albedo.max(axis=2, keepdims=True) < DARKEST_ALBEDO
        passes["albedo"] = np.where(missing, color.clip(0, 1), albedo)
    return passes, declared


def read_pass(path: str | os.PathLike[str], field: str) -> Array:
    """One pass of a multilayer file, or the only image of a plain one."""
    passes, _ = read_passes(path)
    if field in passes:
        return passes[field]
    if len(passes) > 1:
        raise LoadError(f"{os.fspath(path)} has no {field} pass, only {', '.join(passes)}")
    return next(iter(passes.values()))
