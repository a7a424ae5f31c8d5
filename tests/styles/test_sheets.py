"""Sprite sheets, the passes beside them, and Aseprite's JSON."""

import json

import numpy as np
import pytest
from PIL import Image
from shapes import sphere
from skeletons import figure

import npr
from npr._cli import main

CLEAR = {"size": 96, "pixel_size": 3, "background": "transparent"}


@pytest.mark.parametrize("upscale", [True, False])
def test_all_that_is_asked_for_lines_up_with_the_sheet(still_life, upscale):
    names = ["pixel", "pixel.lines", "pixel.edges", "pixel.light", "normal", "depth", "id", "mask"]
    names += ["albedo", "instance", "regions", "anime"]
    out = npr.render(still_life, names, directions=3, upscale=upscale, **CLEAR)
    is_opaque = out["pixel"][..., 3] > 0
    assert {own.shape[:2] for own in out.values()} == {(96, 288) if upscale else (32, 96)}
    assert np.array_equal(out["mask"], is_opaque)
    assert np.array_equal(out["depth"] > 0, is_opaque)
    assert np.linalg.norm(out["normal"], axis=2) == pytest.approx(is_opaque * 1.0, abs=1e-3)
    assert ((out["anime"][..., 3] > 0) != is_opaque).mean() < 0.12


def test_a_sprites_normals_are_those_of_its_own_cells():
    given = {"size": 256, "pixel_size": 4, "upscale": False, "directions": 4, "line_width": 8}
    out = npr.render(sphere(), ["pixel", "normal"], **given, background="transparent")
    for normals in np.split(out["normal"], 4, axis=1):
        y, x = np.nonzero(normals.any(axis=2))
        radius = (np.ptp(x) + 1) / 2 - 2
        place = np.column_stack([x - x.mean(), y.mean() - y]) / radius
        place /= np.maximum(np.hypot(*place.T), 1)[:, None]
        assert np.abs(normals[y, x, :2] - place).max() < 0.12


def test_a_layer_follows_the_sheet_that_has_the_options(still_life):
    sheet = {"style": "pixel", "directions": 2, "upscale": False}
    out = npr.render(still_life, {"a": sheet, "b": "pixel.lines"}, size=64, pixel_size=2)
    assert out["a"].shape == out["b"].shape == (32, 64, 3)
    with pytest.raises(ValueError, match="two unlike sheets"):
        npr.render(still_life, {"a": sheet, "b": sheet | {"directions": 3}, "n": "normal"}, size=32)


def test_a_model_fills_its_tile_and_is_never_cut_off():
    snail = npr.samples.snail().transformed(translate=(40, 7, -3))
    sheet = npr.pixel(snail, size=64, pixel_size=1, directions=8, background="transparent")
    tiles = np.array(np.split(sheet[..., 3] > 0, 8, axis=1))
    lines = npr.render(snail, "pixel.lines", size=64, pixel_size=1, directions=8)["pixel.lines"]
    bodies = tiles & (np.array(np.split(lines[..., 0], 8, axis=1)) > 0)
    assert tiles.any(axis=1).sum(axis=1).max() > 0.9 * 64
    assert not bodies[:, [0, -1]].any()
    assert not bodies[:, :, [0, -1]].any()


def played(path, tag, seconds):
    """What an engine would show, with the pivot as its origin."""
    sheet = json.loads(path.read_text())
    image = np.array(Image.open(path.with_name(sheet["meta"]["image"])))
    assert image.shape[1::-1] == tuple(sheet["meta"]["size"].values())
    (own,) = (own for own in sheet["meta"]["frameTags"] if own["name"] == tag)
    frames = sheet["frames"][own["from"] : own["to"] + 1]
    ends = np.cumsum([frame["duration"] for frame in frames])
    x, y, width, height = frames[np.searchsorted(ends, 1000 * seconds % ends[-1], "right")][
        "frame"
    ].values()
    pivot = sheet["meta"]["slices"][0]["keys"][0]["pivot"]
    return np.argwhere(image[y : y + height, x : x + width, 3]) - (pivot["y"], pivot["x"])


