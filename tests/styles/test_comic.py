"""Each stage of the comic style against an independent reference."""

import numpy as np
import pytest
from scipy import ndimage
from shapes import cube, differing, floor, ink, points, sphere, to_view, wall

import npr

FRONT = npr.Camera.orthographic((0, 0, 5), (0, 0, 0), 2.4)
PAPER_MODEL = {"blacks": 0, "smoothing": 0, "material_tone": 0, "edges": False, "shadows": False}


def layer(name, source, **options):
    return npr.render(source, f"comic.{name}", **options)[f"comic.{name}"]


def grey(level, size=240):
    return np.full((size, size), level, np.float32)


@pytest.mark.parametrize(("subject", "ambient"), [(0, 0.2), (1, 0.2), (0.3, 0.5), (0.9, 0.8)])
@pytest.mark.parametrize("bands", [None, 2, 5])
def test_lighting_model(subject, ambient, bands):
    ball = sphere(material=npr.Material(subject=subject, specular=0.1, shininess=30))
    light = npr.Light.directional((1, -1, -1))
    view = {"camera": FRONT, "lights": [light], "size": 96}
    flat = layer("flat", ball, ambient=ambient, bands=bands, highlight=9, **view, **PAPER_MODEL)
    given = npr.buffers(ball, **view)
    toward = to_view(-light.direction, given.camera)
    halfway = toward + np.array([0, 0, 1])
    level = np.clip(given.normal @ toward / 0.66, 0, 1)
    gleam = 0.9 * np.maximum(given.normal @ halfway / np.linalg.norm(halfway), 0) ** 30
    if bands:
        level, gleam = np.minimum(np.floor(level * bands), bands - 1) / (bands - 1), gleam >= 0.7
    expected = np.minimum(subject + ambient - 2 * subject * ambient + 0.45 * level + gleam, 1)
    assert (abs(flat[..., 0] / 255 - expected)[given.mask] > 0.01).mean() < 0.002


def test_near_objects_get_more_bands_than_far_ones():
    scene = npr.Scene([sphere(0.5, (-0.6, 0, 3)), sphere(0.5, (0.6, 0, -8))])
    flat = layer("flat", scene, camera=FRONT, size=128, bands=(6, 2), highlight=0, **PAPER_MODEL)
    assert [len(np.unique(half)) for half in np.split(flat, 2, axis=1)] == [6, 2]


def test_material_colour_sets_the_tone():
    def tone(color, **options):
        lit = [npr.Light.directional((0, 0, -1))]
        mesh = wall(material=npr.Material(color, specular=0))
        return layer("flat", mesh, camera=FRONT, size=32, lights=lit, **options)[16, 16, 0]

    tones = [tone(level) for level in (0.9, 0.55, 0.35, 0.2, 0.05)]
    assert tones[0] == 255
    assert tones[-1] == 0
    assert (np.diff(np.array(tones, int)) < 0).all()
    assert tone(0.05, material_tone=0) == 255


def sobel(image):
    image = image.reshape(*image.shape[:2], -1).astype(float)
    kernel = np.outer([1, 2, 1], [-1, 0, 1])[..., None]
    squares = sum(
        ndimage.correlate(image, k, mode="nearest") ** 2 for k in (kernel, kernel.swapaxes(0, 1))
    )
    return np.minimum(np.sqrt(squares.sum(-1)) / 4, 1)


@pytest.mark.parametrize("weights", [(1, 0, 0), (0, 1, 0), (0, 0, 1), (0.2, 0.3, 0.5)])
def test_the_papers_three_phase_edges(weights):
    scene = npr.Scene([cube(1.2), sphere(0.6, (0.6, 0.4, 0.5))])
    out = npr.render(
        scene,
        ["comic.lines", "comic.flat", "depth", "normal"],
        size=96,
        edge_method="sobel",
        edge_weights=weights,
    )
    vertices = np.vstack([mesh.vertices for mesh in scene.meshes])
    radius = np.linalg.norm(vertices - scene.bounds.mean(axis=0), axis=1).max()
    first = 1 - sobel(10 * out["depth"] / radius)
    second = first * (1 - sobel(out["normal"]))
    third = second * (1 - sobel(second * out["comic.flat"][..., 0] / 255))
    expected = np.dot(np.dstack([first, second, third]), weights)
    assert abs(out["comic.lines"][..., 0] / 255 - expected).max() < 0.01


