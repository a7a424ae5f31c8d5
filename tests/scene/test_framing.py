"""Automatic cameras frame what a person would."""

import numpy as np
import pytest
from gltf_builder import Builder
from shapes import cube, floor, inside_out, sphere

import npr

BALL = sphere(detail=3)


def scrap(distance, size):
    return npr.Mesh([[0, 0, -distance], [size, 0, -distance], [0, size, -distance]], [[0, 1, 2]])


def in_panels(mesh):
    return [mesh.replace(faces=mesh.faces[i : i + 2]) for i in range(0, len(mesh.faces), 2)]


NOT_THE_SUBJECT = {
    "clear plane": [floor(9, -1, material=npr.Material(alpha=0, blend=True))],
    "plane that is cut away": [
        floor(9, 3, material=npr.Material(texture=np.zeros((2, 2, 4), "u1")))
    ],
    "face with no area": [scrap(100, 0)],
    "speck": [scrap(1e3, 0.01)],
    "far speck": [scrap(1e7, 0.01)],
    "floor": [floor(500, -1)],
    "thick floor": [cube(1, (0, -0.5, 0)).transformed(scale=(90, 1, 90), translate=(0, -1, 0))],
    "dome": [inside_out(sphere(60, detail=2))],
    "unlit dome": [sphere(60, detail=2, material=npr.Material(unlit=True))],
    "sky box in panels": in_panels(inside_out(cube(80))),
    "floor and dome": [floor(60, -1), inside_out(sphere(60, detail=2))],
}


@pytest.mark.parametrize("camera", [None, npr.Orbit(70, 30)])
@pytest.mark.parametrize("name", NOT_THE_SUBJECT)
def test_the_subject_keeps_its_place_on_the_page(name, camera):
    alone, among = (
        npr.buffers([BALL, *rest], size=64, camera=camera) for rest in ([], NOT_THE_SUBJECT[name])
    )
    assert np.array_equal(alone.id == 1, among.id == 1)
    assert np.allclose(alone.depth[alone.id == 1], among.depth[alone.id == 1], atol=1e-4)


def test_a_floor_in_the_subjects_own_mesh_is_told_apart():
    ground = floor(500, -1)
    joined = npr.Mesh(
        np.vstack([BALL.vertices, ground.vertices]),
        np.vstack([BALL.faces, ground.faces + len(BALL.vertices)]),
    )
    assert np.allclose(npr.buffers(joined, size=8).camera.eye, npr.buffers(BALL, size=8).camera.eye)


@pytest.mark.parametrize(
    "meshes",
    [
        [sphere(1), sphere(0.3, (9, 0, 0))],
        [sphere(1), floor(1.5, -1)],
        [cube(1), cube(0.005)],
        [floor(50), scrap(1, 0.1)],
    ],
    ids=["moon", "plinth", "stray part inside", "floor with a scrap"],
)
def test_all_of_a_model_stays_in_the_frame(meshes):
    mask = npr.buffers(meshes, size=128).mask
    assert not mask[[0, -1]].any()
    assert not mask[:, [0, -1]].any()
    assert max(mask.any(axis=0).nonzero()[0][-1], mask.any(axis=1).nonzero()[0][-1]) > 115


@pytest.mark.parametrize("turn", [0, 90, 180, 270])
def test_a_room_with_two_walls_is_looked_into(turn):
    room = npr.samples.room().transformed(rotate=turn)
    seen = {room.meshes[number - 1].name for number in np.unique(npr.buffers(room, size=96).id)[1:]}
    assert {"picture", "teapot", "books", "rug"} <= seen


def test_the_viking_room_is_looked_into(data):
    eye = npr.buffers(
        npr.load(data / "scenes/viking_room/viking_room.obj", up="z"), size=8
    ).camera.eye
    assert eye[0] > 1  # its walls stand at -X and +Z
    assert eye[2] < -1


def test_a_characters_sheets_share_a_scale_and_a_ground_line(tmp_path):
    document, clips = Builder(tmp_path / "a.gltf"), []
    for height in (0.1, 1):
        document.animate(0, "translation", [0, 1], [[0, 0, 0], [0, height, 0]])
        clips += document.json["animations"]
    document.json["animations"] = clips
    scene, view = document.load(), {"size": 64, "pixel_size": 2, "camera": npr.Orbit(0, 0)}
    hop, jump = (npr.pixel(scene, frames=4, animation=number, **view) for number in (0, 1))
    standing = npr.pixel(scene, directions=2, **view)
    assert np.array_equal(hop[:, :64], jump[:, :64])
    assert np.array_equal(hop[:, :64], standing[:64, :64])
    assert not np.array_equal(hop, jump)


@pytest.mark.parametrize("camera", [None, npr.Orbit(20), npr.Orbit(70, orthographic=True)])
@pytest.mark.parametrize("is_one_mesh", [False, True])
def test_the_framing_does_not_jump_as_a_floor_grows(camera, is_one_mesh):
    def distance_and_scale(half):
        ground = floor(half, -1)
        scene = [BALL, ground]
        if is_one_mesh:
            faces = np.vstack([BALL.faces, ground.faces + len(BALL.vertices)])
            scene = npr.Mesh(np.vstack([BALL.vertices, ground.vertices]), faces)
        seen = npr.buffers(scene, size=16, camera=camera).camera
        return np.linalg.norm(seen.eye), abs(seen.K[0, 0])

    views = np.log([distance_and_scale(half) for half in np.geomspace(2, 3.4, 54)])
    assert np.ptp(views, axis=0).max() > 0.6  # It does close in on the ball.
    assert abs(np.diff(views, axis=0)).max() < 0.1
