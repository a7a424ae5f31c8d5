"""Frames out, one at a time: to a video, a GIF, a stack of arrays or a folder."""

from __future__ import annotations

import math
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import IO, Any

import numpy as np

from .._base import checks
from .._base.checks import Array
from .._base.errors import warn
from .._base.images import pixels
from .preview import preview
from .video.library import pyav
from .video.writing import encode

GIF_TICK = 10  # milliseconds
SHORTEST_GIF = 20  # browsers play a delay of one tick as ten
LONGEST_STACK = 10**12  # frames: its header is written first, and has room for any real count
Timed = Iterable[tuple[Any, float]]  # frames, each with its seconds


def _alike(frames: Iterable[Array], purpose: str) -> tuple[Array, Iterator[Array]]:
    """The first frame, and all of them, which must have its shape."""
    rest = iter(frames)
    if (first := next(rest, None)) is None:
        raise ValueError("images is empty")

    def checked(frame: Array) -> Array:
        if frame.shape[:2] != first.shape[:2]:
            raise ValueError(f"images must all have one size, to be {purpose}")
        return frame

    return first, map(checked, chain([first], rest))


def in_ticks(frames: Timed, tick: int, shortest: int) -> Iterator[tuple[Any, int]]:
    """The frames to store, with their milliseconds. Each ends on the tick nearest to its true end,
    so rounding does not add up."""
    true_end, stored, has_warned = 0.0, 0, False
    for frame, seconds in frames:
        start, true_end = true_end, true_end + 1000 * seconds
        if stored and stored >= max((start + true_end) / 2, true_end - shortest / 2) + 1e-6:
            if not has_warned:
                warn(
                    f"this format allows {1000 // shortest} frames a second, so some are skipped"
                    + "; .webp keeps all" * (shortest > 1)
                )
            has_warned = True
            continue
        length = max(math.floor(true_end / tick + 0.5 + 1e-6) * tick - stored, shortest)
        stored += length
        yield frame, length


def _shown(frames: Timed, purpose: str) -> tuple[Array, Timed]:
    seconds: deque[float] = deque()

    def pictures() -> Iterator[Array]:
        for frame, own in frames:
            seconds.append(own)
            yield preview("images", frame)

    first, shown = _alike(pictures(), purpose)
    return first, ((frame, seconds.popleft()) for frame in shown)


def write_gif(frames: Timed, file: IO[bytes]) -> None:
    from PIL import GifImagePlugin, Image

    first, shown = _shown(frames, "the frames of an animation")
    file.writelines(
        GifImagePlugin.getheader(Image.new("P", first.shape[1::-1]), info={"loop": 0})[0]
    )
    for frame, duration in in_ticks(shown, GIF_TICK, SHORTEST_GIF):
        # The last entry of each frame's own palette is kept for what is transparent.
        indexed = Image.fromarray(frame[..., :3]).quantize(255)
        options: dict[str, Any] = {"duration": duration, "disposal": 2, "include_color_table": True}
        if frame.shape[2] == 4:
            indexed.putpalette([*(indexed.getpalette() or []), *[0] * 768][:768])
            indexed.paste(255, mask=Image.fromarray(frame[..., 3] < 128))
            options["transparency"] = 255
        file.writelines(data := GifImagePlugin.getdata(indexed, **options))
        data.clear()  # it belongs to a class, which would hold it until the next collection
    file.write(b";")


def write_video(frames: Timed, path: str, suffix: str, fps: float, sound: Path | None) -> None:
    pyav(suffix)  # before the first frame is drawn
    first, shown = _shown(frames, "a video")
    encode(shown, first.shape, path, suffix, fps, sound)


def write_stack(frames: Iterable[Any], file: IO[bytes]) -> None:
    """A .npy file with the frames along its first axis."""
    first, stacked = _alike((pixels("images", frame) for frame in frames), "stacked")

    def write_header(count: int) -> int:
        about = np.lib.format.header_data_from_array_1_0(np.ascontiguousarray(first))
        np.lib.format.write_array_header_1_0(file, about | {"shape": (count, *first.shape)})
        return file.tell()

    start, count = write_header(LONGEST_STACK), 0
    for frame in stacked:
        if (frame.shape, frame.dtype) != (first.shape, first.dtype):
            raise ValueError("images must all have one shape and type, to be stacked")
        file.write(checks.numeric("images", frame).tobytes())
        count += 1
    file.seek(0)
    assert write_header(count) == start  # NumPy pads the header so that the first axis can grow


def file_stems(names: tuple[str, ...] | None) -> Iterator[str]:
    """For a folder of frames: the names that they had, or else numbers."""
    stems = Counter(Path(name).stem.lower() for name in names or ())
    for name in names or ():
        yield name if stems[Path(name).stem.lower()] > 1 else Path(name).stem
    yield from (f"{number:06}" for number in range(LONGEST_STACK))