def test_each_phase_draws_its_own_kind_of_line():
    texture = np.repeat([[0.3, 1.0]], 64, axis=1)
    front = {"camera": FRONT, "size": 128, "line_width": 3}
    cases = {
        "depth": (
            npr.Scene(
                [wall(5, -1), wall(2).replace(vertices=wall(2).vertices + np.array([2, 0, 0]))]
            ),
            front,
        ),
        "normal": (cube(9), {**front, "camera": npr.Camera.orthographic((9, 0, 9), (0, 0, 0), 2)}),
        "color": (wall(2, material=npr.Material(texture=texture)), front),
    }
    for kind, (scene, view) in cases.items():
        for phase in cases:
            drawn = ink(layer("lines", scene, edges=phase, **view))[20:-20, 58:70].max()
            assert (drawn > 0.8) == (phase == kind), (kind, phase)


@pytest.mark.parametrize("width", [2, 5, 16])
def test_silhouettes_follow_line_width_and_are_heavier_in_shade(width):
    lights = [npr.Light.directional((0, -1, 0))]
    lines = ink(layer("lines", sphere(), camera=FRONT, size=256, line_width=width, lights=lights))
    assert lines[128, :128].sum() == pytest.approx(width, abs=0.3)
    assert lines[128:, 128].sum() == pytest.approx(1.35 * width, rel=0.1)
    assert not lines[64:192, 64:192].any()


@pytest.mark.parametrize("antialias", [True, False])
def test_outline_is_closed_and_round(antialias):
    lines = ink(layer("lines", sphere(), camera=FRONT, size=200, antialias=antialias, line_width=2))
    assert ndimage.label(lines < 0.5)[1] == 2
    y, x = np.mgrid[:200, :200] - 99.5
    sector = ((np.arctan2(y, x) + np.pi) * 12).astype(int).ravel()
    radii = np.bincount(sector, (lines * np.hypot(x, y)).ravel()) / np.bincount(
        sector, lines.ravel()
    )
    assert abs(radii - 200 / 2.4).max() < (0.15 if antialias else 0.45)


def test_a_fold_gets_a_line_and_detail_sets_how_many():
    x = np.tile(np.linspace(-1.3, 1.3, 200), (200, 1))
    z = 0.5 * np.hypot(x - 0.4, 0.025) + 0.12 * np.hypot(x + 0.4, 0.025)
    slope = np.gradient(z, x[0], axis=1)
    normal = np.dstack([-slope, 0 * x, 1 + 0 * x])
    counts = []
    for detail in (0, 0.5, 1):
        lines = ink(layer("lines", {"normal": normal}, size=512, detail=detail))[256]
        counts.append(ndimage.label(lines > 0.3)[1])
    assert counts == [0, 1, 2]
    assert lines[256:] @ np.arange(256, 512) / lines[256:].sum() == pytest.approx(334, abs=1.5)


@pytest.mark.parametrize("orthographic", [False, True])
@pytest.mark.parametrize("elevation", [2, 5, 10])
def test_grazing_floor_is_clean_and_a_box_keeps_its_outline(orthographic, elevation):
    eye = 8 * np.array([0.3, np.tan(np.radians(elevation)), 1])
    camera = npr.Camera.orthographic(eye, (0, 0, 0), 3) if orthographic else npr.Camera(eye)
    scene = npr.Scene([floor(7), cube(1, (0, 0.5, 0))])
    out = npr.render(scene, ["comic.lines", "id"], camera=camera, size=384)
    lines, box = ink(out["comic.lines"]), out["id"] == 2
    assert not lines[ndimage.binary_erosion(out["id"] == 1, iterations=4, border_value=1)].any()
    rim = box & ~ndimage.binary_erosion(box)
    assert ndimage.maximum_filter(lines, 3)[rim].min() > 0.5


@pytest.mark.parametrize("antialias", [True, False])
@pytest.mark.parametrize("screen", ["dots", "hatching"])
@pytest.mark.parametrize(
    ("pitch", "angle"), [(3.3, 45), (4, 0), (4.1, 0), (4.3, 45), (5.7, 15), (7.5, 75), (14.2, 90)]
)
@pytest.mark.slow
def test_ink_covers_the_tone_without_a_beat(antialias, screen, pitch, angle):
    options = {"dots": False, "hatching": False, screen: True, "bands": None}
    for level in (0.08, 0.3, 0.5, 0.7, 0.93):
        cover = ink(
            npr.comic(grey(level), dot_size=pitch, angle=angle, antialias=antialias, **options)
        )
        slow = ndimage.gaussian_filter(cover, 2 * pitch)[60:-60, 60:-60]
        assert abs(cover.mean() - (1 - level)) < 0.025
        assert abs(slow - (1 - level)).max() < 0.03


