"""Flattened passes that are run again in later frames, on each frame's own inputs."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from .graph import Texture
from .job import Job

NUMBERS, REGION = 2, -1  # in a flattened draw
WIRING, DRAWS = slice(0, 3), 5  # in a flattened pass; the first has the slots that it touches


class Varying:
    """Stands for a uniform's value that changes with each frame, as one of its inputs. Nothing can
    be computed from it, so nothing can go stale."""

    def __init__(self, number: int) -> None:
        self.number = number


class _Hole(NamedTuple):
    """What one draw takes from the inputs, by their numbers."""

    draw: int
    uniforms: list[tuple[str, int]]
    tiles: int | None


class KeptPasses:
    """The passes between a frame's `inputs` and the `wanted` textures. The inputs are textures,
    arrays of tiles, and the values that each `Varying` stands for. The passes behind the inputs
    belong to the frame, and are not kept."""

    def __init__(self, wanted: Sequence[Texture], inputs: Sequence[Any]) -> None:
        first = Job()
        for texture in wanted:
            first.slot(texture)
        self._used = [n for n, own in enumerate(inputs) if type(own) is Texture and own in first]
        job = Job()
        self._layout = self._start(job, inputs)
        slots, passes = len(job.slots), len(job.passes)
        self.slots = [job.slot(texture) for texture in wanted]
        self._slots, self._passes = job.slots[slots:], job.passes[passes:]
        self._labels = job.labels[passes:]
        # Each pass runs as late as it can, as in a job that is not kept, so few targets are in use.
        places = {origin: number for number, origin in enumerate(job.origins)}
        self._order = [places[origin] for origin in first.origins]
        tiles = {id(own): n for n, own in enumerate(inputs) if isinstance(own, np.ndarray)}
        self._holes = [_holes_in(own[DRAWS], tiles) for own in self._passes]

    def _start(self, job: Job, inputs: Sequence[Any]) -> object:
        """Adds the frame's own passes, and gives all that the kept ones assume of them."""
        slots = [job.slot(inputs[number]) for number in self._used]
        return slots, len(job.slots), [own[WIRING] for own in job.passes]

    def job(self, inputs: Sequence[Any]) -> Job | None:
        """None if other passes lie behind these inputs than behind the first."""
        job = Job()
        if self._start(job, inputs) != self._layout:
            return None
        kept = zip(self._passes, self._holes, strict=True)
        passes = job.passes + [_filled(own, holes, inputs) if holes else own for own, holes in kept]
        labels = job.labels + self._labels
        job.slots += self._slots
        job.passes, job.labels = ([own[n] for n in self._order] for own in (passes, labels))
        return job


def _holes_in(draws: Sequence[Any], tiles: dict[int, int]) -> list[_Hole]:
    holes = (
        _Hole(
            number,
            [(name, own.number) for name, own in draw[NUMBERS].items() if type(own) is Varying],
            draw[REGION] and tiles.get(id(draw[REGION][0])),
        )
        for number, draw in enumerate(draws)
    )
    return [hole for hole in holes if hole.uniforms or hole.tiles is not None]


def _filled(kept: tuple[Any, ...], holes: list[_Hole], inputs: Sequence[Any]) -> tuple[Any, ...]:
    """A copy, as another thread may still be drawing the frame before."""
    draws = list(kept[DRAWS])
    for number, uniforms, tiles in holes:
        draw = list(draws[number])
        draw[NUMBERS] = draw[NUMBERS] | {name: inputs[n] for name, n in uniforms}
        if tiles is not None:
            draw[REGION] = inputs[tiles], *draw[REGION][1:]
        draws[number] = tuple(draw)
    return *kept[:DRAWS], tuple(draws), *kept[DRAWS + 1 :]
