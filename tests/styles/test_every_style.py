"""What all registered styles promise."""

import inspect

import numpy as np
import pytest
from scipy import ndimage
from shapes import differing, sphere

import npr
from npr._render.registry import STYLES

COMMON = {
    "size": 24,
    "camera": npr.Orbit(),
    "lights": [npr.Light.directional((1, -1, -1))],
    "shadows": True,
    "antialias": True,
    "background": "white",
    "seed": 1,
    "normal_maps": False,
    "unit": 0.5,
    "dpi": 100,
}
pytestmark = pytest.mark.parametrize("name", STYLES)


def test_signature_and_docstring(name):
    function = getattr(npr, name)
    first, *rest = inspect.signature(function).parameters.values()
    assert name in npr.__all__
    assert first.name == "source"
    assert all(own.kind is own.KEYWORD_ONLY or own.name == "painting" for own in rest)
    assert set(COMMON) <= {parameter.name for parameter in rest}
    assert [option for option in STYLES[name].options if f"{option}:" not in function.__doc__] == []


@pytest.mark.parametrize("size", [(1, 1), (2, 37), (67, 41), (8192, 3)])
@pytest.mark.slow
def test_any_size_from_any_source(name, size, still_life):
    view = npr.buffers(still_life, size=32)
    for source in (still_life, view, view.color, {"depth": view.depth}):
        if (name == "wireframe" and source is not still_life) or (
            name == "graftals" and source is view.color
        ):
            with pytest.raises(ValueError, match="needs a mesh"):
                getattr(npr, name)(source)
            continue
        picture = getattr(npr, name)(source, size=size)
        assert type(picture) is np.ndarray
        assert (picture.shape, picture.dtype) == ((*size[::-1], 3), np.uint8)


@pytest.mark.slow
def test_all_common_options_are_taken(name, still_life):
    assert getattr(npr, name)(still_life, **COMMON).shape == (24, 24, 3)


@pytest.mark.slow
def test_backgrounds(name):
    style, options = getattr(npr, name), {"size": 128, "camera": npr.Orbit(zoom=0.6)}
    clear = style(sphere(), background="transparent", **options)
    blue = style(sphere(), background=(0, 0, 255), **options)
    assert clear.shape == (128, 128, 4)
    assert clear[2, 2, 3] == 0
    assert blue[2, 2].tolist() == [0, 0, 255]
    alpha = clear[..., 3:] / 255
    assert abs(clear[..., :3] * alpha + (1 - alpha) * [0, 0, 255] - blue).max() < 2.5  # no fringe
    assert ndimage.binary_fill_holes(alpha[..., 0] > 0.3)[64, 64]


def test_render_gives_the_same_picture_and_every_layer(name, still_life):
    layers = [f"{name}.{layer}" for layer in STYLES[name].layers]
    out = npr.render(still_life, [name, *layers, "depth"], size=(96, 64))
    assert np.array_equal(out[name], getattr(npr, name)(still_life, size=(96, 64)))
    assert all(image.shape[:2] == (64, 96) for image in out.values())


@pytest.mark.slow
def test_scene_units_do_not_matter(name, still_life):
    huge = npr.Scene(mesh.replace(vertices=mesh.vertices * 1e4 + 1e7) for mesh in still_life.meshes)
    style = getattr(npr, name)
    assert differing(style(huge, size=128), style(still_life, size=128)) < 0.004


def test_unknown_and_wrong_options_are_named(name):
    with pytest.raises(TypeError, match="line_widht"):
        getattr(npr, name)(sphere(), line_widht=2)
    for option in STYLES[name].defaults:
        with pytest.raises((TypeError, ValueError), match=option):
            getattr(npr, name)(sphere(detail=1), size=8, **{option: object()})
