"""What to tell a user who has made one of the usual mistakes."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from .._base.checks import fitted
from .._base.errors import warn
from .._io.buffers import DECLARATIONS
from .._scene.buffers import Buffers

UNNOTICED_STRETCH = 1.02
ELSEWHERE = {
    **dict.fromkeys(DECLARATIONS, "give it in the dict of buffers, or to npr.Buffers"),
    **dict.fromkeys(("azimuth", "elevation", "zoom", "fov"), "give it to camera=npr.Orbit(...)"),
    **dict.fromkeys(("up", "strict"), "give it to npr.load"),
    "role": "use scene.edited(selector, role=...)",
    "floor": "use scene.with_floor()",
}


def suggestion(name: str, known: Iterable[str]) -> str:
    """A remark to follow an unknown name in a message, if there is one to make."""
    from difflib import get_close_matches

    if name in ELSEWHERE:
        return f" ({ELSEWHERE[name]})"
    close = get_close_matches(name, list(known), 1, 0.75)
    return f" (did you mean {close[0]!r}?)" if close else ""


def warn_if_stretched(resolved: object, size: object) -> None:
    """One number is a square, which few users of a wide image mean."""
    if not (isinstance(resolved, Buffers) and isinstance(size, (int, np.integer))):
        return
    if max(resolved.size) > UNNOTICED_STRETCH * min(resolved.size):
        width, height = fitted(resolved.size, int(size))
        warn(
            f"size={size} is a square, so the source is stretched. To keep its shape, give "
            f"size=({width}, {height}), or --size {width}x{height}"
        )
