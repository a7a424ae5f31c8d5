"""Glass, emission, normal maps, cut-outs and dark materials, through both rasterisers."""

import pickle

import numpy as np
import pytest
from shapes import bumpy_ball, cube, differing, ink, linear, points, sphere, to_view, wall

import npr
from npr._render.registry import STYLES

pytestmark = pytest.mark.usefixtures("rasteriser")
FRONT = {"camera": npr.Camera.orthographic((0, 0, 5), (0, 0, 0), 2), "size": 64}
ASKEW = {"camera": npr.Camera((2, 1.5, 5)), "size": 128}
BALL = sphere(0.6, material=npr.Material("red"))
GLASSES = {
    "transmitting": npr.Material(transmission=1),
    "blended": npr.Material((0.9, 0.95, 1), alpha=0.1, blend=True, alpha_cutoff=0.05),
    "fainter than its cutoff": npr.Material((0.9, 0.95, 1), alpha=0.1, blend=True),
}
Y, X = np.mgrid[1:-1:128j, -1:1:128j]
DOME = np.dstack([X, Y, np.sqrt(2.5 - X**2 - Y**2)]) / 2.5**0.5
DOME_MAP = np.rint(128 + 127 * DOME).astype(np.uint8)


@pytest.mark.parametrize("kind", GLASSES)
def test_what_is_behind_glass_keeps_its_shade_and_lines(kind):
    outputs = ["anime.shade", "anime.lines", "comic.lines", "lines", "mask"]
    alone = npr.render(BALL, outputs, **ASKEW)
    case = cube(1.6, material=GLASSES[kind])
    cased = npr.render([BALL, case], outputs, **ASKEW)
    outline = ink(npr.render(cube(1.6), "anime.lines", **ASKEW)["anime.lines"]) > 0.4
    shaded = alone["anime.shade"][..., 0] > 200
    assert shaded.sum() > 100
    assert (cased["anime.shade"][..., 0][shaded] > 200).mean() > 0.8
    for name in outputs[1:4]:
        assert ink(cased[name])[ink(alone[name]) > 0.5].mean() > 0.45
        assert ink(cased[name])[outline].mean() > 0.4


@pytest.mark.parametrize("name", STYLES)
@pytest.mark.slow
def test_every_style_shows_a_ball_in_a_case_and_the_case(name):
    case = cube(1.6, material=GLASSES["transmitting"])
    back = wall(9, -2, material=npr.Material("white"))
    both, no_ball, no_case = (
        getattr(npr, name)([back, *meshes], **ASKEW) for meshes in ([BALL, case], [case], [BALL])
    )
    assert differing(both, no_ball, 20) > 0.004
    assert differing(both, no_case, 20) > 0.004


def test_labels_hold_the_glass_and_colour_shows_through():
    glass, solid = (
        npr.buffers([BALL, cube(1.6, material=material)], **FRONT)
        for material in (GLASSES["transmitting"], None)
    )
    assert np.array_equal(glass.id, solid.id)
    assert np.allclose(glass.depth, solid.depth)
    assert np.allclose(glass.normal, solid.normal)
    assert glass.color[32, 32, 0] > glass.color[32, 32, 2] + 40
    assert (
        npr.buffers([BALL, cube(1.6, material=GLASSES["fainter than its cutoff"])], **FRONT).id[
            32, 32
        ]
        == 1
    )


def test_glass_alone_is_pale_and_has_a_glint():
    drawn = npr.anime(sphere(0.9, material=GLASSES["transmitting"]), **FRONT)[16:48, 14:48]
    assert drawn.min() > 170
    assert 0 < (drawn.min(axis=2) > 245).mean() < 0.2


@pytest.mark.parametrize("order", [(0, 1, 2), (2, 1, 0), (1, 2, 0)])
@pytest.mark.parametrize("side", [1, -1])
def test_layers_blend_from_far_to_near(order, side):
    colors = np.eye(3)
    translucent = {"alpha": 0.5, "blend": True, "alpha_cutoff": 0.1}
    panes = [wall(1, 0.2 * i, material=npr.Material(colors[i], **translucent)) for i in order]
    camera = npr.Camera((0, 0, 5 * side))
    weights = np.array([1, 2, 4])[::side] / 7
    assert np.allclose(
        npr.buffers(panes, camera=camera, size=9).albedo[4, 4], 255 * weights, atol=3
    )


