"""A triangle mesh."""

from __future__ import annotations

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._analysis.meshes import MeshData
from .._analysis.opacity import Opacity, film_alpha, find_opacity
from .._base import checks
from .._base.checks import Array
from .._base.color import unit_range
from .._base.frozen import Frozen
from .material import Material
from .transforms import normal_matrix, transform_of

PLAIN = Material((0.86, 0.86, 0.86), name="plain")
WHITE = Material(name="white")
MAX_TRIANGLES = 100_000_000


def _triangles(faces: object, vertex_count: int) -> Array:
    array = checks.numeric("faces", faces)
    if array.size == 0:
        raise ValueError("faces is empty: a mesh with no faces cannot be drawn")
    if array.dtype.kind not in "iu":
        raise TypeError(f"faces must be integers, not {array.dtype}")
    if array.ndim != 2 or array.shape[1] != 3:
        raise ValueError(f"faces must have shape (n, 3), not {array.shape}")
    if len(array) > MAX_TRIANGLES:
        raise ValueError(f"faces has {len(array):,} triangles; the limit is {MAX_TRIANGLES:,}")
    for index in (array.min(), array.max()):
        if not 0 <= index < vertex_count:
            raise ValueError(f"faces has index {index}, out of range for {vertex_count} vertices")
    return np.array(array, dtype=np.int32, order="C")


def _vertex_colors(colors: object, count: int) -> Array:
    array = checks.numeric("colors", colors)
    if array.shape not in ((count, 3), (count, 4)):
        raise ValueError(f"colors must have shape ({count}, 3) or ({count}, 4), not {array.shape}")
    return unit_range("colors", array).astype(np.float32, order="C")


class Origin(NamedTuple):
    """Where a mesh comes from, and what its file says of it beyond its shape and its material."""

    path: tuple[str, ...] = ()  # the names of the nodes above it, and then of its own
    skeleton: int | None = None  # equal for the meshes that one rig deforms or carries
    is_avatar: bool = False  # its file is a VRM
    on_head: Array | None = None  # for each vertex, whether it follows the rig's head
    pose: Array | None = None  # all that `Mesh.transformed` has done to it
    hatching: int | None = None  # if it is the cap of a cut, which way of hatching it has


