"""One skeleton's clips on another.

Each bone turns in world space as its partner does. The two may differ in their units, in the nodes
above them, and in their proportions. If their bones also have other axes, the poses at rest say how
those compare, once each limb has been turned to point as its partner does.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from .._base.checks import Array
from .._base.errors import warn
from .animation import Animated, Rig
from .clips import Channel, Clip
from .ensemble import Ensemble
from .humanoid import partners
from .tracks import Tracks, quaternions, rotations, times_of, tracks_of

RATE = 30  # keys a second, at least
SAME_WAY, SAME_SHARE = 0.95, 0.85  # a cosine, and the share of bones that must be within it
LEAST_MOVE = 1e-4
MOST_NAMED = 5


def _turns(matrices: Array) -> Array:
    """The nearest rotations or reflections, which have no scale."""
    left, _, right = np.linalg.svd(matrices[..., :3, :3])
    return np.asarray(left @ right)


def _unit(vector: Array) -> Array:
    return np.asarray(vector / (np.linalg.norm(vector) or 1))


def _swing(start: Array, end: Array) -> Array:
    """The least rotation from one direction to another."""
    start, end = _unit(start), _unit(end)
    return np.asarray(rotations(np.append(np.cross(start, end), 1 + start @ end)[None])[0])


def _at_rest(rig: Rig) -> dict[int | None, Array]:
    return {k: v[0] for k, v in tracks_of(rig.nodes, (), rig.as_loaded, np.zeros(1)).items()}


def _bones(rig: Rig) -> set[int]:
    """Its joints. Without a skin, any node may be one."""
    joints = {joint for part in rig.parts if part.skin for joint in part.skin.joints}
    return (joints | set((rig.humanoid or {}).values())) or set(rig.nodes)


class _Fit:
    """How the bones of `source` lie on those of `rig`."""

    def __init__(self, rig: Rig, source: Rig, matched: Mapping[int, int]) -> None:
        self.rig, self.source, self.matched = rig, source, matched
        bones = _bones(rig)
        self.pairs = {own: other for own, other in matched.items() if own in bones}
        self.rest, theirs = _at_rest(rig), _at_rest(source)
        self.above: dict[int | None, int | None] = {}  # the nearest paired bone above each node
        for index, node in rig.nodes.items():
            self.above[index] = (
                node.parent if node.parent in self.pairs else self.above.get(node.parent)
            )
        # For each bone, the ways to the paired bones below it, in both skeletons.
        limbs: dict[int, list[tuple[Array, Array]]] = {}
        for own, other in self.pairs.items():
            if (above := self.above[own]) is not None:
                ours = (self.rest[own] - self.rest[above])[:3, 3]
                way = (theirs[other] - theirs[self.pairs[above]])[:3, 3]
                if ours.any() and way.any():
                    limbs.setdefault(above, []).append((ours, way))
        turns = {n: (_turns(self.rest[n]), _turns(theirs[m])) for n, m in self.pairs.items()}
        ways = [(a @ turns[n][0], b @ turns[n][1]) for n in limbs for a, b in limbs[n]]
        agreeing = sum(_unit(a) @ _unit(b) > SAME_WAY for a, b in ways)
        self.is_alike = agreeing >= SAME_SHARE * len(ways)
        lengths = np.linalg.norm(ways, axis=2).sum(axis=0) if ways else (1, 1)
        self.growth = float(lengths[0] / lengths[1])
        self.shift = np.zeros(3)
        self.offsets = dict.fromkeys(self.pairs, np.eye(3))
        if not self.is_alike:
            self._align(limbs, turns, theirs)

    def _align(
        self,
        limbs: Mapping[int, list[tuple[Array, Array]]],
        turns: Mapping[int, tuple[Array, Array]],
        theirs: Mapping[int | None, Array],
    ) -> None:
        swings: dict[int | None, Array] = {None: np.eye(3)}
        for own in self.pairs:
            below = limbs.get(own, [])  # A hand or a head follows the bone above it.
            swings[own] = _swing(*below[0]) if len(below) == 1 else swings[self.above[own]]
            self.offsets[own] = turns[own][1].T @ swings[own] @ turns[own][0]
        # A stride suits the height of the hips over the feet, and the feet must stay on the ground.
        places = np.array([(self.rest[n][:3, 3], theirs[m][:3, 3]) for n, m in self.pairs.items()])
        legs = places[0, :, 1] - places[..., 1].min(axis=0)
        self.growth = float(legs[0] / legs[1]) if legs.min() > 0 else self.growth
        self.shift = places[0, 0] - self.growth * places[0, 1]

    def _local(self, index: int, parent: Array, seen: Tracks) -> dict[str, Array]:
        """The values that put a bone where its partner is, under a parent with this track."""
        node, other = self.rig.nodes[index], seen[self.pairs[index]]
        values = {k: node.values[k][None] for k in ("translation", "scale")}
        if node.matrix is not None:
            values["translation"] = node.matrix[None, :3, 3]
            values["scale"] = np.linalg.norm(node.matrix[None, :3, :3], axis=1)
        turn = _turns(parent).swapaxes(1, 2) @ _turns(other) @ self.offsets[index]
        values["rotation"] = quaternions(turn * np.sign(values["scale"])[:, None])
        if self.above[index] is None:
            place = np.append(
                self.growth * other[:, :3, 3] + self.shift, np.ones((len(other), 1)), 1
            )
            values["translation"] = (np.linalg.pinv(parent) @ place[..., None])[:, :3, 0]
        return values

    def _copied(self, clip: Clip) -> list[Channel]:
        """Morphs, and the moves and stretches of like bones within their parents."""
        ours, found = {other: own for own, other in self.matched.items()}, []
        for channel in (own for own in clip.channels if own.node in ours):
            index, path = ours[channel.node], channel.path
            rest, theirs = (
                self.rig.nodes[index].values[path],
                self.source.nodes[channel.node].values[path],
            )
            is_inner = self.is_alike and index in self.pairs and self.above[index] is not None
            if path == "weights" and len(rest) == len(theirs):
                found.append(replace(channel, node=index))
            elif is_inner and path in ("translation", "scale") and _moves(channel):
                factor = np.linalg.norm(rest) / np.linalg.norm(theirs) if theirs.any() else 1
                found.append(replace(channel, node=index, values=channel.values * factor))
        return found

    def clip(self, clip: Clip) -> Clip:
        times = times_of(clip, math.ceil(RATE * clip.length) + 1)
        seen = tracks_of(self.source.nodes, clip.channels, self.source.as_loaded, times)
        world: Tracks = {None: self.rig.as_loaded[None]}
        channels = []
        for index, node in self.rig.nodes.items():
            own = []
            if index in self.pairs:
                for path, values in self._local(index, world[node.parent], seen).items():
                    keys = np.broadcast_to(values[:, None], (len(times), 1, values.shape[1]))
                    own.append(Channel(index, path, "LINEAR", times, keys))
            local = tracks_of({index: replace(node, parent=None)}, own, np.eye(4), times)[index]
            world[index] = world[node.parent] @ local
            channels += own
        return Clip(clip.name, channels + self._copied(clip))


def _moves(channel: Channel) -> bool:
    return bool(np.ptp(channel.values, axis=0).max() > LEAST_MOVE * abs(channel.values).max())


def _rigs(rig: Animated | None) -> list[Rig]:
    if isinstance(rig, Ensemble):
        return [found for _, member in rig.members for found in _rigs(member)]
    return [rig] if isinstance(rig, Rig) else []


def _names(rig: Rig, nodes: set[int]) -> str:
    names = [repr(rig.nodes[index].name) for index in rig.nodes if index in nodes]
    return ", ".join(names[:MOST_NAMED]) + ", ..." * (len(names) > MOST_NAMED)


def _moved_by(source: Rig) -> set[int]:
    return {own.node for clip in source.clips for own in clip.channels if _moves(own)}


def _played_on(rig: Animated, source: Rig, followed: set[int]) -> Animated:
    """`followed` collects the nodes of `source` that have a partner."""
    if isinstance(rig, Ensemble):
        return Ensemble(
            [(given, own and _played_on(own, source, followed)) for given, own in rig.members]
        )
    assert isinstance(rig, Rig)
    fit = _Fit(rig, source, partners(rig, source))
    if not fit.pairs:
        return rig
    followed |= set(fit.matched.values())
    # What is above the first bones moves them in world space.
    for index in (other for own, other in fit.pairs.items() if fit.above[own] is None):
        while (parent := source.nodes[index].parent) is not None:
            followed.add(index := parent)
    return replace(rig, clips=[*rig.clips, *map(fit.clip, source.clips)])


def with_clips(rig: Animated | None, other: Animated | None) -> Animated:
    if not (sources := [own for own in _rigs(other) if own.clips]):
        raise ValueError("other has no animations to take")
    if rig is None:
        raise ValueError("this scene has no bones for the animations to move")
    for source in sources:
        followed: set[int] = set()
        rig, moved = _played_on(rig, source, followed), _moved_by(source)
        if not followed:
            first = _rigs(rig)[0]
            raise ValueError(
                f"the two have no bone in common: this scene has {_names(first, _bones(first))}, "
                f"and the animations move {_names(source, moved)}"
            )
        if moved - followed:
            warn(
                f"this scene has no bones for {_names(source, moved - followed)}, which stay still"
            )
    return rig
