"""A `Drawing` as a source: a blank page, on which `lines` draws its strokes."""

from __future__ import annotations

from types import SimpleNamespace

import numpy as np

from .._base.checks import Size
from .._frame.buffers.frame import BufferFrame
from .._geometry.strokes.drawing import Drawing
from .._geometry.strokes.labels import Label
from .._geometry.strokes.traced import Traced
from .._geometry.strokes.tracing import DEFAULT_KINDS
from .._scene.buffers import Buffers


class Page(BufferFrame):
    def __init__(self, drawing: Drawing, size: Size | None) -> None:
        width, height = size = size or drawing.size
        super().__init__(Buffers(color=np.full((height, width, 3), 255, np.uint8)), size)
        self.drawing, scale = drawing, min(np.divide(size, drawing.size))
        self._placing = scale, np.subtract(size, np.multiply(drawing.size, scale)) / 2

    @property
    def labels(self) -> list[Label]:
        return [own.moved(*self._placing) for own in self.drawing._notes.labels]


def strokes_on(frame: Page, unit: float, o: SimpleNamespace) -> Traced:
    """Fitted to the middle of a page. The default `kinds` stand for all that it has."""
    traced, (scale, offset) = frame.drawing._traced, frame._placing
    if set(o.kinds) != set(DEFAULT_KINDS):
        traced = traced.where(traced.is_of(*o.kinds))
    page = traced.page * scale + offset
    return traced._replace(page=page, unit=unit, pixel_width=traced.pixel_width / scale)
