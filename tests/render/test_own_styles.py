"""Styles that users write with `npr.style`, and the filters as styles."""

import inspect
import re
import sys
from pathlib import Path
from typing import Annotated, Literal

import numpy as np
import pytest
from scipy import ndimage
from shapes import cube, differing, height_field, ink, sphere

import npr
from npr._cli import main

pytestmark = pytest.mark.usefixtures("forgetting_styles")
ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs/writing-a-style.md").read_text(encoding="utf-8")


def code(value, declared=""):
    return f"""#include "lib/style.glsl"
    {declared}
    out vec4 result;
    void main() {{ ivec2 at = ivec2(gl_FragCoord.xy); result = vec4({value}); }}"""


def defined(name):
    """By the manual."""
    block = next(
        own for own in re.findall(r"```python\n(.*?)```", PAGE, re.S) if f"def {name}(" in own
    )
    exec(block, names := {"__name__": "__main__"})
    return names[name]


def values_of(texture_of, source, low=0.0, high=1.0, **options):
    """A texture's four channels, to sixteen bits between `low` and `high`."""
    part = "vec3(floor(v * 255.0) / 255.0, fract(v * 255.0), 0.0), 1.0"
    declared = "uniform sampler2D image; uniform int channel; uniform vec2 ends;\n"
    declared += "#define v ramp(ends.x, ends.y, fetch(image, at)[channel])"

    @npr.style
    def probe(canvas, *, channel=0):
        own = {"image": texture_of(canvas), "channel": channel, "ends": (low, high)}
        return canvas.run(code(part, declared), **own)

    planes = [probe(source, channel=n, **options) @ (1 / 255, 1 / 255**2, 0) for n in range(4)]
    return low + (high - low) * np.dstack(planes)


def test_the_manuals_xdog_is_scipys(still_life):
    photo = npr.buffers(still_life, size=(160, 120)).color
    grey = photo / 255 @ (0.2126, 0.7152, 0.0722)
    near, far = (ndimage.gaussian_filter(grey, sigma, mode="nearest") for sigma in (1.2, 1.92))
    sharp = near + 20 * (near - far)
    expected = 255 * np.where(sharp > 0.3, 1, 1 + np.tanh(10 * (sharp - 0.3)))
    assert abs(defined("xdog")(photo, sigma=1.2) - expected[..., None]).max() < 1


@pytest.mark.parametrize("name", ["toon", "gooch"])
def test_built_in_styles_can_be_written_with_nothing_else(name, still_life):
    exec((ROOT / "docs/own_cel_styles.py").read_text(), names := {"__name__": "__main__"})
    view = {"size": 200, "lights": [npr.Light.key((1, -1, -1))], "background": "tan"}
    expected = getattr(npr, name)(still_life, smoothing=0, line_width=2, **view)
    ours = names[f"my_{name}"](still_life, line_width=2, **view)
    assert differing(ours, expected, by=3) < 0.002


@pytest.mark.parametrize(
    "name", ["color", "depth", "normal", "id", "mask", "comic.lines", "pixel.light"]
)
def test_outputs_have_the_values_of_their_arrays(name, still_life):
    view = npr.buffers(still_life, size=48)
    for source in (still_life, view):
        array = np.atleast_3d(npr.render(source, name, size=48)[name])
        array = array / 255 if array.dtype == np.uint8 else array
        found = values_of(lambda canvas: canvas.render(name), source, -1, 30, size=48)
        assert abs(found - np.dstack([array * np.ones(3), np.ones((48, 48))])).max() < 1e-3


def test_a_downsampled_pass_covers_the_page():
    @npr.style
    def slope(canvas):
        small = canvas.run(
            code("page_point() / page_size, 0.0, 1.0"), downsample=4, dtype=np.float32
        )
        assert small.size == (16, 8)
        return small

    y, x = np.indices((30, 64)) + 0.5
    miss = slope(cube(), size=(64, 30))[..., :2] - 255 * np.dstack([x / 64, y / 30])
    assert abs(miss[2:-2, 2:-2]).max() < 1


