"""`Scene.cut` and `Scene.exploded`, against the volumes and areas of analytic solids."""

import pickle

import numpy as np
import pytest
import trimesh
from hypothesis import given
from hypothesis import strategies as st
from shapes import cube, floor, ink, sphere, wall

import npr

ORIGIN, TOWARD_US = (0, 0, 0), (0, 0, 1)
FRONT = npr.Camera.orthographic((0, 0, 9), ORIGIN, 5.12)


def mesh_of(solid, **options):
    return npr.Mesh(solid.vertices, solid.faces, **options)


def whole(scene):
    solids = [trimesh.Trimesh(own.vertices, own.faces) for own in scene.meshes]
    return trimesh.util.concatenate(solids).process()


def caps(scene):
    return [mesh for mesh in scene.meshes if mesh.name == "section"]


def area(mesh):
    return trimesh.Trimesh(mesh.vertices, mesh.faces).area


def tube(inner, outer, **options):
    return mesh_of(trimesh.creation.annulus(inner, outer, 2, sections=96), **options)


@given(st.tuples(*[st.integers(-3, 3)] * 3).filter(any))
def test_any_plane_through_its_middle_leaves_half_of_a_closed_box(normal):
    """Some of these pass through corners and edges."""
    half = npr.Scene(mesh_of(trimesh.creation.box((2, 2, 2)).subdivide())).cut(ORIGIN, normal)
    assert (whole(half).vertices @ normal).max() < 1e-9
    assert whole(half).is_watertight
    assert whole(half).volume == pytest.approx(4)


@pytest.mark.parametrize("winding", ["outward", "inward", "mixed"])
def test_a_cap_has_holes(winding):
    mesh = tube(1, 2)
    is_turned = {"outward": 0, "inward": 1, "mixed": np.arange(len(mesh.faces))[:, None] % 3 == 0}
    mesh = mesh.replace(faces=np.where(is_turned[winding], mesh.faces[:, ::-1], mesh.faces))
    (cap,) = caps(npr.Scene(mesh).cut((0, 0, 0.3), TOWARD_US))
    assert area(cap) == pytest.approx(3 * np.pi, rel=1e-3)


def test_a_solid_of_several_meshes_gets_one_cap_and_a_bare_surface_none():
    box = trimesh.creation.box((2, 3, 4))
    sides = [npr.Mesh(box.vertices, faces) for faces in np.split(box.faces, 6)]
    (cap,) = caps(npr.Scene([*sides, floor(y=-2)]).cut(ORIGIN, TOWARD_US))
    assert area(cap) == pytest.approx(6)


def test_a_solid_buried_in_another_is_no_hole():
    both = trimesh.creation.box((4, 4, 4)) + trimesh.creation.box((1, 1, 1))
    (cap,) = caps(npr.Scene(mesh_of(both)).cut(ORIGIN, TOWARD_US))
    assert area(cap) == pytest.approx(16)


def test_what_is_left_looks_as_it_did_and_keeps_its_names():
    paint = np.random.default_rng(0).integers(0, 255, (4, 4, 3), np.uint8)
    scene = npr.Scene([wall(2, material=npr.Material(texture=paint)), cube(name="box")])
    cut = scene.cut((0.25, 0, 0), (1, 0, 0))
    before, after = (npr.render(own, "albedo", camera=FRONT)["albedo"] for own in (scene, cut))
    assert np.abs(before.astype(int) - after)[:, :275].mean() < 0.1
    assert [own.name for own in pickle.loads(pickle.dumps(cut)).only("box").parts] == [
        "box",
        "section",
    ]


def test_planes_that_miss_and_bad_ones():
    scene = npr.Scene(cube())
    assert scene.cut((0, 0, 0.5), TOWARD_US).meshes == scene.meshes
    with pytest.raises(ValueError, match="nothing would be left"):
        scene.cut((0, 0, -0.5), TOWARD_US)
    with pytest.raises(ValueError, match="normal must not be zero"):
        scene.cut(ORIGIN, ORIGIN)


