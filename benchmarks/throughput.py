"""Dataset samples a second, files written, beside a pyrender + trimesh + Pillow script.

pyrender needs NumPy 1, so it runs this file in an environment of its own, build/pyrender or
NPR_PYRENDER_ENV. Both sides are timed from process start, with the same models and cameras.
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SCANS = (
    "stanford-bunny.obj",
    "nefertiti-lowres.obj",
    "dragon_vrip_res2.ply",
    "horse.ply",
    "fandisk.obj",
    "teapot.obj",
)
MODELS = {
    "untextured": [f"classic/{name}" for name in SCANS],
    "textured": [
        "scenes/Mage.glb",
        "gltf/Duck.glb",
        "materials/GlamVelvetSofa.glb",
        "gltf/CesiumMilkTruck.glb",
    ],
}
VIEWS, PEER = 12, "pyrender"


def with_pyrender(job: dict, out: Path) -> None:
    import numpy as np
    import pyrender
    import trimesh
    from PIL import Image

    renderer = pyrender.OffscreenRenderer(512, 512)
    for path, rows in job.items():
        mesh = trimesh.load(path, force="scene")
        scene = pyrender.Scene.from_trimesh_scene(mesh, ambient_light=[0.2] * 3)
        (fx, _, cx), (_, fy, cy), _ = rows[0]["K"]
        near = np.linalg.norm(mesh.extents) / 9
        lens = pyrender.IntrinsicsCamera(fx, fy, cx + 0.5, cy + 0.5, near, 100 * near)
        nodes = scene.add(lens), scene.add(pyrender.DirectionalLight(intensity=3))
        for row in rows:
            for node in nodes:
                scene.set_pose(node, np.linalg.inv(row["world_to_camera"]) * [1, -1, -1, 1])
            color, depth = renderer.render(scene)
            assert depth.any(), path
            Image.fromarray(color).save(out / f"{row['key']}.png", compress_level=1)
            np.save(out / f"{row['key']}.npy", depth)


def peer_python() -> Path:
    folder = Path(os.environ.get("NPR_PYRENDER_ENV", Path(__file__).parents[1] / "build/pyrender"))
    if not folder.exists():
        subprocess.run([sys.executable, "-m", "venv", folder], check=True)
        for packages in (["numpy<2", "pyrender"], ["--upgrade", "PyOpenGL"]):
            subprocess.run([folder / "bin/pip", "install", "--quiet", *packages], check=True)
    return folder / "bin/python"


def seconds(command: list, given: str = "", **environment: str) -> float:
    from timing import COMPILED

    start = time.perf_counter()
    subprocess.check_output(
        command, input=given, text=True, env=os.environ | COMPILED | environment
    )
    return time.perf_counter() - start


def compare(kind: str) -> None:
    from timing import QUALITIES, data, header, row

    peer, paths = peer_python(), [data(name) for name in MODELS[kind]]
    command = [sys.executable, "-m", "npr", "dataset", *paths, f"--views={VIEWS}", "--passes=depth"]
    times: dict[str, list[float]] = {name: [] for name in (PEER, *QUALITIES)}
    for _ in range(4):
        with tempfile.TemporaryDirectory() as folder:
            for quality in QUALITIES:
                out = Path(folder, quality)
                options = "--no-progress", f"--quality={quality}", "-o", out
                times[quality].append(seconds([*command, *options]))
            rows = [json.loads(line) for line in (out / "metadata.jsonl").read_text().splitlines()]
            job = {str(path): [r for r in rows if r["model"].endswith(path.name)] for path in paths}
            times[PEER].append(
                seconds([peer, __file__, folder], json.dumps(job), PYOPENGL_PLATFORM="egl")
            )
    # The first round compiled bytecode and shaders.
    taken = {name: statistics.median(own[1:]) for name, own in times.items()}
    header(f"{len(paths)} {kind} models, {VIEWS} views", "Samples a second", "Times pyrender")
    for name, own in taken.items():
        row(name, len(rows) / own, f"{taken[PEER] / own:.2f}")


def main() -> None:
    for kind in MODELS:
        compare(kind)


if __name__ == "__main__":
    with_pyrender(json.load(sys.stdin), Path(sys.argv[1]))
