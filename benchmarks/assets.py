"""Textured game assets, and a character in motion. The camera moves."""

from __future__ import annotations

from functools import partial

from baseline import BlinnPhong
from frames import frame
from timing import compare, data, header, medians, row

import npr

ASSETS = ("scenes/Mage.glb", "gltf/Duck.glb", "materials/GlamVelvetSofa.glb")
STYLES = ("comic", "anime")


def main() -> None:
    header("Textured asset", "MSAA, ms", *(f"{style}, times MSAA" for style in STYLES))
    for path in map(data, ASSETS):
        scene = npr.load(path)
        for side in (512, 1024):
            smooth = BlinnPhong(scene, (side, side), samples=4)
            cases = {"": lambda step, smooth=smooth: smooth(30 + 3 * step)}
            cases |= {style: partial(frame, scene, style, size=side) for style in STYLES}
            peer, *ours = medians(cases, rounds=15).values()
            row(f"{path.stem}, {side} px", peer, *(f"{ms / peer:.2f}" for ms in ours))

    mage = npr.load(data(ASSETS[0]))
    held = mage.at(0.3)
    cases = {
        "The same pose": partial(frame, held, "comic"),
        "A new pose": lambda step: frame(mage.at(step / 40), "comic", step),
    }
    compare("comic of the Mage", cases, rounds=30)