def test_each_part_is_hatched_its_own_way_and_right_to_its_border():
    section = npr.Scene([tube(1.5, 2), tube(0.5, 1.5)]).cut(ORIGIN, TOWARD_US)
    lines = [own for own in npr.strokes(section, camera=FRONT).strokes if own.kind == "section"]
    slopes = {}
    for own in lines:
        x, y = own.points[-1] - own.points[0]
        slopes.setdefault(own.mesh[0], set()).add(round(np.degrees(np.arctan2(y, x))) % 180)
        radii = np.linalg.norm(own.points3d, axis=1)[:, None]
        assert np.abs(radii - (0.5, 1.5, 2)).min(axis=1).max() < 0.002
    assert sorted(map(tuple, slopes.values())) == [(45,), (135,)]
    bare = ink(
        npr.lines(section, camera=FRONT, kinds=["silhouette", "contour", "boundary", "crease"])
    )
    assert bare[236:276, 330:390].max() == 0
    for quality in ("best", "fast"):
        assert (
            0.05
            < ink(npr.lines(section, camera=FRONT, quality=quality))[236:276, 330:390].mean()
            < 0.3
        )


def test_hatching_is_hidden_by_what_stands_before_it():
    scene = npr.Scene([npr.Scene(cube(4)).cut(ORIGIN, TOWARD_US), sphere(1, (0, 0, 3))])
    picture = ink(npr.lines(scene, camera=FRONT))
    assert picture[200:312, 200:312].max() == 0
    assert picture[70:140, 70:440].mean() > 0.05


def test_solids_that_overlap_in_one_mesh_are_hatched_all_over():
    both = trimesh.util.concatenate(
        [trimesh.creation.box((2, 2, 2)).apply_translation((x, x, 0)) for x in (-0.4, 0.4)]
    )
    section = npr.Scene(mesh_of(both)).cut(ORIGIN, TOWARD_US)
    picture = ink(npr.lines(section, camera=FRONT, kinds="section"))
    alone, shared = picture[325:385, 130:250].mean(), picture[206:306, 206:306].mean()
    assert shared == pytest.approx(alone, rel=0.15)
    assert alone > 0.05


def middles(scene):
    return np.array(
        [(own.vertices.min(axis=0) + own.vertices.max(axis=0)) / 2 for own in scene.meshes]
    )


def test_parts_move_apart_in_proportion():
    row = npr.Scene([cube(1, (x, 0, 0)) for x in (4, 5, 6)])
    assert middles(row.exploded(0)) == pytest.approx(middles(row))
    assert middles(row.exploded(1.5))[:, 0] == pytest.approx([2.5, 5, 7.5])
    assert middles(row.cut(ORIGIN, TOWARD_US).exploded(1))[:, 0] == pytest.approx(
        [3, 3, 5, 5, 7, 7]
    )


def test_a_shaft_slides_out_of_its_bearing():
    bearing, shaft = npr.Scene([tube(0.3, 2), tube(0.1, 0.3)]).exploded(1).meshes
    assert shaft.vertices[:, 2].min() > bearing.vertices[:, 2].max()
    assert np.abs(shaft.vertices[:, :2]).max() == pytest.approx(0.3)


def test_nothing_sinks_into_the_floor():
    standing = npr.Scene([cube(1, (0, y, 0)) for y in (0, 1)]).with_floor()
    assert middles(standing.exploded(1))[:, 1] == pytest.approx([0, 2, -0.5], abs=1e-3)


def test_a_small_hole_is_bridged_and_a_bowl_gets_a_warning():
    ball = sphere()
    heights = ball.vertices[ball.faces, 1].mean(axis=1)
    holed, bowl = (
        npr.Scene(npr.Mesh(ball.vertices, ball.faces[heights < top])) for top in (0.98, 0)
    )
    assert area(*caps(holed.cut(ORIGIN, TOWARD_US))) == pytest.approx(np.pi, rel=0.01)
    with pytest.warns(UserWarning, match="only open surfaces"):
        assert not caps(bowl.cut(ORIGIN, TOWARD_US))
