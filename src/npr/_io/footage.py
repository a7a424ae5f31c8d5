"""Frames in: video files, animated images, folders, batches and iterables, all read lazily."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Sized
from dataclasses import dataclass, replace
from importlib.util import find_spec
from io import BytesIO
from itertools import accumulate, islice
from pathlib import Path
from typing import Any

from .._base import checks
from .._base.checks import Array
from .._base.errors import LoadError, warn
from .._base.images import MOST_CHANNELS, is_pil, pixels
from .._base.pillow_files import HEIF_NEEDS, HEIF_SUFFIXES, image_errors, open_image
from .buffers import BUFFER_SUFFIXES
from .video import reading as video

VIDEO_SUFFIXES = (".mp4", ".m4v", ".mov", ".mkv", ".webm", ".avi", ".mpg", ".mpeg", ".ogv", ".wmv")
UNTIMED_FRAME = 100  # milliseconds, as browsers show a frame that has no duration
STILLS = ("MPO", "HEIF")  # Their further images are previews and depth maps.
MOST_NAMED = 5
# An animated image can only be decoded from its start. The last one that `frames_from` read is kept
# where it stopped, with the number of its next frame.
_paused: dict[tuple[Path, int, float | None], tuple[int, Footage]] = {}


@dataclass
class Footage(Iterator[Any]):
    """An iterator over frames, with what is known of them. Each of these may be None."""

    frames: Iterator[Any]
    count: int | None = None  # a video's is only estimated
    fps: float | None = None  # on average
    sound: Path | None = None  # the file that has it
    names: tuple[str, ...] | None = None  # of a folder's files
    durations: Sequence[float] | None = None  # in seconds; a video's are added as it is read
    taken: int = 0  # how many frames have gone

    def __next__(self) -> Any:
        frame = next(self.frames)
        self.taken += 1
        return frame

    def timed(self) -> Iterator[tuple[Any, float]]:
        """Each frame with its own seconds."""
        assert self.durations is not None
        return ((frame, self.durations[self.taken - 1]) for frame in self)

    def mapped(self, change: Callable[[Any], Any]) -> Footage:
        return replace(self, frames=map(change, self.frames))

    def __repr__(self) -> str:
        return "<pictures, drawn as they are asked for>"


def _from_animation(image: Any, label: object, is_ours: bool) -> Footage:
    # The picture that an APNG has for old programs is no part of its animation.
    first, durations = int(bool(getattr(image, "default_image", False))), []
    with image_errors(label):
        numbers = range(first, 1 if image.format in STILLS else getattr(image, "n_frames", 1))
        for number in numbers:
            image.seek(number)
            checks.size("its size", image.size)
            image.load()
            durations.append((image.info.get("duration") or UNTIMED_FRAME) / 1000)

    def frames() -> Iterator[Array]:
        for number in numbers:
            with image_errors(label):
                image.seek(0 if image.tell() > number else number)
                image.seek(number)
                values = pixels("frames", image.copy())
            is_opaque = values.shape[2:] == (4,) and values[..., 3].min() == 255
            yield values[..., :3] if is_opaque else values
        if is_ours:
            image.close()

    rate = round(len(durations) / math.fsum(durations), 9)
    return Footage(frames(), len(durations), rate, durations=durations)


def _from_image_file(path: Path) -> Footage:
    """It is held in memory, as an open file would be shared by a fork."""
    with image_errors(path):
        image = open_image(BytesIO(path.read_bytes()))
    return _from_animation(image, path, is_ours=True)


def _from_video(path: Path) -> Footage:
    about, durations = video.probe(path), list[float]()

    def frames() -> Iterator[Array]:
        for frame, seconds in video.timed(path, about.fps):
            durations.append(seconds)
            yield frame

    sound = path if about.has_sound else None
    return Footage(frames(), about.length, about.fps, sound, durations=durations)


def _by_number(path: Path) -> list[Any]:
    """So that frame2 comes before frame10."""
    parts = re.split(r"(\d+)", path.name.lower())
    return [int(part) if number % 2 else part for number, part in enumerate(parts)]


def first_few(names: Sequence[str]) -> str:
    return ", ".join(names[:MOST_NAMED]) + ", ..." * (len(names) > MOST_NAMED)


def image_suffixes() -> set[str]:
    from PIL import Image

    readable = {s for s, kind in Image.registered_extensions().items() if kind in Image.OPEN}
    readable |= set(HEIF_SUFFIXES if find_spec("pillow_heif") else ())
    return readable - set(VIDEO_SUFFIXES)


def _from_folder(folder: Path) -> Footage:
    known = image_suffixes() | set(BUFFER_SUFFIXES)
    paths = sorted((p for p in sorted(folder.iterdir()) if p.name[0] != "."), key=_by_number)
    found = [path for path in paths if path.suffix.lower() in known and path.is_file()]
    left = {path.suffix.lower() for path in paths} - known
    advice = f"; {HEIF_NEEDS}" * bool(left & set(HEIF_SUFFIXES))
    if not found:
        raise LoadError(f"cannot read {folder}: it has no images or buffer files{advice}")
    if others := sorted(path.name for path in set(paths) - set(found)):
        listed = first_few(others) + advice
        warn(f"{len(others)} of the things in {folder} are not images, and are left out: {listed}")
    return Footage(iter(found), len(found), names=tuple(path.name for path in found))


def _paced(path: Path, fps: float | None) -> Footage:
    """An animated image at an even rate. Without one, each frame comes once."""
    whole = _from_image_file(path)
    if not fps or whole.durations is None:
        return whole
    ends = [0, *(math.ceil(end * fps - 1e-9) for end in accumulate(whole.durations))]
    frames = (own for n, own in enumerate(whole) for _ in range(ends[n], ends[n + 1]))
    return Footage(frames, fps=fps)


def count_frames(path: Path, fps: float | None) -> int:
    """Exactly, of a video or an animated image, at `fps` or else its own rate."""
    if path.suffix.lower() in VIDEO_SUFFIXES:
        return video.count(path, fps or video.probe(path).fps)
    return sum(1 for _ in _paced(path, fps))


def frames_from(path: Path, first: int, most: int, fps: float | None) -> Footage:
    """A stretch of the frames that `count_frames` counts."""
    if path.suffix.lower() in VIDEO_SUFFIXES:
        fps = fps or video.probe(path).fps
        return Footage(video.evenly(path, fps, first, most), fps=fps)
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
    try:
        with image_errors(path), open_image(path) as image:
            return image.format not in STILLS and bool(getattr(image, "is_animated", False))
    except LoadError:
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
        return _from_video(path)
    if is_pil(frames):
        return _from_animation(frames, "the image", is_ours=False)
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
