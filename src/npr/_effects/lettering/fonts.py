"""A font: HarfBuzz shapes its text and gives its outlines, and FreeType its hinted bitmaps."""

from __future__ import annotations

import io
import os
import threading
from functools import lru_cache
from pathlib import Path
from typing import Any

import freetype
import numpy as np
import uharfbuzz as harfbuzz

from ..._base.checks import Array
from ..._base.errors import LoadError
from ..._base.installed import default_font

_freetype_lock = threading.Lock()  # its faces keep state between calls


class _Pen:
    """Collects contours of quadratic curves. A straight line has its control point midway."""

    def __init__(self) -> None:
        self.contours: list[list[Array]] = []
        self._start = self._at = np.zeros(2)

    def moveTo(self, point: Any) -> None:
        self.contours.append([])
        self._start = self._at = np.array(point, float)

    def qCurveTo(self, control: Any, point: Any) -> None:
        curve = np.array([self._at, control, point], float)
        if np.ptp(curve, axis=0).any():
            self.contours[-1].append(curve)
        self._at = curve[2]

    def lineTo(self, point: Any) -> None:
        self.qCurveTo((self._at + point) / 2, point)

    def curveTo(self, *points: Any) -> None:
        """A cubic, as four quadratics."""
        cubic = np.array([self._at, *points], float)
        t = np.linspace(0, 1, 9)[:, None]
        on = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3]) @ cubic
        for i in range(0, 8, 2):
            self.qCurveTo(2 * on[i + 1] - (on[i] + on[i + 2]) / 2, on[i + 2])

    def closePath(self) -> None:
        self.lineTo(self._start)


class Font:
    def __init__(self, data: bytes) -> None:
        self._face = freetype.Face(io.BytesIO(data))
        self._shaper = harfbuzz.Font(harfbuzz.Face(data))
        if not self._face.is_sfnt or not self._face.is_scalable:
            raise ValueError("it is not a TrueType or OpenType font with outlines")
        self._em = self._face.units_per_EM
        self.family: str = (self._face.family_name or b"").decode(errors="replace")
        self.ascent, self.descent = self._face.ascender / self._em, -self._face.descender / self._em

    def has(self, character: str) -> bool:
        return bool(self._shaper.get_nominal_glyph(ord(character)))

    def shape(self, text: str) -> tuple[list[tuple[int, float, float]], float]:
        """Each glyph with its place, and the whole advance, in ems with y down."""
        buffer = harfbuzz.Buffer()
        buffer.add_codepoints([ord(character) for character in text])
        buffer.guess_segment_properties()
        harfbuzz.shape(self._shaper, buffer)
        glyphs, x = [], 0
        for info, place in zip(buffer.glyph_infos, buffer.glyph_positions or (), strict=True):
            glyphs.append(
                (info.codepoint, (x + place.x_offset) / self._em, -place.y_offset / self._em)
            )
            x += place.x_advance
        return glyphs, x / self._em

    def contours(self, glyph: int) -> list[Array]:
        """Each is (curves, 3, 2), in ems with y down."""
        pen = _Pen()
        self._shaper.draw_glyph_with_pen(glyph, pen)
        return [np.array(contour) * [1, -1] / self._em for contour in pen.contours if contour]

    def bitmap(self, glyph: int, size: float, lcd: bool) -> tuple[Array, tuple[int, int]]:
        """Hinted cover as (rows, columns, 3), and its top left corner from the glyph's origin."""
        target = freetype.FT_LOAD_TARGET_LCD if lcd else freetype.FT_LOAD_TARGET_NORMAL
        with _freetype_lock:
            self._face.set_char_size(round(64 * size))
            self._face.load_glyph(
                glyph, freetype.FT_LOAD_RENDER | freetype.FT_LOAD_NO_BITMAP | target
            )
            slot = self._face.glyph
            bitmap = slot.bitmap
            rows = np.array(bitmap.buffer, np.uint8).reshape(bitmap.rows, bitmap.pitch)[
                :, : bitmap.width
            ]
            cover = (
                rows.reshape(bitmap.rows, bitmap.width // 3, 3) if lcd else np.dstack([rows] * 3)
            )
            return cover / 255, (slot.bitmap_left, -slot.bitmap_top)


@lru_cache(maxsize=8)
def _opened(path: str, modified: int) -> Font:
    return Font(Path(path).read_bytes())


def open_font(path: object) -> Font:
    path = default_font() if path is None else path
    if not isinstance(path, (str, os.PathLike)):
        raise TypeError(f"font must be a file's path or a list of them, not {type(path).__name__}")
    try:
        return _opened(os.fspath(path), os.stat(path).st_mtime_ns)
    except (OSError, ValueError, freetype.FT_Exception) as error:
        raise LoadError(f"cannot read the font {os.fspath(path)}: {error}") from None
