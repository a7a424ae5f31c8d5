"""Line drawings as vectors."""

import json
import pickle
from xml.etree import ElementTree

import numpy as np
import pytest
import trimesh
from scipy import ndimage
from scipy.spatial import KDTree
from shapes import cube, floor, from_svg, height_field, ink, project, sphere, wall

import npr

CORNER = npr.Camera((3, 2.5, 4))
FRONT = npr.Camera.orthographic((0, 0, 5), (0, 0, 0), 2.4)


def length(strokes):
    return sum(np.linalg.norm(np.diff(s.points3d, axis=0), axis=1).sum() for s in strokes)


def all_points(drawing, field="points3d"):
    return np.vstack([getattr(stroke, field) for stroke in drawing.strokes])


@pytest.mark.parametrize("simplify", [0, 0.1])
def test_a_sphere_is_one_closed_path_on_the_analytic_circle(simplify):
    drawing = npr.strokes(sphere(detail=5), camera=npr.Camera((1, 2, 4.5)), simplify=simplify)
    (stroke,) = drawing.strokes
    assert (stroke.kind, stroke.closed, stroke.visible) == ("silhouette", True, True)
    radius = drawing.camera.K[0, 0] / np.sqrt(np.dot(*[drawing.camera.eye] * 2) - 1)
    for points in (stroke.points, (stroke.points[1:] + stroke.points[:-1]) / 2):
        assert abs(np.linalg.norm(points - 255.5, axis=1) - radius).max() < 0.25
    assert np.allclose(project(stroke.points3d, drawing.camera), stroke.points, atol=1e-6)


@pytest.mark.parametrize("detail", [0, 1, 2])
@pytest.mark.parametrize("azimuth", [0, 17, 61])
def test_a_coarse_sphere_has_no_gaps(detail, azimuth):
    drawing = npr.strokes(
        sphere(detail=detail, crease_angle=90), camera=npr.Orbit(azimuth, 11), kinds="silhouette"
    )
    assert [stroke.closed for stroke in drawing.strokes] == [True]


@pytest.mark.parametrize("top", [0.9, 0.94, 0.97])
def test_a_smooth_contour_stops_at_the_edge_of_what_hides_it(top):
    screen = cube(2, (0, top - 1, 3))
    drawing = npr.strokes([sphere(0.99), screen], camera=FRONT, size=2048)
    points = all_points(drawing)
    lowest = points[points[:, 2] < 1, 1].min()
    assert lowest == pytest.approx(top, abs=0.2 * 2.4 / 2048)


@pytest.mark.parametrize("degrees", [0, 1e-4, 0.5, 30, 45, 89.5, 90, 135, 179.99])
def test_long_thin_faces_hide_what_lies_behind_them_at_any_angle(degrees):
    """A wide strip lies behind slats, in axes that run along the slats and across them."""
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    turn = np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])

    def strip(along, across, z):
        corners = [(along[i], across[k], z) for i, k in [(0, 0), (1, 0), (1, 1), (0, 1)]]
        return npr.Mesh(corners @ turn, [[0, 1, 2], [0, 2, 3]])

    lows, width = np.arange(-0.7, 0.7, 0.09), 0.02
    slats = [strip((-3, 3), (low, low + width), 1) for low in lows]
    back = strip((-0.6, 0.7), (-0.8, 0.8), 0)
    drawing = npr.strokes([back, *slats], camera=FRONT, kinds="boundary", hidden="dashed")
    hidden = [s.points3d @ turn.T for s in drawing.strokes if not s.visible]
    spans = sorted((own[:, 1].min(), own[:, 1].max()) for own in hidden)
    expected = np.column_stack([lows, lows + width]).repeat(2, axis=0)
    assert np.array(spans) == pytest.approx(expected, abs=0.1 * 2.4 / 512)


