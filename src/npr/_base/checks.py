"""Argument checks. Each names the argument, and says what would be right."""

from __future__ import annotations

import math
import numbers
from collections.abc import Collection
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Size = tuple[int, int]
T = TypeVar("T")

MAX_SIDE = 16384
MAX_PIXELS = 8192 * 8192
MANY_CHOICES = 12  # An error that lists more also says which are nearest.


def number(
    name: str, value: object, low: float = -math.inf, high: float = math.inf, *, above: bool = False
) -> float:
    """A finite number in low..high; `above` leaves low itself out."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a number, not {value!r}")
    result = float(value)
    if not math.isfinite(result) or not low <= result <= high or (above and result == low):
        wanted = ["finite"] if math.isinf(high) else [f"at most {high:g}"]
        if math.isfinite(low):
            wanted.insert(0, f"{'above' if above else 'at least'} {low:g}")
        raise ValueError(f"{name} must be {' and '.join(wanted)}, not {value!r}")
    return result


def integer(name: str, value: object, low: float = -math.inf, high: float = math.inf) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise TypeError(f"{name} must be a whole number, not {value!r}")
    if not low <= int(value) <= high:
        limit = f" and at most {high:.0f}" if math.isfinite(high) else ""
        raise ValueError(f"{name} must be at least {low:.0f}{limit}, not {value!r}")
    return int(value)


def flag(name: str, value: object) -> bool:
    if not isinstance(value, (bool, np.bool_)):
        raise TypeError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def choice(name: str, value: object, choices: Collection[T]) -> T:
    for candidate in choices:
        if isinstance(value, type(candidate)) and value == candidate:
            return candidate
    message = f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}"
    if len(choices) > MANY_CHOICES:
        from difflib import get_close_matches

        near = get_close_matches(str(value), [str(own) for own in choices])
        if near:  # They come first, as the whole list may fill a screen.
            message = f"there is no {value!r}; is it {' or '.join(map(repr, near))}? {message}"
    raise ValueError(message)


def instance(name: str, value: object, kind: type[T]) -> T:
    if not isinstance(value, kind):
        raise TypeError(f"{name} must be a {kind.__name__}, not {type(value).__name__}")
    return value


def numeric(name: str, value: object) -> Array:
    """Anything array-like that holds real numbers or booleans. It is not copied."""
    if hasattr(value, "detach"):  # NumPy takes no gradients, GPU memory or bfloat16
        tensor = value.detach()
        tensor = tensor.cpu() if hasattr(tensor, "cpu") else tensor
        value = tensor.float() if "bfloat16" in str(getattr(tensor, "dtype", "")) else tensor
    try:
        result = np.asarray(value)
    except (TypeError, ValueError, RuntimeError) as error:
        raise TypeError(f"{name} must be an array of numbers: {error}") from None
    if result.dtype.kind not in "biuf":
        found = result.dtype if result.ndim else type(value).__name__
        raise TypeError(f"{name} must be an array of numbers, not {found}")
    return result


def finite(name: str, value: object, *shape: int | None) -> Array:
    """A read-only float64 copy of the given shape, in which None is any length."""
    array = numeric(name, value)
    if array.ndim != len(shape) or any(
        want not in (None, got) for want, got in zip(shape, array.shape, strict=True)
    ):
        wanted = str(shape).replace("None", "n")
        raise ValueError(f"{name} must have shape {wanted}, not {array.shape}")
    result = np.array(array, dtype=np.float64, order="C")
    if not np.isfinite(result).all():
        row = np.argwhere(~np.isfinite(result))[0, 0]
        raise ValueError(f"{name} has NaN or infinite values, first at index {row}")
    return read_only(result)


def direction(name: str, value: object) -> Array:
    vector = finite(name, value, 3)
    if not vector.any():
        raise ValueError(f"{name} must not be the zero vector")
    vector = vector / np.abs(vector).max()
    return read_only(vector / np.linalg.norm(vector))


def size(name: str, value: Any) -> Size:
    pair = isinstance(value, (tuple, list)) or (isinstance(value, np.ndarray) and value.ndim == 1)
    if pair and len(value) != 2:
        raise ValueError(f"{name} must be one number or (width, height), not {value!r}")
    width, height = (integer(name, side, 1, MAX_SIDE) for side in (value if pair else [value] * 2))
    if width * height > MAX_PIXELS:
        raise ValueError(f"{name} must have at most {MAX_PIXELS:,} pixels, not {width} x {height}")
    return width, height


def fitted(size: Size, longest: float) -> Size:
    """The size of the same shape whose longer side is `longest`."""
    width, height = (max(1, round(side * longest / max(size))) for side in size)
    return width, height


def read_only(array: Array) -> Array:
    array.setflags(write=False)
    return array
