"""Poses: node animation, morph targets and linear blend skinning, as glTF defines them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from .. import _core
from .._base.checks import Array
from .camera import Camera
from .clips import Channel, Clip, Node, Played, compose, play_of
from .framing import Extent
from .light import Light
from .material import Material
from .mesh import Mesh
from .placement import Contents, keeps_volume, mean_scale, moved_camera, moved_light
from .skeletons import Skeleton, skeleton_of
from .tracks import times_of, tracks_of

__all__ = ["Channel"]  # Pickles of earlier releases look for it here.

FRAMING_POSES = 12  # evenly spread; those that reach further are added
SCOUTED_POSES = 96  # at least, in which a box round each bone stands for its mesh
LEAST_GAIN = 0.01  # of the subject's size, by which such a pose must reach further
MOST_MORPH_PEAKS = 16
COMPASS = np.array([way for way in product((-1, 0, 1), repeat=3) if any(way)], float).T
CORNERS = list(product((0, 1), repeat=3))
LEVEL = np.array([1.0, 0, 1])


@dataclass(frozen=True)
class Skin:
    joints: Sequence[int]
    inverse_binds: Array


@dataclass(frozen=True)
class Deformable:
    mesh: Mesh
    targets: Sequence[tuple[Array | None, Array | None]]  # changes to positions and normals
    joints: Array | None = None
    weights: Array | None = None

    def morphed(self, weights: Array) -> Mesh:
        if not weights.any():
            return self.mesh
        vertices, normals = self.mesh.vertices, self.mesh.normals
        for weight, (moves, turns) in zip(weights, self.targets, strict=False):
            if weight and moves is not None:
                vertices = vertices + weight * moves
            if weight and turns is not None and normals is not None:
                normals = normals + weight * turns
        return self.mesh._deformed(vertices, normals)

    @cached_property
    def _influences(self) -> tuple[Array, Array]:
        """Each vertex's joints, and its shares of them."""
        assert self.joints is not None
        assert self.weights is not None
        weights = np.array(self.weights, float, order="C")
        weights[weights.sum(axis=1) == 0, 0] = 1
        joints = self.joints.astype(np.int64).clip(-1, 2**31 - 1).astype(np.int32, order="C")
        return joints, weights / weights.sum(axis=1, keepdims=True)

    def skinned(self, mesh: Mesh, bones: Array) -> Mesh:
        joints, shares = self._influences
        vertices = mesh.vertices.copy()
        normals = None if mesh.normals is None else mesh.normals.copy()
        rows = np.ascontiguousarray(bones[:, :3], float).reshape(-1, 12)
        _core.apply_skin(rows, joints, shares, vertices, normals)
        first = (shares[0] @ rows[joints[0]]).reshape(3, 4)[:, :3]
        return mesh._deformed(vertices, normals, is_mirrored=np.linalg.det(first) < 0)


@dataclass(frozen=True)
class Part:
    shape: Deformable
    node: int
    instance: Array
    skin: Skin | None

    @cached_property
    def loads(self) -> list[tuple[int, int, Array]]:
        """For each node that carries some of it: the node, the count of those vertices, and (8, 4)
        corners of their box in the node's space. A vertex goes with its strongest joint."""
        vertices, carriers = self.shape.mesh.vertices, [(self.node, self.instance)]
        owners = np.zeros(len(vertices), int)
        if self.skin is not None and self.shape.joints is not None:
            joints, shares = self.shape._influences
            owners = joints[np.arange(len(joints)), shares.argmax(axis=1)]
            carriers = list(zip(self.skin.joints, self.skin.inverse_binds, strict=False))
        found = []
        for owner in np.unique(owners.clip(0, len(carriers) - 1)):
            (node, matrix), own = carriers[owner], vertices[owners == owner]
            if len(own):
                corners = np.array([own.min(axis=0), own.max(axis=0)])[CORNERS, range(3)]
                found.append((node, len(own), np.column_stack([corners, np.ones(8)]) @ matrix.T))
        return found


class Fixture(NamedTuple):
    """A camera or a light, in the space of the node that carries it."""

    node: int
    item: Camera | Light

    def moved(self, matrix: Array, scales: bool) -> Fixture:
        if not keeps_volume(matrix):  # a node that is scaled to nothing still has a place
            matrix = compose(matrix[:3, 3], (0, 0, 0, 1), 1)
        if isinstance(self.item, Camera):
            return self._replace(item=moved_camera(self.item, matrix, scales))
        return self._replace(item=moved_light(self.item, matrix, scales))


