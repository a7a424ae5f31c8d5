"""A user's options, from the keywords of a function."""

from __future__ import annotations

import inspect
import math
import types
import typing
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Annotated, Any, Literal

from ..._base.options import COLOR, FLAG, Check, Choice, Optional, Slider, as_given
from ..registry import COMMON_TEXTS, Option

RESERVED = (*COMMON_TEXTS, "source", "style", "role", "visible", "tone", "shade_tone")


def _is_color(value: object) -> bool:
    with suppress(ValueError):
        return isinstance(value, str) and bool(COLOR("the default", value))
    return False


def _without_none(kind: Any) -> tuple[Any, bool]:
    members = typing.get_args(kind)
    if typing.get_origin(kind) not in (typing.Union, types.UnionType):
        return kind, False
    rest = [own for own in members if own is not type(None)]
    return rest[0] if len(rest) == 1 else Any, len(rest) < len(members)


def _check_of(kind: Any, default: Any, ends: Sequence[float]) -> Check:
    if typing.get_origin(kind) is Literal and all(isinstance(k, str) for k in kind.__args__):
        return Choice(kind.__args__)
    if kind is not str and _is_color(default):
        return COLOR
    kind = type(default) if kind is inspect.Parameter.empty else kind
    if kind in (int, float):
        return Slider(ends[0], ends[1], whole=kind is int)
    return FLAG if kind is bool else as_given


def _option(parameter: inspect.Parameter) -> Option:
    kind, default, notes = parameter.annotation, parameter.default, []
    if typing.get_origin(kind) is Annotated:
        kind, *notes = typing.get_args(kind)
    kind, is_optional = _without_none(kind)
    ends = next((own for own in notes if isinstance(own, (tuple, list))), (-math.inf, math.inf))
    if len(ends) != 2 or not ends[0] < ends[1]:
        raise ValueError(f"the range of {parameter.name} must be (low, high), not {ends!r}")
    check = _check_of(kind, default, ends)
    check = Optional(check) if is_optional or default is None else check
    check(f"the default of {parameter.name}", default)
    return Option(default, check, next((own for own in notes if isinstance(own, str)), ""))


def options_of(function: Callable[..., Any]) -> dict[str, Option]:
    """All its parameters but the first."""
    name = getattr(function, "__name__", "the style")
    try:
        parameters = list(inspect.signature(function, eval_str=True).parameters.values())
    except NameError as error:
        raise TypeError(f"an annotation of {name} cannot be read: {error}") from None
    if not parameters or parameters[0].kind > inspect.Parameter.POSITIONAL_OR_KEYWORD:
        raise TypeError(f"{name} must take a canvas, and then its options as keywords")
    for own in parameters[1:]:
        if own.default is own.empty or own.kind is own.POSITIONAL_ONLY:
            raise TypeError(f"{own.name}, in {name}, must be a keyword with a default")
        if own.name in RESERVED:
            raise TypeError(f"every style has {own.name!r} already; rename that option of {name}")
    return {own.name: _option(own) for own in parameters[1:]}
