"""anime, toon and gooch."""

import numpy as np
import pytest
import trimesh
from scipy import ndimage
from shapes import cube, differing, floor, hit_sphere, ink, points, sphere, to_view, wall

import npr
from npr._effects import outlines
from npr._gpu import graph

FRONT = npr.Camera.orthographic((0, 0, 5), (0, 0, 0), 2.6)
LIGHT = npr.Light.directional((1, -1, -0.6))
BARE = {
    "camera": FRONT,
    "lights": [LIGHT],
    "size": 128,
    "outline": None,
    "antialias": False,
    "smoothing": 0,
}
EVEN = ["image", "roberts", "sobel", "scharr", "backface", "fatten", "fins"]
BASE = np.array([0.8, 0.6, 0.4])
BALL = sphere(material=npr.Material(BASE, specular=0))


def lines(source, **options):
    return ink(npr.render(source, "toon.lines", detail=0, **options)["toon.lines"])


@pytest.fixture(scope="module")
def ball():
    """Its mask, normals and n.l."""
    view = npr.buffers(BALL, camera=FRONT, size=128)
    return view.mask, view.normal, view.normal @ to_view(-LIGHT.direction, view.camera)


def mismatch(picture, expected, mask):
    return (abs(picture / 255 - np.clip(expected, 0, 1)).max(axis=-1)[mask] > 0.012).mean()


@pytest.mark.parametrize("method", [*EVEN, "ndotv", "zbias", "shell"])
@pytest.mark.parametrize("distance", [5, 14])
@pytest.mark.parametrize("width", [2, 6])
@pytest.mark.slow
def test_width_is_the_same_near_and_far(method, distance, width):
    drawn = lines(
        sphere(detail=5),
        camera=npr.Camera((0, 0, distance)),
        size=256,
        outline=method,
        line_width=width,
    )
    y, x = np.mgrid[:256, :256] - 127.5
    assert (drawn / np.hypot(x, y)).sum() / (2 * np.pi) == pytest.approx(width, abs=1)


@pytest.mark.parametrize("method", [*EVEN, "shell"])
@pytest.mark.parametrize(
    "solid", [cube(), trimesh.creation.cone(0.6, 1.4, sections=24)], ids=["cube", "cone"]
)
def test_a_wide_outline_is_closed_and_even(method, solid):
    view = {"camera": npr.Orbit(70, 25, zoom=0.8), "size": 256}
    drawn = lines(solid, outline=method, line_width=8, **view) > 0.5
    mask = npr.buffers(solid, **view).mask
    outside = ndimage.distance_transform_edt(~mask)
    reach = 4 if method in EVEN[:4] else 8  # centred on the edge, or beyond it
    assert drawn[(outside > 0) & (outside < reach - (1.2 if method != "shell" else 3))].all()
    if method != "shell":
        assert outside[drawn].max() < reach + 2


@pytest.mark.parametrize(
    ("method", "faces"), [("image", 3), ("backface", 3), ("fins", 3), ("fatten", 1)]
)
def test_creases_and_no_hidden_edges(method, faces):
    assert (
        ndimage.label(lines(cube(), size=160, outline=method, line_width=3) < 0.5)[1] == faces + 1
    )


@pytest.mark.parametrize("method", ["backface", "fatten", "shell", "zbias"])
def test_an_open_bowl_shows_no_triangles_inside(method):
    bowl = sphere(detail=3)
    bowl = bowl.replace(faces=bowl.faces[bowl.vertices[bowl.faces][..., 2].max(axis=1) < 0.01])
    assert not lines(bowl, camera=FRONT, size=128, outline=method, line_width=2)[34:94, 34:94].any()


@pytest.mark.parametrize("method", ["image", "sobel"])
def test_object_and_material_edges(method):
    paints = [npr.Material("red")] * 2 + [npr.Material("blue")]
    tiles = npr.Scene(
        wall(material=m).replace(vertices=wall().vertices * [0.5, 2, 1] + [i - 1, 0, 0])
        for i, m in enumerate(paints)
    )
    for kind, count in (("depth", 0), ("material", 1), ("id", 2)):
        assert (
            ndimage.label(
                lines(tiles, camera=FRONT, size=96, outline=method, edges=kind, line_width=2) > 0.5
            )[1]
            == count
        )


