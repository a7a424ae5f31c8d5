"""Few strokes, a person's errors, and drawings that are edited."""

import json
import pickle
import re

import numpy as np
import pytest
from PIL import Image, ImageDraw
from scipy.spatial import KDTree
from shapes import cube, ink, project, sphere

import npr

FRONT = npr.Camera.orthographic((0, 0, 5), (0, 0, 0), 2.56)  # 100 pixels to a unit at 256


def dense(strokes, field="points"):
    pairs = (getattr(own, field) for own in strokes)
    return np.vstack([np.linspace(own[:-1], own[1:], 40).reshape(-1, 2) for own in pairs])


def length(stroke):
    return np.hypot(*np.diff(stroke.points, axis=0).T).sum()


@pytest.fixture(scope="module")
def part():
    return npr.samples.machine_part()


@pytest.mark.parametrize("most", [1, 6, 16])
def test_few_strokes_are_long_and_lie_on_the_tracing(part, most):
    exact, few = (npr.strokes(part, size=256, max_strokes=n).strokes for n in (None, most))
    assert len(few) == most < len(exact)
    assert np.median(list(map(length, few))) > 2 * np.median(list(map(length, exact)))
    assert np.quantile(KDTree(dense(exact)).query(dense(few))[0], 0.95) < 2.5
    assert few[0].kind == "silhouette"
    if most == 16:
        outline = dense([own for own in exact if own.kind == "silhouette"])
        assert (KDTree(dense(few)).query(outline)[0] < 4).mean() > 0.9


def test_corners_stay_sharp_and_circles_keep_their_size():
    square = dense(npr.strokes(cube(2), camera=FRONT, size=256, max_strokes=4).strokes)
    corners = 127.5 + 100 * np.array([(-1, -1), (-1, 1), (1, -1), (1, 1)])
    assert KDTree(square).query(corners)[0].max() < 1.5
    ring = dense(npr.strokes(sphere(), camera=FRONT, size=256, max_strokes=4).strokes)
    assert abs(np.hypot(*(ring - 127.5).T) - 100).max() < 0.6


def test_eyes_are_kept_before_longer_lines_that_say_less():
    y, x = np.indices((256, 256))
    face = np.full((256, 256, 3), 255, np.uint8)
    face[np.hypot(x - 128, y - 128) < 110] = 200
    face[(y > 150) & (y < 200) & (y % 8 < 2) & (abs(x - 128) < 30)] = 90
    face[np.hypot(abs(x - 128) - 40, y - 90) < 5] = 0
    drawn = KDTree(dense(npr.strokes(face, max_strokes=7).strokes))
    assert drawn.query([(88, 90), (168, 90)])[0].max() < 7


def test_errors_grow_as_skill_falls_and_points_keep_their_places(part):
    def error(skill, seed):
        drawing = npr.strokes(part, size=256, max_strokes=12, skill=skill, seed=seed)
        for own in drawing.strokes:
            assert np.allclose(project(own.points3d, drawing.camera), own.exact_points, atol=1e-3)
            assert ((own.points > -0.5) & (own.points < 255.5)).all()
        return np.mean(
            [np.hypot(*(own.points - own.exact_points).T).mean() for own in drawing.strokes]
        )

    errors = [np.mean([error(skill, seed) for seed in range(3)]) for skill in (1, 0.7, 0.3, 0)]
    assert errors == sorted(errors)
    assert errors[0] < 1 < 5 < errors[-1] < 30
    assert error(0.3, 0) == error(0.3, 0) != error(0.3, 1)
    assert (
        npr.strokes(part, size=64, skill=1, seed=5).to_json()
        == npr.strokes(part, size=64).to_json()
    )


def test_a_loop_does_not_quite_close():
    drawings = (npr.strokes(sphere(), camera=FRONT, size=256, skill=0.2, seed=n) for n in range(4))
    for drawing in drawings:
        assert not any(own.closed for own in drawing.strokes)
        assert 500 < sum(map(length, drawing.strokes)) < 800


@pytest.mark.parametrize("found", [{}, {"hidden": "dashed"}, {"max_strokes": 9, "skill": 0.4}])
@pytest.mark.parametrize("preset", ["pen", "brush"])
def test_a_drawing_is_drawn_as_its_source_is(part, found, preset):
    drawing = npr.strokes(part, size=128, **found)
    direct = npr.lines(part, size=128, preset=preset, **found)
    assert np.array_equal(npr.lines(drawing, preset=preset), direct)
    same = pickle.loads(pickle.dumps(drawing))
    assert (
        abs(npr.lines(same.replace(strokes=same.strokes), preset=preset) - direct.astype(int)).max()
        <= 1
    )


