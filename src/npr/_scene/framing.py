"""Where a scene is, and the cameras that frame it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from .._base.checks import Array, Size
from .camera import DEFAULT_FOV, Camera, Orbit, pose_along
from .mesh import Mesh

FILL = 0.92  # of the frame, leaving room for outlines


def _used_vertices(mesh: Mesh) -> Array:
    used = np.zeros(len(mesh.vertices), bool)
    used[mesh.faces.ravel()] = True
    return mesh.vertices if used.all() else mesh.vertices[used]


class Extent:
    """The space that meshes fill. Rendering works in local units, in which their bounding
    sphere has radius 1 about the origin, so scale and offset cost no precision."""

    def __init__(self, meshes: Sequence[Mesh], keep: bool = True) -> None:
        self._meshes = meshes if keep else ()  # to tell whether they are a room
        columns = [np.ascontiguousarray(_used_vertices(mesh).T) for mesh in meshes]
        self.boxes = np.array([(c.min(axis=1), c.max(axis=1)) for c in columns])
        self.bounds = np.array([self.boxes[:, 0].min(axis=0), self.boxes[:, 1].max(axis=0)])
        self.centre: Array = self.bounds[0] / 2 + self.bounds[1] / 2
        half = float((self.bounds[1] - self.centre).max())
        if half == 0:
            raise ValueError("all faces have zero area: the vertices are at one point")
        points = (np.concatenate(columns, axis=1) - self.centre[:, None]) / half
        reach = math.sqrt(np.einsum("ij,ij->j", points, points).max())
        self.radius = half * reach
        self.points: Array = (points / reach).astype(np.float32)  # (3, n), local
        self._fitted: tuple[Size, Camera] | None = None

    def local(self, points: Array) -> Array:
        return np.asarray((points - self.centre) / self.radius)

    @cached_property
    def corners(self) -> Array:
        """(8, 3): the corners of the bounding box, in local units."""
        return np.stack(np.meshgrid(*self.local(self.bounds).T), axis=-1).reshape(8, 3)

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
        forward, up = _directions(orbit.azimuth, orbit.elevation)
        slope = math.tan(math.radians(orbit.fov) / 2)
        usable = min(1, size[0] / size[1]) * (1 + FILL) / 2
        distance = self.radius / math.sin(math.atan(slope * usable))
        scale = orbit.zoom / 2 * (usable / self.radius if orbit.orthographic else 1 / slope)
        pose = pose_along(self.centre - distance * forward, forward, up)
        return Camera._of(pose, np.diag([scale, scale, 1]), None, orbit.orthographic).resized(size)

    def _fit(self, size: Size) -> Camera:
        """The nearest three-quarter view that shows every vertex."""
        opening = self.open_side
        width, height, depth = self.bounds[1] - self.bounds[0]
        # A figure is met near eye level, and a tabletop from above.
        elevation = np.interp(
            height / max(min(width, depth), 1e-9 * self.radius), [0.2, 0.6, 1.3], [36, 20, 10]
        )
        forward, up = _directions(
            *((30, float(elevation)) if opening is None else (opening + 8, 5))
        )
        axes = pose_along(np.zeros(3), forward, up)[:3, :3]
        x, y, z = axes.astype(np.float32) @ self.points
        slope = FILL * math.tan(math.radians(DEFAULT_FOV) / 2)
        sides = ((x, slope * size[0] / size[1]), (y, slope))
        back = max(float((u - s * z).max() + (-u - s * z).max()) / (2 * s) for u, s in sides)
        back = max(back, 0.05 - float(z.min()))
        shifts = []
        for u, s in sides:
            shift = float((u - s * z).max() - (-u - s * z).max()) / 2
            seen = (u - shift) / (z + back)  # the slack axis is centred as it is seen
            shifts.append(shift + back * float(seen.max() + seen.min()) / 2)
        eye = self.centre + self.radius * (np.array([*shifts, -back]) @ axes)
        return Camera(eye, eye + self.radius * forward).resized(size)

    @cached_property
    def open_side(self) -> float | None:
        """If the scene is a room with one wall missing, the azimuth that looks in through it."""
        sides = self.bounds[1] - self.bounds[0]
        if sides.min() < 0.1 * sides.max() or self.points.shape[1] > 200_000:
            return None
        walls = {0: (2, 1), 90: (0, 1), 180: (2, 0), 270: (0, 0)}
        cover = dict.fromkeys(walls, 0.0)
        for mesh, box in zip(self._meshes, self.boxes, strict=False):
            for azimuth, (axis, end) in walls.items():
                margin = 0.03 * sides[axis]
                if abs(box[end, axis] - self.bounds[end, axis]) < margin:
                    near = abs(mesh.vertices[:, axis] - self.bounds[end, axis]) < margin
                    faces = mesh.faces[near[mesh.faces[:, 0]]]
                    a, b, c = mesh.vertices[faces[near[faces].all(axis=1)].T] / sides
                    cover[azimuth] += abs(np.cross(b - a, c - a)[:, axis]).sum() / 2
        least, second = sorted(cover, key=cover.__getitem__)[:2]
        return least if cover[least] < 0.2 and cover[second] > 0.8 else None


def _directions(azimuth: float, elevation: float) -> tuple[Array, Array]:
    """Forward and up, for a camera that looks at the centre from these angles."""
    a, e = math.radians(azimuth), math.radians(elevation)
    level = np.array([math.sin(a), 0, math.cos(a)])
    pole = np.array([0.0, 1.0, 0.0])
    return -(level * math.cos(e) + pole * math.sin(e)), pole * math.cos(e) - level * math.sin(e)
