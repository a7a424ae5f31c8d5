"""The container that OpenEXR is: parts, views, windows and primaries."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from . import checks
from .checks import Array
from .errors import LoadError, warn

MAGIC = b"\x76\x2f\x31\x01"
OWN_ATTRIBUTE = "npr"  # JSON, with what a file that npr wrote declares of its passes
NEEDS = "pip install 'npr-render[exr]'"
MOST_BYTES = 8 << 30
COLOR_LETTERS = {"R", "G", "B", "A", "Y", "RY", "BY"}


class Contents(NamedTuple):
    channels: dict[str, Array]  # as "ViewLayer.Normal.X", each the size of the display window
    chromaticities: Sequence[float] | None  # x and y of red, green, blue and white
    declared: dict[str, Any] | None


def _sides(window: Any) -> Array:
    return np.asarray(window[1].astype(np.int64) - window[0] + 1)


def _displayed(values: Array, header: Mapping[str, Any], display: Any) -> Array:
    """Outside the data window there is nothing. A channel may have fewer samples than pixels."""
    data, (width, height) = header["dataWindow"], _sides(display)
    for axis, side in enumerate(_sides(data)[::-1]):
        values = (
            values.repeat(side // values.shape[axis], axis) if values.shape[axis] < side else values
        )
    if np.array_equal(data, display):
        return values
    low, high = (
        np.maximum(data[0], display[0]),
        np.minimum(data[1], display[1]).astype(np.int64) + 1,
    )
    shown = np.zeros((height, width), values.dtype)
    if (low < high).all():
        (x, y), (left, top), (across, down) = low - display[0], low - data[0], high - low
        shown[y : y + down, x : x + across] = values[top : top + down, left : left + across]
    return shown


def _named(
    parts: Sequence[Any], path: Path, known: Collection[str]
) -> Iterator[tuple[str, Any, Any]]:
    """The first view's channels under full names, each with its part. Parts may repeat plain names
    such as R, which then belong to the part's own name."""
    listed = [
        [own.header["view"]] if "view" in own.header else own.header.get("multiView", [])
        for own in parts
    ]
    views = list(dict.fromkeys(view for own in listed for view in own))
    if len(views) > 1:
        warn(f"{path}: read the view {views[0]!r}, and not {', '.join(views[1:])}")
    for part in (own for own in parts if own.header.get("view") not in views[1:]):
        title = [
            word for word in part.header.get("name", "").split(".") if word and word not in views
        ]
        if part is parts[0] and re.sub(r"[ _]", "", "".join(title[-1:]).lower()) not in known:
            title = []
        for name, channel in part.channels.items():
            *above, last = name.split(".")
            if above and above[-1] in views[1:]:
                continue
            above = above[:-1] if above and above[-1] in views else above
            is_plain = last.upper() in COLOR_LETTERS or (
                last.upper() in "XZ" and len(part.channels) == 3
            )
            yield (
                ".".join([*(above or (title if is_plain and len(parts) > 1 else ())), last]),
                channel,
                part,
            )


def _checked_parts(path: Path) -> Sequence[Any]:
    import OpenEXR

    with path.open("rb") as file:
        if file.read(len(MAGIC)) != MAGIC:
            raise ValueError("it is not an OpenEXR file")
    total = 0
    for part in OpenEXR.File(str(path), header_only=True).parts:
        sizes = [
            checks.size("its size", _sides(part.header[k])) for k in ("dataWindow", "displayWindow")
        ]
        total += 4 * max(width * height for width, height in sizes) * len(part.header["channels"])
    if total > MOST_BYTES:
        raise ValueError(f"its channels take {total:,} bytes; the limit is {MOST_BYTES:,}")
    parts: Sequence[Any] = OpenEXR.File(str(path), separate_channels=True).parts
    return parts


def read(path: Path, known: Collection[str]) -> Contents:
    """The first part is the picture, unless it has one of the `known` names of passes."""
    import json

    try:
        parts = _checked_parts(path)
        channels: dict[str, Array] = {}
        for name, channel, part in _named(parts, path, known):
            if channel.pixels.dtype.kind not in "fu":
                raise ValueError("it holds deep samples, not images")
            channels.setdefault(
                name, _displayed(channel.pixels, part.header, parts[0].header["displayWindow"])
            )
        if not channels:
            raise ValueError("it is truncated or damaged")
        header = parts[0].header
        if abs(header.get("pixelAspectRatio", 1) - 1) > 1e-3:
            warn(f"{path}: its pixels are not square, but are drawn so; give size= to stretch it")
        declared = json.loads(header[OWN_ATTRIBUTE]) if OWN_ATTRIBUTE in header else None
    except ImportError:
        raise LoadError(f"cannot read {path}: it needs: {NEEDS}") from None
    except (OSError, RuntimeError, ValueError) as error:
        raise LoadError(f"cannot read {path}: {getattr(error, 'strerror', 0) or error}") from None
    return Contents(channels, header.get("chromaticities"), declared)


def write(path: str, channels: Mapping[str, Array], declared: Mapping[str, Any]) -> None:
    import json

    try:
        import OpenEXR
    except ImportError:
        raise ValueError(f".exr needs: {NEEDS}") from None
    header = {"compression": OpenEXR.ZIP_COMPRESSION, OWN_ATTRIBUTE: json.dumps(declared)}
    try:
        OpenEXR.File(header, {k: np.ascontiguousarray(v) for k, v in channels.items()}).write(path)
    except RuntimeError as error:
        raise OSError(f"OpenEXR could not write the file: {error}") from None