class Mesh(Frozen):
    """Triangles with one material. The arrays are copied, and the copies are read-only.

    Args:
        vertices: (n, 3) positions in world space, Y up.
        faces: (m, 3) indices into `vertices`. Either winding will do.
        normals: (n, 3). By default they are computed, smooth except across creases.
        uv: (n, 2) texture coordinates; (0, 0) is the texture's bottom left.
        colors: (n, 3) or (n, 4) sRGB vertex colours, uint8 or float in 0..1.
        material: By default light grey, or white under vertex colours.
        crease_angle: Edges sharper than this many degrees stay hard in computed normals.
            By default 32 on designed shapes, which have flat regions, and 70 on others.
        flat_shaded: Without `normals`, shade each face by its own. Unlike `crease_angle=0`, this
            leaves curvature and strokes to follow the smooth shape.
        name: For your own use.
    """

    vertices: Array
    faces: Array
    normals: Array | None
    uv: Array | None
    colors: Array | None
    material: Material
    crease_angle: float | None
    flat_shaded: bool
    name: str
    _origin: Origin

    def __init__(
        self,
        vertices: ArrayLike,
        faces: ArrayLike,
        *,
        normals: ArrayLike | None = None,
        uv: ArrayLike | None = None,
        colors: ArrayLike | None = None,
        material: Material | None = None,
        crease_angle: float | None = None,
        flat_shaded: bool = False,
        name: str = "",
    ) -> None:
        points = checks.finite("vertices", vertices, None, 3)
        count = len(points)
        if material is None:
            material = PLAIN if colors is None else WHITE
        if checks.instance("material", material, Material)._needs_uv and uv is None:
            raise ValueError("the material has a texture, so uv must be given")
        if crease_angle is not None:
            crease_angle = checks.number("crease_angle", crease_angle, 0, 180)
        self._set(
            vertices=points,
            faces=_triangles(faces, count),
            normals=None if normals is None else checks.finite("normals", normals, count, 3),
            uv=None if uv is None else checks.finite("uv", uv, count, 2),
            colors=None if colors is None else _vertex_colors(colors, count),
            material=material,
            crease_angle=crease_angle,
            flat_shaded=checks.flag("flat_shaded", flat_shaded),
            name=checks.instance("name", name, str),
            _origin=Origin(),
        )

    def __setstate__(self, state: dict[str, Any]) -> None:
        lacking = {"flat_shaded": False, "_origin": Origin()}  # in pickles of earlier releases
        super().__setstate__(lacking | state)

    def replace(self, **changes: Any) -> Mesh:
        """A copy with some of the constructor's arguments changed."""
        fields = self.__getstate__()
        origin = fields.pop("_origin")
        mesh = Mesh(**fields | changes)
        if mesh.name != self.name:
            origin = origin._replace(path=(*origin.path[:-1], mesh.name))
        if len(mesh.vertices) != len(self.vertices):
            origin = origin._replace(on_head=None)
        mesh._set(_origin=origin)
        return mesh

    def _with(self, **fields: Any) -> Mesh:
        """As `replace`, but nothing is checked, and the arrays that stay are shared."""
        other = Mesh.__new__(Mesh)
        other._set(**self.__getstate__() | fields)
        return other

    def _under(self, *path: str) -> Mesh:
        """The same mesh, as the last of these nested nodes holds it."""
        return self._with(_origin=Origin(path))

    def _with_material(self, material: Material) -> Mesh:
        if material._needs_uv and self.uv is None:
            raise ValueError(f"the part {self._path[-1]!r} has no uv, so it cannot have a texture")
        return self if material is self.material else self._with(material=material)

    @property
    def _path(self) -> tuple[str, ...]:
        """The named nodes above it, and then its name as a part."""
        *above, own = self._origin.path or ("",)
        return (*filter(None, above), own or self.name)

    def transformed(
        self,
        matrix: ArrayLike | None = None,
        *,
        translate: ArrayLike | None = None,
        rotate: ArrayLike | None = None,
        scale: ArrayLike | None = None,
    ) -> Mesh:
        """A moved copy, whose normals follow. The steps are taken in the order below, each about
        the world's origin. A mirror reverses the faces, so that fronts stay fronts.

        Args:
            matrix: 4x4, 3x4 or 3x3, for column vectors.
            scale: One factor, or one for each axis.
            rotate: Degrees round the Y axis, anticlockwise as seen from above. Or three angles,
                which turn it round X, then Y, then Z. Or a 3x3 rotation matrix.
            translate: (x, y, z).

        >>> import npr
        >>> mesh = npr.Mesh([(0, 0, 0), (1, 0, 0), (0, 1, 0)], [(0, 1, 2)])
        >>> mesh.transformed(scale=2, rotate=90, translate=(0, 5, 0)).vertices[1].round().tolist()
        [0.0, 5.0, -2.0]
        """
        whole, before = transform_of(matrix, translate, rotate, scale), self._origin.pose
        pose = whole if before is None else whole @ before
        return self._moved(whole)._with(_origin=self._origin._replace(pose=pose))

    def _moved(self, matrix: Array) -> Mesh:
        if np.array_equal(matrix, np.eye(4)):
            return self
        linear, normals = matrix[:3, :3], self.normals
        if normals is not None:
            normals = normals @ normal_matrix(linear).T
            normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-300)
        vertices = self.vertices @ linear.T + matrix[:3, 3]
        return self._deformed(vertices, normals, is_mirrored=np.linalg.det(linear) < 0)

    def _deformed(self, vertices: Array, normals: Array | None, is_mirrored: bool = False) -> Mesh:
        count = len(self.vertices)
        return self._with(
            vertices=checks.finite("vertices", vertices, count, 3),
            normals=None if normals is None else checks.finite("normals", normals, count, 3),
            faces=self.faces[:, ::-1].copy() if is_mirrored else self.faces,
        )

    @cached_property
    def _opacity(self) -> Opacity:
        material, factors = self.material, []
        if texels := material._texture:
            factors.append((texels.least_alpha, texels.greatest_alpha))
        if self.colors is not None and self.colors.shape[1] == 4:
            factors.append((float(self.colors[:, 3].min()), float(self.colors[:, 3].max())))
        return find_opacity(
            material.alpha,
            factors,
            film_alpha(material.transmission, material.color, material.emission),
            material.alpha_cutoff,
            blend=material.blend,
            may_be_glass=not material.unlit and material.role != "object",
        )

    @cached_property
    def _data(self) -> MeshData:
        material, origin = self.material, self._origin
        return MeshData(
            self.vertices,
            self.faces,
            self.normals,
            self.uv,
            self.colors,
            self.crease_angle,
            self.flat_shaded,
            material.double_sided,
            material.unlit,
            self._opacity,
            material.color,
            material.texture,
            material.wrap,
            material.role,
            material.skin_color,
            ((origin.path or ("",))[-1], self.name, material.name),
            origin.skeleton,
            origin.is_avatar,
            origin.on_head,
        )

    def __repr__(self) -> str:
        return f"<Mesh {self.name!r}: {len(self.vertices):,} vertices, {len(self.faces):,} faces>"