def test_directions_wrap_round_a_cylinder_and_follow_stripes():
    tube = height_field(lambda x, y: np.sqrt(4.1 - x * x), 2, 80)
    camera = npr.Camera.orthographic((0, 0, 9), (0, 0, 0), 3)
    ways = values_of(lambda c: c.direction_field(), tube, -1, 1, size=64, camera=camera)
    assert abs(ways[20:44, 24:40, 0]).min() > 0.95
    y, x = np.indices((96, 96))
    ways = values_of(lambda c: c.direction_field(), 0.5 + 0.5 * np.sin((x - 2 * y) / 4), -1, 1)
    assert abs(ways[20:-20, 20:-20, :2] @ (2, 1) / 5**0.5).min() > 0.95


def test_paper_has_a_tooth_that_the_seed_moves():
    a, b = (values_of(lambda c: c.paper("rough"), cube(), seed=n)[..., 0] for n in (1, 2))
    assert abs(a.mean() - 0.5) < 0.02
    assert a.std() > 0.1 > abs(np.corrcoef(a.ravel(), b.ravel())[0, 1])


@pytest.mark.parametrize("source", [cube(), np.random.default_rng(0).random((8, 8))])
@pytest.mark.parametrize("output", ["counter", "counter.seen"])
def test_a_renderer_has_the_frame_before(source, output):
    @npr.style(layers=["seen"])
    def counter(canvas, *, step=0.004):
        more = code(
            "vec3(fetch(last, at).r + gain), 1.0", "uniform sampler2D last; uniform float gain;"
        )
        last = canvas.previous()
        return {
            "picture": canvas.run(more, last=last, gain=step, dtype="float32"),
            "seen": canvas.run(more, last=last, gain=step),
        }

    renderer = npr.Renderer(output, size=8, step=0.4 / 255)
    expected = np.rint(0.4 * np.arange(1, 11)).tolist()
    assert [renderer(source)[0, 0, 0] for _ in range(10)] == expected
    renderer.reset()
    assert [own[0, 0, 0] for own in renderer.map([source] * 10)] == expected
    assert (
        counter(source, size=8, step=0.2)[0, 0, 0]
        == counter(source, size=8, step=0.2)[0, 0, 0]
        == 51
    )


def test_it_is_a_style_wherever_one_is_named(still_life):
    crayon = defined("crayon")
    picture = crayon(still_life, size=96, seed=2, pressure=0.8)
    assert ink(picture).std() > 0.1
    assert np.array_equal(
        npr.render(still_life, [crayon], size=96, seed=2, pressure=0.8)["crayon"], picture
    )
    renderer = npr.Renderer(crayon, size=96, seed=2, pressure=0.8)
    assert all(np.array_equal(renderer(still_life), picture) for _ in range(4))
    assert crayon(still_life, size=96, background="transparent")[0, 0, 3] == 0
    assert crayon(picture, quality="fast").shape == picture.shape
    assert len(list(npr.sequence([picture] * 2, crayon))) == 2


def test_parts():
    @npr.style
    def flat(canvas, *, paint="red", width=2.0):
        declared = "uniform vec3 paint; uniform sampler2D lines;"
        declared += "\n#define line fetch(lines, at).a"
        value = "paint * (1.0 - line), max(pixel_at(page_point()).cover, line)"
        return canvas.run(code(value, declared), paint=paint, lines=canvas.outlines(width=width))

    scene = npr.Scene([cube(1, (-1, 0, 0)), cube(1, (1, 0, 0))])
    view = {"size": 128, "camera": npr.Camera.orthographic((0, 0, 5), (0, 0, 0), 4)}
    own = flat(scene, parts={2: {"paint": "blue", "width": 8}}, **view)
    guest = npr.comic(scene, parts={2: {"style": flat, "paint": "blue", "width": 8}}, **view)
    assert own[64, 32].tolist() == [255, 0, 0]
    for picture in (own, guest):
        assert picture[64, 96].tolist() == [0, 0, 255]
        assert abs((picture[64, 64:].max(axis=1) < 128).sum() - 16) <= 1


