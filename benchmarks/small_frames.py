"""A 64 px frame, which is nearly all fixed cost, beside a plain call of release 0.2.0.

That is built from the repository's history into build/released. Each side runs this file in a
process of its own, and they take turns.
"""

from __future__ import annotations

import os
import statistics
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from timing import QUALITIES, data, medians, quality_header, row

RELEASE = "76c0a6f"
ROOT = Path(__file__).parents[1]


def released() -> Path:
    folder = ROOT / "build/released" / RELEASE
    if not folder.exists():
        with tempfile.TemporaryDirectory() as source:
            archive = subprocess.check_output(["git", "-C", ROOT, "archive", RELEASE])
            subprocess.run(["tar", "-xC", source], input=archive, check=True)
            pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps"]
            subprocess.run([*pip, "--target", folder, source], check=True)
    return folder


def main() -> None:
    sides = {"": os.environ | {"PYTHONPATH": str(released())}} | dict.fromkeys(QUALITIES)
    quality_header("comic at 64x64", "0.2.0")
    for model in map(data, ("gltf/Duck.glb", "classic/teapot.obj")):
        command = [sys.executable, __file__, model]
        turns = [
            [float(subprocess.check_output([*command, name], env=sides[name])) for name in sides]
            for _ in range(3)
        ]
        before, *ours = map(statistics.median, zip(*turns, strict=True))
        row(model.stem, before, *(cell for ms in ours for cell in (ms, f"{ms / before:.2f}")))


if __name__ == "__main__":
    import npr

    scene, quality = npr.load(sys.argv[1]), sys.argv[2]
    draw = (
        npr.Renderer("comic", size=64, quality=quality) if quality else partial(npr.comic, size=64)
    )
    print(medians({"": lambda step: draw(scene, camera=npr.Orbit(3 * step))}, 100)[""])
