"""Lights in view space, packed for lib/lights.glsl."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np

from .._base.checks import Array
from .._base.color import LUMA, to_linear
from .._geometry.view import View
from .._gpu.graph import streamed
from .._scene.constants import SceneConstants
from .._scene.light import Light

KEY_LIGHT = -0.55, 0.55, 0.63  # toward the light, in view space: above left
ROOM_LIGHT = -0.42, 0.26, 0.87  # lower, to reach in under a ceiling
CORNER_LIGHT = -0.17, 0.44, 0.88  # nearer the camera, to reach both walls
LEAST_REACH, LAMP_REACH = 0.5, 1.3  # in the subject's radii, and in the lamp's heights
OPEN_CONE = -2, -3  # cosines that every direction passes
SHARED_INTENSITY = 3
AUTOMATIC_CASTERS = 4


def _usual_reach(place: Array, ground: Array | None) -> float:
    """The default distance of a light at this local position. A lamp is for what is below it."""
    reach = max(math.hypot(*place), LEAST_REACH)
    if ground is None or not ((ground[0] <= place) & (place <= ground[1]))[::2].all():
        return reach
    height = place[1] - ground[0, 1]
    return min(reach, LAMP_REACH * height) if height > 0 else reach


def _local_rows(lights: Sequence[Light], view: View, ground: Array | None) -> Array:
    """(n, 3, 4): place and whether it is a position; colour and inner cosine; axis and outer."""
    unset = min(1, SHARED_INTENSITY / max(1, sum(light.intensity is None for light in lights)))
    rows = np.zeros((len(lights), 3, 4))
    rows[:, 1, :3] = to_linear([light.color for light in lights])
    rows[:, 1:, 3] = OPEN_CONE
    for row, light in zip(rows, lights, strict=True):
        row[1, :3] *= unset if light.intensity is None else light.intensity
        if light.direction is not None:
            row[2, :3] = light.direction
            row[0, :3] = -row[2, :3]
        if light.position is not None:
            row[0] = *(light.position - view.centre) / view.radius, 1
            reach = _usual_reach(row[0, :3], ground)
            row[1, :3] *= (light.distance / view.radius if light.distance else reach) ** 2
        if light.angle is not None and light.softness is not None:
            row[2, 3] = math.cos(math.radians(light.angle))
            row[1, 3] = math.cos(math.radians(light.angle * (1 - light.softness))) + 1e-6
    return rows


@cache
def _default_rows(toward: tuple[float, float, float]) -> Array:
    way = np.divide(toward, math.hypot(*toward))
    return np.array([[[*way, 0], [1, 1, 1, OPEN_CONE[0]], [*-way, OPEN_CONE[1]]]])


class Lighting:
    """`rows` has the lights in view space, and `local_rows` in local units. `casters` are the
    numbers of those that cast shadows."""

    def __init__(
        self, lights: Sequence[Light] | None, view: View, constants: SceneConstants
    ) -> None:
        self._origin = view.origin
        self.uniforms: dict[str, Any] = {
            "MANY_LIGHTS": False,
            "COLORED_LIGHT": False,
            "NPR_DISTANT_KEY": True,
        }
        if lights is None:
            corner = CORNER_LIGHT if constants.is_corner else KEY_LIGHT
            self.rows = _default_rows(ROOM_LIGHT if constants.is_room else corner)
            self.local_rows = self.rows.copy()
            self.local_rows[0, ::2, :3] = self.rows[0, ::2, :3] @ view.rotation
            self.casters, self.are_keys, self.uniforms["key_light"] = [0], [True], self.rows[0]
        else:
            unlit = [] if lights else [Light.directional(-(KEY_LIGHT @ view.rotation), intensity=0)]
            self._place(lights or unlit, view, constants.ground)

    @property
    def toward_key(self) -> Array:
        """From the subject's middle to the strongest light, in view space."""
        *place, is_position = self.uniforms["key_light"][0]
        toward: Array = place - self._origin * is_position
        return toward / (float(np.linalg.norm(toward)) or 1)

    def _place(self, lights: Sequence[Light], view: View, ground: Array | None) -> None:
        self.local_rows = local = _local_rows(lights, view, ground)
        self.rows = rows = local.copy()
        rows[:, 0], rows[:, 2, :3] = (
            local[:, 0] @ view.local_to_view.T,
            local[:, 2, :3] @ view.rotation.T,
        )
        squared = (local[:, 0, :3] ** 2).sum(axis=1)
        power = rows[:, 1, :3] @ LUMA / np.where(rows[:, 0, 3] > 0, np.maximum(squared, 0.25), 1)
        order = np.argsort(-power, kind="stable").tolist()
        automatic = [i for i in order if lights[i].shadows is None][:AUTOMATIC_CASTERS]
        self.casters = [i for i in order if power[i] and (lights[i].shadows or i in automatic)]
        self.are_keys = [light._is_key for light in lights]
        self.uniforms = {"MANY_LIGHTS": len(rows) > 1, "key_light": rows[order[0]]}
        self.uniforms["NPR_DISTANT_KEY"] = not rows[order[0], 0, 3]
        self.uniforms["COLORED_LIGHT"] = np.ptp(rows[:, 1, :3], axis=1).any()
        if len(rows) > 1:
            self.uniforms["light_table"] = streamed(rows, "rgba32f")
