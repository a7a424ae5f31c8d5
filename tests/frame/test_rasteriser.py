"""The shortcuts that software drivers take, each against the long way round."""

import numpy as np
import pytest
import skimage.data
from hypothesis import given
from hypothesis import strategies as st
from shapes import differing, floor, sphere

import npr
from npr._frame.scenes.frame import SceneFrame
from npr._gpu import glsl, graph
from npr._render.registry import STYLES

FRONT = npr.Camera.orthographic((0, 0, 5), (0, 0, 0), 2)


@pytest.fixture(autouse=True)
def in_c(monkeypatch):
    monkeypatch.setenv("NPR_RASTER", "c")


def shaded_everywhere(monkeypatch, *arguments, **options):
    """A `render` whose passes cover the page, and read every sample."""
    draw = SceneFrame._draw

    def whole(frame, per_side):
        samples = draw(frame, per_side)
        return samples._replace(
            edge_samples=samples.every, covered=graph.EVERYWHERE, edge_tiles=graph.EVERYWHERE
        )

    with monkeypatch.context() as patch:
        patch.setattr(SceneFrame, "_draw", whole)
        return npr.render(*arguments, **options)


def assert_same_pictures(found, expected):
    for name, picture in expected.items():
        assert abs(found[name].astype(int) - picture).max() <= 1, name


@pytest.mark.parametrize("antialias", [True, False])
@pytest.mark.parametrize(("size", "zoom"), [((157, 130), 1), ((64, 81), 2.5), ((3, 5), 1)])
@pytest.mark.parametrize("quality", ["best", "fast"])
@pytest.mark.slow
def test_tiles_leave_nothing_out(monkeypatch, still_life, antialias, size, zoom, quality):
    names = [*STYLES, "color", "comic.lines", "toon.shade"]
    options = {"size": size, "antialias": antialias, "quality": quality}
    # Another view first, whose samples stay in the textures that are used again.
    npr.render(npr.samples.knot(), names, **options)
    options["camera"] = npr.Orbit(70, 25, zoom=zoom)
    found = npr.render(still_life, names, **options)
    assert_same_pictures(found, shaded_everywhere(monkeypatch, still_life, names, **options))


@pytest.mark.parametrize(
    "output",
    [
        {"style": "comic", "line_width": 14, "detail": 1},
        {"style": "comic", "edge_method": "sobel", "background": "transparent"},
        {"style": "toon", "line_width": 30, "detail": 1, "background": "red"},
        {"style": "toon", "outline": "ndotv"},
        {"style": "anime", "outline": "shell"},
        {"style": "hatch", "line_width": 9, "detail": 1},
        {"style": "ink", "bleed": 4, "grain": 4, "line_width": 0},
        {"style": "ink", "line_width": 25, "background": "transparent"},
    ],
    ids=str,
)
@pytest.mark.slow
def test_tiles_have_room_for_wide_marks(monkeypatch, still_life, output):
    options = {"size": 400, "camera": npr.Orbit(20, 30, zoom=0.7, orthographic=True)}
    found = npr.render(still_life, {"picture": output}, **options)
    assert_same_pictures(
        found, shaded_everywhere(monkeypatch, still_life, {"picture": output}, **options)
    )


@pytest.mark.parametrize(
    "names",
    [
        "depth normal id albedo color shadow",
        "depth normal",
        "normal color",
        "depth normal albedo",
        "id albedo",
        "mask color",
        "depth normal color",
    ],
)
@pytest.mark.slow
def test_tiles_of_buffers_leave_nothing_out(monkeypatch, still_life, names):
    view = npr.buffers(still_life, size=(131, 98), camera=npr.Orbit(70, 25, zoom=1.5))
    given = {name: getattr(view, name) for name in names.split()}
    styles = ["comic", "toon", "ink", "hatch", "pixel", "watercolor"]
    found = npr.render(given, styles)
    monkeypatch.setenv("NPR_RASTER", "gl")
    assert_same_pictures(found, npr.render(given, styles))


@pytest.mark.slow
def test_a_masked_photograph_keeps_the_marks_that_its_surroundings_give(monkeypatch):
    """Its edges are judged from near the subject, and its texture from further off."""
    y, x = np.indices((512, 512))
    given = {"color": skimage.data.astronaut(), "mask": np.hypot(x - 200, y - 350) < 40}
    styles = ["comic", "ink", "hatch", "charcoal", "lines"]
    found = npr.render(given, styles)
    monkeypatch.setenv("NPR_RASTER", "gl")
    assert_same_pictures(found, npr.render(given, styles))


def test_ink_interpolates_as_opengl_draws(monkeypatch):
    """Seen into its open end, so that both sides of its faces show."""
    (mesh,) = npr.samples.knot().meshes
    cut = mesh.replace(faces=mesh.faces[mesh.vertices[mesh.faces[:, 0], 2] < 0.1])
    (found,) = npr.render(cut, "ink.marks", size=200).values()
    draw = SceneFrame._draw
    monkeypatch.setattr(SceneFrame, "_draw", lambda *given: draw(*given)._replace(triangles=None))
    (drawn,) = npr.render(cut, "ink.marks", size=200).values()
    assert (drawn < 128).mean() > 0.01
    assert (abs(found.astype(int) - drawn) > 16).mean() < 0.002


