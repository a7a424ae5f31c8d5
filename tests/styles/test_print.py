"""Large pictures, physical sizes, and comic as a manga panel."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage
from shapes import cube, floor, from_svg, ink, sphere, wall

import npr
from npr._cli import main
from npr._render.registry import STYLES

FRONT = npr.Camera.orthographic((0, 0, 5), (0, 0, 0), 2.4)
HEAD_ON = [npr.Light.directional((0, 0, -1))]
LABEL = "{http://www.inkscape.org/namespaces/inkscape}label"


def width_of(layer, size, **options):
    """Of the outline on a ball's left."""
    lines = npr.render(sphere(), layer, camera=FRONT, size=size, **options)[layer]
    return ink(lines)[size // 2, : size // 2].sum()


@pytest.mark.parametrize("layer", ["anime.lines", "lines"])
def test_lines_grow_as_the_square_root_unless_a_unit_is_given(layer):
    usual = width_of(layer, 512)
    assert width_of(layer, 1152) == pytest.approx(1.5 * usual, rel=0.05)
    assert width_of(layer, 512, unit=3) == pytest.approx(3 * usual, rel=0.05)


@pytest.mark.slow
@pytest.mark.parametrize("name", STYLES)
def test_unit_changes_every_style_and_dpi_sets_it(name, still_life):
    style = getattr(npr, name)
    larger = style(still_life, size=128, unit=1)
    assert not np.array_equal(larger, style(still_life, size=128))
    assert name == "comic" or np.array_equal(larger, style(still_life, size=128, dpi=254))


def test_pixel_art_and_own_shaders_keep_their_proportions():
    blocks = npr.pixel(sphere(), size=1024).reshape(128, 8, 128, 8, 3)
    assert (blocks == blocks[:, :1, :, :1]).all()
    body = "out vec4 result; void main() { result = vec4(vec3(%s / 5.0), 1.0); }"
    ours = '#include "lib/buffers.glsl"\n' + body % "unit"
    assert npr.shader(cube(), ours, size=1024)[0, 0, 0] == 102
    assert npr.shader(cube(), ours, size=8, unit=1)[0, 0, 0] == 51
    assert npr.shader(cube(), "uniform float dpi; " + body % "dpi", size=8, dpi=1)[0, 0, 0] == 51


@pytest.mark.parametrize("dpi", [300, 350, 600, 1200])
def test_a_printed_tone_has_sixty_lines_an_inch(dpi):
    inch = ink(npr.comic(np.full((dpi, dpi), 0.8), bands=None, dpi=dpi, antialias=False))
    assert np.sqrt(ndimage.label(inch, np.ones((3, 3)))[1]) == pytest.approx(60, rel=0.06)


@pytest.mark.parametrize("size", [400, 900])
def test_a_printed_pen_has_its_width_in_millimetres(size):
    lights = [npr.Light.directional((0, -1, 0))]
    pixels = width_of("comic.lines", size, dpi=600, lights=lights)
    assert pixels / 600 * 25.4 == pytest.approx(0.36, abs=0.02)


@pytest.mark.parametrize("suffix", [".png", ".tif", ".jpg"])
def test_save_records_the_resolution(tmp_path, suffix):
    panel = npr.comic(sphere(), size=64, antialias=False)
    npr.save(panel, tmp_path / f"a{suffix}", dpi=600)
    with Image.open(tmp_path / f"a{suffix}") as image:
        assert tuple(map(float, image.info["dpi"])) == pytest.approx((600, 600), abs=0.1)
        assert suffix == ".jpg" or (np.asarray(image) == (panel[..., 0] > 0)).all()
    with pytest.raises(ValueError, match="dpi"):
        npr.save(panel, tmp_path / "a.gif", dpi=600)


def test_a_room_has_few_tones_and_real_black():
    room = npr.samples.room()
    flat = npr.render(room, "comic.flat", camera=room.cameras[0], size=300)["comic.flat"]
    # A flat face that is near the border between two tones takes one in between.
    shares = np.bincount(flat.ravel()) / flat.size
    assert np.sort(shares)[-5:].sum() > 0.97
    assert flat.min() == 0
    assert (flat == 255).mean() > 0.4


def tones_of(*colors, role=None):
    step = 2.4 / len(colors)
    strips = [
        wall(material=npr.Material(color, specular=0, role=role)).transformed(
            scale=(step / 2, 2, 1), translate=(step * (i + 0.5) - 1.2, 0, 0)
        )
        for i, color in enumerate(colors)
    ]
    flat = npr.render(strips, "comic.flat", camera=FRONT, size=120, lights=HEAD_ON)["comic.flat"]
    return [flat[60, int(120 * (i + 0.5) / len(colors)), 0] for i in range(len(colors))]


def test_skin_is_white_where_an_object_of_its_colour_is_not():
    assert tones_of((0.76, 0.52, 0.4), role="skin") == [255]
    assert tones_of((0.76, 0.52, 0.4)) < [255]


@pytest.mark.parametrize("greys", [(0.46, 0.61), (0.27, 0.4), (0.66, 0.8)])
def test_two_neighbouring_colours_get_different_tones(greys):
    darker, lighter = tones_of(*greys)
    assert darker < lighter


def test_a_strip_too_narrow_for_dots_gets_none():
    paint = np.ones((240, 240))
    paint[:, 60:62] = paint[:, 140:200] = 0.55
    page = wall(1.2, material=npr.Material(texture=paint, specular=0))
    view = {"camera": FRONT, "size": 240, "lights": HEAD_ON, "dot_size": 8}
    tone = ink(npr.render(page, "comic.tone", **view)["comic.tone"])
    assert not tone[:, :120].any()
    assert tone[:, 150:190].mean() > 0.1


def test_a_black_ground_is_kept_light():
    scene = [sphere(1, (0, 1, 0)), floor(50, material=npr.Material(0.02, specular=0))]
    out = npr.render(scene, ["comic", "id", "shadow"], size=160)
    assert ink(out["comic"])[(out["id"] == 2) & (out["shadow"] == 0)].mean() < 0.35


@pytest.mark.parametrize(
    "options", [{}, {"dots": False, "hatching": False}, {"bands": None}], ids=str
)
def test_the_svg_is_the_panel(options, still_life):
    given = {"size": (400, 300), "dot_size": 6, **options}
    theirs, ours = (
        ndimage.gaussian_filter(ink(picture), 3)
        for picture in (
            from_svg(npr.comic_svg(still_life, **given)),
            npr.comic(still_life, **given),
        )
    )
    assert theirs.mean() == pytest.approx(ours.mean(), rel=0.08)
    assert np.corrcoef(theirs.ravel(), ours.ravel())[0, 1] > 0.98


def test_the_command_writes_layers_at_the_printed_size(tmp_path):
    out = tmp_path / "panel.svg"
    arguments = ["sample:still_life", "--size", "600x300", "--dpi", "300", "-o", str(out)]
    assert main(["render", "--style", "comic", *arguments]) == 0
    root = ElementTree.parse(out).getroot()
    assert (root.get("width"), root.get("height")) == ("50.8mm", "25.4mm")
    assert [group.get(LABEL) for group in root] == ["tones", "blacks", "lines"]
    assert all(len(group) for group in root)
    assert not re.search("<image", out.read_text())
    with pytest.raises(ValueError, match="anchor"):
        npr.comic_svg(sphere(), anchor="surface")
