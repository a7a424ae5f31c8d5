"""glTF's cameras and punctual lights."""

import math

import numpy as np
import pytest
from gltf_builder import Builder
from PIL import Image
from shapes import project

import npr
from npr._cli import main

PERSPECTIVE = {"type": "perspective", "perspective": {"yfov": math.pi / 2, "znear": 0.1}}
PARALLEL = {"type": "orthographic", "orthographic": {"xmag": 2, "ymag": 2, "znear": 0, "zfar": 9}}


@pytest.fixture
def document(tmp_path):
    return Builder(tmp_path / "a.gltf")


def add_cameras(document, *cameras, **node):
    document.json["cameras"] = list(cameras)
    document.json["nodes"] += [
        {"camera": number, "translation": [0, 0, 4], **node} for number in range(len(cameras))
    ]


def add_lights(document, *lights):
    """Each is a light's JSON and its node's translation."""
    document.json["extensions"] = {"KHR_lights_punctual": {"lights": [own for own, _ in lights]}}
    document.json["nodes"] += [
        {"extensions": {"KHR_lights_punctual": {"light": number}}, "translation": place}
        for number, (_, place) in enumerate(lights)
    ]


def test_cameras_project_as_the_specification_says(document):
    add_cameras(document, PERSPECTIVE, PARALLEL, scale=[3, 3, 3])  # which cameras ignore
    near, parallel = (camera.resized(101) for camera in document.load().cameras)
    assert np.allclose(project((1, 2, 0), near), (50 + 50.5 / 4, 50 - 50.5 / 2))
    assert np.allclose(project((1, 2, 0), parallel), (50 + 50.5 / 2, 50 - 50.5))


def test_a_camera_follows_its_animation_and_the_up_axis(document):
    add_cameras(document, PERSPECTIVE)
    document.animate(1, "translation", [0, 2], [[0, 0, 4], [6, 0, 4]])
    assert np.allclose(document.load().at(1).cameras[0].eye, (3, 0, 4))
    assert np.allclose(document.load(up="z").at(1).cameras[0].eye, (3, 4, 0))


def test_lights_keep_their_ratios_and_light_the_subject_fully(document):
    cone = {"innerConeAngle": 0.25, "outerConeAngle": 0.5}
    add_lights(
        document,
        ({"type": "directional", "intensity": 300, "color": [1, 0.2158605, 0]}, [0, 0, 0]),
        ({"type": "point", "intensity": 1600}, [0.5, 0.5, 4]),
        ({"type": "spot", "intensity": 400, "spot": cone}, [0.5, 0.5, 2]),
    )
    sun, bulb, spot = document.load().lights
    assert np.allclose(sun.color, (1, 128 / 255, 0), atol=1e-3)
    assert np.allclose([sun.direction, spot.direction], (0, 0, -1))
    assert np.allclose(bulb.position, (0.5, 0.5, 4))
    assert (spot.angle, spot.softness) == pytest.approx((math.degrees(0.5), 0.5))
    at_centre = sun.intensity, bulb.intensity / 4**2, spot.intensity / 2**2
    assert at_centre == pytest.approx((0.6, 0.2, 0.2))


def test_a_faulty_camera_does_not_cost_the_model(document):
    add_cameras(document, {"type": "perspective", "perspective": {"yfov": 0}}, PERSPECTIVE)
    with pytest.warns(UserWarning, match=r"nodes\[1\] is left out"):
        assert len(document.load().cameras) == 1


def test_the_command_line_uses_them(document, tmp_path, capsys):
    add_cameras(document, PERSPECTIVE, PARALLEL)
    add_lights(document, ({"type": "point", "color": [1, 0, 0]}, [0, 0, 1]))
    scene, out = document.load(), tmp_path / "a.png"
    command = ["render", str(document.path), "-o", str(out), "-s", "color", "--size", "32"]
    assert main([*command, "--camera", "1", "--lights"]) == 0
    expected = npr.buffers(scene, size=32, camera=scene.cameras[1], lights=scene.lights).color
    assert np.array_equal(Image.open(out), expected)
    for flags, cause in (
        (["--camera", "2"], "--camera must be"),
        (["--camera", "0", "--zoom", "2"], "cannot be combined with --zoom"),
    ):
        assert main([*command, *flags]) != 0
        assert cause in capsys.readouterr().err
    assert main(["render", "sample:knot", "-o", str(out), "--lights"]) != 0
    assert "needs a file that has lights" in capsys.readouterr().err


def test_every_camera_of_a_city_sees_it(data):
    city = npr.load(data / "scenes/VC.glb").at(3)
    assert len(city.cameras) == 14
    for camera in city.cameras:
        assert npr.render(city, "mask", size=32, camera=camera)["mask"].mean() > 0.95
