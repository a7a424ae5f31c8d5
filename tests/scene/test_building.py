"""Moving meshes and scenes, and putting them together."""

import pickle

import numpy as np
import pytest
from gltf_builder import POINTS, Builder
from scipy.spatial.transform import Rotation
from shapes import cube, differing, sphere

import npr


@pytest.fixture
def hopper(tmp_path):
    """A triangle that rises by 1 in one second."""
    document = Builder(tmp_path / "a.gltf")
    document.animate(0, "translation", [0, 1], [[0, 0, 0], [0, 1, 0]])
    return document.load()


def test_matrix_then_scale_then_rotation_then_translation():
    mesh, shear = cube(), np.array([[1, 0.5, 0, 1], [0, 1, 0, 2], [0, 0, 1, 3]])
    moved = mesh.transformed(shear, scale=(1, 2, 3), rotate=(10, 20, 30), translate=(4, 5, 6))
    turn = Rotation.from_euler("xyz", (10, 20, 30), degrees=True)
    expected = turn.apply((mesh.vertices @ shear[:, :3].T + shear[:, 3]) * (1, 2, 3))
    assert np.allclose(moved.vertices, expected + np.array([4, 5, 6]))
    assert np.allclose(
        mesh.transformed(rotate=turn.as_matrix()).vertices, mesh.vertices @ turn.as_matrix().T
    )


def test_normals_follow_a_stretch():
    ball = sphere()
    egg = ball.replace(normals=ball.vertices).transformed(scale=(1, 3, 1))
    gradient = egg.vertices / (1, 9, 1)
    assert np.allclose(egg.normals, gradient / np.linalg.norm(gradient, axis=1, keepdims=True))


def test_a_mirrored_one_sided_mesh_still_shows_its_front():
    ball = sphere(material=npr.Material(double_sided=False))
    before, after = (
        npr.buffers(m, size=32).depth for m in (ball, ball.transformed(scale=(-1, 1, 1)))
    )
    assert np.allclose(before, after, atol=1e-4)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"matrix": np.ones((4, 4))}, "last row"),
        ({"matrix": np.eye(2)}, "matrix"),
        ({"scale": 0}, "scale must not be 0"),
        ({"scale": (1, 2)}, "scale"),
        ({"rotate": np.diag([1, 2, 1])}, "rotate must be a rotation"),
        ({"rotate": np.nan}, "rotate"),
        ({"translate": 1}, "translate"),
    ],
)
def test_a_bad_transform_is_named(options, cause):
    for thing in (cube(), npr.Scene(cube())):
        with pytest.raises(ValueError, match=cause):
            thing.transformed(**options)


def test_animation_survives_a_transform_a_floor_and_a_pickle(hopper):
    scene = npr.Scene([cube(), hopper.transformed(scale=2, translate=(5, 0, 0))]).with_floor()
    scene = pickle.loads(pickle.dumps(scene.transformed(translate=(0, 0, 1))))
    assert scene.animations == hopper.animations
    still, moving, floor = scene.at(0.5).meshes
    assert np.allclose(moving.vertices, 2 * POINTS + (5, 1, 1))
    assert np.array_equal(still.vertices, scene.meshes[0].vertices)
    assert np.array_equal(floor.vertices, scene.meshes[2].vertices)


def test_animations_of_one_name_play_together(hopper):
    pair = npr.Scene([hopper, hopper.transformed(rotate=(0, 0, 180))])
    assert len(pair.animations) == 1
    assert [mesh.vertices[0, 1] for mesh in pair.at(1, "go").meshes] == pytest.approx([1, -1])


def test_a_list_may_mix_scenes_and_meshes():
    pair = npr.Scene([sphere(0.5, (-2, 0, 0)), sphere(0.5)])
    ids = npr.buffers([pair, cube(1, (2, 0, 0))], size=48, camera=npr.Orbit(0, 0)).id[24]
    assert list(dict.fromkeys(ids[ids > 0])) == [1, 2, 3]
    with pytest.raises(TypeError, match="Mesh or Scene objects, not str"):
        npr.Scene([pair, "fox.glb"])


def test_a_floor_lies_under_the_subject_and_leaves_its_camera():
    alone = npr.Scene(sphere(1, (3, 7, 0)))
    floored = alone.with_floor(npr.Material("red"), size=10)
    assert np.allclose(floored.bounds, [(-7, 6, -10), (13, 8, 10)], atol=1e-3)
    before, after = (npr.buffers(scene, size=64) for scene in (alone, floored))
    assert np.array_equal(before.id == 1, after.id == 1)
    assert (after.albedo[after.id == 2][-1] == (255, 0, 0)).all()
    assert after.shadow[after.id == 2].max() == 1


def test_cameras_and_lights_move_with_their_scene():
    room = npr.samples.room()
    moved = room.transformed(scale=30, rotate=(20, 50, 0), translate=(9, 8, 7))
    before, after = (
        npr.buffers(scene, size=96, camera=scene.cameras[0], lights=scene.lights)
        for scene in (room, moved)
    )
    assert np.median(after.depth / before.depth.clip(1e-6)) == pytest.approx(30, rel=1e-4)
    assert differing(before.color, after.color) < 0.02
