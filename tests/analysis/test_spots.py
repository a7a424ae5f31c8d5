"""Small dark marks: who may have them, and how their fill fades near its limits."""

import numpy as np
import pytest
from shapes import cube, floor, ink, wall

import npr

VIEW = {"camera": npr.Camera.orthographic((0, 0, 5), (0, 0, 0), 2.56), "size": 512}
RADIUS = np.hypot(*np.mgrid[:512, :512] - 255.5)


def marked(radius=6, grey=0.25, ground=1.0):
    paint = np.where(radius > RADIUS, grey, ground)[..., None].repeat(3, axis=2)
    return npr.Scene(wall(1.28, material=npr.Material(texture=paint, specular=0)))


def fill(scene, radius=6):
    return ink(npr.lines(scene, kinds=["spot"], **VIEW))[0.7 * radius > RADIUS].mean()


@pytest.mark.parametrize("role", ["object", "wall"])
@pytest.mark.parametrize("style", [npr.lines, npr.comic, npr.hatch, npr.ink])
def test_a_role_keeps_a_spot_from_being_filled(style, role):
    paint = np.where((RADIUS < 4)[..., None], (0.7, 0.1, 0.45), 1.0)  # not black by its own tone
    scene = npr.Scene(wall(1.28, material=npr.Material(texture=paint, specular=0)))
    bare = {"line_width": 0} if style is npr.comic else {}
    guessed, declared = (
        ink(style(own, **VIEW, **bare))[RADIUS < 2].mean()
        for own in (scene, scene.edited(1, role=role))
    )
    assert guessed > 0.85
    assert declared < guessed - 0.1


def test_a_spot_stays_filled_when_a_dark_thing_in_front_overlaps_it():
    brim = cube(1).transformed(scale=(2, 1, 0.01), translate=(0, 0.56, 1))
    scene = npr.Scene([*marked(16).meshes, brim.replace(material=npr.Material((0.6, 0, 0)))])
    assert fill(scene, 12) > 0.95


@pytest.mark.parametrize("size", [512, 1536])
def test_a_mark_is_filled_solid_at_any_size_of_page(size):
    drawn = ink(npr.lines(marked(20), kinds=["spot"], **VIEW | {"size": size}))
    middle = slice(size // 2 - size // 48, size // 2 + size // 48)
    assert drawn[middle, middle].mean() > 0.95


def test_the_parts_say_which_may_have_spots():
    assert "spots" in marked(20).parts[0].reason
    assert "spots" not in marked(20, grey=0.7).parts[0].reason
    assert "spots" not in marked(20).edited(1, role="object").parts[0].reason


def test_a_plain_dark_part_is_a_spot_on_a_lone_subject_but_not_in_an_environment():
    dot = cube(0.05).transformed(translate=(0, 0, 0.05)).replace(material=npr.Material((0.6, 0, 0)))
    card = marked(0).meshes[0]
    assert fill(npr.Scene([card, dot])) > 0.9
    street = npr.Scene([card, dot, floor().transformed(translate=(0, -1.3, 0))])
    assert fill(street.edited(3, role="ground")) == 0


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("radius", np.arange(22, 35)),
        ("grey", np.arange(70, 92, 2) / 255),
        ("ground", np.arange(140, 120, -1) / 255),
    ],
)
def test_a_fill_fades_across_each_limit(name, values):
    given = [{"radius": 18, name: value} for value in values]
    fills = np.array([fill(marked(**own), own["radius"]) for own in given])
    assert fills[0] > 0.95
    assert fills[-1] == 0
    assert np.abs(np.diff(fills)).max() < 0.3