def test_a_walk_in_eight_directions_is_played_from_its_json(data, tmp_path):
    flags = "--style pixel --sheet --size 64 --pixel-size 1 --animation Walk"
    flags += " --elevation 0 --orthographic"
    out = tmp_path / "fox.png"
    assert (
        main(
            ["render", str(data / "gltf/Fox.glb"), "-o", str(out), *flags.split(), "--azimuth", "0"]
        )
        == 0
    )
    cycle, path = npr.load(data / "gltf/Fox.glb").animations[1].duration, out.with_suffix(".json")
    widths = {}
    for degrees in range(0, 360, 45):
        steps = [played(path, f"Walk_{degrees}", (k + 0.5) * cycle / 8) for k in range(9)]
        assert np.array_equal(steps[8], steps[0])
        assert len({own.tobytes() for own in steps}) == 8
        assert all(abs(own[:, 0].max()) <= 2 for own in steps)  # Its feet are on the pivot's level.
        widths[degrees] = np.ptp(steps[0][:, 1])
    assert widths[0] < widths[45] < widths[90] == widths[270]
    assert widths[90] > 0.75 * 64


def test_each_default_of_a_sheet_stands_alone(data, tmp_path):
    for flags, count in (("--directions 2", 16), ("--frames 3", 24)):
        line = f"--style pixel --size 16 --sheet --animation Walk {flags}".split()
        assert (
            main(["render", str(data / "gltf/Fox.glb"), "-o", str(tmp_path / "a.png"), *line]) == 0
        )
        assert len(json.loads((tmp_path / "a.json").read_text())["frames"]) == count


def test_a_figure_walks_on_the_spot(tmp_path):
    walker = figure(tmp_path / "a.gltf", walks=True).load()
    given = {
        "size": 256,
        "pixel_size": 1,
        "camera": npr.Orbit(45, 0, orthographic=True),
        "frames": 4,
    }
    out = npr.render(walker, ["pixel", "id"], **given)
    middles = [np.nonzero(own)[1].mean() for own in np.split(out["id"], 4, axis=1)]
    assert np.abs(np.subtract(middles, 128)).max() < 25


def test_clips_share_a_pivot_and_a_scale(data):
    fox, given = npr.load(data / "gltf/Fox.glb"), CLEAR | {"frames": 2, "directions": 2}
    apart = [npr.pixel(fox, animation=name, **given) for name in ("Survey", "Walk", "Run")]
    assert np.array_equal(npr.pixel(fox, animation=[0, 1, 2], **given), np.vstack(apart))
    sheet = json.loads(npr.pixel_json(fox, "a.png", animation=["Walk", "Run"], **given))
    tags = [(own["name"], own["from"], own["to"]) for own in sheet["meta"]["frameTags"]]
    assert tags == [("Walk_0", 0, 1), ("Walk_180", 2, 3), ("Run_0", 4, 5), ("Run_180", 6, 7)]


def test_listed_clips_fill_the_tile_though_others_reach_far(data):
    sheet = npr.pixel(
        npr.load(data / "scenes/Mage.glb"), animation=["Walking_A"], frames=2, **CLEAR
    )
    assert sheet[..., 3].any(axis=1).mean() > 0.85


def test_a_datasets_passes_stay_those_of_its_rows_camera():
    job = {"passes": ["depth"], "size": 48, "views": 1}
    sheet = {"s": {"style": "pixel", "directions": 4}}
    beside, alone = (
        npr.dataset.OnTheFly("sample:snail", styles=own, **job)[0] for own in (sheet, [])
    )
    assert beside["s"].shape == (48, 192, 3)
    assert np.array_equal(beside["depth"], alone["depth"])


def test_a_held_pose_lines_up_with_the_end_of_the_clip_that_leads_to_it(data):
    mage = npr.load(data / "scenes/Mage.glb")
    fallen, held = (mage.at(99, name, in_place=True) for name in ("Death_A", "Death_A_Pose"))
    assert np.abs(fallen.bounds - held.bounds).max() < 0.02
