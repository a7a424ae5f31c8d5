"""Line drawings of scenes with many parts, beside a plain draw and Blender's Line Art."""

from __future__ import annotations

import shutil
from functools import partial

from baseline import BlinnPhong
from frames import frame
from in_blender import blender_milliseconds
from timing import data, header, medians, row

import npr


def main() -> None:
    scenes = {
        "The sample room": npr.samples.room(),
        "The sample machine part": npr.samples.machine_part(),
        "The bike": npr.load(data("scenes/bike.gltf")),
        "The bunny": npr.load(data("classic/stanford-bunny.obj")),
    }
    header("lines, 512x512", "ms", "Times MSAA", "Times faster than Line Art")
    for name, scene in scenes.items():
        smooth = BlinnPhong(scene, (512, 512), samples=4)
        cases = {"npr": partial(frame, scene, "lines"), "peer": lambda i, s=smooth: s(30 + 3 * i)}
        ours, peer = medians(cases, rounds=15).values()
        theirs = blender_milliseconds("line_art", scene) / ours if shutil.which("blender") else ""
        row(name, ours, f"{ours / peer:.2f}", theirs)
