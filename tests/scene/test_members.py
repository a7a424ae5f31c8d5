"""Members, joints, `arrange`, and scenes as .glb files."""

import pickle

import numpy as np
import pytest
import skeletons
import trimesh
from scipy.spatial import ConvexHull, Delaunay
from shapes import cube, differing, quad, sphere

import npr

FRONT = npr.Camera.orthographic((0, 0, 9), (0, 0, 0), 8)


def pair(name):
    return npr.Scene([cube(1), sphere(0.5, (0, 1, 0), detail=1)], name=name)


def test_an_instance_has_all_the_meshes_of_a_member():
    left, right = (pair(n).transformed(translate=(x, 0, 0)) for n, x in (("a/1", -2), ("b/1", 2)))
    scene = npr.Scene([left, cube(1, name="a"), right]).with_floor()
    out = npr.render(scene, ["id", "instance", "class"], size=48)
    assert scene.members == ("a/1", "a", "b/1")
    assert set(np.unique(out["id"])) >= {1, 2, 3, 4, 5, 6}
    assert np.array_equal(out["instance"], np.array([0, 1, 1, 2, 3, 3, 0])[out["id"]])
    assert np.array_equal(out["class"], np.array([0, 1, 1, 2])[out["instance"]])
    assert out["instance"].dtype == out["class"].dtype == np.int32
    assert scene.without([1, 2]).members == ("a", "b/1")
    assert pickle.loads(pickle.dumps(scene)).members == scene.members


@pytest.mark.parametrize(
    ("classes", "labels"),
    [
        (["table", "chair"], [2, 1, 0]),
        ({"old": "seat", "table/*": "top", "*": "other"}, [1, 2, 3]),
        ("model,class\nold.obj,seat\nlamp,light\n", [1, 0, 2]),
    ],
)
def test_classes_come_from_a_list_a_table_or_a_file(classes, labels, tmp_path):
    if isinstance(classes, str):
        (tmp_path / "classes.csv").write_text(classes)
        classes = tmp_path / "classes.csv"
    names = "chair/old.obj", "table/1.obj", "lamp"
    scene = npr.Scene([cube(1, (2 * n - 2, 0, 0), name=name) for n, name in enumerate(names)])
    found = npr.render(scene, ["class"], classes=classes, camera=FRONT, size=32)["class"]
    assert found[16, [8, 16, 24]].tolist() == labels


def test_a_renderer_follows_the_members_of_each_scene():
    renderer, a, b = npr.Renderer("instance", size=32, camera=FRONT), cube(1), cube(1, (2, 0, 0))
    apart, together = (
        npr.Scene([a, b]),
        npr.Scene([npr.Scene([a, b]), cube(1, (0, 9, 0))]).only([1, 2]),
    )
    assert [renderer(own).max() for own in [apart] * 4 + [together]] == [2, 2, 2, 2, 1]


@pytest.mark.parametrize("seed", range(4))
def test_arranged_models_stand_apart_on_the_ground_at_like_sizes(seed):
    shapes = [
        trimesh.creation.box(sides)
        for sides in np.exp(np.random.default_rng(seed).normal(0, 2, (7, 3)))
    ]
    models = [npr.Mesh(own.vertices + 1000, own.faces) for own in shapes]
    placed = [mesh.vertices for mesh in npr.arrange(models, seed=seed).meshes]
    assert np.allclose([own[:, 1].min() for own in placed], 0, atol=1e-9)
    for own, given in zip(placed, shapes, strict=True):
        scale = np.linalg.norm(own[0] - own[-1]) / np.linalg.norm(given.extents)
        assert 0.7 <= scale * given.extents.max() <= 1
    for n, own in enumerate(placed):
        foot = Delaunay(own[ConvexHull(own[:, ::2]).vertices, ::2])
        edges = [np.linspace(other, other[::-1], 30) for k, other in enumerate(placed) if k != n]
        assert (foot.find_simplex(np.reshape(edges, (-1, 3))[:, ::2]) < 0).all()
    assert np.array_equal(npr.arrange(models, seed=seed).meshes[0].vertices, placed[0])
    assert not np.allclose(npr.arrange(models, seed=seed + 1).meshes[0].vertices, placed[0])


def test_arranged_members_stay_apart_in_another_scene():
    arranged = npr.arrange({"one": pair("a"), "two": pair("b")})
    assert npr.Scene([arranged, cube(name="wall")]).members == ("one", "two", "wall")
    assert npr.arrange({"both": arranged, "c": cube()}).members == ("both", "c")
    with pytest.raises(TypeError, match=r"npr\.load"):
        npr.arrange(["chair.obj"])


def test_joints_follow_the_pose_and_the_scene(tmp_path):
    scene = skeletons.figure(tmp_path / "a.gltf", walks=True, prefix="", axes=1).load()
    moved = scene.transformed(scale=2, translate=(1, 0, 0)).with_floor().at(0.5).joints
    found = np.array([moved[name] for name in skeletons.NAMES])
    assert np.allclose(found, 2 * skeletons.true_joints(0.5) + (1, 0, 0), atol=1e-5)
    both = npr.Scene([scene, cube(), scene.transformed(translate=(0, 0, 5))])
    assert np.allclose(both.joints["2/Head"], (0, 1.6, 5), atol=1e-6)
    assert np.allclose(both.without(1).joints["Head"], (0, 1.6, 5), atol=1e-6)
    assert npr.Scene(cube()).joints == {}


def test_another_library_reads_a_saved_scene(tmp_path):
    texture = np.random.default_rng(0).integers(0, 256, (4, 4, 3), np.uint8)
    corners = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]
    sign = quad(corners, material=npr.Material(texture=texture, name="paint"), name='s<"é')
    scene = npr.Scene([pair("pair").transformed(translate=(1e6, 0, 0)), sign])
    npr.save(scene, tmp_path / "a.glb")
    theirs = trimesh.load(tmp_path / "a.glb", process=False)
    assert np.allclose(theirs.bounds, scene.bounds, rtol=0, atol=1e-6)
    assert {"pair", sign.name} <= set(theirs.graph.nodes)
    read = theirs.geometry[sign.name]
    assert np.array_equal(read.visual.material.baseColorTexture, texture)
    assert np.allclose(read.visual.uv, read.vertices[:, :2] + 0.5)


def test_a_saved_scene_draws_as_it_did(tmp_path):
    room = npr.samples.room().edited(1, role="object", outline_width=2)
    npr.save(room, tmp_path / "room.glb")
    again = npr.load(tmp_path / "room.glb")
    assert [(p.name, p.material.name, p.role) for p in again.parts] == [
        (p.name, p.material.name, p.role) for p in room.parts
    ]
    assert np.allclose(again.cameras[0].world_to_camera, room.cameras[0].world_to_camera)
    assert np.allclose(
        [own.direction for own in again.lights], [own.direction for own in room.lights]
    )
    pictures = (npr.anime(own, camera=own.cameras[0], size=96) for own in (room, again))
    assert differing(*pictures) < 0.002
    with pytest.raises(ValueError, match=r"\.glb"):
        npr.save(room, tmp_path / "room.png")
