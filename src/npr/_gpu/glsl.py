"""Reads shader files, and expands their #include and #pragma unroll lines."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from functools import cache, lru_cache
from pathlib import Path

import numpy as np

from .._base.errors import ShaderError

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the shaders inside the package; an editable install reads the checkout's.
ROOT = (
    _PACKAGE / "_shaders" if (_PACKAGE / "_shaders").is_dir() else _PACKAGE.parents[1] / "shaders"
)
_INCLUDE = re.compile(r'^[ \t]*#include "([^"\n]*)"[ \t\r]*(?://.*)?$', re.MULTILINE)
_UNIFORM = re.compile(r"^uniform (?!sampler)(\w+) ([^;]+);", re.MULTILINE)
_UNROLL = re.compile(
    r"^[ \t]*#pragma unroll (\d+)\s*for *\(([^;]+);([^;]+);([^)]+)\)\s*", re.MULTILINE
)
_UNROLL_LINE = re.compile(r"^[ \t]*#pragma unroll \d+", re.MULTILINE)
_COMMENT = re.compile(r"//[^\n]*|/\*.*?\*/", re.DOTALL)
_CONDITION = re.compile(r"^[ \t]*#[ \t]*(?:if|elif)\b(.*)", re.MULTILINE)
_MENTIONED = re.compile(r"(?:#[ \t]*(?:define|ifdef|ifndef)|\bdefined)[ \t(]+(\w+)")
UNIFORM_PREFIX = "to_varying_"

Defines = tuple[tuple[str, str], ...]  # each macro's name and text


def defines_among(uniforms: Mapping[str, object]) -> Defines:
    """The entries whose names start with a capital, as macros. A float stays a float."""
    return tuple(
        [
            (key, "01"[value] if type(value) is bool else _literal(key, value))
            for key, value in uniforms.items()
            if key < "a"
        ]
    )


def _literal(name: str, value: object) -> str:
    if isinstance(value, (int, np.integer, np.bool_)):
        return str(int(value))
    if isinstance(value, (float, np.floating)) and math.isfinite(value):
        return f"({float(value)!r})"
    raise TypeError(
        f"{name} starts with a capital, so it becomes a #define and must be a flag or a finite "
        f"number, not {value!r}; give it a lower-case name to make it a uniform"
    )


def without_comments(text: str) -> str:
    """Line numbers stay as they are."""
    return _COMMENT.sub(lambda comment: "\n" * comment[0].count("\n") or " ", text)


def unrolled(text: str) -> str:
    """Writes out the first n rounds of each `for` loop that follows `#pragma unroll n`, as
    llvmpipe leaves most loops rolled. Rounds that cannot happen fold away. The rest are tested at
    their end, as llvmpipe would otherwise run the body once more with every pixel masked; n may be
    0 for that alone. The body may not break or continue, or hold directives. Line numbers stay as
    they are."""
    text = without_comments(text)
    for loop in reversed(list(_UNROLL.finditer(text))):  # inner loops first
        end = text.index(";", loop.end()) + 1
        if text[loop.end()] == "{":
            end = text.index("}", loop.end()) + 1
            while text.count("{", loop.end(), end) > text.count("}", loop.end(), end):
                end = text.index("}", end) + 1
        rounds, start, test, step = loop.groups()
        body = text[loop.end() : end].replace("\n", " ")
        first = f"if ({test}) {{ {body} {step}; }} " * int(rounds)
        lines = "\n" * text.count("\n", loop.start(), end)
        rest = f"if ({test}) do {{ {body} {step}; }} while ({test});"
        whole = f"{{ {start}; {first} {rest} }}"
        text = text[: loop.start()] + whole + lines + text[end:]
    return text


@cache
def _text(name: str) -> str:
    try:
        return (ROOT / name).read_text(encoding="utf-8")
    except FileNotFoundError:
        raise ShaderError(f"there is no shader file {name!r} in {ROOT}") from None


@cache
def _file(name: str, unrolls: bool) -> str:
    """Loops are written out for software drivers: llvmpipe is faster so, and softpipe gets some
    rolled ones wrong. NVIDIA's compiler refuses a round that would index past an array's end."""
    text = _text(name)
    return unrolled(text) if unrolls else _UNROLL_LINE.sub("", without_comments(text))


def shared_number(name: str) -> float:
    """The value of NPR_`name` in lib/layout.glsl."""
    return float(re.findall(rf"#define NPR_{name} ([\d.]+)", _text("lib/layout.glsl"))[0])


def _expand(text: str, number: int, files: list[str], unrolls: bool) -> str:
    """Each file is included once. #line makes the compiler report file number and true line."""

    def include(match: re.Match[str]) -> str:
        if match[1] in files:
            return ""
        files.append(match[1])
        next_line = text.count("\n", 0, match.end()) + 2
        included = _expand(_file(match[1], unrolls), len(files) - 1, files, unrolls)
        return f"{included}\n#line {next_line} {number}"

    return f"#line 1 {number}\n{_INCLUDE.sub(include, text)}"


