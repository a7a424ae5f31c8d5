"""The base of descriptions that cannot change, so that data derived from them cannot go stale."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

T = TypeVar("T")


class Frozen:
    @cached_property
    def _attached(self) -> dict[Hashable, Any]:
        return {}

    def _cached(self, key: Hashable, build: Callable[[], T]) -> T:
        """What a higher layer derives from this description. It is kept, but never pickled."""
        if key not in self._attached:
            self._attached.setdefault(key, build())
        result: T = self._attached[key]
        return result

    def _set(self, **fields: object) -> None:
        Frozen.__setstate__(self, fields)

    def __setattr__(self, name: str, value: object) -> None:
        kind = type(self).__name__
        way = f"use .replace({name}=...)" if hasattr(self, "replace") else f"make a new {kind}"
        raise AttributeError(f"a {kind} cannot be changed; {way}")

    def __getstate__(self) -> dict[str, Any]:
        """Leaves out what `functools.cached_property` has stored."""
        return {name: value for name, value in vars(self).items() if not hasattr(type(self), name)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        for value in state.values():
            if isinstance(value, np.ndarray):
                value.setflags(write=False)
        vars(self).update(state)
