"""The public call that makes a camera or a light, from which Python or TOML can be written."""

from __future__ import annotations

import inspect
import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from .._base.frozen import Frozen
from .camera import Camera, Orbit
from .light import Light

DIGITS = 12  # Rounding to these hides the noise of arithmetic, and moves nothing.


class Recipe(NamedTuple):
    maker: Callable[..., Any]
    arguments: dict[str, Any]

    def made(self) -> Any:
        """It remembers this recipe, which has the numbers as they were written."""
        inspect.signature(self.maker).bind(**self.arguments)
        made = self.maker(**self.arguments)
        if isinstance(made, Frozen):
            made._cached(Recipe, lambda: self)
        return made


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return tuple(map(_plain, value))
    return round(float(value), DIGITS) + 0.0 if isinstance(value, np.floating) else value


def _from_attributes(maker: Callable[..., Any], made: object) -> Recipe:
    parameters = inspect.signature(maker).parameters.values()
    values = ((own, _plain(getattr(made, own.name))) for own in parameters)
    return Recipe(maker, {own.name: value for own, value in values if value != own.default})


def _of_camera(camera: Camera) -> Recipe:
    if camera.size and not camera.is_orthographic:
        return _from_attributes(Camera.from_opencv, camera)
    _, down, forward = camera.world_to_camera[:3, :3]
    pose = {"eye": camera.eye, "target": camera.eye + forward, "up": -down}
    pose = {name: _plain(value) for name, value in pose.items()}
    height = (camera.size[1] if camera.size else 1) / camera._lens[1, 1]  # at a distance of 1
    if camera.is_orthographic:
        return Recipe(Camera.orthographic, pose | {"height": _plain(height)})
    return Recipe(Camera, pose | {"fov": round(math.degrees(2 * math.atan(height / 2)), DIGITS)})


def recipe_of(value: Camera | Orbit | Light) -> Recipe:
    if isinstance(value, Orbit):
        return _from_attributes(Orbit, value)
    if isinstance(value, Camera):
        return value._cached(Recipe, lambda: _of_camera(value))
    maker = getattr(Light, "key" if value._is_key else value.kind)
    return value._cached(Recipe, lambda: _from_attributes(maker, value))
