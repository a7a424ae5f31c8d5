"""The camera of the viewer, as the pointer moves it."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from .._base.checks import Array
from .._frame.frame import Frame
from .._scene.camera import DEFAULT_FOV, Camera
from .calls import Written, called

TURN = math.radians(200)  # for a drag as long as the picture is high
STEEP = math.radians(75)  # beyond this, a rounded eye would no longer tell which way is up
NEAREST, FARTHEST = 0.01, 100  # in the subject's radii
DIGITS = 3  # beyond the first of the view's height, so that rounding moves nothing by a pixel
LEVEL = 1e-3  # the most that the horizon may tilt, as a sine
AXES = np.array([(0, 1, 0), (0, 0, 1), (0, -1, 0), (0, 0, -1), (1, 0, 0), (-1, 0, 0)], float)


def _pole(right: Array, up: Array) -> Array:
    """The world's axis that points up in a level view. A tilted view turns round its own."""
    level = (axis for axis in AXES if abs(axis @ right) < LEVEL and axis @ up > -LEVEL)
    return np.asarray(next(level, up))


@dataclass(frozen=True)
class Trackball:
    """An eye on a sphere round `target`. It keeps the horizon level, as a turntable does."""

    target: Array
    pole: Array
    right: Array
    elevation: float  # radians
    distance: float
    slope: float  # the view's height at the target, over the distance
    is_orthographic: bool
    radius: float  # of the subject

    @classmethod
    def of(cls, frame: Frame) -> Trackball:
        """It shows what this frame shows, and turns round the middle of what is in view."""
        camera, (right, up, back) = frame.view.camera, frame.view.rotation
        distance, pole = frame.focus.depth * frame.view.radius, _pole(right, up)
        slope = frame.size[1] / camera.K[1, 1] / (distance if camera.is_orthographic else 1)
        elevation = math.atan2(back @ pole, up @ pole)
        return cls(
            camera.eye - distance * back,
            pole,
            right,
            elevation,
            distance,
            slope,
            camera.is_orthographic,
            frame.view.radius,
        )

    @property
    def rotation(self) -> Array:
        """From the world to view space: its rows are right, up and back."""
        level = np.cross(self.right, self.pole)
        back = math.cos(self.elevation) * level + math.sin(self.elevation) * self.pole
        return np.array([self.right, np.cross(back, self.right), back])

    def turned(self, across: float, down: float) -> Trackball:
        """After a drag, in heights of the picture. The near side follows the pointer."""
        angle = -across * TURN
        right = math.cos(angle) * self.right + math.sin(angle) * np.cross(self.pole, self.right)
        elevation = min(max(self.elevation + down * TURN, -math.pi / 2), math.pi / 2)
        return replace(self, right=right, elevation=elevation)

    def panned(self, across: float, down: float) -> Trackball:
        shift = np.array([-across, down]) @ self.rotation[:2] * self.distance * self.slope
        return replace(self, target=self.target + shift)

    def zoomed(self, doublings: float) -> Trackball:
        """In perspective the eye walks toward the target, so that it can enter a room."""
        height = self.distance * self.slope / self.radius
        wanted = math.log2(height) - doublings
        factor = 2 ** min(max(wanted, math.log2(NEAREST)), math.log2(FARTHEST)) / height
        if self.is_orthographic:
            return replace(self, slope=self.slope * factor)
        return replace(self, distance=self.distance * factor)

    def camera(self) -> Written:
        height = self.distance * self.slope
        digits = DIGITS - math.floor(math.log10(min(height, self.distance)))
        eye, target = (
            tuple((point.round(digits) + 0.0).tolist())
            for point in (self.target + self.distance * self.rotation[2], self.target)
        )
        named: dict[str, object] = {}
        up = self.pole if abs(self.elevation) < STEEP else self.rotation[1]
        if (up != AXES[0]).any():
            named["up"] = tuple((up.round(DIGITS) + 0.0).tolist())
        if self.is_orthographic:
            return called(Camera.orthographic, eye, target, round(float(height), digits), **named)
        fov = float(f"{math.degrees(2 * math.atan(self.slope / 2)):.4g}")
        return called(Camera, eye, target, **named, **({} if fov == DEFAULT_FOV else {"fov": fov}))
