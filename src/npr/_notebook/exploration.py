"""What the viewer shows: a source under the user's choices, with no browser involved."""

from __future__ import annotations

import ast
import os
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from .._base.checks import Array, Size, fitted
from .._base.options import Pixels
from .._frame.frame import Frame
from .._frame.settings import SETTINGS, Settings
from .._io.sources import Source
from .._render.advice import warn_if_stretched
from .._render.common import OF_THE_FRAME
from .._render.mixing import planned
from .._render.opening import checked_view, frame_of, source_of
from .._render.outputs import checked_options
from .._render.registry import STYLES, Style
from .._render.renderer import Renderer
from .._scene.buffers import Buffers
from .._scene.camera import Camera, Orbit
from .._scene.light import Light
from .._scene.scene import Scene
from .calls import Written, call_text, called, written
from .controls import check_of, offered
from .trackball import Trackball

LARGEST = 1024  # pixels a side, unless a size is given
DRAFT_SIDE = 320  # at most, and never above half the picture's side
LIGHT_DIGITS = 2
SHARED = (*OF_THE_FRAME, *SETTINGS)  # the options that stay when the style changes


@dataclass(frozen=True)
class Choices:
    style: str
    shared: Mapping[str, Written]
    own: Mapping[str, Mapping[str, Written]] = field(default_factory=dict)  # by style
    trackball: Trackball | None = None  # once the camera has been moved
    light: Array | None = None  # once it has been dragged: toward it, in view space
    animation: int | None = None
    time: float = 0.0

    @property
    def options(self) -> dict[str, Written]:
        return {**self.own.get(self.style, {}), **self.shared}

    def with_option(self, name: str, option: Written | None) -> Choices:
        """None puts it back to its default."""
        before = self.shared if name in SHARED else self.own.get(self.style, {})
        after = {k: v for k, v in {**before, name: option}.items() if v is not None}
        if name in SHARED:
            return replace(self, shared=after)
        return replace(self, own={**self.own, self.style: after})


class Picture(NamedTuple):
    image: Array
    automatic: dict[str, Any]  # what each option that is None stands for
    light: Array | None  # toward the strongest, in view space, if there is a surface to light


def _parsed(name: str, text: str) -> Written:
    """What was typed into a control. A bare word is a string."""
    try:
        value = ast.literal_eval(text.strip())
    except (ValueError, SyntaxError):
        value = text.strip()
    return written(name, value)


class _Inspector(Renderer):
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
        frame, settings, (canvas, resolved, _) = self._seen, self._checked[0], self._planned
        automatic: dict[str, Any] = resolved.automatic | {"unit": canvas.unit}
        automatic["shadows"] = frame.shadow(replace(settings, shadows=None)) is not None
        lit = replace(settings, lights=automatic.get("lights", settings.lights))
        light = _toward_key_light(frame, lit) if frame.has_normals else None
        frame.release()
        return Picture(image, automatic, light)


def _toward_key_light(frame: Frame, settings: Settings) -> Array:
    *place, is_position = frame.lighting(settings).uniforms["key_light"][0]
    toward: Array = place - frame.view.origin * is_position
    return toward / (float(np.linalg.norm(toward)) or 1)


