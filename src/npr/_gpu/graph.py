"""Passes as data. Building a texture only describes it; `read` runs what the results need.

None of these objects is changed once it is made. They are not frozen only because that would make
each frame slower to plan.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache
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
CULLS = (None, "back", "front")
BLENDS = (None, "over", "max")
COVERED, EDGES, PAINTED = range(3)

CLEAR = (0, 0, 0, 0)

Uniforms = Mapping[str, Any]
"""Values by name: a Texture, a number, or numbers. Upper-case names become #defines."""


@dataclass(eq=False)
class Texture:
    """Uploaded texels, or one output of a pass."""

    size: Size
    format: str
    origin: Pass | object
    index: int = 0

    @property
    def region(self) -> Region:
        """Outside this, the texture has the value that it was cleared to."""
        if not isinstance(self.origin, Pass):
            return EVERYWHERE
        draws = self.origin.draws
        return draws[0].within if len(draws) == 1 else self.origin.within


@dataclass(eq=False)
class Region:
    """The part of a target that is worth drawing: the covered pixels, those that may hold an edge,
    or those whose colour changes. `tiles` is a surface that the C rasteriser fills, or what
    _core.find_tiles made of one; None stands for the whole target.

    A shader must give the same result as it would everywhere: it still discards for itself.
    """

    tiles: Texture | Array | None = None
    pixels: int = COVERED
    margin: tuple[int, int] = (0, 0)  # in pixels of the page
    cell: int = 1  # pixels of the page to one of the target

    @property
    def is_partial(self) -> bool:
        return self.tiles is not None

    def grown(self, x: float, y: float | None = None) -> Region:
        x, y = math.ceil(x), math.ceil(x if y is None else y)
        return Region(self.tiles, self.pixels, (self.margin[0] + x, self.margin[1] + y), self.cell)

    def in_cells(self, cell: int) -> Region:
        return Region(self.tiles, self.pixels, self.margin, cell)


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

    @cached_property
    def program(self) -> tuple[tuple[str, ...], dict[str, Any]]:
        """The sources, and the uniforms that the compiled program really uses. A texture that it
        does not read is then never drawn."""
        cover = "frame/squares.vert" if self.within.is_partial else "frame/fullscreen.vert"
        stages = self.vertex or cover, self.geometry, self.fragment
        sources, names = _compiled(stages, glsl.defines_among(self.uniforms), self.vertex is None)
        for _, name in names:
            if self.uniforms.get(name) is None:
                raise ShaderError(f"{self.fragment}: uniform {name!r} needs a value")
        return sources, {own: self.uniforms[name] for own, name in names}


@cache
def is_software() -> bool:
    """It comes before any other call to the driver, as it is what falls back to a private Mesa."""
    return bool(info()["software"])


@lru_cache(maxsize=2048)
def _compiled(
    stages: tuple[str, str | None, str], defines: glsl.Defines, covers: bool
) -> tuple[tuple[str, ...], list[tuple[str, str]]]:
    """The sources, and each active uniform's name in them and in the shader files."""
    sources = tuple(glsl.source(name, defines) if name else "" for name in stages)
    if is_software() and covers:
        with suppress(ShaderError):  # too many for this driver, or an error that is told below
            vertex, fragment = glsl.with_flat_varyings(sources[0], sources[2])
            names = _core.active_uniforms(stages[2], (vertex, "", fragment)).split()
            return (vertex, "", fragment), [(n, n.removeprefix(glsl.UNIFORM_PREFIX)) for n in names]
    return sources, [(name, name) for name in _core.active_uniforms(stages[2], sources).split()]


class Edges(NamedTuple):
    """A layer of cracks or edgels to trace. csrc/trace/trace.h describes the fields."""

    texture: Texture
    samples: int
    cell: tuple[float, float]
    widest: float
    shortest: float
    merging: float
    chance: float = 0


class Tracing(NamedTuple):
    layers: tuple[Edges, ...]
    size: Size
    unit: float
    reach: float
    antialias: bool
    spaced: bool

    def with_sources(self, sources: Sequence[object]) -> tuple[object, ...]:
        """As the C core takes it: with a slot or an array in place of each texture."""
        pairs = zip(sources, self.layers, strict=True)
        return tuple((source, *layer[1:]) for source, layer in pairs), *self[1:]