@pytest.mark.parametrize("method", ["image", "fatten"])
def test_a_material_sets_its_own_outline(method):
    mesh = sphere(material=npr.Material(outline_width=2, outline_color="red"))
    picture = npr.render(mesh, "anime.lines", camera=FRONT, size=128, line_width=2, outline=method)[
        "anime.lines"
    ]
    assert (picture[..., 0] == 255).all()
    assert (1 - picture[64, :64, 1] / 255).sum() == pytest.approx(4, abs=0.6)
    assert not lines(sphere(material=npr.Material(outline_width=0)), size=64, outline=method).any()


def test_the_papers_two_tones_and_highlight(ball):
    mask, normal, facing = ball
    shiny = BALL.replace(material=npr.Material(BASE, specular=0.3, shininess=20))
    halfway = to_view(-LIGHT.direction, FRONT) + np.array([0, 0, 1])
    gleam = np.maximum(normal @ halfway / np.linalg.norm(halfway), 0) ** 20
    ramps = {"diffuse_ramp": [0.0, 0.5, 1, 1], "specular_ramp": [0.0, 1]}
    picture = npr.anime(shiny, shade_tint=None, darken=0.3, lighten=0.15, **ramps, **BARE)
    darkness = np.take(ramps["diffuse_ramp"], np.clip(4 * facing, 0, 3).astype(int))
    assert (
        mismatch(picture, BASE + ((darkness - 1) * 0.3 + (gleam > 0.5) * 0.15)[..., None], mask)
        < 0.003
    )


@pytest.mark.parametrize(
    "light", [LIGHT, npr.Light.point((-1.5, 3, 0.5)), npr.Light.spot((-3, 5, 1), (3, -5, -1), 60)]
)
def test_shade_and_shadow_are_one_tone_without_highlight(light):
    paint = npr.Material(BASE, specular=1, shininess=4)
    scene = npr.Scene(
        [
            floor(2, material=paint),
            sphere(0.5, (0, 0.5, 0), material=paint),
            sphere(0.5, (-0.6, 1.5, 0.3), material=paint),
        ]
    )
    view = {"lights": [light], "size": 200, "antialias": False, "camera": npr.Orbit(40, 35)}
    out = npr.render(
        scene, ["anime", "anime.shade", "anime.highlight"], outline=None, threshold=0.05, **view
    )
    shade = out["anime.shade"][..., 0] > 0
    assert len(np.unique(out["anime"][shade], axis=0)) == 1
    assert out["anime.highlight"].any()
    assert not out["anime.highlight"][shade].any()
    given = npr.buffers(scene, **view)
    toward = -light.direction if light.position is None else light.position - points(given)
    toward = np.broadcast_to(toward, given.normal.shape)
    blocked = hit_sphere(points(given), toward, 0.5, (0, 0.5, 0)) > 0
    assert shade[ndimage.binary_erosion(blocked & (given.id == 1))].all()


@pytest.mark.parametrize("detail", [2, 4])
def test_shadows_do_not_move_a_spheres_terminator(detail):
    assert (
        differing(
            *(npr.anime(sphere(detail=detail), size=256, shadows=s) for s in (True, False)), by=8
        )
        == 0
    )


def test_mtoon_controls(ball):
    mask, normal, facing = ball

    def drawn(**controls):
        return npr.anime(BALL.replace(material=BALL.material.replace(**controls)), **BARE)

    light = np.clip((facing + 0.2 + 0.3) / 0.6, 0, 1)[..., None]
    picture = drawn(
        shade_color=(0.5, 0.5, 1.0), shade_shift=0.2, shade_softness=0.3, receive_shadows=False
    )
    assert mismatch(picture, BASE * (light + (1 - light) * [0.5, 0.5, 1]), mask) < 0.003
    rim = drawn(color="black", rim_color="white", rim_power=2)
    assert (
        mismatch(
            rim, 1.055 * (1 - normal[..., 2:]) ** (2 / 2.4) - 0.055, mask & (normal[..., 2] < 0.9)
        )
        < 0.003
    )
    matcap = drawn(color="black", matcap=np.repeat([[1.0], [0.0]], 32, axis=0))
    assert (matcap[30, 64, 0], matcap[98, 64, 0]) == (255, 0)


