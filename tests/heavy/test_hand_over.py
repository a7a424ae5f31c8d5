"""Layers as GIMP flattens them, and vectors as Poppler prints them."""

import subprocess

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage
from shapes import from_svg, ink

import npr

FLATTEN = """(let* ((image (car (gimp-file-load RUN-NONINTERACTIVE "a.psd" "a.psd"))))
  (file-png-save-defaults RUN-NONINTERACTIVE image
    (car (gimp-image-flatten image)) "a.png" "a.png"))"""


@pytest.mark.parametrize("name", ["comic", "anime"])
def test_gimp_flattens_a_psd_file_to_the_picture(name, data, tmp_path):
    mage, given = npr.load(data / "scenes/Mage.glb"), {"size": 1024, "dpi": 350}
    npr.layers(mage, name, **given).save(tmp_path / "a.psd")
    command = ["gimp", "-i", "-d", "-f", "-b", FLATTEN, "-b", "(gimp-quit 0)"]
    subprocess.run(command, cwd=tmp_path, check=True, timeout=300)
    flat = Image.open(tmp_path / "a.png")
    apart = np.abs(np.array(flat.convert("RGB"), int) - getattr(npr, name)(mage, **given))
    assert (apart.max(axis=2) <= 2).mean() >= 0.995
    assert flat.info["dpi"] == pytest.approx((350, 350), abs=0.1)


def printed(folder, dpi):
    command = ["pdftoppm", "-r", str(dpi), "-png", "-singlefile", "a.pdf", "a"]
    subprocess.run(command, cwd=folder, check=True)
    return ink(np.array(Image.open(folder / "a.png").convert("RGB")))


@pytest.mark.parametrize("screen", [None, "crosshatch", "grain"])
def test_poppler_prints_a_panel_with_the_tones_of_its_svg(screen, still_life, tmp_path):
    given = {
        "size": 600,
        "dpi": 300,
        "screen": screen,
        "dot_size": 12 if screen != "grain" else None,
    }
    (tmp_path / "a.pdf").write_bytes(npr.comic_pdf(still_life, **given))
    own = printed(tmp_path, 1200).reshape(600, 4, 600, 4).mean(axis=(1, 3))
    wanted = ink(from_svg(npr.comic_svg(still_life, **given), dpi=300))
    assert np.abs(ndimage.gaussian_filter(own - wanted, 8)).max() < 0.12


def test_poppler_prints_strokes_and_lettering_where_the_picture_has_them(tmp_path):
    drawing = npr.strokes(npr.samples.machine_part(), dpi=254)
    drawing = npr.text(drawing, "Gear\ntrain", (330, 40), angle=-15, align="right", font_size=30)
    drawing.save(tmp_path / "a.pdf", line_width=3)
    own = printed(tmp_path, 254)[:512, :512]
    wanted = ink(npr.lines(drawing, preset="technical", line_width=3))
    assert np.abs(ndimage.gaussian_filter(own - wanted, 3)).max() < 0.15
