"""Footage that FFmpeg's own program wrote, and reads back: its times, colours, alpha and sound."""

import re
import shutil
import subprocess

import imageio_ffmpeg
import numpy as np
import pytest
from PIL import Image, ImageSequence
from shapes import linear

import npr
from npr.dataset import OnTheFly

PAINT = 200, 60, 40
DURATIONS = [50, 50, 1400, 20, 300]


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def ffmpeg(line, frames=None):
    command = [imageio_ffmpeg.get_ffmpeg_exe(), "-y"]
    if frames is not None:
        _, height, width, channels = frames.shape
        kind = "rgba" if channels == 4 else "rgb24"
        command += f"-f rawvideo -pix_fmt {kind} -s {width}x{height} -r 10 -i -".split()
    given = b"" if frames is None else frames.tobytes()
    return subprocess.run([*command, *line.split()], input=given, capture_output=True, check=True)


def read(path, **options):
    return list(npr.sequence(path, "color", **options))


def painted(height=48, width=64):
    return np.full((2, height, width, 3), PAINT, np.uint8)


def milliseconds(path):
    if path.endswith((".gif", ".webp", ".png")):
        with Image.open(path) as image:
            return [
                frame.load() and frame.info["duration"] for frame in ImageSequence.Iterator(image)
            ]
    said = ffmpeg(f"-i {path} -vf showinfo -fps_mode passthrough -f null -").stderr.decode()
    starts = [float(own) for own in re.findall(r"pts_time:(\S+)", said)]
    return np.diff([*starts, float(re.search(r"Duration: 00:00:([\d.]+)", said)[1])]) * 1000


@pytest.mark.parametrize(
    ("given", "saved"),
    [
        (".gif", ".gif"),
        (".webp", ".png"),
        (".png", ".webp"),
        (".gif", ".mp4"),
        (".mkv", ".gif"),
        (".mp4", ".webm"),
    ],
)
def test_each_frame_keeps_its_own_duration(given, saved):
    first, *rest = (Image.new("RGB", (32, 32), (50 * n, 0, 0)) for n in range(len(DURATIONS)))
    is_video = given in (".mkv", ".mp4")
    first.save(
        "a" + (".png" if is_video else given), save_all=True, append_images=rest, duration=DURATIONS
    )
    if is_video:
        npr.save(npr.sequence("a.png", "color"), f"a{given}")
    npr.save(npr.sequence(f"a{given}", "color"), f"b{saved}")
    assert np.allclose(milliseconds(f"b{saved}"), DURATIONS, atol=1)


def test_a_browsers_webm_states_no_rate(tmp_path):
    uneven = "-vf settb=1/1000,setpts=PTS+floor(random(0)*14)"
    uneven += " -fps_mode passthrough -enc_time_base 1/1000"
    ffmpeg(f"-f lavfi -i testsrc=s=64x48:r=30:d=1 {uneven} -c:v libvpx -live 1 a.webm")
    data = (tmp_path / "a.webm").read_bytes()
    at = data.index(b"\x23\xe3\x83\x84")  # the element DefaultDuration, which is made void
    (tmp_path / "a.webm").write_bytes(data[:at] + b"\xec\x86" + bytes(6) + data[at + 8 :])
    footage = npr.sequence("a.webm", "color")
    assert footage.fps == pytest.approx(30, abs=1)
    assert len(list(footage)) == 30


@pytest.mark.parametrize("transfer", ["smpte2084", "iec61966-2-1"])
def test_hdr_and_wide_colours_become_srgb(transfer):
    source = "tin=iec61966-2-1:pin=bt709:min=gbr:rin=full"
    wide = f"zscale={source}:t={transfer}:p=bt2020:m=bt2020nc:r=tv:npl=203,format=yuv420p10le"
    ffmpeg(f"-vf {wide} -c:v libx264 a.mp4", painted())
    assert np.allclose(read("a.mp4")[0][24, 32], PAINT, atol=4)


def test_hlg_as_bt_2100_defines_it():
    """FFmpeg's own has its gamma on each channel, and the standard has it on the luminance."""
    to_2020 = [[0.6274, 0.3293, 0.0433], [0.0691, 0.9195, 0.0114], [0.0164, 0.088, 0.8956]]
    shown = to_2020 @ linear(np.divide(PAINT, 255)) * 0.203
    scene = shown * (shown @ (0.2627, 0.678, 0.0593)) ** (-0.2 / 1.2)
    high = 0.17883277 * np.log(np.maximum(12 * scene - 0.28466892, 1e-9)) + 0.55991073
    frames = painted()
    frames[:] = np.rint(255 * np.where(scene <= 1 / 12, np.sqrt(3 * scene), high))
    tags = "setparams=color_trc=arib-std-b67:color_primaries=bt2020"
    ffmpeg(f"-vf scale=out_color_matrix=bt2020,format=yuv420p10le,{tags} a.mp4", frames)
    assert np.allclose(read("a.mp4")[0][24, 32], PAINT, atol=4)