def test_a_cube_has_nine_edges_and_three_hidden():
    drawing = npr.strokes(cube(), camera=CORNER, hidden="dashed")
    by = {
        (k, v): length(s for s in drawing.strokes if (s.kind, s.visible) == (k, v))
        for k, v in [("silhouette", True), ("crease", True), ("crease", False)]
    }
    assert list(by.values()) == pytest.approx([6, 3, 3], abs=0.01)
    assert length(drawing.strokes) == pytest.approx(12)
    assert sum(len(s.points) - 1 for s in npr.strokes(cube(), camera=CORNER).strokes) == 9
    assert length(npr.strokes(cube(), camera=FRONT).strokes) == pytest.approx(4)


def test_crease_kinds_and_angle():
    roof = height_field(lambda x, y: 0.5 * abs(abs(x) - 0.5), 1, 5)
    found = {
        kind: sorted(set(all_points(npr.strokes(roof, camera=FRONT, kinds=kind))[:, 0].round(5)))
        for kind in ("crease_ridge", "crease_valley")
    }
    assert found == {"crease_ridge": [0], "crease_valley": [-0.5, 0.5]}
    assert not npr.strokes(roof, camera=FRONT, kinds="crease", crease_angle=60).strokes


def test_boundaries_materials_and_seams():
    paints = [npr.Material("red")] * 2 + [npr.Material("blue")]
    tiles = npr.Scene(
        wall(material=m).replace(vertices=wall().vertices * [0.25, 1, 1] + [i / 2, 0, 0])
        for i, m in enumerate(paints)
    )
    drawing = npr.strokes(tiles, camera=npr.Camera((0.5, 0, 9)))
    assert {s.kind: length([s]) for s in drawing.strokes} == pytest.approx(
        {"boundary": 7, "material": 2, "seam": 2}
    )


@pytest.mark.parametrize("height", [0.5, 0.6])
def test_a_sphere_sunk_into_a_box(height):
    scene = npr.Scene([cube(), sphere(0.3, (0, height, 0))])
    drawing = npr.strokes(scene, camera=npr.Camera((1, 4, 2)), kinds="intersection", hidden=True)
    radius = np.sqrt(0.09 - (height - 0.5) ** 2)
    assert length(drawing.strokes) == pytest.approx(2 * np.pi * radius, rel=0.01)
    assert np.allclose(
        np.linalg.norm(all_points(drawing) - [0, 0.5, 0], axis=1), radius, atol=0.002
    )


@pytest.mark.parametrize("orthographic", [False, True])
def test_a_box_on_a_grazing_floor_is_drawn_once(orthographic):
    camera = npr.buffers(
        sphere(4.3, (0, 0.5, 0)), size=512, camera=npr.Orbit(20, 3, orthographic=orthographic)
    ).camera
    drawing = npr.strokes(npr.Scene([floor(), cube(1, (0, 0.5, 0))]), camera=camera, hidden=True)
    assert length(drawing.strokes) == pytest.approx(24 + 12)


@pytest.mark.parametrize(
    ("kind", "phase"),
    [("ridge", 0), ("valley", 0.5), ("apparent_ridge", None), ("suggestive", 0.25)],
)
def test_fading_kinds_lie_where_theory_puts_them(kind, phase):
    waves = height_field(lambda x, y: 0.06 * np.cos(2 * np.pi * x / 0.4), 1, 200)
    camera = (
        FRONT if kind == "apparent_ridge" else npr.Camera.orthographic((2, 0, 4), (0, 0, 0), 2.4)
    )
    drawing = npr.strokes(waves, camera=camera, kinds=kind, detail=1, scale=0.002)
    x = all_points(drawing)[:, 0] / 0.4
    x = x[abs(x) < 2.3]
    off = (2 * x + 0.5) % 1 - 0.5 if phase is None else (x + phase + 0.5) % 1 - 0.5
    assert length(drawing.strokes) > 7
    assert abs(off).max() < 0.03
    assert all(0 <= s.strength.min() <= s.strength.max() <= 1 for s in drawing.strokes)


