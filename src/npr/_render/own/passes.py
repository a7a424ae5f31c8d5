"""A pass of a user's GLSL, and what it can be given."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ..._base import checks
from ..._base.checks import Array, Size
from ..._base.color import parse_color
from ..._base.errors import ShaderError
from ..._base.images import channels_last, pixels, white_of
from ..._effects.paper import noise_uniforms
from ..._frame.canvas import Canvas
from ..._frame.passes import Output, plan_pass
from ..._gpu import glsl as preprocessor
from ..._gpu.graph import (
    Draw,
    Pass,
    Program,
    Texture,
    is_software,
    linked,
    screen,
    streamed,
    upload,
)
from ..common import Common
from ..look_files import names_a_file
from ..outputs import find_output, planned
from ..registry import name_of
from ..shader_files import declared_uniforms, with_defaults

# A user's shader may have its own uniforms of these names.
NOT_OFFERED = ("focus", "thinning", "tone_gamma", "widest_outline", "part_table", "part_count")
# Options that give way to a uniform of the same name.
YIELDING = ("unit", "dpi", "quality", "parts", "dtype")
FORMATS = {"uint8": "rgba8", "float32": "rgba32f"}
LABEL = "your shader"
_PLACE = re.compile(r"^(?:\w+: )?0[:(](\d+)(?:\(\d+\)|\))? ?: (.*)$", re.MULTILINE)


@dataclass(eq=False)
class _OwnDraw(Draw):
    text: str = ""
    unset: frozenset[str] = frozenset()
    defines: preprocessor.Defines = ()

    def _compile(self) -> Program:
        text = with_defaults(self.text, self.unset)
        fragment = preprocessor.own_source(text, self.defines, is_software())
        sources = preprocessor.source("frame/fullscreen.vert", ()), "", fragment
        try:
            return linked(self.fragment, sources)
        except ShaderError as error:
            raise ShaderError(_PLACE.sub(self._quoted, str(error)).strip()) from None

    def _quoted(self, fault: re.Match[str]) -> str:
        number, lines = int(fault[1]), self.text.split("\n")
        if not 0 < number <= len(lines):
            return f"in an included file: {fault[2]}"
        return f"line {number}: {fault[2]}\n    {lines[number - 1].strip()}"


class Named(NamedTuple):
    """A sampler's value that is another output of the same view."""

    request: str | Mapping[str, Any]


def check_dtype(name: str, value: Any) -> str:
    is_type = isinstance(value, (type, np.dtype))
    return checks.choice(name, np.dtype(value).name if is_type else value, tuple(FORMATS))


def format_on(canvas: Canvas, dtype: str) -> str:
    """Of a style's last pass."""
    if dtype != "uint8" and canvas.settings.rows and canvas.settings.rows.is_shared:
        raise ValueError(f"dtype={dtype!r} cannot be combined with parts that are drawn otherwise")
    return FORMATS[dtype]


def _with_four_channels(name: str, texels: Array) -> Array:
    texels = np.atleast_3d(texels)
    if texels.ndim != 3 or not texels.size or texels.shape[2] > 4:
        raise ValueError(f"{name} must be an image of 1 to 4 channels, not {texels.shape}")
    full = np.full((*texels.shape[:2], 4), 255 if texels.dtype == np.uint8 else 1, texels.dtype)
    full[..., : 3 if texels.shape[2] == 1 else texels.shape[2]] = texels
    return full


def _sampler(name: str, value: Any) -> Texture | Named:
    if isinstance(value, Texture):
        return value
    value = name_of(value)
    is_a_style = isinstance(value, (str, os.PathLike)) and os.fspath(value).lower().endswith(
        (".frag", ".toml")
    )
    if is_a_style or isinstance(value, Mapping):
        return Named(value if isinstance(value, Mapping) else os.fspath(value))
    if isinstance(value, str) and not os.path.exists(value) and not names_a_file(value):
        try:
            find_output(value)
        except ValueError as error:
            raise ValueError(
                f"{name} must be an image, or name a pass, style or layer: {error}"
            ) from None
        return Named(value)
    texels = pixels(name, value)
    if texels.dtype.kind != "f":
        texels = channels_last(name, texels, (1, 2, 3, 4))
        texels = texels[..., [0, 0, 0, 1]] if texels.shape[2] == 2 else texels
        texels = texels / np.float32(white_of(name, texels))
    elif not isinstance(value, np.ndarray):  # A tensor may have its channels first.
        texels = channels_last(name, texels, (1, 2, 3, 4))
    return upload(_with_four_channels(name, texels), "rgba32f")


