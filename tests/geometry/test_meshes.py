"""The picture depends on the shape, not on how its triangles happen to be stored."""

import copy
import pickle

import numpy as np
import pytest
import trimesh
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from shapes import cube, differing, floor, sphere, wall

import npr
from npr import _core


def soup(v, f):
    return v[f].reshape(-1, 3), np.arange(f.size).reshape(-1, 3)


def third_flipped(v, f):
    return v, np.where(np.random.default_rng(0).random((len(f), 1)) < 1 / 3, f[:, ::-1], f)


CHANGES = {
    "soup": soup,
    "doubled in reverse": lambda v, f: (v, np.vstack([f, f[:, ::-1]])),
    "doubled soup": lambda v, f: soup(v, np.vstack([f[:, ::-1], f])),
    "a third flipped": third_flipped,
    "inside out": lambda v, f: (v, f[:, ::-1]),
    "tiny": lambda v, f: (v * 1e-4, f),
    "huge": lambda v, f: (v * 1e4, f),
    "far away": lambda v, f: (v + np.array([1e6, -2e6, 3e5]), f),
    "unused vertices": lambda v, f: (np.vstack([v, [[1e30, 0, 0]]]), f),
    "empty faces": lambda v, f: (v, np.vstack([f, f[:9, [0, 0, 1]]])),
}


@pytest.fixture(scope="module", params=["knot", "machine_part", "mountain"])
def original(request):
    mesh = getattr(npr.samples, request.param)().meshes[request.param == "machine_part"]
    return mesh.vertices, mesh.faces, npr.comic((mesh.vertices, mesh.faces), size=128)


@pytest.mark.parametrize("change", CHANGES)
def test_same_picture(original, change):
    vertices, faces, expected = original
    assert differing(npr.comic(CHANGES[change](vertices, faces), size=128), expected) < 0.004


def test_uv_seams_do_not_show():
    ball = sphere(detail=2)
    vertices, faces = soup(ball.vertices, ball.faces)
    split = npr.Mesh(vertices, faces, uv=np.random.default_rng(0).random((len(vertices), 2)))
    assert np.allclose(
        npr.buffers(split, size=64).normal, npr.buffers(ball, size=64).normal, atol=1e-4
    )


def test_parts_of_one_surface_share_normals():
    ball = sphere(detail=2)
    halves = npr.Scene([ball.replace(faces=ball.faces[i::2]) for i in (0, 1)])
    assert np.allclose(
        npr.buffers(halves, size=64).normal, npr.buffers(ball, size=64).normal, atol=1e-4
    )


@given(
    arrays(float, (7, 3), elements=st.integers(-2, 2)),
    arrays(int, st.tuples(st.integers(1, 14), st.just(3)), elements=st.integers(0, 6)),
)
def test_any_tangle_is_finite_or_refused(vertices, faces):
    a, b, c = vertices[faces.T]
    if not np.cross(b - a, c - a).any():
        with pytest.raises(ValueError, match="zero area"):
            npr.buffers((vertices, faces), size=24)
        return
    view = npr.buffers((vertices, faces), size=24)
    assert np.isfinite(view.depth).all()
    assert np.allclose(np.linalg.norm(view.normal[view.mask], axis=1), 1, atol=1e-4)


@given(
    arrays(np.int32, st.tuples(st.integers(0, 60), st.integers(1, 3)), elements=st.integers(-2, 2))
)
def test_equal_rows_match_a_dictionary(rows):
    seen = {}
    expected = [seen.setdefault(tuple(row), i) for i, row in enumerate(rows)]
    assert _core.first_equal_rows(rows).tolist() == expected


