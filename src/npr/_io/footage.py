"""Frames in: video files, animated images, folders, batches and iterables, all read lazily."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Sized
from dataclasses import dataclass, replace
from io import BytesIO
from itertools import islice
from pathlib import Path
from typing import Any

from .._base import checks
from .._base.checks import Array
from .._base.errors import LoadError, warn
from .._base.images import MOST_CHANNELS, is_pil, pixels
from . import video
from .buffers import BUFFER_SUFFIXES

VIDEO_SUFFIXES = (".mp4", ".m4v", ".mov", ".mkv", ".webm", ".avi", ".mpg", ".mpeg", ".ogv", ".wmv")
UNTIMED_FRAME = 100  # milliseconds, as browsers show a frame that has no duration
MOST_NAMED = 5
# An animated image can only be decoded from its start. The last one that `frames_from` read is kept
# where it stopped, with the number of its next frame.
_paused: dict[tuple[Path, int, float | None], tuple[int, Footage]] = {}


@dataclass(frozen=True)
class Footage(Iterator[Any]):
    """An iterator over frames, with what is known of them. Each of these may be None."""

    frames: Iterator[Any]
    count: int | None = None  # a video's is only estimated
    fps: float | None = None
    sound: Path | None = None  # the file that has it
    names: tuple[str, ...] | None = None  # of a folder's files

    def __next__(self) -> Any:
        return next(self.frames)

    def mapped(self, change: Callable[[Any], Any]) -> Footage:
        return replace(self, frames=map(change, self.frames))

    def __repr__(self) -> str:
        return "<pictures, drawn as they are asked for>"


def _from_animation(image: Any, is_ours: bool) -> Footage:
    from PIL import ImageSequence

    durations = []
    for frame in ImageSequence.Iterator(image):
        frame.load()
        durations.append(frame.info.get("duration") or UNTIMED_FRAME)

    def frames() -> Iterator[Array]:
        try:
            for frame in ImageSequence.Iterator(image):
                values = pixels("frames", frame.copy())
                is_opaque = values.shape[2:] == (4,) and values[..., 3].min() == 255
                yield values[..., :3] if is_opaque else values
        finally:
            if is_ours:
                image.close()

    return Footage(frames(), len(durations), 1000 * len(durations) / sum(durations))


def _from_image_file(path: Path, in_memory: bool = False) -> Footage:
    from PIL import Image

    try:
        return _from_animation(
            Image.open(BytesIO(path.read_bytes()) if in_memory else path), is_ours=True
        )
    except (OSError, ValueError, SyntaxError, EOFError, Image.DecompressionBombError) as error:
        raise LoadError(f"cannot read {path}: {getattr(error, 'strerror', 0) or error}") from None


def _by_number(path: Path) -> list[Any]:
    """So that frame2 comes before frame10."""
    parts = re.split(r"(\d+)", path.name.lower())
    return [int(part) if number % 2 else part for number, part in enumerate(parts)]


def first_few(names: Sequence[str]) -> str:
    return ", ".join(names[:MOST_NAMED]) + ", ..." * (len(names) > MOST_NAMED)


def image_suffixes() -> set[str]:
    from PIL import Image

    readable = {s for s, kind in Image.registered_extensions().items() if kind in Image.OPEN}
    return readable - set(VIDEO_SUFFIXES)


def _from_folder(folder: Path) -> Footage:
    known = image_suffixes() | set(BUFFER_SUFFIXES)
    paths = sorted((p for p in sorted(folder.iterdir()) if p.name[0] != "."), key=_by_number)
    found = [path for path in paths if path.suffix.lower() in known and path.is_file()]
    if not found:
        raise LoadError(f"cannot read {folder}: it has no images or buffer files")
    if others := sorted(path.name for path in set(paths) - set(found)):
        listed = first_few(others)
        warn(f"{len(others)} of the things in {folder} are not images, and are left out: {listed}")
    return Footage(iter(found), len(found), names=tuple(path.name for path in found))


def _paced(path: Path, fps: float | None) -> Footage:
    """An animated image at another rate. It holds no open file, which a fork would share."""
    whole = _from_image_file(path, in_memory=True)
    pace = fps / whole.fps if fps and whole.fps else 1
    frames = (
        frame
        for number, frame in enumerate(whole)
        for _ in range(math.ceil(number * pace), math.ceil((number + 1) * pace))
    )
    return Footage(frames, fps=fps or whole.fps)


def count_frames(path: Path, fps: float | None) -> int:
    """Exactly, of a video or an animated image, at `fps` or else its own rate."""
    if path.suffix.lower() in VIDEO_SUFFIXES:
        return video.count(path, fps or video.probe(path).fps)
    return sum(1 for _ in _paced(path, fps))


def frames_from(path: Path, first: int, most: int, fps: float | None) -> Footage:
    """A stretch of the frames that `count_frames` counts."""
    if path.suffix.lower() in VIDEO_SUFFIXES:
        fps = fps or video.probe(path).fps
        return Footage(video.decoded(path, fps, first, most), fps=fps)
    key = path, path.stat().st_mtime_ns, fps
    reached, footage = _paused.pop(key, (0, None))  # so that no other thread reads on with it
    if footage is None or reached > first:
        reached, footage = 0, _paced(path, fps)
    frames = list(islice(footage, first - reached, first - reached + most))
    _paused.clear()
    _paused[key] = first + most, footage
    return Footage(iter(frames), fps=footage.fps)


def is_footage(path: Path) -> bool:
    """Whether a path holds several frames."""
    if path.is_dir() or path.suffix.lower() in VIDEO_SUFFIXES:
        return True
    from PIL import Image

    try:
        with Image.open(path) as image:
            return image.format != "MPO" and bool(getattr(image, "is_animated", False))
    except (OSError, ValueError, SyntaxError, EOFError, Image.DecompressionBombError):
        return False


def open_footage(frames: Any) -> Footage:
    if isinstance(frames, Footage):
        return frames
    if isinstance(frames, (str, os.PathLike)):
        path = Path(frames)
        if path.is_dir():
            return _from_folder(path)
        if not path.exists():
            raise LoadError(f"cannot read {path}: No such file or directory")
        if path.suffix.lower() not in VIDEO_SUFFIXES:
            return _from_image_file(path)
        about = video.probe(path)
        sound = path if about.has_sound else None
        return Footage(video.decoded(path, about.fps), about.length, about.fps, sound)
    if is_pil(frames):
        return _from_animation(frames, is_ours=False)
    if hasattr(frames, "ndim"):
        shape = tuple(frames.shape)
        if len(shape) != 4 and (len(shape) != 3 or shape[2] <= MOST_CHANNELS):
            raise ValueError(f"frames must be a batch of images, not an array of shape {shape}")
        return Footage((checks.numeric("frames", frame) for frame in frames), shape[0])
    if isinstance(frames, (Mapping, bytes)) or not isinstance(frames, Iterable):
        raise TypeError(
            "frames must be a video, an animated image, a folder, a batch or an iterable of "
            f"sources, not {type(frames).__name__}"
        )
    return Footage(iter(frames), len(frames) if isinstance(frames, Sized) else None)
