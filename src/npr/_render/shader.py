"""`shader`: a user's own GLSL, called as a style is."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import Any

from .._base.checks import Array, Size
from .._base.color import Color
from .._io.sources import Source
from .._scene.camera import Camera, Orbit
from .._scene.light import Light
from .common import Common
from .own.one_pass import SHADER
from .rendering import draw_style


def shader(
    source: Source,
    glsl: str | os.PathLike[str],
    *,
    size: int | Size | None = None,
    camera: Camera | Orbit | None = None,
    lights: Sequence[Light] | None = None,
    shadows: bool | None = None,
    antialias: bool = True,
    background: Color | None = None,
    seed: int = 0,
    normal_maps: bool = True,
    unit: float | None = None,
    dpi: float | None = None,
    quality: str | None = None,
    parts: Mapping[Any, Mapping[str, Any]] | None = None,
    dtype: Any = None,
    **uniforms: Any,
) -> Array:
    """Runs your own GLSL 3.30 fragment shader over a source.

    Args:
        glsl: Its text, or a `.frag` file. It writes sRGB with straight alpha to its own `out vec4`,
            and gets `pixel_at` from `#include "lib/buffers.glsl"`; see the manual's page.
        dtype: "uint8", which is the default, or "float32" for colours of any range.
        uniforms: Numbers, vectors, matrices by rows, or colour names. A sampler takes an image, or
            the name of a pass, style or layer. A uniform with an initialiser may be left out.

    >>> import npr
    >>> code = '''#include "lib/buffers.glsl"
    ... out vec4 result;
    ... void main() { result = vec4(pixel_at(gl_FragCoord.xy).normal * 0.5 + 0.5, 1.0); }'''
    >>> npr.shader(npr.samples.knot(), code, size=64).shape
    (64, 64, 3)
    """
    common = {name: value for name, value in locals().items() if name in Common.__annotations__}
    common = {name: value for name, value in common.items() if value is not None}
    uniforms |= {} if dtype is None else {"dtype": dtype}
    return draw_style(SHADER, source, {"glsl": glsl, **common, **uniforms})
