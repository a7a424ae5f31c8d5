"""Profiles and phones' formats, sizes that are checked before decoding, and careful saving."""

import io
import struct
import subprocess
import sys
import tracemalloc
import zipfile
import zlib

import numpy as np
import pillow_heif
import pytest
from PIL import Image, ImageCms

import npr

HUGE = 12_000


def linear_profile():
    """sRGB's, with straight curves."""
    profile = bytearray(ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes())
    for tag in (b"rTRC", b"gTRC", b"bTRC"):
        (start,) = struct.unpack_from(">I", profile, profile.index(tag) + 4)
        profile[start : start + 12] = b"curv" + bytes(8)
    return bytes(profile)


@pytest.mark.parametrize(
    ("mode", "suffix"), [("RGB", ".jpg"), ("RGBA", ".png"), ("P", ".png"), ("RGB", ".avif")]
)
def test_a_photograph_goes_through_its_profile(mode, suffix, tmp_path):
    image = Image.new("RGB", (16, 16), (55, 55, 55))
    (image.quantize() if mode == "P" else image.convert(mode)).save(
        path := tmp_path / f"a{suffix}", icc_profile=linear_profile()
    )
    assert np.allclose(npr.Buffers(color=path).color[8, 8, :3], 128, atol=2)


def test_measurements_and_a_models_textures_do_not(tmp_path):
    image, turned = Image.new("RGB", (16, 8), (128, 128, 255)), Image.Exif()
    image.save(tmp_path / "n.png", icc_profile=linear_profile())
    assert npr.Buffers(normal=tmp_path / "n.png").normal[0, 0] == pytest.approx((0, 0, 1), abs=0.01)
    turned[0x0112] = 6
    image.save(tmp_path / "t.png", icc_profile=linear_profile(), exif=turned)
    (tmp_path / "a.mtl").write_text("newmtl a\nmap_Kd t.png")
    (tmp_path / "a.obj").write_text(
        "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nusemtl a\nf 1/1 2/1 3/1"
    )
    assert np.array_equal(npr.load(tmp_path / "a.obj").meshes[0].material.texture, image)


def test_heic_is_read_or_its_extra_is_named(tmp_path):
    pillow_heif.from_pillow(Image.new("RGB", (64, 64), (200, 60, 40))).save(
        path := tmp_path / "a.heic"
    )
    script = "import sys; {} import npr; print(npr.Buffers(color=sys.argv[1]).color[9, 9, 0] // 10)"
    with_it, without = (
        subprocess.run(
            [sys.executable, "-c", script.format(own), path],
            capture_output=True,
            text=True,
            check=False,
        )
        for own in ("", "sys.modules['pillow_heif'] = None;")
    )
    assert with_it.stdout.strip() in ("19", "20")
    assert "npr-render[heif]" in without.stderr


def huge_png():
    Image.new("L", (1, 1)).save(file := io.BytesIO(), "PNG")
    header = b"IHDR" + struct.pack(">II", HUGE, HUGE) + file.getvalue()[24:29]
    return (
        file.getvalue()[:12] + header + struct.pack(">I", zlib.crc32(header)) + file.getvalue()[33:]
    )


def huge_npy(shape=(HUGE, HUGE)):
    about = {"descr": "<f8", "fortran_order": False, "shape": shape}
    np.lib.format.write_array_header_1_0(file := io.BytesIO(), about)
    return file.getvalue()


def huge_npz(shape):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("depth.npy", huge_npy(shape))
    return file.getvalue()


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("a.png", huge_png()),
        ("a.npy", huge_npy()),
        ("a.npz", huge_npz((HUGE, HUGE))),
        ("b.npz", huge_npz((HUGE**2,))),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_stated_size_is_refused_before_it_takes_memory(name, data, tmp_path):
    (tmp_path / name).write_bytes(data)
    tracemalloc.start()
    try:
        with pytest.raises(npr.LoadError, match=r"at most .* pixels"):
            npr.comic(tmp_path / name)
        assert tracemalloc.get_traced_memory()[1] < 50e6
    finally:
        tracemalloc.stop()


@pytest.mark.filterwarnings("ignore:only the first frame")
@pytest.mark.parametrize("suffix", [".gif", ".png", ".webp"])
def test_an_animation_that_is_cut_anywhere_is_read_or_refused(suffix, tmp_path):
    frames = np.random.default_rng(0).integers(0, 2, (3, 4, 4, 1), np.uint8).repeat(3, axis=3) * 255
    npr.save(frames, path := tmp_path / f"a{suffix}")
    data, refused = path.read_bytes(), 0
    for end in range(1, len(data)):
        path.write_bytes(data[:end])
        for read in (npr.buffers, lambda path: list(npr.sequence(path, "mask"))):
            try:
                read(path)
            except npr.LoadError:
                refused += 1
    assert refused > len(data) / 2


@pytest.mark.skipif(sys.platform == "win32", reason="it has no modes")
def test_saving_keeps_a_files_mode_and_a_link_to_it(tmp_path):
    (real := tmp_path / "real.png").touch()
    real.chmod(0o640)
    (link := tmp_path / "link.png").symlink_to(real)
    npr.save(np.zeros((4, 6, 3), np.uint8), link)
    assert (link.is_symlink(), real.stat().st_mode & 0o777) == (True, 0o640)
    assert npr.Buffers(color=real).size == (6, 4)


def test_the_frames_of_a_longer_run_are_named_and_kept(tmp_path):
    frames = np.zeros((4, 4, 4, 3), np.uint8)
    npr.save(frames, tmp_path)
    with pytest.warns(UserWarning, match=r"2 frames of an earlier.*000002\.png"):
        npr.save(frames[:2], tmp_path)
    assert len(list(tmp_path.iterdir())) == 4


@pytest.mark.parametrize("suffix", [".png", ".tif", ".exr"])
def test_big_endian_depth_is_saved_exactly(suffix, tmp_path):
    depth = np.arange(1000, 1048).reshape(6, 8).astype(">u2")
    npr.save(depth, tmp_path / f"a{suffix}")
    assert np.array_equal(npr.Buffers(depth=tmp_path / f"a{suffix}", depth_kind="z").depth, depth)