class Exploration:
    def __init__(self, source: Source, style: str, options: Mapping[str, Any]) -> None:
        size, camera = checked_view(options.get("size"), options.get("camera"))
        self.resolved, self.source = source_of(source, camera), written("source", source).text
        warn_if_stretched(self.resolved, options.get("size"))
        self.scene = self.resolved if isinstance(self.resolved, Scene) else None
        if self.scene is not None and source is not self.scene:
            maker = "npr.load" if isinstance(source, (str, os.PathLike)) else "npr.Scene"
            self.scene_text = f"{maker}({self.source})"
        else:
            self.scene_text = self.source
        self.first = Choices(style, {})
        for name, value in options.items():
            self.first = self.first.with_option(name, self._written(name, value))
        natural = self.frame(self.first).size
        self.size = natural if size or max(natural) <= LARGEST else fitted(natural, LARGEST)
        if self.size != natural:
            self.first = self.first.with_option("size", written("size", self.size))

    def _written(self, name: str, value: object) -> Written:
        if self.scene is not None:
            for number, camera in enumerate(self.scene.cameras):
                if value is camera:
                    return Written(value, f"{self.scene_text}.cameras[{number}]")
            if value is self.scene.lights and value:
                return Written(value, f"{self.scene_text}.lights")
        return written(name, value)

    def _view(self, choices: Choices, size: Size | None) -> tuple[Scene | Buffers, Any, Any]:
        """The source as it is posed, the size and the camera."""
        given = {name: option.value for name, option in choices.shared.items()}
        asked, camera = checked_view(given.get("size"), given.get("camera"))
        resolved = self.resolved
        if self.scene is not None and choices.animation is not None:
            resolved = self.scene.at(choices.time, choices.animation)
        return resolved, size or asked, camera

    def frame(self, choices: Choices) -> Frame:
        return frame_of(*self._view(choices, None))

    def call(self, choices: Choices) -> str:
        source = self.source
        if self.scene is not None and choices.animation is not None:
            names = [clip.name for clip in self.scene._clips]
            name = names[choices.animation]
            which = name if names.count(name) == 1 else choices.animation
            source = f"{self.scene_text}.at({choices.time!r}, {which!r})"
        return call_text(choices.style, source, choices.options)

    def changed(self, choices: Choices, request: Mapping[str, Any]) -> Choices:
        """`request` has all that the user did since the last one. See viewer.js."""
        choices = replace(
            choices, **{k: request[k] for k in ("style", "animation") if k in request}
        )
        if "time" in request:
            choices = replace(choices, time=round(float(request["time"]), 3))
        for name, text in request.get("options", {}).items():
            choices = choices.with_option(name, None if text is None else _parsed(name, text))
        if "camera" in request:
            choices = self._from_camera(choices, request["camera"])
        if {"turn", "pan", "zoom"} & set(request):
            ball = choices.trackball or Trackball.of(self.frame(choices))
            ball = ball.turned(*request.get("turn", (0, 0))).panned(*request.get("pan", (0, 0)))
            ball = ball.zoomed(request.get("zoom", 0))
            choices = replace(choices.with_option("camera", ball.camera()), trackball=ball)
        if "light" in request:
            toward = request["light"]
            choices = choices.with_option("lights", self.first.shared.get("lights"))
            choices = replace(choices, light=None if toward is None else np.array(toward, float))
        if "size" not in choices.shared and self.frame(choices).size != self.size:
            # A camera may bring a size of its own, and the page must not change with it.
            choices = choices.with_option("size", written("size", self.size))
        return self._lit(choices)

    def _from_camera(self, choices: Choices, number: int | None) -> Choices:
        """Through one of the file's cameras, or else the first view again."""
        camera = self.first.shared.get("camera")
        if self.scene is not None and number is not None:
            camera = self._written("camera", self.scene.cameras[number])
        return replace(choices.with_option("camera", camera), trackball=None)

    def _lit(self, choices: Choices) -> Choices:
        """A dragged light turns with the camera, as the default one does."""
        if choices.light is None:
            return choices
        travel = -choices.light @ self.frame(choices).view.rotation
        light = called(Light.key, tuple((travel.round(LIGHT_DIGITS) + 0.0).tolist()))
        return choices.with_option("lights", Written([light.value], f"[{light.text}]"))

    def _drawn(
        self, choices: Choices, style: str, options: Mapping[str, Any], size: Size | None = None
    ) -> Picture:
        source, *view = self._view(choices, size)
        return _Inspector(STYLES[style], options, *view).picture(source)

    def picture(self, choices: Choices) -> Picture:
        values = {name: option.value for name, option in choices.options.items()}
        return self._drawn(choices, choices.style, values)

    def draft(self, choices: Choices, unit: float) -> Picture:
        """The same picture, smaller and fast. `unit` is that of the full one."""
        longest = min(DRAFT_SIDE, max(self.size) / 2)
        factor, style = longest / max(self.size), STYLES[choices.style]
        values = {name: option.value for name, option in choices.options.items()}
        for name in set(values) & set(style.options):
            form, _ = offered(check_of(style, name))
            if isinstance(form, Pixels) and isinstance(length := values[name], (int, float)):
                values[name] = max(
                    round(length * factor) if form.whole else length * factor, form.low
                )
        values["unit"] = (values.get("unit") or unit) * factor
        values["quality"] = "fast"
        return self._drawn(choices, style.name, values, fitted(self.size, longest))

    def thumbnail(self, style: str, longest: int) -> Array:
        """The first view, with this style's defaults."""
        return self._drawn(self.first, style, {}, fitted(self.size, longest)).image
