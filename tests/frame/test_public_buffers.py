"""Buffers that other programs wrote, and the classic models' depth and normals as plain arrays."""

import json

import numpy as np
import pytest
from foreign import angles
from scipy import ndimage
from shapes import ink, line_agreement

import npr

CLASSIC = [
    "cornell_box/cornell_box.obj",
    "demosthenes-low-res.obj",
    "dragon_vrip_res2.ply",
    "fandisk.obj",
    "horse.ply",
    "igea.ply",
    "koala_low_resolution.obj",
    "nefertiti-lowres.obj",
    "spot/spot_quadrangulated.obj",
    "spot/spot_triangulated.obj",
    "stanford-bunny.obj",
    "suzanne.obj",
    "teapot.obj",
    "wingnut.obj",
]


def comic_lines(source, **options):
    request = {"comic.lines": {"edges": ("depth", "normal")}}
    return ink(npr.render(source, request, **options)["comic.lines"])


@pytest.mark.parametrize("name", CLASSIC)
@pytest.mark.slow
def test_plain_depth_and_normals_give_the_meshs_own_lines(data, name):
    scene = npr.load(data / "classic" / name)
    for size in (256, 512, 1024):
        plain = npr.render(scene, ["depth", "normal"], size=size)
        assert line_agreement(comic_lines(plain), comic_lines(scene, size=size), size / 256) > 0.95


def test_blender(data):
    folder = data / "buffers/blender"
    stored = json.loads((folder / "camera.json").read_text())
    fov = np.degrees(2 * np.arctan(np.tan(stored["angle_x"] / 2) * 3 / 4))
    camera = npr.Camera.from_opengl(stored["matrix_world"], (320, 240), fov=fov)
    exact, found = (npr.buffers(folder / "passes.exr", camera=each) for each in (camera, None))
    derived = npr.buffers({"depth": exact.depth, "camera": camera}).normal
    assert np.median(angles(exact.normal, derived)[exact.mask]) < 1
    assert np.median(angles(exact.normal, found.normal)[exact.mask]) < 2
    assert ink(npr.comic(folder / "passes.exr"))[-30:].max() == 0  # a noisy floor, to the border


def test_moderngl(data):
    stored = dict(np.load(data / "buffers/opengl.npz"))
    declared = npr.comic(stored | {"near": 0.1, "far": 100, "flip": True})
    with pytest.warns(UserWarning, match="z-buffer.*bottom-up"):
        assert np.array_equal(npr.comic(data / "buffers/opengl.npz"), declared)


def test_pyrender(data):
    path = data / "buffers/pyrender.npz"
    solid = npr.toon(path, background="transparent", outline=None)[..., 3] > 127
    assert np.array_equal(solid, np.load(path)["depth"] > 0)


def test_a_depth_estimate_outlines_the_astronaut(data):
    lines = ink(npr.lines({"disparity": data / "buffers/midas/moon.npy"})) > 0.5
    assert (lines[60:340, 240:330].any(axis=1) & lines[60:340, 350:440].any(axis=1)).all()
    assert not lines[:500, :230].any()


def test_kinect(data):
    with pytest.warns(UserWarning, match="sensor"):
        source = npr.Buffers(depth=data / "rgbd/tum/TUM_depth.png")
    out = npr.render(source, ["comic.lines", "comic.flat"])
    lines, flat = ink(out["comic.lines"]), out["comic.flat"][..., 0]
    assert lines[420:480, 250:400].sum() == 0  # the floor, down to the sensor's blind margin
    assert lines[30:60, 330:520].sum() == 0  # the partition
    assert lines[225:245, 450:510].max(axis=0).min() > 0.5  # the top of a chair
    for wall in (flat[30:90, 330:540], flat[125:165, 110:280]):
        assert ndimage.variance(wall) == 0
