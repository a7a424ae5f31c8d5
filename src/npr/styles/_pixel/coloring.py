"""The last stage of pixel art: every cell takes a colour of one palette."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np

from ..._base.checks import Array
from ..._base.color import LUMA
from ..._base.options import Options
from ..._frame.canvas import Canvas
from ..._gpu.graph import Texture, screen, streamed
from ..._gpu.job import read
from . import palettes
from .sprites import Sprite, finer, swatches_of

PHOTO_COLORS = 24
GAMEBOY_GREYS = np.outer([0.12, 0.42, 0.7, 1], np.ones(3))  # which its four greens stand for
LINE_ALPHA = 255
# Times a swatch, these are about its outline, its shade and its light.
RAMP_SHARES = np.array(
    [(0.18, 0.13, 0.24), (0.5, 0.45, 0.62), (0.75, 0.72, 0.82), (1, 1, 1), (1, 1, 1)]
)
JUDGED_COLORS = 300


def _wanted(canvas: Canvas, o: Options) -> int | str | Array | None:
    wanted: int | str | Array | None = o.given_or(
        "palette", PHOTO_COLORS if canvas.is_photo else None
    )
    return wanted


def has_palette(canvas: Canvas, o: Options) -> bool:
    return _wanted(canvas, o) is not None


def _learnt(canvas: Canvas, count: int, seen: Array, shows_paper: bool) -> Array:
    """From (n, 3) uint8 colours."""
    bare = not len(seen) or (shows_paper and not canvas.transparent)
    learnt = canvas.frame.memory.revised(
        ("palette", count - bare),
        partial(palettes.learn, seen, count - bare),
        partial(palettes.revised, seen),
    )
    paper = np.rint(255 * np.array([canvas.background])).astype(np.uint8)
    return np.vstack([learnt, paper[:bare]])


def _foreseen(canvas: Canvas) -> tuple[Array, bool]:
    """About the colours that the cells will have, and whether paper shows between them."""
    if canvas.is_photo:
        return canvas.frame.shown_colors()
    swatches, own = swatches_of(canvas).astype(float), canvas.frame.own_colors()
    own = own[:: len(own) // JUDGED_COLORS + 1]
    nearest = abs(own[:, None] - swatches).sum(axis=2).argmin(axis=1)
    return np.rint(swatches[nearest, None] * RAMP_SHARES).astype(np.uint8).reshape(-1, 3), True


class _Palette:
    def __init__(self, canvas: Canvas, o: Options, colors: Array) -> None:
        wanted = _wanted(canvas, o)
        self.colors, self.by_grey = colors, isinstance(wanted, str) and wanted == "gameboy"
        self.targets = GAMEBOY_GREYS if self.by_grey else colors / 255
        self.spacing = 0.6 / len(colors) ** 0.5
        self.paper = canvas.background
        # A surface's bands are dithered already, unless a fixed palette is to be dithered to.
        self.is_unbanded = not isinstance(wanted, int) and bool(o.dither_strength)
        self.is_dithered = self.is_unbanded or canvas.is_photo

    def drawn(self, sprite: Sprite) -> Texture:
        rows = np.dstack([[self.targets, self.colors / 255], np.ones((2, len(self.colors)))])
        own = sprite.dither.uniforms | ({} if self.is_dithered else {"DITHERED": 0})
        return screen(
            "styles/pixel/palette.frag",
            (sprite.colors.size[0] * sprite.split, sprite.colors.size[1] * sprite.split),
            "rgba8",
            **own,
            BY_GREY=self.by_grey,
            cells=sprite.colors,
            unbanded=sprite.unbanded if self.is_unbanded else sprite.colors,
            palette=streamed(rows, "rgba32f"),
            split=sprite.split,
            paper=self.paper,
            spacing=self.spacing,
        )

    def tidied(self, sprite: Sprite, cells: Array, unbanded: Array) -> Texture:
        """From the texels of the sprite's colours, on the CPU."""
        alpha = cells[..., 3:]
        free = (alpha > 0) & (alpha < LINE_ALPHA) & self.is_dithered
        image = np.where(free & self.is_unbanded, unbanded, cells[..., :3]) / 255
        image = np.where(alpha > 0, image, self.paper)
        image = np.dstack([image @ LUMA] * 3) if self.by_grey else image
        indices = sprite.dither.apply(image, self.targets, free[..., 0], self.spacing)
        return streamed(np.dstack([self.colors[indices], alpha]), "rgba8")


def in_palette(canvas: Canvas, o: Options, sprites: Sequence[Sprite]) -> list[tuple[Texture, int]]:
    """Each sprite's cells, with the `split` that they still need."""
    if (wanted := _wanted(canvas, o)) is None:
        return [(sprite.colors, sprite.split) for sprite in sprites]
    colors = palettes.named("palette", wanted) if isinstance(wanted, str) else wanted
    if canvas.is_fast and not sprites[0].dither.diffuses:
        colors = _learnt(canvas, colors, *_foreseen(canvas)) if isinstance(colors, int) else colors
        return [(_Palette(canvas, o, colors).drawn(sprite), 1) for sprite in sprites]
    arrays = read([own for s in sprites for own in ((s.colors, 4), (s.unbanded, 3))])
    arrays = [finer(array, sprites[0].split) for array in arrays]
    if isinstance(colors, int):
        cells = np.vstack([own.reshape(-1, 4) for own in arrays[::2]])
        colors = _learnt(canvas, colors, cells[cells[:, 3] > 0, :3], not cells[:, 3].all())
    palette, texels = (
        _Palette(canvas, o, colors),
        zip(sprites, arrays[::2], arrays[1::2], strict=True),
    )
    return [(palette.tidied(*own), 1) for own in texels]
