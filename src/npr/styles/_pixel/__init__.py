"""Pixel art, after Hou's edge-guided pixelation."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, partial
from typing import Annotated, Any

import numpy as np

from ..._base import checks
from ..._base.checks import Array
from ..._base.color import Color
from ..._base.options import (
    COLOR,
    FLAG,
    FRACTION,
    LINE_WIDTH,
    Choice,
    Number,
    Numbers,
    Offering,
    Optional,
    Options,
    Pixels,
)
from ..._frame.canvas import OVERHANG, Canvas
from ..._frame.frame import Frame
from ..._frame.passes import Layer, Output
from ..._frame.scenes.frame import SceneFrame
from ..._gpu.graph import screen
from ..._gpu.job import read
from ..._io.sources import Source
from ..._render.common import Common, Unpack
from ..._render.registry import register
from ..._render.rendering import draw
from ..._scene.camera import Camera, Orbit
from . import dither as dithering
from . import palettes
from .coloring import has_palette, in_palette, paper_of
from .sprites import finer, sprite

LAYERS = ("lines", "light", "edges")


def _animation(name: str, value: object) -> int | str:
    return value if isinstance(value, str) else checks.integer(name, value, 0)


def pixel(
    source: Source,
    *,
    pixel_size: Annotated[
        int | None,
        Optional(Pixels(1, 1024, whole=True)),
        "A cell's side in pixels; 4 at 512 x 512.",
    ] = None,
    upscale: Annotated[bool, FLAG, "False returns one pixel for each cell."] = True,
    palette: Annotated[
        Any,
        Offering(Optional(palettes.check_palette), (None, 4, 8, 16, 24, 32, *palettes.NAMED)),
        'A number of colours to learn, (n, 3) colours, or "gameboy", "pico8", "c64", "cga", '
        '"cga4", "ega", "zx_spectrum" or "monochrome". Every pixel is then one of them. By '
        "default each colour of a mesh gets its own ramp, and a photograph 24 colours.",
    ] = None,
    bands: Annotated[
        int,
        Number(2, 64, whole=True),
        "How many tones each colour of a mesh gets, from shade to light.",
    ] = 4,
    scatter: Annotated[
        float, FRACTION, "N in the diffuse term sqrt(N) * n.l; the paper uses 0.5..1."
    ] = 1.0,
    occlusion: Annotated[float, FRACTION, "The factor on the highlight, 0..1."] = 1.0,
    outline: Annotated[bool, FLAG, "Draw outlines, and pick out ridges and hollows."] = True,
    line_width: Annotated[
        float | None, LINE_WIDTH, "Of outlines, in pixels, rounded to whole cells; by default one."
    ] = None,
    line_color: Annotated[
        Color | None, Optional(COLOR), "By default a dark shade of what the line goes round."
    ] = None,
    detail: Annotated[
        float, FRACTION, "How many ridges, hollows and edges of a photograph are marked, 0..1."
    ] = 0.5,
    edge_method: Annotated[
        str | None,
        Optional(Choice(("canny", "sobel"))),
        'What finds the colour edges that guide the cells: "canny", "sobel" or None.',
    ] = "canny",
    edge_thresholds: Annotated[
        tuple[float, float],
        Numbers(2, Number(0, 2)),
        "The weak and strong thresholds for edges, where a step from black to white is 1.",
    ] = (0.08, 0.2),
    smoothing: Annotated[
        float, Number(0, 8), "Scales how much a photograph is simplified first; 0 for not at all."
    ] = 1.0,
    dither: Annotated[
        str | None,
        Optional(Choice(dithering.METHODS)),
        '"ordered2", "ordered4", "ordered8", "blue_noise", "floyd_steinberg", "atkinson", or None.',
    ] = "ordered2",
    dither_strength: Annotated[
        float | None,
        Optional(FRACTION),
        "Dithers everywhere at this strength, 0..1. By default only gradients are, lightly.",
    ] = None,
    dither_size: Annotated[
        int | None,
        Optional(Pixels(1, 1024, whole=True)),
        "The side of one entry of the pattern, in pixels: a multiple or a divisor of "
        "`pixel_size`. By default one cell.",
    ] = None,
    directions: Annotated[
        int,
        Number(1, 360, whole=True),
        "Makes a sprite sheet of this many views round the scene, each of `size`.",
    ] = 1,
    frames: Annotated[
        int,
        Number(1, 1024, whole=True),
        "Makes a sheet of this many poses. With both, each direction is a row.",
    ] = 1,
    animation: Annotated[
        int | str, _animation, "The name or number of the animation for `frames`."
    ] = 0,
    **common: Unpack[Common],
) -> Array:
    """A sprite: few colours in hue-shifted ramps, one-cell outlines and a little dither.

    Cells are always hard; `antialias=False` samples each once, not 16 times. The layer
    "light" is the lighting of each cell, and "edges" is the detector's map.

    Reference:
        Hou and others, "Real-Time Pixelated Non-Photorealistic Rendering Method" (2023).

    >>> import npr
    >>> npr.pixel(npr.samples.snail(), size=256, pixel_size=8, upscale=False, directions=4).shape
    (32, 128, 3)
    """
    if common.get("camera") is None and isinstance(directions, int) and directions > 1:
        common["camera"] = Orbit(0, orthographic=True)
    return draw(pixel, locals())


def _views(frame: Frame, o: Options) -> Iterator[Frame]:
    if o.directions == o.frames == 1:
        yield frame
        return
    if not isinstance(frame, SceneFrame):
        raise ValueError("directions and frames need a mesh")
    poses, rig = [frame.scene], frame.scene._rig
    if o.frames > 1:
        if not frame.scene._clips:
            raise ValueError("frames needs an animated scene")
        clip = frame.scene._clips[number := frame.scene._clip_number(o.animation)]
        times = clip.start + np.arange(o.frames) / o.frames * clip.length
        poses = [frame.scene.at(time, number) for time in times]
    # All of a character's sheets share a scale and a ground line.
    extent = rig.extent(None, *range(len(rig.clips))) if rig and rig.clips else frame.scene._extent
    camera, centre = extent.camera(frame.asked, frame.size), extent.centre
    for angle in np.arange(o.directions) * 2 * math.pi / o.directions:
        turn = np.eye(4)
        turn[::2, ::2] = np.array(
            [[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]]
        )
        turn[:3, 3] = centre - turn[:3, :3] @ centre
        turned = Camera._of(
            camera.world_to_camera @ turn, camera.K, camera.size, camera.is_orthographic
        )
        yield from (SceneFrame(pose, turned) for pose in poses)


def _plan(canvas: Canvas, o: Options) -> dict[str, Layer]:
    cell = o.given_or("pixel_size", max(1, round(4 * canvas.unit)))
    entry = o.given_or("dither_size", cell)
    if max(cell, entry) % min(cell, entry) or (entry < cell and not o.upscale):
        raise ValueError(
            f"dither_size must be a multiple of pixel_size ({cell}), or a divisor if upscaled"
        )
    if canvas.settings.rows and not (o.upscale and o.directions == o.frames == 1):
        raise ValueError("parts cannot be combined with upscale=False, directions or frames")
    finest, columns = min(cell, entry), o.frames if o.frames > 1 else o.directions
    width, height = canvas.size
    scale = 1 if o.upscale else cell
    checks.size(
        "the sprite sheet's size",
        (-(-width // scale) * columns, -(-height // scale) * (o.directions * o.frames // columns)),
    )
    sprites = [
        sprite(view, canvas.settings, o, cell, cell // finest, entry // finest)
        for view in _views(canvas.frame, o)
    ]

    o.automatic["line_width"] = cell
    shown = finest if o.upscale else 1  # pixels to a side of the finest cells
    size = canvas.size if o.upscale else sprites[0].colors.size

    colored = cache(partial(in_palette, canvas, o, sprites))

    def assembled(tiles: Sequence[Array]) -> Output:
        rows = [np.hstack(tiles[i : i + columns]) for i in range(0, len(tiles), columns)]
        return Output(None, finish=lambda _: np.vstack(rows))

    def pages(layer: int, is_overhang: bool = False) -> Output:
        """Of the picture, or of its lines."""
        cells = [(s.colors, s.split) for s in sprites] if layer else colored()
        own = {"LAYER": layer, "paper": paper_of(canvas), "IN_PALETTE": has_palette(canvas, o)}
        own |= {"IS_OVERHANG": is_overhang, "IS_OPAQUE": not canvas.transparent}
        drawn = [
            screen("styles/pixel/page.frag", size, "rgba8", cells=image, cell=shown * split, **own)
            for image, split in cells
        ]
        channels = 4 if canvas.transparent and not layer else 3
        if len(drawn) == 1:
            return Output(drawn[0], channels)
        return assembled(read([(page, channels) for page in drawn]))

    def greys(tiles: Iterable[Array]) -> Output:
        return assembled(
            [np.dstack([np.rint(255 * t.clip(0, 1)).astype(np.uint8)] * 3) for t in tiles]
        )

    return {
        "": partial(pages, 0),
        "lines": partial(pages, 1),
        OVERHANG: partial(pages, 0, True),
        OVERHANG + "lines": partial(pages, 1, True),
        "light": lambda: greys(finer(s.light(), shown)[: size[1], : size[0]] for s in sprites),
        "edges": lambda: greys(1.0 - s.edges() for s in sprites),
    }


register(
    pixel,
    _plan,
    LAYERS,
    proportional=True,
    cell="pixel_size",
    of_the_page=("upscale", "directions", "frames", "animation"),
    main=("pixel_size", "palette", "dither", "outline"),
)
