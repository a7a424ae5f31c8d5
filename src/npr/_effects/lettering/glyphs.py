"""Glyphs as textures or curves, and the pass that draws them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from ... import _core
from ..._base.checks import Array, Size
from ..._gpu.glsl import shared_number
from ..._gpu.graph import Draw, Pass, Texture, upload
from .fonts import Font
from .layout import Glyph

METHODS = ("hinted", "lcd", "sdf", "msdf", "curves")
FIELD_EM, FIELD_MARGIN = 64, 5  # texels
CURVES_IN_A_ROW = int(shared_number("CURVES_IN_A_ROW"))
PIECES = 6  # straight ones to a curve
CHANNELS = (0b011, 0b110, 0b101)  # edges that meet at a corner share exactly one
CORNERS = np.array([[0, 0], [1, 0], [1, 1], [0, 0], [1, 1], [0, 1]])


def _edges(contour: Array) -> Array:
    """Rows for _core.distance_field: ends, channels, and which ends are corners."""
    start, control, end = contour.swapaxes(0, 1)
    leaving = np.where((control == start).all(axis=1, keepdims=True), end, control) - start
    arriving = np.roll(
        end - np.where((control == end).all(axis=1, keepdims=True), start, control), 1, axis=0
    )
    corner = (leaving * arriving).sum(axis=1) < 0.97 * np.hypot(*leaving.T) * np.hypot(*arriving.T)
    count = int(corner.sum())
    run = (np.cumsum(corner) - 1) % max(count, 1)
    channels = np.take(CHANNELS, np.where((run == count - 1) & (count % 2 == 1), 2, run % 2))
    t = np.linspace(0, 1, PIECES + 1)[:, None]
    points = np.hstack([(1 - t) ** 2, 2 * t * (1 - t), t * t]) @ contour
    rows = np.zeros((len(contour), PIECES, 6))
    rows[..., :2], rows[..., 2:4], rows[..., 4] = (
        points[:, :-1],
        points[:, 1:],
        channels[:, None] if count > 1 else 0b111,
    )
    rows[:, 0, 5], rows[:, -1, 5] = corner, 2 * np.roll(corner, -1)
    return rows.reshape(-1, 6)


@lru_cache(maxsize=1024)
def _field(font: Font, glyph: int) -> tuple[Array, Array]:
    """Distances in texels, positive inside; and the top left corner from the glyph's origin."""
    contours = [contour * FIELD_EM for contour in font.contours(glyph)]
    if not contours:
        return np.zeros((0, 0, 4)), np.zeros(2)
    points = np.vstack(contours)
    (x0, y0), (x1, y1) = points[:, 0].T, points[:, 2].T
    if x0 @ y1 < x1 @ y0:  # TrueType and PostScript wind their outlines in opposite ways
        contours = [contour[::-1, ::-1] for contour in contours]
    low = np.floor(points.min(axis=(0, 1))) - FIELD_MARGIN
    width, height = (np.ceil(points.max(axis=(0, 1))) + FIELD_MARGIN - low).astype(int).tolist()
    edges = np.vstack([_edges(contour - low) for contour in contours]).astype(np.float32)
    return _core.distance_field(edges, width, height).reshape(height, width, 4), low


def _packed(tiles: Sequence[Array]) -> tuple[Array, list[tuple[int, int]]]:
    """Tiles on shelves, a texel apart."""
    width = max(
        int((1.5 * sum(t[..., 0].size for t in tiles)) ** 0.5), *(t.shape[1] + 2 for t in tiles)
    )
    places, x, y, bottom = [], 1, 1, 1
    for tile in tiles:
        if x + tile.shape[1] >= width:
            x, y = 1, bottom + 1
        places.append((x, y))
        x, bottom = x + tile.shape[1] + 1, max(bottom, y + tile.shape[0])
    atlas = np.zeros((bottom + 1, width, 4), np.float32)
    for tile, (x, y) in zip(tiles, places, strict=True):
        atlas[y : y + tile.shape[0], x : x + tile.shape[1]] = tile
    return atlas, places


Quads = dict[tuple[Font, int], Array]  # six rows for each: from its origin, in the atlas, its span


def _from_textures(
    keys: Sequence[tuple[Font, int]], size: float, method: str
) -> tuple[Array, Quads]:
    hinted = method in ("hinted", "lcd")
    made = [
        font.bitmap(glyph, size, method == "lcd") if hinted else _field(font, glyph)
        for font, glyph in keys
    ]
    tiles = [np.dstack([tile, tile.mean(axis=2)]) if hinted else tile for tile, _ in made]
    atlas, places = _packed(tiles)
    quads, inset = {}, -0.5 if hinted else 0.5
    for key, (tile, corner), place in zip(keys, made, places, strict=True):
        within = CORNERS * (np.array(tile.shape[1::-1]) - 2 * inset) + inset
        if tile.size:
            quads[key] = np.hstack(
                [(within + corner) * (1 if hinted else size / FIELD_EM), within + place, 0 * within]
            )
    return atlas, quads


def _from_curves(keys: Sequence[tuple[Font, int]], size: float) -> tuple[Array, Quads]:
    quads, rows, count = {}, [], 0
    for key in keys:
        if contours := key[0].contours(key[1]):
            curves = np.vstack(contours) * size
            within = curves.min(axis=(0, 1)) - 1 + CORNERS * (np.ptp(curves, axis=(0, 1)) + 2)
            quads[key] = np.hstack([within, within, [[count, len(curves)]] * 6])
            rows.append(np.pad(curves.reshape(-1, 6), ((0, 0), (0, 2))))
            count += len(curves)
    padding = np.zeros((CURVES_IN_A_ROW - count % CURVES_IN_A_ROW, 8))
    return np.vstack([*rows, padding]).reshape(-1, 2 * CURVES_IN_A_ROW, 4), quads


def draw_glyphs(
    glyphs: Sequence[Glyph], size: float, method: str, origin: Array, turn: Array, page: Size
) -> Texture:
    """Their cover, on a page where the block's top left corner is at `origin`."""
    keys = list(dict.fromkeys((font, glyph) for font, glyph, _, _ in glyphs))
    atlas, quads = (
        _from_curves(keys, size)
        if method == "curves" or not keys
        else _from_textures(keys, size, method)
    )
    snapped = method in ("hinted", "lcd") and turn[0, 0] == 1
    placed = []
    for font, glyph, x, y in glyphs:
        if (quad := quads.get((font, glyph))) is not None:
            start = origin + turn @ [x * size, y * size]
            placed.append(
                np.hstack(
                    [
                        quad[:, :2] @ turn.T + (np.floor(start + 0.5) if snapped else start),
                        quad[:, 2:],
                    ]
                )
            )
    draws = []
    if placed:
        rows = np.vstack(placed).astype(np.float32)
        uniforms = {
            "METHOD": METHODS.index(method),
            "atlas": upload(atlas, "rgba32f"),
            "page_size": page,
            "texel_width": size / FIELD_EM,
        }
        attributes = _core.buffer(rows[:, :4].copy()), _core.buffer(rows[:, 4:].copy())
        draws = [
            Draw(
                "effects/text/glyph.frag",
                uniforms,
                "effects/text/glyph.vert",
                attributes=attributes,
                count=len(rows),
                blend="max",
            )
        ]
    return Pass(page, ["rgba8"], draws).outputs()[0]
