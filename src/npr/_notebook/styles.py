"""The styles that the viewer can show."""

from __future__ import annotations

from .._render.outputs import find_output
from .._render.own.one_pass import ShaderFile
from .._render.registry import SHADER_NAME, Style
from .._render.shader_files import is_shader_file


def is_shader(name: str) -> bool:
    """Whether it is a shader's file, or its text."""
    return is_shader_file(name) or "{" in name


def style_called(name: str) -> Style:
    """A shader's file is read anew each time."""
    if is_shader(name):
        return ShaderFile(name)
    style, layer = find_output(name)
    if style is None or layer or name == SHADER_NAME:
        raise ValueError(f"style must be a style, a .frag file or a look, not {name!r}")
    return style
