"""A mesh as plain data, which is how the rest of this layer takes one."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._base.checks import Array
from .opacity import Opacity


class MeshData(NamedTuple):
    """The fields mean what they do in `npr.Mesh` and `npr.Material`."""

    vertices: Array
    faces: Array
    normals: Array | None
    uv: Array | None
    colors: Array | None
    crease_angle: float | None
    flat_shaded: bool
    double_sided: bool
    unlit: bool
    opacity: Opacity


class Units(NamedTuple):
    """Local units, in which the subject's bounding sphere has radius 1 about the origin."""

    centre: Array
    radius: float
    whole_radius: float  # of the scene with its backdrop, in local units

    def local(self, points: Array) -> Array:
        return np.asarray((points - self.centre) / self.radius)