def first_hits(triangles, origin, directions):
    """Moller and Trumbore, by brute force."""
    a, b, c = triangles.swapaxes(0, 1)
    u, v, offset = b - a, c - a, origin - a
    with np.errstate(all="ignore"):
        det = directions @ np.cross(v, u).T
        s, t = directions @ np.cross(v, offset).T / det, directions @ np.cross(offset, u).T / det
        reach = (np.cross(offset, u) * v).sum(axis=1) / det
        return np.where((s >= 0) & (t >= 0) & (s + t <= 1) & (reach > 0), reach, np.inf).min(axis=1)


@pytest.mark.parametrize("name", ["machine_part", "still_life"])
@pytest.mark.slow
def test_visibility_agrees_with_a_ray_cast(name):
    scene = getattr(npr.samples, name)()
    drawing = npr.strokes(scene, hidden=True, size=1024, simplify=0.02)
    rows = np.vstack(
        [
            np.column_stack([s.points3d[:-1], s.points3d[1:], [s.visible] * (len(s.points) - 1)])
            for s in drawing.strokes
        ]
    )
    random = np.random.default_rng(0)
    weights = np.linalg.norm(rows[:, :3] - rows[:, 3:6], axis=1)
    rows = rows[random.choice(len(rows), 800, p=weights / weights.sum())]
    places = rows[:, :3] + random.random((800, 1)) * (rows[:, 3:6] - rows[:, :3])
    triangles = np.vstack([mesh.vertices[mesh.faces] for mesh in scene.meshes])
    eye = drawing.camera.eye
    # A line lies on the surface, so rays pass a third of a pixel round it as well.
    step = 0.33 * np.linalg.norm(places - eye, axis=1, keepdims=True) / drawing.camera.K[0, 0]
    right, down = drawing.camera.world_to_camera[:2, :3]
    hits = np.array(
        [
            first_hits(triangles, eye, places + step * way - eye)
            for way in (0, right, -right, down, -down)
        ]
    )
    assert np.where(rows[:, 6], (hits > 0.997).any(axis=0), hits[0] < 1).mean() >= 0.995


def test_each_point_knows_its_face(still_life):
    for stroke in npr.strokes(still_life, kinds=("contour", "crease")).strokes:
        corners = np.array(
            [
                still_life.meshes[m].vertices[still_life.meshes[m].faces[f]]
                for m, f in zip(stroke.mesh, stroke.face, strict=True)
            ]
        )
        assert (
            np.linalg.norm(
                trimesh.triangles.closest_point(corners, stroke.points3d) - stroke.points3d, axis=1
            ).max()
            < 1e-4
        )


def test_a_camera_inside_the_scene_clips_strokes():
    drawing = npr.strokes(
        npr.Scene([cube(4), floor(9, -1)]),
        camera=npr.Camera((0.3, 0, 1), (0, 0, -1), fov=120),
        size=(200, 100),
    )
    points = all_points(drawing, "points")
    assert len(drawing.strokes) >= 4
    assert ((points > -0.501) & (points < [199.501, 99.501])).all()


def test_lines_follow_a_cut_out_and_show_through_it():
    y, x = np.mgrid[:128, :128] - 63.5
    texture = np.dstack([np.ones((128, 128, 3)), np.hypot(x, y) > 40])
    scene = npr.Scene([wall(material=npr.Material(texture=texture)), cube(0.4, (0, 0, -1))])
    strokes = npr.strokes(scene, camera=FRONT, simplify=2.5).strokes
    assert sorted(length([s]) for s in strokes) == pytest.approx(
        [1.6, 2 * np.pi * 40 / 64, 8],
        rel=0.06,  # the hole's edge steps from texel to texel
    )


def test_storage_does_not_matter():
    mesh = npr.samples.knot().meshes[0]
    faces = np.where(np.arange(len(mesh.faces))[:, None] % 3, mesh.faces, mesh.faces[:, ::-1])
    soup = mesh.vertices[np.vstack([faces, faces[:, ::-1]])].reshape(-1, 3) * 1e4
    a, b = (
        ink(npr.lines(npr.Mesh(*m, crease_angle=180), size=200))
        for m in ((mesh.vertices, mesh.faces), (soup, np.arange(len(soup)).reshape(-1, 3)))
    )
    assert (abs(a - b) > 0.3).mean() < 0.001


