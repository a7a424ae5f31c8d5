"""Digests of what a job is given in memory, which are the same in every process.

A pickle's bytes would not do. They hold line numbers and file names, and depend on which objects
happen to be shared.
"""

from __future__ import annotations

import dataclasses
import hashlib
import os
import sys
import sysconfig
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

from .._base.frozen import Frozen
from .._scene.members import Members

DIGITS = 16
BLOCK = 1 << 20  # bytes


def is_library(module: str | None) -> bool:
    """Whether it was installed, and so is not the user's own code."""
    top = (module or "__main__").partition(".")[0]
    if top == "__main__" or top == "npr" or top in sys.builtin_module_names:
        return top != "__main__"
    place = getattr(sys.modules.get(module or ""), "__file__", None) or ""
    return place.startswith(sysconfig.get_path("stdlib")) or "-packages" in place


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        yield from _names_in(constant) if isinstance(constant, CodeType) else ()


def _of_function(function: FunctionType) -> list[Any]:
    """Its code, and all that it can reach by name."""
    names, cells = dict.fromkeys(_names_in(function.__code__)), []
    for cell in function.__closure__ or ():
        with suppress(ValueError):  # if it is not filled yet
            cells.append(cell.cell_contents)
    reached = cells + [function.__globals__[name] for name in names if name in function.__globals__]
    modules = (m for m in reached if isinstance(m, ModuleType) and not is_library(m.__name__))
    within = [vars(module)[name] for module in modules for name in names if name in vars(module)]
    return [function.__code__, function.__defaults__, function.__kwdefaults__, reached, within]


def _parts_of(value: Any) -> Sequence[Any]:
    """What decides how a value behaves."""
    if isinstance(value, ModuleType):
        return [value.__name__]
    if isinstance(value, FunctionType) and hasattr(value, "_style"):  # npr's code round a user's
        return [value._style]
    if isinstance(value, (FunctionType, type)) and is_library(value.__module__):
        return [value.__module__, value.__qualname__]
    if isinstance(value, FunctionType):
        return _of_function(value)
    if isinstance(value, type):
        return [
            value.__bases__,
            {k: v for k, v in vars(value).items() if callable(v) or k[0] != "_"},
        ]
    if isinstance(value, CodeType):
        return [value.co_code, value.co_consts, value.co_names]
    if isinstance(value, Members):
        return value._replace(files=())  # They are where it was on one machine.
    if isinstance(value, Frozen):
        return sorted(value.__getstate__().items())
    if dataclasses.is_dataclass(value):
        return [type(value), *(getattr(value, own.name) for own in dataclasses.fields(value))]
    if isinstance(value, Mapping):
        return list(value.items())
    if isinstance(value, (list, tuple)):
        return value
    if isinstance(value, property):
        return [value.fget]
    if hasattr(type(value), "__call__") and hasattr(value, "__wrapped__"):  # noqa: B004
        return [value.__wrapped__]
    try:
        reduced = value.__reduce_ex__(4)
    except Exception:  # It cannot be sent to workers either, which is said then.
        return [type(value)]
    return [list(own) if isinstance(own, Iterator) else own for own in reduced]


def fingerprint(whole: object, texts: set[str] | None = None) -> str:
    """`texts` gets all the strings that are met."""
    known: dict[int, tuple[object, bytes]] = {}

    def of(value: Any) -> bytes:
        if isinstance(value, str) and texts is not None:
            texts.add(value)
        if isinstance(value, (type(None), int, float, complex, str, np.generic, os.PathLike)):
            return ascii(value.item() if isinstance(value, np.generic) else value).encode()
        if isinstance(value, bytes):
            return hashlib.sha256(value).digest()
        if id(value) not in known:
            known[id(value)] = value, b"itself"  # It is held, so that its id stays its own.
            if isinstance(value, np.ndarray) and not value.dtype.hasobject:
                parts = [of(f"{value.dtype} {value.shape}"), of(value.tobytes())]
            elif isinstance(value, (set, frozenset)):
                parts = sorted(map(of, value))
            else:
                parts = list(map(of, _parts_of(value)))
            known[id(value)] = value, hashlib.sha256(b"\0".join(parts)).digest()
        return known[id(value)][1]

    return hashlib.sha256(of(whole)).hexdigest()[:DIGITS]


@lru_cache(maxsize=4096)
def _of_contents(path: str, version: object) -> str:
    total = hashlib.sha256()
    with open(path, "rb") as file:
        while block := file.read(BLOCK):
            total.update(block)
    return total.hexdigest()[:DIGITS]


def of_file(path: str) -> tuple[str, int] | None:
    """Its digest and its size, if it can be read."""
    try:
        state = os.stat(path)
        return _of_contents(
            path, (state.st_size, state.st_ctime_ns, state.st_mtime_ns)
        ), state.st_size
    except OSError:
        return None
