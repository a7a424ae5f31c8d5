"""Jobs of whole scenes, and what their rows say of each object."""

import json
import subprocess
import sys

import numpy as np
import pytest
import skeletons
import trimesh
from jobs import contents, recipe, wait_for
from pycocotools.coco import COCO
from pycocotools.cocoeval import COCOeval
from shapes import cube, project

import npr

QUIET = {"progress": False, "workers": 2}
HEAD_ON = {"azimuth": 0, "elevation": 0, "orthographic": True, "styles": []}
# pycocotools makes arrays in a way that NumPy 2 warns of.
pytestmark = pytest.mark.filterwarnings("ignore:__array__ implementation")


@pytest.fixture
def shop(tmp_path):
    shapes = {"box": trimesh.creation.box(), "ring": trimesh.creation.torus(1, 0.3, 12, 6)}
    for kind, shape in shapes.items():
        (tmp_path / "shop" / kind).mkdir(parents=True)
        for number in range(2):
            shape.copy().apply_scale((1, 1 + number, 1)).export(
                tmp_path / f"shop/{kind}/{number}.obj"
            )
    return tmp_path / "shop"


def scored(path, kind, sigmas=None):
    """The mean precision that the annotations get when they are given as detections."""
    truth = COCO(path)
    field = {"bbox": "bbox", "segm": "segmentation", "keypoints": "keypoints"}[kind]
    found = [
        {k: own[k] for k in ("image_id", "category_id", field)} | {"score": 1}
        for own in truth.anns.values()
    ]
    scoring = COCOeval(truth, truth.loadRes(found), kind)
    scoring.params.kpt_oks_sigmas = sigmas
    scoring.evaluate()
    scoring.accumulate()
    scoring.summarize()
    return scoring.stats[0]


@pytest.mark.parametrize("format", ["folder", "webdataset"])
def test_pycocotools_reads_and_scores_arranged_models(shop, tmp_path, format):
    out, job = tmp_path / "out", {"styles": ["toon"], "passes": ["class"], "size": (72, 56)}
    npr.dataset.generate(
        shop, out, objects=[2, 5], count=5, coco=True, floor=True, format=format, **job, **QUIET
    )
    dataset, coco = npr.dataset.open(out), COCO(out / "annotations.json")
    assert (
        dataset.manifest["classes"]
        == [own["name"] for own in coco.cats.values()]
        == ["box", "ring"]
    )
    assert len({len(sample["objects"]) for sample in dataset}) > 1
    for number, sample in enumerate(dataset, 1):
        seen = [own for own in sample["objects"] if own["pixels"]]
        for own, annotation in zip(seen, coco.imgToAnns[number], strict=True):
            mask = sample["instance"] == own["instance"]
            assert np.array_equal(coco.annToMask(annotation), mask)
            assert (sample["class"][mask] == 1 + own["name"].startswith("ring/")).all()
            y, x = np.nonzero(mask)
            assert annotation["bbox"] == [x.min(), y.min(), np.ptp(x) + 1, np.ptp(y) + 1]
            given = trimesh.load(shop / own["name"])
            corners = trimesh.transform_points(trimesh.bounds.corners(given.bounds), own["pose"])
            assert np.allclose(np.sort(corners, axis=0), np.sort(own["box3d"], axis=0), atol=1e-6)
    assert scored(out / "annotations.json", "bbox") == scored(out / "annotations.json", "segm") == 1
    assert dataset.redraw(dataset[3]["key"])["checksum"] == dataset[3]["checksum"]


def test_the_visible_share_is_that_of_its_silhouette():
    red = npr.Material("red", double_sided=False)
    behind, hidden = cube(2, (0, 0, -3), material=red), cube(0.2, (1, 0, -1.5))
    scene = npr.Scene([behind, cube(2, (1.5, 0, 0)), hidden]).with_floor()
    sample = npr.dataset.OnTheFly({"a": scene}, passes=["instance"], size=300, **HEAD_ON)[0]
    shares = [own["visible_share"] for own in sample["objects"]]
    assert np.allclose(shares, (0.75, 1, 0), atol=0.01)
    assert sample["objects"][2]["box"] == [0, 0, 0, 0]


def test_keypoints_are_the_projected_joints(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "characters").mkdir()
    skeletons.figure(tmp_path / "characters/a.gltf", walks=True, prefix="").load()
    exec(recipe("Pose keypoints"), names := {"npr": npr})
    assert set(names["joints"]) == set(skeletons.NAMES)
    for sample in (dataset := npr.dataset.open("poses")):
        camera = npr.Camera.from_opencv(sample["K"], sample["world_to_camera"], sample["size"])
        own = sample["objects"][0]
        found = np.array([own["keypoints"][own["joints"].index(name)] for name in skeletons.NAMES])
        assert np.allclose(
            found[:, :2], project(skeletons.true_joints(sample["time"]), camera), atol=0.01
        )
    assert len(dataset) == 4
    assert scored("poses/annotations.json", "keypoints", np.full(len(skeletons.NAMES), 0.05)) == 1


