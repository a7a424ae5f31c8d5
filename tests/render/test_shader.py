from pathlib import Path

import numpy as np
import pytest

import npr
from npr._cli import main


def code(color, more=""):
    body = f"void main() {{\nPixel p = pixel_at(gl_FragCoord.xy);\nresult = vec4({color});\n}}"
    return f'#version 330\n#include "lib/buffers.glsl"\nout vec4 result; {more}\n{body}'


def test_it_sees_the_same_buffers(still_life):
    view = npr.buffers(still_life, size=(96, 64))
    normal = npr.shader(still_life, code("0.5 + 0.5 * p.normal, 1.0"), size=(96, 64))
    assert abs(normal - 127.5 * (1 + view.normal))[view.mask].max() < 1.5
    for source in (still_life, view, view.color):
        assert np.array_equal(npr.shader(source, code("p.color, 1.0"), size=(96, 64)), view.color)
    lit = npr.shader({"depth": view.depth}, code("vec3(p.light), p.cover"), background="blue")
    assert lit[0, 0].tolist() == [0, 0, 255]
    assert lit[view.mask].std() > 20


def test_uniforms():
    more = "uniform sampler2D image; uniform mat3 K; uniform vec3 tint;"
    text = code("K * texture(image, vec2(0.5)).rgb + tint, 1.0", more)
    given = {"image": np.full((2, 2, 3), (0.2, 0.4, 0.0)), "K": np.eye(3)[[2, 0, 1]], "tint": "red"}
    assert npr.shader(np.ones((4, 4)), text, **given)[0, 0].tolist() == [255, 51, 102]
    with pytest.raises(npr.ShaderError, match="'tint' needs"):
        npr.shader(np.ones((4, 4)), text, image=given["image"], K=given["K"])
    with pytest.raises(TypeError, match="tnit"):
        npr.shader(np.ones((4, 4)), text, tnit=1)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (code("oops, 1.0"), r"line 6: .*oops.*\n    result = vec4\(oops"),
        (code("1.0").replace("buffers", "../../setup"), "line 2: there is no"),
    ],
)
def test_errors_point_at_the_line(text, message):
    with pytest.raises(npr.ShaderError, match=message):
        npr.shader(np.ones((4, 4)), text)


TINTED = code("tint * gain, p.cover", "uniform vec3 tint; uniform float gain; // uniform int old;")
OPTIONS = {"tint": [1, 0.5, 0], "gain": 0.4}


def test_own_glsl_is_a_style_in_render(still_life, tmp_path):
    (tmp_path / "tinted.frag").write_text(TINTED)
    expected = npr.shader(still_life, TINTED, size=48, **OPTIONS)
    assert (expected == (102, 51, 0)).all(axis=2).any()
    outputs = {
        "text": {"style": "shader", "glsl": TINTED, **OPTIONS},
        "path": {"style": "shader", "glsl": tmp_path / "tinted.frag"},
        "name": str(tmp_path / "tinted.frag"),
    }
    out = npr.render(still_life, outputs | {"depth": "depth"}, size=48, **OPTIONS)
    assert all(np.array_equal(out[key], expected) for key in outputs)
    assert np.array_equal(npr.lines(still_life, size=48, kinds=(), over=outputs["text"]), expected)
    with pytest.raises(TypeError, match="option 'old'"):
        npr.render(still_life, outputs, old=1, **OPTIONS)
    with pytest.raises(npr.LoadError, match=r"absent\.frag"):
        npr.render(still_life, ["absent.frag"])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_as_windows_saves_them(tmp_path, encoding):
    (tmp_path / "a.frag").write_text(f"// caf\u00e9\n{TINTED}", encoding, newline="\r\n")
    picture = npr.shader(np.ones((2, 2)), tmp_path / "a.frag", **OPTIONS)
    assert picture[0, 0].tolist() == [102, 51, 0]


