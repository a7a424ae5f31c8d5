"""Lines are drawn where the picture has an edge, and nowhere else."""

import numpy as np
import pytest
import trimesh
from PIL import Image, ImageDraw
from shapes import floor, ink, sphere, wall

import npr

FRONT = npr.Camera.orthographic((0, 0, 5), (0, 0, 0), 2.56)  # 100 pixels to a unit at size 256


def points_of(drawing, kind):
    return np.vstack([stroke.points for stroke in drawing.strokes if stroke.kind == kind])


@pytest.mark.parametrize("fork", [-0.7, 0.2])
@pytest.mark.parametrize("view", [(0, 0), (35, 25)])
def test_a_t_junction_leaves_no_seam(fork, view):
    left, right = [[-1, -1], [0, -1], [0, 1], [-1, 1]], [[1, -1], [1, 1], [0, fork], [1, fork]]
    corners = np.pad(np.array(left + right, float), [(0, 0), (0, 1)])
    halves = npr.Mesh(corners, [[0, 1, 2], [0, 2, 3], [1, 4, 7], [1, 7, 6], [6, 7, 5], [6, 5, 2]])
    picture = ink(npr.lines(halves, size=256, camera=npr.Orbit(*view)))
    assert picture[90:166, 90:166].max() < 0.1
    assert picture.sum() > 500


def test_walls_that_are_culled_have_no_edges():
    box = trimesh.creation.box((2, 2, 2))
    one_sided = npr.Material("tan", double_sided=False)
    room = npr.Mesh(box.vertices, box.faces[:, ::-1], material=one_sided)
    out = npr.render(room, ["lines", "normal"], size=256, camera=npr.Camera((4, 2, 5), (0, 0, 0)))
    around = np.lib.stride_tricks.sliding_window_view(out["normal"] @ (1, 2, 4), (9, 9))
    inked = ink(out["lines"])[4:-4, 4:-4] > 0.5
    assert inked.sum() > 500
    assert not inked[np.ptp(around, axis=(2, 3)) < 0.01].any()


@pytest.mark.parametrize("sections", [48, 64])
def test_a_drilled_hole_has_no_valleys(sections):
    disc = trimesh.creation.annulus(3.4, 60, 19, sections=sections)
    camera = npr.Camera.orthographic((0, -200, 0), (0, 0, 0), 130, up=(0, 0, 1))
    drawing = npr.strokes(npr.Mesh(disc.vertices, disc.faces), camera=camera, hidden="dashed")
    assert drawing.strokes
    assert "valley" not in {stroke.kind for stroke in drawing.strokes}


def test_the_terminator_is_where_the_light_grazes():
    light = npr.Light.directional((-1, 0, 0))
    given = {"camera": FRONT, "size": 256, "lights": [light]}
    x, y = points_of(npr.strokes(sphere(), kinds="terminator", **given), "terminator").T
    assert np.abs(x - 128).max() < 3
    assert np.ptp(y) > 150


def test_a_shadows_edge_is_drawn_only_when_asked_for():
    above = npr.Camera.orthographic((0, 9, 0), (0, 0, 0), 5.12, up=(0, 0, -1))
    scene = npr.Scene([floor(), sphere(0.5, (-1, 2, 0))])
    given = {"camera": above, "size": 256, "lights": [npr.Light.directional((1, -1, 0))]}
    x, y = points_of(npr.strokes(scene, kinds="shadow", **given), "shadow").T
    # At 45 degrees the shadow of a ball is an ellipse, two units from the point below it.
    assert np.hypot((x - 178) / 25 / np.sqrt(2), (y - 128) / 25) == pytest.approx(1, abs=0.12)
    for kinds in ({}, {"kinds": True}):
        found = {stroke.kind for stroke in npr.strokes(scene, **given, **kinds).strokes}
        assert not found & {"shadow", "terminator"}


def test_the_outline_of_a_coarse_smooth_ball_is_round():
    """Along the polygon's own sides, it would cut more than 3 pixels inside the circle."""
    coarse = trimesh.creation.uv_sphere(1, (9, 8))
    ball = npr.Mesh(coarse.vertices, coarse.faces, normals=coarse.vertices)
    picture = ink(npr.lines(ball, camera=FRONT, size=512, kinds="silhouette"))
    y, x = np.mgrid[:512, :512] - 255.5
    sectors = (np.degrees(np.arctan2(y, x)) // 3).astype(int).ravel() + 60
    radii = np.bincount(sectors, (picture * np.hypot(x, y)).ravel())
    assert np.ptp(radii / np.bincount(sectors, picture.ravel())) < 2


def test_a_pupil_is_filled_and_the_corner_of_a_dark_panel_is_not():
    paint = Image.new("RGB", (512, 512), "white")
    ImageDraw.Draw(paint).ellipse((90, 240, 122, 272), "black")
    ImageDraw.Draw(paint).polygon([(200, 256), (450, 150), (450, 360)], "black")
    painted = wall(1.28, material=npr.Material(texture=np.asarray(paint)))
    drawing = npr.strokes(painted, camera=FRONT, size=512)
    assert np.abs(points_of(drawing, "spot") - (106.5, 256.5)).max() == pytest.approx(16, abs=1.5)
    assert ink(npr.lines(painted, camera=FRONT, size=512))[248:264, 98:114].min() > 0.8
