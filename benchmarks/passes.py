"""Where a comic frame's time goes. Python's planning and the readback are not among the passes."""

from __future__ import annotations

import statistics
from functools import partial
from unittest.mock import patch

from frames import frame
from timing import data, header, row

import npr
from npr._gpu import graph


def profile(scene: npr.Scene, step: int, **options: object) -> list[tuple[str, float]]:
    passes: list[tuple[str, float]] = []
    with patch.object(graph, "read", partial(graph.read, profile=passes)):
        frame(scene, "comic", step, **options)
    return passes


def main() -> None:
    scene = npr.load(data("classic/stanford-bunny.obj"))
    cases = {"default": {}, "no antialias or shadows": {"antialias": False, "shadows": False}}
    for name, options in cases.items():
        header(f"Passes of comic, {name}", "ms")
        for timings in zip(*(profile(scene, step, **options) for step in range(30)), strict=True):
            row(timings[0][0], 1000 * statistics.median(seconds for _, seconds in timings))
