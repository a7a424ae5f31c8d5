"""Declared conventions are followed in silence, and the others are found with a warning."""

import numpy as np
import pytest
from foreign import angles, cast, zbuffer
from scipy.spatial.transform import Rotation
from shapes import differing, ink, linear, project, sphere

import npr


def warned(match, **fields):
    """The buffers, after checking that they gave one warning, at the caller, and give no more."""
    with pytest.warns(UserWarning, match=match) as caught:
        buffers = npr.Buffers(**fields)
    assert [warning.filename for warning in caught] == [__file__]
    npr.lines(buffers, size=(8, 6))
    return buffers


def test_distance_from_the_eye(truth):
    given = {"depth": truth.distance, "camera": truth.camera}
    assert np.allclose(npr.Buffers(**given, depth_kind="distance").depth, truth.depth, rtol=1e-6)
    assert np.allclose(warned("depth_kind='distance'", **given).depth, truth.depth, rtol=1e-6)


@pytest.mark.parametrize(("bits", "tolerance"), [(None, 1e-5), (16, 2e-4), (24, 1e-5), (32, 1e-5)])
def test_zbuffer(truth, bits, tolerance):
    stored = zbuffer(truth.depth, 0.5, 50)
    if bits:
        stored = np.rint(stored.astype(float) * (2**bits - 1)).astype("u2" if bits == 16 else "u4")
        stored = stored if bits != 24 else np.minimum(stored, 2**24 - 1)
    depth = npr.Buffers(depth=stored, depth_kind="zbuffer", near=0.5, far=50).depth
    assert np.allclose(depth, truth.depth, rtol=tolerance)


def test_an_orthographic_zbuffer_is_linear():
    truth = cast(camera=npr.Camera.orthographic((2, 2, 4), (0, 0, 0), 4))
    stored = np.where(truth.mask, (truth.depth - 1) / 9, 1)
    depth = npr.Buffers(depth=stored, near=1, far=10, camera=truth.camera).depth
    assert np.allclose(depth, truth.depth, rtol=1e-6)


@pytest.mark.parametrize("floor", [2.2, 1e9])
def test_a_zbuffer_is_recognised(floor):
    truth = cast(floor=floor, eye=(2, 4, 3))
    buffers = warned("z-buffer.*near=", depth=zbuffer(truth.depth, 0.05, 200))
    assert np.array_equal(buffers.depth > 0, truth.mask)
    assert np.median(angles(npr.buffers(buffers).normal, truth.normal)[truth.mask]) < 3


@pytest.mark.parametrize("scale", [0.11, 1e-3, 1e3])
def test_depth_in_other_units_is_not_taken_for_a_zbuffer(scale):
    depth = cast(floor=1e9, eye=(2, 4, 3)).depth * np.float32(scale)
    assert np.array_equal(npr.Buffers(depth=depth).depth, depth)


def test_inverse_depth_of_any_scale_and_shift(truth):
    inverse = truth.mask / np.where(truth.mask, truth.depth, 1).astype(float)
    first, second = (
        npr.buffers({"disparity": inverse * scale + shift, "camera": truth.camera})
        for scale, shift in ((1, 0), (900, -250))
    )
    assert np.allclose(first.depth, second.depth, rtol=1e-5)
    assert np.array_equal(first.mask, truth.mask)
    assert (np.diff(first.depth[truth.mask][np.argsort(truth.depth[truth.mask])]) > -1e-6).all()
    assert 35 < np.median(angles(first.normal, np.array([0, 0, 1]))[truth.mask]) < 55
    assert first.depth_kind == "z"  # its edges are sharp
    undeclared = warned("depth_kind='inverse'", depth=inverse * 7, camera=truth.camera)
    assert np.allclose(undeclared.depth, first.depth, rtol=1e-4)


@pytest.mark.parametrize(
    ("nothing", "dtype", "declared"),
    [
        (-1, "f4", {"depth_kind": "z"}),
        (65535, "u2", {"depth_kind": "z"}),
        (65535, "u2", {"far": 65535}),
        (30_000, "f4", {"far": 30_000}),
    ],
)
def test_backgrounds(truth, nothing, dtype, declared):
    clean = np.rint(truth.depth * 1000)
    stored = np.where(truth.mask, clean, nothing).astype(dtype)
    assert np.array_equal(warned("background", depth=stored).depth, clean)
    assert np.array_equal(npr.Buffers(depth=stored, **declared).depth, clean)


