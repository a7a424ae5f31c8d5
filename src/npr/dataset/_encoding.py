"""A sample's outputs as files' bytes, and back."""

from __future__ import annotations

import io
import json
import zlib
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
from PIL import Image

from .._geometry.strokes.drawing import Drawing
from .._io.png import png


def encoded(outputs: Mapping[str, Any]) -> dict[str, bytes]:
    """By the ends of their file names, as "depth.npy"."""
    files: dict[str, bytes] = {}
    for name, value in outputs.items():
        if isinstance(value, Drawing):
            files[f"{name}.json"] = value.to_json().encode()
        elif isinstance(value, str):
            files[f"{name}.svg"] = value.encode()
        elif value.dtype in (np.uint8, np.bool_):
            grey_or_color = value * np.uint8(255) if value.dtype == bool else value
            files[f"{name}.png"] = png(grey_or_color)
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


def checksum(contents: Iterable[bytes]) -> str:
    """The CRC-32 of a sample's files, one after another."""
    total = 0
    for data in contents:
        total = zlib.crc32(data, total)
    return f"{total:08x}"


def fault_in(row: Mapping[str, Any], read: Callable[[str], bytes]) -> str | None:
    """What is wrong with a row's files. Those of 0.1.0 have no checksum, and are decoded."""
    contents = []
    for name in row["files"].values():
        try:
            contents.append(read(name))
            if not row.get("checksum"):
                decoded(name, contents[-1])
        except (FileNotFoundError, KeyError):
            return f"{name} is missing"
        except (OSError, ValueError, EOFError, SyntaxError):
            return f"{name} cannot be read"
    is_changed = row.get("checksum") and row["checksum"] != checksum(contents)
    return "its files do not match their checksum" if is_changed else None
