"""Where a comic frame's time goes. Python's planning and the readback are not among the passes."""

from __future__ import annotations

import statistics
from functools import partialmethod
from unittest.mock import patch

from frames import frame
from timing import QUALITIES, data, header, row

import npr
from npr._gpu import job


def profile(scene: npr.Scene, step: int, **options: object) -> list[tuple[str, float]]:
    passes: list[tuple[str, float]] = []
    with patch.object(job.Reading, "run", partialmethod(job.Reading.run, passes)):
        frame(scene, "comic", step, **options)
    return passes


def main() -> None:
    scene = npr.load(data("scenes/Mage.glb"))
    for quality in QUALITIES:
        header(f"Passes of comic on the Mage, {quality}", "ms")
        frames = (profile(scene, step, quality=quality) for step in range(30))
        for timings in zip(*frames, strict=True):
            row(timings[0][0], 1000 * statistics.median(seconds for _, seconds in timings))
