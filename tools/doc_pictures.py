"""Redraws the pictures in docs/images. docs/credits.md names the sources that are not our own."""

from __future__ import annotations

import os
from pathlib import Path

import numpy as np
from PIL import Image, ImageOps

import npr
from npr._base.installed import PAINTINGS
from npr._effects.outlines import METHODS
from npr._io.preview import grid

ROOT = Path(__file__).parents[1]
FOLDER, QUALITY, SIDE = ROOT / "docs/images", 88, 448
DATA = Path(os.environ.get("NPR_TEST_DATA", ROOT.parent / "shared/data"))
SCREENSHOT = ROOT / "out/viewer/styles_and_options-first.png"  # from tests/heavy/test_viewer.py
GUEST_PLACE = 1.72, 0.74, 1.95  # on the sample room's table
SUBJECTS = {
    "room": ("comic", "anime", "pencil"),
    "still_life": ("charcoal",),
    "snail": ("watercolor", "oil", "hatch"),
    "machine_part": ("pixel", "gooch", "wireframe"),
    "mountain": ("ink",),
    "knot": ("toon", "lines", "graftals", "example"),
}
# For each picture, its tiles: (style, sample, options).
SHEETS = {
    "gallery": [(style, sample, {}) for sample, styles in SUBJECTS.items() for style in styles],
    "scenes": [(style, "room", {}) for style in ("comic", "anime", "lines", "hatch")],
    "cel": [
        ("anime", "still_life", {}),
        ("anime", "snail", {"threshold": 0.45, "line_width": 2}),
        ("gooch", "machine_part", {}),
        ("toon", "knot", {}),
        ("toon", "knot", {"bands": 1}),
        ("toon", "knot", {"bands": 2}),
        ("toon", "knot", {"posterize": True, "bands": 5}),
        ("toon", "knot", {"ramp": ["navy", "pink", "white"]}),
    ],
    "outlines": [
        ("toon", "still_life", {"outline": method, "line_width": 2, "detail": 0})
        for method in (*METHODS, None)
    ],
    "pixel": [
        ("pixel", "still_life", {"pixel_size": 4, **options})
        for options in ({}, {"palette": 8}, {"palette": "pico8"}, {"palette": "gameboy"})
    ],
    "ink": [
        ("ink", "mountain", options)
        for options in ({}, {"feature": "mean"}, {"dryness": 1, "wash": 0}, {"color": 0.6})
    ],
    "lines": [
        *(("lines", "snail", {"preset": name}) for name in ("technical", "pen", "brush", "sketch")),
        ("lines", "machine_part", {"hidden": "dashed"}),
        ("lines", "knot", {"kinds": ("contour", "apparent_ridge")}),
        ("lines", "still_life", {"over": "color"}),
        ("wireframe", "machine_part", {"mode": "obscured"}),
    ],
    "sketches": [
        *(("lines", "snail", {"max_strokes": count}) for count in (24, 8)),
        *(("lines", "snail", {"max_strokes": 16, "skill": skill}) for skill in (0.5, 0)),
    ],
    "media": [
        *(
            (style, "still_life", {})
            for style in ("hatch", "pencil", "charcoal", "watercolor", "oil")
        ),
        ("hatch", "snail", {"stipple": True}),
        ("graftals", "knot", {}),
        ("graftals", "knot", {"kind": "leaves"}),
    ],
    "comic": [
        ("comic", "still_life", options)
        for options in (
            {},
            {"ambient": 0.25},
            {"dot_size": 6, "line_width": 3},
            {"edge_method": "sobel"},
            {"lighting": False},
            {"edges": False},
            {"dots": False, "hatching": False},
            {"antialias": False},
        )
    ],
}


def store(image: Image.Image, name: str) -> None:
    image.save(FOLDER / f"{name}.webp", quality=QUALITY, method=6)


def photograph(name: str, across: float = 0.5) -> Image.Image:
    with Image.open(DATA / "photos" / name) as image:
        return ImageOps.fit(image, (SIDE, SIDE), centering=(across, 0.5))


