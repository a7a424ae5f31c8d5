"""Curvature at a mesh's vertices."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .._base import checks
from .._base.checks import Array
from .._io.sources import Source, resolve
from .._scene.scene import Scene
from .geometry import geometry_of
from .shape import DERIVATIVE, DIRECTION, K1, K2, NORMAL, Smoothing, shape_of


@dataclass(frozen=True, eq=False)
class Curvature:
    """One row for each input vertex. A sphere has +1 / radius, however it is wound.

    Attributes:
        k1, k2: (n,) principal curvatures, with k1 >= k2.
        dir1, dir2: (n, 3) their unit directions; dir1 x dir2 is `normal`.
        normal: (n, 3).
        derivative: (n, 4) the symmetric tensor's C111, C112, C122 and C222, along dir1 and dir2.
    """

    k1: Array
    k2: Array
    dir1: Array
    dir2: Array
    normal: Array
    derivative: Array

    @property
    def mean(self) -> Array:
        """The mean of the two principal curvatures."""
        return np.asarray((self.k1 + self.k2) / 2)

    @property
    def gaussian(self) -> Array:
        """Their product."""
        return np.asarray(self.k1 * self.k2)


def curvature(mesh: Source, *, scale: float = 0.0) -> Curvature:
    """Estimates curvature on the welded surface, without crossing creases.

    Args:
        mesh: Any source with geometry. A scene's meshes give their vertices end to end.
        scale: Smooths over about this fraction of the model's size, its bounding sphere's diameter.

    A vertex on a crease takes one side's values, and an unused one has zeros.

    Reference:
        Rusinkiewicz, "Estimating Curvatures and Their Derivatives on Triangle Meshes".

    >>> import npr
    >>> npr.curvature(npr.samples.knot(), scale=0.01).dir1.shape
    (23569, 3)
    """
    scale = checks.number("scale", scale, 0, 1)
    scene = resolve(mesh)
    if not isinstance(scene, Scene):
        raise TypeError("mesh must be geometry, not buffers or an image")
    shape, radius = shape_of(geometry_of(scene), Smoothing(scale)), scene._extent.radius
    surface = shape.surface
    groups = np.full(len(surface.weld), -1)
    groups[surface.welded] = surface.groups
    groups = groups[surface.weld]
    groups[surface.sources] = surface.groups
    rows = shape.rows.take(groups, 0).astype(np.float64)
    rows[groups < 0] = 0
    first, normal = rows[:, DIRECTION].copy(), rows[:, NORMAL].copy()
    return Curvature(
        rows[:, K1] / radius,
        rows[:, K2] / radius,
        first,
        np.cross(normal, first),
        normal,
        rows[:, DERIVATIVE] / radius / radius,
    )