def test_emission_adds_to_the_colour_in_light_and_in_shade():
    material = npr.Material((0.4, 0.4, 0.4), emission=(0.5, 0.2, 0), emission_strength=2)
    plain, glowing = (
        linear(npr.buffers(sphere(material=m), **FRONT).color[12:52, 12:52] / 255)
        for m in (material.replace(emission="black"), material)
    )
    assert np.allclose(glowing - plain, 2 * linear(np.array(material.emission)), atol=0.01)


@pytest.mark.parametrize("name", ["anime", "toon", "comic", "pencil", "pixel", "watercolor"])
@pytest.mark.parametrize("through_buffers", [False, True])
def test_a_glowing_patch_stays_bright_in_shade(name, through_buffers):
    patch = np.zeros((8, 8, 3), np.uint8)
    patch[:, 4:] = 255
    material = npr.Material((0.4, 0.4, 0.4), emission="khaki", emission_map=patch, filter="nearest")
    tones = []
    for travel in (-1, 1):
        view = {"lights": [npr.Light.directional((0, 0, travel))], **FRONT}
        source = (
            npr.buffers(wall(material=material), **view)
            if through_buffers
            else wall(material=material)
        )
        drawn = ink(getattr(npr, name)(source, **({} if through_buffers else view)))
        tones.append((drawn[12:52, 8:24].mean(), drawn[12:52, 40:56].mean()))
    (dull_lit, glowing_lit), (dull_shaded, glowing_shaded) = tones
    assert dull_shaded > dull_lit + 0.03
    assert glowing_shaded == pytest.approx(glowing_lit, abs=0.02)


@pytest.mark.parametrize(
    "uv", [np.eye(2), np.diag([-1, 1]), np.diag([1, -1]), [[0, 1], [-1, 0]]], ids=str
)
def test_a_mapped_dome_is_the_same_however_its_uv_lie(uv):
    card = wall(material=npr.Material(normal_map=DOME_MAP))
    card = card.replace(uv=(card.uv - 0.5) @ uv + 0.5)
    view = npr.buffers(card, **ASKEW)
    across = points(view)[..., :2]
    inner = view.mask & (abs(across).max(axis=2) < 0.9)
    truth = np.dstack([across, np.sqrt((2.5 - (across**2).sum(axis=2)).clip(0))]) / 2.5**0.5
    assert abs(view.normal - to_view(truth, view.camera))[inner].max() < 0.03


def test_normal_maps_can_be_left_out_of_one_output():
    card = wall(material=npr.Material(normal_map=DOME_MAP))
    outputs = {"with": "normal", "without": {"style": "normal", "normal_maps": False}}
    out = npr.render(card, outputs, **FRONT)
    assert np.ptp(out["with"][..., 0]) > 1
    assert np.allclose(out["without"], (0, 0, 1), atol=1e-5)
    assert np.array_equal(
        npr.toon(card, normal_maps=False, **FRONT), npr.toon(wall(material=npr.Material()), **FRONT)
    )


@pytest.mark.parametrize("name", ["lines", "comic.lines", "anime.lines"])
def test_a_mapped_groove_gets_a_line(name):
    groove = np.dstack([-0.6 * np.sign(X), 0 * X, 0 * X + 0.8])
    card = wall(
        1.2, material=npr.Material(normal_map=(128 + 127 * groove).astype("u1"), wrap="clamp")
    )
    view = {"camera": FRONT["camera"], "size": 256}
    drawn, bare = (ink(npr.render(card, name, normal_maps=m, **view)[name]) for m in (True, False))
    assert drawn[20:-20, 124:132].sum(axis=1).min() > 0.3
    assert not bare.any()


def test_nearest_filtering_keeps_a_textures_own_colours():
    texture = np.random.default_rng(0).integers(0, 256, (4, 4, 3), np.uint8)
    albedo = npr.buffers(
        wall(material=npr.Material(texture=texture, filter="nearest")), **FRONT
    ).albedo
    assert abs(albedo.astype(int) - texture.repeat(16, 0).repeat(16, 1)).max() <= 1


