"""Passes as data. Building a texture only describes it; job.py runs what the results need.

None of these objects is changed once it is made. They are not frozen only because that would make
each frame slower to plan.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache
from itertools import repeat
from typing import Any, NamedTuple

import numpy as np

from .. import _core
from .._base.checks import Array, Size
from .._base.errors import ShaderError
from .._base.images import WRAPS
from . import glsl
from .driver import info

# In the order of the C enums.
FILTERS = ("nearest", "linear")
COVERED, EDGES, PAINTED = range(3)  # The last two may be joined with |.

CLEAR = (0, 0, 0, 0)

Uniforms = Mapping[str, Any]
"""Values by name: a Texture, a number, or numbers. Upper-case names become #defines."""


Names = Sequence[tuple[str, str]]
"""Of uniforms: each one's name in a program's sources, and in the shader files."""


class Program(NamedTuple):
    sources: tuple[str, ...]
    numbers: Names
    textures: Names


@dataclass(eq=False)
class Texture:
    """Uploaded texels, or one output of a pass."""

    size: Size
    format: str
    origin: Pass | object
    index: int = 0

    @property
    def dtype(self) -> type:
        """Of its texels in an array."""
        return np.float32 if self.format.endswith("f") else np.uint8

    @property
    def region(self) -> Region:
        """Outside this, the texture has the value that it was cleared to."""
        if not isinstance(self.origin, Pass):
            return EVERYWHERE
        draws = self.origin.draws
        return draws[0].within if len(draws) == 1 else self.origin.within


Box = tuple[int, int, int, int]  # left, top, right and bottom, in tiles; the last two are past it
WHOLE_PAGE: Box = 0, 0, 1 << 20, 1 << 20
TILE = 4  # pixels a side, as in csrc/tiles.h


