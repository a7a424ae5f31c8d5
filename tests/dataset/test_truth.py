"""Ground truth is true, and a row redraws its sample."""

import json
import shutil

import numpy as np
import pytest
from scipy import ndimage
from shapes import cube, from_svg, ink, line_agreement

import npr

QUIET = {"progress": False, "workers": 1}
PAPER = """#include "lib/buffers.glsl"
uniform sampler2D paper; out vec4 result;
void main() { result = vec4(texture(paper, vec2(0.5)).rgb, 1.0); }"""


@pytest.mark.parametrize(("azimuth", "elevation"), [(30, 25), (12, 9), (44, 70), (75, 15)])
def test_no_point_on_a_face_that_stays_in_view_is_occluded(azimuth, elevation):
    job = {"sequence": "orbit", "step": 1, "azimuth": azimuth, "elevation": elevation, "size": 256}
    sample = npr.dataset.OnTheFly([cube(2)], styles=[], passes=["mask"], flow=True, **job)[0]
    inner = ndimage.binary_erosion(sample["mask"], iterations=3)
    assert not sample["occlusion_forward"][inner].any()


@pytest.mark.parametrize("others", [[], ["lines"]])
def test_fills_have_one_colour_in_each_region(others):
    out = npr.render(
        npr.samples.room(),
        ["anime.fills", "regions", "anime.flat", "mask", *others],
        size=160,
        background="transparent",
    )
    regions, fills = out["regions"], out["anime.fills"]
    inside = np.column_stack([regions[regions > 0], fills[regions > 0]])
    assert len(np.unique(inside, axis=0)) == regions.max() > 20
    assert len(np.unique(fills.reshape(-1, 4), axis=0)) <= regions.max() + 2
    assert np.array_equal(fills[..., 3], 255 * out["mask"])
    assert np.median(abs(fills.astype(int) - out["anime.flat"])[regions > 0]) <= 2


def test_a_row_alone_redraws_a_shader_and_a_room():
    code = PAPER.replace("texture(paper, vec2(0.5)).rgb", "vec3(0.2)")
    styles = {"toon": {}, "own": {"style": "shader", "glsl": code}}
    row = npr.dataset.OnTheFly("sample:room", styles=styles, own_cameras=True, size=48)[0]
    light = dict(row["lights"][0])
    lights = [getattr(npr.Light, light.pop("kind"))(**light)]
    camera = npr.Camera.from_opencv(row["K"], row["world_to_camera"], row["size"])
    again = npr.render(npr.samples.room(), row["options"], camera=camera, lights=lights)
    assert all(np.array_equal(again[name], row[name]) for name in styles)


def test_redraw_gives_the_same_bytes_or_the_changes(models, tmp_path):
    styles = {"x": {"choice": ["pencil", "comic"]}}
    job = {"styles": styles, "passes": ["depth"], "strokes": True, "sequence": "orbit", "views": 3}
    npr.dataset.generate(models, tmp_path / "out", size=32, flow=True, **job, **QUIET)
    moved = shutil.copytree(tmp_path, tmp_path.with_name(tmp_path.name + "-moved"))
    shutil.rmtree(models)
    dataset = npr.dataset.open(moved / "out")
    stored = dataset[4]
    again = dataset.redraw(stored["key"])
    for name in (*stored["files"], "K", "checksum", "options", "lights"):
        assert np.array_equal(again[name], stored[name]), name
    larger = dataset.redraw(4, size=96, passes=["mask"])
    assert np.array_equal(larger["mask"][1::3, 1::3], stored["depth"] > 0)
    assert larger["options"] == stored["options"]
    assert "toon" in dataset.redraw(4, styles=["toon"])
    with pytest.raises(KeyError, match="no sample"):
        dataset.redraw("absent")
    shutil.copy(moved / "models/ring0.obj", moved / "models/ring1.obj")
    with pytest.warns(UserWarning, match="not as it was stored"):
        dataset.redraw(4)


@pytest.mark.parametrize("changed", ["paper.png", "models/a.obj", "models/a.mtl", "models/a.png"])
def test_a_job_does_not_go_on_once_a_file_has_changed(changed, tmp_path):
    for name in ("paper.png", "models/a.png"):
        npr.save(np.full((2, 2, 3), 50, np.uint8), tmp_path / name)
    (tmp_path / "models/a.mtl").write_text("newmtl a\nmap_Kd a.png\n")
    (tmp_path / "models/a.obj").write_text(
        "mtllib a.mtl\nusemtl a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n"
    )
    styles = {"x": {"style": "shader", "glsl": PAPER, "paper": tmp_path / "paper.png"}}
    job = {
        "models": tmp_path / "models",
        "out": tmp_path / "out",
        "styles": styles,
        "size": 8,
        **QUIET,
    }
    npr.dataset.generate(**job)
    before = (path := tmp_path / changed).read_bytes()
    path.write_bytes(before + b"\n")
    with pytest.raises(ValueError, match=f"{path.name} is not what it was"):
        npr.dataset.generate(views=2, **job)
    path.write_bytes(before)
    with pytest.raises(ValueError, match="root is not what it was"):
        npr.dataset.generate(views=2, root=tmp_path / "models", **job)
    assert npr.dataset.generate(views=2, **job).rendered == 1


@pytest.mark.parametrize("paper", [np.full((2, 2, 3), 51, np.uint8), np.full((2, 2), 0.2)])
def test_an_array_is_a_uniform(paper):
    styles = {"x": {"style": "shader", "glsl": PAPER, "paper": paper}}
    sample = npr.dataset.OnTheFly([cube()], styles=styles, size=8)[0]
    assert (sample["x"] == 51).all()
    assert "paper" not in sample["options"]["x"]


def test_transforms_share_only_what_all_frames_have(tmp_path):
    job = {"styles": ["toon"], "views": 3, "size": 16, "fov": [20, 60], "transforms": True}
    npr.dataset.generate([cube()], tmp_path, **job, **QUIET)
    whole = json.loads(next(tmp_path.glob("transforms/*/*.json")).read_text())
    assert set(whole) == {"model", "cx", "cy", "w", "h", "frames"}
    assert len({frame["fl_x"] for frame in whole["frames"]}) == 3


def test_a_shrunken_photograph_is_not_aliased():
    stripes = (np.indices((90, 90, 3))[1] % 2 * 255).astype(np.uint8)
    assert abs(npr.render(stripes, ["color"], size=30)["color"][:, 3:-3] - 127.5).max() < 4


def test_vectors_are_those_of_the_line_style():
    sketch = {"style": "lines", "max_strokes": {"integer": [3, 6]}, "skill": 0.2, "line_width": 3}
    sample = npr.dataset.OnTheFly("sample:snail", styles={"a": sketch}, strokes=True, size=160)[0]
    assert len(sample["strokes"].strokes) == sample["options"]["a"]["max_strokes"]
    assert np.array_equal(npr.lines(sample["strokes"], line_width=3), sample["a"])
    assert line_agreement(ink(from_svg(sample["svg"])), ink(sample["a"]), 1) > 0.99
    assert ink(sample["a"]).sum() > 500
