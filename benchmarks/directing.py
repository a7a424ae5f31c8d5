"""What `parts` costs: two styles in one picture, beside a call for each."""

from __future__ import annotations

from functools import partial
from typing import Any

from timing import data, header, medians, row

import npr


def main() -> None:
    room, mage = npr.samples.room(), npr.load(data("scenes/Mage.glb"))
    tones = {1: {"tone": 1}, 2: {"tone": 0.4}}
    cases: list[tuple[str, npr.Scene, Any, list[str], dict[Any, Any]]] = [
        ("anime in a watercolor room", room, room.cameras[0], ["watercolor", "anime"], {}),
        ("anime in a comic room", room, room.cameras[0], ["comic", "anime"], {}),
        ("two tones on the Mage", mage, None, ["comic"], tones),
        ("and a line width", mage, None, ["comic"], tones | {3: {"line_width": 4}}),
    ]

    def frames(styles: list[str], step: int, scene: npr.Scene, camera: Any, **own: Any) -> None:
        for style in styles:
            npr.render(scene, style, camera=camera or npr.Orbit(step), **own)

    header("With parts", "Quality", "Plain calls, ms", "ms", "Times")
    for title, scene, camera, styles, parts in cases:
        own = parts or {("table", "teapot", "chair"): {"style": styles[1]}}
        for quality in ("best", "fast"):
            view = {"scene": scene, "camera": camera, "quality": quality}
            apart = partial(frames, styles, **view)
            together = partial(frames, styles[:1], **view, parts=own)
            plain, mixed = medians({"apart": apart, "together": together}, 20).values()
            row(title, quality, plain, mixed, f"{mixed / plain:.2f}")
