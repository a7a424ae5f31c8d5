"""A program written against a release keeps working."""

import inspect
import json
import re
from operator import attrgetter

import pytest
from gltf_builder import Builder
from shapes import cube

import npr
from npr._cli import main


@pytest.fixture(scope="module")
def api(release):
    return json.loads((release / "api.json").read_text())


def test_every_name_and_argument(api):
    for name, arguments in api["python"].items():
        found = attrgetter(name)(npr)
        if not arguments:
            continue
        now = inspect.signature(found).parameters
        positional = [word for word in arguments if not word.endswith("=")]
        ordered = [p.name for p in now.values() if p.kind is p.POSITIONAL_OR_KEYWORD]
        assert ordered[: len(positional)] == positional, name
        assert {word.rstrip("=") for word in arguments} <= set(now), name
        required = {
            p.name
            for p in now.values()
            if p.default is p.empty and p.kind not in (p.VAR_KEYWORD, p.VAR_POSITIONAL)
        }
        assert required <= set(positional), name


def test_every_layer(api):
    assert list(npr.render(cube(), api["outputs"], size=16)) == api["outputs"]


def test_every_flag(api, capsys):
    for command, flags in api["flags"].items():
        with pytest.raises(SystemExit):
            main([*command.split(), "--help"])
        offered = re.findall(r"--[\w-]*\w", capsys.readouterr().out)
        assert {flag.rstrip("-") for flag in flags} <= set(offered), command


def test_the_public_glsl():
    code = """
    #include "lib/buffers.glsl"
    #include "lib/noise.glsl"
    out vec4 result;
    void main() {
        Pixel here = pixel_at(gl_FragCoord.xy);
        vec3 colors = to_srgb(to_linear(here.color)) * here.albedo;
        vec2 chance = noise(gl_FragCoord.xy / unit) * noise(here.position + here.normal);
        float seen = float(here.id) * here.cover * saturate(here.depth);
        seen *= ramp(-1.0, 0.0, here.light);
        result = vec4(seen, page_size.x / 80.0, luminance(colors) * chance.x, 1.0);
    }"""
    picture = npr.shader(cube(), code, size=32)
    assert picture[16, 16, :2].tolist() == [255, 102]
    assert picture[0, 0, 0] == 0


@pytest.mark.filterwarnings("ignore:.*left out")
def test_strict_loads_a_sound_file_whose_features_are_left_out(tmp_path):
    model = Builder(tmp_path / "a.gltf")
    model.primitive["material"] = 0
    model.json["materials"] = [
        {"extensions": {"KHR_materials_anisotropy": {"anisotropyStrength": 1}}}
    ]
    assert "anisotropy" in model.load(strict=True).warnings[0]
    model.json |= {"textures": [{"source": 0}], "images": [{"uri": "gone.png"}]}
    model.json["materials"][0]["pbrMetallicRoughness"] = {"baseColorTexture": {"index": 0}}
    with pytest.raises(npr.LoadError, match=r"gone\.png' is missing"):
        model.load(strict=True)


@pytest.mark.filterwarnings("ignore:.*left out")
def test_strict_loads_the_public_materials(data):
    for path in (data / "materials").glob("*.glb"):
        assert npr.load(path, strict=True).meshes
