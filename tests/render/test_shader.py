import numpy as np
import pytest

import npr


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
