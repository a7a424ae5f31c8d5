"""The viewer with a user's shader or style."""

from pathlib import Path

import numpy as np
import pytest
from shapes import cube

import npr

pytestmark = pytest.mark.usefixtures("forgetting_styles")
SHADER = """uniform float gain = 0.4;  // 0..20, how bright it is
uniform vec3 tint = vec3(1.0, 0.0, 0.5);  // colour
out vec4 result;
void main() { result = vec4(gain * tint, 1.0); }"""


@pytest.fixture
def path(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("a.frag").write_text(SHADER)
    return Path("a.frag")


def after(viewer, **request):
    viewer._answer({"id": "1", **request})
    return viewer.image[0, 0].tolist(), viewer._state["problem"]


def test_uniforms_become_controls(path):
    viewer = npr.explore(source := cube(), path, size=8)
    gain, tint = viewer._controls[:2]
    assert (gain["value"], gain["low"], gain["high"], tint["value"]) == (0.4, 0, 20, "#ff0080")
    assert after(viewer, options={"gain": "0.2", "tint": "'lime'"}) == ([0, 51, 0], "")
    assert np.array_equal(eval(viewer.call, {"npr": npr, "source": source}), viewer.image)
    viewer.save_look("look.toml")
    assert np.array_equal(npr.explore(source, "look.toml").image, viewer.image)


@pytest.mark.parametrize("is_a_style", [False, True])
def test_a_saved_file_is_drawn_and_a_fault_leaves_the_last_picture(path, is_a_style):
    style = npr.style(name="mine")(lambda canvas: canvas.run("a.frag")) if is_a_style else path
    viewer = npr.explore(cube(), style, size=8)
    assert viewer._state["watching"]
    assert after(viewer, poll=True) == ([102, 0, 51], "")
    path.write_text(SHADER.replace("gain * tint", "oops"))
    color, problem = after(viewer, poll=True)
    assert (color, "line 4" in problem, viewer._state["watching"]) == ([102, 0, 51], True, True)
    path.unlink()  # as some editors do while they save
    assert "cannot read" in after(viewer, poll=True)[1]
    path.write_text(SHADER.replace("0.4", "0.80"))
    assert after(viewer, poll=True) == ([204, 0, 102], "")


def test_it_opens_on_a_shader_that_cannot_be_drawn_yet(path):
    path.write_text(SHADER.replace(" = 0.4", ""))
    viewer = npr.explore(cube(), path, size=8)
    assert "'gain' needs a value" in viewer._state["problem"]
    assert viewer._controls[0]["name"] == "gain"
    assert after(viewer, options={"gain": "1"})[0][0] == 255
    path.write_text("out vec4 result; void main() { result = vec4(1.0); }")
    assert after(viewer, poll=True) == ([255] * 3, "")


def test_a_style_has_sliders_and_its_faults_are_shown():
    @npr.style
    def soft(canvas, *, sigma=2.0):
        return canvas.blur(canvas.render("toon"), 4 / sigma)

    viewer = npr.explore(source := cube(), soft, size=16)
    assert [viewer._controls[0][key] for key in ("name", "low", "high")] == ["sigma", 0, 8]
    assert "soft" in [name for name, *_ in viewer._layout["styles"]]
    assert "division by zero" in after(viewer, options={"sigma": "0"})[1]
    assert not after(viewer, options={"sigma": "1"}, turn=[0.1, 0])[1]
    assert np.array_equal(eval(viewer.call, {"npr": npr, "source": source}), viewer.image)
