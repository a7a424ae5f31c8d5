"""`npr.layers`, stacked by Pillow and read back by psd-tools."""

import numpy as np
import pytest
from PIL import Image, ImageChops
from psd_tools import PSDImage
from shapes import cube, sphere

import npr
from npr._render.registry import STYLES

SIZE = {"size": 128}


def stacked(layers):
    """Over the paper, with no code of npr's."""
    total = None
    for image, blend in layers:
        own = Image.fromarray(image)
        color = own.convert("RGB")
        if total is not None:
            mixed = color if blend == "normal" else getattr(ImageChops, blend)(total, color)
            color = Image.composite(mixed, total, own.getchannel("A"))
        total = color
    return np.array(total).astype(int)


def on_grey(image):
    return np.array(
        Image.alpha_composite(
            Image.new("RGBA", image.shape[1::-1], "grey"), Image.fromarray(image)
        ),
        int,
    )


@pytest.mark.parametrize("name", STYLES)
def test_the_layers_give_the_picture(name, still_life):
    picture = getattr(npr, name)(still_life, **SIZE)
    assert np.abs(stacked(npr.layers(still_life, name, **SIZE).values()) - picture).max() <= 3


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("comic", {"background": "navy", "line_color": "red"}),
        ("comic", {"antialias": False, "dpi": 300}),
        ("comic", {"parts": {1: {"style": "anime"}, 2: {"line_width": 4}}}),
        ("anime", {"quality": "fast"}),
        ("toon", {"outline": "shell"}),
        ("lines", {"over": "anime"}),
        ("pixel", {"upscale": False, "pixel_size": 4}),
        ("pixel", {"directions": 2}),
        *((name, {"background": "transparent"}) for name in ("comic", "anime", "pencil")),
    ],
)
def test_with_options(name, options, still_life):
    stack, picture = (
        npr.layers(still_life, name, **SIZE, **options),
        getattr(npr, name)(still_life, **SIZE, **options),
    )
    seen = on_grey if picture.shape[2] == 4 else np.int64
    assert np.abs(seen(stack.flattened()) - seen(picture)).max() <= 2
    assert {mask.shape for mask in stack.masks.values()} == {picture.shape[:2]}


def test_a_photograph_has_layers_and_no_parts():
    photo = (
        np.random.default_rng(0).integers(0, 256, (6, 6, 3), np.uint8).repeat(20, 0).repeat(20, 1)
    )
    stack = npr.layers(photo, npr.anime)
    assert np.abs(stacked(stack.values()) - npr.anime(photo)).max() <= 3
    assert not stack.masks


def test_each_layer_holds_one_thing():
    ball = sphere(material=npr.Material((0.8, 0.4, 0.2)))
    stack = npr.layers(ball, "anime", size=256)
    flat, shade = stack["flat colours"].image, stack["shade"].image
    assert np.abs(flat[flat[..., 3] > 0, :3] - np.array([204, 102, 51])).max() <= 1
    is_shaded = npr.render(ball, "anime.shade", size=256)["anime.shade"][..., 0] == 255
    assert (shade[is_shaded, 3] == 255).all()
    assert (shade[60:110, 70:120, 3] == 0).all()
    assert [stack[name].blend for name in ("shade", "highlights")] == ["multiply", "screen"]
    box = npr.layers(cube(), "comic", size=256)
    inside = npr.render(
        cube().transformed(scale=0.8), "mask", camera=npr.buffers(cube(), size=256).camera
    )["mask"]
    assert not box["lines: outlines"].image[inside].any()
    assert box["lines: creases"].image[inside, 3].max() > 127


def test_a_tone_has_its_share_of_ink():
    stack = npr.layers(sphere(), "comic", parts={1: {"tone": 0.4}})
    assert stack["tone 40%"].image[200:300, 200:300, 3].mean() / 255 == pytest.approx(0.4, abs=0.02)


def test_a_psd_file_has_the_layers_the_dpi_and_hidden_masks(tmp_path):
    names = "帽子 <a>", "twin", "twin"
    scene = npr.Scene([sphere(0.4, (x, 0, 0), name=name) for x, name in enumerate(names)])
    given = {"size": (200, 120), "dpi": 350}
    stack = npr.layers(scene, "toon", **given)
    npr.save(stack, tmp_path / "a.psd")
    *layers, parts = document = PSDImage.open(tmp_path / "a.psd")
    assert [(own.name, own.blend_mode.name.lower()) for own in layers] == [
        (name, own.blend) for name, own in stack.items()
    ]
    assert document.image_resources.get_data(1005).horizontal == 350 << 16
    assert [own.name for own in parts] == ["帽子 <a>", "twin (2)", "twin (3)"]
    ids = npr.render(scene, "id", size=given["size"])["id"]
    for number, own in enumerate(parts, 1):
        assert not own.is_visible()
        mask = np.zeros(ids.shape, bool)
        mask[own.top : own.bottom, own.left : own.right] = np.array(own.topil())[..., 3] > 0
        assert np.array_equal(mask, ids == number)
    with Image.open(tmp_path / "a.psd") as merged:
        assert np.array_equal(np.array(merged)[..., :3], stack.flattened())


def test_errors(tmp_path):
    with pytest.raises(ValueError, match="a pass or a layer"):
        npr.layers(sphere(), "depth")
    with pytest.raises(TypeError, match="line_width"):
        npr.layers(sphere(), "comic", line_widht=2)
    with pytest.raises(ValueError, match=r"npr\.layers"):
        npr.save(np.zeros((4, 4, 3), np.uint8), tmp_path / "a.psd")


def test_a_part_that_buffers_lack_is_an_error_as_in_a_plain_call():
    view = npr.buffers(npr.samples.snail(), size=32)
    with pytest.raises(ValueError, match="99"):
        npr.layers(view, "comic", parts={99: {"tone": 1}})
