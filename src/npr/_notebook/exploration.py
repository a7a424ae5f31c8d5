"""What the viewer shows: a source under the user's choices, with no browser involved."""

from __future__ import annotations

import ast
import os
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from .._base.checks import Array, Size, fitted
from .._base.options import Pixels
from .._frame.frame import Frame
from .._frame.passes import plan_pass, run
from .._frame.settings import SETTINGS, Settings
from .._io.sources import Source
from .._render.advice import warn_if_stretched
from .._render.common import OF_THE_FRAME
from .._render.directions import CASTING
from .._render.look_files import text_of
from .._render.opening import checked_view, frame_of, source_of
from .._render.outputs import checked_options, style_of_a_part
from .._render.picking import as_directed
from .._render.registry import STYLES, Style
from .._scene.buffers import Buffers
from .._scene.light import Light
from .._scene.scene import Scene
from .calls import Written, call_text, called, listed, table, written
from .controls import offered, option_of, part_controls
from .inspector import Inspector, Picture
from .part_list import Entries, PartList, entries_given
from .styles import style_called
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
    parts: Entries = field(default_factory=dict)
    picked: Any = None  # the selector whose options are on show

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


def _parsed(name: str, text: str) -> Written:
    """What was typed into a control. A bare word is a string."""
    try:
        value = ast.literal_eval(text.strip())
    except (ValueError, SyntaxError):
        value = text.strip()
    return written(name, value)


def _scaled(style: Style, values: Mapping[str, Any], factor: float) -> dict[str, Any]:
    """The options that are lengths in pixels, for a page of another size."""
    scaled = dict(values)
    for name in set(values) & set(style.options):
        form, _ = offered(option_of(style, name).check)
        if isinstance(form, Pixels) and isinstance(length := values[name], (int, float)):
            scaled[name] = max(round(length * factor) if form.whole else length * factor, form.low)
    return scaled | ({"unit": values["unit"] * factor} if values.get("unit") else {})


