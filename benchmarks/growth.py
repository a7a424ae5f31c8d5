"""Jobs whose time could grow faster than their size, and how soon Ctrl-C is heard."""

from __future__ import annotations

import os
import signal
import tempfile
import threading
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import trimesh
from PIL import Image
from timing import header, row

import npr


def boxes(count: int) -> Callable[[], object]:
    random, box = np.random.default_rng(0), trimesh.creation.box()
    places = (
        box.vertices * random.uniform(0.3, 1, 3) + random.uniform(-1, 1, 3) for _ in range(count)
    )
    scene = npr.Scene(npr.Mesh(points, box.faces) for points in places)
    return lambda: npr.lines(scene)


def cone(segments: int) -> Callable[[], object]:
    made = trimesh.creation.cone(1, 2, sections=segments)
    mesh = npr.Mesh(made.vertices, made.faces).transformed(rotate=(-90, 0, 0))
    return lambda: npr.lines(mesh)


def gif(count: int) -> Callable[[], object]:
    noise = np.random.default_rng(0).integers(0, 255, (count, 64, 64), np.uint8)
    first, *rest = map(Image.fromarray, noise)

    def job() -> None:
        with tempfile.TemporaryDirectory() as folder:
            first.save(path := Path(folder, "clip.gif"), save_all=True, append_images=rest)
            list(npr.dataset.OnTheFly(path, styles=[], passes=["color"], size=64))

    return job


def seconds(job: Callable[[], object]) -> float:
    start = time.perf_counter()
    job()
    return time.perf_counter() - start


def seconds_to_stop(after: float) -> float:
    signal.signal(signal.SIGINT, signal.default_int_handler)
    scene, start = npr.samples.still_life(), time.perf_counter()
    threading.Timer(after, os.kill, (os.getpid(), signal.SIGINT)).start()
    try:
        while True:
            npr.oil(scene, size=5000)
    except KeyboardInterrupt:
        return time.perf_counter() - start - after


def main() -> None:
    header("Job", "Size", "s", "Ten times the size, s")
    for make, size in ((boxes, 200), (cone, 2000), (gif, 100)):
        make(size)()  # which compiles the shaders
        row(make.__name__, size, *(f"{seconds(make(own)):.2f}" for own in (size, 10 * size)))
    header("Ctrl-C in oil at 5000 px", "The longest wait, s")
    row("after 1 to 7 s", max(map(seconds_to_stop, (1, 3, 5, 7))))
