"""Depth, normals, ids and albedo against analytic ray casts."""

import numpy as np
import pytest
from scipy import ndimage
from shapes import cube, floor, hit_sphere, quad, rays, sphere, to_view, wall

import npr

pytestmark = pytest.mark.usefixtures("rasteriser")
POSE = npr.Camera((0.5, 1, 4), (0, 0, 0)).world_to_camera
CAMERAS = {
    "perspective": npr.Camera((1, 2, 4), (0, 0, 0), fov=35),
    "orthographic": npr.Camera.orthographic((1, 2, 4), (0, 0, 0), 2.5),
    "opencv": npr.Camera.from_opencv([[170, 0, 52.3], [0, 140, 55.9], [0, 0, 1]], POSE, (131, 97)),
    "skewed": npr.Camera.from_opencv([[150, 20, 60], [0, 140, 45], [0, 0, 1]], POSE, (131, 97)),
}


@pytest.mark.parametrize("antialias", [False, True])
@pytest.mark.parametrize("name", CAMERAS)
def test_sphere_matches_a_ray_cast(name, antialias):
    view = npr.buffers(sphere(detail=6), camera=CAMERAS[name], size=(131, 97), antialias=antialias)
    origins, directions = rays(view.camera)
    depth = hit_sphere(origins, directions)
    hit = np.isfinite(depth)
    assert (view.mask != hit).sum() <= 4  # half a pixel's shift would change about 150
    inner = ndimage.binary_erosion(hit, iterations=2)
    assert abs(view.depth - depth)[inner].max() < 5e-4
    normal = to_view(origins + directions * depth[..., None], view.camera)
    assert abs(view.normal - normal)[inner].max() < 5e-3
    assert abs(np.linalg.norm(view.normal[view.mask], axis=1) - 1).max() < 1e-5
    assert not view.depth[~view.mask].any()
    assert not view.normal[~view.mask].any()


def test_fov_and_opencv_conventions():
    view = npr.buffers(wall(), camera=npr.Camera((0, 0, 2), (0, 0, 0), fov=90), size=(8, 4))
    assert np.allclose(view.camera.K, [[2, 0, 3.5], [0, 2, 1.5], [0, 0, 1]])
    assert np.allclose(
        view.camera.world_to_camera[:3], [[1, 0, 0, 0], [0, -1, 0, 0], [0, 0, -1, 2]]
    )
    assert np.array_equal(np.argwhere(view.mask), [[1, 3], [1, 4], [2, 3], [2, 4]])


@pytest.mark.parametrize("orthographic", [False, True])
def test_far_tilted_plane(orthographic):
    eye = (0, 300, 2000)
    camera = (
        npr.Camera.orthographic(eye, (0, 0, 0), 200) if orthographic else npr.Camera(eye, fov=6)
    )
    view = npr.buffers(floor(900), camera=camera, size=(101, 75))
    origins, directions = rays(view.camera)
    depth = -origins[..., 1] / directions[..., 1]
    assert view.mask.mean() > 0.8
    assert abs(view.depth / depth - 1)[view.mask].max() < 1e-4


def test_camera_inside_a_closed_room():
    view = npr.buffers(cube(2), camera=npr.Camera((0.2, 0.1, 0.3), (1, 0, -1), fov=100), size=64)
    origins, directions = rays(view.camera)
    assert np.allclose(
        view.depth, ((np.sign(directions) - origins) / directions).min(-1), rtol=1e-3
    )


def test_small_object_on_a_vast_floor():
    scene = npr.Scene([floor(5000), cube(0.1, (0, 0.05, 0))])
    view = npr.buffers(scene, camera=npr.Camera((0.2, 0.2, 0.4), (0, 0.05, 0)), size=64)
    assert view.id[32, 32] == 2
    assert view.id[-1, 0] == 1


def test_touching_objects_have_only_real_ids():
    meshes = [cube(1, (-0.5, 0, 0)), cube(0.01, (0, 0, 0)), cube(1, (0.5, 0, 0))]
    out = npr.render(npr.Scene(meshes), ["comic", "id"], size=97)
    assert out["id"].dtype == np.int32
    assert set(np.unique(out["id"])) == {0, 1, 3}


def test_labels_do_not_depend_on_other_outputs(still_life):
    labels = ["depth", "normal", "id", "mask", "albedo"]
    alone = npr.render(still_life, labels, size=90)
    together = npr.render(still_life, [*labels, "comic"], size=90)
    for name in labels:
        assert np.array_equal(alone[name], together[name]), name


def test_cube_without_normals_has_flat_faces():
    view = npr.buffers(cube(), size=64)
    axes = to_view(np.eye(3), view.camera)
    assert np.allclose((view.normal[view.mask] @ axes.T).max(axis=1), 1, atol=1e-5)


def test_given_normals_and_crease_angle_are_used():
    camera = npr.Camera.orthographic((0, 0, 3), (0, 0, 0), 2)
    tilted = npr.buffers(wall(normals=[[3, 0, 4]] * 4), camera=camera, size=8).normal
    assert np.allclose(tilted, [0.6, 0, 0.8], atol=1e-5)
    faceted = npr.buffers(sphere(detail=1, crease_angle=0), size=64).normal
    assert len(np.unique(faceted.round(3).reshape(-1, 3), axis=0)) < 60


