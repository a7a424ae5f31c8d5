"""What the viewer shows for each thing that a user does. tests/heavy drives it in a browser."""

import numpy as np
import pytest
import trimesh
from foreign import cast
from viewing import after

import npr
from npr._notebook.controls import controls
from npr._notebook.exploration import Exploration
from npr._render.registry import STYLES


def shown(exploration, *requests):
    choices = after(exploration, *requests)
    automatic = exploration.picture(choices).automatic
    return {c["name"]: c for c in controls(STYLES[choices.style], choices.options, automatic)}


def mask(source, choices):
    camera = choices.shared.get("camera")
    return npr.render(source, "mask", size=128, camera=camera and camera.value)["mask"]


def middle(source, choices):
    return np.argwhere(mask(source, choices)).mean(axis=0)[::-1]


@pytest.mark.parametrize("style", STYLES)
def test_the_call_draws_the_picture(style):
    source = trimesh.creation.torus(2, 0.7)
    exploration = Exploration(source, "comic", {"size": 64})
    choices = after(
        exploration,
        {"style": style, "turn": [0.2, 0.1], "light": [0.6, 0.3, 0.74]},
        {"options": {"background": '"#102030"', "seed": "3"}, "zoom": 0.3, "pan": [0.1, 0]},
    )
    assert np.array_equal(exploration.picture(choices).image, eval(exploration.call(choices)))
    assert exploration.draft(choices, 0.125).image.shape == (32, 32, 3)
    assert set(shown(exploration, {"style": style})) == set(STYLES[style].defaults) - {
        "lights",
        "parts",
    }


def test_a_path_is_text_in_the_call(tmp_path):
    path = tmp_path / 'it\'s <a> "box".ply'
    trimesh.creation.box().export(path)
    exploration = Exploration(path, "toon", {"size": 32, "camera": npr.Orbit(10, zoom=2)})
    picture = exploration.picture(exploration.first).image
    assert np.array_equal(picture, eval(exploration.call(exploration.first)))


def test_automatic_values_are_the_true_ones():
    exploration = Exploration(trimesh.creation.box(), "comic", {})
    comic = shown(exploration)
    assert (comic["dot_size"]["value"], comic["line_width"]["value"]) == (2 * 2**0.5, 2.2)
    assert comic["dot_size"]["automatic"]
    lines = shown(exploration, {"style": "lines", "options": {"preset": '"brush"'}})
    assert (lines["line_width"]["value"], lines["taper"]["value"]) == (4, 1)
    assert (lines["crease_angle"]["value"], lines["crease_angle"]["high"]) == (None, 180)
    assert ("'pico8'", "pico8") in shown(exploration, {"style": "pixel"})["palette"]["choices"]
    large = Exploration(trimesh.creation.box(), "pixel", {"size": 768})
    assert shown(large)["pixel_size"]["value"] == 6


def test_options_are_kept_for_each_style_and_can_be_reset():
    exploration = Exploration(trimesh.creation.box(), "comic", {"blacks": 0.2, "seed": 1})
    assert exploration.call(after(exploration, {"style": "oil"})) == "npr.oil(source, seed=1)"
    back = after(exploration, {"style": "oil"}, {"style": "comic", "options": {"seed": None}})
    assert exploration.call(back) == "npr.comic(source, blacks=0.2)"


@pytest.mark.parametrize(
    "camera",
    [
        None,
        npr.Orbit(70, 90),
        npr.Orbit(orthographic=True),
        npr.Camera((9, 8, 5), up=(0, 0, 1), fov=50),
        npr.Camera((9, 8, 5), up=(1, 0, 2)),
    ],
)
def test_the_first_move_starts_from_what_is_shown(camera):
    source = trimesh.creation.box((1, 2, 6))
    exploration = Exploration(source, "toon", {"size": 128, "camera": camera})
    before, moved = (mask(source, after(exploration, r)) for r in ({}, {"turn": [1e-6, 0]}))
    assert (before != moved).sum() < 0.03 * before.sum()


def test_the_subject_follows_the_pointer():
    ball = trimesh.creation.icosphere(3)
    exploration = Exploration(ball, "toon", {"size": 128, "camera": npr.Camera((0, 0, 60), fov=8)})
    moved = middle(ball, after(exploration, {"pan": [0.25, -0.125]}))
    assert moved - middle(ball, exploration.first) == pytest.approx((32, -16), abs=0.6)
    areas = [mask(ball, after(exploration, {"zoom": zoom})).sum() for zoom in (0, 1)]
    assert areas[1] / areas[0] == pytest.approx(4, rel=0.05)
    x, y, _ = after(exploration, {"turn": [0.1, 0.1]}).shared["camera"].value.eye
    assert x < 0 < y


def test_the_light_comes_from_where_it_is_dragged_and_turns_with_the_camera():
    exploration = Exploration(trimesh.creation.icosphere(3), "toon", {"size": 64})
    picture = exploration.picture(after(exploration, {"light": [0.8, 0, 0.6]}, {"turn": [0.7, 0]}))
    assert picture.light == pytest.approx((0.8, 0, 0.6), abs=0.02)
    assert picture.image[24:40, 44:52].mean() > picture.image[24:40, 12:20].mean() + 30
    assert not after(exploration, {"light": [1, 0, 0]}, {"light": None}).shared.get("lights")


def test_a_files_camera_is_named_and_keeps_the_size():
    source = npr.samples.room()
    exploration = Exploration(source, "toon", {"size": (48, 32)})
    choices = after(exploration, {"camera": 0})
    assert exploration.call(choices) == "npr.toon(source, size=(48, 32), camera=source.cameras[0])"


def test_a_large_photograph_is_shown_smaller_and_the_call_says_so():
    exploration = Exploration(np.full((600, 2048, 3), 200, np.uint8), "comic", {})
    assert exploration.call(exploration.first) == "npr.comic(source, size=(1024, 300))"


def test_buffers_have_a_light_and_photographs_none():
    view = cast()
    for source, is_lit in (({"depth": view.depth}, True), (view.color, False)):
        exploration = Exploration(source, "comic", {})
        assert (exploration.picture(exploration.first).light is not None) == is_lit


def test_one_number_for_a_wide_image_gets_the_same_warning_as_in_a_call():
    photograph = np.random.default_rng(0).integers(0, 256, (40, 80, 3), np.uint8)
    with pytest.warns(UserWarning, match=r"size=\(64, 32\)"):
        viewer = npr.explore(photograph, size=64)
    assert viewer.image.shape[:2] == (64, 64)


def test_a_draft_is_fast_and_the_picture_is_not():
    knot = npr.samples.knot()
    seen = Exploration(knot, "comic", {"size": 128})
    expected = npr.comic(knot, size=64, unit=0.125, quality="fast")
    assert np.array_equal(seen.draft(seen.first, 0.25).image, expected)
    assert np.array_equal(seen.picture(seen.first).image, npr.comic(knot, size=128))
