""".npy and .npz files."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import numpy as np

from . import checks
from .checks import Array
from .errors import LoadError

MOST_BYTES = 32 * checks.MAX_PIXELS  # four channels of float64


def _check_stated_shape(file: IO[bytes], name: str) -> None:
    """From the header of a .npy file, before its values take any memory."""
    version = np.lib.format.read_magic(file)
    read = (
        np.lib.format.read_array_header_1_0
        if version == (1, 0)
        else np.lib.format.read_array_header_2_0
    )
    shape, _, dtype = read(file)
    *channels, height, width = sorted((1, 1, *shape))
    fits = width <= checks.MAX_SIDE and width * height <= checks.MAX_PIXELS
    if not fits or math.prod(channels) * width * height * dtype.itemsize > MOST_BYTES:
        raise ValueError(
            f"{name} has the shape {shape}, and an image may have at most {checks.MAX_SIDE:,} "
            f"pixels a side and {checks.MAX_PIXELS:,} in all"
        )


class _Archive(Mapping[str, Array]):
    """A .npz file, each of whose arrays is checked as it is asked for."""

    def __init__(self, archive: Any) -> None:
        self._archive = archive

    def __getitem__(self, name: str) -> Array:
        if f"{name}.npy" in self._archive.zip.namelist():
            with self._archive.zip.open(f"{name}.npy") as member:
                _check_stated_shape(member, name)
            return np.asarray(self._archive[name])
        raise ValueError(f"its {name} is not an array")

    def __contains__(self, name: object) -> bool:
        return name in self._archive.files

    def __iter__(self) -> Iterator[str]:
        yield from self._archive.files

    def __len__(self) -> int:
        return len(self._archive.files)


@contextmanager
def numpy_file(path: Path) -> Iterator[Any]:
    """What a .npy or .npz file holds. Any failure to read or use it becomes a LoadError."""
    import zipfile
    import zlib

    failures = (OSError, ValueError, TypeError, EOFError, MemoryError)
    try:
        with path.open("rb") as file:
            if file.peek().startswith(np.lib.format.MAGIC_PREFIX):
                _check_stated_shape(file, "it")
                file.seek(0)
            content = np.load(file, allow_pickle=False)
            yield content if isinstance(content, np.ndarray) else _Archive(content)
    except (*failures, zipfile.BadZipFile, zlib.error) as error:
        raise LoadError(f"cannot read {path}: {getattr(error, 'strerror', 0) or error}") from None


def read_npy(path: Path) -> Array:
    with numpy_file(path) as stored:
        return checks.numeric("its content", stored)
