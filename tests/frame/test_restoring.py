"""Exact buffers are drawn as they are, and the faults of inexact ones do not show."""

import numpy as np
import pytest
from foreign import PAINTS, angles, cast
from scipy import ndimage
from shapes import ink, line_agreement

import npr

ROUNDINGS = {
    "millimetres": lambda depth: np.rint(depth * 1000).astype(np.uint16),
    "centimetres, as metres": lambda depth: depth.round(2),
    "float16": lambda depth: depth.astype(np.float16),
    "8 bits": lambda depth: np.rint(depth / depth.max() * 254).astype(np.uint8),
}


def comic_lines(source):
    return ink(npr.render(source, "comic.lines")["comic.lines"])


def away_from_edges(truth, pixels):
    faces = np.where(truth.id == 2, 9, truth.world @ [1, 2, 4]) + 20 * truth.id
    edges = ndimage.morphological_gradient(faces, 3) > 0
    return truth.mask & ~ndimage.binary_dilation(edges, iterations=pixels)


@pytest.mark.parametrize("rounding", ROUNDINGS)
def test_rounded_depth_is_smoothed_back(rounding):
    truth = cast((400, 300))
    source = {"depth": ROUNDINGS[rounding](truth.depth), "camera": truth.camera}
    out = npr.render(source, ["normal", "depth"])
    solid = npr.toon(source, background="transparent", outline=None)[..., 3] > 127
    assert np.array_equal(solid, truth.mask)
    assert np.array_equal(out["depth"], source["depth"])
    assert np.percentile(angles(out["normal"], truth.normal)[away_from_edges(truth, 3)], 95) < 4
    lines = comic_lines(source)
    assert (lines[away_from_edges(truth, 6)] > 0.2).mean() < 1e-3  # no contour rings
    assert line_agreement(lines, comic_lines({"depth": truth.depth}), 2) > 0.9


def test_a_rounded_distance_is_smoothed_back():
    truth = cast((400, 300))
    source = {"depth": truth.distance.round(2), "depth_kind": "distance", "camera": truth.camera}
    errors = angles(npr.buffers(source).normal, truth.normal)
    assert np.percentile(errors[away_from_edges(truth, 3)], 95) < 4


def test_an_exact_floor_with_one_depth_to_a_row_is_not_smoothed():
    rows = np.linspace(0.2, 1, 200, dtype=np.float32)[:, None]
    depth = np.tile(1 / rows, 200)
    depth[100:, 80:120] = depth[102:, 80:120].min(initial=9) + 0 * rows[100:]
    assert npr.Buffers(depth=depth).depth_kind is None
    normal = npr.buffers({"depth": depth}).normal
    assert angles(normal[102:, 82:118], np.array([0, 0, 1])).max() < 0.1


@pytest.mark.parametrize("dtype", ["f4", "f2"])
def test_rough_exact_depth_with_gaps_is_not_mended(dtype):
    y, x = np.mgrid[:200, :200]
    depth = (2 + 0.01 * np.sin(1.3 * x) * np.sin(0.9 * y) + 0.002 * y) * (x % 20 > 2)
    solid = npr.toon({"depth": depth.astype(dtype)}, background="transparent", outline=None)
    assert np.array_equal(solid[..., 3] > 127, depth > 0)


def test_own_buffers_are_treated_like_any_others(still_life):
    view = npr.buffers(still_life, size=128)
    view.depth, view.normal = view.depth.astype(np.float16), None
    plain = {"depth": view.depth, "id": view.id, "camera": view.camera}
    assert angles(npr.buffers(view).normal, npr.buffers(plain).normal)[view.mask].max() < 0.5


@pytest.fixture(scope="module")
def measured():
    """As a triangulating sensor sees it: noise and steps in disparity, and holes."""
    truth, random = cast((480, 360), floor=1e9, eye=(2, 3.5, 3.5)), np.random.default_rng(0)
    waves = 6 * ndimage.gaussian_filter(random.normal(size=truth.depth.shape), 8)
    disparity = np.rint(700 / truth.depth + waves + random.normal(0, 0.3, waves.shape))
    holes = ndimage.binary_dilation(random.random(waves.shape) < 0.002)
    return truth, np.where(holes, 0, 7e5 / disparity).astype(np.uint16)


def test_a_sensors_depth_is_mended(measured):
    truth, depth = measured
    with pytest.warns(UserWarning, match="depth_kind='sensor'"):
        source = npr.Buffers(depth=depth, camera=truth.camera)
    lines, clear = comic_lines(source), away_from_edges(truth, 10)
    rim = (truth.id == 2) & ~ndimage.binary_erosion(truth.id == 2) & (truth.world[..., 1] > 0)
    assert ndimage.maximum_filter(lines, 7)[rim].min() > 0.5
    assert lines[clear].sum() < 5
    errors = angles(npr.buffers(source).normal, truth.normal)
    assert np.percentile(errors[clear & (truth.id != 2)], 95) < 4  # flat walls
    assert np.array_equal(npr.Buffers(depth=depth, depth_kind="sensor").depth, depth)


