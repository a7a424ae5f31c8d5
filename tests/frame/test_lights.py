"""Lights and shadows against NumPy."""

import numpy as np
import pytest
from scipy import ndimage
from shapes import cube, floor, hit_sphere, linear, points, sphere

import npr

WHITE = npr.Material()
ABOVE = npr.Camera((0, 9, 5), (0, 0, 0), fov=40)


def diffuse_of(view):
    return (linear(view.color / 255) - 0.2) / 0.8


def lambert(light, position, normal, intensity):
    if light.kind == "directional":
        toward, strength = -light.direction, 1.0
    else:
        offset = light.position - position
        distance = np.linalg.norm(offset, axis=-1, keepdims=True)
        toward, strength = offset / distance, (light.distance / distance) ** 2
    if light.kind == "spot":
        outer, inner = np.cos(np.radians([light.angle, light.angle * (1 - light.softness)]))
        t = np.clip(((-toward @ light.direction)[..., None] - outer) / (inner - outer), 0, 1)
        strength = strength * t * t * (3 - 2 * t)
    facing = np.maximum((normal * toward).sum(-1, keepdims=True), 0)
    return intensity * linear(np.array(light.color)) * strength * facing


def random_lights(count):
    random = np.random.default_rng(1)
    for i in range(count):
        place = random.normal(size=3)
        place *= 3 / np.linalg.norm(place)
        options = {"color": random.random(3), "intensity": 1.5 / count if count > 3 else 0.5}
        yield [
            npr.Light.point(place, distance=2.2, **options),
            npr.Light.spot(place, -place, 15, softness=0.5, distance=2.2, **options),
            npr.Light.directional(place, **options),
        ][i % 3]


@pytest.mark.parametrize("count", [1, 3, 500])
def test_plain_shading_is_lambert(count):
    lights = list(random_lights(count))
    view = npr.buffers(
        sphere(material=WHITE), lights=lights, size=48, antialias=False, shadows=False
    )
    normal = (view.normal * [1, -1, -1]) @ view.camera.world_to_camera[:3, :3]
    expected = sum(lambert(light, points(view), normal, light.intensity) for light in lights)
    assert expected[view.mask].max() > 0.05
    assert abs(diffuse_of(view) - np.minimum(expected, 1))[view.mask].max() < 0.008


def test_many_lights_of_unset_intensity_do_not_blow_out():
    lights = [
        npr.Light.point(light.position) for light in random_lights(300) if light.kind == "point"
    ]
    view = npr.buffers(sphere(material=WHITE), lights=lights, size=32)
    assert 0.3 < diffuse_of(view)[view.mask].mean() < 0.95


def test_key_light_follows_the_camera_from_above_left():
    for azimuth in (0, 140):
        view = npr.buffers(sphere(), camera=npr.Orbit(azimuth), size=32, background="black")
        row, column = np.unravel_index(view.color[..., 0].argmax(), (32, 32))
        assert row < 12
        assert column < 12


SHADOW_LIGHTS = {
    "directional": npr.Light.directional((1, -1.5, 0.3)),
    "far point": npr.Light.point((-5, 9, 1)),
    "point in the scene": npr.Light.point((-0.9, 2.4, 0.2)),
    "spot": npr.Light.spot((-2, 4, 0), (2, -4, 0), 50),
}


def blocked(light, position):
    toward = -light.direction if light.position is None else light.position - position
    return hit_sphere(position, np.broadcast_to(toward, position.shape), 0.6, (0, 1, 0)) > 0


@pytest.mark.usefixtures("rasteriser")
@pytest.mark.parametrize("name", SHADOW_LIGHTS)
def test_shadow_lies_where_geometry_puts_it(name):
    light = SHADOW_LIGHTS[name]
    scene = npr.Scene([floor(), sphere(0.6, (0, 1, 0))])
    view = npr.buffers(scene, lights=[light], camera=ABOVE, size=400)
    expected = blocked(light, points(view))
    ground = view.id == 1
    inside, outside = (
        ndimage.binary_erosion(region & ground, iterations=3) for region in (expected, ~expected)
    )
    assert inside.sum() > 300
    assert view.shadow[inside].min() > 0.5
    assert view.shadow[outside].max() < 0.5
    assert view.shadow[ndimage.binary_erosion(outside, iterations=5)].max() < 0.05  # no acne


def test_each_light_casts_its_share_unless_told_not_to():
    scene = npr.Scene([floor(), sphere(0.6, (0, 1, 0))])
    left = npr.Light.directional((1, -1, 0), intensity=0.75)
    for casts, share in ((None, 0.25), (False, 0)):
        right = npr.Light.directional((-1, -1, 0), intensity=0.25, shadows=casts)
        view = npr.buffers(scene, lights=[left, right], camera=ABOVE, size=128)
        for light, expected in ((left, 0.75), (right, share)):
            region = blocked(light, points(view)) & (view.id == 1)
            assert np.median(view.shadow[region]) == pytest.approx(expected, abs=0.01)


@pytest.mark.usefixtures("rasteriser")
@pytest.mark.parametrize("detail", [1, 2, 4])
def test_a_lone_sphere_does_not_shadow_itself(detail):
    on, off = (npr.buffers(sphere(detail=detail), size=128, shadows=s).color for s in (True, False))
    assert abs(on.astype(int) - off).max() <= 6


@pytest.mark.usefixtures("rasteriser")
def test_a_box_shadow_touches_its_base():
    view = npr.buffers(
        npr.Scene([floor(), cube(1, (0, 0.5, 0))]),
        lights=[npr.Light.directional((1, -1, 0))],
        camera=npr.Camera.orthographic((0, 5, 0), (0, 0, 0), 4),
        size=256,
    )
    assert view.id[128, 160] == 1
    assert np.array_equal(np.flatnonzero(view.shadow[128] > 0.5)[[0]], [160])
    assert abs(np.flatnonzero(view.shadow[128] > 0.5)[-1] - 223) <= 2
