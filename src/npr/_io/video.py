"""Video files, through the ffmpeg program that the imageio-ffmpeg package brings."""

from __future__ import annotations

import io
import os
import re
import subprocess
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import IO, NamedTuple

import numpy as np

from .._base.checks import Array
from .._base.errors import LoadError, warn

CONTAINERS = {".mp4": "mp4", ".mov": "mov", ".mkv": "matroska"}
QUALITY = "14"  # x264's rate factor; screens and hatching need more bits than film does
# Players assume BT.709 for large videos, and ffmpeg BT.601, so the choice is made and recorded.
FILTERS = (
    "pad=ceil(iw/2)*2:ceil(ih/2)*2:color=white",
    "scale=out_color_matrix=bt709:out_range=tv:flags=accurate_rnd+full_chroma_int+bicubic",
    "format=yuv420p",
    "setparams=colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1:range=tv",
)
SQUARE_PIXELS = "scale=iw*sar:ih"
RUN_UP = 1.0  # seconds that are read before the first frame that is wanted
NTSC = 1000 / 1001  # such rates are printed rounded, as 29.97


class About(NamedTuple):
    fps: float
    length: int | None  # in frames, estimated
    has_sound: bool


def executable(suffix: str) -> str:
    try:
        import imageio_ffmpeg
    except ImportError:
        raise ValueError(f"{suffix} needs: pip install 'npr-render[video]'") from None
    return str(imageio_ffmpeg.get_ffmpeg_exe())


def _input(path: Path) -> list[str]:
    """An absolute path cannot be taken for an option, and a playlist may name only files."""
    return ["-protocol_whitelist", "file", "-i", os.path.abspath(path)]


def _last_line(log: IO[bytes]) -> str:
    log.seek(0)
    return log.read().decode(errors="replace").strip().rpartition("\n")[2]


def probe(path: Path) -> About:
    command = [executable(path.suffix), "-nostdin", *_input(path)]
    text = subprocess.run(command, capture_output=True, check=False).stderr.decode(errors="replace")
    rate = re.search(r"(?m)^ +Stream #.*: Video: .*?, ([\d.]+) (?:fps|tbr)", text)
    if not rate or not float(rate[1]):
        raise LoadError(f"cannot read {path}: ffmpeg finds no video in it")
    fps = float(rate[1])
    if fps != round(fps) and abs(fps - round(fps) * NTSC) < 0.006:
        fps = round(fps) * NTSC
    clock = re.search(r"(?m)^ +Duration: (\d+):(\d+):([\d.]+)", text)
    count = clock and round(fps * float(np.dot([*map(float, clock.groups())], [3600, 60, 1])))
    return About(fps, count or None, bool(re.search(r"(?m)^ +Stream #.*: Audio: ", text)))


def _reading(path: Path, fps: float, first: int, filters: str) -> list[str]:
    """A command that reads at an even rate, from a frame that is the same however it is reached."""
    start = max(first / fps - RUN_UP, 0)
    command = [executable(path.suffix), "-nostdin", "-v", "error", "-copyts", "-start_at_zero"]
    command += ["-ss", f"{start:.6f}"] * bool(start) + [*_input(path), "-map", "0:V:0"]
    timing = f"fps={fps:.6f}:start_time={start:.6f},trim=start_pts={first}"
    return [*command, "-vf", f"{timing},setpts=PTS-STARTPTS,{filters}", "-r", f"{fps:.6f}"]


def count(path: Path, fps: float) -> int:
    command = [*_reading(path, fps, 0, "scale=1:1"), "-pix_fmt", "gray", "-f", "rawvideo", "-"]
    done = subprocess.run(command, capture_output=True, check=False)
    if done.returncode or not done.stdout:
        cause = _last_line(io.BytesIO(done.stderr)) or "it has no frames"
        raise LoadError(f"cannot read {path}: {cause}")
    return len(done.stdout)


def decoded(path: Path, fps: float, first: int = 0, most: int | None = None) -> Iterator[Array]:
    """The frames, upright and at an even rate, so that they keep time with the sound."""
    command = [*_reading(path, fps, first, SQUARE_PIXELS), "-pix_fmt", "rgb24", "-c:v", "ppm"]
    command += ["-frames:v", str(most)] * bool(most)
    with (
        tempfile.TemporaryFile() as log,
        subprocess.Popen(
            [*command, "-f", "image2pipe", "-"], stdout=subprocess.PIPE, stderr=log
        ) as process,
    ):
        assert process.stdout
        try:
            while process.stdout.readline():  # a header of three lines
                width, height = map(int, process.stdout.readline().split())
                process.stdout.readline()
                if len(data := process.stdout.read(3 * width * height)) == 3 * width * height:
                    yield np.frombuffer(data, np.uint8).reshape(height, width, 3)
        except GeneratorExit:
            process.kill()
            raise
        if process.wait():
            raise LoadError(f"cannot read {path}: {_last_line(log)}")
        if fault := _last_line(log):
            warn(f"{path} is damaged, so frames may be missing or wrong: {fault}")


def encode(
    frames: Iterable[Array],
    size: tuple[int, ...],
    path: str,
    suffix: str,
    fps: float,
    sound: Path | None,
) -> None:
    command = [executable(suffix), "-v", "error", "-y", "-f", "rawvideo", "-pix_fmt", "rgb24"]
    command += ["-s", "{}x{}".format(*size), "-r", f"{fps:.6f}", "-i", "-"]
    if sound:
        command += [*_input(sound), "-map", "0:v", "-map", "1:a", "-c:a", "aac"]
    command += ["-c:v", "libx264", "-crf", QUALITY, "-vf", ",".join(FILTERS)]
    command += ["-f", CONTAINERS[suffix], os.path.abspath(path)]
    with tempfile.TemporaryFile() as log:
        process = subprocess.Popen(command, stdin=subprocess.PIPE, stderr=log)
        assert process.stdin
        with suppress(BrokenPipeError), process:
            for frame in frames:
                if frame.shape[2] == 4:
                    raise ValueError("images must have no transparency, to be a video")
                process.stdin.write(frame.tobytes())
        if process.wait():
            raise OSError(f"ffmpeg could not write the video: {_last_line(log)}")