def test_editing_arrays_afterwards_changes_nothing_and_leaves_nothing_stale():
    vertices, faces = cube().vertices.copy(), cube().faces
    mesh = npr.Mesh(vertices, faces)
    before = npr.comic(mesh, size=48)
    assert np.array_equal(npr.comic((vertices, faces), size=48), before)
    vertices[:, 1] *= 3
    assert np.array_equal(npr.comic(mesh, size=48), before)
    assert differing(npr.comic((vertices, faces), size=48), before) > 0.05
    with pytest.raises(ValueError, match="read-only"):
        mesh.vertices[0] = 0
    with pytest.raises(AttributeError, match="replace"):
        mesh.material = npr.Material("red")


@pytest.mark.parametrize("clone", [lambda x: pickle.loads(pickle.dumps(x)), copy.deepcopy])
def test_descriptions_survive_pickling_after_use(clone):
    textured = wall(material=npr.Material(texture=np.eye(4)))
    scene = npr.Scene([textured, sphere(0.5, detail=2)])
    options = {"camera": npr.Camera((1, 1, 5)), "lights": [npr.Light.point((2, 2, 2))], "size": 48}
    expected = npr.comic(scene, **options)
    npr.comic(textured, size=8)
    assert np.array_equal(npr.comic(clone(scene), **clone(options)), expected)
    assert not clone(textured).vertices.flags.writeable
    assert clone(npr.Orbit(10, 5, zoom=2)) == npr.Orbit(10, 5, zoom=2)
    view = npr.buffers(scene, **options)
    assert np.array_equal(npr.comic(clone(view)), npr.comic(view))


def test_trimesh_objects():
    box = trimesh.creation.box()
    assert np.array_equal(npr.comic(box, size=48), npr.comic(cube(), size=48))
    box.visual.face_colors = [200, 30, 30, 255]
    scene = trimesh.Scene()
    for x in (-2, 2):
        scene.add_geometry(box, transform=trimesh.transformations.translation_matrix((x, 0, 0)))
    view = npr.buffers(scene, camera=npr.Camera.orthographic((0, 0, 9), (0, 0, 0), 8), size=16)
    assert {view.id[8, 4], view.id[8, 12]} == {1, 2}
    assert view.albedo[8, 4].tolist() == [200, 30, 30]


@pytest.mark.parametrize("size", [(96, 96), (160, 60), (60, 160)])
def test_default_view_fills_the_frame(still_life, size):
    mask = npr.buffers(still_life, size=size).mask
    spans = [np.flatnonzero(mask.any(axis=axis)) for axis in (0, 1)]
    assert all(span[0] > 0 and span[-1] < side - 1 for span, side in zip(spans, size, strict=True))
    assert max(np.ptp(span) / side for span, side in zip(spans, size, strict=True)) > 0.87


@pytest.mark.parametrize("orthographic", [False, True])
def test_orbit_keeps_its_distance_and_the_whole_scene(still_life, orthographic):
    distances = []
    for angles in [(0, 0), (90, 0), (200, 45), (10, 90), (10, -90)]:
        view = npr.buffers(
            still_life, camera=npr.Orbit(*angles, orthographic=orthographic), size=(40, 64)
        )
        assert view.mask.sum() == view.mask[1:-1, 1:-1].sum() > 100
        offset = view.camera.eye - still_life.bounds.mean(axis=0)
        distances.append(np.linalg.norm(offset))
        azimuth, elevation = np.radians(angles)
        assert offset[0] / distances[-1] == pytest.approx(
            np.sin(azimuth) * np.cos(elevation), abs=1e-9
        )
    assert np.ptp(distances) < 1e-9


def test_orbit_zoom():
    areas = [npr.buffers(sphere(), camera=npr.Orbit(zoom=z), size=128).mask.sum() for z in (0.5, 1)]
    assert areas[1] / areas[0] == pytest.approx(4, rel=0.03)


def test_a_room_is_seen_through_its_open_side():
    room = cube(2)
    walls = room.replace(faces=room.faces[room.vertices[room.faces][..., 2].max(axis=1) > 0])
    assert (npr.buffers(npr.Scene([walls, sphere(0.4)]), size=32).id == 2).any()
    assert npr.buffers(npr.Scene([floor(), cube()]), size=8).camera.eye[2] > 0
