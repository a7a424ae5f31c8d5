"""Draws many frames of changing meshes, sizes and styles, and fails if memory keeps growing."""

import sys
from pathlib import Path

import numpy as np

import npr
from npr._render.registry import STYLES

SLACK_MB = 40


def resident_mb() -> float:
    return int(Path("/proc/self/status").read_text().split("VmRSS:")[1].split()[0]) / 1000


def main(frames: int) -> None:
    random, styles, marks = np.random.default_rng(0), list(STYLES), []
    for frame in range(frames):
        if frame % 5 == 0:
            faces = random.integers(0, 40, (random.integers(9, 60), 3))
            mesh = npr.Mesh(random.normal(size=(40, 3)), faces)
        size = random.integers(24, 72, 2).tolist()
        npr.render(mesh, [styles[frame % len(styles)], "depth"], size=size)
        if (frame + 1) % (frames // 10) == 0:
            marks.append(resident_mb())
            print(f"{frame + 1:,} frames: {marks[-1]:.0f} MB", flush=True)
    if marks[-1] > marks[2] + SLACK_MB:
        sys.exit("memory is still growing")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 20_000)
