"""Large meshes, shared outputs, many lights, and starting up."""

from __future__ import annotations

import os
import subprocess
import sys
from functools import partial

import numpy as np
import trimesh
from baseline import BlinnPhong
from frames import frame
from timing import COMPILED, compare, data, header, row

import npr

# A torus with about the given number of triangles: seconds to the first frame, a warm frame's
# milliseconds, and the process's peak megabytes.
LARGE = """
import statistics, sys, time, numpy as np, npr
n = int((int(sys.argv[1]) / 2) ** 0.5)
u, v = (np.linspace(0, 2 * np.pi, n, endpoint=False, dtype="f4").reshape(s) for s in ((n, 1), n))
r = 1 + 0.4 * np.cos(v) + 0.02 * np.sin(9 * u) * np.sin(7 * v)
points = np.dstack([r * np.cos(u), 0.4 * np.sin(v) + 0 * u, r * np.sin(u)]).reshape(-1, 3)
a = np.arange(n * n, dtype="i4").reshape(n, n)
b, c, d = np.roll(a, -1, 1), np.roll(a, (-1, -1), (0, 1)), np.roll(a, -1, 0)
mesh = npr.Mesh(points, np.dstack([a, b, c, a, c, d]).reshape(-1, 3))
del points, a, b, c, d, r
times = []
for step in range(6):
    start = time.perf_counter()
    npr.comic(mesh, camera=npr.Orbit(30 + 3 * step))
    times.append(time.perf_counter() - start)
peak = next(line for line in open("/proc/self/status") if line.startswith("VmHWM")).split()[1]
print(times[0], 1000 * statistics.median(times[1:]), int(peak) / 1000)
"""


def python(code: str, *arguments: object) -> str:
    command = [sys.executable, "-c", code, *map(str, arguments)]
    return subprocess.check_output(command, text=True, env=os.environ | COMPILED)


def main() -> None:
    scene = npr.load(data("classic/stanford-bunny.obj"))
    (mesh,) = scene.meshes
    fine = npr.Scene(
        npr.Mesh(*trimesh.remesh.subdivide(*trimesh.remesh.subdivide(mesh.vertices, mesh.faces)))
    )
    smooth = BlinnPhong(fine, (512, 512), samples=4)
    compare(
        "1.1M triangles",
        {
            "Blinn-Phong, 4x MSAA": lambda step: smooth(30 + 3 * step),
            "comic": partial(frame, fine, "comic"),
        },
    )

    def draw(calls: list[list[str]], step: int) -> None:
        for names in calls:
            npr.render(scene, names, camera=npr.Orbit(30 + 3 * step))

    outputs = ["comic", "toon", "anime", "ink", "depth", "normal", "id"]
    compare(
        ", ".join(outputs),
        {
            "Separate calls": partial(draw, [[name] for name in outputs]),
            "One `render`": partial(draw, [outputs]),
        },
    )

    places = np.random.default_rng(0).normal(size=(500, 3))
    places = scene.bounds.mean(axis=0) + 0.4 * places / np.linalg.norm(places, axis=1)[:, None]
    lights = [npr.Light.point(place) for place in places]
    compare(
        "comic, point lights",
        {
            f"{count} lights": partial(frame, scene, "comic", lights=lights[:count])
            for count in (10, 100, 500)
        },
        rounds=3,
    )

    header("comic on a torus", "First frame, s", "Warm frame, ms", "Peak MB")
    for millions in (1, 10):
        row(f"{millions}M triangles", *map(float, python(LARGE, millions * 10**6).split()))

    starts = ("import numpy", "import npr", "import npr; npr.comic(npr.samples.knot())")
    compare("A new process", {f"`{code}`": partial(python, code) for code in starts}, rounds=30)