@pytest.mark.parametrize("is_inside_out", [False, True])
def test_a_joint_is_hidden_by_another_limb_or_thing_but_not_by_its_flesh(tmp_path, is_inside_out):
    figure = skeletons.figure(tmp_path / "a.gltf", prefix="").load()
    joints = figure.joints
    flesh = [cube(0.15, place) for place in joints.values()]
    flesh.append(cube(0.1, joints["LeftHand"] + (0, 0, 0.5)))
    flesh = [own.replace(faces=own.faces[:, :: -1 if is_inside_out else 1]) for own in flesh]
    scene = npr.Scene([npr.Scene([figure, *flesh]), cube(0.1, joints["Head"] + (0, 0, 0.5))])
    own = npr.dataset.OnTheFly([scene], keypoints=True, passes=["mask"], size=200, **HEAD_ON)[0][
        "objects"
    ][0]
    states = {name: point[2] for name, point in zip(own["joints"], own["keypoints"], strict=True)}
    assert states == dict.fromkeys(joints, 2) | {"LeftHand": 1, "Head": 1}
    close = npr.dataset.OnTheFly(
        [scene], keypoints=True, passes=["mask"], size=32, zoom=4, **HEAD_ON
    )[0]
    assert close["objects"][0]["keypoints"][own["joints"].index("LeftFoot")][2] == 0


def written_in_a_notebook(most):
    cell = f"""
import npr
MOST = {most}
def block(rng):
    return npr.Mesh(rng.random((4, 3)), [(0, 1, 2), (0, 1, 3), (0, 2, 3), (1, 2, 3)])
def heap(index, rng):
    return npr.arrange([block(rng) for _ in range(1 + index % MOST)], seed=rng)
"""
    exec(cell, names := {"__name__": "__main__"})
    return names["heap"]


def test_a_function_runs_in_the_workers_and_another_is_refused(tmp_path):
    job = {"styles": [], "passes": ["instance"], "size": 24, "out": tmp_path, **QUIET}
    npr.dataset.generate(scenes=written_in_a_notebook(3), count=2, **job)
    assert npr.dataset.generate(scenes=written_in_a_notebook(3), count=4, **job).rendered == 2
    dataset, before = npr.dataset.open(tmp_path), contents(tmp_path)
    assert [len(sample["objects"]) for sample in dataset] == [1, 2, 3, 1]
    with pytest.raises(ValueError, match="scenes is not what it was"):
        npr.dataset.generate(scenes=written_in_a_notebook(2), count=5, **job)
    assert contents(tmp_path) == before
    live = npr.dataset.OnTheFly(
        scenes=written_in_a_notebook(3), count=4, styles=[], passes=["instance"], size=24
    )
    assert np.array_equal(live[2]["instance"], dataset[2]["instance"])
    assert np.array_equal(
        dataset.redraw(2, scenes=written_in_a_notebook(3))["instance"], live[2]["instance"]
    )
    with pytest.raises(ValueError, match="scenes="):
        dataset.redraw(2)


def test_a_function_that_fails_costs_only_its_scene(tmp_path):
    def make(index, rng):
        return npr.samples.knot() if index else "knot"

    summary = npr.dataset.generate(
        scenes=make, count=2, out=tmp_path, styles=[], passes=["mask"], size=8, **QUIET
    )
    assert (summary.samples, summary.failed) == (1, 1)
    assert "must return a Scene" in npr.dataset.open(tmp_path).errors[0]["error"]


def test_a_scene_in_memory_may_be_joined_by_others_but_not_changed(tmp_path):
    job = {"styles": [], "passes": ["class"], "size": 16, "out": tmp_path, **QUIET}
    npr.dataset.generate({"z/1": cube()}, **job)
    assert npr.dataset.generate({"z/1": cube(), "a/1": cube()}, **job).rendered == 1
    assert {own["model"]: own["class"].max() for own in npr.dataset.open(tmp_path)} == {
        "z/1": 1,
        "a/1": 2,
    }
    with pytest.raises(ValueError, match=r"models\['z/1'\] is not what it was"):
        npr.dataset.generate({"z/1": cube(2), "a/1": cube()}, **job)


def test_arranged_scenes_need_the_same_models(shop, tmp_path):
    job = {"objects": 2, "count": 1, "styles": [], "passes": ["mask"], "size": 8, **QUIET}
    npr.dataset.generate(shop, tmp_path / "out", **job)
    trimesh.creation.box().export(shop / "box/2.obj")
    with pytest.raises(ValueError, match="list of models"):
        npr.dataset.generate(shop, tmp_path / "out", **job)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"models": "sample:knot", "count": 3}, "count needs objects"),
        ({"scenes": print}, "come with a count"),
        ({"scenes": print, "count": 1, "models": "sample:knot"}, "one of models and scenes"),
        ({"scenes": print, "count": 1, "classes": "folders"}, "must list the classes"),
        ({"models": "sample:knot", "objects": [3, 2]}, "low, high"),
        ({"models": "sample:knot", "objects": 0}, "objects"),
        ({"models": [np.zeros((4, 4, 3), np.uint8)], "coco": True}, "need meshes"),
        ({"models": {"a": 3}}, r"models\['a'\]"),
    ],
)
def test_what_cannot_be_composed_is_refused(given, message):
    with pytest.raises((TypeError, ValueError), match=message):
        npr.dataset.OnTheFly(**given)


@pytest.mark.slow
def test_a_killed_job_of_scenes_ends_as_an_unbroken_one(shop, tmp_path):
    command = [sys.executable, "-m", "npr", "dataset", shop, "--objects", "2,4", "--count=120"]
    command += ["--coco", "--styles=toon", "--size=32", "--no-progress", "--out"]
    subprocess.run([*command, tmp_path / "whole"], check=True)
    for done in (1, 30, 60):
        with subprocess.Popen([*command, tmp_path / "killed"]) as job:
            wait_for(lambda done=done: len(list(tmp_path.glob("killed/samples/*/*"))) >= done)
            job.kill()
    assert not json.loads((tmp_path / "killed/manifest.json").read_text())["complete"]
    subprocess.run([*command, tmp_path / "killed"], check=True)
    assert contents(tmp_path / "killed") == contents(tmp_path / "whole")