def test_a_far_wall_is_kept_if_declared_or_if_it_has_normals(truth):
    depth = np.where(truth.mask, truth.depth, 20)
    normal = np.where(truth.mask[..., None], truth.normal, [0, 0, 1])
    normal[0, 0] = 0
    assert npr.Buffers(depth=depth, depth_kind="z").depth.all()
    assert npr.Buffers(depth=depth, normal=normal).depth.all()
    close = np.where(truth.mask, truth.depth, truth.depth.max() * 1.05)
    assert npr.Buffers(depth=close).depth.all()
    assert np.array_equal(warned("far=", depth=close, normal=truth.normal).depth, truth.depth)


def test_ids_from_minus_one(truth):
    assert np.array_equal(warned("id has -1", id=truth.id - 1).id, truth.id)


@pytest.mark.parametrize("fov", [12, 40, 85])
@pytest.mark.parametrize("axes", ["opencv", "y up", "z up", "left-handed"])
def test_normals_are_turned_by_depth_with_no_camera(axes, fov):
    truth = cast(fov=fov, eye=np.array([2.2, 2.0, 4.0]) * (40 / fov))
    stored = {
        "opencv": truth.normal * [1, -1, -1],
        "y up": truth.world,
        "z up": truth.world[..., [2, 0, 1]],
        "left-handed": truth.world * [1, 1, -1],
    }[axes]
    found = warned("normal_space=", depth=truth.depth, normal=stored)
    assert angles(found.normal, truth.normal)[truth.mask].mean() < 3
    if axes != "opencv":
        declared = npr.Buffers(depth=truth.depth, normal=stored, normal_space="world")
        assert np.array_equal(declared.normal, found.normal)


def test_a_camera_turns_world_normals_exactly(truth):
    found = warned("'world'", depth=truth.depth, normal=truth.world, camera=truth.camera)
    assert np.allclose(found.normal, truth.normal, atol=1e-5)


def test_declared_normals_are_left_alone(truth):
    buffers = npr.Buffers(depth=truth.depth, normal=truth.world, normal_space="view")
    assert np.allclose(npr.buffers(buffers).normal, truth.world, atol=1e-5)


