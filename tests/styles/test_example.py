"""Drawing in the hand of a painted sphere."""

from itertools import pairwise

import numpy as np
import pytest
from painters import CIRCLE, MEDIA, painted
from PIL import Image
from scipy import ndimage
from shapes import cube, differing, quad, sphere

import npr

FRONT = npr.Camera.orthographic((0, 0, 5), (0, 0, 0), 2.56)  # 100 pixels to a unit at 256
BARE = {"camera": FRONT, "size": 256, "line_width": 0}
SHEET = quad([(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)])
WALL = {"normal": np.tile(np.float32([0, 0, 1]), (384, 384, 1))}


def grey(image):
    return image[..., :3] @ (0.2126, 0.7152, 0.0722)


def marks(image):
    return grey(image) - ndimage.gaussian_filter(grey(image), 4)


def striped(period=8):
    """A ball whose stripes have one period, and are darker to the right."""
    y, x = np.indices((400, 400))
    tone = 0.65 - 0.25 * (x - 200) / 160 + 0.08 * np.sin(2 * np.pi * y / period)
    return np.where(np.hypot(x - 200, y - 200) < 160, tone, 1.0)


@pytest.mark.parametrize("medium", MEDIA)
def test_the_sphere_is_found_in_a_scan(medium):
    scan = painted(medium)
    assert abs(np.subtract(npr.find_circle(scan), CIRCLE)).max() < 6
    wide = np.pad(scan[::2, ::2], ((10, 200), (330, 40), (0, 0)), mode="edge")
    assert abs(np.subtract(npr.find_circle(wide), (505, 160, 117.5))).max() < 6


@pytest.mark.parametrize("medium", ["gouache", "stipple"])
def test_a_ball_gets_the_paintings_shading_and_paper(medium):
    scan, (x, y, radius) = painted(medium), CIRCLE
    picture = npr.example(sphere(), scan, **BARE)
    shrunk = Image.fromarray(scan).resize(
        (200, 200), box=(x - radius, y - radius, x + radius, y + radius)
    )
    ours, theirs = (
        ndimage.gaussian_filter(grey(np.asarray(own)), 6)
        for own in (picture[28:-28, 28:-28], shrunk)
    )
    assert abs(ours - theirs)[np.hypot(*np.indices((200, 200)) - 100) < 75].mean() < 9
    paper, corner = scan[10:60, 300:700], picture[:24]
    assert abs(corner.mean(axis=(0, 1)) - paper.mean(axis=(0, 1))).max() < 5
    assert 0.7 < marks(corner).std() / marks(paper).std() < 1.3


@pytest.mark.parametrize("scale", [1, 2])
@pytest.mark.parametrize("source", [sphere(), cube(1.6), WALL])
def test_strokes_keep_their_size_on_any_shape(source, scale):
    view = {"line_width": 0, "size": 256} if source is WALL else BARE
    middle = marks(npr.example(source, striped(), mark_scale=scale, **view))[64:192, 64:192]
    power = (abs(np.fft.rfft(middle, axis=0)) ** 2).mean(axis=1)
    assert abs(power.argmax() - 16 / scale) <= 1
    assert (
        middle.std()
        > 0.7 * marks(np.dstack([255 * striped(8 * scale)] * 3))[150:250, 150:250].std()
    )


def test_a_flat_face_has_one_tone_and_no_repeat():
    scan = painted("gouache")
    picture = npr.example(WALL, scan, line_width=0, mark_scale=1)
    assert abs(grey(picture).mean() - grey(scan[280:320, 330:370]).mean()) < 8
    spectrum = np.fft.fft2(marks(picture))
    likeness = np.fft.ifft2(abs(spectrum) ** 2).real
    assert likeness[20:-20, 20:-20].max() < 0.08 * likeness[0, 0]


def test_a_cast_shadow_takes_the_paintings_shade():
    scene = npr.Scene([SHEET, cube(0.4, (-0.5, 0.5, 0.7))])
    view = BARE | {"lights": [npr.Light.key((0.5, -0.6, -0.62))]}
    shadow = npr.render(scene, "shadow", camera=FRONT, size=256, lights=view["lights"])["shadow"]
    inside = ndimage.binary_erosion(shadow > 0.9, iterations=3)
    scan = painted("gouache")
    shaded, lit = (npr.example(scene, scan, shadows=own, **view)[inside] for own in (True, False))
    assert inside.sum() > 500
    shade = ndimage.gaussian_filter(scan, (4, 4, 0))[360:470, 350:480].reshape(-1, 3)
    assert abs(shade - shaded.mean(axis=0)).max(axis=1).min() < 12
    assert grey(shaded).mean() < 0.65 * grey(lit).mean()
    assert lit[:, 0].mean() > 180


