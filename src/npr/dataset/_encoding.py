"""A sample's outputs as files' bytes, and back."""

from __future__ import annotations

import io
import json
from collections.abc import Mapping
from typing import Any

import numpy as np
from PIL import Image

from .._geometry.strokes.drawing import Drawing
from .._io.preview import png


def encoded(outputs: Mapping[str, Any]) -> dict[str, bytes]:
    """By the ends of their file names, as "depth.npy"."""
    files: dict[str, bytes] = {}
    for name, value in outputs.items():
        if isinstance(value, Drawing):
            files |= {"strokes.json": value.to_json().encode(), "svg.svg": value.to_svg().encode()}
        elif value.dtype in (np.uint8, np.bool_):
            grey_or_color = value * np.uint8(255) if value.dtype == bool else value
            files[f"{name}.png"] = png(Image.fromarray(grey_or_color))
        else:
            stream = io.BytesIO()
            np.save(stream, value)
            files[f"{name}.npy"] = stream.getvalue()
    return files


def decoded(path: str, data: bytes) -> Any:
    if path.endswith(".npy"):
        return np.load(io.BytesIO(data), allow_pickle=False)
    if path.endswith(".png"):
        with Image.open(io.BytesIO(data)) as image:
            return np.array(image) > 0 if image.mode == "L" else np.array(image)
    return json.loads(data) if path.endswith(".json") else data.decode()
