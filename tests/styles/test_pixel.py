"""Pixel art."""

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage
from shapes import cube, floor, sphere, to_view
from skimage import feature

import npr
from npr.styles._pixel.dither import METHODS, ranks

PLAIN = {
    "pixel_size": 1,
    "outline": False,
    "edge_method": None,
    "smoothing": 0,
    "palette": "monochrome",
    "dither_strength": 1,
}
CELLS = {"pixel_size": 4, "upscale": False}


def colors(image):
    return {tuple(color) for color in image.reshape(-1, image.shape[-1]).tolist()}


def layer(name, source, **options):
    return npr.render(source, f"pixel.{name}", **options)[f"pixel.{name}"][..., 0]


def test_the_papers_matrix_gives_all_65_levels():
    assert (ranks("ordered8")[:2] + 1).tolist() == [
        [1, 49, 13, 61, 4, 52, 16, 64],
        [33, 17, 45, 29, 36, 20, 48, 32],
    ]
    greys = np.repeat(np.arange(65) / 64, 8) * np.ones((8, 1))
    tiles = (
        npr.pixel(greys, dither="ordered8", **PLAIN)[..., 0].reshape(8, 65, 8).swapaxes(0, 1) > 0
    )
    assert np.array_equal(tiles, ranks("ordered8") < np.arange(65)[:, None, None])


@pytest.mark.parametrize("method", METHODS[1:])
def test_dither_keeps_the_tone_and_strength_scales_it(method):
    for level in (0.25, 0.5, 0.75):
        picture = npr.pixel(np.full((64, 64), level), dither=method, **PLAIN)
        assert picture.mean() / 255 == pytest.approx(
            level, abs=0.09 if method == "atkinson" else 0.01
        )
    assert (
        npr.pixel(np.full((16, 16), 0.8), dither=method, **{**PLAIN, "dither_strength": 0.3}) == 255
    ).all()


@pytest.mark.parametrize(
    ("method", "shares"),
    [
        ("floyd_steinberg", {(0, 1): 7 / 16, (1, -1): 3 / 16, (1, 0): 5 / 16, (1, 1): 1 / 16}),
        ("atkinson", dict.fromkeys([(0, 1), (0, 2), (1, -1), (1, 0), (1, 1), (2, 0)], 1 / 8)),
    ],
)
def test_error_diffusion_matches_a_plain_loop(method, shares):
    image = np.random.default_rng(0).integers(0, 256, (14, 17), np.uint8)
    work = np.pad(image / 255, ((0, 2), (0, 3)))
    for y, x in np.ndindex(image.shape):
        error = work[y, x] - (work[y, x] > 0.5)
        work[y, x] -= error
        for (down, right), share in shares.items():
            work[y + down, x + right] += error * share
    assert np.array_equal(
        npr.pixel(image, dither=method, **PLAIN)[..., 0] > 0, work[:14, :17] > 0.5
    )


@pytest.mark.parametrize("share", [0.1, 0.5, 0.85])
def test_blue_noise_lacks_low_frequencies(share):
    tile = ranks("blue_noise") < share * 4096
    power = abs(np.fft.fft2(tile - tile.mean())) ** 2
    frequency = np.hypot(*np.meshgrid(*[np.fft.fftfreq(64)] * 2))
    assert power[frequency < 0.12].mean() < 0.15 * power.mean()
    assert power.max() < 0.05 * power.sum()


