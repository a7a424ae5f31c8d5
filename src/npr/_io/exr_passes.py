"""Results as the channels of an OpenEXR file, from which they come back exactly."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from .._base import exr_files
from .._base.checks import Array
from .._base.color import to_linear
from .._base.images import channels_last, white_of
from .buffers import CAMERA_KEYS, DECLARATIONS, PREFIXED

LAYERS = {"color": "", "depth": "Z"}  # The others keep their names.
SAID = (*CAMERA_KEYS, *DECLARATIONS, *PREFIXED.values())
LARGEST_WHOLE = 2**32 - 1


def _values(name: str, image: Array) -> Array:
    """Pictures become linear light, premultiplied as the format asks."""
    if image.dtype.kind == "f":
        return image.astype(np.float32)
    if image.shape[2] > 2 and name not in ("id", "normal"):
        values = image / white_of(name, image)
        values[..., :3] = to_linear(values[..., :3]) * (
            values[..., 3:] if image.shape[2] == 4 else 1
        )
        return values.astype(np.float32)
    if image.min() < 0 or image.max() > LARGEST_WHOLE:
        raise ValueError(f"{name} must be in 0..{LARGEST_WHOLE}, to be stored in OpenEXR")
    return image.astype(np.float32 if image.dtype == bool else np.uint32)


def write_passes(path: str, arrays: Mapping[str, Array]) -> None:
    """`arrays` is what a .npz file would hold."""
    declared = {
        k: v.tolist() for k, v in arrays.items() if k in CAMERA_KEYS or (k in SAID and v.ndim < 2)
    }
    channels = {}
    for name in (name for name in arrays if name not in declared):
        values = _values(name, channels_last(name, arrays[name], (1, 2, 3, 4)))
        layer, letters = LAYERS.get(name, name), "XYZ" if name == "normal" else "RGBA"
        if values.shape[2] == 1:
            channels[layer or "Y"] = values[..., 0]
        else:
            planes = zip(letters, np.moveaxis(values, 2, 0), strict=False)
            channels |= {f"{layer}.{letter}".lstrip("."): plane for letter, plane in planes}
    if len({plane.shape for plane in channels.values()}) != 1:
        raise ValueError("images must all have one size, to be the layers of an OpenEXR file")
    exr_files.write(path, channels, declared)
