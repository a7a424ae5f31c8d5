"""What is carried from one frame to the next, so that the pictures hold still."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import numpy as np

from .._base.checks import Array

T = TypeVar("T")
EASING = 0.15  # of the way to a new value, in each frame


class Memory:
    """An empty one gives back whatever it is told, so a first frame is drawn as a lone one is.

    It keeps the first frame's values, unless it `follows` footage whose light and content drift.
    """

    def __init__(self, follows: bool = False) -> None:
        self.follows = follows
        self._kept: dict[Hashable, Any] = {}

    def fresh(self) -> Memory:
        return Memory(self.follows)

    def __contains__(self, key: Hashable) -> bool:
        return key in self._kept

    def get(self, key: Hashable) -> Any:
        return self._kept.get(key)

    def forget(self) -> None:
        self._kept.clear()

    def held(self, key: Hashable, build: Callable[[], T]) -> T:
        """The same for all frames."""
        if key not in self._kept:
            self._kept[key] = build()
        result: T = self._kept[key]
        return result

    def latest(self, key: Hashable, version: object, build: Callable[[], T]) -> T:
        """The same for as long as `version` stays equal. Older versions are let go."""
        if key not in self._kept or self._kept[key][0] != version:
            self._kept[key] = version, build()
        result: T = self._kept[key][1]
        return result

    def revised(self, key: Hashable, find: Callable[[], T], revise: Callable[[T, T], T]) -> T:
        """`revise` takes what was kept and what is found now, and gives what to keep."""
        if self.follows and key in self._kept:
            self._kept[key] = revise(self._kept[key], find())
        return self.held(key, find)

    def eased(self, key: Hashable, find: Callable[[], Any], tolerance: float) -> Array:
        """Numbers that ignore any change within `tolerance`, and follow a larger one slowly."""

        def nearer(kept: Array, wanted: Array) -> Array:
            excess = (wanted - kept) - np.clip(wanted - kept, -tolerance, tolerance)
            return np.asarray(kept + EASING * excess)

        return self.revised(key, lambda: np.asarray(find(), float), nearer)
