"""What holds however a style is tuned: hues, the side of the light, the way that strokes run."""

import colorsys

import numpy as np
import pytest
from scipy import ndimage
from shapes import ink, sphere, wall

import npr

FRONT = npr.Camera.orthographic((0, 0, 5), (0, 0, 0), 2.4)
SIZE = 128
X, Y = np.meshgrid(np.linspace(-1.2, 1.2, SIZE), np.linspace(1.2, -1.2, SIZE))
INNER = np.hypot(X, Y) < 0.8
COLORED = ["anime", "graftals", "oil", "pixel", "toon", "watercolor", "ink"]
LIT = [*COLORED, "charcoal", "comic", "gooch", "hatch", "pencil"]


@pytest.mark.parametrize("name", COLORED)
def test_hues_are_kept(name):
    for paint in [(0.9, 0.15, 0.1), (0.15, 0.75, 0.2), (0.1, 0.25, 0.9)]:
        ball = sphere(material=npr.Material(paint))
        photograph = npr.buffers(ball, size=SIZE, camera=FRONT).color
        for source, view in ((ball, {"size": SIZE, "camera": FRONT}), (photograph, {})):
            if name == "graftals" and source is photograph:
                continue
            picture = getattr(npr, name)(source, **view, **({"color": 1} if name == "ink" else {}))
            found = colorsys.rgb_to_hsv(*np.median(picture[INNER], axis=0) / 255)
            assert abs((found[0] - colorsys.rgb_to_hsv(*paint)[0] + 0.5) % 1 - 0.5) < 25 / 360
            assert found[1] > 0.15


@pytest.mark.parametrize("name", LIT)
def test_the_side_that_faces_the_light_is_the_lighter(name):
    for toward in [(1, 0), (0, 1), (-0.7, -0.7), None]:
        lights = toward and [npr.Light.directional((-toward[0], -toward[1], -0.3))]
        x, y = toward or (-0.7, 0.7)  # the key light is above left
        dark = ink(getattr(npr, name)(sphere(), size=SIZE, camera=FRONT, lights=lights))
        along = X * x + Y * y
        assert dark[INNER & (along < -0.4)].mean() > dark[INNER & (along > 0.4)].mean() + 0.05


@pytest.mark.parametrize("degrees", [0, 60, 135])
def test_oil_strokes_run_along_a_pictures_stripes(degrees):
    y, x = np.mgrid[:256, :256]
    across = np.cos(np.radians(degrees)) * x + np.sin(np.radians(degrees)) * y
    stripes = 0.55 + 0.2 * np.sin(across / 9)
    # Two seeds paint the same stripes, so what differs is the strokes alone.
    first, second = (ink(npr.oil(stripes, seed=seed)) for seed in (0, 1))
    down, right = np.gradient(ndimage.gaussian_filter(first - second, 1))
    found = np.degrees(np.angle(((right + 1j * down) ** 2).sum())) / 2
    assert abs((found - degrees + 90) % 180 - 90) < 12


def test_comic_parts_black_from_black_with_a_white_line():
    black = npr.Material((0, 0, 0), specular=0, unlit=True)  # which gets no sheen
    scene = [sphere(0.7, (0, 0, 1), material=black), wall(2, material=black)]
    dark, radius = ink(npr.comic(scene, size=SIZE, camera=FRONT)), np.hypot(X, Y)
    assert dark[abs(radius - 0.7) > 0.08].min() == 1
    assert ndimage.minimum_filter(dark, 5)[abs(radius - 0.7) < 0.01].max() < 0.5
