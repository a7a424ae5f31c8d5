"""Line drawings and wireframes as pixels."""

import numpy as np
import pytest
import trimesh
from scipy import ndimage
from shapes import cube, differing, height_field, ink, sphere, wall

import npr

FRONT = npr.Camera.orthographic((0, 0, 5), (0, 0, 0), 2.56)
FOLD = height_field(lambda x, y: -abs(y), 1, 3)


def widths(source=FOLD, **options):
    """Of one level crease, 200 pixels long, in each column."""
    plain = {
        "camera": FRONT,
        "size": 256,
        "kinds": "crease",
        "preset": "technical",
        "line_width": 6,
    }
    return ink(npr.lines(source, **plain | options)).sum(axis=0)


def test_width_caps_and_overshoot():
    assert widths()[28:228] == pytest.approx(6, abs=0.02)
    assert widths(line_width={"crease": 2.5})[128] == pytest.approx(2.5, abs=0.02)
    areas = [widths(cap=cap).sum() for cap in ("butt", "round", "square")]
    assert areas == pytest.approx([1200, 1200 + 9 * np.pi, 1236], abs=2)
    assert widths(cap="butt", overshoot=10).sum() == pytest.approx(1320, abs=2)


def test_taper_flare_and_fade_change_only_the_ends():
    for option, low, high in (("taper", 0.3, 2), ("fade", 0, 2), ("flare", 12, 16)):
        profile = widths(**{option: 1})
        assert low < profile[28] < high
        assert profile[128] == pytest.approx(6, abs=0.02)


def test_depth_cue_makes_near_lines_wider():
    slanted = FOLD.replace(vertices=FOLD.vertices + FOLD.vertices[:, :1] * [0, 0, 0.5])
    profile = widths(slanted, depth_cue=1)
    assert profile[210] > 1.4 * profile[46]


def slab(left, right, bottom, top, z):
    box = cube()
    size = np.array([right - left, top - bottom, 0.1])
    corner = (box.vertices - box.vertices.min(axis=0)) * size
    return box.replace(vertices=corner + np.array([left, bottom, z]))


@pytest.mark.parametrize("pixels", [7, 9, 11, 20])
def test_an_edge_goes_on_across_a_thin_leg_behind_it(pixels):
    half = pixels / 400
    table = [slab(-1, 1, 0, 0.5, 0), slab(-half, half, -1, 0.2, -0.5)]
    drawn = ink(npr.lines(table, camera=FRONT, size=512))
    assert drawn[253:259, 240:272].sum(axis=0).min() > 0.7


@pytest.mark.parametrize("degrees", [8, 15, 25])
def test_lines_that_meet_at_a_sharp_angle_close_the_wedge(degrees):
    turn = trimesh.transformations.rotation_matrix(np.radians(degrees), (0, 0, 1))[:3, :3]
    blade = slab(-0.9, 0.4, 0, 0.3, -0.5)
    scene = [slab(-1, 1, 0, 0.9, 0), blade.replace(vertices=blade.vertices @ turn.T)]
    is_paper = ink(npr.lines(scene, camera=FRONT, size=512)) < 0.5
    assert ndimage.label(is_paper, np.ones((3, 3)))[1] == 3  # the page, the board and the wedge


def test_dashes():
    profile = widths(dashes=(12, 8), cap="butt")
    assert ndimage.label(profile > 3)[1] == 10
    assert profile.sum() == pytest.approx(0.6 * 1200, abs=6)


@pytest.mark.parametrize(
    "style",
    [{"wiggle": 3}, {"dashes": (7, 5)}, {"pressure": 1}, {"wiggle": 3, "repeats": 3}],
    ids=str,
)
def test_styles_are_tied_to_the_surface(style):
    def panned(pixels, **options):
        right = np.array([5, 0, -1]) / 26**0.5 * pixels / 50
        camera = npr.Camera.orthographic(right + np.array([1, 1, 5]), right, 2.56)
        return npr.lines(
            cube(), camera=camera, size=128, preset="technical", line_width=2, **options
        )

    assert differing(np.roll(panned(10, **style), 10, axis=1), panned(0, **style)) < 0.002
    assert differing(panned(0, **style), panned(0)) > 0.005


def test_hidden_lines_and_layers():
    out = npr.render(
        cube(), {"all": "lines", "outer": "lines.silhouette", "inner": "lines.crease"}, size=128
    )
    assert np.array_equal(out["all"], np.minimum(out["outer"], out["inner"]))
    extra = {
        way: ink(npr.lines(cube(), size=256, hidden=way, line_width=3))
        - ink(npr.lines(cube(), size=256, line_width=3))
        for way in ("dashed", "faint")
    }
    assert extra["faint"].max() == pytest.approx(0.3, abs=0.02)
    assert extra["dashed"].max() > 0.9


def test_over_another_style(still_life):
    alone = npr.lines(still_life, size=96) / 255
    for over, under in (
        ({"style": "toon", "outline": None}, npr.toon(still_life, size=96, outline=None)),
        ("pixel", npr.pixel(still_life, size=96)),
    ):
        for given in (over, under):
            assert abs(npr.lines(still_life, size=96, over=given) - alone * under).max() < 1.5


def test_from_buffers_and_photographs():
    view = npr.buffers(cube(), size=160)
    exact = ink(npr.lines(cube(), size=160)) > 0.3
    for source in (view, {"depth": view.depth}):
        found = ink(npr.lines(source)) > 0.3
        assert ndimage.binary_dilation(exact, iterations=2)[found].all()
        assert ndimage.binary_dilation(found, iterations=2)[exact].mean() > 0.98
    assert (
        ndimage.binary_dilation(ink(npr.lines(view.color)) > 0.3, iterations=3)[exact].mean() > 0.7
    )
    with pytest.raises(ValueError, match="hidden needs a mesh"):
        npr.lines(view, hidden="dashed")


def test_wireframe_width_and_density_limit():
    row = ink(npr.wireframe(wall(), camera=FRONT, size=256, line_width=3))[100]
    assert row[60:200].sum() == pytest.approx(3 * 2**0.5, abs=0.1)
    away = height_field(lambda x, y: -2 * x, 1, 47)  # turned from the light
    for density in (0.2, 0.5):
        shaded, lit = (
            ink(npr.wireframe(mesh, camera=FRONT, size=256, line_width=3, density=density))
            for mesh in (away, height_field(lambda x, y: 0, 1, 47))
        )
        assert shaded[80:170, 80:170].mean() == pytest.approx(density, abs=0.1)
        assert 0.2 * density < lit[80:170, 80:170].mean() < 0.7 * density


def test_wireframe_modes():
    drawn = {
        mode: ink(npr.wireframe(sphere(detail=0), size=256, mode=mode, line_width=2, halo=4))
        for mode in ("hidden", "all", "obscured", "haloed")
    }
    back = (drawn["all"] > 0.95) & ~ndimage.binary_dilation(drawn["hidden"] > 0, iterations=6)
    assert back.sum() > 500
    assert np.allclose(drawn["obscured"][back], 0.22, atol=0.02)
    assert (drawn["haloed"][back] > 0.9).mean() > 0.98
    assert ndimage.label(drawn["haloed"] > 0.5)[1] > ndimage.label(drawn["all"] > 0.5)[1] + 5
