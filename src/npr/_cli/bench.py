"""`npr info --bench`: a short table of frame times, to paste into a report."""

from __future__ import annotations

import os
import platform
import statistics
import time
from collections.abc import Iterator, Sequence
from typing import Any

from .. import samples
from .._render.renderer import Renderer
from .._render.rendering import render
from .._scene.camera import Orbit

SECONDS_A_CELL = 0.4
FEWEST_FRAMES = 3
VIEWS = [Orbit(azimuth) for azimuth in (30, 33, 36)]
SMALL, LARGE = (512, 512), (1920, 1080)

Views = Sequence[tuple[Any, Orbit | None]]


def _cases() -> Iterator[tuple[str, str, tuple[int, int], Views]]:
    """What is drawn, in which style, how large, and the sources and cameras that take turns."""
    scene = samples.still_life()
    turn = [(scene, camera) for camera in VIEWS]
    for style in ("comic", "anime", "pixel", "lines"):
        yield "a mesh", style, SMALL, turn
    yield "a mesh", "comic", LARGE, turn
    passes = [render(scene, ["color", "depth", "normal"], camera=camera) for camera in VIEWS]
    yield "buffers", "comic", SMALL, [(each, None) for each in passes]
    yield "a photograph", "anime", SMALL, [(each["color"], None) for each in passes]


def _milliseconds(renderer: Renderer, views: Views) -> float:
    renderer(*views[-1])  # which compiles the shaders
    times: list[float] = []
    while len(times) < FEWEST_FRAMES or sum(times) < SECONDS_A_CELL:
        start = time.perf_counter()
        renderer(*views[len(times) % len(views)])
        times.append(time.perf_counter() - start)
    return 1000 * statistics.median(times)


def print_table() -> None:
    print(f"processor: {platform.machine()}, {os.cpu_count()} threads\n")
    print("| Source | Style | Size | best, ms | fast, ms |\n|---|---|---|---|---|")
    for source, style, size, views in _cases():
        cells = [source, style, "{} x {}".format(*size)]
        for quality in ("best", "fast"):
            renderer = Renderer(style, size=size, quality=quality)
            cells.append(f"{_milliseconds(renderer, views):.1f}")
        print("|", " | ".join(cells), "|", flush=True)
