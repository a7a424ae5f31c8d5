"""A renderer keeps its plan, and that changes no picture."""

import gc
import weakref

import numpy as np
import pytest
from foreign import cast
from shapes import cube, floor, sphere

import npr
from npr._render import keeping, outputs
from npr._render.registry import STYLES

GLASS = npr.Material(transmission=1)
SCENES = {
    "plain": npr.Scene(sphere(detail=2)),
    "glass": npr.Scene([cube(1, material=npr.Material("red")), sphere(detail=2, material=GLASS)]),
    "dark": npr.Scene([sphere(detail=2, material=npr.Material(0.05)), floor(9, -1)]),
}
TURN = [npr.Orbit(azimuth, azimuth / 4) for azimuth in range(0, 200, 40)]
ODD_VIEWS = [npr.Orbit(20, zoom=4), npr.Orbit(50, orthographic=True), npr.Orbit(0, fov=60)]
LAMPS = [npr.Light.point((2, 3, 2)), npr.Light.directional((1, -1, 0))]
NORMALS = """#include "lib/buffers.glsl"
out vec4 result;
void main() { result = vec4(pixel_at(gl_FragCoord.xy).normal + pixel_at(vec2(30)).color, 1); }"""
REAL_TIME = ["comic", "anime", "toon", "pixel", "lines"]


def dicts():
    casts = (cast((64, 48), eye=(x, 2.0, 4.0)) for x in (2.2, 1.0, -0.5, -2.0))
    return [{"color": own.color, "depth": own.depth, "normal": own.normal} for own in casts]


def assert_keeping_changes_nothing(monkeypatch, views, names, **options):
    kept = npr.Renderer(names, **options)
    drawn = [kept(*view) for view in views]
    monkeypatch.setattr(keeping.Keeper, "plan", lambda _, frame, describe: (describe(frame), None))
    afresh = npr.Renderer(names, **options)
    for view, arrays in zip(views, drawn, strict=True):
        for name, expected in afresh(*view).items():
            assert np.array_equal(arrays[name], expected), name


@pytest.mark.parametrize("quality", ["best", "fast"])
@pytest.mark.parametrize("kind", ["mesh", "buffers", "photograph"])
@pytest.mark.parametrize(
    "style",
    [own if own == "comic" else pytest.param(own, marks=pytest.mark.slow) for own in STYLES],
)
def test_a_kept_plan_draws_the_same_bytes(style, kind, quality, still_life, monkeypatch):
    if kind != "mesh" and (style == "wireframe" or (style, kind) == ("graftals", "photograph")):
        style = {"style": "shader", "glsl": NORMALS}
    views = {
        "mesh": [(still_life, camera) for camera in TURN + ODD_VIEWS],
        "buffers": [(own,) for own in dicts()],
        "photograph": [(own["color"],) for own in dicts()],
    }[kind]
    assert_keeping_changes_nothing(monkeypatch, views, {"": style}, size=(64, 48), quality=quality)


@pytest.mark.parametrize("lights", [None, LAMPS])
def test_scenes_and_views_may_change_under_a_kept_plan(lights, monkeypatch):
    views = [(own, camera) for own in SCENES.values() for camera in TURN[:4] + ODD_VIEWS[:1]]
    views += [(own, TURN[1]) for own in [*SCENES.values()] * 2]
    names = ["anime", "depth", "shadow"]
    assert_keeping_changes_nothing(monkeypatch, views, names, size=48, lights=lights)


@pytest.mark.parametrize("style", REAL_TIME)
def test_the_passes_are_not_described_again(style, monkeypatch):
    calls, describe = [], outputs._described
    monkeypatch.setattr(outputs, "_described", lambda *own: calls.append(1) or describe(*own))
    for views in ([(SCENES["glass"], camera) for camera in TURN], [(own,) for own in dicts()]):
        calls.clear()
        renderer = npr.Renderer(style, size=(64, 48), quality="fast")
        for view in views:
            renderer(*view)
        assert len(calls) == 2


def test_a_kept_plan_does_not_hold_the_callers_arrays():
    renderer, frames = npr.Renderer("comic"), dicts()
    alive = [weakref.ref(array) for own in frames for array in own.values()]
    for number in range(len(frames)):
        renderer(frames[number])
    del frames
    gc.collect()
    assert not any(own() is not None for own in alive)
