"""Where a scene is, and the cameras that frame it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .._analysis.meshes import Units
from .._analysis.rooms import Opening, find_opening
from .._analysis.subject import DOME, FLOOR, SUBJECT, Backdrop, find_backdrop
from .._base.checks import Array, Size
from .camera import DEFAULT_FOV, Camera, Orbit, pose_along
from .mesh import Mesh

FILL = 0.92  # of the frame, leaving room for outlines
MOST_ROOM_POINTS = 200_000
ENCLOSING = (None, "wall", "ground")  # the declared roles of what may make a room


def _used(mesh: Mesh, faces: Array) -> Array | slice:
    """Selects the vertices that these faces use."""
    used = np.zeros(len(mesh.vertices), bool)
    used[faces.ravel()] = True
    return slice(None) if used.all() else np.flatnonzero(used)


def _columns(meshes: Sequence[Mesh], used: Sequence[Array | slice]) -> list[Array]:
    """(3, n) for each mesh."""
    pairs = zip(meshes, used, strict=True)
    return [np.ascontiguousarray(mesh.vertices[rows].T) for mesh, rows in pairs]


def _boxes(columns: Sequence[Array]) -> Array:
    return np.array([(c.min(axis=1), c.max(axis=1)) for c in columns])


def _around(boxes: Array) -> Array:
    return np.array([boxes[:, 0].min(axis=0), boxes[:, 1].max(axis=0)])


def _sphere(columns: Sequence[Array], bounds: Array) -> tuple[Array, float, Array]:
    """The centre and radius of a sphere round the points, and the points in its units."""
    centre = bounds[0] / 2 + bounds[1] / 2
    half = float((bounds[1] - centre).max())
    if half == 0:
        raise ValueError("all faces have zero area: the vertices are at one point")
    points = (np.concatenate(columns, axis=1) - centre[:, None]) / half
    reach = math.sqrt(np.einsum("ij,ij->j", points, points).max())
    return centre, half * reach, (points / reach).astype(np.float32)


class _Aim(NamedTuple):
    """What automatic cameras keep in view."""

    bounds: Array
    centre: Array
    radius: float
    points: Array  # (3, n), in that sphere's units


def _with_floor_cropped(meshes: Sequence[Mesh], backdrop: Backdrop) -> _Aim | None:
    """The subject, with its floor shrunk toward the middle of what stands on it."""
    if backdrop.cropped is None:
        return None
    roles = backdrop.roles or [np.array(SUBJECT)] * len(meshes)
    floor: list[Array] = []
    rest: list[Array] = []
    for mesh, role, is_floor in zip(meshes, roles, backdrop.cropped, strict=True):
        for columns, chosen in ((floor, is_floor), (rest, ~is_floor)):
            if len(faces := mesh.faces[chosen & (role == SUBJECT)]):
                columns += _columns([mesh], [_used(mesh, faces)])
    if not rest:
        return None
    middle = np.hstack(rest).mean(axis=1, keepdims=True)
    columns = rest + [middle + (own - middle) * backdrop.framed_share for own in floor]
    bounds = _around(_boxes(columns))
    return _Aim(bounds, *_sphere(columns, bounds))


class Extent:
    """The space that meshes fill. Rendering works in local units, in which the bounding sphere of
    their subject has radius 1 about the origin, so scale and offset cost no precision.

    `keep` holds on to the meshes, to tell whether they are a room. A pose takes its backdrop and
    its room from the extent of another that it is `like`.
    """

    def __init__(
        self, meshes: Sequence[Mesh], keep: bool = True, like: Extent | None = None
    ) -> None:
        self._like = like
        self._used: list[Array | slice] = (
            like._used if like else [_used(mesh, mesh.faces) for mesh in meshes]
        )
        columns = _columns(meshes, self._used)
        self.boxes = _boxes(columns)
        self.bounds = self.subject_bounds = _around(self.boxes)
        centre, radius, points = whole = _sphere(columns, self.bounds)
        self._backdrop: Backdrop = (
            like._backdrop if like else find_backdrop([mesh._data for mesh in meshes])
        )
        self.roles, self.floors, self.floor_ratio, _ = self._backdrop
        subject = [(mesh, mesh.faces) for mesh in meshes]
        self._framed: list[Array | slice] = like._framed if like else []
        if self.roles is not None:
            if not like:
                kept = zip(meshes, self.roles, strict=True)
                subject = [(mesh, mesh.faces[own == SUBJECT]) for mesh, own in kept]
                self._framed = [_used(*each) for each in subject]
            columns = [own for own in _columns(meshes, self._framed) if own.size]
            self.subject_bounds = _around(_boxes(columns))
            centre, radius, points = _sphere(columns, self.subject_bounds)
        self.centre, self.radius = centre, radius
        self.points = points  # (3, n): the subject's, in local units
        self.whole_centre, self.whole_radius = self.local(whole[0]), whole[1] / radius
        self._subject = [own for own in subject if len(own[1])] if keep else []
        whole_subject = _Aim(self.subject_bounds, centre, radius, points)
        self._aim = _with_floor_cropped(meshes, self._backdrop) or whole_subject
        self._fitted: tuple[Size, Camera] | None = None

    @property
    def units(self) -> Units:
        return Units(self.centre, self.radius, self.whole_radius)

    def local(self, points: Array) -> Array:
        return np.asarray((points - self.centre) / self.radius)

    @property
    def middles(self) -> Array:
        """Of each mesh's box, in local units."""
        return np.asarray(self.local(self.boxes).mean(axis=1))

    def _corners(self, bounds: Array) -> Array:
        return np.stack(np.meshgrid(*self.local(bounds).T), axis=-1).reshape(8, 3)

    @cached_property
    def corners(self) -> Array:
        """(8, 3): the corners of the box round everything, in local units."""
        return self._corners(self.bounds)

    @cached_property
    def subject_corners(self) -> Array:
        return self._corners(self.subject_bounds)

    def roles_at(self, mesh: Array, face: Array) -> Array:
        """The roles of these faces, each given by its mesh and its number there."""
        if self.roles is None:
            return np.full(len(face), SUBJECT, np.uint8)
        starts = np.cumsum([0, *map(len, self.roles)])
        return np.asarray(np.concatenate(self.roles)[starts[mesh] + face])

    @cached_property
    def has_backdrop(self) -> bool:
        if self._like:
            return self._like.has_backdrop
        return any(np.isin(own, (FLOOR, DOME)).any() for own in self.roles or ())

    def camera(self, camera: Camera | Orbit | None, size: Size) -> Camera:
        """The camera that a `camera` option means for this scene, with a size."""
        if isinstance(camera, Orbit):
            return self._orbit(camera, size)
        if camera is not None:
            return camera.resized(size)
        fitted = self._fitted
        if fitted is None or fitted[0] != size:
            self._fitted = fitted = size, self._fit(size)
        return fitted[1]

    def _orbit(self, orbit: Orbit, size: Size) -> Camera:
        _, centre, radius, _ = self._aim
        forward, up = _directions(orbit.azimuth, orbit.elevation)
        slope = math.tan(math.radians(orbit.fov) / 2)
        usable = min(1, size[0] / size[1]) * (1 + FILL) / 2
        distance = radius / math.sin(math.atan(slope * usable))
        scale = orbit.zoom / 2 * (usable / radius if orbit.orthographic else 1 / slope)
        pose = pose_along(centre - distance * forward, forward, up)
        focal, (x, y) = scale * size[1], ((side - 1) / 2 for side in size)
        lens = np.array([[focal, 0, x], [0, focal, y], [0, 0, 1]])
        return Camera._of(pose, lens, size, orbit.orthographic)

    def _fit(self, size: Size) -> Camera:
        """The nearest three-quarter view that shows every vertex of the subject."""
        bounds, centre, radius, points = self._aim
        width, height, depth = bounds[1] - bounds[0]
        # A figure is met near eye level, and a tabletop from above.
        elevation = np.interp(
            height / max(min(width, depth), 1e-9 * radius), [0.2, 0.6, 1.3], [36, 20, 10]
        )
        forward, up = _directions(*(self.opening[:2] if self.opening else (30, float(elevation))))
        axes = pose_along(np.zeros(3), forward, up)[:3, :3]
        x, y, z = axes.astype(np.float32) @ points
        slope = FILL * math.tan(math.radians(DEFAULT_FOV) / 2)
        sides = ((x, slope * size[0] / size[1]), (y, slope))
        back = max(float((u - s * z).max() + (-u - s * z).max()) / (2 * s) for u, s in sides)
        back = max(back, 0.05 - float(z.min()))
        shifts = []
        for u, s in sides:
            shift = float((u - s * z).max() - (-u - s * z).max()) / 2
            seen = (u - shift) / (z + back)  # the slack axis is centred as it is seen
            shifts.append(shift + back * float(seen.max() + seen.min()) / 2)
        eye = centre + radius * (np.array([*shifts, -back]) @ axes)
        return Camera(eye, eye + radius * forward).resized(size)

    @cached_property
    def opening(self) -> Opening | None:
        """If the subject is a room with walls missing, the way to look in."""
        if self._like:
            return self._like.opening
        sides = self.subject_bounds[1] - self.subject_bounds[0]
        is_slab = sides.min() < 0.1 * sides.max()
        shell = [(m.vertices, faces) for m, faces in self._subject if m.material.role in ENCLOSING]
        if is_slab or not shell or self.points.shape[1] > MOST_ROOM_POINTS:
            return None
        return find_opening(shell, self.subject_bounds)


def _directions(azimuth: float, elevation: float) -> tuple[Array, Array]:
    """Forward and up, for a camera that looks at the centre from these angles."""
    a, e = math.radians(azimuth), math.radians(elevation)
    x, z, level, rise = math.sin(a), math.cos(a), math.cos(e), math.sin(e)
    return np.array([-x * level, -rise, -z * level]), np.array([-x * rise, level, -z * rise])
