"""The API reference, as Markdown.

It inspects the live objects, because styles write their signatures and docstrings as they are
registered. mkdocstrings cannot: it fails on classes that give `npr` as their module.
"""

from __future__ import annotations

import inspect
import re
import textwrap
from collections.abc import Iterator
from typing import Any

import npr
from npr._render.registry import STYLES

COLUMNS = 84
SECTION = re.compile(r"(?P<title>[^\n]*:)\n(?P<body>(?: {4}.*\n?)+)")
ENTRY = re.compile(r"([\w, *]+): (.*)")


def _signature(name: str, found: Any) -> str:
    if not callable(found) or (
        inspect.isclass(found) and issubclass(found, (Exception, npr.Light))
    ):
        return ""
    parameters = inspect.signature(found).parameters.values()
    plain = [each.replace(annotation=each.empty) for each in parameters if each.name != "self"]
    words = re.split(r"(?<=,) (?=[a-zA-Z_*])", f"{name}{inspect.Signature(plain)}")
    lines = textwrap.wrap(" ".join(w.replace(" ", "\0") for w in words), COLUMNS)
    return "```py\n" + "\n    ".join(lines).replace("\0", " ") + "\n```"


def _paragraph(text: str) -> str:
    if text.startswith(">>>"):
        return f"```pycon\n{text}\n```"
    section = SECTION.fullmatch(text)
    if section is None:
        return text
    title, body = section["title"].replace("Args", "Arguments"), textwrap.dedent(section["body"])
    entries = [ENTRY.fullmatch(" ".join(each.split())) for each in re.split(r"\n(?=\S)", body)]
    if not all(entries):
        return f"**{title}** {body}"
    return f"**{title}**\n\n" + "\n".join(f"- `{each[1]}`: {each[2]}" for each in entries)


def _described(name: str, found: Any, level: int) -> Iterator[str]:
    yield f"{'#' * level} {name} {{#{name}}}"
    yield _signature(name, found)
    yield from map(_paragraph, inspect.cleandoc(found.__doc__ or "").split("\n\n"))
    if inspect.ismodule(found):
        members = found.__all__
    elif inspect.isclass(found):
        members = [key for key in vars(found) if key[0] != "_"]
    else:
        members = []
    for key in members:
        member = getattr(found, key)
        is_code = callable(member) or isinstance(member, property)
        if is_code and member.__doc__:
            yield from _described(f"{name}.{key}", member, level + 1)


def reference_pages() -> dict[str, str]:
    """Every public name is on one of them."""
    pages = {title: [f"# {title}"] for title in ("Styles", "Functions", "Classes", "Modules")}
    for name in npr.__all__:
        found = getattr(npr, name)
        if inspect.ismodule(found):
            pages["Modules"] += _described(f"npr.{name}", found, 2)
        elif callable(found):
            kind = "Classes" if inspect.isclass(found) else "Functions"
            pages["Styles" if name in STYLES else kind] += _described(f"npr.{name}", found, 2)
    return {f"api/{title.lower()}.md": "\n\n".join(parts) for title, parts in pages.items()}
