"""A user's own fragment shader as a style."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from ..._base.options import COLOR, FLAG, Check, Choice, Offering, Options, Slider, as_given
from ..._frame.canvas import Canvas
from ..._frame.frame import Frame
from ..._frame.settings import SETTINGS, Settings
from ..._gpu.graph import Texture
from ..common import OF_THE_FRAME
from ..registry import SHADER_NAME, UNLISTED, Option, Style
from ..shader_files import Uniform, declared_uniforms, shader_text
from .passes import FORMATS, LABEL, YIELDING, check_dtype, checked_uniforms, format_on, own_pass

DTYPE = Option(
    "uint8", Offering(check_dtype, Choice(tuple(FORMATS))), 'With "float32", nothing is clamped.'
)


def _plan(canvas: Canvas, o: Options) -> dict[str, Texture]:
    drawn = own_pass(canvas, o.glsl, o.uniforms, canvas.size, o.dtype, LABEL)
    if o.dtype == "uint8":
        return {"": canvas.picture("frame/on_background.frag", image=drawn)}
    format = format_on(canvas, o.dtype)
    if canvas.transparent:
        return {"": drawn}
    own = {"image": drawn, "background": canvas.background, "TRANSPARENT": False}
    return {"": canvas.screen("frame/on_background.frag", format, **own)}


class _ShaderStyle(Style):
    """Its further options are the uniforms that its GLSL declares."""

    def takes(self, option: str, given: Mapping[str, Any]) -> bool:
        if option in self.defaults:
            return True
        return option in declared_uniforms(shader_text("glsl", given.get("glsl")))

    def canvas(self, frame: Frame, settings: Settings, own: Mapping[str, Any]) -> Canvas:
        """A user's shader sees what the passes hold."""
        return self.canvas_on(frame.for_labels(settings), settings, own)

    def canvas_on(self, seen: Frame, settings: Settings, own: Mapping[str, Any]) -> Canvas:
        return Canvas(seen, settings, proportional=True)

    def check(self, given: Mapping[str, Any]) -> tuple[Settings, dict[str, Any]]:
        text = shader_text("glsl", given.get("glsl"))
        ours = set(self.defaults) - (set(declared_uniforms(text)) & set(YIELDING))
        settings, own = super().check(
            {k: v for k, v in given.items() if k in ours} | {"glsl": text}
        )
        own["uniforms"] = checked_uniforms(text, {k: v for k, v in given.items() if k not in ours})
        return settings, own


UNLISTED[SHADER_NAME] = SHADER = _ShaderStyle(
    SHADER_NAME, _plan, {"glsl": Option(None, shader_text, "Its text or file."), "dtype": DTYPE}
)


def _option_of(uniform: Uniform) -> Option:
    """A range is only for its slider, so it refuses no value."""
    check: Check = as_given
    if uniform.kind in ("float", "int") and not uniform.is_array:
        ends = uniform.range or (-math.inf, math.inf)
        check = Offering(as_given, Slider(*ends, whole=uniform.kind == "int"))
    elif uniform.kind == "bool" and not uniform.is_array:
        check = FLAG
    elif uniform.kind == "vec3" and (
        "color" in (text := uniform.comment.lower()) or "colour" in text
    ):
        check = Offering(as_given, COLOR)
    return Option(uniform.default, check, uniform.comment or f"The shader's {uniform.kind}.")


class ShaderFile(_ShaderStyle):
    """One shader as it is now, with its uniforms as options, for whatever lists those."""

    def __init__(self, glsl: str) -> None:
        self._text, taken = shader_text("glsl", glsl), {*SETTINGS, *OF_THE_FRAME} - set(YIELDING)
        declared = declared_uniforms(self._text).items()
        options = {name: _option_of(own) for name, own in declared if name not in taken}
        super().__init__(glsl, _plan, options)
        self.main, self.summary = tuple(options), "Your shader."

    def takes(self, option: str, given: Mapping[str, Any]) -> bool:
        return option in self.defaults

    def check(self, given: Mapping[str, Any]) -> tuple[Settings, dict[str, Any]]:
        return SHADER.check({**given, "glsl": self._text})
