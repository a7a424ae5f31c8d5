"""A caller's array with the rule that converts it. The C core applies the rule, to all of the array
when that is wanted, or row by row as it packs a frame."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, MutableMapping
from typing import NamedTuple

import numpy as np

from .. import _core
from .checks import Array

DEPTHS, NORMALS, COLORS = range(3)  # as in csrc/buffers/buffers.h, which describes their rules
UNCHANGED = {
    "depth": (DEPTHS, (math.inf, (0, 0, 0), False, (0,) * 6)),
    "normal": (NORMALS, (1, 0, math.inf, np.eye(3).tolist())),
    **dict.fromkeys(("color", "albedo"), (COLORS, (255, False, 0))),
}


def native(array: Array) -> Array:
    """In a type that the C core reads, which nearly every array has already."""
    is_read = array.dtype.isnative and array.dtype.itemsize <= 8
    return array if is_read else array.astype(f"{array.dtype.kind}{min(array.dtype.itemsize, 8)}")


class Range(NamedTuple):
    """Of the values that were converted. It is empty for those that had their form already."""

    low: float
    high: float
    greatest_negative: float
    has_nan: bool


class Conversion(NamedTuple):
    kind: int
    stored: Array  # (height, width, channels)
    rule: tuple[object, ...]
    check: Callable[[Range], None] | None = None  # It raises if the values make no sense.

    @property
    def for_core(self) -> tuple[object, ...]:
        return self.kind, native(self.stored), self.rule

    def checked(self, seen: tuple[float, float, float, bool]) -> Range:
        found = Range(*seen)
        if self.check and (found.has_nan or found.low <= found.high):
            self.check(found)
        return found

    def with_range(self) -> tuple[Array, Range]:
        """The result is the stored array itself, if that needs no change."""
        array, seen = _core.convert(self.for_core)
        array = self.stored if array is None else array
        return array[..., 0] if self.kind == DEPTHS else array, self.checked(seen)

    @property
    def result(self) -> Array:
        return self.with_range()[0]


class Converted(MutableMapping[str, Array]):
    """Passes by name. One that is put in as a `Conversion` is converted when it is first read."""

    def __init__(self, passes: dict[str, Array | Conversion] | None = None) -> None:
        self.passes = passes or {}

    def __getitem__(self, name: str) -> Array:
        if isinstance(found := self.passes[name], Conversion):
            found = self.passes[name] = found.result
        return found

    def __setitem__(self, name: str, value: Array | Conversion) -> None:
        self.passes[name] = value

    def __delitem__(self, name: str) -> None:
        del self.passes[name]

    def __contains__(self, name: object) -> bool:
        return name in self.passes

    def __iter__(self) -> Iterator[str]:
        return iter(self.passes)

    def __len__(self) -> int:
        return len(self.passes)

    @property
    def shape(self) -> tuple[int, ...]:
        """The height and the width."""
        first = next(iter(self.passes.values()))
        return tuple((first.stored if isinstance(first, Conversion) else first).shape[:2])

    def conversion(self, name: str) -> Conversion | None:
        """What is left to do to depth, normals or an image, which may be nothing."""
        if (found := self.passes.get(name)) is None or isinstance(found, Conversion):
            return found
        kind, rule = UNCHANGED[name]
        return Conversion(kind, np.atleast_3d(found), rule)

    def at(self, name: str, y: Array, x: Array) -> Array:
        """Some pixels' values. Of normals or an image, only those are converted."""
        found = self.passes[name]
        if not isinstance(found, Conversion) or found.kind == DEPTHS or not y.size:
            return np.asarray(self[name][y, x])
        picked = found._replace(stored=found.stored[y.ravel(), x.ravel()][None])
        return picked.result.reshape(*y.shape, -1)
