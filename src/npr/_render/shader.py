"""A user's own fragment shader as a style."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from .. import _core
from .._base import checks
from .._base.checks import Array, Size
from .._base.color import Color, parse_color
from .._base.errors import ShaderError
from .._base.images import as_image
from .._effects.paper import noise_uniforms
from .._frame.canvas import Canvas
from .._frame.passes import picture, plan_pass
from .._frame.settings import check_settings
from .._gpu import glsl as preprocessor
from .._gpu.graph import Draw, Pass, upload
from .._io.sources import Source
from .._scene.camera import Camera, Orbit
from .._scene.light import Light
from .rendering import open_frame, run

LABEL = "your shader"
_PLACE = re.compile(r"^(?:\w+: )?0[:(](\d+)(?:\(\d+\)|\))? ?: (.*)$", re.MULTILINE)


@dataclass(frozen=True, eq=False)
class _OwnDraw(Draw):
    text: str = ""
    defines: preprocessor.Defines = ()

    @cached_property
    def program(self) -> tuple[tuple[str, ...], dict[str, Any]]:
        fragment = preprocessor.own_source(self.text, self.defines)
        sources = preprocessor.source("frame/fullscreen.vert", ()), "", fragment
        try:
            names = _core.active_uniforms(LABEL, sources).split()
        except ShaderError as error:
            raise ShaderError(_PLACE.sub(self._quoted, str(error)).strip()) from None
        return sources, {name: self.uniforms.get(name) for name in names}

    def _quoted(self, fault: re.Match[str]) -> str:
        number, lines = int(fault[1]), self.text.split("\n")
        if not 0 < number <= len(lines):
            return f"in an included file: {fault[2]}"
        return f"line {number}: {fault[2]}\n    {lines[number - 1].strip()}"


def _uniform(name: str, value: Any, text: str) -> Any:
    declared = re.search(rf"\buniform\s+(?:\w+p\s+)?(\w+)[^;]*\b{re.escape(name)}\b", text)
    if not declared:
        raise TypeError(f"glsl declares no uniform {name!r}")
    if declared[1] == "sampler2D":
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


def shader(
    source: Source,
    glsl: str,
    *,
    size: int | Size | None = None,
    camera: Camera | Orbit | None = None,
    lights: Sequence[Light] | None = None,
    shadows: bool | None = None,
    antialias: bool = True,
    background: Color | None = None,
    seed: int = 0,
    **uniforms: Any,
) -> Array:
    """Runs your own GLSL 3.30 fragment shader over a source.

    Args:
        glsl: Its text. It writes sRGB with straight alpha to its own `out vec4`, and gets
            `pixel_at` from `#include "lib/buffers.glsl"`; see the manual's page on shaders.
        uniforms: Numbers, vectors, matrices by rows, colour names, or images for samplers.

    >>> import npr
    >>> code = '''#include "lib/buffers.glsl"
    ... out vec4 result;
    ... void main() { result = vec4(pixel_at(gl_FragCoord.xy).normal * 0.5 + 0.5, 1.0); }'''
    >>> npr.shader(npr.samples.knot(), code, size=64).shape
    (64, 64, 3)
    """
    settings = check_settings(locals())
    if "\0" in checks.instance("glsl", glsl, str) or not re.search(r"\bout\s+vec4\b", glsl):
        raise ValueError("glsl must be the text of a fragment shader that declares an `out vec4`")
    own = {name: _uniform(name, value, glsl) for name, value in uniforms.items()}
    frame = open_frame(source, size, camera)
    canvas = Canvas(frame, settings)
    plain = frame.given_color
    if plain is None and frame.has_normals:
        plain = plan_pass(frame, replace(settings, background=None), "color").texture
    ours = {**canvas.uniforms, **canvas.light_uniforms, **canvas.cover, **noise_uniforms(seed)}
    ours |= {
        "PHOTO": canvas.is_photo or (canvas.lit_by_color and canvas.frame.albedo_is_fitted),
        "plain_texture": plain or ours["albedo_texture"],
    }
    defines = preprocessor.defines_among(ours)
    draw = _OwnDraw(LABEL, ours | own, text=glsl, defines=defines)
    (drawn,) = Pass(canvas.size, ["rgba8"], [draw]).outputs()
    return run([picture(canvas, canvas.picture("frame/on_background.frag", image=drawn))])[0]
