"""Keeps a plan from one frame to the next.

A plan depends on its options and on what it asks of its frame. So it is described once on a
stand-in, which notes each question and the *form* of the answer. A later frame is asked the same
questions. If the forms are the same, so are the passes, and only their inputs are exchanged: the
frame's textures and its uniforms' values. A plan that asks for anything else, such as the camera or
the triangles, or that reads texels back, is described anew for each frame.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from functools import partial
from types import MethodType
from typing import Any, NamedTuple, cast

import numpy as np

from .._frame.frame import Frame
from .._frame.passes import Output
from .._gpu.graph import Pass, Region, Texture
from .._gpu.job import IS_KEEPING, Job, NotKeepable
from .._gpu.kept import KeptPasses, Varying

PLAIN_TYPES = {type(None), bool, int, float, str, np.bool_, np.float32, np.float64}

Described = Mapping[Any, Output]


class _Question(NamedTuple):
    frame: int  # by its number among the inputs
    name: str
    arguments: tuple[tuple[Any, ...], dict[str, Any]] | None  # None for an attribute
    form: object  # of the answer


class _Inputs:
    """Numbers the things in a frame's answers that may differ between frames of one plan."""

    def __init__(self, frame: Frame) -> None:
        self.found: list[Any] = []
        self._numbers: dict[int, int] = {}
        self._forms: dict[int, tuple[object, object]] = {}
        self.number(frame)

    def number(self, thing: object) -> int:
        number = self._numbers.setdefault(id(thing), len(self.found))
        if number == len(self.found):
            self.found.append(thing)
        return number

    def form(self, answer: Any) -> object:
        """All of an answer that passes may depend on."""
        if type(answer) in PLAIN_TYPES:
            return answer
        if (known := self._forms.get(id(answer))) is None:  # It is held, so its id stays its own.
            known = self._forms[id(answer)] = answer, self._form(answer)
        return known[1]

    def _form(self, answer: Any) -> object:
        if isinstance(answer, Texture):
            is_drawn, region = isinstance(answer.origin, Pass), self.form(answer.region)
            return self.number(answer), answer.size, answer.format, is_drawn, region
        if isinstance(answer, Region):
            tiles = None if answer.tiles is None else self.number(answer.tiles)
            return tiles, answer.pixels, answer.margin, answer.cell, answer.box
        if isinstance(answer, dict):
            return self._form_of_uniforms(answer)
        if isinstance(answer, tuple):
            return [self.form(own) for own in answer]
        if isinstance(answer, np.ndarray):
            return answer.shape, answer.dtype, answer.tobytes()
        if isinstance(answer, Frame):
            return type(answer), self.number(answer)
        raise NotKeepable

    def _form_of_uniforms(self, uniforms: dict[str, Any]) -> dict[str, object]:
        """Macros and textures count. A value gives only its place among the inputs, as a range.
        Equal numbers may be one object, so each has a place of its own."""
        forms, found = dict(uniforms), self.found
        for name, own in uniforms.items():
            if type(own) is Texture:
                forms[name] = self.form(own)
            elif name >= "a" and own is not None:
                forms[name] = range(len(found), len(found) + 1)
                found.append(own)
        return forms


class _Recording:
    def __init__(self, frame: Frame) -> None:
        self.inputs, self.questions = _Inputs(frame), list[_Question]()
        self._stand_ins: dict[int, _StandIn] = {}

    def stand_in(self, frame: Frame) -> Frame:
        number = self.inputs.number(frame)
        return cast(Frame, self._stand_ins.setdefault(number, _StandIn(frame, self)))

    def noted(self, frame: Frame, name: str, arguments: Any, answer: Any) -> Any:
        """The answer, as the plan may see it."""
        form = self.inputs.form(answer)
        question = _Question(self.inputs.number(frame), name, arguments, form)
        if question not in self.questions:
            self.questions.append(question)
        if isinstance(form, dict):
            return answer | {k: Varying(v.start) for k, v in form.items() if type(v) is range}
        return self.stand_in(answer) if isinstance(answer, Frame) else answer

    def release(self) -> None:
        """Ends the cycles, so that the frame is freed at once."""
        for own in self._stand_ins.values():
            vars(own).clear()


class _StandIn:
    def __init__(self, frame: Frame, recording: _Recording) -> None:
        self._frame, self._recording = frame, recording
        self._shared: dict[Hashable, Any] = {}  # apart from the frame's, as these are the plan's

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        return type(self._frame)

    shared = Frame.shared

    def of_colors(self, key: Hashable, build: Callable[[], Any]) -> Any:
        self.own_colors()
        return self._frame.of_colors(key, build)

    def __getattr__(self, name: str) -> Any:
        found = getattr(self._frame, name)
        if isinstance(found, MethodType):
            return partial(self._call, name)
        return self._recording.noted(self._frame, name, None, found)

    def _call(self, name: str, /, *given: Any, **named: Any) -> Any:
        answer = getattr(self._frame, name)(*given, **named)
        return self._recording.noted(self._frame, name, (given, named), answer)


class _Kept:
    def __init__(self, frame: Frame, describe: Callable[[Frame], Described]) -> None:
        recording, token = _Recording(frame), IS_KEEPING.set(True)
        try:
            outputs = describe(recording.stand_in(frame))
        finally:
            IS_KEEPING.reset(token)
            recording.release()
        self._kind, self._questions = type(frame), recording.questions
        wanted = [own.texture for own in outputs.values() if own.texture]
        self.passes = KeptPasses(wanted, recording.inputs.found)
        # Only their sizes and formats are needed, and they would hold the whole graph.
        self.outputs = {
            key: own._replace(texture=(t := own.texture) and Texture(t.size, t.format, None))
            for key, own in outputs.items()
        }

    def job(self, frame: Frame) -> Job | None:
        """None if the frame would have another plan."""
        if type(frame) is not self._kind:
            return None
        inputs = _Inputs(frame)
        for number, name, arguments, form in self._questions:
            answer = getattr(inputs.found[number], name)
            if arguments:
                answer = answer(*arguments[0], **arguments[1])
            if inputs.form(answer) != form:
                return None
        return self.passes.job(inputs.found)


class Keeper:
    """Holds the plan of the latest frames. A lone frame is not worth keeping, and neither is every
    one of many that all differ, so it tries after 2, 4, 8 and so on that had no plan."""

    def __init__(self) -> None:
        self._kept: _Kept | None = None
        self._misses = 0

    def plan(
        self, frame: Frame, describe: Callable[[Frame], Described]
    ) -> tuple[Described, tuple[Job, list[int]] | None]:
        """The outputs, and if they are flattened already, their job and their slots in it."""
        try:
            job = self._kept and self._kept.job(frame)
            self._misses = 0 if job else self._misses + 1
            if self._misses > 1 and self._misses.bit_count() == 1:
                self._kept = _Kept(frame, describe)
                job = self._kept.job(frame)
        except NotKeepable:
            self._kept = job = None
        if job and self._kept:
            return self._kept.outputs, (job, self._kept.passes.slots)
        return describe(frame), None
