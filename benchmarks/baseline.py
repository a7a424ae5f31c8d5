"""The peer for frame times: a plain Blinn-Phong draw with readback, in moderngl."""

from __future__ import annotations

import math
from functools import cache

import moderngl
import numpy as np
import trimesh

import npr

VERTEX = """#version 330
uniform mat4 view, projection;
in vec3 position, normal;
out vec3 p, n;
void main() {
    p = (view * vec4(position, 1.0)).xyz;
    n = mat3(view) * normal;
    gl_Position = projection * vec4(p, 1.0);
}"""
FRAGMENT = """#version 330
in vec3 p, n;
out vec4 color;
void main() {
    vec3 normal = normalize(n), light = normalize(vec3(-0.5, 0.6, 0.6));
    float gleam = pow(max(dot(normal, normalize(light - normalize(p))), 0.0), 48.0);
    color = vec4(vec3(0.15 + 0.7 * max(dot(normal, light), 0.0) + 0.3 * gleam), 1.0);
}"""


@cache
def context() -> moderngl.Context:
    return moderngl.create_standalone_context(backend="egl")


class BlinnPhong:
    """Draws a scene from the same place as `npr.Orbit(azimuth)`."""

    def __init__(self, scene: npr.Scene, size: tuple[int, int], samples: int = 0) -> None:
        gl = context()
        mesh = trimesh.util.concatenate(
            [trimesh.Trimesh(m.vertices, m.faces, process=False) for m in scene.meshes]
        )
        points = mesh.vertices - scene.bounds.mean(axis=0)
        points /= np.linalg.norm(points[np.unique(mesh.faces)], axis=1).max()
        self.program = gl.program(vertex_shader=VERTEX, fragment_shader=FRAGMENT)
        vertices = gl.buffer(np.hstack([points, mesh.vertex_normals]).astype("f4"))
        self.mesh = gl.vertex_array(
            self.program,
            [(vertices, "3f 3f", "position", "normal")],
            gl.buffer(mesh.faces.astype("i4")),
        )
        self.target = gl.simple_framebuffer(size, samples=samples)
        self.resolved = gl.simple_framebuffer(size) if samples else self.target
        self.size = size
        slope = math.tan(math.radians(15))
        self.distance = 1 / math.sin(math.atan(0.96 * slope))
        near, far = self.distance - 1, self.distance + 1
        projection = np.diag(
            [size[1] / size[0] / slope, -1 / slope, (near + far) / (near - far), 0]
        )
        projection[2, 3], projection[3, 2] = 2 * near * far / (near - far), -1
        self.program["projection"].write(projection.T.astype("f4").tobytes())

    def __call__(self, azimuth: float) -> np.ndarray:
        a, e = math.radians(azimuth), math.radians(20)
        back = np.array([math.sin(a) * math.cos(e), math.sin(e), math.cos(a) * math.cos(e)])
        right = np.array([math.cos(a), 0, -math.sin(a)])
        view = np.eye(4)
        view[:3, :3], view[2, 3] = (right, np.cross(back, right), back), -self.distance
        self.program["view"].write(view.T.astype("f4").tobytes())
        self.target.use()
        self.target.clear(1, 1, 1, 1)
        context().enable(moderngl.DEPTH_TEST)
        self.mesh.render()
        if self.resolved is not self.target:
            context().copy_framebuffer(self.resolved, self.target)
        pixels = np.frombuffer(self.resolved.read(components=4), np.uint8)
        return pixels.reshape(*self.size[::-1], 4)