def strongest_wave(cover):
    """The pitch, and the angle of the crests, of an image's strongest frequency."""
    power = abs(np.fft.fft2(cover - cover.mean()))
    fy, fx = np.fft.fftfreq(len(cover))[list(np.unravel_index(power.argmax(), power.shape))]
    return 1 / np.hypot(fx, fy), np.degrees(np.arctan2(fx, fy)) % 180


def test_dots_above_hatching_below_and_a_blend_between():
    options = {"bands": None, "dot_size": 8, "angle": 30, "thresholds": (0.4, 0.8)}
    for level, dotted in ((0.9, 1), (0.7, 0.75), (0.3, 0)):
        dots, lines = (
            npr.comic(grey(level), **options, **{off: False}) for off in ("hatching", "dots")
        )
        assert (
            abs(npr.comic(grey(level), **options) - (dotted * dots + (1 - dotted) * lines)).max()
            < 3
        )
    assert strongest_wave(ink(lines)) == pytest.approx((8, 30), rel=0.03)
    assert ndimage.label(ink(npr.comic(grey(0.8), **options)) > 0.5)[1] == pytest.approx(
        900, rel=0.1
    )


def test_normals_steer_the_hatching():
    angles = []
    for normal in ((0.6, 0, 0.8), (-0.8, 0, 0.6), (0, 0.8, 0.6)):
        picture = npr.comic(
            {"normal": np.full((128, 128, 3), normal)}, lights=[], ambient=0.4, dot_size=6, blacks=0
        )
        angles.append(strongest_wave(ink(picture))[1])
    assert angles == pytest.approx([45, 90, 135], abs=3)


@pytest.mark.parametrize(
    ("anchor", "follows"), [("page", False), ("object", True), ("surface", True)]
)
def test_tone_follows_a_pan_unless_on_the_page(anchor, follows):
    def panned(pixels):
        x = pixels * 4 / 128
        camera = npr.Camera.orthographic((x, 0, 5), (x, 0, 0), 4)
        return layer("tone", sphere(), camera=camera, size=128, anchor=anchor, dot_size=7)

    assert (differing(np.roll(panned(5), 5, axis=1), panned(0)) < 0.003) == follows


def test_surface_tone_holds_as_the_camera_turns():
    samples = []
    for azimuth in (0, 12):
        view = {"camera": npr.Orbit(azimuth, 0, orthographic=True), "size": 200, "lights": []}
        tone = ink(layer("tone", wall(), anchor="surface", dot_size=10, blacks=0, **view))
        x = points(npr.buffers(wall(), **view))[100, :, 0]
        samples.append(np.interp(np.linspace(-0.9, 0.9, 99), x[40:160], tone[100, 40:160]))
    assert np.corrcoef(samples)[0, 1] > 0.95


def test_picture_is_lines_times_tone(still_life):
    out = npr.render(still_life, ["comic", "comic.lines", "comic.tone"], size=200)
    assert abs(out["comic"] - out["comic.lines"] / 255 * out["comic.tone"]).max() <= 1.5
    assert np.array_equal(out["comic"], npr.comic(still_life, size=200))


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"edge_method": "sobel"},
        {"dots": False, "hatching": False},
        {"bands": None},
        {"anchor": "surface"},
    ],
)
def test_print_output_has_two_levels(still_life, options):
    assert set(np.unique(npr.comic(still_life, size=150, antialias=False, **options))) == {0, 255}


CHANGED = {
    "shadows": False,
    "lighting": False,
    "ambient": 0.3,
    "bands": 6,
    "highlight": 0,
    "blacks": 0,
    "material_tone": 0,
    "smoothing": 4,
    "edges": False,
    "edge_weights": (1, 0, 0),
    "line_width": 0,
    "detail": 1,
    "dots": False,
    "hatching": False,
    "thresholds": (0.1, 0.2),
    "angle": 10,
}


@pytest.mark.parametrize("option", CHANGED)
def test_option_changes_the_picture(still_life, option):
    # Only a broad, dark shape has room for hatching.
    ball = sphere(1.2, (0, 2, -2), material=npr.Material((0.2, 0.2, 0.2)))
    scene = npr.Scene([*still_life.meshes, ball])
    default = npr.comic(scene, size=200)
    assert differing(npr.comic(scene, size=200, **{option: CHANGED[option]}), default) > 2e-4


def test_a_unit_in_proportion_gives_the_small_picture_sharper(still_life):
    small, large = (ink(npr.comic(still_life, size=size, unit=size / 512)) for size in (512, 1536))
    reduced = large.reshape(512, 3, 512, 3).mean(axis=(1, 3))
    assert reduced.mean() == pytest.approx(small.mean(), rel=0.1)
    assert (
        np.corrcoef(*(ndimage.gaussian_filter(x, 3).ravel() for x in (small, reduced)))[0, 1] > 0.97
    )