def checked_uniforms(text: str, given: Mapping[str, Any]) -> dict[str, Any]:
    declared, checked = declared_uniforms(text), dict[str, Any]()
    for name, value in given.items():
        if name not in declared:
            known = ", ".join(declared) or "none"
            raise TypeError(f"glsl declares no uniform {name!r}; it has {known}")
        if declared[name].kind == "sampler2D":
            checked[name] = _sampler(name, value)
        elif isinstance(value, Texture):
            raise TypeError(f"{name} is a {declared[name].kind}; a texture needs a sampler2D")
        elif isinstance(value, str):
            checked[name] = (*parse_color(name, value), 1.0)
        else:
            checked[name] = checks.numeric(name, value).astype(float)
    return checked


def texture_of(canvas: Canvas, request: str | Mapping[str, Any]) -> Texture:
    """It has the values of the array that `render` would give, with bytes as 0..1. A lone channel
    is in red, green and blue, and alpha is 1 unless the array has it."""
    output: Output = planned(canvas.given_frame, canvas.settings, request)
    if output.texture is None:
        array = output.finish(np.empty(0))
        is_bytes = array.dtype == np.uint8
        texels = _with_four_channels("it", array if is_bytes else array.astype(np.float32))
        return streamed(texels, "rgba8" if is_bytes else "rgba32f")
    if output.texture.format == "rgba8" and output.channels == 4:
        return output.texture
    name = request if isinstance(request, str) else request["style"]
    return screen(
        "effects/own/as_array.frag",
        output.texture.size,
        FORMATS[np.dtype(output.texture.dtype).name],
        image=output.texture,
        CHANNELS=output.channels,
        IS_MASK=name == "mask",
    )


def _offered(canvas: Canvas) -> dict[str, Any]:
    frame, settings = canvas.frame, canvas.settings
    plain = frame.given_color
    if plain is None and frame.has_normals:
        plain = plan_pass(frame, replace(settings, background=None), "color").texture
    return {
        **{name: value for name, value in canvas.uniforms.items() if name not in NOT_OFFERED},
        **canvas.light_uniforms,
        **canvas.cover,
        **noise_uniforms(settings.seed),
        "PHOTO": canvas.is_photo or (canvas.lit_by_color and frame.albedo_is_fitted),
        "plain_texture": plain or canvas.uniforms["albedo_texture"],
        "seed": settings.seed,
    }


def own_pass(
    canvas: Canvas, text: str, uniforms: Mapping[str, Any], size: Size, dtype: str, label: str
) -> Texture:
    """`uniforms` are checked already."""
    ours = _offered(canvas)
    values = ours | {"npr_page_step": np.divide(canvas.size, size)}
    for name, value in uniforms.items():
        values[name] = texture_of(canvas, value.request) if isinstance(value, Named) else value
    declared = declared_uniforms(text)
    unset = frozenset(
        name for name in declared.keys() - values.keys() if declared[name].initialiser
    )
    draw = _OwnDraw(label, values, text=text, unset=unset, defines=preprocessor.defines_among(ours))
    for name, _ in draw.program.numbers:  # which compiles it, so that a fault points at its caller
        is_taken = label == LABEL and name in Common.__annotations__ and name not in YIELDING
        if is_taken and name not in values:
            raise ShaderError(f"{label}: {name!r} is a common option; rename that uniform")
    return Pass(size, [FORMATS[dtype]], [draw]).outputs()[0]
