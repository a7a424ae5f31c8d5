"""A mesh as plain data, which is how the rest of this layer takes one."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import numpy as np

from .._base.checks import Array
from .._base.color import RGB
from .._base.images import nearest_texels
from .opacity import Opacity

MOST_MEASURED_FACES = 4000
FARTHEST = 1e15  # local units, whose squares still fit a float32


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
    color: RGB
    texture: Array | None
    wrap: tuple[str, str]
    role: str | None  # as declared
    skin_color: RGB | None
    names: tuple[str, ...]  # of its part, its mesh and its material
    skeleton: int | None  # equal for the meshes that one rig deforms or carries
    is_avatar: bool  # its file is a VRM
    on_head: Array | None  # for each vertex, whether it follows the rig's head

    @property
    def is_painted(self) -> bool:
        """Whether its colour may change from point to point."""
        return self.texture is not None or self.colors is not None


def colors_at(mesh: MeshData, faces: Array, weights: Array) -> Array:
    """(n, 3) sRGB in 0..1, at (n, 3) barycentric weights in these (n, 3) triangles."""
    colors = np.tile(mesh.color, (len(faces), 1))
    if mesh.colors is not None:
        colors *= np.einsum("nkc,nk->nc", mesh.colors[faces, :3], weights)
    if mesh.texture is not None and mesh.uv is not None:
        uv = np.einsum("nkc,nk->nc", mesh.uv[faces], weights)
        colors *= nearest_texels(mesh.texture, mesh.wrap, uv)[:, :3]
    return colors


def surface_samples(mesh: MeshData, faces: Array, count: int) -> tuple[Array, Array, float]:
    """The positions and colours of points spread evenly over some of its triangles, and the area
    that each point stands for."""
    step = len(faces) // MOST_MEASURED_FACES + 1
    faces = faces[::step]
    corners = mesh.vertices[faces]
    sides = corners[:, 1:] - corners[:, :1]
    total = np.cumsum(np.linalg.norm(np.cross(sides[:, 0], sides[:, 1]), axis=1)) / 2
    chosen = np.searchsorted(total, (np.arange(count) + 0.5) / count * total[-1])
    chosen = chosen.clip(0, len(faces) - 1)
    weights = _spread_weights(count)
    points = np.einsum("nkc,nk->nc", corners[chosen], weights)
    return points, colors_at(mesh, faces[chosen], weights), float(total[-1]) * step / count


@cache
def _spread_weights(count: int) -> Array:
    return np.random.default_rng(0).dirichlet(np.ones(3), count)


class Units(NamedTuple):
    """Local units, in which the subject's bounding sphere has radius 1 about the origin."""

    centre: Array
    radius: float
    whole_radius: float  # of the scene with its backdrop, in local units

    @property
    def reach(self) -> float:
        """No vertex that a face uses is further from the origin along any axis."""
        return min(2 * self.whole_radius, FARTHEST)

    def local(self, points: Array) -> Array:
        return np.asarray((points - self.centre) / self.radius)