@lru_cache(maxsize=512)
def _whole(name: str, unrolls: bool = False) -> str:
    return _expand(_file(name, unrolls), 0, [name], unrolls)


def _unset(text: str, defines: Defines) -> Defines:
    """Zeros for the switches that an #if tests and nothing sets. Mesa takes them as 0 by itself,
    but the language makes that an error. One whose presence is asked about stays absent."""
    text = without_comments(text)
    tested = re.findall(r"\b[A-Z][A-Z_0-9]*\b", " ".join(_CONDITION.findall(text)))
    known = {*dict(defines), *_MENTIONED.findall(text)}
    return tuple((key, "0") for key in sorted({*tested} - known) if not key.startswith("GL_"))


def source(name: str, defines: Defines, unrolls: bool = False) -> str:
    """The whole text of the shader at `name` under shaders/. Only the defines that it mentions are
    put in, so that others do not cause it to be compiled again."""
    whole = _whole(name, unrolls)
    return _with_header(whole, (*defines, *_unset(whole, defines)))


def own_source(text: str, defines: Defines, unrolls: bool = False) -> str:
    """The same for a user's text. Included lines are numbered past any of theirs, as Mesa leaves
    the file's number out of most messages."""
    known = [f"lib/{path.name}" for path in ROOT.glob("lib/*.glsl")]
    for match in _INCLUDE.finditer(text):
        if match[1] not in known:
            line = text.count("\n", 0, match.start()) + 1
            raise ShaderError(f"line {line}: there is no {match[1]!r}; try lib/buffers.glsl")
    whole = _expand(re.sub(r"(?m)^[ \t]*#version.*", "", text), 0, [""], unrolls)
    moved = re.sub(r"#line (\d+) [1-9]\d*", lambda m: f"#line {int(m[1]) + 100_000} 0", whole)
    return _with_header(moved, (*defines, *_unset(moved, defines)))


def with_flat_varyings(vertex: str, fragment: str) -> tuple[str, str]:
    """The same program, with the fragment shader's numbers passed through the vertex shader, where
    their names start with UNIFORM_PREFIX. Before Mesa 23, llvmpipe loads each number of a uniform
    anew for every pixel, which is a third of a shader's instructions. It loads a flat varying once.
    """
    declared = {
        name.strip(): kind
        for kind, names in _UNIFORM.findall(fragment)
        for name in names.split(",")
    }
    declarations = copies = ""
    for variable, kind in declared.items():
        declarations += f"uniform {kind} {UNIFORM_PREFIX}{variable}; flat out {kind} {variable};\n"
        name, _, length = variable.rstrip("]").partition("[")
        for part in [f"{name}[{i}]" for i in range(int(length))] if length else [name]:
            # The linker would undo a plain copy. There is only instance 0.
            copies += f"{part} = {UNIFORM_PREFIX}{part} * (1 + gl_InstanceID);\n"
    return (
        vertex.replace("void main() {", f"{declarations}void main() {{\n{copies}"),
        _UNIFORM.sub(r"flat in \1 \2;", fragment),
    )


def _with_header(text: str, defines: Defines) -> str:
    header = "".join(f"#define {key} {value}\n" for key, value in defines if key in text)
    return f"#version 330 core\n{header}{text}"
