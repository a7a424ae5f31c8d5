"""A look's file stands wherever a style is named."""

import json

import numpy as np
import pytest
import trimesh
from PIL import Image

import npr
from npr._cli import main

LOOK = """version = 1
style = "comic"
line_width = 3

[parts.ball]
tone = 0.4
screen = "tiles/check.png"

[parts."b?x"]
style = "anime"
line_color = "navy"
"""
CHECK = np.kron([[0, 255], [255, 0]], np.ones((4, 4))).astype(np.uint8)
PARTS = {"ball": {"tone": 0.4, "screen": CHECK}, "b?x": {"style": "anime", "line_color": "navy"}}


@pytest.fixture(autouse=True)
def in_a_project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "looks/tiles").mkdir(parents=True)
    (tmp_path / "looks/a.toml").write_text(LOOK)
    Image.fromarray(CHECK).save("looks/tiles/check.png")
    box = trimesh.creation.box().apply_translation((1.5, 0, 0))
    trimesh.Scene({"ball": trimesh.creation.icosphere(2), "box": box}).export("two.glb")


def wanted(**options):
    return npr.comic("two.glb", **{"size": 64, "line_width": 3, "parts": PARTS} | options)


def test_in_render_a_renderer_and_on_the_command_line(tmp_path):
    assert np.array_equal(npr.render("two.glb", "looks/a.toml", size=64)["looks/a.toml"], wanted())
    assert np.array_equal(npr.Renderer(tmp_path / "looks/a.toml", size=64)("two.glb"), wanted())
    assert (
        main(["render", "two.glb", "--style", "looks/a.toml", "--size", "64", "-o", "a.png"]) == 0
    )
    assert np.array_equal(Image.open("a.png"), wanted())


def test_a_calls_options_and_parts_come_after_the_looks():
    later = {"line_width": 1, "parts": {"ball": {"tone": 0.8}}}
    drawn = npr.Renderer("looks/a.toml", size=64, **later)("two.glb")
    parts = {"b?x": PARTS["b?x"], "ball": PARTS["ball"] | {"tone": 0.8}}
    assert np.array_equal(drawn, wanted(line_width=1, parts=parts))
    line = "render two.glb --style looks/a.toml --size 64 -o a.png --line-width 1 --parts"
    assert main([*line.split(), json.dumps(later["parts"])]) == 0
    assert np.array_equal(Image.open("a.png"), drawn)


def test_a_looks_view_counts_where_the_call_has_none(tmp_path):
    view = "size = [48, 32]\ncamera = { azimuth = 70 }\n"
    view += 'lights = [{ kind = "key", direction = [1, 0, 0] }]'
    (tmp_path / "b.toml").write_text(f'version = 1\nstyle = "toon"\n{view}')
    own = {"size": (48, 32), "camera": npr.Orbit(70), "lights": [npr.Light.key((1, 0, 0))]}
    assert np.array_equal(npr.Renderer("b.toml")("two.glb"), npr.toon("two.glb", **own))
    own = {"size": 40, "camera": npr.Orbit(0), "lights": [npr.Light.key((0, -1, 0))]}
    assert np.array_equal(npr.Renderer("b.toml", **own)("two.glb"), npr.toon("two.glb", **own))


def test_in_a_job_file_and_changing_it_changes_the_job(tmp_path):
    job = 'version = 1\nmodels = ["../two.glb"]\nsize = 64\nviews = 1\n[styles]\n'
    (tmp_path / "looks/job.toml").write_text(job + 'mine = "a.toml"\n')
    quiet = {"config": "looks/job.toml", "out": "out", "progress": False, "workers": 1}
    npr.dataset.generate(**quiet)
    (sample,) = npr.dataset.open("out")
    assert sample["options"]["mine"]["parts"]["ball"]["tone"] == 0.4
    assert np.ptp(sample["mine"], axis=-1).max() > 40  # the navy line
    (tmp_path / "looks/a.toml").write_text(LOOK.replace("0.4", "0.5"))
    with pytest.raises(ValueError, match="styles"):
        npr.dataset.generate(**quiet)


def test_as_a_parts_style(tmp_path):
    (tmp_path / "cel.toml").write_text('version = 1\nstyle = "anime"\nline_color = "navy"')
    assert np.array_equal(wanted(parts=PARTS | {"b?x": {"style": "cel.toml"}}), wanted())


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("version = 1\n", "", "version"),
        ("version = 1", "version = 2", "version"),
        ('style = "comic"', "", "needs a style"),
        ('"comic"', '"comics"', "comics"),
        ("line_width = 3", "line_wdth = 3", "line_wdth"),
        ("tone = 0.4", "tone = 4", r"parts\['ball'\]: tone"),
        ("check.png", "gone.png", "gone.png"),
        ("line_width = 3", "camera = { yaw = 3 }", "camera.*yaw"),
        ("[parts.ball]", "[parts.ball", "line 5"),
    ],
)
def test_a_wrong_one_is_named_with_its_key(old, new, message, tmp_path):
    (tmp_path / "looks/a.toml").write_text(LOOK.replace(old, new))
    with pytest.raises(npr.LoadError, match=rf"a\.toml.*{message}"):
        npr.render("two.glb", "looks/a.toml")
