"""glTF, from documents written here."""

import pickle

import numpy as np
import pytest
from gltf_builder import POINTS, Builder
from scipy.interpolate import CubicHermiteSpline
from scipy.spatial.transform import Rotation

import npr

QUARTER = Rotation.from_euler("z", 90, degrees=True).as_quat().tolist()


@pytest.fixture
def gltf(tmp_path):
    return Builder(tmp_path / "model.gltf")


def test_hierarchy_mirror_and_normals(gltf):
    gltf.primitive["attributes"]["NORMAL"] = gltf.add([[0.6, 0, 0.8]] * 3)
    gltf.node["scale"] = [-2, 1, 1]
    gltf.json["nodes"].append({"children": [0], "rotation": QUARTER, "translation": [0, 0, 5]})
    (mesh,) = gltf.load().meshes
    assert np.allclose(mesh.vertices, [[0, 0, 5], [0, -2, 5], [-1, 0, 5]])
    a, b, c = mesh.vertices[mesh.faces[0]]
    assert np.cross(b - a, c - a)[2] > 0
    assert np.allclose(mesh.normals[0], np.array([0, -0.3, 0.8]) / np.hypot(0.3, 0.8))


def test_instances_and_the_default_scene(gltf):
    gltf.node["extensions"] = {
        "EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": gltf.add([[0, 0, 1], [0, 0, 2]])}}
    }
    gltf.json["nodes"].append({"mesh": 0})
    gltf.json |= {"scene": 1, "scenes": [{"nodes": [1]}, {"nodes": [0]}]}
    assert [mesh.vertices[0, 2] for mesh in gltf.load().meshes] == [1, 2]


@pytest.mark.parametrize(
    ("mode", "faces"), [(5, [[0, 1, 2], [2, 1, 3]]), (6, [[0, 1, 2], [0, 2, 3]])]
)
def test_strips_and_fans(gltf, mode, faces):
    gltf.primitive |= {"mode": mode, "attributes": {"POSITION": gltf.add([*POINTS, [1, 1, 0]])}}
    assert gltf.load().meshes[0].faces.tolist() == faces


def test_sparse_normalised_accessor(gltf):
    places, values = gltf.add([2], "u1"), gltf.add([[0, -128, 127]], "i1")
    sparse = {
        "count": 1,
        "indices": {"bufferView": places, "componentType": 5121},
        "values": {"bufferView": values},
    }
    gltf.primitive["attributes"]["POSITION"] = gltf.add(
        127 * POINTS, "i1", normalized=True, sparse=sparse
    )
    assert gltf.load().meshes[0].vertices.tolist() == [[0, 0, 0], [1, 0, 0], [0, -1, 1]]


def test_colours_are_linear_and_mtoon_is_kept(gltf):
    mtoon = {
        "shadeColorFactor": [0.25, 0, 0],
        "shadingToonyFactor": 0.75,
        "shadingShiftFactor": -0.2,
    }
    gltf.primitive["material"] = 0
    gltf.json["meshes"][0]["primitives"].append(
        {"attributes": {"POSITION": 0, "COLOR_0": gltf.add([[0.5, 0, 1]] * 3)}}
    )
    gltf.json["materials"] = [
        {
            "pbrMetallicRoughness": {"baseColorFactor": [0.5, 1, 1, 0]},
            "extensions": {"VRMC_materials_mtoon": mtoon},
        }
    ]
    mesh, painted = gltf.load().meshes
    material = mesh.material
    assert [material.color[0], painted.colors[0, 0], material.shade_color[0]] == pytest.approx(
        [0.7354] * 3, abs=1e-4
    )
    assert (material.shade_softness, material.shade_shift, material.outline_width) == (
        0.25,
        -0.2,
        0,
    )
    assert (material.alpha, material.double_sided) == (1, False)


def test_vrm_0_faces_forward_and_keeps_mtoon(gltf):
    entry = {"shader": "VRM/MToon", "vectorProperties": {"_ShadeColor": [0.5, 0.5, 1, 1]}}
    gltf.primitive["material"] = 0
    gltf.json |= {"materials": [{}], "extensions": {"VRM": {"materialProperties": [entry]}}}
    (mesh,) = gltf.load().meshes
    assert mesh.vertices[1].tolist() == [-1, 0, 0]
    assert mesh.material.shade_color == pytest.approx((0.5, 0.5, 1))


def test_rotation_turns_evenly_the_short_way_and_holds_at_the_ends(gltf):
    gltf.animate(0, "rotation", [1, 3], [[0, 0, 0, 1], np.negative(QUARTER)])
    scene = pickle.loads(pickle.dumps(gltf.load()))
    assert scene.animations == (("go", 3),)
    for time, degrees in ((0, 0), (1.5, 22.5), (9, 90)):
        x, y, _ = scene.at(time, "go").meshes[0].vertices[1]
        assert np.degrees(np.arctan2(y, x)) == pytest.approx(degrees, abs=1e-4)
    with pytest.raises(ValueError, match="animation must be one of 'go'"):
        scene.at(0, "stop")


def test_step_and_spline(gltf):
    keys = np.random.default_rng(0).random((2, 3, 3)).astype("f4")
    gltf.animate(0, "translation", [0, 2], keys[:, 1], "STEP")
    assert np.allclose(gltf.load().at(1.9).meshes[0].vertices[0], keys[0, 1])
    gltf.animate(0, "translation", [0, 2], keys.reshape(6, 3), "CUBICSPLINE")
    x, y, z = CubicHermiteSpline([0, 2], keys[:, 1], [keys[0, 2], keys[1, 0]])(0.7)
    assert np.allclose(gltf.load(up="z").at(0.7).meshes[0].vertices[0], [x, z, -y])