def test_the_paintings_lamp_is_followed_unless_there_are_lights():
    def right_over_left(**options):
        picture = grey(npr.example(sphere(), painted("gouache")[:, ::-1], **BARE, **options))
        return picture[100:156, 170:200].mean() - picture[100:156, 56:86].mean()

    assert right_over_left() > 40
    assert right_over_left(lights=[npr.Light.key((1, -0.3, -1))]) < -40


def test_color_brings_the_surfaces_own():
    ball = sphere().replace(material=npr.Material(color=(0.1, 0.3, 0.9)))
    plain, mixed = (
        npr.example(ball, painted("gouache"), color=k, **BARE)[90:166, 90:166] for k in (0, 1)
    )
    assert (plain.mean(axis=(0, 1)).argmax(), mixed.mean(axis=(0, 1)).argmax()) == (0, 2)
    assert np.corrcoef(marks(plain).ravel(), marks(mixed).ravel())[0, 1] > 0.8


def test_patches_stick_to_what_they_are_anchored_to():
    def moved(anchor):
        cameras = (npr.Camera.orthographic((x, 0, 5), (x, 0, 0), 2.56) for x in (0, 0.07))
        own = {"size": 256, "mark_scale": 0.7, "anchor": anchor, "line_width": 0}
        a, b = (npr.example(SHEET, painted("crayon"), camera=c, **own) for c in cameras)
        return [differing(a[60:200, 60 + n : 190 + n], b[60:200, 60:190], by=20) for n in (7, 0)]

    assert moved("surface")[0] < 0.1 < 0.4 < moved("surface")[1]
    assert moved("page")[1] < 0.1 < 0.4 < moved("page")[0]


def test_boiling_paints_afresh_at_its_rate():
    ball = sphere()
    for boil, expected in ((0, [0] * 6), (1 / 3, [0, 0, 1, 0, 0, 1]), (1, [1] * 6)):
        renderer = npr.Renderer("example", size=64, boil=boil, lights=[npr.Light.key((1, -1, -1))])
        frames = [renderer(ball) for _ in range(7)]
        assert [not np.array_equal(a, b) for a, b in pairwise(frames)] == expected


def test_a_photograph_is_guided_by_its_tone():
    ramp = np.tile(np.linspace(0, 1, 256), (128, 1))
    columns = grey(npr.example(ramp, painted("stipple"), mark_scale=0.6)).mean(axis=0)
    assert np.corrcoef(columns.reshape(16, 16).mean(axis=1), np.arange(16))[0, 1] > 0.97


def test_a_circle_overrules_and_bad_paintings_are_named(tmp_path):
    two = np.hstack([striped(), 1 - 0.3 * (striped() < 1)])
    assert (
        grey(npr.example(sphere(), two, circle=(600, 200, 160), **BARE))[90:166, 90:166].std() < 2
    )
    noise = np.random.default_rng(0).random((90, 90, 3))
    for painting, options, message in (
        (np.ones((90, 90)), {}, "give circle="),
        (noise, {}, "give circle="),
        (np.ones((5, 90)), {}, "at least"),
        (two, {"circle": (900, 200, 50)}, "must lie in the painting"),
        (two, {"circle": (200, 200, -5)}, "radius"),
        ("crayons", {}, "one of crayon"),
        (tmp_path / "absent.png", {}, "absent"),
    ):
        with pytest.raises((ValueError, npr.LoadError), match=message):
            npr.example(cube(), painting, size=8, **options)
    assert npr.example(cube(), noise, circle=(45, 45, 70), size=32).std() > 5


def test_a_painting_in_a_dataset():
    painting = np.rint(255 * striped()[::4, ::4]).astype(np.uint8)
    styles = {"example": {"painting": painting}, "b": {"style": "example", "painting": "crayon"}}
    sample = npr.dataset.OnTheFly("sample:knot", styles=styles, size=48)[0]
    assert np.ptp(sample["example"], axis=2).max() == 0 < np.ptp(sample["b"], axis=2).max()
