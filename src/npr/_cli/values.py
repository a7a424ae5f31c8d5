"""Option values and help from the command line's text."""

from __future__ import annotations

import argparse
import json
import re
from typing import Any


def value(text: str) -> Any:
    """A number, true, false, none, JSON, a list with commas, or else the text itself."""
    if text.lower() in ("true", "false", "none"):
        return {"true": True, "false": False, "none": None}[text.lower()]
    for parse in (json.loads, float):
        try:
            return parse(text)
        except ValueError:
            continue
    return (
        [value(item.strip()) for item in text.split(",")]
        if "," in text and "(" not in text
        else text
    )


def size(text: str) -> Any:
    """512 or 640x480."""
    return value(text.lower().replace("x", ","))


def ratio(text: str) -> float:
    """0.5 or 1:2."""
    drawn, _, true = text.partition(":")
    if not float(true or 1):
        raise ValueError(text)
    return float(drawn) / float(true or 1)


def described(docstring: str | None, name: str) -> str:
    """An argument's entry in a docstring."""
    found = re.search(
        rf"^( +)(?:\w+, )*{name}(?:, \w+)*: (.*(?:\n\1 +.*)*)", docstring or "", re.MULTILINE
    )
    return " ".join(found[2].split()) if found else ""


def add_option(group: Any, name: str, default: Any, help: str, parse: Any = value) -> None:
    """Adds --name, which is left out of the result unless it is given. A switch also gets
    --no-name, and may go without a value."""
    flag = name.replace("_", "-")
    help = f"{help} [{json.dumps(default, default=repr)}]" if default is not None else help
    shared = {"dest": name, "default": argparse.SUPPRESS}
    if isinstance(default, bool) or name == "shadows":
        group.add_argument(
            f"--{flag}",
            **shared,
            type=parse,
            nargs="?",
            const=True,
            metavar="BOOL",
            help=help.replace("%", "%%"),
        )
        group.add_argument(f"--no-{flag}", **shared, action="store_false", help=argparse.SUPPRESS)
    else:
        group.add_argument(
            f"--{flag}", **shared, type=parse, metavar="VALUE", help=help.replace("%", "%%")
        )