@pytest.mark.parametrize("size", [250, 48, 24])  # At 256, every pixel is a tie of two texels.
def test_hair_keeps_its_cover_and_colour_in_the_distance(size):
    strands = np.random.default_rng(0).random(512) < 0.3
    texture = np.tile(np.where(strands[:, None], (250, 200, 40, 255), 0).astype("u1"), (512, 1, 1))
    view = npr.buffers(
        wall(material=npr.Material(texture=texture)), camera=FRONT["camera"], size=size
    )
    assert view.mask.mean() == pytest.approx(0.3, abs=0.13)
    assert np.allclose(view.albedo[view.mask], (250, 200, 40), atol=3)


@pytest.mark.parametrize("half", [0.8, 1], ids=["smaller", "the same faces"])
@pytest.mark.parametrize("step", [1, -1], ids=["last", "first"])
@pytest.mark.parametrize("blend", [False, True])
def test_a_decal_shows_in_the_plane_of_its_wall(half, step, blend):
    texture = np.zeros((64, 64, 4), np.uint8)
    texture[16:48, 16:48] = 255, 0, 0, 255
    meshes = [
        wall(material=npr.Material("blue")),
        wall(half, material=npr.Material(texture=texture, blend=blend)),
    ]
    view = npr.buffers(meshes[::step], **ASKEW)
    reach = abs(points(view)).max(axis=2)
    assert (view.albedo[view.mask & (reach < 0.45 * half)] == (255, 0, 0)).all()
    assert (view.albedo[view.mask & (reach > 0.55 * half)] == (0, 0, 255)).all()


@pytest.mark.parametrize("name", ["anime", "toon", "comic", "pixel", "oil", "watercolor"])
def test_a_black_material_keeps_its_form(name):
    ball = bumpy_ball(material=npr.Material("black", specular=0))
    out = npr.render(ball, [name, "normal", "albedo", "mask"], size=128)
    facing = out["normal"] @ (-0.55, 0.55, 0.63)
    lit, shaded = (ink(out[name])[out["mask"] & side].mean() for side in (facing > 0.7, facing < 0))
    assert lit < 0.8
    assert shaded > lit + 0.05
    assert not out["albedo"][out["mask"]].any()


def test_the_black_parts_of_a_light_texture_stay_black():
    eye = np.where(np.hypot(X, Y)[..., None] < 0.4, 0, 230).repeat(3, axis=2).astype("u1")
    assert (
        npr.anime(wall(material=npr.Material(texture=eye, specular=0)), **FRONT)[32, 32].max() < 10
    )


def test_maps_survive_a_pickle_and_need_uv():
    material = pickle.loads(pickle.dumps(npr.Material(normal_map=DOME_MAP).replace(color="red")))
    assert np.array_equal(material.normal_map, DOME_MAP)
    with pytest.raises(ValueError, match="uv must be given"):
        sphere(material=material)


def test_glass_shows_the_background():
    ball = sphere(0.9, material=GLASSES["transmitting"])
    red, _, blue = npr.anime(ball, background="red", **FRONT)[32, 32].astype(int)
    assert red > blue + 60


def test_red_glow_is_light_in_pencil_and_red_in_glass():
    assert (
        ink(npr.pencil(wall(material=npr.Material("black", emission="red")), **FRONT))[
            16:48, 16:48
        ].mean()
        < 0.2
    )
    red, green, _ = npr.anime(
        sphere(material=npr.Material(transmission=1, emission="red")), **FRONT
    )[32, 32]
    assert red > 2 * int(green)


@pytest.mark.parametrize("paints", [("black", "white"), ("red", "blue"), ("#777", "#999")])
def test_a_border_of_two_paints_is_antialiased_whatever_their_contrast(paints):
    halves = [
        npr.Mesh([(-2, -1.3, 0), (2, 1.3, 0), corner], [(0, 1, 2)], material=npr.Material(paint))
        for corner, paint in zip([(-9, 9, 0), (9, -9, 0)], paints, strict=True)
    ]
    code = """#include "lib/buffers.glsl"
    out vec4 result;
    void main() { result = vec4(pixel_at(gl_FragCoord.xy).albedo, 1.0); }"""
    red = npr.shader(halves, code, **FRONT)[..., 0].astype(float)
    upper = (red - red[-1, -1]) / (red[0, 0] - red[-1, -1])
    y, x = 32 - (np.mgrid[:512, :512] + 0.5) / 8
    truth = (y > -0.65 * x).reshape(64, 8, 64, 8).mean(axis=(1, 3))
    assert abs(upper - truth).max() < 0.2  # Unblended, it would be near 0.5.
