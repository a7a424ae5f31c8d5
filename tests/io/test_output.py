"""Saving and showing."""

import io
import sys
from types import SimpleNamespace

import numpy as np
import pytest
from PIL import Image, ImageSequence
from shapes import sphere

import npr
from npr._io.png import png


@pytest.fixture(scope="module")
def out():
    return npr.render(sphere(), ["comic", "depth", "normal", "id", "mask"], size=(40, 30))


def test_pictures_round_trip(out, tmp_path):
    clear = npr.comic(sphere(), size=20, background="transparent")
    deep = np.arange(12, dtype=np.uint16).reshape(3, 4) * 5000
    for image in (out["comic"], clear, deep):
        npr.save(image, tmp_path / "new" / "a <b>.PNG")
        with Image.open(tmp_path / "new" / "a <b>.PNG") as saved:
            assert np.array_equal(np.asarray(saved), image)


def test_passes_keep_their_values(out, tmp_path):
    npr.save(out["depth"], tmp_path / "depth.npy")
    assert np.array_equal(np.load(tmp_path / "depth.npy"), out["depth"])
    npr.save(out, tmp_path / "all.npz")
    with np.load(tmp_path / "all.npz") as saved:
        assert all(np.array_equal(saved[name], out[name]) for name in out)


def test_animation(tmp_path):
    npr.save((np.full((4, 4), level) for level in (0.0, 0.4, 1.0)), tmp_path / "a.gif", fps=10)
    with Image.open(tmp_path / "a.gif") as saved:
        assert [frame.convert("L").getpixel((0, 0)) for frame in ImageSequence.Iterator(saved)] == [
            0,
            102,
            255,
        ]
        assert saved.info["duration"] == 100


def test_a_failed_save_keeps_the_old_file(out, tmp_path):
    (tmp_path / "a.jpg").write_bytes(b"old")
    with pytest.raises(ValueError, match="transparency"):
        npr.save(np.zeros((2, 2, 4), np.uint8), tmp_path / "a.jpg")
    with pytest.raises(ValueError, match="path must end"):
        npr.save(out["comic"], tmp_path / "a.xyz")
    assert [(file.name, file.read_bytes()) for file in tmp_path.iterdir()] == [("a.jpg", b"old")]


def test_show_in_a_notebook(out, monkeypatch):
    shown = []
    display = SimpleNamespace(display=shown.append, Image=lambda data: Image.open(io.BytesIO(data)))
    notebook = SimpleNamespace(get_ipython=lambda: SimpleNamespace(kernel=1), display=display)
    monkeypatch.setitem(sys.modules, "IPython", notebook)
    npr.show(out["normal"])
    assert np.allclose(np.asarray(shown[0])[15, 20], 127.5 * (out["normal"][15, 20] + 1), atol=1)
    npr.show(out, columns=5)
    assert shown[1].width > 5 * 40 > 2 * shown[1].height
    npr.show([out["comic"], out["normal"]], fps=2)
    assert shown[2].n_frames == 2
    drawing = npr.strokes(npr.samples.knot(), size=64)
    npr.show(drawing)
    npr.show({"paths": drawing})
    assert "<path" in shown[3]._repr_svg_()
    assert (np.asarray(shown[4])[30:] < 100).sum() > 200


def test_scenes_meshes_and_buffers_show_themselves(still_life):
    for subject in (still_life, still_life.meshes[0], npr.buffers(still_life, size=32)):
        assert np.asarray(Image.open(io.BytesIO(subject._repr_png_()))).std() > 10


def test_show_without_a_screen_writes_a_file(out, monkeypatch, tmp_path, capsys):
    monkeypatch.setenv("DISPLAY", "")
    monkeypatch.setenv("WAYLAND_DISPLAY", "")
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    npr.show(out["comic"])
    with Image.open(capsys.readouterr().out.split()[-1]) as saved:
        assert np.array_equal(np.asarray(saved), out["comic"])


def test_info():
    assert npr.info()["version"] == npr.__version__
    assert npr.info()["software"] == ("llvmpipe" in npr.info()["renderer"])


@pytest.mark.parametrize("shape", [(1, 1), (40, 3), (33, 70, 2), (64, 65, 3), (5, 90, 4)])
@pytest.mark.parametrize("is_smooth", [False, True])
def test_pillow_reads_the_quick_png_exactly(shape, is_smooth):
    image = np.random.default_rng(0).integers(0, 3 if is_smooth else 256, shape)
    image = (image.cumsum(axis=1) if is_smooth else image).astype(np.uint8)
    assert np.array_equal(Image.open(io.BytesIO(png(image[::-1]))), image[::-1])
