"""Descriptions of options. Each checks a value, and tells interfaces what the option takes."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

from . import checks
from .color import parse_color

Check = Callable[[str, Any], Any]
MAX_LINE_WIDTH = 128


class Options(SimpleNamespace):
    """Checked values, by name. `automatic` has what None stands for in this picture."""

    __slots__ = ("automatic",)  # which keeps it out of `vars`

    def __init__(self, **values: Any) -> None:
        super().__init__(**values)
        self.automatic: dict[str, Any] = {}

    def given_or(self, name: str, usual: Any) -> Any:
        self.automatic[name] = usual
        return usual if (given := getattr(self, name)) is None else given


@dataclass(eq=False, repr=False)
class Number:
    low: float = 0
    high: float = math.inf
    whole: bool = False

    def __call__(self, name: str, value: object) -> float:
        return (checks.integer if self.whole else checks.number)(name, value, self.low, self.high)


class Slider(Number):
    """Its whole range is worth offering, however long."""


class Pixels(Number):
    """A length on the page."""


@dataclass(eq=False, repr=False)
class Choice:
    choices: Sequence[str]

    def __call__(self, name: str, value: object) -> str:
        return checks.choice(name, value, self.choices)


class Method(Choice):
    """A way to do something. True is the first, and False is none."""

    def __call__(self, name: str, value: object) -> Any:
        if isinstance(value, bool):
            return self.choices[0] if value else None
        return super().__call__(name, value)


@dataclass(eq=False, repr=False)
class Subset:
    """Some of the choices: one name, several, True for all or False for none."""

    choices: Sequence[str]

    def __call__(self, name: str, value: object) -> tuple[str, ...]:
        if isinstance(value, bool):
            return tuple(self.choices) if value else ()
        names = value if isinstance(value, (list, tuple, set, frozenset)) else [value]
        chosen = {checks.choice(name, item, self.choices) for item in names}
        return tuple(choice for choice in self.choices if choice in chosen)


@dataclass(eq=False, repr=False)
class Numbers:
    """A fixed count of numbers. If `repeat`, one number stands for all."""

    count: int
    each: Number
    repeat: bool = False

    def __call__(self, name: str, value: Any) -> tuple[float, ...]:
        shape = checks.numeric(name, value).shape
        if shape != (self.count,) and not (self.repeat and shape == ()):
            raise ValueError(f"{name} must be {self.count} numbers, not {value!r}")
        return tuple(self.each(name, item) for item in (value if shape else [value] * self.count))


@dataclass(eq=False, repr=False)
class Optional:
    check: Check

    def __call__(self, name: str, value: object) -> Any:
        return None if value is None else self.check(name, value)


@dataclass(eq=False, repr=False)
class Auto:
    """Also takes "auto", for an option whose None has a meaning of its own."""

    check: Check

    def __call__(self, name: str, value: object) -> Any:
        return value if isinstance(value, str) and value == "auto" else self.check(name, value)


@dataclass(eq=False, repr=False)
class Offering:
    """For a check that takes many forms: the values, or the simpler check, that a control has."""

    check: Check
    offered: Sequence[Any] | Check

    def __call__(self, name: str, value: object) -> Any:
        return self.check(name, value)


def as_given(name: str, value: object) -> Any:
    return value


FLAG: Check = checks.flag
COLOR: Check = parse_color
FRACTION = Number(0, 1)
LINE_WIDTH = Optional(Pixels(0, MAX_LINE_WIDTH))
GAIN = Number(0, 4)
