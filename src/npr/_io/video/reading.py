"""A video's frames, at their own times or at an even rate."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, islice
from pathlib import Path
from typing import Any, NamedTuple

from ..._base import checks
from ..._base.checks import Array
from ..._base.errors import LoadError, warn
from .library import opened, pyav
from .pictures import picture_of

RUN_UP = 1.0  # seconds that are read before the first frame that is wanted
NTSC = 1000 / 1001
FASTEST = 500  # frames a second; a higher rate is only the tick of the file's clock
USUAL_FPS = 25
TIMED_PACKETS = 300  # that give the rate of a file which states none
CLOCK_ERROR = 0.0011  # seconds, by which a file that counts milliseconds misses an even rate
MICROSECONDS = 1e6
ALPHA_DECODERS = {"vp8": "libvpx", "vp9": "libvpx-vp9"}  # FFmpeg's own leave alpha out.


class About(NamedTuple):
    fps: float  # on average
    length: int | None  # in frames, estimated
    has_sound: bool


class _Shown(NamedTuple):
    """A frame, and when it comes and goes, in seconds from the file's start."""

    frame: Any
    start: float
    end: float
    pixel_aspect: float


@contextmanager
def _video(path: Path) -> Iterator[tuple[Any, Any]]:
    """The file and its stream. Any failure to read them becomes a LoadError."""
    av = pyav(path.suffix)
    try:
        with opened(path) as file:
            cover = av.stream.Disposition.attached_pic
            streams = [own for own in file.streams.video if not own.disposition & cover]
            if not streams:
                raise ValueError("there is no video in it")
            if (decoder := streams[0].codec_context) is None:
                raise ValueError("FFmpeg has no decoder for its video")
            checks.size("its size", (decoder.width or 1, decoder.height or 1))
            decoder.options = {"max_pixels": str(checks.MAX_PIXELS)}
            yield file, streams[0]
    except av.InvalidDataError:
        raise LoadError(f"cannot read {path}: it is damaged, or there is no video in it") from None
    except (av.FFmpegError, ValueError) as error:
        raise LoadError(f"cannot read {path}: {getattr(error, 'strerror', 0) or error}") from None


def _rate(file: Any, stream: Any) -> float:
    stated = (own for own in (stream.average_rate, stream.guessed_rate) if own and own < FASTEST)
    if not (fps := float(next(stated, 0))):  # Browsers record so.
        times = [
            own.pts for own in islice(file.demux(stream), TIMED_PACKETS) if own.pts is not None
        ]
        span = float((max(times, default=0) - min(times, default=0)) * stream.time_base)
        fps = (len(times) - 1) / span if span else USUAL_FPS
    fps = round(fps, 2) or fps
    return round(fps) * NTSC if fps % 1 and abs(fps - round(fps) * NTSC) < 0.006 else fps


def probe(path: Path) -> About:
    with _video(path) as (file, stream):
        fps = _rate(file, stream)
        length = stream.frames or round(fps * (file.duration or 0) / MICROSECONDS)
        return About(fps, length or None, bool(file.streams.audio))


def _decoded(path: Path, file: Any, stream: Any) -> Iterator[Any]:
    av, decoder, fault, count = pyav(path.suffix), stream.codec_context, "", 0
    has_alpha = {k.lower(): v for k, v in stream.metadata.items()}.get("alpha_mode") == "1"
    if has_alpha and decoder.name in ALPHA_DECODERS:
        decoder = av.CodecContext.create(ALPHA_DECODERS[decoder.name], "r")
    for packet in file.demux(stream):
        try:
            frames = decoder.decode(packet)
        except av.InvalidDataError as error:
            frames, fault = [], error.strerror
        if packet.is_corrupt or any(own.is_corrupt for own in frames):
            fault = "some of its data is corrupt"
        count += len(frames)
        yield from frames
    if not count:
        raise ValueError(fault or "it has no frames")
    if fault:
        warn(f"{path} is damaged, so frames may be missing or wrong: {fault}")


def _shown(path: Path, fps: float, seek: float = 0) -> Iterator[_Shown]:
    """From `seek` seconds or before. `fps` stands in for the times that are not stated."""
    with _video(path) as (file, stream):
        origin, tick = (file.start_time or 0) / MICROSECONDS, float(stream.time_base)
        if seek:
            # The first frame may name the encoder, whose quirks the decoder must know of.
            next(file.demux(stream)).decode()
            file.seek(int((origin + seek) / tick), stream=stream)
        aspect, last = float(stream.sample_aspect_ratio or 1), None
        for frame in _decoded(path, file, stream):
            start = (last.end if last else 0) if frame.pts is None else frame.pts * tick - origin
            if last:
                start = start if start > last.start else last.end
                yield last._replace(end=start)
            length = frame.duration * tick
            last = _Shown(
                frame, start, start + (length if length * FASTEST > 1 else 1 / fps), aspect
            )
        assert last
        yield last
        stated = stream.duration * tick if stream.duration else _tagged_end(stream) - origin
        if last.end < stated - max(RUN_UP / 2, 2 / fps):
            warn(f"{path} is damaged: it ends after {last.end:.1f} of its {stated:.1f} seconds")


def _tagged_end(stream: Any) -> float:
    """Matroska has it as text, in seconds on the file's own clock."""
    words = stream.metadata.get("DURATION", "").split(":")
    is_clock = all(word.replace(".", "", 1).isdecimal() for word in words)
    return sum(float(word) * 60**n for n, word in enumerate(words[::-1])) if is_clock else 0


def timed(path: Path, fps: float) -> Iterator[tuple[Array, float]]:
    """Every frame, with its seconds. They add up to the times of the sound."""
    reached = 0.0
    for own in _shown(path, fps):
        even = round(own.end * fps) / fps
        end = even if abs(even - own.end) < CLOCK_ERROR else own.end
        if end > reached:
            yield picture_of(own.frame, own.pixel_aspect), end - reached
            reached = end


def _tick(seconds: float, fps: float) -> int:
    return math.floor(seconds * fps + 0.5 + 1e-6)


def count(path: Path, fps: float) -> int:
    """Of the frames that `evenly` gives."""
    return max(max(_tick(own.end, fps) for own in _shown(path, probe(path).fps)), 1)


def evenly(path: Path, fps: float, first: int, most: int) -> Iterator[Array]:
    """A stretch of frames at an even rate. Each is the same however it is reached."""
    own_rate, seek = probe(path).fps, max(first / fps - RUN_UP, 0)
    frames = _shown(path, own_rate, seek)
    try:
        found = [next(frames)]
    except LoadError:
        found = []
    if not found or (seek and (_tick(found[0].start, fps) > first or not found[0].frame.key_frame)):
        found, frames = [], _shown(path, own_rate)  # Not every format can seek.
    number = first
    for own in chain(found, frames):
        if (end := min(_tick(own.end, fps) or 1, first + most)) > number:
            yield from [picture_of(own.frame, own.pixel_aspect)] * (end - number)
            number = end
        if number == first + most:
            return