def test_normals_that_fit_no_axes_are_reported(truth):
    tilted = Rotation.random(12, random_state=0).apply([0, 0, 1])[np.arange(240) // 20]
    warned("does not agree", depth=truth.depth, normal=tilted * truth.mask[..., None])


def test_opencv_normals_are_known_without_depth(truth):
    found = warned("opencv", normal=truth.normal * [1, -1, -1])
    assert np.allclose(found.normal, truth.normal, atol=1e-5)


@pytest.mark.parametrize("nothing", [0, 0.5, 1])
@pytest.mark.parametrize("top", [1, 255])
def test_normal_maps_in_floats(truth, top, nothing):
    stored = top * np.where(truth.mask[..., None], truth.normal / 2 + 0.5, nothing)
    assert np.allclose(warned("normal map", normal=stored).normal, truth.normal, atol=1e-5)
    assert np.allclose(
        npr.Buffers(normal=stored, normal_space="view").normal, truth.normal, 0, 1e-5
    )


def test_vectors_with_no_negative_part_are_not_a_normal_map():
    normal = np.broadcast_to([0.6, 0, 0.8], (9, 9, 3))
    assert np.allclose(npr.Buffers(normal=normal).normal, normal)


@pytest.mark.parametrize("fov", [10, 80])
def test_depth_and_normals_show_the_lens(fov):
    truth = cast(fov=fov, eye=np.array([2.2, 2.0, 4.0]) * (40 / fov))
    bare = {"depth": truth.depth, "normal": truth.normal}
    assert differing(npr.lines(bare), npr.lines(bare | {"camera": truth.camera})) < 0.001


def test_bottom_up_rows(truth):
    upright = {
        "depth": zbuffer(truth.depth, 0.1, 100),
        "normal": truth.normal,
        "color": truth.color,
    }
    flipped = {name: array[::-1] for name, array in upright.items()}
    expected = npr.comic(upright | {"near": 0.1, "far": 100})
    assert np.array_equal(npr.comic(flipped | {"near": 0.1, "far": 100, "flip": True}), expected)
    assert np.array_equal(npr.comic(warned("z-buffer.*flip=True", **flipped)), expected)


def test_a_reversed_green_channel_does_not_flip_the_picture(truth):
    found = warned("Y was reversed", depth=truth.depth, normal=truth.normal * [1, -1, 1])
    assert np.array_equal(found.depth, truth.depth)
    assert np.allclose(found.normal, truth.normal, atol=1e-5)


def test_linear_colour_is_encoded():
    levels = np.arange(256).reshape(16, 16)
    light = linear(levels / 255)
    buffers = npr.Buffers(color=light, albedo=light, color_space="linear")
    assert np.array_equal(buffers.color[..., 0], levels)
    assert np.array_equal(buffers.albedo[..., 0], levels)


@pytest.mark.parametrize("exposure", [3, 50, 4000])
def test_hdr_keeps_its_hues_and_its_shading(truth, exposure):
    light = truth.linear * truth.mask[..., None] * exposure
    color = npr.Buffers(color=light, mask=truth.mask, color_space="linear").color
    shown, ball = linear(color / 255), truth.id == 2
    assert np.allclose((shown[ball, 1] / shown[ball, 0]), (0.25 / 0.85) ** 2.2, atol=0.01)
    assert np.corrcoef(shown[ball, 0], light[ball, 0])[0, 1] > 0.98
    assert 200 < np.percentile(color[truth.mask].max(axis=1), 95) < 255
    if exposure != 50:  # which could be 8-bit values, and is refused
        assert np.array_equal(warned("color_space=", color=light, mask=truth.mask).color, color)


def test_several_findings_make_one_warning(truth):
    stored = np.where(truth.mask, truth.depth, -1)
    fields = {"depth": stored, "normal": truth.world / 2 + 0.5, "color": truth.linear * 3}
    warned("normal map.*background.*turned.*tone-mapped", **fields)


def test_conventions_as_keys_of_an_archive(truth, tmp_path):
    stored = {"depth": zbuffer(truth.depth, 1, 9)[::-1], "rgb": truth.linear[::-1]}
    declared = {"depth_kind": "zbuffer", "near": 1, "far": 9, "flip": True, "color_space": "linear"}
    np.savez(tmp_path / "a.npz", **stored, **declared, notes=np.arange(3))
    npr.save(stored | declared, tmp_path / "b.npz")
    expected = npr.comic(stored | declared)
    assert np.array_equal(npr.comic(tmp_path / "a.npz"), expected)
    assert np.array_equal(npr.comic(tmp_path / "b.npz"), expected)
    assert ink(expected).mean() > 0.02


@pytest.mark.parametrize("kind", ["z", "sensor", "estimate"])
def test_saved_buffers_keep_their_kind(truth, tmp_path, kind):
    buffers = npr.Buffers(depth=truth.depth, depth_kind=kind)
    npr.save(npr.buffers(buffers), tmp_path / "a.npz")
    assert npr.buffers(tmp_path / "a.npz").depth_kind == kind


def test_opengl_cameras_project_as_opengl_does():
    pose = np.eye(4)
    pose[:3, :3], pose[:3, 3] = Rotation.from_rotvec([0.3, -0.8, 0.2]).as_matrix(), (1, 2, 3)
    local = np.array([[0.3, 0.2, -2], [-1, 0.5, -7]])
    clip = local[:, :2] / -local[:, 2:] / np.tan(np.radians(25)) / [4 / 3, 1]
    expected = (clip * [1, -1] + 1) / 2 * [320, 240] - 0.5
    camera = npr.Camera.from_opengl(pose, (320, 240), fov=50)
    scaled = npr.Camera.from_opengl(pose[:3] * [2, 2, 2, 1], (320, 240), K=camera.K)
    for each in (camera, scaled):
        assert np.allclose(project(local @ pose[:3, :3].T + pose[:3, 3], each), expected)


def test_a_camera_that_faces_away_is_warned_of():
    right = npr.Camera((0, 1, 5)).resized(32)
    wrong = npr.Camera.from_opencv(right.K, np.diag([1, -1, -1, 1]) @ right.world_to_camera, 32)
    with pytest.warns(UserWarning, match="behind the camera.*from_opengl"):
        npr.buffers(sphere(), camera=wrong)
    npr.buffers(sphere(), camera=npr.Camera((0, 0, 0.5), (0, 0, 1)), size=32)  # inside it