def test_declared_z_is_never_mended(measured):
    source = {"depth": measured[1], "depth_kind": "z"}
    solid = npr.toon(source, background="transparent", outline=None)[..., 3] > 127
    assert np.array_equal(solid, measured[1] > 0)


def test_an_estimators_soft_edges_get_one_line():
    truth = cast((480, 360), floor=1e9, eye=(2, 3.5, 3.5))
    source = {"disparity": ndimage.gaussian_filter(1 / truth.depth, 2.5) * 40 - 7}
    assert npr.buffers(source).depth_kind == "estimate"
    lines = comic_lines(source)
    rim = (truth.id == 2) & ~ndimage.binary_erosion(truth.id == 2) & (truth.world[..., 1] > 0.7)
    assert ndimage.maximum_filter(lines, 7)[rim].min() > 0.5
    assert lines[ndimage.binary_dilation(rim, iterations=8)].sum() < 3.5 * rim.sum()
    assert lines[away_from_edges(truth, 8)].sum() < 5


@pytest.mark.parametrize("with_albedo", [False, True])
def test_a_path_tracers_noise_makes_no_crumbs(with_albedo):
    truth = cast((400, 300))
    noise = np.random.default_rng(0).gamma(25, 1 / 25, (*truth.depth.shape, 1))
    source = {"depth": truth.depth, "normal": truth.normal, "color_space": "linear"}
    source |= {"albedo": truth.albedo**2.2} if with_albedo else {}
    source["color"] = np.where(truth.mask[..., None], truth.linear * noise, 1)
    flat = npr.render(source, "comic.flat")["comic.flat"][..., 0]
    assert sum(ndimage.label(flat == grey)[1] for grey in np.unique(flat)) < 60


def test_colour_without_albedo_is_painted_in_flat_colours(truth):
    flat = npr.render((truth.color, truth.depth), "anime.flat")["anime.flat"] / 255
    for number in (2, 3):
        colors = flat[ndimage.binary_erosion(truth.id == number, iterations=2)]
        assert colors.std(axis=0).max() < 0.02
        assert np.allclose(np.median(colors, axis=0), PAINTS[number], atol=0.13)
    shade = npr.render((truth.color, truth.depth), "anime.shade")["anime.shade"][..., 0]
    ball, lit = ndimage.binary_erosion(truth.id == 2, iterations=2), truth.linear[..., 0]
    assert shade[ball & (lit > 0.5)].max() == 0
    assert shade[ball & (lit < 0.11)].min() == 255


def test_a_texture_outlives_the_parting_of_light_from_colour(truth):
    color, eye = truth.color.copy(), np.zeros_like(truth.mask)
    y, x = map(round, ndimage.center_of_mass(truth.id == 2))
    eye[y - 4 : y + 4, x - 4 : x + 4] = True
    color[eye] = 10
    assert npr.anime((color, truth.depth))[eye].max() < 60


@pytest.mark.parametrize("size", [None, (333, 250)])
@pytest.mark.parametrize("with_normals", [False, True])
def test_a_sloping_floor_has_no_line_along_the_border(with_normals, size):
    truth = cast(camera=npr.Camera((9, 0.5, 9), (12, -0.3, 10), up=(0.1, 1, 0), fov=25), floor=1e9)
    source = {"depth": truth.depth} | ({"normal": truth.normal} if with_normals else {})
    assert (truth.id == 1).all()
    outputs = {name: name for name in ("comic.lines", "lines", "anime.lines")}
    outputs |= {"hatch": {"darkness": 0}}
    outputs |= {m: {"style": "toon.lines", "outline": m} for m in ("roberts", "sobel", "scharr")}
    for name, picture in npr.render(source, outputs, size=size).items():
        assert ink(picture).max() < 0.1, name


def test_enlarged_buffers_draw_nothing_on_a_steep_face(truth):
    lines = ink(npr.lines({"depth": truth.depth, "normal": truth.normal}, size=(720, 540)))
    assert lines[np.kron(away_from_edges(truth, 3), np.ones((3, 3), bool))].max() < 0.1


def test_a_sensor_with_no_noise_draws_no_cracks_on_a_ball():
    y, x = np.mgrid[-1:1:160j, -1:1:160j]
    inside = np.hypot(x, y) < 0.8
    depth = np.where(inside, 4 - np.sqrt((0.64 - x * x - y * y).clip(0)), 0)
    buffers = {"depth": np.rint(1000 * depth).astype(np.uint16), "depth_kind": "sensor"}
    lines = npr.render(buffers, "comic.lines")["comic.lines"]
    assert (lines[np.hypot(x, y) < 0.65] == 255).all()
