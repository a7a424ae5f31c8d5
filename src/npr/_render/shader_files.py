"""Users' GLSL as text: reading it, and the uniforms that it declares."""

from __future__ import annotations

import codecs
import os
import re
from collections.abc import Collection, Iterator
from contextvars import ContextVar
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from .._base import checks
from .._base.errors import LoadError
from .._gpu.glsl import without_comments
from .look_files import is_look_file

SUFFIX = ".frag"
# While this is set, it gets the stamp that each shader file had when it was read.
FILES_READ: ContextVar[dict[str, object] | None] = ContextVar("files_read", default=None)

_NUMBER = r"[-+]?(?:\d+(?:\.\d+|\.(?!\.))?|\.\d+)(?:[eE][-+]?\d+)?"
_RANGE = re.compile(rf"\[?({_NUMBER}) *(?:\.\.| to ) *({_NUMBER})\]?")
_STATEMENT = re.compile(
    r"\buniform\s+(?:(?:high|medium|low)p\s+)?(\w+)(\s*\[\w*\])?(?=[^;{]*;)([^;]*);"
)
_LENGTHS = {"float": 1, "int": 1, "bool": 1, "vec2": 2, "ivec2": 2, "vec3": 3, "vec4": 4}


def stamp_of(path: str) -> object:
    """It changes when the file is saved."""
    try:
        state = os.stat(path)
    except OSError:
        return None
    return state.st_mtime_ns, state.st_size, state.st_ino


def is_shader_file(value: object) -> bool:
    return (isinstance(value, os.PathLike) and not is_look_file(value)) or (
        isinstance(value, str) and value.lower().endswith(SUFFIX) and "\n" not in value
    )


def shader_text(name: str, value: Any) -> str:
    """The GLSL that `value` is, or that the file of that name holds."""
    if is_shader_file(value):
        if (read := FILES_READ.get()) is not None:
            read[os.fspath(value)] = stamp_of(os.fspath(value))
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


class Uniform(NamedTuple):
    kind: str  # its type, without the length of an array
    initialiser: str  # or ""
    comment: str  # at the end of its line
    is_array: bool

    @property
    def default(self) -> Any:
        """The initialiser's value, if it is written in plain numbers."""
        inner = re.fullmatch(r"i?vec\d\s*\((.*)\)", self.initialiser, re.DOTALL)
        words = [word.strip() for word in (inner[1] if inner else self.initialiser).split(",")]
        if self.kind == "bool":
            return {"true": True, "false": False}.get(self.initialiser)
        is_plain = all(re.fullmatch(f"{_NUMBER}[fF]?", word) for word in words)
        if self.is_array or self.kind not in _LENGTHS or not is_plain:
            return None
        values = [float(word.rstrip("fF")) for word in words]
        if _LENGTHS[self.kind] == 1:
            return int(values[0]) if self.kind == "int" else values[0]
        return tuple(values * _LENGTHS[self.kind] if len(values) == 1 else values)

    @property
    def range(self) -> tuple[float, float] | None:
        """From a comment such as `// 0..4`."""
        found = _RANGE.search(self.comment)
        low, high = map(float, found.groups()) if found else (0, 0)
        return (low, high) if low < high else None


def _declarators(listed: str) -> Iterator[tuple[str, str]]:
    """Each name with all its text, from what follows a declaration's type."""
    start = depth = 0
    for place, letter in enumerate(listed + ","):
        depth += (letter in "([") - (letter in ")]")
        if letter == "," and not depth:
            if name := re.match(r"\s*([A-Za-z_]\w*)", listed[start:place]):
                yield name[1], listed[start:place]
            start = place + 1


@lru_cache(maxsize=64)
def declared_uniforms(text: str) -> dict[str, Uniform]:
    bare, lines, found = without_comments(text), text.split("\n"), {}
    for statement in _STATEMENT.finditer(bare):
        comment = lines[bare.count("\n", 0, statement.end())].partition("//")[2].strip()
        for name, whole in _declarators(statement[3]):
            left, _, initialiser = whole.partition("=")
            is_array = bool(statement[2]) or "[" in left
            found[name] = Uniform(statement[1], initialiser.strip(), comment, is_array)
    return found


@lru_cache(maxsize=64)
def with_defaults(text: str, unset: Collection[str]) -> str:
    """The `unset` uniforms become variables, which start at their initialisers. As uniforms they
    would keep the value of an earlier call. Line numbers stay as they are."""

    def apart(statement: re.Match[str]) -> str:
        declarators = list(_declarators(statement[3]))
        if not any(name in unset for name, _ in declarators):
            return statement[0]
        kind = statement[1] + (statement[2] or "").strip()
        new = "".join(f"{'uniform ' * (n not in unset)}{kind} {own};" for n, own in declarators)
        return new + "\n" * (statement[0].count("\n") - new.count("\n"))

    return _STATEMENT.sub(apart, without_comments(text)) if unset else text