def showcase() -> None:
    room = npr.samples.room()
    tiles = {
        "comic": room,
        "toon": npr.load(DATA / "scenes/Mage.glb").at(0.3, "Spellcasting"),
        "lines": npr.load(DATA / "scenes/viking_room/viking_room.obj", up="z"),
        "watercolor": photograph("kodak21_lighthouse.png", 0.35),
        "pencil": photograph("astronaut.png"),
        "pixel": room,
        "ink": npr.samples.mountain(),
        "oil": photograph("kodak23_parrots.png", 0.3),
    }
    pictures = {
        f"npr.{style}": getattr(npr, style)(
            source, size=SIDE, camera=room.cameras[0] if source is room else None
        )
        for style, source in tiles.items()
    }
    store(grid(pictures, 4), "showcase")


def examples() -> None:
    paintings = {name: npr.samples.painted_sphere(name) for name in PAINTINGS}
    spheres = {
        name: np.array(Image.fromarray(own).resize((SIDE, SIDE))) for name, own in paintings.items()
    }
    scenes = npr.samples.snail(), npr.samples.machine_part(), npr.samples.still_life()
    drawn = {
        f"npr.example(scene, {name!r})": npr.example(scene, own, size=SIDE)
        for (name, own), scene in zip(paintings.items(), scenes * 2, strict=False)
    }
    store(grid(spheres | drawn, 5), "example")


def directed() -> None:
    mage, room = npr.load(DATA / "scenes/Mage.glb"), npr.samples.room()
    inks = {"*Cape": {"tone": 1}, "*Leg*": {"tone": 0.4}, "*Hat": {"line_width": 4}}
    guest = mage.without("Spellbook*").transformed(scale=0.2, rotate=30, translate=GUEST_PLACE)
    cel = {"Rig": {"style": "anime", "line_color": "navy"}}
    photo = photograph("kodak21_lighthouse.png", 0.35)
    y, x = np.mgrid[:SIDE, :SIDE] / SIDE
    masked = {"color": photo, "id": (np.hypot(x - 0.5, y - 0.42) < 0.33).astype(int)}
    pictures = {
        "tone and line_width": npr.comic(mage, size=SIDE, parts=inks),
        "anime in watercolor": npr.watercolor(
            npr.Scene([room, guest]), size=SIDE, camera=room.cameras[0], parts=cel
        ),
        "a mask on a photograph": npr.pencil(masked, parts={1: {"style": "watercolor"}}),
    }
    store(grid(pictures, 3), "parts")


def lettered() -> None:
    view = npr.buffers(npr.samples.snail(), size=(640, 400))
    panel = npr.text(npr.comic(view), "No hurry.", (215, 45), box="balloon", tail=(120, 90))
    panel = npr.text(panel, "Tuesday, still.", (12, 355), box="caption")
    panel = npr.text(panel, "shell", (0.7, 1.5, 0.9), camera=view, outline_width=3)
    store(Image.fromarray(panel), "text")


def figures() -> None:
    gears = npr.samples.machine_part()
    section = gears.cut((0, 0, 0), (0, 0, 1))
    drawing = npr.strokes(gears, camera=npr.Orbit(zoom=0.95), size=420)
    for number, name in enumerate(("bracket", "wheel", "pinion")):
        drawing = npr.text(drawing, str(10 + 2 * number), part=name)
    pictures = [
        npr.lines(section, preset="technical", size=420),
        npr.gooch(gears.without("bolts").exploded(2), size=420),
        npr.lines(drawing, preset="technical"),
    ]
    store(Image.fromarray(np.hstack(pictures)), "figures")


def main() -> None:
    if DATA.exists():
        showcase()
        directed()
    if SCREENSHOT.exists():
        store(Image.open(SCREENSHOT), "viewer")
    lettered()
    figures()
    examples()
    for name, tiles in SHEETS.items():
        pictures = {}
        for style, sample, options in tiles:
            label = ", ".join(f"{key}={value!r}" for key, value in options.items()) or style
            label += " " * len(pictures)  # keeps equal labels apart
            scene = getattr(npr.samples, sample)()
            camera = scene.cameras[0] if scene.cameras else None
            pictures[label] = getattr(npr, style)(scene, size=320, camera=camera, **options)
        store(grid(pictures, 5 if name == "gallery" else 4), name)


if __name__ == "__main__":
    main()