@given(st.integers(0, 2**32 - 1), st.sampled_from([3, 17, 60]), st.booleans())
def test_a_jittered_sheet_has_no_gaps_and_no_overlaps(seed, side, on_samples):
    """Half-transparent, so that a sample drawn twice is darker. Large and small faces meet."""
    random = np.random.default_rng(seed)
    steps = 1.5 * np.linspace(-1, 1, side) ** 3
    room = 0.2 * np.gradient(steps)
    x, y = np.meshgrid(steps, steps)
    if on_samples:
        x, y = np.meshgrid(*[np.unique(np.rint(steps * 64)) / 64] * 2)
    else:
        x = x + room.min() * random.uniform(-1, 1, x.shape)
        y = y + room.min() * random.uniform(-1, 1, y.shape)
    grid = np.arange(x.size).reshape(x.shape)
    a, b, c, d = grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]
    sheet = npr.Mesh(
        np.dstack([x, y, 0.3 * x]).reshape(-1, 3), np.dstack([a, b, c, a, c, d]).reshape(-1, 3)
    )
    options = {"size": 64, "camera": FRONT}
    assert npr.render(sheet, "mask", **options)["mask"].all()
    veil = sheet.replace(material=npr.Material(color="white", alpha=0.5, blend=True))
    wall = sheet.replace(vertices=sheet.vertices - [0, 0, 1], material=npr.Material(color="black"))
    assert np.ptp(npr.render(npr.Scene([wall, veil]), "albedo", **options)["albedo"]) <= 1


@pytest.mark.parametrize("first_is_back", [True, False])
def test_the_first_of_two_faces_in_a_plane_stays_whichever_way_it_faces(first_is_back):
    """Back faces are drawn last, which must not show."""
    corners = np.array([[-1, -1, -0.3], [1, -1, 0.3], [0, 1, 0]])
    windings = [[0, 2, 1], [0, 1, 2]] if first_is_back else [[0, 1, 2], [0, 2, 1]]
    for scale in (0.1, 1):
        meshes = [
            npr.Mesh(corners * scale * shrink, [winding])
            for shrink, winding in zip((0.9, 1), windings, strict=True)
        ]
        alone = npr.render(meshes[0], "mask", size=128, camera=FRONT)["mask"]
        ids = npr.render(npr.Scene(meshes), "id", size=128, camera=FRONT)["id"]
        assert alone.any()
        assert (ids[alone] == 1).all()


@pytest.mark.parametrize("rounds", [1, 3, 8])
def test_an_unrolled_loop_counts_alike(rounds):
    code = f"""out vec4 result;
void main() {{
    int sum = 0;
#pragma unroll {rounds}
    for (int y = 0; y < 3; y++) {{  // outer
#pragma unroll {rounds}
        for (int x = y; x <= 4; x += 2) sum += 10 * y + x;
    }}
    result = vec4(vec3(sum) / 255.0, 1.0);
}}"""
    written_out = glsl.unrolled(code)
    assert "#pragma" not in written_out
    assert written_out.count("\n") == code.count("\n")
    expected = sum(10 * y + x for y in range(3) for x in range(y, 5, 2))
    assert (npr.shader(np.zeros((2, 2, 3), np.uint8), written_out) == expected).all()


@pytest.mark.slow
def test_flat_varyings_give_the_same_picture(monkeypatch, still_life):
    names = ["comic", "anime", "ink"]
    found = npr.render(still_life, names, size=96)
    monkeypatch.setattr(graph, "is_software", lambda: False)
    monkeypatch.setattr(graph, "_compiled", graph._compiled.__wrapped__)
    for name, picture in npr.render(still_life, names, size=96).items():
        assert (abs(found[name].astype(int) - picture) > 2).mean() < 0.001, name


def bowl(**material):
    """An open surface, seen from both sides at once, over a floor that takes its shadow."""
    ball = sphere()
    shell = ball.faces[ball.vertices[ball.faces][..., 1].max(axis=1) < 0.3]
    return npr.Scene([ball.replace(faces=shell, material=npr.Material(**material)), floor(1.5, -1)])


SCENES = {name: getattr(npr.samples, name) for name in npr.samples._SCENES} | {
    "open, two-sided": bowl,
    "open, one-sided": lambda: bowl(double_sided=False),
}


@pytest.mark.parametrize("name", SCENES)
@pytest.mark.slow
def test_both_rasterisers_give_one_picture(name, monkeypatch):
    scene, names = SCENES[name](), ["color", "comic", "toon", "ink", "id"]
    first = npr.render(scene, names, size=160)
    monkeypatch.setenv("NPR_RASTER", "gl")
    second = npr.render(scene, names, size=160)
    assert (first["id"] != second["id"]).mean() < 0.001
    assert differing(first["color"], second["color"], 8) < 0.003
    for style in names[1:4]:
        assert differing(first[style], second[style]) < 0.01, style
