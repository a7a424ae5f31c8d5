"""Warm frames of each style on the bunny at 512x512, beside a plain draw. The camera moves."""

from __future__ import annotations

from functools import partial

from baseline import BlinnPhong
from timing import compare, data, header, medians, row

import npr
from npr._render.registry import STYLES


def frame(scene: npr.Scene, style: str, step: int, **options: object) -> object:
    return getattr(npr, style)(scene, camera=npr.Orbit(30 + 3 * step), **options)


def anime_as_in_its_paper() -> None:
    """About 56,000 triangles at 1024x768, with shadows and antialiasing."""
    (mesh,) = npr.load(data("classic/stanford-bunny.obj")).meshes
    heights = mesh.vertices[mesh.faces[:, 0], 1]
    scene = npr.Scene(mesh.replace(faces=mesh.faces[heights.argsort()[-56_000:]]))
    smooth = BlinnPhong(scene, (1024, 768), samples=4)
    cases = {"Blinn-Phong, 4x MSAA": lambda step: smooth(30 + 3 * step)}
    for method in ("image", "backface"):
        cases[f"anime, outline={method!r}"] = partial(
            frame, scene, "anime", size=(1024, 768), outline=method
        )
    compare("56,000 triangles, 1024x768", cases)


def main() -> None:
    scene = npr.load(data("classic/stanford-bunny.obj"))
    plain, smooth = BlinnPhong(scene, (512, 512)), BlinnPhong(scene, (512, 512), samples=4)
    view = npr.buffers(scene, camera=npr.Orbit(30))
    cases = {
        "Blinn-Phong": lambda step: plain(30 + 3 * step),
        "Blinn-Phong, 4x MSAA": lambda step: smooth(30 + 3 * step),
        **{style: partial(frame, scene, style) for style in STYLES},
        "comic, no antialias or shadows": partial(
            frame, scene, "comic", antialias=False, shadows=False
        ),
        "comic, from buffers": lambda _: npr.comic(view),
    }
    times = medians(cases)
    header("Frame", "ms", "Times MSAA", "Times plain")
    for name, ms in times.items():
        row(
            name,
            ms,
            f"{ms / times['Blinn-Phong, 4x MSAA']:.2f}",
            f"{ms / times['Blinn-Phong']:.2f}",
        )
    anime_as_in_its_paper()
