"""hatch, pencil, charcoal, watercolor, oil and graftals."""

import numpy as np
import pytest
import trimesh
from scipy import ndimage
from shapes import differing, ink, sphere, wall

import npr
from npr._render.registry import STYLES

FRONT = npr.Camera.orthographic((0, 0, 5), (0, 0, 0), 2.4)
MEDIA = ("hatch", "pencil", "charcoal", "watercolor", "oil", "graftals")


def strokes(source, **options):
    out = npr.render(source, ["hatch.strokes", "hatch.tone"], **options)
    return ink(out["hatch.strokes"]), ink(out["hatch.tone"])


def direction(cover):
    """Of the strokes, in degrees anticlockwise."""
    dy, dx = (ndimage.gaussian_filter(cover, 1, order) for order in ((1, 0), (0, 1)))
    return (90 - np.degrees(np.arctan2(2 * (dx * dy).sum(), (dx * dx - dy * dy).sum()) / 2)) % 180


@pytest.mark.parametrize(
    "options", [{}, {"anchor": "page"}, {"antialias": False}, {"cross": False}], ids=str
)
def test_hatching_has_the_tone_of_the_light(options):
    drawn, tone = strokes(sphere(), camera=FRONT, darkness=1.6, **options)
    for low in np.arange(0.1, 0.7, 0.1):
        band = (tone > low) & (tone < low + 0.1)
        assert drawn[band].mean() == pytest.approx(tone[band].mean(), abs=0.05)


def test_stipple_is_dots_of_about_that_tone():
    drawn, tone = strokes(
        wall(2), camera=FRONT, lights=[npr.Light.directional((2, 0, -1))], stipple=True
    )
    assert drawn.mean() == pytest.approx(tone.mean(), abs=0.05)
    assert ndimage.label(drawn > 0.5)[1] > 5000


def test_density_and_width_hold_over_a_zoom():
    counts = []
    for height in (2.4, 1.7, 1.1, 0.6):
        camera = npr.Camera.orthographic((0, 0, 5), (0, 0, 0), height)
        drawn, tone = strokes(
            wall(2), camera=camera, lights=[npr.Light.directional((2, 0, -1))], stroke_width=2
        )
        assert drawn.mean() == pytest.approx(tone.mean(), abs=0.025)
        counts.append((np.diff(drawn > 0.5, axis=0)).sum())
    assert max(counts) < 1.2 * min(counts)


def test_lighter_strokes_are_among_the_darker_ones():
    light, dark = (
        strokes(wall(2), camera=FRONT, lights=[], darkness=d, cross=False, stroke_width=2)[0]
        for d in (0.25, 0.55)
    )
    assert dark.mean() > 1.5 * light.mean()
    assert (ndimage.maximum_filter(dark, 3)[light > 0.5] > 0.3).mean() > 0.9


def test_strokes_wrap_round_a_cylinder_and_follow_a_photograph():
    can = trimesh.creation.cylinder(
        0.6, 4, transform=trimesh.transformations.rotation_matrix(np.pi / 2, (0, 1, 0))
    )
    assert direction(
        strokes(can, camera=FRONT, lights=[], cross=False)[0][200:300]
    ) == pytest.approx(90, abs=4)
    assert direction(
        strokes(can, camera=FRONT, lights=[], cross=False, anchor="page", angle=20)[0][200:300]
    ) == pytest.approx(20, abs=4)
    stripes = 0.45 + 0.3 * np.sin(np.subtract(*np.mgrid[:512, :512]) / 14)
    # The hand's usual slant still pulls a little.
    assert direction(strokes(stripes, cross=False)[0]) == pytest.approx(135, abs=12)


@pytest.mark.parametrize(
    ("anchor", "follows"), [("page", False), ("object", True), ("surface", True)]
)
def test_strokes_follow_a_pan_unless_on_the_page(anchor, follows):
    a, b = (
        strokes(
            sphere(),
            camera=npr.Camera.orthographic((x, 0, 5), (x, 0, 0), 2.56),
            size=256,
            anchor=anchor,
        )[0]
        for x in (0, 0.06)
    )
    assert ((abs(np.roll(b, 6, axis=1) - a) > 0.3).mean() < 0.002) == follows


@pytest.mark.parametrize("name", MEDIA[:5])
def test_a_photographs_tones_keep_their_order(name):
    steps = np.repeat([0.1, 0.35, 0.6, 0.95], 100) * np.ones((200, 1))
    tones = (
        ink(getattr(npr, name)(steps))[50:150].reshape(100, 4, 100)[..., 35:65].mean(axis=(0, 2))
    )
    assert (np.diff(tones) < -0.03).all()
    assert tones[-1] < 0.15


