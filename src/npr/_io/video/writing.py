"""Frames, with the sound of another file, as a video."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..._base.checks import Array
from ..._base.errors import warn
from ..._base.images import with_alpha
from .library import opened, pyav

CONTAINERS = {".mp4": "mp4", ".mov": "mov", ".mkv": "matroska", ".webm": "webm"}
TICK = Fraction(1, 120_000)  # seconds; all the usual rates are whole numbers of these
BT_709, SRGB_CURVE, LIMITED_RANGE = 1, 13, 1  # Players guess differently, so these are recorded.
SOUND_RATE = 48_000


class Codec(NamedTuple):
    name: str
    pixels: str
    options: dict[str, str]


# Screens and hatching need more bits than film does. With B-frames, an MP4 file whose frames have
# uneven times would state a wrong length.
H264 = Codec("libx264", "yuv420p", {"crf": "14", "bf": "0"})
VP9 = Codec("libvpx-vp9", "yuv420p", {"crf": "16", "b": "0", "cpu-used": "4"})
PRORES = Codec("prores_ks", "yuva444p10le", {"profile": "4444"})


def _codec(suffix: str, has_alpha: bool) -> Codec:
    if not has_alpha:
        return VP9 if suffix == ".webm" else H264
    if suffix == ".mp4":
        raise ValueError(".mp4 has no transparency; use .mov or .webm, or a background colour")
    return PRORES if suffix == ".mov" else VP9._replace(pixels="yuva420p")


class _Sound:
    """The tracks of a file that can be decoded, written as the pictures reach them."""

    def __init__(self, source: Any, out: Any, path: Path, suffix: str) -> None:
        self._out, self._av, self._origin = out, pyav(suffix), (source.start_time or 0) / 1e6
        tracks = [own for own in source.streams.audio if own.codec_context is not None]
        if len(tracks) < len(source.streams.audio):
            warn(f"{path} has a track of sound that FFmpeg cannot decode, which is left out")
        self._streams = {}
        for own in tracks:
            layout = "mono" if own.codec_context.channels == 1 else "stereo"
            name = "libopus" if suffix == ".webm" else "aac"
            self._streams[own.index] = out.add_stream(name, SOUND_RATE, layout=layout)
        self._packets: Iterator[Any] = source.demux(tracks) if tracks else iter(())

    def write_until(self, seconds: float) -> None:
        for packet in self._packets:
            try:
                frames = packet.decode()
            except self._av.InvalidDataError:
                continue  # It is silent there.
            for frame in (own for own in frames if own.time is not None):
                frame.pts -= round(self._origin / frame.time_base)
                self._out.mux(self._streams[packet.stream.index].encode(frame))
            if frames and (frames[-1].time or 0) > seconds:
                return

    def finish(self) -> None:
        self.write_until(float("inf"))
        for stream in self._streams.values():
            self._out.mux(stream.encode(None))


def encode(
    frames: Iterable[tuple[Array, float]],
    shape: tuple[int, ...],
    path: str,
    suffix: str,
    fps: float,
    sound: Path | None,
) -> None:
    """Each frame comes with its seconds. `shape` is that of the first."""
    av, codec = pyav(suffix), _codec(suffix, shape[2] == 4)
    # H.264 needs even sides, so the last row and column are repeated.
    padding = [(0, side % 2 * (codec is H264)) for side in shape[:2]]
    try:
        with ExitStack() as stack:
            out = stack.enter_context(av.open(os.path.abspath(path), "w", CONTAINERS[suffix]))
            stream = out.add_stream(
                codec.name, Fraction(fps).limit_denominator(1001), dict(codec.options)
            )
            encoder = stream.codec_context
            encoder.height, encoder.width = (
                side + own[1] for side, own in zip(shape, padding, strict=False)
            )
            encoder.pix_fmt, encoder.time_base, stream.time_base = codec.pixels, TICK, TICK
            encoder.colorspace = encoder.color_primaries = BT_709
            encoder.color_trc, encoder.color_range = SRGB_CURVE, LIMITED_RANGE
            tracks = sound and _Sound(stack.enter_context(opened(sound)), out, sound, suffix)
            reached, lengths = 0.0, dict[int, int]()

            def write(frame: Any) -> None:
                for packet in stream.encode(frame):
                    packet.duration = lengths.pop(packet.pts, 0)
                    out.mux(packet)

            for image, seconds in frames:
                if image.shape[2] > shape[2]:
                    raise ValueError("images has transparency, but its first frame has none")
                even = np.pad(
                    with_alpha(image) if shape[2] == 4 else image, [*padding, (0, 0)], "edge"
                )
                frame = av.VideoFrame.from_ndarray(
                    even, "rgba" if shape[2] == 4 else "rgb24"
                ).reformat(format=codec.pixels, dst_colorspace="ITU709", dst_color_range="MPEG")
                frame.pts, frame.time_base = round(reached / TICK), TICK
                reached += max(seconds, float(2 * TICK))
                lengths[frame.pts] = round(reached / TICK) - frame.pts
                write(frame)
                if tracks:
                    tracks.write_until(reached)
            write(None)
            if tracks:
                tracks.finish()
    except av.FFmpegError as error:
        raise OSError(f"FFmpeg could not write the video: {error.strerror}") from None
