"""`tone`, `shade_tone` and comic's screens, measured as the share of ink."""

from xml.etree import ElementTree

import numpy as np
import pytest
from shapes import floor, from_svg, ink, sphere, wall
from two_balls import FRONT, balls, outside

import npr

CARD = wall(3, name="card")
TILE = np.where(np.add.outer(*[abs(np.arange(12) - 5.5)] * 2) < 5, 0, 255).astype(np.uint8)
SCREENS = {name: name for name in ("dots", "lines", "crosshatch", "grain")} | {"tile": TILE}
PROMISED = 0.02


def card(style, size=256, **own):
    whole = {key: own.pop(key) for key in ("quality", "antialias") if key in own}
    return ink(getattr(npr, style)(CARD, size=size, camera=FRONT, parts={"card": own}, **whole))


@pytest.mark.parametrize("quality", ["best", "fast"])
@pytest.mark.parametrize("screen", SCREENS)
def test_a_screen_has_the_tone_asked_for(screen, quality):
    for tone in (0, 0.1, 0.4, 0.75, 1):
        found = card("comic", tone=tone, screen=SCREENS[screen], quality=quality)
        assert found.mean() == pytest.approx(tone, abs=PROMISED)
        assert tone in (0, 1) or found.std() > 0.1  # It is a screen, and no flat grey.


@pytest.mark.parametrize(("screen", "angle"), [("dots", 15), ("lines", 0), ("lines", 70)])
def test_at_any_angle_and_size(screen, angle):
    for pitch in (5, 11.5):
        found = card("comic", tone=0.4, screen=screen, angle=angle, dot_size=pitch)
        assert found.mean() == pytest.approx(0.4, abs=PROMISED)
        power = abs(np.fft.fft2(found - found.mean()))
        peak = np.fft.fftfreq(256)[list(np.unravel_index(power.argmax(), power.shape))]
        assert 1 / np.hypot(*peak) == pytest.approx(pitch, rel=0.05)


@pytest.mark.parametrize("style", ["charcoal", "ink", "pencil", "hatch"])
def test_the_dry_media_and_ink_lay_that_share_of_their_darkest(style):
    paper, half, full = (card(style, 512, tone=tone).mean() for tone in (0, 0.4, 1))
    assert full > 0.7
    assert (half - paper) / (full - paper) == pytest.approx(0.4, abs=0.03)


def test_tone_is_for_the_light_and_shade_tone_for_the_shade():
    """The light comes from the left, so the terminator is the ball's upright diameter."""
    view = {"size": 384, "camera": FRONT, "lights": [npr.Light.directional((1, 0, 0))]}
    ball = sphere(1.8, name="ball")
    both = ink(npr.comic(ball, **view, parts={"ball": {"tone": 0.2, "shade_tone": 0.7}}))
    one = ink(npr.comic(ball, **view, parts={"ball": {"tone": 0.2}}))
    lit, shade = np.s_[140:244, 40:120], np.s_[140:244, 230:330]
    assert (both[lit].mean(), both[shade].mean()) == pytest.approx((0.2, 0.7), abs=PROMISED)
    assert (one[lit].mean(), one[shade].mean()) == pytest.approx((0.2, 0.2), abs=PROMISED)


def test_a_cast_shadow_is_shade():
    scene = [floor(3, name="floor"), sphere(1, (-2.6, 1.5, 0))]
    camera = npr.Camera.orthographic((0, 9, 0), (0, 0, 0), 3, up=(0, 0, -1))
    view = {"size": 256, "camera": camera, "lights": [npr.Light.directional((2.6, -1.5, 0))]}
    found = ink(npr.comic(scene, **view, parts={"floor": {"tone": 0, "shade_tone": 0.5}}))
    assert found[88:168, 88:168].mean() == pytest.approx(0.5, abs=PROMISED)
    assert found[:24].mean() == 0


def test_a_tone_stays_within_its_part():
    view = {"size": 256, "camera": FRONT}
    plain, black = (npr.comic(balls(), **view, parts=p) for p in (None, {"near": {"tone": 1}}))
    assert black[outside("near", 256) < -3].max() == 0
    assert np.array_equal(*(image[outside("near", 256) > 5] for image in (plain, black)))


@pytest.mark.parametrize("screen", SCREENS)
def test_the_svg_has_the_same_tones(screen):
    parts = {"near": {"tone": 0.4, "screen": SCREENS[screen]}, "far": {"tone": 1}}
    svg = npr.comic_svg(balls(), size=256, camera=FRONT, parts=parts)
    ElementTree.fromstring(svg)
    found = ink(from_svg(svg, zoom=4)).reshape(256, 4, 256, 4).mean(axis=(1, 3))
    near, far = outside("near", 256), outside("far", 256)
    assert found[near < -6].mean() == pytest.approx(0.4, abs=0.03)
    assert found[(far < -4) & (near > 6)].mean() > 0.99


def test_a_mask_gives_a_photograph_its_tones():
    photo = np.linspace(0, 255, 256).astype(np.uint8)[None].repeat(256, 0)
    mask = np.zeros((256, 256), int)
    mask[:128] = 70_000
    found = ink(npr.comic({"color": photo, "id": mask}, parts={70_000: {"tone": 0.3}}))
    assert found[8:120, 8:72].mean() == pytest.approx(0.3, abs=PROMISED)
    assert found[8:120, -72:-8].mean() == pytest.approx(0.3, abs=PROMISED)
    assert found[136:, :20].mean() > 0.9 > 0.1 > found[136:, -20:].mean()


@pytest.mark.parametrize(
    ("screen", "message"), [("dot", "crosshatch"), (np.zeros((8, 8)), "one colour")]
)
def test_a_wrong_screen_is_named(screen, message):
    with pytest.raises(ValueError, match=message):
        npr.comic(CARD, screen=screen)
