"""A scene's curvature in the forms that shaders read."""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np

from ... import _core
from ..._base.checks import Array
from ..._geometry.geometry import Geometry
from ..._geometry.shape import DERIVATIVE, DIRECTION, K1, K2, NORMAL, Shape, Smoothing, shape_of
from ..._gpu.glsl import shared_number
from ..._gpu.graph import Texture, upload

VERTICES_IN_A_ROW = int(shared_number("VERTICES_IN_A_ROW"))


class VertexCurvature:
    def __init__(self, shape: Shape) -> None:
        self.surface, self.rows = shape.surface, shape.rows
        self._sizes = shape.sizes[shape.surface.groups]

    def _by_vertex(self) -> Array:
        """A row for each vertex that is drawn."""
        rows: Array = self.rows[self.surface.groups]
        rows[self.surface.flipped] *= (-1, -1, 1, 1, 1, -1, -1, -1, -1, 1, -1, 1)
        return rows

    @cached_property
    def attributes(self) -> tuple[object, ...]:
        """For lib/curvature_attributes.glsl."""
        rows = self._by_vertex()
        parts = (
            np.column_stack([rows[:, :2], self._sizes]),
            rows[:, DIRECTION],
            rows[:, NORMAL],
            rows[:, DERIVATIVE],
        )
        return tuple(_core.buffer(np.ascontiguousarray(part)) for part in parts)

    @cached_property
    def textures(self) -> dict[str, Texture]:
        """The same, and positions, laid out for lib/triangles.glsl."""
        rows = self._by_vertex()
        parts = {
            "positions": (self.surface.positions, rows[:, K1]),
            "directions": (rows[:, DIRECTION], rows[:, K2]),
            "normals": (rows[:, NORMAL], self._sizes),
            "derivatives": (rows[:, DERIVATIVE],),
        }
        shape = math.ceil(len(rows) / VERTICES_IN_A_ROW), VERTICES_IN_A_ROW, 4
        return {
            name: upload(np.resize(np.column_stack(columns), shape), "rgba32f")
            for name, columns in parts.items()
        }


def vertex_curvature(geometry: Geometry, smoothing: Smoothing) -> VertexCurvature:
    key = "vertex curvature", smoothing
    return geometry.derived(key, lambda: VertexCurvature(shape_of(geometry, smoothing)))
