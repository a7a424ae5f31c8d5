"""Pixel art, after Hou's edge-guided pixelation."""

from collections.abc import Iterable, Mapping, Sequence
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
from ..._frame.passes import Output
from ..._gpu.graph import screen
from ..._gpu.job import read
from ..._io.sources import Source
from ..._render.common import OF_THE_FRAME, Common, Unpack
from ..._render.opening import open_frame
from ..._render.outputs import checked_options
from ..._render.registry import STYLES, register
from ..._render.rendering import draw
from ..._render.tiling import TILING, Tile, Tiling, side_by_side
from . import dither as dithering
from . import palettes
from .coloring import has_palette, in_palette
from .sheets import Sheet, is_sheet
from .sprites import Sprite, finer, sprite

LAYERS = ("lines", "light", "edges")
OF_THE_PAGE = ("upscale", "directions", "frames", "animation")


def _animation(name: str, value: object) -> int | str | tuple[Any, ...]:
    if isinstance(value, (list, tuple)) and value:
        return tuple(own if isinstance(own, str) else checks.integer(name, own, 0) for own in value)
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
        int | str | Sequence[int | str],
        _animation,
        "The name or number of the animation for `frames`, or a list of them for one sheet.",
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
    return draw(pixel, locals())


def _cell(o: Options, unit: float) -> int:
    return int(o.given_or("pixel_size", max(1, round(4 * unit))))


def _sheet_layout(own: Mapping[str, Any]) -> dict[str, Any]:
    names = *OF_THE_PAGE, "pixel_size", "outline", "line_width"
    return {name: own[name] for name in names} if is_sheet(own) else {}


def _tile(own: Sprite, split: int) -> Tile:
    assert own.frame
    assert own.cells
    cells, colors = read([(own.cells, 4), (own.colors, 4)])
    return Tile(own.frame, cells[..., ::3], colors[::split, ::split, 3] > 0)


def _plan(canvas: Canvas, o: Options) -> dict[str, Any]:
    cell = _cell(o, canvas.unit)
    entry = o.given_or("dither_size", cell)
    if max(cell, entry) % min(cell, entry) or (entry < cell and not o.upscale):
        raise ValueError(
            f"dither_size must be a multiple of pixel_size ({cell}), or a divisor if upscaled"
        )
    sheet = Sheet(canvas.given_frame, o, cell) if is_sheet(vars(o)) else None
    if canvas.settings.rows and (sheet or not o.upscale):
        raise ValueError("parts cannot be combined with upscale=False, directions or frames")
    finest, columns = min(cell, entry), sheet.columns if sheet else 1
    if sheet:
        checks.size(
            "the sprite sheet's size", (sheet.tile[0] * columns, sheet.tile[1] * sheet.rows)
        )
    snaps = not (sheet and sheet.is_filled)  # which has its pivot on the grid already
    sprites = [
        sprite(view, canvas.settings, o, cell, cell // finest, entry // finest, snaps)
        for view in (sheet.views() if sheet else [canvas.frame])
    ]

    o.automatic["line_width"] = cell
    shown = finest if o.upscale else 1  # pixels to a side of the finest cells
    size = canvas.size if o.upscale else sprites[0].colors.size

    colored = cache(partial(in_palette, canvas, o, sprites))

    assembled = partial(side_by_side, columns=columns)

    def pages(layer: int, is_overhang: bool = False) -> Output:
        """Of the picture, or of its lines."""
        cells = [(s.colors, s.split) for s in sprites] if layer else colored()
        own = {"LAYER": layer, "paper": canvas.background, "IN_PALETTE": has_palette(canvas, o)}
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

    def edges(own: Sprite) -> Array:
        found = own.edges()
        for axis in (0, 1) * (sheet is not None and not o.upscale):
            found = np.maximum.reduceat(found, np.arange(0, found.shape[axis], cell), axis)
        return 1.0 - found

    def tiling() -> Tiling:
        return Tiling([_tile(own, cell // finest) for own in sprites], columns, cell, o.upscale)

    return {
        TILING: cache(tiling),
        "": partial(pages, 0),
        "lines": partial(pages, 1),
        OVERHANG: partial(pages, 0, True),
        OVERHANG + "lines": partial(pages, 1, True),
        "light": lambda: greys(finer(s.light(), shown)[: size[1], : size[0]] for s in sprites),
        "edges": lambda: greys(map(edges, sprites)),
    }


def pixel_json(source: Source, image: str, **options: Any) -> str:
    """Aseprite's JSON for the sheet that `pixel` draws with these options: each frame's place and
    time, a tag for each clip and direction, and the pivot. `image` is the name of the sheet's file.

    >>> import json, npr
    >>> text = npr.pixel_json(npr.samples.snail(), "snail.png", size=64, directions=4)
    >>> [tag["name"] for tag in json.loads(text)["meta"]["frameTags"]]
    ['still_0', 'still_90', 'still_180', 'still_270']
    """
    import json

    given = {name: value for name, value in options.items() if name not in OF_THE_FRAME}
    settings, own = checked_options(STYLES["pixel"], given)
    if not is_sheet(own):
        raise ValueError("a single view is no sheet; give directions or frames")
    frame, o = open_frame(source, options.get("size"), options.get("camera")), Options(**own)
    sheet = Sheet(frame, o, _cell(o, settings.fixed_unit or frame.scale))
    return json.dumps(sheet.aseprite(checks.instance("image", image, str)), indent=1) + "\n"


register(
    pixel,
    _plan,
    LAYERS,
    proportional=True,
    cell="pixel_size",
    of_the_page=OF_THE_PAGE,
    sheet_layout=_sheet_layout,
    main=("pixel_size", "palette", "dither", "outline"),
)
