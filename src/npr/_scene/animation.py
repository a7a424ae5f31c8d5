"""Poses: node animation, morph targets and linear blend skinning, as glTF defines them."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .. import _core
from .._base.checks import Array
from .camera import Camera
from .framing import Extent
from .light import Light
from .material import Material
from .mesh import Mesh
from .placement import Contents, keeps_volume, mean_scale, moved_camera, moved_light

FRAMING_POSES = 12


def compose(translation: ArrayLike, rotation: ArrayLike, scale: ArrayLike) -> Array:
    """A 4x4 matrix. The rotation is a quaternion (x, y, z, w) of any length."""
    x, y, z, w = np.asarray(rotation, float).tolist()
    twice = 2 / (x * x + y * y + z * z + w * w or 1)
    tx, ty, tz = np.asarray(translation, float).tolist()
    matrix = np.array(
        [
            [1 - twice * (y * y + z * z), twice * (x * y - w * z), twice * (x * z + w * y), tx],
            [twice * (x * y + w * z), 1 - twice * (x * x + z * z), twice * (y * z - w * x), ty],
            [twice * (x * z - w * y), twice * (y * z + w * x), 1 - twice * (x * x + y * y), tz],
            [0, 0, 0, 1],
        ]
    )
    matrix[:3, :3] *= np.asarray(scale)
    return matrix


@dataclass(frozen=True)
class Channel:
    node: int
    path: str
    interpolation: str
    times: Array
    values: Array  # (keys, 1, width), or (keys, 3, width) with a spline's tangents

    def at(self, time: float) -> Array:
        points = self.values[:, self.values.shape[1] // 2]
        after = int(self.times.searchsorted(time, "right"))
        if after in (0, len(self.times)) or self.interpolation == "STEP":
            return np.asarray(points[max(after - 1, 0)])
        span = self.times[after] - self.times[after - 1]
        t = (time - self.times[after - 1]) / span
        a, b = points[after - 1 : after + 1]
        if self.interpolation == "CUBICSPLINE":
            leaving, arriving = self.values[after - 1, 2], self.values[after, 0]
            tangents = span * t * (1 - t) * ((1 - t) * leaving - t * arriving)
            return np.asarray(a + (b - a) * t * t * (3 - 2 * t) + tangents)
        if self.path == "rotation":  # along the shorter arc, at an even rate
            b = b if a @ b >= 0 else -b
            angle = math.acos(min(a @ b, 1))
            if angle > 1e-6:
                return np.asarray(a * math.sin((1 - t) * angle) + b * math.sin(t * angle))
        return np.asarray(a + (b - a) * t)


@dataclass(frozen=True)
class Clip:
    name: str
    channels: Sequence[Channel]

    @property
    def duration(self) -> float:
        return max((float(channel.times[-1]) for channel in self.channels), default=0.0)


@dataclass(frozen=True)
class Node:
    parent: int | None
    values: Mapping[str, Array]  # translation, rotation, scale and morph weights at rest
    matrix: Array | None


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

    def pose(self, clip: int | None, time: float) -> Contents:
        raise NotImplementedError

    def turned(self, matrix: Array) -> Animated:
        raise NotImplementedError

    def with_materials(self, materials: Sequence[Material | None]) -> Animated:
        """As `Contents.with_materials`, for every pose."""
        raise NotImplementedError

    @cached_property
    def _extents(self) -> dict[tuple[int | None, ...], Extent]:
        return {}

    @cached_property
    def starts(self) -> dict[int | None, Any]:
        """For `Scene` to keep the first pose of each clip in, and under None the pose at rest."""
        return {}

    def extent(self, *clips: int | None) -> Extent:
        """The space that whole animations fill, so that a camera can hold still on them.
        None stands for the pose at rest."""
        if clips not in self._extents:
            poses = (
                self.pose(clip, time)
                for clip in clips
                for time in (
                    [0]
                    if clip is None
                    else np.linspace(0, self.clips[clip].duration, FRAMING_POSES)
                )
            )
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
            name: value for name, value in vars(self).items() if name not in ("_extents", "starts")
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

    def turned(self, matrix: Array) -> Rig:
        # glTF's nodes do not scale cameras and lights, but a change of the whole scene does.
        grown = compose((0, 0, 0), (0, 0, 0, 1), mean_scale(matrix))
        fixtures = [fixture.moved(grown, scales=True) for fixture in self.fixtures]
        return replace(self, to_world=matrix @ self.to_world, fixtures=fixtures)

    def with_materials(self, materials: Sequence[Material | None]) -> Rig:
        parts = [
            replace(part, shape=replace(part.shape, mesh=part.shape.mesh._with_material(new)))
            for part, new in zip(self.parts, materials, strict=True)
            if new
        ]
        return replace(self, parts=parts)

    def pose(self, clip: int | None, time: float) -> Contents:
        moved: dict[int, dict[str, Array]] = {}
        for channel in () if clip is None else self.clips[clip].channels:
            moved.setdefault(channel.node, {})[channel.path] = channel.at(time)
        world: dict[int | None, Array] = {None: self.to_world}
        weights = {}
        for index, node in self.nodes.items():
            values = {**node.values, **moved.get(index, {})}
            local = node.matrix
            if local is None or set(moved.get(index, ())) - {"weights"}:
                local = compose(values["translation"], values["rotation"], values["scale"])
            world[index], weights[index] = world[node.parent] @ local, values["weights"]
        meshes = []
        for part in self.parts:
            mesh = part.shape.morphed(weights[part.node])
            if part.skin is None or part.shape.joints is None:
                meshes.append(mesh._moved(world[part.node] @ part.instance))
            else:  # a skinned mesh follows its joints, and not its own node
                bones = np.array([world[joint] for joint in part.skin.joints])
                meshes.append(part.shape.skinned(mesh, bones @ part.skin.inverse_binds))
        items = [each.moved(world[each.node], scales=False).item for each in self.fixtures]
        return Contents(
            tuple(meshes),
            tuple(item for item in items if isinstance(item, Camera)),
            tuple(item for item in items if isinstance(item, Light)),
        )
