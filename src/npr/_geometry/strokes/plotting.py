"""What a pen plotter needs: a sheet of paper, and an order of strokes with little travel."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..._base import checks
from ..._base.checks import Array, Size
from ..._base.options import Number, Numbers

# Millimetres, upright. The B sizes are Japan's, which manga is printed on.
SHEETS = {"A2": (420, 594), "A3": (297, 420), "A4": (210, 297), "A5": (148, 210), "A6": (105, 148)}
SHEETS |= {"B4": (257, 364), "B5": (182, 257)}
LETTER = {"letter": (215.9, 279.4), "legal": (215.9, 355.6), "tabloid": (279.4, 431.8)}
MARGIN, WIDEST_MARGIN = 10, 0.1  # millimetres, and as a share of the sheet's shorter side


class Placing(NamedTuple):
    """From a drawing's pixels to a sheet's millimetres."""

    sheet: tuple[float, ...]
    scale: float
    offset: Array


def sheet_for(page: Any, size: Size | Array) -> tuple[float, ...]:
    """Its width and height in millimetres. A named sheet is turned to suit the picture."""
    if not isinstance(page, str):
        return Numbers(2, Number(1, 100_000))("page", page)
    named: dict[str, tuple[float, float]] = {**SHEETS, **LETTER}
    spelled = {name.lower(): name for name in named}.get(page.lower(), page)
    upright = named[checks.choice("page", spelled, named)]
    return upright[::-1] if size[0] > size[1] else upright


def fitted(size: Size, sheet: tuple[float, ...]) -> Placing:
    """Centres a picture within a sheet's margins."""
    room = np.subtract(sheet, 2 * min(MARGIN, WIDEST_MARGIN * min(sheet)))
    scale = float((room / size).min())
    return Placing(sheet, scale, (sheet - scale * np.array(size)) / 2)


def to_scale(scale: float, size: Array, points: Array, page: Any) -> Placing:
    """`scale` is in millimetres to a pixel. On a `page`, the points are centred, and must fit."""
    if page is None:
        return Placing(tuple(round(side * scale, 4) for side in size.tolist()), scale, np.zeros(2))
    low, high = (points.min(axis=0), points.max(axis=0)) if len(points) else np.zeros((2, 2))
    sheet = sheet_for(page, needed := (high - low) * scale)
    if (needed > sheet).any():
        raise ValueError(
            "at this scale the drawing is {:.0f} x {:.0f} mm, and does not fit the page's "
            "{:g} x {:g} mm".format(*needed, *sheet)
        )
    return Placing(sheet, scale, (sheet - (low + high) * scale) / 2)


def nearest_first(ends: Array, start: complex) -> tuple[list[tuple[int, bool]], complex]:
    """Orders (n, 2, 2) strokes by going to the nearest end each time. Gives each one's number and
    whether it is reversed, and where the pen ends up."""
    left = (ends[..., 0] + 1j * ends[..., 1]).astype(np.complex64)
    numbers, order = np.arange(len(ends)), []
    for count in range(len(ends), 0, -1):
        ways = (left[:count] - np.complex64(start)).view(np.float32) ** 2
        row, end = divmod(int((ways[:, 0::2] + ways[:, 1::2]).argmin()), 2)
        order.append((int(numbers[row]), bool(end)))
        start = complex(left[row, 1 - end])
        left[row], numbers[row] = left[count - 1], numbers[count - 1]
    return order, start