@dataclass(eq=False)
class Pass:
    """Draws into targets of `formats`, first cleared to `clear` unless that is None.

    A last format of "depth" turns the depth test on. With `raster`, the C rasteriser fills the
    targets instead, as csrc/gl/raster_pass.h lists them; those may have `sizes` of their own.
    With `tracing`, the C tracer draws lines into the one target, all of them `within` a region.
    With `region_pitch`, small regions of tone are then merged: see csrc/image/small_regions.h.
    """

    size: Size
    formats: Sequence[str]
    draws: Sequence[Draw] = ()
    clear: Sequence[float] | None = CLEAR
    raster: tuple[object, ...] | None = None
    sizes: Sequence[Size] = ()
    tracing: Tracing | None = None
    within: Region = EVERYWHERE
    region_pitch: float = 0
    finds_painted: bool = False  # so that its output can be the `tiles` of a PAINTED region

    @cached_property
    def inputs(self) -> list[object]:
        """The origins of the textures that it reads."""
        values = [v for d in self.draws for v in (*d.program[1].values(), d.within.tiles)]
        values += [layer.texture for layer in self.tracing.layers] if self.tracing else []
        return [value.origin for value in values if isinstance(value, Texture)]

    @property
    def targets(self) -> Iterator[tuple[str, Size]]:
        return zip(self.formats, self.sizes or repeat(self.size), strict=False)

    def outputs(self) -> list[Texture]:
        return [Texture(size, name, self, i) for i, (name, size) in enumerate(self.targets)]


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


@dataclass
class _Job:
    """Flattens a graph to the tuples that _core.run takes, each pass after its inputs."""

    slots: list[object] = field(default_factory=list)
    passes: list[Any] = field(default_factory=list)
    first_slot: dict[object, int] = field(default_factory=dict)

    def slot(self, texture: Texture) -> int:
        pending = [texture.origin]
        while pending:  # chains grow with the number of lights, too long to recurse over
            origin = pending[-1]
            inputs = origin.inputs if isinstance(origin, Pass) else ()
            missing = [other for other in inputs if other not in self.first_slot]
            if missing:
                pending += reversed(missing)
            elif pending.pop() not in self.first_slot:
                self._add(origin)
        return self.first_slot[texture.origin] + texture.index

    def _add(self, origin: object) -> None:
        first = self.first_slot[origin] = len(self.slots)
        if not isinstance(origin, Pass):
            self.slots.append(origin)
            return
        self.slots += [(name, *size) for name, size in origin.targets]
        outputs = list(range(first, len(self.slots)))
        depth = outputs.pop() if origin.formats[-1] == "depth" else -1
        draws = tuple(map(self._draw, origin.draws))
        clear = origin.clear is not None, tuple(origin.clear or CLEAR)
        tracing = origin.tracing and origin.tracing.with_sources(
            [self.slot(layer.texture) for layer in origin.tracing.layers]
        )
        in_c = origin.raster, tracing, origin.region_pitch, origin.finds_painted
        self.passes.append((tuple(outputs), depth, *clear, draws, *in_c))

    def _draw(self, draw: Draw) -> tuple[object, ...]:
        sources, used = draw.program
        bindings: list[tuple[str, object]] = []
        for name, value in used.items():
            if isinstance(value, Texture):
                bindings.append((name, self.first_slot[value.origin] + value.index))
            elif isinstance(value, np.ndarray):
                bindings.append((name, tuple(value.ravel().tolist())))
            elif value is not None:
                bindings.append(
                    (name, tuple(value) if isinstance(value, (tuple, list)) else (value,))
                )
        within, region = draw.within, None
        if (tiles := within.tiles) is not None:
            found = self.first_slot[tiles.origin] if isinstance(tiles, Texture) else tiles
            region = found, within.pixels, within.margin, within.cell
        return (
            draw.fragment,
            sources,
            tuple(bindings),
            draw.attributes,
            draw.indices,
            draw.first,
            draw.count,
            CULLS.index(draw.cull),
            BLENDS.index(draw.blend),
            draw.write_depth,
            draw.outputs,
            region,
        )


def read(
    wanted: Sequence[tuple[Texture, int]], profile: list[tuple[str, float]] | None = None
) -> list[Array]:
    """Runs the passes behind each (texture, channels) in one call, and returns their texels.

    With `profile`, each pass is waited for, and its shader and seconds are appended.
    """
    is_software()
    job = _Job()
    reads = []
    for texture, channels in wanted:
        dtype = np.float32 if texture.format.endswith("f") else np.uint8
        reads.append((job.slot(texture), np.empty((*texture.size[::-1], channels), dtype)))
    seconds = _core.run(tuple(job.slots), tuple(job.passes), tuple(reads), profile is not None)
    if profile is not None:
        labels = (
            draws[0][0] if draws else "tracer" if tracing else "rasteriser"
            for *_, draws, _, tracing, _, _ in job.passes
        )
        profile += zip(labels, seconds.tolist(), strict=True)
    return [array for _, array in reads]