@pytest.mark.parametrize("entry", [2, 4, 8])
def test_dither_size(entry):
    options = {**PLAIN, "pixel_size": 4, "dither_size": entry}
    row = npr.pixel(np.full((32, 32), 0.5), **options)[0, :, 0]
    assert np.array_equal(row > 0, np.arange(32) // entry % 2 == 0)


@pytest.mark.parametrize("name", ["astronaut.png", "coffee.png", "camera.png"])
def test_canny_agrees_with_scikit_image(data, name):
    """97% of either's edge pixels lie within one pixel of the other's."""
    with Image.open(data / "photos" / name) as image:
        grey = np.asarray(image.convert("L"))
    ours = layer("edges", grey, smoothing=0, edge_thresholds=(0.05, 0.15)) == 0
    blurred = ndimage.gaussian_filter(grey / 255, 1, radius=1, mode="nearest")
    theirs = feature.canny(blurred, sigma=0, low_threshold=0.2, high_threshold=0.6)
    assert ours.sum() == pytest.approx(theirs.sum(), rel=0.05)
    for a, b in ((ours, theirs), (theirs, ours)):
        assert ndimage.binary_dilation(b, np.ones((3, 3)))[a].mean() > 0.97


def test_an_edge_in_a_photograph_is_one_cell_wide_and_crisp():
    y, x = np.mgrid[:128, :128]
    image = ndimage.gaussian_filter(np.where(x > 30 + 0.4 * y, 0.9, 0.4), 1)
    for method in ("canny", "sobel"):
        lines = layer("lines", image, pixel_size=8, upscale=False, edge_method=method) == 0
        assert (lines.sum(axis=1) == 1).mean() > 0.7
    cells = npr.pixel(image, pixel_size=8, upscale=False, outline=False)[..., 0]
    assert (np.minimum(abs(cells - 102.0), abs(cells - 229.0)) < 12).all()


def test_lighting_terms():
    light = npr.Light.directional((1, -1, -1))
    view = {"camera": npr.Camera((0, 0, 5)), "lights": [light], "size": 64}
    ball = sphere(material=npr.Material(specular=0.4, shininess=9))
    given = npr.buffers(ball, **view)
    diffuse = np.maximum(given.normal @ to_view(-light.direction, given.camera), 0)
    none, half, whole = (
        layer("light", ball, pixel_size=1, scatter=0.5, occlusion=m, **view) / 255
        for m in (0, 0.25, 0.5)
    )
    assert abs(none - 0.5**0.5 * diffuse).max() < 0.01
    assert (whole - none).max() == pytest.approx(0.2, abs=0.01)
    assert abs(2 * half - none - whole).max() < 0.01


@pytest.mark.parametrize("size", [(96, 64), (101, 67)])
def test_cells_are_exactly_uniform(still_life, size):
    small, large = (
        npr.pixel(still_life, size=size, pixel_size=4, upscale=u) for u in (False, True)
    )
    assert np.array_equal(large, small.repeat(4, 0).repeat(4, 1)[: size[1], : size[0]])


@pytest.mark.parametrize("dither", ["ordered8", "atkinson", None])
def test_every_pixel_is_in_the_palette(still_life, dither):
    own = np.array([[20, 10, 40], [200, 60, 50], [240, 220, 170]], np.uint8)
    photo = npr.buffers(still_life, size=96).color
    for source in (still_life, photo):
        options = {"size": 96, "dither": dither, "dither_strength": 0.7, "background": "teal"}
        assert colors(npr.pixel(source, palette=own, **options)) == colors(own)
        assert len(colors(npr.pixel(source, palette=7, **options))) in (6, 7)
        assert colors(npr.pixel(source, palette="gameboy", **options)) <= {
            (15, 56, 15),
            (48, 98, 48),
            (139, 172, 15),
            (155, 188, 15),
        }


def test_a_learnt_palette_reproduces_its_picture(still_life):
    picture = npr.pixel(still_life, size=128, pixel_size=2)
    assert len(colors(picture)) <= 3 * 8 + 1
    assert np.array_equal(
        npr.pixel(still_life, size=128, pixel_size=2, palette=npr.palette(picture, 64)), picture
    )


def test_outline_is_closed_one_cell_wide_and_alpha_is_hard():
    out = npr.render(
        sphere(),
        ["pixel", "pixel.lines"],
        size=160,
        camera=npr.Orbit(zoom=0.8),
        background="transparent",
        **CELLS,
    )
    lines, alpha = out["pixel.lines"][..., 0] == 0, out["pixel"][..., 3]
    assert set(np.unique(alpha)) == {0, 255}
    assert np.array_equal(lines, (alpha > 0) & ~ndimage.binary_erosion(alpha > 0))
    assert ndimage.label(~lines)[1] == 2


def test_overlapping_objects_stay_apart_and_a_floor_is_clean():
    camera = npr.Camera((0, 1, 7))
    scene = npr.Scene([floor(9, -1), sphere(0.8, (-0.4, 0, 0)), sphere(0.8, (0.4, 0, 1))])
    lines = layer("lines", scene, camera=camera, size=256, **CELLS) == 0
    regions = ndimage.label(~lines)[0]
    assert len({regions[32, 16], regions[34, 42], regions[60, 5]}) == 3
    assert not lines[56:].any()


def test_a_ridge_is_lighter_than_both_its_faces():
    column = (
        npr.pixel(cube(), size=160, camera=npr.Orbit(30, 35), **CELLS)[:, 14]
        .astype(int)
        .sum(axis=1)
    )
    top, front = column[11], column[26]
    assert column[11:26].max() > max(top, front)


def test_a_pan_shifts_the_sprite_by_whole_cells(still_life):
    def panned(cells):
        x = cells * 6 / 48
        camera = npr.Camera.orthographic((x, 4, 9), (x, 1, 0), 6)
        return npr.pixel(
            still_life, camera=camera, size=192, dither="ordered8", dither_strength=1, **CELLS
        )

    first = panned(0)
    for tenths in range(1, 26):
        assert np.array_equal(np.roll(panned(tenths / 10), (tenths + 4) // 10, axis=1), first), (
            tenths
        )


def test_one_object_moving_leaves_the_rest_alone():
    options = {
        "camera": npr.Camera((0, 6, 9)),
        "size": 256,
        "dither": "ordered8",
        "dither_strength": 1,
    }
    a, b = (
        npr.pixel(
            npr.Scene([floor(), sphere(0.7, (-1.5, 0.7, 0)), cube(0.6, (x, 0.3, 0))]), **options
        )
        for x in (1.5, 1.9)
    )
    assert np.array_equal(a[:, :150], b[:, :150])
    assert not np.array_equal(a, b)


def test_sheet_of_directions(still_life):
    sheet = npr.pixel(still_life, size=96, directions=4, camera=npr.Orbit(10), **CELLS)
    views = [
        npr.pixel(still_life, size=96, camera=npr.Orbit(10 + 90 * i), **CELLS) for i in range(4)
    ]
    assert (sheet != np.hstack(views)).mean() < 0.002
    assert len(colors(npr.pixel(still_life, size=64, directions=8, palette=6))) <= 6


def test_sheet_of_an_animation(data):
    fox = npr.load(data / "gltf/Fox.glb")
    view = {"size": 96, "camera": npr.Camera((400, 150, 0), (0, 40, 0)), **CELLS}
    sheet = npr.pixel(fox, frames=3, directions=2, animation="Run", **view)
    assert sheet.shape == (48, 72, 3)
    assert np.array_equal(
        sheet[:24, 24:48], npr.pixel(fox.at(fox.animations[2].duration / 3, "Run"), **view)
    )


def test_buffers_give_the_same_sprite(still_life):
    assert (
        npr.pixel(npr.buffers(still_life, size=128)) != npr.pixel(still_life, size=128)
    ).mean() < 0.002