def test_morph_then_skin(gltf):
    gltf.primitive["targets"] = [{"POSITION": gltf.add([[0, 0, 2]] * 3)}]
    gltf.primitive["attributes"]["JOINTS_0"] = gltf.add([[0, 1, 0, 0]] * 3, "u1")
    gltf.primitive["attributes"]["WEIGHTS_0"] = gltf.add(
        [[1, 0, 0, 0], [0, 1, 0, 0], [0.5, 0.5, 0, 0]]
    )
    gltf.node |= {"skin": 0, "translation": [9, 9, 9]}
    gltf.json["nodes"] += [{"children": [2]}, {"translation": [2, 0, 0], "rotation": QUARTER}]
    inverse = np.eye(4)
    inverse[3, 0] = -2
    gltf.json["skins"] = [{"joints": [1, 2], "inverseBindMatrices": gltf.add([np.eye(4), inverse])}]
    gltf.animate(0, "weights", [0, 1], [0, 1])
    assert np.allclose(
        gltf.load().at(0.25).meshes[0].vertices, [[0, 0, 0.5], [2, -1, 0.5], [0.5, -0.5, 0.5]]
    )


def bind_to_two_bones(gltf, joints, weights, matrices):
    gltf.primitive["attributes"]["JOINTS_0"] = gltf.add([[*joints, 0, 0]] * 3, "u1")
    gltf.primitive["attributes"]["WEIGHTS_0"] = gltf.add(np.pad(weights, [(0, 0), (0, 2)]))
    gltf.node["skin"] = 0
    gltf.json["nodes"] += [{"matrix": matrix.T.ravel().tolist()} for matrix in matrices]
    gltf.json["skins"] = [{"joints": [1, 2]}]


@pytest.mark.parametrize("mirror", [1, -1])
def test_skinned_normals_follow_the_inverse_transpose(gltf, mirror):
    bones = np.tile(np.diag([mirror, 2.0, 0.5, 1]), (2, 1, 1))
    bones[:, :3] += 0.15 * np.random.default_rng(0).normal(size=(2, 3, 4))
    weights, normal = np.array([[1, 0], [0.25, 0.75], [0.5, 0.5]]), np.array([0.6, 0, 0.8])
    gltf.primitive["attributes"]["NORMAL"] = gltf.add([normal] * 3)
    bind_to_two_bones(gltf, (0, 1), weights, bones)
    (mesh,) = gltf.load().meshes
    for i, matrix in enumerate(np.tensordot(weights, bones, 1)):
        assert np.allclose(mesh.vertices[i], (matrix @ [*POINTS[i], 1])[:3])
        turned = np.linalg.inv(matrix[:3, :3]).T @ normal
        found = mesh.normals[i]
        assert np.allclose(found / np.linalg.norm(found), turned / np.linalg.norm(turned))
    assert mesh.faces.tolist() == [[0, 1, 2][::mirror]]


def test_a_joint_that_the_skin_lacks_is_named(gltf):
    bind_to_two_bones(gltf, (0, 2), np.full((3, 2), 0.5), [np.eye(4)] * 2)
    with pytest.raises(npr.LoadError, match="joint index out of range for 2 joints"):
        gltf.load()


def test_cameras_hold_still_over_an_animation(gltf):
    gltf.animate(0, "translation", [0, 1], [[0, 0, 0], [3, 0, 0]])
    scene = gltf.load()
    for camera in (None, npr.Orbit()):
        first, last = (npr.buffers(scene.at(time), camera=camera, size=32) for time in (0, 1))
        assert np.array_equal(first.camera.world_to_camera, last.camera.world_to_camera)
        assert first.mask.any()
        assert not (first.mask & last.mask).any()


BREAKAGES = {
    "KHR_made_up": lambda g: g.json.update(extensionsRequired=["KHR_made_up"]),
    "gone.bin' is missing": lambda g: g.json["buffers"][0].update(uri="gone.bin"),
    "not fetched": lambda g: g.json["buffers"][0].update(uri="http://localhost/a.bin"),
    "lies outside": lambda g: g.json["buffers"][0].update(uri="..%2F..%2Fa.bin"),
    "truncated": lambda g: g.json["bufferViews"][0].update(byteLength=99),
    "count of 4,000,000,000": lambda g: g.json["accessors"][0].update(count=4 * 10**9),
    "and no data": lambda g: g.json.update(
        accessors=[{"count": 10**10, "type": "VEC3", "componentType": 5126}]
    ),
    "index 7": lambda g: g.primitive.update(indices=g.add([0, 1, 7], "u1")),
    "cycle": lambda g: g.node.update(children=[0]),
    r"meshes\[-1\]": lambda g: g.node.update(mesh=-1),
    "no faces": lambda g: g.primitive.update(mode=0),
    "schema": lambda g: g.json.update(nodes=[3]),
    "version 2": lambda g: g.json.update(asset={"version": "1.0"}),
}


@pytest.mark.parametrize("cause", BREAKAGES)
def test_refused(gltf, cause):
    BREAKAGES[cause](gltf)
    with pytest.raises(npr.LoadError, match=f"model.gltf.*{cause}"):
        gltf.load()
