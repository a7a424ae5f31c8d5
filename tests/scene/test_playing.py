"""Animation as it is authored: late, in several clips, from nothing, or for another skeleton."""

import json
import pickle

import numpy as np
import pytest
from gltf_builder import Builder
from PIL import Image, ImageSequence
from skeletons import STRIDE, figure, travel, true_joints

import npr
from npr._cli import main
from npr.dataset import OnTheFly

TIMES = [0.25, 0.75, 1.0]


@pytest.fixture
def model(tmp_path):
    return Builder(tmp_path / "a.gltf")


def joints(pose):
    return pose.meshes[0].vertices[::3]


@pytest.mark.parametrize("nothing", [(0, 0, 0), (0, 1, 0)])
def test_what_grows_from_nothing_starts_with_an_empty_frame(model, nothing):
    model.animate(0, "scale", [0, 1], [nothing, (1, 1, 1)])
    scene = model.load()
    for style in ("comic", "lines", "watercolor", "pixel"):
        out = npr.render(scene.at(0), [style, "mask"], size=32)
        assert not out["mask"].any()
        assert out[style].min() > 200
    assert not npr.strokes(scene.at(0), size=32).strokes
    first, last = (npr.buffers(scene.at(time), size=32) for time in (0, 1))
    assert last.mask.any()
    assert np.array_equal(first.camera.world_to_camera, last.camera.world_to_camera)
    samples = OnTheFly(
        model.path,
        styles=["toon"],
        passes=["mask"],
        fps=2,
        size=32,
        flow=True,
        sequence="animation",
    )
    assert [samples[n]["mask"].any() for n in range(2)] == [False, True]


def test_a_late_clip_plays_from_its_first_key(model, tmp_path):
    model.animate(0, "translation", [8, 8.5, 9], [(0, 0, 0), (0, 1, 0), (0, 0, 0)])
    scene = model.load()
    (clip,) = scene.animations
    assert (clip, clip.start) == (("go", 9), 8)
    assert scene.at(8.5).bounds[0, 1] == 1
    cells = np.split(npr.pixel(scene, size=32, pixel_size=1, frames=8), 8, axis=1)
    assert len({cell.tobytes() for cell in cells}) == 5
    samples = OnTheFly(model.path, styles=[], passes=["mask"], fps=4, size=16)
    assert [samples[n]["time"] for n in range(len(samples))] == [8, 8.25, 8.5, 8.75]
    words = ["render", str(model.path), "--play", "go", "--fps", "4", "--size", "32"]
    assert main([*words, "-o", str(tmp_path / "a.gif")]) == 0
    with Image.open(tmp_path / "a.gif") as image:
        assert len(list(ImageSequence.Iterator(image))) == 4


@pytest.mark.parametrize("path", ["translation", "scale", "weights"])
def test_the_camera_holds_a_brief_leap(model, path):
    rest, leap = {"translation": (0, (0, 6, 0)), "scale": (1, (5, 5, 5)), "weights": (0, 1)}[path]
    model.primitive["targets"] = [{"POSITION": model.add([(6, 0, 0)] * 3)}]
    values = [np.broadcast_to(own, np.shape(leap)) for own in (rest, rest, leap, rest, rest)]
    model.animate(0, path, [0, 1.02, 1.05, 1.08, 10], values)
    for camera in (None, npr.Orbit()):
        mask = npr.render(model.load().at(1.05), "mask", size=128, camera=camera)["mask"]
        assert mask.sum() == mask[1:-1, 1:-1].sum() > 0


def test_a_list_of_clips_plays_together(model):
    model.json["nodes"].append({"mesh": 0})
    model.animate(0, "translation", [0, 1], [(0, 0, 0), (4, 0, 0)])
    (first,) = model.json["animations"]
    model.animate(1, "translation", [0, 2], [(0, 0, 0), (0, 8, 0)])
    model.json["animations"].insert(0, first | {"name": "Cube|slide"})
    for scene in (model.load(), model.load().with_floor()):
        pose = pickle.loads(pickle.dumps(scene.at(1, ["slide", 1])))
        assert [mesh.vertices[0].tolist() for mesh in pose.meshes[:2]] == [[4, 0, 0], [0, 4, 0]]
        ids = npr.render(scene.at(2, [0, 1]), "id", size=128)["id"]
        assert {1, 2} <= set(np.unique(ids))
    with pytest.raises(ValueError, match="empty"):
        scene.at(0, [])


