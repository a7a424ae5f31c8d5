"""A 64 px frame, which is nearly all fixed cost, beside release 0.1.0.

That is built from the repository's history into build/released. Each side runs this file in a
process of its own, and they take turns.
"""

from __future__ import annotations

import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from timing import data, header, medians, row

RELEASE = "e5aecad"
ROOT = Path(__file__).parents[1]


def released() -> Path:
    folder = ROOT / "build/released"
    if not folder.exists():
        with tempfile.TemporaryDirectory() as source:
            archive = subprocess.check_output(["git", "-C", ROOT, "archive", RELEASE])
            subprocess.run(["tar", "-xC", source], input=archive, check=True)
            pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps"]
            subprocess.run([*pip, "--target", folder, source], check=True)
    return folder


def main() -> None:
    paths = os.environ | {"PYTHONPATH": str(released())}, os.environ
    header("comic at 64x64", "0.1.0, ms", "Now, ms", "Share of 0.1.0's")
    for model in map(data, ("gltf/Duck.glb", "classic/teapot.obj")):
        command = [sys.executable, __file__, model]
        turns = [[float(subprocess.check_output(command, env=e)) for e in paths] for _ in range(3)]
        before, now = map(statistics.median, zip(*turns, strict=True))
        row(model.stem, before, now, f"{now / before:.2f}")


if __name__ == "__main__":
    import npr

    scene = npr.load(sys.argv[1])
    print(medians({"": lambda i: npr.comic(scene, size=64, camera=npr.Orbit(3 * i))}, 60)[""])
