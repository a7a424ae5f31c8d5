"""Picking parts in the viewer, and the calls and looks that come of it."""

import numpy as np
import pytest
import trimesh
from foreign import cast
from PIL import Image
from two_balls import FRONT, balls
from viewing import after

import npr
from npr._cli import main
from npr._notebook.exploration import Exploration

ON_NEAR, ON_FAR, ON_PAPER = [0.35, 0.5], [0.8, 0.5], [0.02, 0.02]


@pytest.fixture
def seen():
    return Exploration(balls(), "comic", {"size": 64, "camera": FRONT})


def parts_of(exploration, *requests):
    return exploration.options(after(exploration, *requests))["parts"].value


def shown(exploration, *requests):
    choices = after(exploration, *requests)
    return {c["name"]: c for c in exploration.part_controls(choices, exploration.picture(choices))}


def test_a_click_picks_the_part_under_it_by_name(seen):
    picked = [after(seen, {"pick": place}).picked for place in (ON_NEAR, ON_FAR, ON_PAPER)]
    assert picked == ["near", "far", None]
    hidden = {"parts": {"'near'": {"visible": "False"}}}
    assert after(seen, hidden, {"pick": [0.5, 0.5]}).picked == "far"


def test_parts_that_share_a_name_are_picked_by_id_or_together():
    room = Exploration(npr.samples.room(), "toon", {"size": 32})
    assert after(room, {"pick": "8"}).picked == 8
    assert ("'chair'", "chair (2)") in dict(room.part_list.menu())["Groups"]


def test_a_parts_controls_are_those_of_its_style(seen):
    comic = shown(seen, {"options": {"line_width": "3"}}, {"pick": ON_NEAR})
    main = [name for name, control in comic.items() if control["main"]]
    assert main[:6] == ["visible", "role", "style", "tone", "shade_tone", "screen"]
    assert not {"size", "background", "parts"} & set(comic)
    assert (comic["line_width"]["value"], comic["line_width"]["given"]) == (3, False)
    assert ("None", "auto: object") in comic["role"]["choices"]
    anime = shown(seen, {"pick": ON_NEAR}, {"parts": {"'near'": {"style": "'anime'"}}})
    assert "darken" in anime
    assert not {"tone", "blacks"} & set(anime)
    assert anime["line_width"]["automatic"]
    assert anime["line_width"]["value"] > 0


def test_options_that_a_style_lacks_wait_for_one_that_has_them(seen):
    toned = {"parts": {"'near'": {"tone": "1", "line_width": "4"}}}
    assert parts_of(seen, toned, {"style": "anime"}) == {"near": {"line_width": 4}}
    back = parts_of(seen, toned, {"style": "anime"}, {"style": "pencil"})
    assert back == {"near": {"tone": 1, "line_width": 4}}
    reset = {"parts": {"'near'": {"tone": None, "line_width": None}}}
    assert "parts" not in seen.call(after(seen, toned, reset))


def test_a_group_does_not_overrule_its_members(seen):
    own, group = {"parts": {"'near'": {"tone": "1"}}}, {"parts": {"'*'": {"tone": "0"}}}
    assert list(parts_of(seen, own, group)) == ["*", "near"]


def test_a_draft_scales_a_parts_lengths():
    source, parts = balls(), {"near": {"style": npr.anime, "line_width": 6}}
    seen = Exploration(source, "comic", {"size": 128, "parts": parts})
    half = {"near": {"style": "anime", "line_width": 3}}
    expected = npr.comic(source, size=64, unit=0.125, quality="fast", parts=half)
    assert np.array_equal(seen.draft(seen.first, 0.25).image, expected)


def test_a_photographs_parts_are_the_ids_of_its_mask():
    truth = cast()
    source = {"color": truth.color, "id": truth.id}
    seen = Exploration(source, "pencil", {})
    y, x = np.argwhere(truth.id == 2).mean(axis=0) / truth.id.shape
    assert not {"visible", "role"} & set(shown(seen, {"pick": [x, y]}))
    choices = after(seen, {"pick": [x, y]}, {"parts": {"2": {"style": "'anime'"}}})
    assert (choices.picked, seen.call(choices)) == (
        2,
        "npr.pencil(source, parts={2: {'style': 'anime'}})",
    )


@pytest.mark.parametrize(
    "view",
    [
        {},
        {"camera": npr.Orbit(50, orthographic=True)},
        {"camera": npr.Camera((3, 2, 7), (0.3, 0, 0), up=(0.1, 1, 0), fov=37)},
        {"camera": npr.Camera.orthographic((3, 2, 7), (0, 0, 0), 4.5)},
        {"camera": npr.Camera((0, 1, 8)).resized((80, 60))},
        {"lights": [npr.Light.spot((2, 4, 4), (-1, -2, -2), color="orange")]},
    ],
)
@pytest.mark.parametrize("moves", [{}, {"turn": [0.1, 0.05], "light": [0.6, 0, 0.8]}])
def test_the_call_and_the_saved_look_draw_the_picture(view, moves, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    box = trimesh.creation.box().apply_translation((1.5, 0, 0))
    trimesh.Scene({'a "ball"': trimesh.creation.icosphere(2), "box": box}).export("two.glb")
    viewer = npr.explore("two.glb", size=(80, 60), **view)
    own = {"style": "'anime'", "line_color": '"#000080"'}
    viewer._answer({"id": "1", "parts": {"""'a "ball"'""": {"tone": "0.4"}, "2": own}, **moves})
    assert not viewer._state["problem"]
    assert np.array_equal(eval(viewer.call), viewer.image)
    viewer.save_look("looks/mine.toml")
    assert main(["render", "two.glb", "--style", "looks/mine.toml", "-o", "out.png"]) == 0
    assert np.array_equal(Image.open("out.png"), viewer.image)
    again = npr.explore("two.glb", "looks/mine.toml")
    assert np.array_equal(again.image, viewer.image)
    assert np.array_equal(eval(again.call), viewer.image)


def test_a_look_names_files_and_cannot_hold_arrays(tmp_path):
    tile = np.eye(8, dtype=np.uint8) * 255
    Image.fromarray(tile).save(tmp_path / "tile.png")
    npr.explore(balls(), size=32, screen=tmp_path / "tile.png").save_look(tmp_path / "a.toml")
    assert 'screen = "tile.png"' in (tmp_path / "a.toml").read_text()
    with pytest.raises(ValueError, match="in screen; name a file"):
        npr.explore(balls(), size=32, screen=tile).save_look(tmp_path / "b.toml")
