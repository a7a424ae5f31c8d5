"""The one quality of line that all styles share."""

import numpy as np
import pytest
import trimesh
from scipy import ndimage
from shapes import cube, differing, height_field, ink, inside_out, rounded_box, sphere, wall

import npr

FRONT = npr.Camera.orthographic((0, 0, 5), (0, 0, 0), 2.4)
LAYERS = ["comic.lines", "anime.lines", "lines"]


def drawn(source, layer, **options):
    return ink(npr.render(source, layer, **options)[layer])


def disc(size, radius):
    """Buffers that npr did not make: a ball's depth, and no more."""
    y, x = np.mgrid[:size, :size] - (size - 1) / 2
    height = np.sqrt((radius**2 - x**2 - y**2).clip(0))
    return {"depth": np.where(height > 0, 10 - height / size, 0)}


@pytest.mark.parametrize("layer", ["anime.lines", "toon.lines", "gooch.lines", "lines"])
def test_an_outline_from_buffers_is_round_and_even(layer):
    lines = drawn(disc(600, 250.3), layer, line_width=5, line_color="black", detail=0)
    turns, radii = np.linspace(0, 2 * np.pi, 700), np.arange(242, 259, 0.25)
    at = 299.5 + np.array([np.sin(turns), np.cos(turns)])[..., None] * radii
    profiles = ndimage.map_coordinates(lines, at, order=1)
    assert abs(profiles.sum(axis=1) / 4 - 5).max() < 0.2
    assert abs(profiles @ radii / profiles.sum(axis=1) - 250.3).max() < 0.4


@pytest.mark.parametrize("slope", [0.004, 0.05, 0.6])
def test_a_straight_edge_has_no_stairs(slope):
    y, x = np.mgrid[:400, :400] + 0.5
    lines = drawn({"mask": y > 80.3 + slope * x}, "anime.lines", line_width=3)[:, 10:-10]
    middles = (lines * y[:, 10:-10]).sum(axis=0) / lines.sum(axis=0)
    assert abs(np.diff(middles[::10]) - 10 * slope).max() < 0.06


@pytest.mark.parametrize("layer", LAYERS)
def test_a_line_that_ends_in_the_open_tapers(layer):
    paint = np.ones((256, 256))
    paint[127:129, 60:196] = 0
    page = wall(1.2, material=npr.Material(texture=paint))
    widths = drawn(page, layer, camera=FRONT, size=512)[246:266].sum(axis=0)
    assert widths[140:370].min() > 0.5
    assert widths[121] < 0.7 * widths[256]
    assert ndimage.label(drawn(page, layer, camera=FRONT, size=512)[20:-20, 256] > 0.2)[1] == 1


@pytest.mark.parametrize("layer", LAYERS)
def test_a_logo_in_a_texture_is_outlined(layer):
    y, x = np.mgrid[:256, :256] - 127.5
    paint = np.where(np.hypot(x, y)[..., None] < 60, (0.1, 0.2, 0.7), (1.0, 1.0, 1.0))
    lines = drawn(wall(2, material=npr.Material(texture=paint)), layer, camera=FRONT, size=384)
    radius = np.hypot(*np.mgrid[:384, :384] - 191.5)
    assert ndimage.label(lines < 0.15)[1] == 2
    assert not lines[abs(radius - 150) > 3].any()


@pytest.mark.parametrize("name", ["comic", "lines", "ink"])
def test_a_pupil_is_filled_in_and_a_broad_patch_of_its_colour_is_not(name):
    y, x = np.mgrid[:512, :512]
    is_dark = (np.hypot(x - 100, y - 256) < 4) | (x > 300)
    paint = np.where(is_dark[..., None], (0.7, 0.1, 0.45), (1.0, 1.0, 1.0))
    page = wall(1.2, material=npr.Material(texture=paint, specular=0))
    picture = drawn(page, name, camera=FRONT, size=512)
    assert picture[254:258, 98:102].min() > 0.8
    assert picture[200:300, 304:400].mean() < 0.7


