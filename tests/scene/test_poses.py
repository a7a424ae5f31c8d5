"""A pose keeps the topology of its clip's first pose, and must draw as its own meshes would."""

import numpy as np
import pytest
from gltf_builder import Builder
from shapes import differing, sphere

import npr
from npr._analysis import surface
from npr._scene import survey

NAMES = ["depth", "normal", "id", "comic", "lines"]


def morphing(tmp_path, points, faces, moves, normals=None):
    built = Builder(tmp_path / "morph.gltf")
    built.primitive["attributes"]["POSITION"] = built.add(points)
    built.primitive["indices"] = built.add(np.ravel(faces), "u2")
    built.primitive["targets"] = [{"POSITION": built.add(moves)}]
    if normals is not None:
        built.primitive["attributes"]["NORMAL"] = built.add(normals)
    built.animate(0, "weights", [0, 1], [0, 1])
    return built.load()


def assert_draws_as_its_meshes(pose):
    camera = npr.Camera((2, 3, 7))
    found, expected = (
        npr.render(s, NAMES, size=96, camera=camera) for s in (pose, npr.Scene(pose.meshes))
    )
    assert expected["id"].any()
    assert np.array_equal(found["id"], expected["id"])
    assert np.allclose(found["depth"], expected["depth"], atol=1e-5)
    assert np.allclose(found["normal"], expected["normal"], atol=1e-4)
    assert max(differing(found[name], expected[name]) for name in NAMES[3:]) < 0.002


@pytest.mark.parametrize("normals", ["given", "flat", "zero"])
def test_a_pose_is_not_cleaned_again(normals, tmp_path, monkeypatch):
    ball = sphere(detail=2)
    given = {"given": ball.vertices, "flat": None, "zero": 0 * ball.vertices}[normals]
    scene = morphing(tmp_path, ball.vertices, ball.faces, ball.vertices * (0.4, -0.2, 0), given)
    assert_draws_as_its_meshes(scene.at(0.8))
    cleaned = []
    monkeypatch.setattr(survey, "prepare", lambda *own: cleaned.append(1) or surface.prepare(*own))
    npr.render(scene.at(0.5), NAMES, size=32)
    assert not cleaned


def test_a_mesh_that_tears_is_cleaned_again(tmp_path):
    points = [(0, 0, 0), (1, 0, 0), (0, 1, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]
    moves = [(0, 0, 0)] * 3 + [(0.5, 0.2, 0)] * 3
    assert_draws_as_its_meshes(morphing(tmp_path, points, [(0, 1, 2), (3, 4, 5)], moves).at(1))


@pytest.mark.parametrize("scales", [(1, -1), (0, 1), (1e-4, 1)])
def test_a_mesh_that_is_mirrored_or_grows_from_nothing(scales, tmp_path):
    built = Builder(tmp_path / "scaled.gltf")
    built.animate(0, "scale", [0, 1], [(own, abs(own), abs(own)) for own in scales])
    assert_draws_as_its_meshes(built.load().at(1))


def test_poses_do_not_depend_on_their_order(data):
    first, second = (npr.load(data / "scenes/Mage.glb") for _ in range(2))
    npr.comic(second.at(0.9), size=64)
    assert np.array_equal(npr.comic(first.at(0.4), size=96), npr.comic(second.at(0.4), size=96))
