"""Several scenes and meshes that were put together, of which some are animated."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from .._base.checks import Array
from .animation import Animated
from .clips import Clip, Play, Played, play_of
from .material import Material
from .placement import Contents


@dataclass(frozen=True)
class Ensemble(Animated):
    """Each member is shown as it was given, except while one of its own animations plays.
    Animations of one name in different members play together."""

    members: Sequence[tuple[Contents, Animated | None]]

    @cached_property
    def _played(self) -> dict[tuple[str, int], dict[int, int]]:
        """For each name, and its count among a member's clips of that name: members' clips."""
        played: dict[tuple[str, int], dict[int, int]] = {}
        for member, (_, rig) in enumerate(self.members):
            names = [clip.name for clip in rig.clips] if rig else []
            for number, name in enumerate(names):
                played.setdefault((name, names[:number].count(name)), {})[member] = number
        return played

    @cached_property
    def clips(self) -> Sequence[Clip]:  # type: ignore[override]
        clips = [rig.clips if rig else () for _, rig in self.members]

        def together(name: str, parts: list[Clip]) -> Clip:
            return (
                parts[0] if len(parts) == 1 else Clip(name, [c for p in parts for c in p.channels])
            )

        return [
            together(name, [clips[member][number] for member, number in own.items()])
            for (name, _), own in self._played.items()
        ]

    def turned(self, matrix: Array) -> Ensemble:
        return Ensemble(
            [(given.transformed(matrix), rig and rig.turned(matrix)) for given, rig in self.members]
        )

    def with_materials(self, materials: Sequence[Material | None]) -> Ensemble:
        members, rest = [], iter(materials)
        for given, rig in self.members:
            own = list(islice(rest, len(given.meshes)))
            members.append((given.with_materials(own), rig and rig.with_materials(own)))
        return Ensemble(members)

    def _by_member(self, clip: Played) -> dict[int, Play]:
        (clips, in_place), played = play_of(clip), list(self._played.values())
        found: dict[int, list[int]] = {}
        for member, number in (pair for own in clips for pair in played[own].items()):
            found.setdefault(member, []).append(number)
        return {member: Play(tuple(own), in_place) for member, own in found.items()}

    def peaks(self, clip: Played, known: Array) -> list[float]:
        own = ((self.members[member][1], play) for member, play in self._by_member(clip).items())
        return sorted({time for rig, play in own if rig for time in rig.peaks(play, known)})

    def pose(self, clip: Played, time: float) -> Contents:
        own = self._by_member(clip)
        return Contents.joined(
            rig.pose(own[member], time) if rig and member in own else given
            for member, (given, rig) in enumerate(self.members)
        )
