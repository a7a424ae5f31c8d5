"""Values together with the Python that makes them, so that a call shown is the call made."""

from __future__ import annotations

import ast
import inspect
import os
import sys
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from .._render.registry import STYLES
from .._scene.camera import Camera, Orbit
from .._scene.light import Light
from .._scene.recipes import Recipe, recipe_of
from .styles import is_shader, style_called

LONGEST_LITERAL = 200  # characters
LONGEST_LINE = 88


class Written(NamedTuple):
    value: Any
    text: str


def called(maker: Callable[..., Any], *literals: object, **named: object) -> Written:
    """The result of one of npr's public classes or their methods."""
    words = [*map(repr, literals), *(f"{name}={value!r}" for name, value in named.items())]
    made = Recipe(maker, inspect.signature(maker).bind(*literals, **named).arguments).made()
    return Written(made, f"npr.{maker.__qualname__}({', '.join(words)})")


def literal(value: object) -> str | None:
    """Python for a value that can be spelt out."""
    if not isinstance(value, (str, int, float, tuple, list, dict, set, type(None))):
        return None
    text = repr(value)
    try:
        ast.literal_eval(text)
    except (ValueError, SyntaxError):
        return None
    return text if isinstance(value, str) or len(text) <= LONGEST_LITERAL else None


def _variable(value: object, attribute: str = "") -> str | None:
    """The notebook's name for it, or for a function that has it as an attribute. Those that start
    with _ are IPython's own."""
    ipython = sys.modules.get("IPython")
    names = getattr(ipython and ipython.get_ipython(), "user_ns", {})
    if attribute:
        names = {k: vars(v).get(attribute) for k, v in list(names.items()) if inspect.isfunction(v)}
    return next((k for k, v in list(names.items()) if v is value and k[:1] != "_"), None)


def listed(items: Sequence[Written]) -> Written:
    return Written([item.value for item in items], f"[{', '.join(item.text for item in items)}]")


def table(entries: Mapping[Any, Written]) -> Written:
    """A dict."""
    words = (f"{written('selector', key).text}: {entry.text}" for key, entry in entries.items())
    return Written({key: entry.value for key, entry in entries.items()}, f"{{{', '.join(words)}}}")


def _remade(value: Camera | Orbit | Light) -> Written:
    maker, arguments = recipe_of(value)
    return called(maker, **arguments)


def written(name: str, value: Any) -> Written:
    """A user's value. If it has no spelling and no variable, `name` stands for it."""
    if isinstance(value, Orbit):
        return _remade(value)
    spelt = literal(os.fspath(value) if isinstance(value, os.PathLike) else value)
    if known := spelt or _variable(value):
        return Written(value, known)
    if isinstance(value, (Camera, Light)):
        return _remade(value)
    if isinstance(value, (list, tuple)) and all(isinstance(own, Light) for own in value):
        return listed([written(name, light) for light in value])
    return Written(value, name)


def call_text(style: str, source: str, options: Mapping[str, Written]) -> str:
    """A user's style is called by its variable, if the notebook has one."""
    words = [source, *(f"{name}={option.text}" for name, option in options.items())]
    if is_shader(style):
        function, words = "npr.shader", [source, _variable(style) or repr(style), *words[1:]]
    elif style in STYLES:
        function = f"npr.{style}"
    elif not (function := _variable(style_called(style), "_style") or ""):
        function, words = "npr.render", [source, repr(style), *words[1:]]
    end = f")[{style!r}]" if function == "npr.render" else ")"
    line = f"{function}({', '.join(words)}{end}"
    if len(line) <= LONGEST_LINE:
        return line
    return "\n".join([f"{function}(", *(f"    {word}," for word in words), end])
