"""Quick PNGs, for datasets and notebooks. Pillow tries every filter on every row, which takes twice
as long as compressing them, and makes a drawing no smaller."""

from __future__ import annotations

import struct
import zlib

import numpy as np

from .._base.checks import Array

SIGNATURE = b"\x89PNG\r\n\x1a\n"
COLOR_TYPES = {1: 0, 2: 4, 3: 2, 4: 6}  # by the count of channels
UNFILTERED, FROM_THE_LEFT = 0, 1  # The first suits drawings, and the second photographs.
TRIED_ROWS = slice(None, None, 32)
LEVEL = 1


def _chunk(kind: bytes, data: bytes) -> bytes:
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def _compressed(rows: Array, channels: int, method: int) -> bytes:
    filtered = np.empty((len(rows), 1 + rows.shape[1]), np.uint8)
    filtered[:, 0], filtered[:, 1:] = method, rows
    if method == FROM_THE_LEFT:
        filtered[:, 1 + channels :] -= rows[:, :-channels]
    return zlib.compress(filtered.data, LEVEL)


def png(image: object) -> bytes:
    """From an array of bytes or a Pillow image, with one to four channels."""
    texels = np.atleast_3d(np.asarray(image))
    height, width, channels = texels.shape
    rows = texels.reshape(height, -1)
    method = min(
        (UNFILTERED, FROM_THE_LEFT),
        key=lambda own: len(_compressed(rows[TRIED_ROWS], channels, own)),
    )
    header = struct.pack(">IIBBBBB", width, height, 8, COLOR_TYPES[channels], 0, 0, 0)
    chunks = (b"IHDR", header), (b"IDAT", _compressed(rows, channels, method)), (b"IEND", b"")
    return SIGNATURE + b"".join(_chunk(*own) for own in chunks)