def test_edited_strokes_are_drawn_where_they_were_put():
    drawing = npr.strokes(sphere(), camera=FRONT, size=256, kinds="silhouette")
    (ring,) = drawing.strokes
    small = ring.replace(points=(ring.points[::2] - 127.5) / 2 + 127.5)
    edited = drawing.replace(strokes=[[(10, 20), (200, 20)], small])
    assert len(edited.strokes[1].points3d) == len(small.points)
    y, x = np.nonzero(ink(npr.lines(edited, preset="technical", line_width=2, size=512)) > 0.5)
    assert (x[y < 60].min(), x[y < 60].max(), set(y[y < 60])) == (20, 401, {40, 41})
    assert abs(np.hypot(x - 255.5, y - 255.5)[y > 60] - 100).max() < 2
    assert not ink(npr.lines(drawing.replace(strokes=[]))).any()
    assert re.findall(r' d="M([\d.]+),', edited.to_svg())[0] == "10.50"


def test_quick_draw_and_stroke_3(tmp_path):
    blank = npr.strokes(cube(), size=64)
    strokes = [[(10, 10), (35, 10.1), (61, 10)], [(10, 20), (10, 30), (20, 30)]]
    drawing = blank.replace(strokes=strokes)
    drawing.save(tmp_path / "a.ndjson", word='a "é"\n')
    (line,) = (tmp_path / "a.ndjson").read_text().splitlines()
    assert json.loads(line) == {
        "word": 'a "é"\n',
        "drawing": [[[0, 255], [0, 0]], [[0, 0, 50], [50, 100, 100]]],
    }
    assert drawing.to_stroke3().tolist() == [
        [0, 0, 0],
        [255, 0, 1],
        [-255, 50, 0],
        [0, 50, 0],
        [50, 0, 1],
    ]
    assert blank.replace(strokes=[]).to_stroke3().shape == (0, 3)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda d: d.replace(strokes=[[(0, 0)]]), "two points"),
        (lambda d: d.replace(strokes=[[(0, 0), (1, np.nan)]]), r"strokes\[0\]"),
        (lambda d: d.replace(strokes=[d.strokes[0].replace(kind="wavy")]), "kind"),
        (lambda d: npr.lines(d, detail=1), "give it to strokes"),
        (lambda d: npr.lines(d, over="toon"), "over an image"),
        (lambda d: npr.comic(d), "only the style lines"),
        (lambda d: npr.lines(cube(), parts={1: {"skill": 0}}), "skill"),
    ],
)
def test_what_a_drawing_cannot_do_is_refused(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call(npr.strokes(cube(), size=32))


@pytest.mark.parametrize("size", [1, 3, 40])
def test_tiny_and_empty_sketches(size):
    blank = np.full((size, size, 3), 200, np.uint8)
    assert npr.strokes(blank, max_strokes=3, skill=0).strokes == ()
    assert len(npr.strokes(cube(), size=size, max_strokes=3, skill=0, hatching=True).strokes) <= 3


def test_an_outline_that_is_begun_goes_on_until_it_meets_another():
    scene = npr.samples.still_life()
    outline = dense(
        [own for own in npr.strokes(scene, size=256).strokes if own.kind == "silhouette"]
    )
    drawn = KDTree(dense(npr.strokes(scene, size=256, max_strokes=6).strokes))
    assert (drawn.query(outline)[0] < 3).mean() > 0.85


def test_close_neighbours_err_together_and_do_not_cross():
    y, x = np.indices((256, 256))
    radius = np.hypot(x - 127.5, y - 127.5)
    ring = np.where((radius > 92) & (radius < 100), 120, 255).astype(np.uint8)
    gaps = []
    for seed in range(12):
        drawn = npr.strokes(np.dstack([ring] * 3), max_strokes=2, skill=0.1, seed=seed).strokes
        one, other = (dense([own]) for own in drawn)
        assert np.hypot(*(drawn[1].points - drawn[1].exact_points).T).max() > 4
        gaps.append(KDTree(one).query(other)[0])
    assert min(own.min() for own in gaps) > 0.5
    assert np.mean([own.std() for own in gaps]) < 8 / 3  # pixels, of a ring that is 8 wide


def test_a_plain_line_is_kept_before_a_longer_scribble():
    page = Image.new("RGB", (256, 256), "white")
    pen = ImageDraw.Draw(page)
    turns = np.linspace(0, 8 * np.pi, 400)
    coil = 60 + (3 + turns)[:, None] * np.column_stack([np.cos(turns), np.sin(turns)])
    pen.line(coil.ravel().tolist(), "black", 3)
    pen.rectangle((0, 220, 255, 255), "grey")
    (stroke,) = npr.strokes(np.asarray(page), max_strokes=1).strokes
    assert abs(stroke.points[:, 1] - 219.5).max() < 2
