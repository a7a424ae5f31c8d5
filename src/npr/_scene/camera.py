"""Cameras: a pose and a projection, or an orbit that finds them from the scene."""

from __future__ import annotations

import math
from dataclasses import dataclass
from operator import mul

import numpy as np
from numpy.typing import ArrayLike

from .._analysis.buffers.lens import Pinhole
from .._base import checks
from .._base.checks import Array, Size
from .._base.frozen import Frozen
from .transforms import affine, is_rotation

DEFAULT_FOV = 30.0


def pose_along(eye: Array, forward: Array, up: Array) -> Array:
    """The world_to_camera matrix, with OpenCV axes, for unit `forward` not parallel to `up`."""
    # Plain floats are several times faster than arrays of three, and this runs in every frame.
    (x, y, z), (a, b, c), place = forward.tolist(), up.tolist(), eye.tolist()
    rise = x * a + y * b + z * c
    axes = (y * c - z * b, z * a - x * c, x * b - y * a), (x * rise - a, y * rise - b, z * rise - c)
    rows = [[part / math.hypot(*axis) for part in axis] for axis in axes] + [[x, y, z]]
    return np.array([*([*row, -sum(map(mul, row, place))] for row in rows), [0, 0, 0, 1]], float)


def _look_at(eye: ArrayLike, target: ArrayLike, up: ArrayLike | None) -> Array:
    origin = checks.finite("eye", eye, 3)
    offset = checks.finite("target", target, 3) - origin
    if not offset.any():
        raise ValueError("eye and target must differ")
    forward = checks.direction("target", offset)
    upward = checks.direction("up", (0, 1, 0) if up is None else up)
    if abs(forward @ upward) > 1 - 1e-12:
        if up is not None:
            raise ValueError("up must not be parallel to the line from eye to target")
        upward = np.array([0, 0, forward[1]])
    return pose_along(origin, forward, upward)


