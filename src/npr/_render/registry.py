"""The one list of styles, behind `render` and the gallery."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from .._base.checks import Array
from .._base.options import Check, Options
from .._frame.canvas import Canvas
from .._frame.frame import Frame
from .._frame.passes import Output, picture
from .._frame.settings import SETTINGS, Settings, check_settings
from .._gpu.graph import Texture

Layer = Texture | Output | Callable[[], Texture]  # a function, if describing it costs time
Plan = Callable[[Canvas, Options], Mapping[str, Layer]]
"""Describes a style's passes. Returns the picture under "", and each layer under its name."""


class Style(NamedTuple):
    function: Callable[..., Array]
    plan: Plan
    options: Mapping[str, Check]
    layers: Sequence[str]

    @property
    def defaults(self) -> dict[str, Any]:
        """Every keyword of the function but `size` and `camera`, which belong to the frame."""
        keywords = self.function.__kwdefaults__ or {}
        return {name: value for name, value in keywords.items() if name not in ("size", "camera")}

    def check(self, given: Mapping[str, Any]) -> tuple[Settings, dict[str, Any]]:
        values = self.defaults
        for name in given:
            if name not in values:
                known = ", ".join(values)
                raise TypeError(f"{self.function.__name__} has no option {name!r}; it has {known}")
        values.update(given)
        own = {k: self.options[k](k, v) for k, v in values.items() if k not in SETTINGS}
        return check_settings(values), own

    def output(self, frame: Frame, settings: Settings, own: dict[str, Any], layer: str) -> Output:
        def build() -> tuple[Canvas, Mapping[str, Layer]]:
            canvas = Canvas(frame, settings)
            return canvas, self.plan(canvas, Options(**own))

        # A style and its layers share their passes. Arrays and such are told apart by identity,
        # which holds because `own` is kept beside the result.
        simple = (float, int, str, tuple, type(None))
        key = tuple(value if isinstance(value, simple) else id(value) for value in own.values())
        (canvas, layers), _ = frame.shared((self.function, settings, key), lambda: (build(), own))
        found = layers[layer]
        found = found() if callable(found) else found
        return picture(canvas, found) if isinstance(found, Texture) else found


STYLES: dict[str, Style] = {}


def register(
    function: Callable[..., Array], plan: Plan, layers: Sequence[str] = (), **options: Check
) -> None:
    STYLES[function.__name__] = Style(function, plan, options, layers)
