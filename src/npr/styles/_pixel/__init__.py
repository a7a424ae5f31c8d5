"""Pixel art, after Hou's edge-guided pixelation."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Annotated, Any

import numpy as np

from ..._base import checks
from ..._base.checks import Array
from ..._base.color import LUMA
from ..._base.options import (
    FLAG,
    FRACTION,
    Choice,
    Number,
    Numbers,
    Offering,
    Optional,
    Options,
    Pixels,
)
from ..._frame.canvas import Canvas
from ..._frame.frame import Frame
from ..._frame.passes import Output
from ..._frame.scenes.frame import SceneFrame
from ..._io.sources import Source
from ..._render.common import Common, Unpack
from ..._render.registry import Layer, register
from ..._render.rendering import draw
from ..._scene.camera import Camera, Orbit
from . import dither as dithering
from . import palettes
from .sprites import Sprite, sprite

LAYERS = ("lines", "light", "edges")
PHOTO_COLORS = 24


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
        clip = frame.scene.at(0, o.animation)._clip or 0
        times = np.arange(o.frames) / o.frames * frame.scene._clips[clip].duration
        poses = [frame.scene.at(time, clip) for time in times]
    # All of a character's sheets share a scale and a ground line.
    extent = rig.extent(None, *range(len(rig.clips))) if rig else frame.scene._extent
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


def _colored(canvas: Canvas, o: Options, sprites: Sequence[Sprite]) -> list[Array]:
    """Each sprite in bytes, on its background, under one palette."""
    background = canvas.settings.background
    paper = np.array(background if isinstance(background, tuple) else (1, 1, 1))
    wanted = o.given_or("palette", PHOTO_COLORS if canvas.is_photo else None)
    images = [np.where(s.covered[..., None], s.colors, paper) for s in sprites]
    if wanted is None:
        return [np.rint(255 * image).astype(np.uint8) for image in images]
    if isinstance(wanted, int):
        seen = np.rint(255 * np.vstack([s.colors[s.covered] for s in sprites])).astype(np.uint8)
        bare = not len(seen) or not (canvas.transparent or all(s.covered.all() for s in sprites))
        learnt = canvas.frame.memory.revised(
            ("palette", wanted - bare),
            partial(palettes.learn, seen, wanted - bare),
            partial(palettes.revised, seen),
        )
        palette = np.vstack([learnt, np.rint([255 * paper])[:bare].astype(np.uint8)])
    else:
        palette = palettes.named("palette", wanted) if isinstance(wanted, str) else wanted
    targets = palette / 255
    results = []
    for s, image in zip(sprites, images, strict=True):
        free = s.covered & ~s.lines
        if not isinstance(wanted, int) and o.dither_strength:
            image = np.where(free[..., None], s.smooth, image)
        elif not canvas.is_photo:
            free = np.zeros_like(free)  # its bands are dithered already
        if isinstance(wanted, str) and wanted == "gameboy":  # its greens stand for four greys
            image, targets = (
                np.dstack([image @ LUMA] * 3),
                np.outer([0.12, 0.42, 0.7, 1], np.ones(3)),
            )
        results.append(palette[s.dither.apply(image, targets, free, 0.6 / len(palette) ** 0.5)])
    return results


def _plan(canvas: Canvas, o: Options) -> dict[str, Layer]:
    cell = o.given_or("pixel_size", max(1, round(4 * canvas.unit)))
    entry = o.given_or("dither_size", cell)
    if max(cell, entry) % min(cell, entry) or (entry < cell and not o.upscale):
        raise ValueError(
            f"dither_size must be a multiple of pixel_size ({cell}), or a divisor if upscaled"
        )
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

    def sheet(tiles: Sequence[Array], enlarge: bool = o.upscale) -> Output:
        def finish(_: Array) -> Array:
            full = [
                t.repeat(finest, axis=1).repeat(finest, axis=0)[:height, :width] if enlarge else t
                for t in tiles
            ]
            return np.vstack(
                [np.hstack(full[i : i + columns]) for i in range(0, len(full), columns)]
            )

        return Output(None, finish=finish)

    def grey(values: Array) -> Array:
        return np.dstack([np.rint(255 * values.clip(0, 1)).astype(np.uint8)] * 3)

    def pictures() -> Output:
        colored = _colored(canvas, o, sprites)
        if canvas.transparent:
            pairs = zip(colored, sprites, strict=True)
            colored = [np.dstack([p, s.covered * np.uint8(255)]) for p, s in pairs]
        return sheet(colored)

    return {
        "": pictures,
        "lines": lambda: sheet([grey(1.0 - s.lines) for s in sprites]),
        "light": lambda: sheet([grey(s.light) for s in sprites]),
        "edges": lambda: sheet([np.dstack([~s.edges * np.uint8(255)] * 3) for s in sprites], False),
    }


register(
    pixel, _plan, LAYERS, proportional=True, main=("pixel_size", "palette", "dither", "outline")
)