class Camera(Frozen):
    """A perspective camera at `eye` that looks at `target`. Near and far come from the scene.

    Args:
        up: The world direction that points up in the picture; +Y by default.
        fov: The vertical field of view, in degrees.

    Attributes:
        world_to_camera: 4x4, with OpenCV's axes: X right, Y down, Z forward.
        size: (width, height) in pixels if the camera was made for one, otherwise None.
        is_orthographic: If true, `K` maps camera (x, y, 1) to pixels, with no division by z.
    """

    world_to_camera: Array
    size: Size | None
    is_orthographic: bool
    _lens: Array  # K for an image of `size`; without a size, for one pixel of height

    def __init__(
        self,
        eye: ArrayLike,
        target: ArrayLike = (0, 0, 0),
        *,
        up: ArrayLike | None = None,
        fov: float = DEFAULT_FOV,
    ) -> None:
        focal = 0.5 / math.tan(math.radians(checks.number("fov", fov, 0.001, 179)) / 2)
        self._place(_look_at(eye, target, up), np.diag([focal, focal, 1]), None, False)

    def _place(self, pose: Array, lens: Array, size: Size | None, orthographic: bool) -> Camera:
        self._set(world_to_camera=pose, _lens=lens, size=size, is_orthographic=orthographic)
        return self

    @classmethod
    def _of(cls, pose: Array, lens: Array, size: Size | None, orthographic: bool) -> Camera:
        return cls.__new__(cls)._place(pose, lens, size, orthographic)

    @classmethod
    def orthographic(
        cls, eye: ArrayLike, target: ArrayLike, height: float, *, up: ArrayLike | None = None
    ) -> Camera:
        """A parallel projection that shows `height` scene units from top to bottom."""
        scale = 1 / checks.number("height", height, 0, above=True)
        return cls._of(_look_at(eye, target, up), np.diag([scale, scale, 1]), None, True)

    @classmethod
    def from_opencv(cls, K: ArrayLike, world_to_camera: ArrayLike, size: int | Size) -> Camera:
        """A calibrated pinhole camera.

        Args:
            K: 3x3, in pixels, with the centre of the first pixel at (0, 0).
            world_to_camera: 4x4 or 3x4, a rotation and a translation, with Z forward.
            size: The (width, height) that K is for. K is scaled to suit any other size.
        """
        lens = checks.finite("K", K, 3, 3)
        if min(lens[0, 0], lens[1, 1]) <= 0 or not np.allclose(
            lens.flat[[3, 6, 7, 8]], [0, 0, 0, 1]
        ):
            raise ValueError("K must be [[fx, s, cx], [0, fy, cy], [0, 0, 1]] with fx, fy above 0")
        pose = affine("world_to_camera", world_to_camera)
        if not is_rotation(pose[:3, :3]):
            raise ValueError("world_to_camera must rotate and translate, without scale or mirror")
        return cls._of(pose, lens, checks.size("size", size), False)

    @classmethod
    def from_opengl(
        cls,
        camera_to_world: ArrayLike,
        size: int | Size,
        *,
        fov: float | None = None,
        K: ArrayLike | None = None,
    ) -> Camera:
        """A camera with the pose that Blender, pyrender, MuJoCo and NeRF datasets give.

        Args:
            camera_to_world: 4x4 or 3x4, for a camera that looks along its -Z axis with Y up. A
                scale, as a Blender object may have, is left out.
            size: The (width, height) of its images.
            fov: The vertical field of view, in degrees.
            K: In place of `fov`, the intrinsic matrix as `from_opencv` takes it.

        >>> import numpy as np, npr
        >>> npr.Camera.from_opengl(np.eye(4), (640, 480), fov=90).K[1, 1].round().item()
        240.0
        """
        if (fov is None) == (K is None):
            raise ValueError("give one of fov, the vertical field of view in degrees, and K")
        pose = affine("camera_to_world", camera_to_world)
        axes = pose[:3, :3] / np.maximum(np.linalg.norm(pose[:3, :3], axis=0), 1e-300)
        if not is_rotation(axes):
            raise ValueError("camera_to_world must rotate and translate, without shear or mirror")
        rotation = (axes * [1, -1, -1]).T
        if fov is not None:
            K = cls((0, 0, 1), fov=fov).resized(size).K
        assert K is not None
        return cls.from_opencv(K, np.column_stack([rotation, -rotation @ pose[:3, 3]]), size)

    @property
    def eye(self) -> Array:
        """The camera's position in world space."""
        return -np.linalg.solve(self.world_to_camera[:3, :3], self.world_to_camera[:3, 3])

    @property
    def K(self) -> Array:
        """The 3x3 intrinsic matrix in pixels, for a camera that has a `size`."""
        if self.size is None:
            raise AttributeError("K needs an image size: use camera.resized(size).K")
        return self._lens

    @property
    def _pinhole(self) -> Pinhole:
        return Pinhole(self.K, self.world_to_camera, self.is_orthographic)

    def resized(self, size: int | Size) -> Camera:
        """The same view for an image of `size`."""
        width, height = size = checks.size("size", size)
        if size == self.size:
            return self
        lens = self._lens.copy()
        if self.size is None:
            lens[:2, :2] *= height
            lens[:2, 2] = (width - 1) / 2, (height - 1) / 2
        else:
            lens[:2, 2] += 0.5
            lens[:2] *= np.divide(size, self.size)[:, None]
            lens[:2, 2] -= 0.5
        return self._of(self.world_to_camera, lens, size, self.is_orthographic)

    def __repr__(self) -> str:
        kind = "orthographic" if self.is_orthographic else "perspective"
        return f"<Camera: {kind}, at ({', '.join(f'{x:.4g}' for x in self.eye)})>"


@dataclass(frozen=True, init=False)
class Orbit:
    """A camera that frames whatever it is used on. Its distance does not change as it turns.

    Args:
        azimuth: Degrees round the Y axis; 0 looks from +Z and 90 from +X.
        elevation: Degrees above the horizon, -90..90.
        zoom: At 1 the subject's bounding sphere fits the frame; 2 shows it twice as large.
        fov: The vertical field of view at zoom 1, in degrees.
        orthographic: Use a parallel projection.
    """

    azimuth: float
    elevation: float
    zoom: float
    fov: float
    orthographic: bool

    def __init__(
        self,
        azimuth: float = 30.0,
        elevation: float = 20.0,
        *,
        zoom: float = 1.0,
        fov: float = DEFAULT_FOV,
        orthographic: bool = False,
    ) -> None:
        vars(self).update(
            azimuth=checks.number("azimuth", azimuth),
            elevation=checks.number("elevation", elevation, -90, 90),
            zoom=checks.number("zoom", zoom, 0.001, 1000),
            fov=checks.number("fov", fov, 0.001, 179),
            orthographic=checks.flag("orthographic", orthographic),
        )
