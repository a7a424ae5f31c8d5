"""A part's own lines, in every style that has any."""

import numpy as np
import pytest
from shapes import cube, ink
from two_balls import FRONT, arcs, balls, blueness, outside

import npr
from npr._render.registry import STYLES

SIZE, REACH = 192, 6
VIEW = {"size": SIZE, "camera": FRONT, "shadows": False}
BALLS = balls()
OUTLINED = [n for n, s in STYLES.items() if "line_width" in s.options and n != "wireframe"]
QUALITIES = ["best", pytest.param("fast", marks=pytest.mark.slow)]


def drawn(name, source=BALLS, **options):
    """Fur would hide the outlines."""
    own = {"tuft_size": 2} if name == "graftals" else {}
    return getattr(npr, name)(source, **VIEW, **own, **options)


def added_blue(name, source=BALLS, **options):
    """Beyond any that the style's own shade has."""
    return np.maximum(blueness(drawn(name, source, **options)) - blueness(drawn(name)), 0)


def on_arcs(values):
    return [values[band].mean() for band in arcs(SIZE, REACH)]


@pytest.mark.parametrize("quality", QUALITIES)
@pytest.mark.parametrize("name", OUTLINED)
def test_a_line_between_two_parts_belongs_to_the_nearer(name, quality):
    blue = {"line_color": "blue", "line_width": 4}
    free, shared, other = on_arcs(added_blue(name, quality=quality, parts={"near": blue}))
    assert min(free, shared) > 0.02
    assert other < 0.1 * free
    # Between its lines, a dry medium takes their colour too, so look on the near ball's side.
    far = added_blue(name, quality=quality, parts={"far": blue})
    within = arcs(SIZE, REACH)[1] & (outside("near", SIZE) < -1)
    assert far[within].mean() < 0.1 * on_arcs(far)[2]


@pytest.mark.parametrize("name", OUTLINED)
def test_a_parts_width_is_what_the_whole_picture_would_have_with_it(name):
    own, _, other = arcs(SIZE, REACH)
    bare = ink(drawn(name, line_width=0))
    thin, wide = (ink(drawn(name, line_width=width)) - bare for width in (2, 6))
    mixed = ink(drawn(name, line_width=2, parts={"near": {"line_width": 6}})) - bare
    assert wide[own].sum() > 1.3 * thin[own].sum()
    assert mixed[own].sum() == pytest.approx(wide[own].sum(), rel=0.12)
    assert mixed[other].sum() == pytest.approx(thin[other].sum(), rel=0.12)


@pytest.mark.parametrize("name", ["comic", "anime", "lines", "pencil", "ink", "pixel"])
def test_a_width_of_0_leaves_no_line(name):
    layer = name if name == "lines" else f"{name}.lines"
    lines = ink(npr.render(BALLS, layer, **VIEW, parts={"near": {"line_width": 0}})[layer])
    free, shared, other = on_arcs(lines - lines[:20].mean())
    assert lines[outside("near", SIZE) < -4].mean() == pytest.approx(lines[:20].mean(), abs=0.004)
    assert max(free, shared) < 0.05 * other


@pytest.mark.parametrize("name", OUTLINED)
def test_a_materials_outline_counts(name):
    free, _, other = on_arcs(added_blue(name, balls(outline_color="blue"), line_width=3))
    assert free > 0.02
    assert other < 0.1 * free
    usual, wide = (
        on_arcs(added_blue(name, balls(outline_width=width), line_width=2, line_color="blue"))
        for width in (1, 3)
    )
    assert wide[0] > 1.3 * usual[0]
    assert wide[2] == pytest.approx(usual[2], rel=0.15)


def test_wires_have_their_parts_colour():
    blue = blueness(drawn("wireframe", parts={"near": {"line_color": "blue"}}))
    assert blue[outside("near", SIZE) < -4].mean() > 0.05
    assert blue[outside("near", SIZE) > 4].max() == 0


@pytest.mark.parametrize("name", ["comic", "anime", "hatch"])
def test_detail_is_a_parts_own(name):
    stripes = np.repeat(np.tile([[255], [90]], (3, 8)), 8, axis=0).astype(np.uint8)
    painted = npr.Material(texture=stripes)
    cards = [
        npr.Mesh(
            np.add([[-0.8, -1, 0], [0.8, -1, 0], [0.8, 1, 0], [-0.8, 1, 0]], [x, 0, 0]),
            [[0, 1, 2], [0, 2, 3]],
            uv=[[0, 0], [1, 0], [1, 1], [0, 1]],
            material=painted,
        )
        for x in (-1, 1)
    ]
    out = npr.render(cards, f"{name}.lines", **VIEW, detail=1, parts={1: {"detail": 0}})
    inner = ink(out[f"{name}.lines"])[60:132]
    assert inner[:, 20:76].mean() < 0.002
    assert inner[:, 116:172].mean() > 0.02


def test_strokes_keep_a_parts_lines_for_the_svg():
    view = {"size": SIZE, "camera": FRONT}
    svg = npr.strokes(BALLS, **view, parts={"near": {"line_color": "blue"}}).to_svg()
    assert "#0000ff" in svg
    drawing = npr.strokes(BALLS, **view, parts={"near": {"line_width": 0}})
    x, y = np.concatenate([stroke.points for stroke in drawing.strokes]).astype(int).T
    assert abs(outside("far", SIZE)[y, x]).max() < 1.5


def test_a_part_may_have_other_kinds_of_stroke():
    boxes = [cube(1, (x, 0, 0), name=name) for x, name in ((-1, "bare"), (1, "full"))]
    drawing = npr.strokes(boxes, size=128, parts={"bare": {"kinds": "silhouette"}})
    creases = [stroke for stroke in drawing.strokes if stroke.kind.startswith("crease")]
    assert creases
    assert min(stroke.points3d[:, 0].min() for stroke in creases) > 0.4


def test_a_part_with_a_plan_of_its_own_keeps_its_lines_whole_where_they_meet_others():
    room = npr.samples.room()
    directed = npr.lines(room, parts={"table": {"line_color": (0, 0, 0.01)}})
    # Where two plans' lines each cover half a pixel, one laid over the other adds a quarter.
    assert np.abs(directed.astype(int) - npr.lines(room)).max() <= 255 / 4 + 2