def test_texture_vertex_colours_and_material_multiply_in_linear_light():
    texture = np.array([[[255, 0, 0], [0, 255, 0]], [[0, 0, 255], [255, 255, 255]]], np.uint8)
    material = npr.Material((188, 188, 188), texture=texture.repeat(8, 0).repeat(8, 1))  # a half
    mesh = wall(material=material, colors=np.full((4, 3), 188, np.uint8))
    albedo = npr.buffers(
        mesh, camera=npr.Camera.orthographic((0, 0, 3), (0, 0, 0), 2), size=16
    ).albedo
    assert abs(albedo[4::8, 4::8].astype(int) - texture // 255 * 138).max() <= 1  # a quarter


@pytest.mark.parametrize(
    ("wrap", "expected"), [("repeat", "0101"), ("clamp", "0111"), ("mirror", "0110")]
)
@pytest.mark.parametrize("half", [8, 7])
@pytest.mark.parametrize("way", [1, -1])
def test_wrap_modes(wrap, expected, half, way):
    """Past either end of a texture, whose side may or may not be a power of two."""
    material = npr.Material(texture=np.array([[0.0] * half + [1.0] * half])[:, ::way], wrap=wrap)
    start, end = (0, 2) if way > 0 else (1, -1)
    mesh = wall(material=material).replace(uv=[[start, 0], [end, 0], [end, 1], [start, 1]])
    view = npr.buffers(mesh, camera=npr.Camera.orthographic((0, 0, 3), (0, 0, 0), 2), size=32)
    assert "".join(str(v // 255) for v in view.albedo[9, 4::8, 0]) == expected


def test_depth_id_shadow_and_outline_follow_a_cut_out():
    texture = np.full((64, 64, 4), 255, np.uint8)
    texture[16:48, 16:48, 3] = 0
    scene = npr.Scene([wall(4, -1), wall(material=npr.Material(texture=texture))])
    out = npr.render(
        scene,
        ["depth", "id", "shadow", "comic.lines"],
        camera=npr.Camera.orthographic((0, 0, 3), (0, 0, 0), 8),
        lights=[npr.Light.directional((2.5, 0, -1))],
        size=160,
    )
    assert (out["id"][80, 80], out["id"][80, 65]) == (1, 2)
    assert np.allclose(out["depth"][80, [80, 65]], [4, 3])
    assert (out["shadow"][80, 130], out["shadow"][80, 115]) == (0, 1)
    assert out["comic.lines"][80, 68:72].min() < 160


@pytest.mark.parametrize(("alpha", "front"), [(0.25, 1), (0.75, 2)])
def test_blended_colour_lies_over_what_is_behind(alpha, front):
    glass = wall(material=npr.Material("red", alpha=alpha, blend=True))
    scene = npr.Scene([wall(z=-1, material=npr.Material("blue")), glass])
    view = npr.buffers(scene, camera=npr.Camera((0, 0, 3)), size=9)
    assert abs(view.albedo[4, 4] - 255 * np.array([alpha, 0, 1 - alpha])).max() <= 1
    assert view.id[4, 4] == front


def test_one_sided_faces_and_faces_with_two_looks():
    ahead, behind = npr.Camera((0, 0, 5)), npr.Camera((0, 0, -5))
    one_sided = wall(material=npr.Material(double_sided=False))
    assert npr.buffers(one_sided, camera=ahead, size=9).mask[4, 4]
    assert not npr.buffers(one_sided, camera=behind, size=9).mask.any()
    twins = npr.Scene([wall(), quad(wall().vertices).replace(faces=[[2, 1, 0], [3, 2, 0]])])
    for camera, expected in ((ahead, 1), (behind, 2)):
        view = npr.buffers(twins, camera=camera, size=9)
        assert view.id[4, 4] == expected
        assert np.allclose(view.normal[4, 4], [0, 0, 1], atol=1e-5)


def test_shared_edges_leave_no_gaps():
    """Every vertex and edge of this grid lies exactly on pixel centres."""
    x, y = np.meshgrid(*[np.arange(-10, 11) + 0.5] * 2)
    index = np.arange(21 * 21).reshape(21, 21)
    a, b, c, d = index[:-1, :-1], index[:-1, 1:], index[1:, 1:], index[1:, :-1]
    grid = npr.Mesh(
        np.dstack([x, y, 0 * x]).reshape(-1, 3), np.dstack([a, b, c, a, c, d]).reshape(-1, 3)
    )
    assert npr.buffers(
        grid, camera=npr.Camera.orthographic((0, 0, 3), (0, 0, 0), 16), size=16
    ).mask.all()


def test_depth_is_exact_on_a_floor_seen_edge_on():
    """A driver rounds the corners, which by itself moves this depth by 5 parts in 10,000."""
    camera = npr.Camera((0.3, 1, 9), (0, 0.4, 0))
    view = npr.buffers(floor(30), camera=camera, size=48)
    eyes, ways = rays(view.camera)
    truth = -eyes[..., 1] / ways[..., 1]
    assert view.mask.mean() > 0.4
    assert abs(view.depth / truth - 1)[view.mask].max() < 2e-5