@pytest.mark.parametrize(
    ("size", "matrix", "tagged"),
    [((720, 1280), "bt709", 0), ((48, 64), "bt601", 0), ((48, 64), "bt709", 1)],
)
@pytest.mark.parametrize("levels", ["tv", "pc"])
def test_the_matrix_is_the_tags_or_else_the_sizes(size, matrix, tagged, levels):
    tags = "null" if tagged else "setparams=colorspace=unknown"
    ffmpeg(
        f"-vf scale=out_color_matrix={matrix}:out_range={levels},format=yuv420p,{tags} a.mp4",
        painted(*size),
    )
    assert np.allclose(read("a.mp4")[0][9, 9], PAINT, atol=3)


@pytest.mark.parametrize(
    "shown",
    ["-display_rotation 90", "-display_rotation 180", "-display_rotation -90 -display_hflip"],
)
def test_a_phones_rotation(shown):
    frames = painted()
    frames[:, :16, :32] = 255
    ffmpeg("a.mp4", frames)
    ffmpeg(f"{shown} -i a.mp4 -c copy b.mp4")
    ffmpeg("-i b.mp4 -frames:v 1 b.png")
    assert abs(read("b.mp4")[0] - np.asarray(Image.open("b.png"), int)).mean() < 3


@pytest.mark.parametrize(
    ("suffix", "codec"),
    [(".mov", "prores_ks -pix_fmt yuva444p10le"), (".webm", "libvpx-vp9 -pix_fmt yuva420p")],
)
def test_alpha_is_kept_both_ways(suffix, codec):
    frames = np.zeros((2, 49, 63, 4), np.uint8)
    frames[:, 16:32, 16:48] = *PAINT, 255
    ffmpeg(f"-c:v {codec} a{suffix}", frames)
    npr.save(npr.sequence(f"a{suffix}", "color", background="transparent"), f"b{suffix}")
    decoder = "-c:v libvpx-vp9" * (suffix == ".webm")
    found = np.frombuffer(
        ffmpeg(f"{decoder} -i b{suffix} -f rawvideo -pix_fmt rgba -").stdout, np.uint8
    )
    found = found.reshape(frames.shape)
    assert found[0, 2, 2, 3] == 0
    assert np.allclose(found[0, 24, 32], (*PAINT, 255), atol=4)
    with pytest.raises(ValueError, match=r"use \.mov or \.webm"):
        npr.save(frames, "a.mp4")


def test_an_odd_size_gets_no_border():
    npr.save(painted(47, 63), "a.mp4")
    found = np.frombuffer(ffmpeg("-i a.mp4 -f rawvideo -pix_fmt rgb24 -").stdout, np.uint8)
    assert np.allclose(found.reshape(2, 48, 64, 3), PAINT, atol=4)


def test_sound_that_cannot_be_decoded_is_left_out_and_the_rest_is_kept(tmp_path):
    both = "-map 0 -map 1 -map 1 -c:a:0 aac -c:a:1 alac"
    ffmpeg(f"-f lavfi -i testsrc=s=64x48:r=10:d=0.5 -f lavfi -i sine=d=0.5 {both} a.mov")
    (tmp_path / "a.mov").write_bytes((tmp_path / "a.mov").read_bytes().replace(b"alac", b"apac"))
    for name in ("b.mp4", "b.webm"):
        with pytest.warns(UserWarning, match="cannot decode"):
            npr.save(npr.sequence("a.mov", "color"), name)
        sound = np.frombuffer(ffmpeg(f"-i {name} -ar 8000 -f f32le -").stdout, np.float32)
        assert len(sound) / 8000 == pytest.approx(0.5, abs=0.06)
        assert abs(np.fft.rfft(sound)).argmax() * 8000 / len(sound) == pytest.approx(440, abs=4)


@pytest.mark.slow
def test_a_frame_is_the_same_however_it_is_reached(data):
    """An old x264 wrote this file, and only its first frame says so."""
    path = shutil.copy(data / "video/cockatoo.mp4", "a.mp4")
    late = OnTheFly(path, styles=[], passes=["color"], size=(64, 36), fps=1)[12]["color"]
    ffmpeg(f"-i {path} -vf fps=1,select=eq(n\\,12),scale=64:36 -frames:v 1 a.png")
    assert np.allclose(late.mean(axis=(0, 1)), np.mean(Image.open("a.png"), axis=(0, 1)), atol=4)


def test_a_cut_file_is_warned_of_and_one_that_starts_late_is_not(tmp_path):
    ffmpeg("-f lavfi -i testsrc=s=64x48:r=10:d=3 -c:v ffv1 -output_ts_offset 5 a.mkv")
    assert len(read("a.mkv")) == 30
    data = (tmp_path / "a.mkv").read_bytes()
    (tmp_path / "a.mkv").write_bytes(data[: len(data) // 2])
    with pytest.warns(UserWarning, match="is damaged"):
        assert 10 < len(read("a.mkv")) < 20


def test_a_tag_that_is_not_utf_8_does_no_harm(tmp_path):
    ffmpeg("-metadata title=cafe -metadata:s:v title=cafe a.mkv", painted())
    clip = tmp_path / "a.mkv"
    assert clip.read_bytes().count(b"cafe") == 2
    clip.write_bytes(clip.read_bytes().replace(b"cafe", b"caf\xe9"))
    assert np.allclose(read("a.mkv"), painted(), atol=4)