@pytest.mark.parametrize(
    ("name", "options"),
    [("watercolor", {"bleed": 0}), ("oil", {}), ("pencil", {}), ("charcoal", {})],
)
@pytest.mark.slow
def test_marks_can_be_kept_in_place(name, options):
    ball = sphere(material=npr.Material("navy"))
    beyond = ndimage.distance_transform_edt(~npr.buffers(ball, camera=FRONT).mask) > (
        4 if name == "charcoal" else 2.5
    )
    still, loose = (
        getattr(npr, name)(ball, camera=FRONT, background="transparent", wobble=w, **options)[
            ..., 3
        ]
        for w in (0, 4)
    )
    assert still[beyond].max() < 40 < loose[beyond].max()


def test_watercolour_gathers_at_the_rim():
    plain = {
        "turbulence": 0,
        "granulation": 0,
        "bleed": 0,
        "wobble": 0,
        "line_width": 0,
        "lights": [],
        "camera": FRONT,
    }
    row = ink(npr.watercolor(wall(material=npr.Material("skyblue")), **plain))[256]
    assert row[43:46].max() > row[256] + 0.08


def test_tufts_crowd_the_silhouette_and_never_pop():
    def furry(azimuth):
        return npr.graftals(sphere(), camera=npr.Orbit(azimuth, zoom=0.8), size=256, tuft_size=24)

    lines = ink(furry(0)) > 0.7
    radius = np.hypot(*np.mgrid[:256, :256] - 127.5)
    assert lines[(radius > 85) & (radius < 105)].mean() > 2 * lines[radius < 50].mean()
    for azimuth in (10, 20, 30):
        assert differing(furry(azimuth), furry(azimuth + 0.03), by=120) < 5e-4


@pytest.mark.parametrize("name", MEDIA)
@pytest.mark.slow
def test_every_number_changes_the_picture(name, still_life):
    style = STYLES[name]
    tested_elsewhere = ("angle", "shadows", "lights", "background", "anchor", "normal_maps")
    tested_elsewhere += ("unit", "dpi", "parts")
    for option, value in style.defaults.items():
        if option not in tested_elsewhere and not isinstance(value, (str, tuple)):
            other = (
                not value
                if isinstance(value, bool)
                else 1
                if option == "seed"
                else (0.6 if value == 0.2 else 0.2)
                if value
                else 3
            )
            # The still life has too few folds for `detail` to tell on.
            scene = npr.samples.snail() if option == "detail" else still_life
            default = getattr(npr, name)(scene, size=128)
            changed = getattr(npr, name)(scene, size=128, **{option: other})
            assert differing(default, changed, by=3) > 0, option


def test_a_pen_leaves_a_blue_sky_bare():
    def sky(color):
        photo = np.zeros((300, 400, 3)) + color
        photo[200:, :200], photo[200:, 200:] = 0.05, 0.95
        return ink(npr.hatch(photo))[20:150, 20:-20].mean()

    assert sky((0.36, 0.5, 0.66)) < 0.005 < 0.02 < sky((0.48, 0.48, 0.48))


@pytest.mark.parametrize("name", ["hatch", "pencil", "charcoal"])
def test_skin_is_drawn_lighter_than_an_object_of_its_colour(name):
    def darkness(role):
        ball = sphere(material=npr.Material((0.85, 0.65, 0.55), role=role))
        return ink(getattr(npr, name)(ball, size=200, line_width=0))[70:130, 100:150].mean()

    assert darkness("skin") < 0.8 * darkness(None)


def test_a_pen_hatches_a_broad_dark_and_fills_in_a_small_one():
    photo = np.full((400, 400, 3), 0.9)
    photo[:, :200] = photo[194:206, 294:306] = 0.03
    drawn = ink(npr.hatch(photo))
    assert drawn[197:203, 297:303].min() > 0.9
    assert 0.4 < drawn[50:350, 30:150].mean() < 0.8


@pytest.mark.parametrize("name", ["pencil", "hatch"])
def test_a_shaded_wall_is_left_bare(name):
    room = npr.samples.room()
    drawn = getattr(npr, name)(room, camera=room.cameras[0])
    assert (drawn[20:160, 70:140, 0] < 215).mean() < 0.01