def box_round(low: Array, high: Array) -> Box:
    """From two corners on the page."""
    left, top, right, bottom = (np.append(low, high + TILE) // TILE).clip(0, WHOLE_PAGE[2]).tolist()
    return int(left), int(top), int(right), int(bottom)


@dataclass(eq=False)
class Region:
    """The part of a target that is worth drawing: the covered pixels, those that may hold an edge,
    or those whose colour changes. `tiles` is a surface that the C rasteriser fills, or the
    tiles from _core.pack_buffers; None stands for the whole target.

    A shader must give the same result as it would everywhere: it still discards for itself.
    """

    tiles: Texture | Array | None = None
    pixels: int = COVERED
    margin: tuple[int, int] = (0, 0)  # in pixels of the page
    cell: int = 1  # pixels of the page to one of the target
    box: Box = WHOLE_PAGE  # Only the tiles in it count, with their margin.

    @property
    def is_partial(self) -> bool:
        return self.tiles is not None

    def grown(self, x: float, y: float | None = None) -> Region:
        x, y = math.ceil(x), math.ceil(x if y is None else y)
        margin = self.margin[0] + x, self.margin[1] + y
        return Region(self.tiles, self.pixels, margin, self.cell, self.box)

    def in_cells(self, cell: int) -> Region:
        return Region(self.tiles, self.pixels, self.margin, cell, self.box)

    def inside(self, box: Box) -> Region:
        if box is WHOLE_PAGE or self.tiles is None:
            return self
        return Region(self.tiles, self.pixels, self.margin, self.cell, box)


EVERYWHERE = Region()


def size_in_cells(size: Size, cell: int) -> Size:
    """Of the smallest grid of squares, `cell` pixels to a side, that covers `size`."""
    return math.ceil(size[0] / cell), math.ceil(size[1] / cell)


@dataclass(eq=False)
class Draw:
    """Triangles through one program. The default covers the target, or the part `within`."""

    fragment: str
    uniforms: Uniforms
    vertex: str | None = None
    geometry: str | None = None
    attributes: tuple[object | None, ...] = ()
    indices: object | None = None
    first: int = 0
    count: int = 3
    cull: str | None = None
    blend: str | None = None
    write_depth: bool = True
    outputs: int = 0b1111
    within: Region = EVERYWHERE
    is_gated: bool = False

    _program: Program | None = field(default=None, init=False)

    def gated(self, gate: Texture) -> Draw:
        """Leaves out the tiles of its region whose texel in `gate` is clear. So what an earlier
        pass has found can save work, with nothing read back."""
        uniforms = {**self.uniforms, "NPR_GATED": True, "npr_gate": gate}
        return replace(self, uniforms=uniforms, is_gated=True)

    @property
    def program(self) -> Program:
        """It has only the uniforms that it really uses, so a texture that it does not read is never
        drawn."""
        if self._program is None:
            self._program = self._compile()
        return self._program

    def _compile(self) -> Program:
        cover = "frame/squares.vert" if self.within.is_partial else "frame/fullscreen.vert"
        stages = self.vertex or cover, self.geometry, self.fragment
        return _compiled(stages, glsl.defines_among(self.uniforms), self.vertex is None)

    def values(self, names: Names) -> dict[str, Any]:
        found = {own: self.uniforms.get(name) for own, name in names}
        for own, name in names:
            if found[own] is None:
                raise ShaderError(f"{self.fragment}: uniform {name!r} needs a value")
        return found


@cache
def is_software() -> bool:
    """It comes before any other call to the driver, as it is what falls back to a private Mesa."""
    return bool(info()["software"])


def linked(label: str, sources: tuple[str, ...], prefix: str = "") -> Program:
    """`prefix` is what some uniforms' names have gained since they were in the shader files."""
    numbers, textures = (
        [(name, name.removeprefix(prefix)) for name in names.split()]
        for names in _core.active_uniforms(label, sources)
    )
    return Program(sources, numbers, textures)


@lru_cache(maxsize=2048)
def _compiled(stages: tuple[str, str | None, str], defines: glsl.Defines, covers: bool) -> Program:
    sources = tuple(glsl.source(name, defines, is_software()) if name else "" for name in stages)
    # Only llvmpipe gains by this, and softpipe then draws some passes that repeat wrongly.
    if covers and is_software() and "llvmpipe" in _core.driver()["renderer"]:
        with suppress(ShaderError):  # too many for this driver, or an error that is told below
            vertex, fragment = glsl.with_flat_varyings(sources[0], sources[2])
            return linked(stages[2], (vertex, "", fragment), glsl.UNIFORM_PREFIX)
    return linked(stages[2], sources)


class Step(NamedTuple):
    """A pass that the CPU computes. csrc/python/parse_step.c lists the kinds."""

    kind: str
    parameters: tuple[object, ...]
    inputs: Sequence[Texture] = ()  # which are read back for it


@dataclass(eq=False)
class Pass:
    """Draws into targets of `formats`, first cleared to `clear` unless that is None.

    A last format of "depth" turns the depth test on. A `step` fills the targets in place of the
    draws. Its targets may have `sizes` of their own, and are clear outside `within`.
    """

    size: Size
    formats: Sequence[str]
    draws: Sequence[Draw] = ()
    clear: Sequence[float] | None = CLEAR
    step: Step | None = None
    sizes: Sequence[Size] = ()
    within: Region = EVERYWHERE
    kept: object | None = None  # a target that outlives the job: see `kept`
    after: Sequence[Texture] = ()  # which are drawn before it, though it does not read them

    def inputs(self) -> list[Texture]:
        """The textures that it reads, or whose tiles it is drawn within."""
        found = [*(self.step.inputs if self.step else ()), *self.after]
        for draw in self.draws:
            for _, name in draw.program.textures:
                if not isinstance(texture := draw.uniforms.get(name), Texture):
                    raise ShaderError(f"{draw.fragment}: uniform {name!r} needs a texture")
                found.append(texture)
            if isinstance(draw.within.tiles, Texture):
                found.append(draw.within.tiles)
        return found

    @property
    def targets(self) -> Iterator[tuple[str, Size]]:
        return zip(self.formats, self.sizes or repeat(self.size), strict=False)

    def outputs(self) -> list[Texture]:
        return [Texture(size, name, self, i) for i, (name, size) in enumerate(self.targets)]


def kept(drawn: Pass) -> Texture:
    """The one output of a pass that nothing else fills. It is drawn by the first job that reads it,
    and lasts as long as the result does."""
    (format,) = drawn.formats
    return replace(drawn, kept=_core.target(format, *drawn.size)).outputs()[0]


@dataclass(eq=False)
class Streamed:
    texels: Array


def streamed(texels: Array, format: str) -> Texture:
    """As `upload`, for texels that only one frame uses. They go to a texture from the pool, which
    spares the driver making and deleting one. Floats are not filtered."""
    texels = np.ascontiguousarray(texels, np.float32 if format.endswith("f") else np.uint8)
    return Texture((texels.shape[1], texels.shape[0]), format, Streamed(texels))


def upload(
    texels: Array, format: str, filter: str = "linear", wrap: Sequence[str] = ("clamp", "clamp")
) -> Texture:
    """A texture of (height, width, channels) texels, which must not be changed afterwards."""
    texels = np.ascontiguousarray(texels, np.float32 if format.endswith("f") else np.uint8)
    handle = _core.texture(texels, format, FILTERS.index(filter), *map(WRAPS.index, wrap))
    return Texture((texels.shape[1], texels.shape[0]), format, handle)


EMPTY = upload(np.zeros((1, 1, 4)), "rgba8")  # reads as 0 everywhere


def screen(
    fragment: str, size: Size, format: str, within: Region = EVERYWHERE, /, **uniforms: Any
) -> Texture:
    """The result of a full-screen pass; 0 where the shader discards.

    llvmpipe runs both sides of every branch, and `discard` only cuts loops short, so the way to
    skip work is `within`.
    """
    return Pass(size, [format], [Draw(fragment, uniforms, within=within)]).outputs()[0]
