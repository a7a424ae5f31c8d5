"""What a job is given in memory: such as a scene or a function. Workers are sent a copy."""

from __future__ import annotations

import pickle
import sys
from functools import cached_property, lru_cache, partial
from typing import Any

from .._render.own.styles import OwnStyle
from .._scene.scene import Scene
from ._fingerprints import fingerprint, is_library

_unpacked = lru_cache(maxsize=2)(pickle.loads)  # so that a scene keeps what was derived from it


def _packed(value: Any) -> bytes:
    """A function goes with its code, as workers may not be able to import its module."""
    import cloudpickle

    inner = value.func if isinstance(value, partial) else value
    inner = inner.function if isinstance(inner, OwnStyle) else inner
    name = getattr(inner, "__module__", None)
    module = None if is_library(name) else sys.modules.get(name or "")
    if module is None or name in cloudpickle.list_registry_pickle_by_value():
        return bytes(cloudpickle.dumps(value))
    cloudpickle.register_pickle_by_value(module)
    try:
        return bytes(cloudpickle.dumps(value))
    finally:
        cloudpickle.unregister_pickle_by_value(module)


class Held:
    def __init__(self, value: Any) -> None:
        self.value, self.is_scene = value, isinstance(value, Scene)

    @cached_property
    def value(self) -> Any:
        """A worker unpacks it only within a task, so that a fault is told as that task's."""
        return _unpacked(self._bytes)

    @cached_property
    def digest(self) -> str:
        return fingerprint(self.value)

    def pack(self, name: str) -> None:
        """For what every task has."""
        try:
            self._bytes = _packed(self.value)
        except Exception as error:
            raise TypeError(f"{name} cannot be sent to the workers: {error}") from None

    def __getstate__(self) -> dict[str, Any]:
        return {
            "_bytes": vars(self).get("_bytes") or _packed(self.value),
            "is_scene": self.is_scene,
        }
