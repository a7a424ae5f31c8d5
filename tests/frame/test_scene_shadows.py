"""Shadows in large scenes, and what the default light gets through."""

import numpy as np
import pytest
from scipy import ndimage
from shapes import cube, floor, hit_sphere, inside_out, points, sphere, street

import npr
from npr._frame.scenes import batches
from npr._geometry.strokes import tracing

pytestmark = pytest.mark.usefixtures("rasteriser")
SUNWARD = np.array([-0.3, 1, 0.4])
SUN = [npr.Light.directional(-SUNWARD)]
CENTRE = (0, 0.5, 0)


def walk(step):
    eye = np.array([-1, 1.6, 5 - 0.37 * step])
    return npr.Camera(eye, eye + np.array([0.2 + 0.02 * step, -0.25, -1]), fov=50)


@pytest.mark.parametrize(
    "light",
    [SUN[0], npr.Light.point((-2, 4, 2)), npr.Light.spot((-2, 4, 2), (1, -2, -1))],
    ids=repr,
)
@pytest.mark.slow
def test_a_ball_in_a_long_street_has_the_shadow_of_a_ray_cast(light):
    scene = npr.Scene([sphere(0.5, CENTRE), *street()])
    for step in range(0, 8, 2):
        view = npr.buffers(scene, size=256, camera=walk(step), lights=[light])
        world = points(view)
        toward = SUNWARD if light.position is None else light.position - world
        truth = hit_sphere(world, np.broadcast_to(toward, world.shape), 0.5, CENTRE) > 0
        ground = (view.id == 2) & (abs(world[..., ::2]) < 1.4).all(axis=2)
        wrong = ground & (truth != (view.shadow > 0.5))
        assert (truth & ground).sum() > 200
        # Errors keep to a thin band along the true edge, from every place on the walk.
        assert not (wrong & ndimage.binary_erosion(truth, iterations=3)).any()
        assert not (wrong & ~ndimage.binary_dilation(truth, iterations=2)).any()


def test_shadows_hold_still_as_the_camera_slides():
    """Sliding by a whole pixel over level ground must shift the shadows and change nothing."""
    scene, size, height = npr.Scene([sphere(0.5, CENTRE), *street()]), 128, 6
    pixel = 2 * height * np.tan(np.radians(20)) / size
    views = [
        npr.buffers(
            scene, size=size, lights=SUN, camera=npr.Camera((x, height, 0), (x, 0, 0), fov=40)
        )
        for x in (0, 7 * pixel)
    ]
    ground = (views[0].id[:, 7:] == 2) & (views[1].id[:, :-7] == 2)
    first, second = views[0].shadow[:, 7:][ground], views[1].shadow[:, :-7][ground]
    assert ((first > 0.1) & (first < 0.9)).sum() > 30
    assert abs(first - second).max() < 0.03


ENCLOSURES = {
    "hull": [inside_out(sphere(1.02))],
    "dome": [inside_out(sphere(30, detail=2))],
    "room": [cube(14, (0, 6, 0))],
    "furnished room": [cube(14, (0, 6, 0)), cube(2, (-5, 0, -5)), cube(2, (5, 0, -5))],
}


def shadow_on_ball(around, **options):
    out = npr.buffers([sphere(), *around], size=64, camera=npr.Camera((2, 1.5, 5)), **options)
    return out.shadow[(out.id == 1) & (out.normal @ (-0.5, 0.6, 0.6) > 0.5)].mean()


@pytest.mark.parametrize("name", ENCLOSURES)
def test_the_default_light_gets_in_and_a_users_does_not(name):
    assert shadow_on_ball(ENCLOSURES[name]) < 0.01
    assert shadow_on_ball(ENCLOSURES[name], lights=SUN) > 0.99


def test_a_material_may_cast_no_shadow():
    roof = floor(4, 3)
    assert shadow_on_ball([roof], lights=SUN) == 1
    assert (
        shadow_on_ball([roof.replace(material=npr.Material(cast_shadows=False))], lights=SUN) == 0
    )
    ghost = npr.Material(cast_shadows=False)
    assert not npr.buffers(
        [sphere(material=ghost), floor(y=-1, material=ghost)], size=32
    ).shadow.any()


def test_skipping_what_is_out_of_view_changes_no_pixel(monkeypatch):
    balls = [sphere(0.4, (x, 0.4, z), 3) for x in range(-4, 5, 2) for z in range(-30, 12, 3)]
    outputs = ["id", "depth", "shadow", "lines", "ink", "wireframe"]
    culled = npr.render([*balls, *street()], outputs, size=96, camera=walk(0))
    for module in (batches, tracing):
        monkeypatch.setattr(module, "FEWEST_FACES", np.inf)
    whole = npr.render([*balls, *street()], outputs, size=96, camera=walk(0))
    assert [name for name in outputs if not np.array_equal(culled[name], whole[name])] == []