def test_a_frag_file_on_the_command_line(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("tinted.frag").write_text(TINTED)
    line = "render sample:knot -s tinted.frag -o a.npy --size 32 --tint 1,0.5,0 --gain 0.4"
    assert main(line.split()) == 0
    assert np.array_equal(
        np.load("a.npy"), npr.shader(npr.samples.knot(), TINTED, size=32, **OPTIONS)
    )
    assert main(["render", "sample:knot", "-s", "absent.frag", "-o", "a.png"]) == 1


def test_a_frag_file_in_a_job(tmp_path):
    (tmp_path / "tinted.frag").write_text(TINTED)
    (tmp_path / "Flat-Red.frag").write_text(code("1.0, 0.0, 0.0, p.cover"))
    (tmp_path / "job.toml").write_text("""
        models = "sample:knot"
        size = 32
        passes = ["mask"]
        styles.a = { style = "tinted.frag", tint = "lime", gain = { uniform = [0.2, 0.8] } }
        styles.b = { style = "shader", glsl = "tinted.frag", tint = "blue", gain = 1 }
    """)
    npr.dataset.generate(config=tmp_path / "job.toml", out=tmp_path / "out", progress=False)
    (sample,) = dataset = npr.dataset.open(tmp_path / "out")
    assert abs(np.median(sample["a"][sample["mask"], 1]) - 255 * sample["options"]["a"]["gain"]) < 1
    assert np.median(sample["b"][sample["mask"]], axis=0).tolist() == [0, 0, 255]
    assert dataset.manifest["configuration"]["styles"]["a"]["glsl"] == TINTED
    live = npr.dataset.OnTheFly("sample:knot", styles=[tmp_path / "Flat-Red.frag"], size=32)
    assert (live[0]["flat_red"] == (255, 0, 0)).all(axis=2).any()
    with pytest.raises(npr.ShaderError, match="oops"):
        npr.dataset.OnTheFly("sample:knot", styles={"a": {"style": "shader", "glsl": code("oops")}})


def test_an_initialiser_is_the_default_also_after_another_value():
    more = "uniform float a = 0.2, b = 2.0 * 0.2,\n c[2] = float[](0.0, 0.6);"
    text, image = code("a, b, c[1], 1.0", more), np.ones((2, 2))
    drawn = (npr.shader(image, text, **own)[0, 0].tolist() for own in ({}, {"b": 1}, {"a": 0}, {}))
    assert list(drawn) == [[51, 102, 153], [51, 255, 153], [0, 102, 153], [51, 102, 153]]
    with pytest.raises(npr.ShaderError, match=r"line 7: .*oops"):
        npr.shader(image, code("oops", more))


def test_uniforms_that_are_called_as_common_options():
    image = np.ones((2, 2))
    assert (
        npr.shader(
            image, code("seed / 255.0", "uniform float seed;"), seed=8, background="transparent"
        ).max()
        == 8
    )
    assert (
        npr.shader(image, code("vec3(dtype), 1.0", "uniform float dtype;"), dtype=0.2).max() == 51
    )
    with pytest.raises(npr.ShaderError, match="'size' is a common option"):
        npr.shader(image, code("size", "uniform float size;"), size=4)


def test_floats_and_sixteen_bits_go_in_and_come_out(tmp_path):
    from PIL import Image

    text = code(
        "fetch(data, ivec2(gl_FragCoord.xy)).rgb * 65535.0 - 9.0, 1.0", "uniform sampler2D data;"
    )
    data = np.random.default_rng(0).integers(0, 2**16, (5, 7), np.uint16)
    Image.fromarray(data).save(tmp_path / "a.png")
    for given in (data, data / 65535, tmp_path / "a.png"):
        found = npr.shader(np.ones((5, 7)), text, data=given, dtype="float32")
        assert (found.shape, found.dtype) == ((5, 7, 3), np.float32)
        assert abs(found - (data[..., None] - 9.0)).max() < 0.02


def test_a_sampler_can_name_another_output(still_life):
    text = code("fetch(image, ivec2(gl_FragCoord.xy))", "uniform sampler2D image;")
    for named in ("comic.lines", {"style": "toon", "bands": 2}):
        expected = npr.render(still_life, {"a": named}, size=48)["a"]
        assert np.array_equal(npr.shader(still_life, text, image=named, size=48), expected)
    with pytest.raises(ValueError, match="name a pass, style or layer"):
        npr.shader(still_life, text, image="dept")
