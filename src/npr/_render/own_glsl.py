"""A user's own fragment shader as a style."""

from __future__ import annotations

import codecs
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from .._base import checks
from .._base.color import parse_color
from .._base.errors import LoadError, ShaderError
from .._base.images import as_image
from .._base.options import Options
from .._effects.paper import noise_uniforms
from .._frame.canvas import Canvas
from .._frame.frame import Frame
from .._frame.passes import plan_pass
from .._frame.settings import Settings
from .._gpu import glsl as preprocessor
from .._gpu.graph import Draw, Pass, Program, Texture, linked, upload
from .look_files import is_look_file
from .registry import Option, Style

NOT_OFFERED = (
    "focus",
    "thinning",
    "tone_gamma",
    "widest_outline",
    "part_table",
    "part_count",
)  # a user's shader may have its own uniforms of these names
YIELDING = (
    "unit",
    "dpi",
    "quality",
    "parts",
)  # common options that give way to a uniform of the same name
LABEL = "your shader"
SUFFIX = ".frag"
_UNIFORMS = re.compile(r"\buniform\s+(?:(?:high|medium|low)p\s+)?(\w+)(?:\s*\[\w*\])?([^;]*);")
_PLACE = re.compile(r"^(?:\w+: )?0[:(](\d+)(?:\(\d+\)|\))? ?: (.*)$", re.MULTILINE)


@dataclass(eq=False)
class _OwnDraw(Draw):
    text: str = ""
    defines: preprocessor.Defines = ()

    def _compile(self) -> Program:
        fragment = preprocessor.own_source(self.text, self.defines)
        sources = preprocessor.source("frame/fullscreen.vert", ()), "", fragment
        try:
            return linked(LABEL, sources)
        except ShaderError as error:
            raise ShaderError(_PLACE.sub(self._quoted, str(error)).strip()) from None

    def _quoted(self, fault: re.Match[str]) -> str:
        number, lines = int(fault[1]), self.text.split("\n")
        if not 0 < number <= len(lines):
            return f"in an included file: {fault[2]}"
        return f"line {number}: {fault[2]}\n    {lines[number - 1].strip()}"


def is_shader_file(value: object) -> bool:
    return (isinstance(value, os.PathLike) and not is_look_file(value)) or (
        isinstance(value, str) and value.lower().endswith(SUFFIX) and "\n" not in value
    )


def shader_text(name: str, value: Any) -> str:
    """The GLSL that `value` is, or that the file of that name holds."""
    if is_shader_file(value):
        try:
            data = Path(value).read_bytes()
        except OSError as error:
            raise LoadError(f"cannot read {os.fspath(value)}: {error.strerror}") from None
        # Only comments may hold more than ASCII, so a legacy code page does no harm.
        is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        value = re.sub(r"\r\n?", "\n", data.decode("utf-16" if is_wide else "utf-8-sig", "replace"))
    text = checks.instance(name, value, str)
    if "\0" in text or not re.search(r"\bout\s+vec4\b", text):
        raise ValueError(
            f"{name} must be a {SUFFIX} file, or a fragment shader that declares an `out vec4`"
        )
    return text


def declared_uniforms(text: str) -> dict[str, str]:
    """Each one's type, by name."""
    return {
        name: kind
        for kind, names in _UNIFORMS.findall(preprocessor.without_comments(text))
        for name in re.findall(r"(?:^|,)\s*([A-Za-z_]\w*)", re.sub(r"\(.*?\)", "", names))
    }


def _uniform(name: str, value: Any, kind: str) -> Any:
    if kind == "sampler2D":
        exact = isinstance(value, np.ndarray) and value.dtype.kind == "f"
        texels = np.atleast_3d(value if exact else as_image(name, value) / 255)
        if texels.ndim != 3 or not texels.size or texels.shape[2] > 4:
            raise ValueError(f"{name} must be an image of 1 to 4 channels, not {texels.shape}")
        full = np.ones((*texels.shape[:2], 4), np.float32)
        full[..., : 3 if texels.shape[2] == 1 else texels.shape[2]] = texels
        return upload(full, "rgba32f")
    if isinstance(value, str):
        return (*parse_color(name, value), 1.0)
    return checks.numeric(name, value).astype(float)


def _plan(canvas: Canvas, o: Options) -> dict[str, Texture]:
    frame, settings = canvas.frame, canvas.settings
    plain = frame.given_color
    if plain is None and frame.has_normals:
        plain = plan_pass(frame, replace(settings, background=None), "color").texture
    ours = {
        **{name: value for name, value in canvas.uniforms.items() if name not in NOT_OFFERED},
        **canvas.light_uniforms,
        **canvas.cover,
        **noise_uniforms(settings.seed),
        "PHOTO": canvas.is_photo or (canvas.lit_by_color and frame.albedo_is_fitted),
        "plain_texture": plain or canvas.uniforms["albedo_texture"],
    }
    defines = preprocessor.defines_among(ours)
    draw = _OwnDraw(LABEL, ours | o.uniforms, text=o.glsl, defines=defines)
    (drawn,) = Pass(canvas.size, ["rgba8"], [draw]).outputs()
    return {"": canvas.picture("frame/on_background.frag", image=drawn)}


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
        kinds = declared_uniforms(shader_text("glsl", given.get("glsl")))
        ours = set(self.defaults) - (set(kinds) & set(YIELDING))
        settings, own = super().check({k: v for k, v in given.items() if k in ours})
        own["uniforms"] = {}
        for name in [name for name in given if name not in ours]:
            if name not in kinds:
                raise TypeError(f"glsl declares no uniform {name!r}")
            own["uniforms"][name] = _uniform(name, given[name], kinds[name])
        return settings, own


SHADER = _ShaderStyle("shader", _plan, {"glsl": Option(None, shader_text, "Its text or file.")})