class Exploration:
    """`view` has a look's size, camera and lights, which count where `options` has none."""

    def __init__(
        self, source: Source, style: str, options: Mapping[str, Any], view: Mapping[str, Any] = {}
    ) -> None:
        _, camera = checked_view(options.get("size"), options.get("camera"))
        self.resolved, self.source = source_of(source, camera), written("source", source).text
        self.scene = self.resolved if isinstance(self.resolved, Scene) else None
        options = {**{k: v for k, v in view.items() if self.scene or k != "camera"}, **options}
        size = options.get("size")
        warn_if_stretched(self.resolved, size)
        if self.scene is not None and source is not self.scene:
            maker = "npr.load" if isinstance(source, (str, os.PathLike)) else "npr.Scene"
            self.scene_text = f"{maker}({self.source})"
        else:
            self.scene_text = self.source
        self.part_list = PartList(self.resolved)
        parts = {
            selector: {name: written(name, value) for name, value in own.items()}
            for selector, own in entries_given(options.get("parts")).items()
        }
        self.first = Choices(style, {}, parts=parts)
        for name in [name for name in options if name != "parts"]:
            self.first = self.first.with_option(name, self._written(name, options[name]))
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

    def _time(self, choices: Choices) -> float:
        """The slider counts from the clip's start."""
        assert self.scene is not None
        return round(self.scene._clips[choices.animation or 0].start + choices.time, 3)

    def _view(self, choices: Choices, size: Size | None) -> tuple[Scene | Buffers, Any, Any]:
        """The source as it is posed, the size and the camera."""
        given = {name: option.value for name, option in choices.shared.items()}
        asked, camera = checked_view(given.get("size"), given.get("camera"))
        resolved = self.resolved
        if self.scene is not None and choices.animation is not None:
            resolved = self.scene.at(self._time(choices), choices.animation)
        return resolved, size or asked, camera

    def _castings(self, choices: Choices) -> dict[Any, dict[str, Any]]:
        """`parts` with only what the camera and the passes depend on."""
        return {
            selector: {name: own[name].value for name in CASTING if name in own}
            for selector, own in choices.parts.items()
        }

    def frame(self, choices: Choices) -> Frame:
        source, *view = self._view(choices, None)
        settings, _ = checked_options(STYLES["comic"], {"parts": self._castings(choices)})
        return frame_of(as_directed(source, settings.parts), *view)

    def ids(self, choices: Choices) -> Array:
        """The id at each pixel of the picture."""
        return run([plan_pass(self.frame(choices), Settings(), "id")])[0]

    def options(self, choices: Choices) -> dict[str, Written]:
        style = style_called(choices.style)
        parts = self.part_list.suited(choices.parts, style)
        entries = {selector: table(own) for selector, own in parts.items()}
        # A shader that is being edited may have lost a uniform.
        known = {k: v for k, v in choices.options.items() if k in SHARED or k in style.defaults}
        return known | ({"parts": table(entries)} if parts else {})

    def _values(self, choices: Choices) -> dict[str, Any]:
        return {name: option.value for name, option in self.options(choices).items()}

    def look(self, choices: Choices, folder: Path | None = None) -> str:
        """The text of a look's file that is to lie in `folder`."""
        values = {k: v for k, v in self._values(choices).items() if k not in OF_THE_FRAME or v}
        if "{" in choices.style:
            return text_of("shader", {"glsl": choices.style} | values, folder)
        return text_of(choices.style, values, folder)

    def part_controls(self, choices: Choices, picture: Picture) -> list[dict[str, Any]]:
        """Of the picked parts."""
        if (picked := choices.picked) is None:
            return []
        base, parts = style_called(choices.style), self.part_list
        entries = parts.suited(choices.parts, base)
        values = parts.inherited(entries, picked)
        style = style_of_a_part(values["style"].value)[0] if "style" in values else base
        whole = choices.options if style is base else choices.shared
        automatic = picture.automatic_in.get(style, {})
        automatic = automatic | {"role": parts.role_of(picked), "style": base.name}
        found = part_controls(style, entries.get(picked, {}), {**whole, **values}, automatic)
        needs_a_mesh = () if self.scene else ("visible",) if picture.light is not None else CASTING
        return [control for control in found if control["name"] not in needs_a_mesh]

    def call(self, choices: Choices) -> str:
        source = self.source
        if self.scene is not None and choices.animation is not None:
            names = [clip.name for clip in self.scene._clips]
            name = names[choices.animation]
            which = name if names.count(name) == 1 else choices.animation
            source = f"{self.scene_text}.at({self._time(choices)!r}, {which!r})"
        return call_text(choices.style, source, self.options(choices))

    def changed(self, choices: Choices, request: Mapping[str, Any]) -> Choices:
        """`request` has all that the user did since the last one. See viewer.js."""
        choices = replace(
            choices, **{k: request[k] for k in ("style", "animation") if k in request}
        )
        if "time" in request:
            choices = replace(choices, time=round(float(request["time"]), 3))
        for name, text in request.get("options", {}).items():
            choices = choices.with_option(name, None if text is None else _parsed(name, text))
        choices = self._with_parts(choices, request)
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

    def _with_parts(self, choices: Choices, request: Mapping[str, Any]) -> Choices:
        """Selectors come as Python text, and a click as shares of the picture's sides."""
        parts, entries, picked = self.part_list, choices.parts, choices.picked
        for selector, own in request.get("parts", {}).items():
            for name, text in own.items():
                option = None if text in (None, "None") else _parsed(name, text)
                entries = parts.with_option(entries, ast.literal_eval(selector), name, option)
        if "pick" in request:
            picked = request["pick"]
            if isinstance(picked, str):
                picked = ast.literal_eval(picked)
            elif picked is not None:
                x, y = np.clip(np.multiply(picked, self.size), 0, np.subtract(self.size, 1))
                id = int(self.ids(choices)[int(y), int(x)])
                picked = id if id in parts.ids else None
            picked = None if picked is None else parts.selector_for(picked, entries)
        return replace(choices, parts=entries, picked=picked)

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
        return choices.with_option("lights", listed([light]))

    def _drawn(
        self, choices: Choices, style: str, options: Mapping[str, Any], size: Size | None = None
    ) -> Picture:
        source, *view = self._view(choices, size)
        return Inspector(style_called(style), options, *view).picture(source)

    def picture(self, choices: Choices) -> Picture:
        return self._drawn(choices, choices.style, self._values(choices))

    def draft(self, choices: Choices, unit: float) -> Picture:
        """The same picture, smaller and fast. `unit` is that of the full one."""
        longest = min(DRAFT_SIDE, max(self.size) / 2)
        factor, style = longest / max(self.size), style_called(choices.style)
        values = self._values(choices)
        values = _scaled(style, values | {"unit": values.get("unit") or unit}, factor)
        styles = self.part_list.styles(choices.parts, style)
        values["parts"] = {
            selector: _scaled(styles[min(self.part_list.picked_by(selector))], own, factor)
            for selector, own in values.get("parts", {}).items()
        }
        values["quality"] = "fast"
        return self._drawn(choices, style.name, values, fitted(self.size, longest))

    def thumbnail(self, style: str, longest: int) -> Array:
        """The first view, with this style's defaults."""
        return self._drawn(self.first, style, {}, fitted(self.size, longest)).image
