"""What parts are taken for, and that a declared role wins."""

import re

import numpy as np
import pytest
from shapes import cube, differing, floor, ink, inside_out, sphere, wall

import npr
from npr._gpu import glsl
from npr._scene import constants

PALE, DEEP = (0.93, 0.72, 0.58), (0.36, 0.22, 0.15)
TAN = (0.72, 0.48, 0.34)


def roles(*meshes):
    return [part.role for part in npr.Scene(list(meshes)).parts]


def flat_ink(source, part=None, **options):
    out = npr.render(source, ["comic.flat", "id"], size=160, **options)
    return ink(out["comic.flat"])[out["id"] == part if part else out["id"] > 0].mean()


def doll(skin, head_name="", eyes=False):
    """A head, a coat and a hand."""
    paint, black = npr.Material(skin), npr.Material("black")
    meshes = [
        sphere(0.5, (0, 1.3, 0), name=head_name, material=paint),
        cube(1.6, material=npr.Material("navy")),
        sphere(0.25, (0.95, 0, 0), material=paint),
    ]
    return meshes + [sphere(0.06, (x, 1.35, 0.44), 2, material=black) for x in (-0.18, 0.18)] * eyes


@pytest.mark.parametrize("skin", [PALE, TAN, DEEP])
def test_a_figure_has_skin_of_its_own_colour(skin):
    assert roles(*doll(skin, "Doll_Head.001")) == ["skin", "figure", "skin"]


@pytest.mark.parametrize("skin", [PALE, TAN])
def test_eyes_make_a_figure_without_any_name(skin):
    assert roles(*doll(skin, eyes=True))[:3] == ["skin", "figure", "skin"]


@pytest.mark.parametrize(("color", "name"), [(PALE, ""), (PALE, "HeadLight"), ("gray", "head")])
def test_a_colour_or_a_name_alone_is_no_evidence(color, name):
    assert set(roles(*doll(color, name))) == {"object"}


def test_object_switches_a_guess_off():
    scene = npr.Scene(doll(TAN, "head"))
    assert flat_ink(scene, 1) + 0.1 < flat_ink(scene.edited("head", role="object"), 1)
    assert scene.edited("head", role="object").parts[0][-2:] == ("object", "declared")


def test_skin_color_picks_texels_of_any_colour():
    paint = np.zeros((8, 8, 3))
    paint[:, :4], paint[:, 4:] = (0.2, 0.5, 0.2), (0.6, 0.3, 0.6)
    page = wall(material=npr.Material(texture=paint, skin_color=(0.2, 0.5, 0.2), specular=0))
    flat = npr.render(page, "comic.flat", size=100, camera=npr.Orbit(0, 0))["comic.flat"]
    assert flat[50, 25, 0] == 255 > flat[50, 75, 0]


def test_shadows_show_on_a_floor_of_the_colour_of_skin():
    scene = [sphere(centre=(0, 1, 0)), floor(30, material=npr.Material(PALE))]
    out = npr.render(scene, ["comic.flat", "id", "shadow"], size=200)
    shaded, tones = out["shadow"][out["id"] == 2] > 0.5, ink(out["comic.flat"])[out["id"] == 2]
    assert tones[shaded].mean() > tones[~shaded].mean() + 0.1


def test_tone_changes_little_from_one_tan_to_the_next():
    inks = [
        flat_ink(sphere(material=npr.Material((red, *TAN[1:]))))
        for red in np.linspace(0.55, 0.85, 12)
    ]
    assert min(inks) > 0.04
    assert abs(np.diff(inks)).max() < 0.1


def test_shade_changes_little_as_a_material_gets_nearly_black():
    inks = [
        ink(npr.toon(sphere(material=npr.Material(grey)), size=64))[24:40, 24:40].mean()
        for grey in np.linspace(0.18, 0.32, 15)
    ]
    assert abs(np.diff(inks)).max() < 0.03


@pytest.mark.parametrize(("radius", "role"), [(1.03, "hull"), (0.97, "object"), (1.6, "object")])
def test_only_a_shell_that_wraps_closely_is_a_hull(radius, role):
    figure = sphere(material=npr.Material(double_sided=False))
    assert roles(figure, inside_out(sphere(radius)))[1] == role


@pytest.mark.parametrize("style", ["anime", "comic", "watercolor", "pixel"])
def test_a_declared_hull_is_left_out_even_with_a_line_width(style):
    ball, shell = sphere(), inside_out(sphere(1.5, material=npr.Material("black", role="hull")))
    options = {} if style == "pixel" else {"line_width": 2}
    drawn = getattr(npr, style)([ball, shell], size=128, camera=npr.Orbit(0, 0), **options)
    assert ink(drawn)[64, 12:22].mean() < 0.2


def test_tones_do_not_jump_as_a_floor_grows():
    ball = sphere(centre=(0, 1, 0), material=npr.Material("gray"))
    view = {"camera": npr.Camera((0, 3, 5), (0, 0.5, 0))}
    grounds = (floor(half, material=npr.Material(0.3)) for half in np.arange(1.4, 3.6, 0.1))
    inks = [flat_ink([ball, ground], 2, shadows=False, **view) for ground in grounds]
    assert inks[0] > inks[-1] + 0.1
    assert abs(np.diff(inks)).max() < 0.06


def test_declared_ground_is_not_framed_and_a_declared_object_is():
    def covered(half, role):
        scene = [sphere(centre=(0, 1, 0)), floor(half, material=npr.Material(role=role))]
        return (npr.render(scene, "id", size=64)["id"] == 1).mean()

    assert covered(2, "ground") == pytest.approx(covered(9, None), abs=0.01)
    assert covered(9, "object") < covered(9, None) / 10


def test_object_draws_an_even_blend_as_it_is_and_not_as_glass():
    pane = sphere(material=npr.Material("blue", alpha=0.6, blend=True))
    scene = npr.Scene([pane, cube(0.5)])
    assert "glass" in scene.parts[0].reason
    assert "glass" not in scene.edited(1, role="object").parts[0].reason
    assert differing(npr.anime(scene, size=96), npr.anime(scene.edited(1, role="object"), size=96))


def test_an_unknown_role_is_refused():
    with pytest.raises(ValueError, match="ground"):
        npr.Material(role="floor")


def test_python_and_glsl_agree_on_the_object_table():
    text = (glsl.ROOT / "lib/objects.glsl").read_text()
    flags = re.findall(r"bool (?:is|has)_(\w+)\(float id\) { return has_flag\(id, (\d+)\)", text)
    assert len(flags) == 8
    assert all(getattr(constants, name.upper()) == int(flag) for name, flag in flags)
    assert f"TEXELS_AN_OBJECT = {constants.TEXELS};" in text
    assert f"OBJECT_SKIN_TEXEL = {constants.SKIN_TEXELS.start};" in text


def test_public_models(data):
    mage = npr.load(data / "scenes/Mage.glb")
    assert {part.role for part in mage.parts} == {"figure"}
    assert len(mage.without("Spellbook*").animations) == len(mage.animations) > 0
    girl = npr.load(data / "anime/just_a_girl/scene.gltf")
    assert any("eyes" in part.reason and "its skin is" in part.reason for part in girl.parts)
    for name in ("gltf/CesiumMilkTruck.glb", "gltf/Duck.glb", "scenes/viking_room/viking_room.obj"):
        assert {part.role for part in npr.load(data / name).parts} == {"object"}