@pytest.mark.parametrize("layer", LAYERS)
def test_a_rounded_edge_gets_one_line(layer):
    camera = npr.Camera.orthographic((4, 0, 4), (0, 0, 0), 3.2)
    row = drawn(rounded_box(0.03), layer, camera=camera, size=512)[256, 60:-60]
    assert ndimage.label(row > 0.2)[1] == 1
    assert row @ np.arange(60, 452) / row.sum() == pytest.approx(255.5, abs=1.5)


@pytest.mark.parametrize("layer", LAYERS)
def test_the_facets_of_a_coarse_ball_get_no_lines(layer):
    ball = trimesh.creation.uv_sphere(count=(7, 5))
    for mesh in (npr.Mesh(ball.vertices, ball.faces), sphere(detail=1, flat_shaded=True)):
        out = npr.render(mesh, [layer, "mask"], size=256)
        inner = ndimage.binary_erosion(out["mask"], iterations=25)
        assert not ink(out[layer])[inner].any()


@pytest.mark.parametrize("layer", LAYERS)
@pytest.mark.parametrize("pitch", [3, 5, 8])
def test_fins_thin_and_do_not_blot(layer, pitch):
    step, fin = pitch * 2.4 / 512, cube()
    fins = [
        fin.replace(vertices=fin.vertices * (step / 2, 1, 1) + (x, 0, 0))
        for x in np.arange(-0.5, 0.5, step)
    ]
    assert 0.1 < drawn(fins, layer, camera=FRONT, size=512)[200:300, 200:300].mean() < 0.45


@pytest.mark.parametrize("layer", LAYERS)
def test_a_step_too_shallow_for_a_line_gets_no_dashes(layer):
    slab = cube()
    slab = slab.replace(vertices=slab.vertices * (1.5, 4, 1) + (0.75, 0, -0.496))
    both = trimesh.util.concatenate([trimesh.Trimesh(m.vertices, m.faces) for m in (slab, wall(2))])
    camera = npr.Camera.orthographic((-2, 0, 5), (0, 0, 0), 2.4, up=(0.03, 1, 0))
    rows = drawn(npr.Mesh(both.vertices, both.faces), layer, camera=camera, size=256)[:, 115:141]
    assert np.ptp(rows.sum(axis=1)[10:-10]) < 0.3


@pytest.mark.parametrize("layer", LAYERS)
def test_a_fold_fades_in_and_does_not_pop(layer):
    def groove(depth):
        return height_field(
            lambda x, y: -depth * np.exp(-((x / 0.03) ** 2) - (y / 0.2) ** 2), 0.5, 120
        )

    inks = [
        drawn(groove(depth), layer, camera=FRONT, size=256)[88:168, 88:168].sum()
        for depth in np.geomspace(3e-4, 0.03, 30)
    ]
    assert inks[0] == 0
    assert np.diff(inks).max() < 0.4 * max(inks)


@pytest.mark.parametrize("name", ["comic", "anime", "lines"])
def test_a_figures_own_hull_gives_way_to_the_styles_line(name):
    hull = inside_out(sphere(1.004, material=npr.Material("red")))
    style, view = getattr(npr, name), {"size": 200, "camera": FRONT, "shadows": False}
    assert differing(style([sphere(), hull], **view), style(sphere(), **view)) < 0.001


def test_a_hull_stays_when_no_outline_is_drawn():
    hull = inside_out(sphere(1.04, material=npr.Material("red", unlit=True)))
    picture = npr.anime([sphere(), hull], size=200, camera=FRONT, outline=None)
    assert picture[100, 14, 0] > 2 * int(picture[100, 14, 1])


def test_a_small_modelled_part_keeps_its_short_lines():
    stud = trimesh.creation.cylinder(0.009, 0.02, sections=24)
    scene = [cube(), npr.Mesh(stud.vertices + np.array([0, 0, cube().vertices.max()]), stud.faces)]
    assert drawn(scene, "lines", camera=FRONT, size=512)[250:262, 250:262].sum() > 4
