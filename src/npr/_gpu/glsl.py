"""Reads shader files, and expands their #include and #pragma unroll lines."""

from __future__ import annotations

import re
from functools import cache, lru_cache
from pathlib import Path

from .._base.errors import ShaderError

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the shaders inside the package; an editable install reads the checkout's.
ROOT = (
    _PACKAGE / "_shaders" if (_PACKAGE / "_shaders").is_dir() else _PACKAGE.parents[1] / "shaders"
)
_INCLUDE = re.compile(r'^[ \t]*#include "([^"\n]*)"[ \t\r]*(?://.*)?$', re.MULTILINE)
_UNIFORM = re.compile(r"^uniform (?!sampler)(\w+) ([^;]+);", re.MULTILINE)
_UNROLL = re.compile(r"^#pragma unroll (\d+)\n\s*for \(([^;]+);([^;]+);([^)]+)\) ", re.MULTILINE)
RELAYED = "relayed_"

Defines = tuple[tuple[str, int], ...]


def unrolled(text: str) -> str:
    """Writes out the first n rounds of each `for` loop that follows `#pragma unroll n`, as
    llvmpipe leaves most loops rolled. Rounds that cannot happen fold away. The body may not break
    or continue, or hold directives. Line numbers stay as they are."""
    for loop in reversed(list(_UNROLL.finditer(text))):  # inner loops first
        end = text.index(";", loop.end()) + 1
        if text[loop.end()] == "{":
            end = text.index("}", loop.end()) + 1
            while text.count("{", loop.end(), end) > text.count("}", loop.end(), end):
                end = text.index("}", end) + 1
        rounds, start, test, step = loop.groups()
        body = re.sub(r"//.*|\n", " ", text[loop.end() : end])
        first = f"if ({test}) {{ {body} {step}; }} " * int(rounds)
        lines = "\n" * text.count("\n", loop.start(), end)
        whole = f"{{ {start}; {first} for (; {test}; {step}) {body} }}"
        text = text[: loop.start()] + whole + lines + text[end:]
    return text


@cache
def _text(name: str) -> str:
    return unrolled((ROOT / name).read_text(encoding="utf-8"))


def _expand(text: str, number: int, files: list[str]) -> str:
    """Each file is included once. #line makes the compiler report file number and true line."""

    def include(match: re.Match[str]) -> str:
        if match[1] in files:
            return ""
        files.append(match[1])
        next_line = text.count("\n", 0, match.end()) + 2
        return f"{_expand(_text(match[1]), len(files) - 1, files)}\n#line {next_line} {number}"

    return f"#line 1 {number}\n{_INCLUDE.sub(include, text)}"


@lru_cache(maxsize=512)
def _whole(name: str) -> str:
    return _expand(_text(name), 0, [name])


def source(name: str, defines: Defines) -> str:
    """The whole text of the shader at `name` under shaders/. Only the defines that it mentions are
    put in, so that others do not cause it to be compiled again."""
    return _with_header(_whole(name), defines)


def own_source(text: str, defines: Defines) -> str:
    """The same for a user's text. Included lines are numbered past any of theirs, as Mesa leaves
    the file's number out of most messages."""
    known = [f"lib/{path.name}" for path in ROOT.glob("lib/*.glsl")]
    for match in _INCLUDE.finditer(text):
        if match[1] not in known:
            line = text.count("\n", 0, match.start()) + 1
            raise ShaderError(f"line {line}: there is no {match[1]!r}; try lib/buffers.glsl")
    whole = _expand(re.sub(r"(?m)^[ \t]*#version.*", "", text), 0, [""])
    moved = re.sub(r"#line (\d+) [1-9]\d*", lambda m: f"#line {int(m[1]) + 100_000} 0", whole)
    return _with_header(moved, defines)


def with_relayed_uniforms(vertex: str, fragment: str) -> tuple[str, str]:
    """The same program, with the fragment shader's numbers passed through the vertex shader, where
    their names start with RELAYED. Before Mesa 23, llvmpipe loads each number of a uniform anew
    for every pixel, which is a third of a shader's instructions; a flat input is loaded once."""
    declared = {
        name.strip(): kind
        for kind, names in _UNIFORM.findall(fragment)
        for name in names.split(",")
    }
    declarations = copies = ""
    for variable, kind in declared.items():
        declarations += f"uniform {kind} {RELAYED}{variable}; flat out {kind} {variable};\n"
        name, _, length = variable.rstrip("]").partition("[")
        for part in [f"{name}[{i}]" for i in range(int(length))] if length else [name]:
            # The linker would undo a plain copy. There is only instance 0.
            copies += f"{part} = {RELAYED}{part} * (1 + gl_InstanceID);\n"
    return (
        vertex.replace("void main() {", f"{declarations}void main() {{\n{copies}"),
        _UNIFORM.sub(r"flat in \1 \2;", fragment),
    )


def _with_header(text: str, defines: Defines) -> str:
    header = "".join(f"#define {key} {int(value)}\n" for key, value in defines if key in text)
    return f"#version 330 core\n{header}{text}"