def test_the_outline_is_closed_on_real_models(data):
    for name in ("stanford-bunny.obj", "suzanne.obj", "teapot.obj", "koala_low_resolution.obj"):
        out = npr.render(
            data / "classic" / name,
            ["lines", "mask"],
            kinds="silhouette",
            preset="technical",
            line_width=2.5,
        )
        assert ndimage.binary_fill_holes(ink(out["lines"]) > 0.4)[out["mask"]].mean() > 0.99, name


STYLES = [
    {},
    {"line_width": 9, "cap": "butt", "join": "miter"},
    {"line_width": 9, "cap": "square", "join": "bevel"},
    {"line_width": 3, "dashes": (9, 7)},
    {"preset": "brush"},
]


@pytest.mark.parametrize("style", STYLES, ids=str)
def test_svg_matches_the_array(style):
    scene = npr.Scene([cube(), sphere(0.45, (0.7, 0.3, 0.3))])
    svg = npr.strokes(scene, size=(240, 200)).to_svg(**style)
    theirs = ink(from_svg(svg))
    ours = ink(npr.lines(scene, size=(240, 200), **{"preset": "technical", **style}))
    assert ours.sum() == pytest.approx(theirs.sum(), rel=0.03)
    assert (abs(ours - theirs) > 0.5).sum() < 0.003 * ours.sum() + 3


def test_files(tmp_path):
    drawing = pickle.loads(pickle.dumps(npr.strokes(cube(), camera=CORNER, hidden="faint")))
    title = 'a < b & "c"\n</title>'
    drawing.save(tmp_path / "a.svg", title=title)
    heading, *groups = ElementTree.parse(tmp_path / "a.svg").getroot()
    assert heading.text == title
    assert [group.get("id") for group in groups] == ["crease", "crease-hidden", "silhouette"]
    drawing.save(tmp_path / "a.json")
    stored = json.loads((tmp_path / "a.json").read_text())
    assert stored["strokes"][0]["points"] == drawing.strokes[0].points.tolist()
    with pytest.raises(TypeError, match="no stroke option 'width'"):
        drawing.to_svg(width=2)


@pytest.mark.slow
def test_a_heap_has_the_intersections_that_can_be_seen():
    """Its intersections are too many to keep, so they are sought among the faces in view."""
    random = np.random.default_rng(0)
    heap = [cube(1, random.uniform(-0.4, 0.4, 3)) for _ in range(170)]
    options = {"kinds": ["intersection", "crease"], "size": 256, "camera": npr.Orbit(30, 25)}
    seen, every = (npr.strokes(npr.Scene(heap), hidden=own, **options) for own in (None, True))

    def points(drawing, kinds):
        kept = (own.points for own in drawing.strokes if own.visible and own.kind in kinds)
        return np.vstack([np.linspace(own[:-1], own[1:], 200).reshape(-1, 2) for own in kept])

    assert sum(own.kind == "intersection" for own in every.strokes) > 10_000
    wanted = points(every, ["intersection"])
    assert KDTree(points(seen, options["kinds"])).query(wanted)[0].max() < 1
    assert KDTree(points(seen, ["crease"])).query(wanted)[0].max() > 3


def test_a_fan_meets_a_plane_in_a_circle():
    cone = trimesh.creation.cone(1, 2, sections=600)
    scene = npr.Scene([npr.Mesh(cone.vertices, cone.faces), wall(1.5, 1.0)])
    drawing = npr.strokes(scene, kinds="intersection", camera=npr.Camera((0.3, 0.2, 9)))
    points = np.vstack([own.points3d for own in drawing.strokes])
    assert np.allclose(np.hypot(*points.T[:2]), 0.5, atol=0.002)
    assert len(set(np.degrees(np.arctan2(*points.T[:2])) // 30)) == 12
