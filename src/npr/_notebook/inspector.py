"""Draws one picture for the viewer, and notes what npr chose in it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from .._base.checks import Array
from .._frame.frame import Frame
from .._io.sources import Source
from .._render.common import OF_THE_FRAME
from .._render.mixing import planned
from .._render.outputs import checked_options
from .._render.registry import Style
from .._render.renderer import Renderer
from .._scene.camera import Camera, Orbit


class Picture(NamedTuple):
    image: Array
    automatic: dict[str, Any]  # what each option that is None stands for
    light: Array | None  # toward the strongest, in view space, if there is a surface to light
    automatic_in: dict[Style, dict[str, Any]]  # the first of these, for each style of a part


class Inspector(Renderer):
    """It draws one style, and notes what the controls must show of the frame."""

    def __init__(self, style: Style, options: Mapping[str, Any], size: Any, camera: Any) -> None:
        self._style = style
        self._checked = checked_options(
            style, {k: v for k, v in options.items() if k not in OF_THE_FRAME}
        )
        self._start({style.name: (style, "", *self._checked)}, style.name, size, camera)
        self._asked_size = None  # A stretched source has had its warning.

    def _frame(self, source: Source, camera: Camera | Orbit | None) -> Frame:
        self._seen = super()._frame(source, camera)
        self._planned = planned(self._style, self._seen, *self._checked)
        return self._seen

    def picture(self, source: Source) -> Picture:
        image = self(source)  # Some options are resolved only as it is drawn.
        frame, settings, (canvas, resolved, _, others) = self._seen, self._checked[0], self._planned
        automatic: dict[str, Any] = resolved.automatic | {"unit": canvas.unit}
        automatic["shadows"] = frame.shadow(replace(settings, shadows=None)) is not None
        lit = replace(settings, lights=automatic.get("lights", settings.lights))
        light = frame.lighting(lit).toward_key if frame.has_normals else None
        frame.release()
        common = {name: automatic[name] for name in ("unit", "shadows")}
        of_parts = {style: own.automatic | common for style, own in others}
        return Picture(image, automatic, light, of_parts | {self._style: automatic})