def test_in_place_takes_out_the_travel_and_keeps_the_hop(tmp_path):
    scene = figure(tmp_path / "a.gltf", walks=True, axes=1, unit=0.01).load().with_floor()
    for time in TIMES:
        wanted = true_joints(time) - (0, 0, STRIDE * time)
        assert np.allclose(joints(scene.at(time, in_place=True)), wanted, atol=1e-4)
    views = [
        npr.buffers(scene.at(t, in_place=own), size=32)
        for t, own in ((0, True), (1, True), (0, False))
    ]
    eyes = [np.linalg.norm(view.camera.eye) for view in views]
    assert eyes[0] == eyes[1] < eyes[2]


@pytest.mark.parametrize(
    "target",
    [
        {"axes": 1},
        {"axes": 1, "unit": 0.01, "prefix": "mixamorig7_"},
        {"axes": 1, "size": 0.5, "prefix": ""},
        {"axes": 2},
        {"vrm": 1, "size": 0.8},
        {"vrm": 0, "size": 0.8},
        {"vrm": 1, "droop": 0.7},
    ],
    ids=str,
)
@pytest.mark.parametrize("skin", [True, False])
def test_clips_move_another_skeleton(target, skin, tmp_path):
    walk = figure(tmp_path / "walk.gltf", axes=1, unit=0.01, walks=True, skin=skin)
    walk.path.write_text(json.dumps(walk.json))
    hero = figure(tmp_path / "hero.gltf", **target).load()
    assert not hero.animations
    walking = hero.with_animations(walk.load() if skin else walk.path)
    assert walking.animations == (("Walk", 1),)
    for time in TIMES:
        wanted = true_joints(time) * target.get("size", 1)
        assert np.allclose(joints(walking.at(time, "Walk")), wanted, atol=1e-3)


def test_a_scene_that_was_placed_keeps_its_place(tmp_path):
    walk = figure(tmp_path / "walk.gltf", axes=1, walks=True).load()
    hero = figure(tmp_path / "hero.gltf", vrm=0).load().transformed(rotate=90, translate=(5, 0, 0))
    hips = joints(hero.with_floor().with_animations(walk).at(1))[0]
    assert hips == pytest.approx((5 + STRIDE, 1 + travel(1)[1], 0), abs=1e-3)


def test_a_file_of_bones_alone_draws_them_and_says_so(tmp_path):
    with pytest.warns(UserWarning, match="no faces, so its bones are drawn"):
        walk = figure(tmp_path / "walk.gltf", walks=True, skin=False).load()
    assert npr.buffers(walk.at(0.5), size=64).mask.any()
    assert figure(tmp_path / "hero.gltf").load().with_animations(walk).animations


def test_what_cannot_be_taken_is_named(model, tmp_path):
    walk = figure(tmp_path / "walk.gltf", walks=True).load()
    hero = figure(tmp_path / "hero.gltf")
    with pytest.raises(ValueError, match="no animations"):
        walk.with_animations(hero.load())
    with pytest.raises(ValueError, match="no bones"):
        model.load().with_animations(walk)
    with pytest.raises(ValueError, match=r"no bone in common.*otherHips.*mixamorig:Hips"):
        figure(tmp_path / "other.gltf", prefix="other").load().with_animations(walk)
    hero.json["nodes"][4]["name"] = "Elbow"
    with pytest.warns(UserWarning, match="no bones for 'mixamorig:LeftForeArm'"):
        hero.load().with_animations(walk)


def test_the_unit_is_recorded_and_kept(model):
    model.animate(0, "translation", [0, 1], [(0, 0, 0), (1, 0, 0)])
    scene = model.load()
    assert scene.with_floor().transformed(rotate=10).at(1).without("floor").metres_per_unit == 1
    assert npr.samples.still_life().metres_per_unit is None
