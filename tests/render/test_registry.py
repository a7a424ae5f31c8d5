"""Adding a built-in style: the manual's example works, and each usual slip is named."""

import inspect
import re
import shutil
from pathlib import Path
from typing import Annotated

import numpy as np
import pytest
from shapes import differing, ink, sphere

import npr
from npr._base.options import FRACTION
from npr._gpu import glsl
from npr._render.registry import STYLES, register
from npr._render.rendering import draw

PAGE = (Path(__file__).parents[2] / "docs/built-in-styles.md").read_text(encoding="utf-8")


@pytest.fixture(autouse=True)
def write_shader(tmp_path, monkeypatch):
    """Adds a file to a copy of the shaders. Styles that a test registers are forgotten."""
    monkeypatch.setattr(glsl, "ROOT", shutil.copytree(glsl.ROOT, tmp_path / "shaders"))
    before = dict(STYLES)

    def write(name, text):
        (glsl.ROOT / name).parent.mkdir(exist_ok=True)
        (glsl.ROOT / name).write_text(text)
        return name

    yield write
    STYLES.clear()
    STYLES.update(before)


def style_of(shader, **uniforms):
    def trial(source, *, gain: Annotated[float, FRACTION, "How much."] = 0.5, **common):
        a_local_variable = 1
        return draw(trial, locals())

    register(trial, lambda canvas, o: {"": canvas.picture(shader, **uniforms)})
    return trial


def test_the_manuals_example(write_shader, still_life):
    (shader,), (module,) = (
        re.findall(rf"```{k}\n(.*?)```", PAGE, re.DOTALL) for k in ("glsl", "py")
    )
    write_shader("styles/stencil/compose.frag", shader)
    exec(module, names := {"__name__": "npr.styles._stencil", "__package__": "npr.styles"})
    stencil, view = names["stencil"], npr.buffers(still_life, size=96)
    picture = stencil(still_life, size=96, paint="red")
    assert (picture == (255, 0, 0)).all(axis=2).mean() > 0.05
    assert differing(picture, stencil(still_life, size=96, paint="red", threshold=0.9)) > 0.05
    for source in (still_life, view, view.color, {"depth": view.depth}):
        out = npr.render(source, ["stencil", "stencil.lines"], size=96, seed=3)
        assert ink(out["stencil"]).mean() > 0.01
        assert out["stencil.lines"].shape == (96, 96, 3)
    assert "threshold: The share" in stencil.__doc__
    assert inspect.signature(stencil).parameters["antialias"].default is True


def test_a_float_switch_keeps_its_value(write_shader):
    name = write_shader("gain.frag", "out vec4 r; void main() { r = vec4(GAIN / 5); }")
    for gain, expected in ((0.8, 41), (1, 0), (1.0, 51)):  # 1 / 5 is 0 in whole numbers
        assert style_of(name, GAIN=gain)(sphere(), size=4)[0, 0, 0] == expected
    with pytest.raises(TypeError, match="GAIN starts with a capital"):
        style_of(name, GAIN=(1, 2))(sphere(), size=4)


def test_braces_in_comments_do_not_end_an_unrolled_loop(write_shader):
    code = """out vec4 r;
    void main() {
        r = vec4(0.0);
        #pragma unroll 2
        for (int i = 0; i < 2; i++) {  // not here: }
            /* nor { here; } } */ r += 0.2;
        }
    }"""
    assert style_of(write_shader("braces.frag", code))(sphere(), size=4)[0, 0, 0] == 102


def test_a_missing_or_misshapen_uniform_has_its_own_name(write_shader):
    name = write_shader("tint.frag", "uniform vec4 tint;\nout vec4 r; void main() { r = tint; }")
    with pytest.raises(npr.ShaderError, match=r"tint\.frag: uniform 'tint' needs a value"):
        style_of(name)(sphere(), size=4)
    with pytest.raises(npr.ShaderError, match="uniform 'tint' takes 4"):
        style_of(name, tint=(1, 2))(sphere(), size=4)
    with pytest.raises(npr.ShaderError, match=r"no shader file 'absent\.frag'"):
        style_of("absent.frag")(sphere(), size=4)


def test_an_option_without_a_check_is_refused_at_once():
    def careless(source, *, gain: float = 1.0, **common):
        return draw(careless, locals())

    with pytest.raises(TypeError, match=r"gain: Annotated\[type, check"):
        register(careless, None)
    with pytest.raises(TypeError, match="pass it to `register`"):
        careless(np.ones((4, 4)))
