"""Nodes, and the keys that move them."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._base.checks import Array

LONGEST_LEAD = 0.1  # seconds. Exporters put the first key at frame 1, which still starts at 0.


def compose(translation: ArrayLike, rotation: ArrayLike, scale: ArrayLike) -> Array:
    """A 4x4 matrix. The rotation is a quaternion (x, y, z, w) of any length."""
    x, y, z, w = np.asarray(rotation, float).tolist()
    twice = 2 / (x * x + y * y + z * z + w * w or 1)
    tx, ty, tz = np.asarray(translation, float).tolist()
    matrix = np.array(
        [
            [1 - twice * (y * y + z * z), twice * (x * y - w * z), twice * (x * z + w * y), tx],
            [twice * (x * y + w * z), 1 - twice * (x * x + z * z), twice * (y * z - w * x), ty],
            [twice * (x * z - w * y), twice * (y * z + w * x), 1 - twice * (x * x + y * y), tz],
            [0, 0, 0, 1],
        ]
    )
    matrix[:3, :3] *= np.asarray(scale)
    return matrix


@dataclass(frozen=True)
class Channel:
    node: int
    path: str
    interpolation: str
    times: Array
    values: Array  # (keys, 1, width), or (keys, 3, width) with a spline's tangents

    def at(self, time: float) -> Array:
        points = self.values[:, self.values.shape[1] // 2]
        after = int(self.times.searchsorted(time, "right"))
        if after in (0, len(self.times)) or self.interpolation == "STEP":
            return np.asarray(points[max(after - 1, 0)])
        span = self.times[after] - self.times[after - 1]
        t = (time - self.times[after - 1]) / span
        a, b = points[after - 1 : after + 1]
        if self.interpolation == "CUBICSPLINE":
            leaving, arriving = self.values[after - 1, 2], self.values[after, 0]
            tangents = span * t * (1 - t) * ((1 - t) * leaving - t * arriving)
            return np.asarray(a + (b - a) * t * t * (3 - 2 * t) + tangents)
        if self.path == "rotation":  # along the shorter arc, at an even rate
            b = b if a @ b >= 0 else -b
            angle = math.acos(min(a @ b, 1))
            if angle > 1e-6:
                return np.asarray(a * math.sin((1 - t) * angle) + b * math.sin(t * angle))
        return np.asarray(a + (b - a) * t)


@dataclass(frozen=True)
class Clip:
    name: str
    channels: Sequence[Channel]

    @property
    def duration(self) -> float:
        """The time of its last key."""
        return max((float(channel.times[-1]) for channel in self.channels), default=0.0)

    @property
    def start(self) -> float:
        first = min((float(channel.times[0]) for channel in self.channels), default=0.0)
        return first if abs(first) > LONGEST_LEAD and first < self.duration else 0.0

    @property
    def length(self) -> float:
        return self.duration - self.start


@dataclass(frozen=True)
class Node:
    parent: int | None
    values: Mapping[str, Array]  # translation, rotation, scale and morph weights at rest
    matrix: Array | None
    name: str = ""


class Play(NamedTuple):
    """Some of a scene's clips, played together. A lone number stands for just that clip."""

    clips: tuple[int, ...]
    in_place: bool = False


Played = int | Play | None  # None is the pose at rest


def play_of(played: Played) -> Play:
    return played if isinstance(played, Play) else Play(() if played is None else (played,))
