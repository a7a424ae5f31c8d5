"""A camera inside a scene: what shadows cost, and what lies behind the camera."""

from __future__ import annotations

from functools import partial

from timing import compare

import npr

KNOTS_BEHIND = 40


def main() -> None:
    room, knot = npr.samples.room(), npr.samples.knot()
    camera = room.cameras[0]
    behind = [knot.transformed(scale=0.3, translate=(4 + n, 1, 8)) for n in range(KNOTS_BEHIND)]
    crowded = npr.Scene([room, *behind])

    def frame(style: str, scene: npr.Scene, _: int, shadows: bool | None = None) -> object:
        return npr.render(scene, style, camera=camera, shadows=shadows)

    for style in ("comic", "lines"):
        cases = {
            "The sample room": partial(frame, style, room),
            "With 1.8M triangles behind the camera": partial(frame, style, crowded),
        }
        if style == "comic":
            cases["Without shadows"] = partial(frame, style, room, shadows=False)
        compare(f"{style} from inside", cases)
