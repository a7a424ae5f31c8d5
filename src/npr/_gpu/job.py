"""Flattens a graph of passes for the C core, and runs it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextvars import ContextVar
from itertools import zip_longest
from typing import Any

import numpy as np

from .. import _core
from .._base.checks import Array
from .graph import CLEAR, Draw, Pass, Streamed, Texture, is_software

# In the order of the C enums.
CULLS = (None, "back", "front")
BLENDS = (None, "over", "max")
LARGEST_SQUARE, LARGEST_GATED_SQUARE = 64, 8  # in pixels a side: see shaders/frame/squares.vert

IS_KEEPING = ContextVar("is_keeping", default=False)  # while passes are described to be kept


class NotKeepable(Exception):
    """The passes that are being described are right for one frame only."""


class Job:
    """Flattens a graph to the tuples that _core.run takes, each pass after its inputs."""

    def __init__(self) -> None:
        self.slots: list[object] = []
        self.passes: list[Any] = []
        self.labels: list[str] = []
        self.origins: list[Pass] = []  # of `passes`
        self._first_slot: dict[object, int] = {}

    def __contains__(self, texture: Texture) -> bool:
        return texture.origin in self._first_slot

    def slot(self, wanted: Texture) -> int:
        known, pending = self._first_slot, [wanted]
        inputs: dict[Pass, list[Texture]] = {}
        while pending:  # chains grow with the number of lights, too long to recurse over
            origin = pending[-1].origin
            if origin in known:
                pending.pop()
            elif not isinstance(origin, Pass):
                self._add_source(pending.pop())
            elif origin in inputs:
                self._add_pass(origin, inputs[origin])
            else:
                inputs[origin] = origin.inputs()
                pending += inputs[origin][::-1]
        return known[wanted.origin] + wanted.index

    def _slots_of(self, textures: Iterable[Texture]) -> tuple[int, ...]:
        return tuple([self._first_slot[own.origin] + own.index for own in textures])

    def _add_source(self, texture: Texture) -> None:
        origin = texture.origin
        self._first_slot[origin] = len(self.slots)
        if isinstance(origin, Streamed):
            origin = texture.format, *texture.size, origin.texels
        self.slots.append(origin)

    def _add_pass(self, own: Pass, inputs: list[Texture]) -> None:
        first = self._first_slot[own] = len(self.slots)
        self.slots += [own.kept] if own.kept else [(name, *size) for name, size in own.targets]
        depth = len(self.slots) - 1 if own.formats[-1] == "depth" else -1
        outputs = tuple(range(first, len(self.slots) - (depth >= 0)))
        step = own.step and (*own.step[:2], self._slots_of(own.step.inputs))
        clear = own.clear is not None, tuple(own.clear or CLEAR)
        draws = tuple(map(self._draw, own.draws))
        self.passes.append((outputs, depth, self._slots_of(inputs), *clear, draws, step))
        self.origins.append(own)
        self.labels.append(own.step.kind if own.step else draws[0][0] if draws else "clearing")

    def _draw(self, draw: Draw) -> tuple[Any, ...]:
        (sources, numbers, textures), known, given = draw.program, self._first_slot, draw.uniforms
        within, region = draw.within, None
        if (tiles := within.tiles) is not None:
            found = known[tiles.origin] if isinstance(tiles, Texture) else tiles
            largest = LARGEST_GATED_SQUARE if draw.is_gated else LARGEST_SQUARE
            region = found, within.pixels, within.margin, within.cell, within.box, largest
        return (
            draw.fragment,
            sources,
            draw.values(numbers),
            {own: known[given[name].origin] + given[name].index for own, name in textures},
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


class Reading:
    """The passes behind each (texture, channels), ready to be run on any thread. The texels go to
    the arrays in `into`, and to new ones where that has None or ends. `flattened` is their job and
    each texture's slot in it, if those are at hand."""

    def __init__(
        self,
        wanted: Sequence[tuple[Texture, int]],
        into: Sequence[Array | None] = (),
        flattened: tuple[Job, Sequence[int]] | None = None,
    ) -> None:
        self._is_paced, self._reads = is_software(), []
        self._job, slots = flattened or (job := Job(), [job.slot(own) for own, _ in wanted])
        for (texture, channels), slot, array in zip_longest(wanted, slots, into):
            if array is None:
                array = np.empty((*texture.size[::-1], channels), texture.dtype)
            self._reads.append((slot, array))

    def run(self, profile: list[tuple[str, float]] | None = None) -> list[Array]:
        """With `profile`, each pass is waited for, and its name and seconds are appended."""
        job = tuple(self._job.slots), tuple(self._job.passes), tuple(self._reads)
        while (seconds := _core.run(*job, profile is not None, self._is_paced)) is None:
            pass  # Ctrl-C stopped it, but the program's own handler lets it go on.
        if profile is not None:
            profile += zip(self._job.labels, seconds.tolist(), strict=True)
        return [array for _, array in self._reads]


def read(wanted: Sequence[tuple[Texture, int]]) -> list[Array]:
    """Runs the passes behind each (texture, channels) in one call, and returns their texels."""
    if IS_KEEPING.get():
        raise NotKeepable
    return Reading(wanted).run()