def test_a_face_can_refuse_shadows():
    for receives in (True, False):
        scene = npr.Scene(
            [floor(material=npr.Material(receive_shadows=receives)), cube(1, (0, 1, 0))]
        )
        out = npr.render(scene, ["anime.shade", "id"], size=96, antialias=False)
        assert out["anime.shade"][out["id"] == 1].any() == receives


@pytest.mark.parametrize("bands", [1, 2, 3, 7])
def test_toon_has_that_many_tones(ball, bands):
    assert len(np.unique(npr.toon(BALL, bands=bands, **BARE)[ball[0]], axis=0)) == bands


def test_posterising_keeps_hue(ball):
    tones = np.unique(npr.toon(BALL, posterize=True, bands=6, **BARE)[ball[0]], axis=0) / 255
    assert np.allclose(6 * tones[:, 0], np.rint(6 * tones[:, 0]), atol=0.02)
    assert np.allclose((tones[:, 1] - tones[:, 2]) / (tones[:, 0] - tones[:, 2]), 0.5, atol=0.03)


def test_ramps(ball):
    mask, normal, facing = ball
    ramp = np.random.default_rng(0).random((2, 5, 3))
    column = np.clip(5 * facing, 0, 4).astype(int)
    assert mismatch(npr.toon(BALL, ramp=ramp[0], **BARE), BASE * ramp[0, column], mask) < 0.003
    for by, row in (("orientation", 1 - normal[..., 2:]), ("depth", (1 - normal[..., 2:]) / 2)):
        expected = BASE * (ramp[0, column] * (1 - row) + ramp[1, column] * row)
        assert mismatch(npr.toon(BALL, ramp=ramp, ramp_by=by, **BARE), expected, mask) < 0.003


def test_gooch_formula(ball):
    mask, _, facing = ball
    picture = npr.gooch(BALL, cool=(0, 0, 0.4), warm=(0.4, 0.4, 0), color_mix=(0.2, 0.6), **BARE)
    warmth = (1 + facing[..., None]) / 2
    assert (
        mismatch(
            picture,
            (1 - warmth) * ([0, 0, 0.4] + 0.2 * BASE) + warmth * ([0.4, 0.4, 0] + 0.6 * BASE),
            mask,
        )
        == 0
    )


@pytest.mark.parametrize("style", [npr.anime, npr.toon, npr.gooch])
def test_from_buffers(style, still_life):
    view = npr.buffers(still_life, size=160)
    assert (
        differing(style(view, antialias=False), style(still_life, size=160, antialias=False), by=8)
        < 0.001
    )
    assert np.corrcoef(ink(style(view.color)).ravel(), ink(view.color).ravel())[0, 1] > 0.6
    with pytest.raises(ValueError, match="outline='shell' needs a mesh"):
        style(view, outline="shell")


@pytest.mark.parametrize("method", ["backface", "fatten", "shell"])
@pytest.mark.parametrize(
    "options",
    [
        {"size": (240, 168), "line_width": 5, "camera": npr.Orbit(70, 25, zoom=2.5)},
        {"size": (157, 130), "antialias": False},
        {"size": 200, "camera": npr.Orbit(-40, 10, orthographic=True)},
    ],
)
@pytest.mark.slow
def test_skipping_buried_faces_changes_no_pixel(
    monkeypatch, rasteriser, still_life, method, options
):
    found = npr.toon(still_life, outline=method, **options)
    monkeypatch.setattr(outlines, "_farthest", lambda _: graph.EMPTY)
    assert np.array_equal(found, npr.toon(still_life, outline=method, **options))