class Animated:
    """What can pose a scene."""

    clips: Sequence[Clip]

    def pose(self, clip: Played, time: float) -> Contents:
        raise NotImplementedError

    def peaks(self, clip: Played, known: Array) -> list[float]:
        """The times at which it reaches further, some way, than at the `known` ones."""
        raise NotImplementedError

    def joined(self, clip: Played) -> Clip:
        """All that plays, as one clip."""
        return Clip("", [own for n in play_of(clip).clips for own in self.clips[n].channels])

    def framing_times(self, clip: Played) -> list[float]:
        if clip is None:
            return [0]
        whole = self.joined(clip)
        even = np.linspace(whole.start, whole.duration, FRAMING_POSES)
        return [*even.tolist(), *self.peaks(clip, even)]

    def turned(self, matrix: Array) -> Animated:
        raise NotImplementedError

    def with_materials(self, materials: Sequence[Material | None]) -> Animated:
        """As `Contents.with_materials`, for every pose."""
        raise NotImplementedError

    @cached_property
    def _extents(self) -> dict[tuple[Played, ...], Extent]:
        return {}

    @cached_property
    def starts(self) -> dict[Any, Any]:
        """For `Scene` to keep the first pose of each clip in, and under None the pose at rest."""
        return {}

    def extent(self, *clips: Played) -> Extent:
        """The space that whole animations fill, so that a camera can hold still on them.
        None stands for the pose at rest."""
        if clips not in self._extents:
            poses = (self.pose(clip, time) for clip in clips for time in self.framing_times(clip))
            first = next(poses).meshes
            moved = [
                mesh
                for pose in poses
                for mesh, start in zip(pose.meshes, first, strict=True)
                if not np.array_equal(mesh.vertices, start.vertices)
            ]
            self._extents[clips] = Extent([*first, *moved], keep=False)
        return self._extents[clips]

    def __getstate__(self) -> dict[str, Any]:
        return {
            name: value
            for name, value in vars(self).items()
            if name not in ("_extents", "starts", "_anchors", "_skeleton")
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        vars(self).pop("_extents", None)  # which a 0.1.0 pickle has, in another form


@dataclass(frozen=True)
class Rig(Animated):
    nodes: Mapping[int, Node]  # parents first
    parts: Sequence[Part]
    clips: Sequence[Clip]
    to_world: Array
    fixtures: Sequence[Fixture] = ()
    humanoid: Mapping[str, int] | None = None  # nodes by the names that VRM gives to bones
    upright: Array | None = None  # `to_world` as it was loaded, if it has been moved since

    @property
    def as_loaded(self) -> Array:
        return self.to_world if self.upright is None else self.upright

    def turned(self, matrix: Array) -> Rig:
        # glTF's nodes do not scale cameras and lights, but a change of the whole scene does.
        grown = compose((0, 0, 0), (0, 0, 0, 1), mean_scale(matrix))
        fixtures = [fixture.moved(grown, scales=True) for fixture in self.fixtures]
        return replace(
            self, to_world=matrix @ self.to_world, fixtures=fixtures, upright=self.as_loaded
        )

    def with_materials(self, materials: Sequence[Material | None]) -> Rig:
        parts = [
            replace(part, shape=replace(part.shape, mesh=part.shape.mesh._with_material(new)))
            for part, new in zip(self.parts, materials, strict=True)
            if new
        ]
        return replace(self, parts=parts)

    @cached_property
    def _anchors(self) -> dict[tuple[int, ...], tuple[int, Array] | None]:
        return {}

    @cached_property
    def _skeleton(self) -> tuple[list[int], Skeleton]:
        """The nodes that are joints of any skin, parents first, and their names."""
        skins = {place: part.skin for place, part in enumerate(self.parts) if part.skin}
        used = {joint for skin in skins.values() for joint in skin.joints}
        joints = [node for node in self.nodes if node in used]
        return joints, skeleton_of(self.nodes, joints, list(skins))

    def _find_anchor(self, clip: Clip) -> tuple[int, Array] | None:
        """The highest node that carries most of the model over the ground, and where it is at
        rest. Every clip is brought back there, so all of them share a pivot."""
        carried = dict.fromkeys([None, *self.nodes], 0)
        for node, count, _ in (load for part in self.parts for load in part.loads):
            carried[node] += count
        for index, own in reversed(list(self.nodes.items())):
            carried[own.parent] += carried[index]
        keyed = {channel.node for channel in clip.channels if channel.path == "translation"}
        tracks = tracks_of(self.nodes, clip.channels, self.to_world, times_of(clip, FRAMING_POSES))
        at_rest = tracks_of(self.nodes, (), self.to_world, np.zeros(1))
        places = {n: np.vstack([at_rest[n], tracks[n]])[:, :3, 3] for n in self.nodes if n in keyed}
        ranges = {n: np.ptp(own, axis=0) @ LEVEL for n, own in places.items()}
        heaviest = max((carried[n] for n in ranges if ranges[n]), default=0)
        ranges = {n: own for n, own in ranges.items() if own and 2 * carried[n] > heaviest}
        found = (n for n, own in ranges.items() if 2 * own >= max(ranges.values()))
        return next(((n, places[n][0]) for n in found), None)

    def _drift(self, clip: Played, world: Mapping[int | None, Array]) -> Array:
        """The root motion that is to be taken out of one pose, or of tracks."""
        clips, in_place = play_of(clip)
        if in_place and clips not in self._anchors:
            self._anchors[clips] = self._find_anchor(self.joined(clip))
        if not in_place or not (anchor := self._anchors[clips]):
            return np.zeros(3)
        return np.asarray((world[anchor[0]][..., :3, 3] - anchor[1]) * LEVEL)

    def peaks(self, clip: Played, known: Array) -> list[float]:
        whole = self.joined(clip)
        times = np.append(known, times_of(whole, SCOUTED_POSES))
        tracks = tracks_of(self.nodes, whole.channels, self.to_world, times)
        reach = np.full((len(times), COMPASS.shape[1]), -np.inf)
        for node, _, corners in (load for part in self.parts for load in part.loads):
            ways = COMPASS.T @ tracks[node][:, :3]
            reach = np.maximum(
                reach, (ways.reshape(-1, 4) @ corners.T).max(axis=1).reshape(reach.shape)
            )
        reach -= self._drift(clip, tracks) @ COMPASS
        seen = reach[: len(known)].max(axis=0)
        gains = reach.max(axis=0) - seen > LEAST_GAIN * (seen + seen[::-1]).max()
        morphs = (
            own.times[pick(own.values[:, own.values.shape[1] // 2], axis=0)]
            for own in whole.channels
            if own.path == "weights"
            for pick in (np.argmax, np.argmin)
        )
        morphed = np.setdiff1d(np.concatenate([[], *morphs]), known)[:MOST_MORPH_PEAKS]
        return [*np.unique(times[reach.argmax(axis=0)[gains]]).tolist(), *morphed.tolist()]

    def pose(self, clip: Played, time: float) -> Contents:
        moved: dict[int, dict[str, Array]] = {}
        for channel in self.joined(clip).channels:
            moved.setdefault(channel.node, {})[channel.path] = channel.at(time)
        world: dict[int | None, Array] = {None: self.to_world}
        weights = {}
        for index, node in self.nodes.items():
            values = {**node.values, **moved.get(index, {})}
            local = node.matrix
            if local is None or set(moved.get(index, ())) - {"weights"}:
                local = compose(values["translation"], values["rotation"], values["scale"])
            world[index], weights[index] = world[node.parent] @ local, values["weights"]
        if (drift := self._drift(clip, world)).any():
            back = compose(-drift, (0, 0, 0, 1), 1)
            world = {index: back @ matrix for index, matrix in world.items()}
        meshes = []
        for part in self.parts:
            mesh = part.shape.morphed(weights[part.node])
            if part.skin is None or part.shape.joints is None:
                meshes.append(mesh._moved(world[part.node] @ part.instance))
            else:  # a skinned mesh follows its joints, and not its own node
                bones = np.array([world[joint] for joint in part.skin.joints])
                meshes.append(part.shape.skinned(mesh, bones @ part.skin.inverse_binds))
        items = [each.moved(world[each.node], scales=False).item for each in self.fixtures]
        joints, skeleton = self._skeleton
        points = np.array([world[joint][:3, 3] for joint in joints])
        return Contents(
            tuple(meshes),
            tuple(item for item in items if isinstance(item, Camera)),
            tuple(item for item in items if isinstance(item, Light)),
            skeletons=(skeleton._replace(points=points),) if joints else (),
        )
