"""The timing and colours of saved animations."""

import subprocess

import imageio_ffmpeg
import numpy as np
import pytest
from PIL import Image, ImageSequence

import npr

FRAMES = [np.full((8, 8, 3), 4 * number, np.uint8) for number in range(60)]


def durations(path):
    with Image.open(path) as image:
        return [frame.convert("RGB").info["duration"] for frame in ImageSequence.Iterator(image)]


@pytest.mark.parametrize("suffix", [".gif", ".webp", ".png"])
@pytest.mark.parametrize("fps", [12, 24, 30, 50])
def test_every_frame_is_on_time(suffix, fps, tmp_path):
    npr.save(FRAMES, tmp_path / f"a{suffix}", fps=fps)
    assert (
        abs(np.cumsum(durations(tmp_path / f"a{suffix}")) - np.arange(1, 61) * 1000 / fps).max()
        <= 5.01
    )


def test_a_gif_that_is_too_fast_keeps_its_length(tmp_path):
    with pytest.warns(UserWarning, match="some are skipped"):
        npr.save(FRAMES, tmp_path / "a.gif", fps=60)
    assert durations(tmp_path / "a.gif") == [20] * 50


def test_a_video_says_how_its_colours_are_coded(tmp_path):
    green = np.array([30, 200, 60])
    npr.save([np.full((32, 32, 3), green, np.uint8)] * 3, tmp_path / "a.mp4")
    command = [imageio_ffmpeg.get_ffmpeg_exe(), "-i", tmp_path / "a.mp4", "-f", "rawvideo", "-"]
    decoded = subprocess.run(command, capture_output=True, check=True)
    assert b"yuv420p(tv, bt709/bt709/iec61966-2-1" in decoded.stderr
    assert decoded.stdout[0] == pytest.approx(
        16 + 219 * green @ (0.2126, 0.7152, 0.0722) / 255, abs=1.5
    )


def test_a_gif_is_decoded_once_for_a_dataset(tmp_path, monkeypatch):
    frames = [Image.new("RGB", (8, 8), (3 * n, 0, 0)) for n in range(70)]
    frames[0].save(tmp_path / "clip.gif", save_all=True, append_images=frames[1:], duration=40)
    samples = npr.dataset.OnTheFly(tmp_path / "clip.gif", styles=[], passes=["color"], size=8)
    opened, open_image = [], Image.open
    monkeypatch.setattr(Image, "open", lambda *own: opened.append(1) or open_image(*own))
    assert [own["color"][4, 4, 0] for own in samples] == list(range(0, 210, 3))
    assert len(opened) == 1
    assert samples[5]["color"][4, 4, 0] == 15
