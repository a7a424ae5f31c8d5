"""A comic's tone is cut to whole shapes, and those too small for a screen get none."""

import numpy as np
import pytest
from shapes import sphere, wall

import npr

FRONT = npr.Camera.orthographic((0, 0, 5), (0, 0, 0), 2.4)
LIGHT_GREY, DARK_GREY = 0.53, 0.2


def flat(source, **options):
    view = {"camera": FRONT, "size": 512, "highlight": 0} | options
    return npr.render(source, "comic.flat", **view)["comic.flat"][..., 0] / 255


def painted(paint, **options):
    page = wall(1.2, material=npr.Material(texture=paint, specular=0))
    return flat(page, lights=[npr.Light.directional((0, 0, -1))], **options)


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize(("grey", "solid"), [(LIGHT_GREY, 1), (DARK_GREY, 0)])
def test_a_narrow_shape_goes_white_or_black_and_a_broad_one_is_screened(grey, solid, turned):
    paint = np.ones((512, 512))
    paint[50:450, 100:106] = paint[50:450, 300:400] = grey
    tones = painted(paint.T.copy()).T if turned else painted(paint)
    assert (tones[60:440, 102:104] == solid).all()
    assert 0.3 < tones[60:440, 303:397].min() == tones[60:440, 303:397].max() < 0.9


def test_a_broad_tone_runs_right_up_to_a_crowd_of_lines():
    paint = np.full((512, 512), LIGHT_GREY)
    paint[:, 256:320:6] = 0
    beside = painted(paint)[20:-20, 200:253]
    assert 0.3 < beside.min() == beside.max() < 0.9


def test_crumbs_of_another_tone_are_taken_in():
    paint = np.full((512, 512), LIGHT_GREY)
    for x, y in np.random.default_rng(0).integers(40, 470, (30, 2)):
        paint[y : y + 5, x : x + 5] = 0.33
    assert len(np.unique(painted(paint, edges=False)[10:-10, 10:-10])) == 1
    assert len(np.unique(painted(paint, edges=False, bands=2)[10:-10, 10:-10])) > 1


def test_a_small_face_stays_white_in_shade():
    def shade(role):
        ball = sphere(0.2, material=npr.Material((0.95, 0.75, 0.62), role=role))
        tones = flat(ball, lights=[npr.Light.directional((1, 0, -0.3))], blacks=0)
        return (tones[226:286, 226:286] < 1).sum()

    assert shade("skin") == 0 < shade(None)


@pytest.mark.parametrize("color", [(0.75, 0.45, 0.2), (0.15, 0.2, 0.45)])
def test_two_boots_get_one_fill_at_any_size(color):
    """One is a little nearer, so alone they would cross the least size at different widths."""
    fills = set()
    for width in range(5, 16):  # Any narrower is drawn as a line.
        paint = np.ones((512, 512, 3))
        paint[200:260, 100 : 100 + width] = paint[200:266, 300 : 301 + width] = color
        left, right = painted(paint)[230, [100 + width // 2, 300 + width // 2]]
        assert left == right, width
        fills.add(left)
    assert len(fills) == 2
