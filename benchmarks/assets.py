"""Meshes through a `Renderer` at both qualities, beside a plain draw. The camera moves."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from baseline import BlinnPhong
from timing import beside, data, quality_header, row

import npr

ASSETS = ("scenes/Mage.glb", "gltf/Duck.glb", "materials/GlamVelvetSofa.glb")


def turning(scene: npr.Scene, style: str, side: int, quality: str) -> Callable[[int], object]:
    renderer = npr.Renderer(style, size=side, quality=quality)
    return lambda step: renderer(scene, npr.Orbit(30 + 3 * step))


def rows(name: str, scene: npr.Scene, styles: tuple[str, ...], side: int = 512) -> None:
    smooth = BlinnPhong(scene, (side, side), samples=4)
    for style in styles:
        cells = beside(lambda step: smooth(30 + 3 * step), partial(turning, scene, style, side))
        row(f"{name}, {side} px, {style}", *cells)


def main() -> None:
    quality_header("Mesh", "MSAA")
    for path in map(data, ASSETS):
        for side in (512, 1024):
            rows(path.stem, npr.load(path), ("comic", "anime", "pixel"), side)
    rows("The bunny", npr.load(data("classic/stanford-bunny.obj")), ("comic", "anime"))
    rows("The sample room", npr.samples.room(), ("comic", "lines"))
