"""For each main option of a style, a strip of pictures at several of its values."""

from __future__ import annotations

import io
from functools import cache
from typing import Any

import npr
from npr._base.options import FLAG, Number, Pixels
from npr._io.preview import grid
from npr._notebook.controls import offered, option_of
from npr._notebook.exploration import Exploration
from npr._render.registry import Style

SIDE, UNIT, TILES, QUALITY = 300, 0.8, 4, 85
MULTIPLES = (0.5, 1, 2, 3)  # of the usual value, for a length or a strength
# Each is drawn on a sample that shows it. The rest get the still life.
SAMPLES = {
    "anime.detail": "room",
    "comic.detail": "room",
    "charcoal.detail": "room",
    "gooch.detail": "room",
    "pencil.detail": "room",
    "toon.detail": "room",
    "graftals": "knot",
    "ink": "mountain",
    "lines.detail": "mountain",
    "lines.hidden": "machine_part",
    "wireframe": "machine_part",
    "wireframe.density": "knot",
}
# Where values that are spread evenly would not show the option well.
VALUES = {
    "anime.threshold": (-0.2, 0.2, 0.5, 0.8),
    "example.mark_scale": (0.5, 1, 2, 3),
    "pixel.dither": (None, "ordered2", "ordered8", "floyd_steinberg"),
    "pixel.palette": (None, 8, "pico8", "gameboy"),
    "toon.bands": (1, 2, 3, 6),
}


@cache
def _sample(name: str) -> npr.Scene:
    return getattr(npr.samples, name)()


def _values(style: Style, name: str, scene: npr.Scene) -> list[Any]:
    form, _ = offered(option_of(style, name).check)
    if form is FLAG:
        return [False, True]
    if not isinstance(form, Number):
        return list(form)[:TILES]
    if form.high == 1:
        return [round(step / (TILES - 1), 2) for step in range(TILES)]
    exploration = Exploration(scene, style.name, {"size": SIDE, "unit": UNIT})
    usual = style.defaults[name] or exploration.picture(exploration.first).automatic[name]
    multiples = MULTIPLES if isinstance(form, Pixels) or name == "darkness" else range(TILES)
    return [round(max(usual * times, form.low), None if form.whole else 1) for times in multiples]


def strip_path(style: Style, name: str) -> str:
    return f"images/options/{style.name}-{name}.webp"


def strip_picture(style: Style, name: str) -> bytes:
    key = f"{style.name}.{name}"
    scene = _sample(SAMPLES.get(key) or SAMPLES.get(style.name, "still_life"))
    view = {"size": SIDE, "unit": UNIT, "camera": scene.cameras[0] if scene.cameras else None}
    tiles = {
        f"{name}={value!r}": getattr(npr, style.name)(scene, **view, **{name: value})
        for value in VALUES.get(key) or _values(style, name, scene)
    }
    stream = io.BytesIO()
    grid(tiles, TILES).save(stream, "WEBP", quality=QUALITY)
    return stream.getvalue()


def section(style: Style, top: str) -> str:
    """Markdown, for a page from which `top` leads to the site's root."""
    parts = [
        f"## Main options of {style.name}",
        f"[The reference]({top}/api/styles.md#npr.{style.name}) has all the others.",
    ]
    for name in style.main:
        parts.append(f"**`{name}`**: {style.texts[name]}")
        parts.append(
            f"![{style.name} at several values of {name}]({top}/{strip_path(style, name)})"
        )
    return "\n\n".join(parts)
