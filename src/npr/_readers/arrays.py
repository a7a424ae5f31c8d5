"""NumPy's own files: an image in .npy, or buffers in .npz as `npr.save` writes them."""

from __future__ import annotations

import zipfile
import zlib
from pathlib import Path
from typing import Any

import numpy as np

from .._buffers import FIELDS, Buffers
from .._camera import Camera
from .._errors import LoadError


def _buffers(arrays: Any) -> Buffers:
    buffers = Buffers(**{name: arrays[name] for name in FIELDS if name in arrays})
    if "K" in arrays:
        pose = arrays["world_to_camera"] if "world_to_camera" in arrays else np.diag([1, -1, -1, 1])
        camera = Camera.from_opencv(arrays["K"], pose, buffers.size)
        orthographic = "orthographic" in arrays and bool(arrays["orthographic"])
        buffers.camera = Camera._of(camera.world_to_camera, camera.K, buffers.size, orthographic)
    return buffers


def read_arrays(path: Path) -> Buffers:
    try:
        with path.open("rb") as file:
            stored = np.load(file, allow_pickle=False)
            return Buffers(color=stored) if isinstance(stored, np.ndarray) else _buffers(stored)
    except (
        OSError,
        ValueError,
        TypeError,
        EOFError,
        MemoryError,
        zipfile.BadZipFile,
        zlib.error,
    ) as error:
        raise LoadError(f"cannot read {path}: {getattr(error, 'strerror', 0) or error}") from None
