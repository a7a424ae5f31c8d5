"""A scene's curvature at a smoothing scale, worked out once and kept with its geometry."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from .. import _core
from .._analysis.objects import Objects
from .._analysis.subject import SUBJECT
from .._analysis.surface import Surface
from .._base.checks import Array
from .._scene.framing import Extent
from .geometry import Geometry

K1, K2, DIRECTION, NORMAL, DERIVATIVE = 0, 1, slice(2, 5), slice(5, 8), slice(8, 12)
SAMPLES = 8192
FLAT = 1e-3  # the most curvature of a plane, from rounding


class Shape:
    """A row for each vertex of the surface's base mesh.

    It is smoothed over `scale` of a diameter, and lengths are in units of `sizes`. That is the
    radius of each vertex's own object, unless `whole_radius` makes the diameter the scene's.
    """

    def __init__(
        self, surface: Surface, objects: Objects, scale: float, whole_radius: float | None
    ) -> None:
        self.surface, self._objects = surface, objects
        self.positions, self.faces = surface.base.positions, surface.base.faces
        self.sizes = np.ones(len(self.positions), np.float32)
        if whole_radius is None and len(objects.components.table) > 1:
            centres, self.sizes[:] = objects.spheres
            self.positions = ((self.positions - centres) / self.sizes[:, None]).astype(np.float32)
        self.rows = _core.curvature(self.positions, self.faces, 2 * scale * (whole_radius or 1))

    def _is_typical(self) -> Array:
        """For each face, whether it should count: walls and floors would drown the rest."""
        objects, count = self._objects, len(self.faces)
        component = objects.component_of_face[:count]
        is_curved = abs(self.rows[:, [K1, K2]]).max(axis=1)[self.faces[:, 0]] > FLAT
        typical = (np.bincount(component, is_curved) > 0)[component]
        typical &= objects.role_of_face[:count] == SUBJECT
        return np.asarray(typical if typical.any() else ~typical)

    @cached_property
    def sample(self) -> Array:
        """Rows at points spread evenly by area, for statistics."""
        faces = self.faces[self._is_typical()]
        a, b, c = self.positions[faces.T]
        areas = np.bincount(faces.ravel(), np.linalg.norm(np.cross(b - a, c - a), axis=1).repeat(3))
        # In order of curvature, so that the sample does not depend on the order of the vertices.
        order = np.argsort(self.rows[: len(areas), K2])
        total = np.cumsum(areas[order])
        shares = (np.arange(SAMPLES) + 0.5) / SAMPLES
        return np.asarray(self.rows[order[np.searchsorted(total, shares * total[-1])]])


class Smoothing(NamedTuple):
    """What a `scale` option means."""

    given: float | None  # as a fraction of the whole scene
    usual: float = 0.0  # otherwise, as a fraction of each object

    def of(self, surface: Surface, objects: Objects, extent: Extent) -> Shape:
        if self.given is None:
            return Shape(surface, objects, self.usual, None)
        return Shape(surface, objects, self.given, extent.whole_radius)


def shape_of(geometry: Geometry, smoothing: Smoothing) -> Shape:
    return geometry.derived(
        ("shape", smoothing),
        lambda: smoothing.of(geometry.surface, geometry.survey.objects, geometry.extent),
    )
