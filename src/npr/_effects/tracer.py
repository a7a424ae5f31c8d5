"""What the C tracer takes, and the steps that tidy a shader's findings on the CPU."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from .._base.checks import Array, Size
from .._gpu.graph import Pass, Region, Step, Texture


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

    def with_sources(self, sources: Sequence[Array | None]) -> tuple[object, ...]:
        """As the C core takes it: with its texels, or None, in place of each texture."""
        pairs = zip(sources, self.layers, strict=True)
        return tuple((source, *layer[1:]) for source, layer in pairs), *self[1:]

    def drawn(self, within: Region, kept: Texture | None = None) -> Texture:
        """The lines, which must all lie `within` a region, as lib/lines.glsl reads them. They
        are drawn only where the red of `kept` is set."""
        layers = [layer.texture for layer in self.layers]
        step = Step(
            "tracing lines",
            self.with_sources([None] * len(layers)),
            [*layers, kept] if kept else layers,
        )
        return Pass(self.size, ["rgba8"], step=step, within=within).outputs()[0]


def only_spots(darks: Texture, widest: float) -> Texture:
    """See csrc/image/spots.h."""
    step = Step("keeping spots", (widest,), [darks])
    return Pass(darks.size, ["rgba8"], step=step, within=darks.region.grown(1)).outputs()[0]


def without_small_regions(tones: Texture, pitch: float) -> Texture:
    """See csrc/image/small_regions.h."""
    step = Step("merging small regions", (pitch,), [tones])
    return Pass(tones.size, ["rgba8"], step=step, within=tones.region.grown(1)).outputs()[0]
