"""The widget. viewer.js sends one request at a time, and this answers each with a picture."""

from __future__ import annotations

import base64
import os
import warnings
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import anywidget
import numpy as np
import traitlets

from .._base.checks import Array
from .._base.errors import LoadError, ShaderError
from .._frame.passes import plan_pass, run
from .._frame.settings import Settings
from .._io.png import png
from .._io.saving import write_whole
from .._render.look_files import is_look_file
from .._render.registry import STYLES, listed_styles
from .._render.shader_files import FILES_READ, stamp_of
from .controls import controls
from .exploration import Choices, Exploration
from .styles import is_shader, style_called

THUMBNAIL_SIDE = 144
HIGHLIGHT = 255, 170, 0, 170


def _asset(name: str) -> str:
    return Path(__file__).with_name(name).read_text("utf-8")


def _menu(first: str) -> list[tuple[str, str, str]]:
    """Each style's name, its summary and its label."""
    styles = listed_styles()
    styles |= {} if first in styles else {first: style_called(first)}
    return [
        (name, style.summary, "shader" if "{" in name else Path(name).name)
        for name, style in styles.items()
    ]


class Viewer(anywidget.AnyWidget):  # type: ignore[misc]
    """`image` is the last full picture, and `call` is the Python that draws it."""

    _esm, _css = _asset("viewer.js"), _asset("viewer.css")
    _layout = traitlets.Dict().tag(sync=True)  # what never changes
    _state = traitlets.Dict().tag(sync=True)
    _controls = traitlets.List().tag(sync=True)
    _part_controls = traitlets.List().tag(sync=True)
    _highlight = traitlets.Bytes().tag(sync=True)  # of the parts that were just picked
    _picture = traitlets.Bytes().tag(sync=True)
    _before = traitlets.Bytes().tag(sync=True)
    _thumbnails = traitlets.Dict().tag(sync=True)
    _answered = traitlets.Unicode().tag(sync=True)  # the id of the last request

    image: Array
    call: str
    _choices: Choices
    _unit: float  # of that picture

    def __init__(self, exploration: Exploration) -> None:
        super().__init__()
        self._files: dict[str, object] = {}  # the shaders that were read, with their stamps
        self._exploration, scene = exploration, exploration.scene
        self._layout = {
            "size": exploration.size,
            "styles": _menu(exploration.first.style),
            "movable": scene is not None,
            "cameras": len(scene.cameras) if scene else 0,
            "animations": [clip.name for clip in scene._clips] if scene else [],
            "parts": exploration.part_list.menu(),
        }
        try:
            self._show(exploration.first)
        except Exception as error:  # another style may still suit this source
            files = self._files
            kept = {k: v for k, v in exploration.first.shared.items() if k in ("size", "camera")}
            self._show(Choices(next(iter(STYLES)), kept))
            self._refuse(exploration.first, error, files)
        if scene is None:
            with suppress(ValueError):  # from buffers that have nothing to shade
                frame = exploration.frame(self._choices)
                self._before = png(run([plan_pass(frame, Settings(), "color")])[0])
        self.on_msg(lambda _, request, buffers: self._answer(request))

    def _show(self, choices: Choices, moving: bool = False) -> None:
        """Nothing changes unless these choices can be drawn, but the files that are watched."""
        self._files = {}
        token = FILES_READ.set(self._files)
        try:
            self._draw(choices, moving)
        finally:
            FILES_READ.reset(token)

    def _refuse(self, choices: Choices, error: Exception, files: dict[str, object]) -> None:
        """The last good picture stays. After a fault in a shader the choices stand, as its file may
        be mended, or a uniform may be given the value that it lacks."""
        state: dict[str, Any] = {"problem": str(error), "refusal": self._answered}
        if isinstance(error, (ShaderError, LoadError)) and (files or is_shader(choices.style)):
            self._choices, self._files = choices, files
            state |= {"style": choices.style, "watching": bool(files), "draft": False}
            with suppress(Exception):
                self._controls = controls(style_called(choices.style), choices.options, {})
        self._state = self._state | state

    def _draw(self, choices: Choices, moving: bool) -> None:
        exploration, draft = self._exploration, None
        with warnings.catch_warnings(record=True) as noted:
            warnings.simplefilter("always")
            if moving and choices.style == self._choices.style:
                with suppress(ValueError):  # some options fit only the full size
                    draft = exploration.draft(choices, self._unit)
            picture = draft or exploration.picture(choices)
        self._choices, call = choices, exploration.call(choices)
        if draft is None:
            self.image, self.call, self._unit = picture.image, call, picture.automatic["unit"]
            self._controls = controls(
                style_called(choices.style), choices.options, picture.automatic
            )
            self._part_controls = exploration.part_controls(choices, picture)
        scene, number = exploration.scene, choices.animation
        self._picture = png(picture.image)
        self._state = {
            "style": choices.style,
            "call": call,
            "look": self._look_or_problem(),
            "picked": self._picked(),
            "draft": draft is not None,
            "problem": " ".join(dict.fromkeys(str(each.message) for each in noted)),
            "light": None if picture.light is None else picture.light.tolist(),
            "watching": bool(self._files),
            "animation": number,
            "time": choices.time,
            "duration": scene._clips[number].length if scene and number is not None else 0,
        }

    def _look_or_problem(self) -> dict[str, str]:
        try:
            return {"text": self._exploration.look(self._choices)}
        except ValueError as error:
            return {"problem": str(error)}

    def _picked(self) -> dict[str, str] | None:
        """Its selector, and its value in the menu, as Python."""
        if (picked := self._choices.picked) is None:
            return None
        first, *others = self._exploration.part_list.picked_by(picked)
        return {"selector": repr(picked), "listed": repr(picked if others else first)}

    def _show_highlight(self) -> None:
        if (picked := self._choices.picked) is not None:
            wanted = list(self._exploration.part_list.picked_by(picked))
            mask = np.isin(self._exploration.ids(self._choices), wanted)
            self._highlight = png(mask[..., None] * np.array(HIGHLIGHT, np.uint8))

    def save_look(self, path: str | os.PathLike[str]) -> None:
        """Writes the style, its options, its parts and the view to a `.toml` file."""
        if not is_look_file(path):
            raise ValueError(f"a look's name must end in .toml, and {os.fspath(path)!r} does not")
        text = self._exploration.look(self._choices, Path(path).parent)
        write_whole(Path(path), text)

    def _add_thumbnail(self, style: str) -> None:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # the picture itself has shown them
                image = png(self._exploration.thumbnail(style, THUMBNAIL_SIDE))
            entry = {"image": f"data:image/png;base64,{base64.b64encode(image).decode()}"}
        except Exception as error:
            entry = {} if is_shader(style) else {"problem": str(error)}  # A shader may be mended.
        self._thumbnails = self._thumbnails | {style: entry}

    def _answer(self, request: Mapping[str, Any]) -> None:
        with self.hold_sync():
            self._answered = request["id"]
            if "thumbnail" in request:
                self._add_thumbnail(request["thumbnail"])
                return
            if "poll" in request and all(stamp_of(k) == v for k, v in self._files.items()):
                return
            choices = self._choices
            try:
                choices = self._exploration.changed(self._choices, request)
                self._show(choices, request.get("moving", False))
                if "pick" in request:
                    self._show_highlight()
            except Exception as error:  # A user's style may raise anything, and must be answered.
                files = self._files
                with suppress(Exception):
                    self._show(self._choices)
                self._refuse(choices, error, files)

    def _repr_mimebundle_(self, **options: Any) -> Any:
        """With the picture, for wherever a notebook is read without its kernel."""
        data, metadata = super()._repr_mimebundle_(**options)
        return data | {"image/png": png(self.image), "text/plain": self.call}, metadata
