"""The common options that may differ between the outputs of one frame."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from .._base.color import parse_color
from .._base.options import COLOR, FLAG, Check, Choice, Number, Offering, Optional
from .._scene.light import Light, check_lights
from .part_rows import PartRows

UNITS_AN_INCH = 254  # in print a unit is 0.1 mm, which gives comic 60 lines an inch


@dataclass(frozen=True)
class Settings:
    lights: tuple[Light, ...] | None = None
    shadows: bool | None = None
    antialias: bool = True
    background: tuple[float, float, float] | str | None = None
    seed: int = 0
    normal_maps: bool = True
    unit: float | None = None
    dpi: float | None = None
    quality: str = "best"
    parts: Any = None  # as given, until a style has made `Directions` of them
    rows: PartRows | None = None  # It is no option, but is set for each plan that `parts` needs.

    @property
    def options(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in SETTINGS}

    @property
    def is_fast(self) -> bool:
        return self.quality == "fast"

    @property
    def supersamples(self) -> bool:
        """Whether a mesh is sampled between the pixels' centres too."""
        return self.antialias and not self.is_fast

    @property
    def fixed_unit(self) -> float | None:
        """The unit that was asked for, outright or by a resolution."""
        return self.unit or (self.dpi and self.dpi / UNITS_AN_INCH)


def _background(name: str, value: object) -> object:
    return value if isinstance(value, str) and value == "transparent" else parse_color(name, value)


def _parts(name: str, value: object) -> object:
    if not isinstance(value, Mapping) or not all(isinstance(v, Mapping) for v in value.values()):
        raise TypeError(
            f'{name} must be a dict from selectors to options, such as {{"*Hat": {{"tone": 1}}}}'
        )
    return value or None


SETTINGS: dict[str, Check] = {
    "lights": check_lights,
    "shadows": Optional(FLAG),
    "antialias": FLAG,
    "background": Offering(Optional(_background), Optional(COLOR)),
    "seed": Number(0, whole=True),
    "normal_maps": FLAG,
    "unit": Optional(Number(0.05, 32)),
    "dpi": Optional(Number(20, 4800)),
    "quality": Choice(("best", "fast")),
    "parts": Optional(_parts),
}


def check_settings(options: Mapping[str, Any]) -> Settings:
    return Settings(**{k: check(k, options[k]) for k, check in SETTINGS.items() if k in options})
