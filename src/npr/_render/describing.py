"""`options`: a style's options as plain data."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from .._base import checks
from .._base.options import (
    COLOR,
    FLAG,
    Auto,
    Choice,
    Number,
    Numbers,
    Offering,
    Optional,
    Pixels,
    Subset,
)
from .._frame.settings import SETTINGS
from .outputs import find_output
from .registry import name_of


def _of_number(check: Number) -> dict[str, Any]:
    ends = [end if math.isfinite(end) else None for end in (check.low, check.high)]
    kind = "integer" if check.whole else "pixels" if isinstance(check, Pixels) else "number"
    return {"type": kind, "range": ends}


def _form(check: Any) -> dict[str, Any]:
    if isinstance(check, Optional):
        return _form(check.check) | {"optional": True}
    if isinstance(check, Auto):
        return _form(check.check)
    if isinstance(check, Offering):
        return _form(check.offered)
    if isinstance(check, Number):
        return _of_number(check)
    if isinstance(check, Numbers):
        return _of_number(check.each) | {"count": check.count}
    if isinstance(check, (Choice, Subset)):
        return {
            "type": "choice" if isinstance(check, Choice) else "subset",
            "choices": [*check.choices],
        }
    if not callable(check):
        choices = [own for own in check if own is not None]
        return {"type": "choice", "choices": choices, "optional": None in check}
    return {"type": "flag" if check is FLAG else "color" if check is COLOR else "other"}


def options(style: str | Callable[..., Any]) -> dict[str, dict[str, Any]]:
    """Describes each option of a style: its own, and then the common ones.

    Args:
        style: A style's name or its function.

    Returns:
        For each option, a dict of plain values.

        - "type": "number", "integer", "pixels", "flag", "color", "choice", "subset" or "other".
        - "range": [least, greatest] for numbers, with None for no limit. Otherwise it is None.
        - "choices": the values of a choice or a subset, or None.
        - "count": how many numbers it takes, which is mostly 1.
        - "optional": whether it takes None too.
        - "default", "text" and "common", which is whether every style has it.

        The text tells of any further forms that an option takes.

    >>> import npr
    >>> npr.options("anime")["darken"]["range"]
    [0, 1]
    """
    found, _ = find_output(checks.instance("style", name_of(style), str))
    if found is None:
        raise ValueError(f"style must be a style, and {style!r} is a pass")
    usual = {"type": "other", "range": None, "choices": None, "count": 1, "optional": False}
    own = {name: option.check for name, option in found.options.items()}
    return {
        name: usual
        | _form(check)
        | ({"optional": True} if found.defaults[name] is None else {})
        | {"default": found.defaults[name], "text": found.texts[name], "common": name in SETTINGS}
        for name, check in (own | SETTINGS).items()
    }