def test_options_come_from_the_signature():
    @npr.style(name="tidy", shadows=False)
    def untidy(
        canvas,
        *,
        gain: Annotated[float, (0, 20), "How much."] = 1,
        count=3,
        ink="navy",
        word: str = "tan",
        way: Literal["up", "down"] = "up",
        width: float | None = None,
        is_on=True,
    ):
        """Mine."""
        assert (ink, word) == ((0, 0, 128 / 255), "tan")
        return canvas.paper()

    found = npr.options("tidy")
    kinds = [own["type"] for own in found.values() if not own["common"]]
    assert kinds == ["number", "integer", "color", "other", "choice", "number", "flag"]
    assert (found["gain"]["range"], found["shadows"]["default"]) == ([0, 20], False)
    assert "gain: How much." in untidy.__doc__
    assert inspect.signature(untidy).parameters["seed"].default == 0
    untidy(cube(), size=4, gain=0.5, width=2)
    for name, wrong in {"gain": 21, "count": 0.5, "ink": "nvy", "way": "left", "gian": 1}.items():
        with pytest.raises((TypeError, ValueError), match=name):
            untidy(cube(), **{name: wrong})


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda canvas: None, "must be a texture from the canvas"),
        (lambda canvas: {"lines": canvas.paper()}, "as its layers are"),
        (lambda canvas: canvas.blur(np.ones((4, 4)), 1), "texture must be"),
        (lambda canvas: canvas.render("regions"), "render it first"),
        (lambda canvas: canvas.render("mine"), "without end"),
        (lambda canvas: canvas.previous("state"), "layer must be"),
        (lambda canvas: canvas.run(code("1.0"), dtype="half"), "dtype must be"),
        (lambda canvas: canvas.run(code("1.0"), image=canvas.paper()), "no uniform 'image'"),
        (lambda canvas: [canvas.run(code(own)) for own in ("1.0", "oops")], "(?s)pass 2.*line 4"),
        (lambda canvas, gain: None, "keyword with a default"),
        (lambda canvas, seed=1: None, "has 'seed' already"),
        (lambda: None, "must take a canvas"),
    ],
)
def test_slips_are_named(function, message):
    with pytest.raises((TypeError, ValueError, npr.ShaderError), match=message):
        npr.style(name="mine")(function)(cube(), size=4)


def test_names():
    with pytest.raises(ValueError, match="one of npr's own"):
        npr.style(name="comic")(lambda canvas: None)
    first, second = (npr.style(name="mine")(lambda c, k=k: c.run(code(f"{k}.0"))) for k in (0, 1))
    assert npr.render(cube(), "mine", size=2, background="transparent")["mine"].min() == 255
    assert first(cube(), size=2, background="transparent").max() == 0
    npr.Renderer(second)
    with pytest.raises(ValueError, match="a later style"):
        npr.Renderer(first)


def test_a_package_offers_a_style(tmp_path, monkeypatch, capsys):
    (tmp_path / "inks.py").write_text(
        "import npr\n@npr.style\ndef soft(canvas, *, sigma=1.0):\n"
        "    'Out of focus.'\n    return canvas.blur(canvas.render('color'), sigma)\n"
    )
    (info := tmp_path / "inks-1.dist-info").mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: inks\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[npr.styles]\nsoft = inks:soft\nlost = inks:lost\n")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.chdir(tmp_path)
    assert (
        main(["render", "sample:knot", "-s", "soft", "--sigma", "3", "--size", "32", "-o", "a.npy"])
        == 0
    )
    soft = sys.modules.pop("inks").soft
    assert np.array_equal(np.load("a.npy"), soft(npr.samples.knot(), sigma=3, size=32))
    with pytest.warns(UserWarning, match="cannot load the style lost"):
        assert "soft" in npr._render.registry.listed_styles()
    assert main(["render", "sample:knot", "-s", "lost", "-o", "a.png"]) == 1
    assert "inks:lost" in capsys.readouterr().err
    sys.modules.pop("inks")


@pytest.mark.parametrize("name", npr.filters.__all__)
def test_a_filter_is_a_style(name):
    out = npr.render(sphere(), [name, "color"], size=48, background="transparent")
    expected = getattr(npr.filters, name)(out["color"])
    assert differing(out[name], expected * (expected[..., 3:] > 0), by=1) < 0.002


def test_a_style_can_give_floats():
    seven = npr.style(name="seven", dtype="float32")(
        lambda c: c.run(code("7.0, -2.0, 0.0, 1.0"), dtype="float32")
    )
    assert seven(cube(), size=2)[0, 0].tolist() == [7, -2, 0]
    text = code("fetch(image, at).rgb / 14.0, 1.0", "uniform sampler2D image;")
    assert npr.shader(cube(), text, image=seven, size=2)[0, 0, 0] in (127, 128)
