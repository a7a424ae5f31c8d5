"""Styles from another renderer's colour, depth and normals, beside the least that a shader could do
with them: uploading one float texture, one pass of nine taps, and reading the result back."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np
from baseline import context
from timing import beside, data, quality_header, row

import npr

VERTEX = """#version 330
void main() { gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 0, 1); }"""
FRAGMENT = """#version 330
uniform sampler2D surface;
out vec4 color;
void main() {
    vec4 sum = vec4(0.0);
    for (int i = 0; i < 9; i++) {
        ivec2 at = ivec2(gl_FragCoord.xy) + ivec2(i % 3 - 1, i / 3 - 1);
        sum += texelFetch(surface, at, 0) * (i == 4 ? 8.0 : -1.0);
    }
    color = vec4(vec3(step(length(sum), 0.3)), 1.0);
}"""


class NineTaps:
    def __init__(self, given: dict[str, np.ndarray]) -> None:
        gl, size = context(), given["depth"].shape[::-1]
        self.texels = np.dstack([given["normal"], given["depth"]]).astype("f4")
        self.texture, self.target = gl.texture(size, 4, dtype="f4"), gl.simple_framebuffer(size)
        program = gl.program(vertex_shader=VERTEX, fragment_shader=FRAGMENT)
        self.triangle = gl.vertex_array(program, [])

    def __call__(self, _: int) -> bytes:
        self.texture.write(self.texels)
        self.texture.use()
        self.target.use()
        context().enable_only(0)
        self.triangle.render(vertices=3)
        return self.target.read(components=4)


def arrays_of(scene: npr.Scene, size: tuple[int, int], azimuth: float) -> dict[str, np.ndarray]:
    """Bare arrays, with no camera and nothing else that npr's own buffers know."""
    view = npr.buffers(scene, size=size, camera=npr.Orbit(azimuth))
    return {name: np.array(getattr(view, name)) for name in ("color", "depth", "normal")}


def in_turn(views: list[dict], style: str, quality: str) -> Callable[[int], object]:
    renderer = npr.Renderer(style, quality=quality)
    return lambda step: renderer(views[step % len(views)])


def main() -> None:
    quality_header("A dict of buffers", "Nine taps")
    for path in map(data, ("scenes/Mage.glb", "classic/stanford-bunny.obj")):
        for size in ((512, 512), (1920, 1080)):
            views = [arrays_of(npr.load(path), size, azimuth) for azimuth in (30, 33, 36)]
            for style in ("comic", "anime"):
                cells = beside(NineTaps(views[0]), partial(in_turn, views, style))
                row("{}, {} x {}, {}".format(path.stem, *size, style), *cells)
