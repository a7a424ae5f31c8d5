"""Lights."""

from __future__ import annotations

from typing import Any

from numpy.typing import ArrayLike

from .._base import checks
from .._base.checks import Array
from .._base.color import RGB, Color, parse_color
from .._base.frozen import Frozen

MAX_LIGHTS = 4096


class Light(Frozen):
    """A light, made by `Light.directional`, `Light.key`, `Light.point` or `Light.spot`.

    Options that they share:
        color: sRGB.
        intensity: 1 fully lights a surface that faces the light. By default 1; among more than
            three lights that leave it unset, a total of 3 is shared, so they do not blow out.
        shadows: Whether it casts shadows. By default the four strongest lights do.
        distance: For point and spot lights, which fall off as 1 / r^2: how far away the light
            has exactly `intensity`. By default the distance to the subject's centre, and at least
            half the subject's radius. A lamp that stands over a scene's floor reaches no further
            than 1.3 times its height.
    """

    kind: str
    position: Array | None
    direction: Array | None
    color: RGB
    intensity: float | None
    shadows: bool | None
    distance: float | None
    angle: float | None
    softness: float | None
    _is_key = False

    def __init__(self, *args: object, **kwargs: object) -> None:
        raise TypeError("make a light with Light.directional, Light.point or Light.spot")

    @classmethod
    def _of(
        cls, kind: str, color: Color, intensity: Any, shadows: Any, distance: Any, **shape: object
    ) -> Light:
        light = cls.__new__(cls)
        light._set(position=None, direction=None, angle=None, softness=None)
        if distance is not None:
            distance = checks.number("distance", distance, 0, above=True)
        light._set(
            kind=kind,
            color=parse_color("color", color),
            intensity=None if intensity is None else checks.number("intensity", intensity, 0, 1e9),
            shadows=None if shadows is None else checks.flag("shadows", shadows),
            distance=distance,
            **shape,
        )
        return light

    @classmethod
    def directional(
        cls,
        direction: ArrayLike,
        *,
        color: Color = (1.0, 1.0, 1.0),
        intensity: float | None = None,
        shadows: bool | None = None,
    ) -> Light:
        """Parallel light. `direction` is the way it travels, in world space."""
        travel = checks.direction("direction", direction)
        return cls._of("directional", color, intensity, shadows, None, direction=travel)

    @classmethod
    def key(
        cls,
        direction: ArrayLike,
        *,
        color: Color = (1.0, 1.0, 1.0),
        intensity: float | None = None,
        shadows: bool | None = None,
    ) -> Light:
        """A light like the default one. It is directional, but it reaches the subject through a
        room's ceiling or a sky dome, which would leave an ordinary light outside."""
        light = cls.directional(direction, color=color, intensity=intensity, shadows=shadows)
        light._set(_is_key=True)
        return light

    @classmethod
    def point(
        cls,
        position: ArrayLike,
        *,
        color: Color = (1.0, 1.0, 1.0),
        intensity: float | None = None,
        shadows: bool | None = None,
        distance: float | None = None,
    ) -> Light:
        """Light that spreads in all directions from `position`."""
        place = checks.finite("position", position, 3)
        return cls._of("point", color, intensity, shadows, distance, position=place)

    @classmethod
    def spot(
        cls,
        position: ArrayLike,
        direction: ArrayLike,
        angle: float = 30.0,
        *,
        softness: float = 0.15,
        color: Color = (1.0, 1.0, 1.0),
        intensity: float | None = None,
        shadows: bool | None = None,
        distance: float | None = None,
    ) -> Light:
        """A cone of light. `angle` is from its axis to its edge, in degrees, and the light fades
        over the outer `softness` of that angle."""
        shape = {
            "position": checks.finite("position", position, 3),
            "direction": checks.direction("direction", direction),
            "angle": checks.number("angle", angle, 0, 90, above=True),
            "softness": checks.number("softness", softness, 0, 1),
        }
        return cls._of("spot", color, intensity, shadows, distance, **shape)

    def __repr__(self) -> str:
        vectors = (v for v in (self.position, self.direction) if v is not None)
        maker = "key" if self._is_key else self.kind
        return f"Light.{maker}({', '.join(str(tuple(v.round(4).tolist())) for v in vectors)})"


def check_lights(name: str, value: object) -> tuple[Light, ...] | None:
    if value is None:
        return None
    lights = tuple(value) if isinstance(value, (list, tuple)) else (value,)
    for light in lights:
        if not isinstance(light, Light):
            raise TypeError(f"{name} must be a list of Light, but has {type(light).__name__}")
    if len(lights) > MAX_LIGHTS:
        raise ValueError(f"{name} has {len(lights)} lights; the limit is {MAX_LIGHTS}")
    return lights
