"""Draws the other outputs of a call as sheets too, so that they line up with a sprite sheet."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from .._base.checks import Array
from .._frame.frame import Frame
from .._frame.passes import Output, plan_pass, run
from .._frame.settings import Settings

TILING = "tiling of the sheet"  # among a plan's results


class Tile(NamedTuple):
    frame: Frame
    shown: Array  # for each cell, the depth and the id of the surface that it shows, or zeros
    is_opaque: Array  # for each cell


def side_by_side(tiles: Sequence[Array], columns: int) -> Output:
    rows = [np.hstack(tiles[i : i + columns]) for i in range(0, len(tiles), columns)]
    return Output(None, finish=lambda _: np.vstack(rows))


def _picks(tile: Tile, cell: int) -> tuple[Array, Array]:
    """The row and the column of the pixel that stands for each cell. It is one that shows the
    cell's own surface, and for a cell of outline, that of a cell beside it."""
    ids, depth = run([plan_pass(tile.frame, Settings(), name) for name in ("id", "depth")])
    rows, columns = (
        np.minimum(np.arange(cells)[:, None] * cell + np.arange(cell), pixels - 1)
        for cells, pixels in zip(tile.is_opaque.shape, ids.shape, strict=True)
    )
    y, x = (
        own.reshape(len(rows), len(columns), -1)
        for own in np.broadcast_arrays(rows[:, None, :, None], columns[None, :, None, :])
    )
    seen, depths = ids[y, x], depth[y, x] / tile.frame.radius
    # Each kind of miss outweighs all those after it.
    misses = 4.0 * ((seen > 0) != tile.is_opaque[..., None]) + 2 * (seen != tile.shown[..., 1:])
    misses += np.minimum(abs(depths - tile.shown[..., :1]), 1)
    misses += 1e-4 * np.hypot(y % cell - (cell - 1) / 2, x % cell - (cell - 1) / 2)
    picks = np.take_along_axis(y * ids.shape[1] + x, misses.argmin(axis=2)[..., None], 2)[..., 0]
    while (lacks := tile.is_opaque & (ids.flat[picks] == 0)).any():
        known = np.pad(np.where(ids.flat[picks] > 0, picks, -1), 1, constant_values=-1)
        near = np.maximum.reduce(
            [known[:-2, 1:-1], known[2:, 1:-1], known[1:-1, :-2], known[1:-1, 2:]]
        )
        if not (is_found := lacks & (near >= 0)).any():
            break
        picks = np.where(is_found, near, picks)
    return np.divmod(picks, ids.shape[1])


class Tiling:
    def __init__(self, tiles: Sequence[Tile], columns: int, cell: int, upscale: bool) -> None:
        self._tiles, self._columns, self._cell, self._upscale = tiles, columns, cell, upscale
        self._picks = [_picks(own, cell) for own in tiles]

    def of(self, describe: Callable[[Frame], Output], is_pass: bool) -> Output:
        """A pass has one value in each cell. Another style's picture keeps its pixels, unless the
        sheet has only one for each cell."""
        arrays = []
        for tile, picks in zip(self._tiles, self._picks, strict=True):
            (array,), (width, height) = run([describe(tile.frame)]), tile.frame.size
            if is_pass or not self._upscale:
                array = array[picks]
                if is_pass and array.dtype != np.uint8:  # A cell of paper has no surface.
                    array[~tile.is_opaque] = 0
                if self._upscale:
                    array = array.repeat(self._cell, 0).repeat(self._cell, 1)[:height, :width]
            arrays.append(array)
        return side_by_side(arrays, self._columns)
