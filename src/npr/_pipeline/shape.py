"""A scene's curvature at a smoothing scale, worked out once and kept with its batches."""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np

from .. import _core
from .._checks import Array
from .batches import Batches
from .graph import Texture, upload
from .surface import Surface

K1, K2, DIRECTION, NORMAL, DERIVATIVE = 0, 1, slice(2, 5), slice(5, 8), slice(8, 12)
VERTICES_IN_A_ROW = 1024  # as in lib/triangles.glsl


class Shape:
    """A row for each vertex of the surface's sheet, in local units."""

    def __init__(self, surface: Surface, scale: float) -> None:
        self.surface = surface
        self.positions, self.faces = surface.sheet.positions, surface.sheet.faces
        self.rows = _core.curvature(self.positions, self.faces, 2 * scale)  # of a diameter of 2

    def _by_vertex(self) -> Array:
        """A row for each vertex that is drawn."""
        rows: Array = self.rows[self.surface.fans]
        rows[self.surface.against] *= (-1, -1, 1, 1, 1, -1, -1, -1, -1, 1, -1, 1)
        return rows

    @cached_property
    def attributes(self) -> tuple[object, ...]:
        """For lib/curvature_attributes.glsl."""
        rows = self._by_vertex()
        return tuple(
            _core.buffer(rows[:, part].copy())
            for part in (slice(0, 2), DIRECTION, NORMAL, DERIVATIVE)
        )

    @cached_property
    def textures(self) -> dict[str, Texture]:
        """The same, and positions, laid out for lib/triangles.glsl."""
        rows = self._by_vertex()
        parts = {
            "positions": (self.surface.positions, rows[:, K1]),
            "directions": (rows[:, DIRECTION], rows[:, K2]),
            "normals": (rows[:, NORMAL], rows[:, K1]),
            "derivatives": (rows[:, DERIVATIVE],),
        }
        shape = math.ceil(len(rows) / VERTICES_IN_A_ROW), VERTICES_IN_A_ROW, 4
        return {
            name: upload(np.resize(np.column_stack(columns), shape), "rgba32f")
            for name, columns in parts.items()
        }

    @cached_property
    def sample(self) -> Array:
        """Rows at points spread evenly by area, for statistics."""
        a, b, c = self.positions[self.faces.T]
        areas = np.bincount(
            self.faces.ravel(), np.linalg.norm(np.cross(b - a, c - a), axis=1).repeat(3)
        )
        # In order of curvature, so that the sample does not depend on the order of the vertices.
        order = np.argsort(self.rows[: len(areas), K2])
        total = np.cumsum(areas[order])
        return np.asarray(
            self.rows[order[np.searchsorted(total, (np.arange(8192) + 0.5) / 8192 * total[-1])]]
        )


def shape_of(batches: Batches, scale: float) -> Shape:
    return batches.derived(("shape", scale), lambda: Shape(batches.surface, scale))
