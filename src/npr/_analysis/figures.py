"""Finds the figures in a scene, and their skin.

What a file states comes first: VRM's data and rigs. Names come next, and eyes on a face last.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from .._base.checks import Array
from .._base.color import LUMA
from .eyes import skin_on_meshes
from .meshes import MeshData, surface_samples
from .names import named_as
from .skin import Skin, may_be_skin, skin_on_head

HEAD_NOUNS = ("head", "face", "skin")
SAMPLES = 400  # points on each mesh of a head
TOUCHING = 0.05  # of a head's size: boxes that are this near each other touch
REACH = 10  # in sizes of its head: no part of a figure lies further off
HEAD_SHARE = 0.2  # of the height of a rigged figure whose head has no name
MOST_LEAN = 0.3  # how far a person's head is from above the middle, in heights. A beast's is more.
FEWEST_FACES = 48  # of a mesh that may have a face on it
LEAST_SKIN_SHARE = 0.08  # of such a mesh
EYE_DARKNESS = 0.6  # the most grey that an eye has, over that of the skin
MOST_SAMPLED, MOST_SEARCHED = 48, 4  # meshes; the highest are taken first


class Figure(NamedTuple):
    members: Array  # the numbers of its meshes
    evidence: str
    skin: Skin | None


def _touching(boxes: Array, box: Array, gap: float) -> Array:
    return np.asarray(((boxes[:, 0] <= box[1] + gap) & (boxes[:, 1] >= box[0] - gap)).all(axis=1))


def _around(points: Array) -> Array:
    return np.array([points.reshape(-1, 3).min(axis=0), points.reshape(-1, 3).max(axis=0)])


def _size(box: Array) -> float:
    return float((box[1] - box[0]).max())


class _Search:
    """`free` marks the meshes that may still join a figure."""

    def __init__(self, meshes: Sequence[MeshData], boxes: Array, free: Array) -> None:
        self.meshes, self.boxes, self.free = meshes, boxes, free.copy()
        self._measured: dict[tuple[int, ...], Skin | None] = {}

    def _taken(self, members: Array, evidence: str, skin: Skin | None) -> Figure:
        self.free[members] = False
        return Figure(members, evidence, skin)

    def _joined_to(self, first: int, among: Array, gap: float) -> Array:
        """The meshes that a chain of touching boxes leads to from the first."""
        found, left = [first], np.setdiff1d(np.flatnonzero(among), [first])
        for number in found:
            near = _touching(self.boxes[left], self.boxes[number], gap)
            found += left[near].tolist()
            left = left[~near]
        return np.array(found)

    def _body_of(self, head: int) -> Array:
        box = self.boxes[head]
        within = (abs(self.boxes - box.mean(axis=0)) < REACH * _size(box)).all(axis=(1, 2))
        return self._joined_to(head, self.free & within, TOUCHING * _size(box))

    def _inside(self, box: Array) -> Array:
        """The free meshes that lie within a box, such as eyes and hair do within a head's."""
        margin = 2 * TOUCHING * _size(box)
        within = (self.boxes[:, 0] >= box[0] - margin) & (self.boxes[:, 1] <= box[1] + margin)
        return np.flatnonzero(within.all(axis=1) & self.free)

    def _eyes_on(self, numbers: Iterable[int], box: Array) -> Skin | None:
        """Whatever else reaches into the box, as hands and glasses do, would only hide the face."""
        shown = (self.meshes[number] for number in sorted({*numbers, *self._inside(box).tolist()}))
        margin = TOUCHING * _size(box)
        opaque = [mesh for mesh in shown if not mesh.opacity.is_glass]
        return skin_on_meshes(opaque, box[0] - margin, box[1] + margin) if opaque else None

    def _skin_of(self, head: dict[int, Array]) -> Skin | None:
        """`head` has the head's triangles in each mesh. Hair covers the upper half of a head, so
        the skin is measured below the eyes if those can be found, and otherwise on the lower half.
        """
        meshes = [self.meshes[number] for number in head]
        # The figures of a crowd are copies, which share their arrays.
        key = tuple(
            n for m in meshes for n in (id(m.faces), id(m.texture), id(m.colors), hash(m.color))
        )
        if key not in self._measured:
            found = [surface_samples(self.meshes[n], faces, SAMPLES) for n, faces in head.items()]
            points, colors, areas = zip(*found, strict=True)
            box = _around(np.concatenate(points))
            counts = [max(round(SAMPLES * area / (max(areas) or 1)), 1) for area in areas]
            picks = [np.linspace(0, SAMPLES - 1, count).astype(int) for count in counts]
            lower = np.concatenate(
                [
                    c[k][p[k, 1] <= box[:, 1].mean()]
                    for p, c, k in zip(points, colors, picks, strict=True)
                ]
            )
            skin = skin_on_head(lower)
            if skin and any(mesh.is_painted for mesh in meshes):
                skin = self._eyes_on(head, box) or skin
            self._measured[key] = skin
        return self._measured[key]

    def _named_head(self, members: Array) -> dict[int, Array]:
        """A face or skin is a better sample than a whole head, which may include the hair."""
        for nouns in (("face",), ("skin",), ("head",)):
            if named := [n for n in members.tolist() if named_as(self.meshes[n].names, nouns)]:
                return {number: self.meshes[number].faces for number in named}
        return {}

    def _rigged_head(self, members: Array, box: Array) -> dict[int, Array]:
        """What follows the head's joint. If the rig names none, it is the top of the figure."""
        meshes = {number: self.meshes[number] for number in members.tolist()}
        marks = {n: mesh.on_head for n, mesh in meshes.items() if mesh.on_head is not None}
        neck = box[1, 1] - HEAD_SHARE * (box[1, 1] - box[0, 1])
        marks = marks or {n: mesh.vertices[:, 1] >= neck for n, mesh in meshes.items()}
        faces = {n: meshes[n].faces[on[meshes[n].faces].any(axis=1)] for n, on in marks.items()}
        return {number: own for number, own in faces.items() if len(own)}

    def _is_upright(self, head: dict[int, Array], box: Array) -> bool:
        points = np.concatenate([self.meshes[n].vertices[faces[:, 0]] for n, faces in head.items()])
        lean = np.linalg.norm((_around(points).mean(axis=0) - box.mean(axis=0))[::2])
        return bool(lean < MOST_LEAN * (box[1, 1] - box[0, 1]))

    def by_rigs(self) -> Iterator[Figure]:
        rigs: dict[int, list[int]] = {}
        for number in np.flatnonzero(self.free).tolist():
            if (skeleton := self.meshes[number].skeleton) is not None:
                rigs.setdefault(skeleton, []).append(number)
        for members in (own for numbers in rigs.values() for own in self._copies(numbers)):
            is_avatar, box = self.meshes[members[0]].is_avatar, _around(self.boxes[members])
            if not (head := self._named_head(members)):
                head = self._rigged_head(members, box)
                head = head if head and (is_avatar or self._is_upright(head, box)) else {}
            evidence = "its file is a VRM avatar" if is_avatar else "it is on a rig"
            yield self._taken(members, evidence, self._skin_of(head) if head else None)

    def _copies(self, numbers: list[int]) -> list[Array]:
        """A file that is in the scene several times repeats its parts' names in the same order."""
        names = [self.meshes[number].names for number in numbers]
        period = next((n for n in range(1, len(names)) if names[n] == names[0]), len(names))
        is_repeated = any(names[0]) and names == names[:period] * (len(names) // period)
        return list(np.reshape(numbers, (-1, period if is_repeated else len(names))))

    def by_names(self) -> Iterator[Figure]:
        for number in np.flatnonzero(self.free).tolist():
            if self.free[number] and (name := named_as(self.meshes[number].names, HEAD_NOUNS)):
                members = self._body_of(number)
                # A cylinder head and a clock face have such names too, but have no skin.
                if skin := self._skin_of(self._named_head(members)):
                    yield self._taken(members, f"{name!r} names a figure's part", skin)

    def _may_have_eyes(self, number: int) -> bool:
        """Whether a mesh has some colour of skin, and something darker on it or set into it."""
        mesh, box = self.meshes[number], self.boxes[number]

        def colors_of(own: MeshData) -> Array:
            return (
                surface_samples(own, own.faces, SAMPLES)[1]
                if own.is_painted
                else np.array([own.color])
            )

        colors = colors_of(mesh)
        likely = may_be_skin(colors)
        if likely.mean() < LEAST_SKIN_SHARE:
            return False
        others = [self.meshes[n] for n in self._inside(box)[:MOST_SAMPLED].tolist()]
        darkest = EYE_DARKNESS * np.median(colors[likely] @ LUMA)
        # A sample could miss eyes that are painted on, as they are so small.
        return any(own.is_painted or np.dot(own.color, LUMA) < darkest for own in others)

    def by_eyes(self) -> Iterator[Figure]:
        detailed = self.free & np.array([len(mesh.faces) >= FEWEST_FACES for mesh in self.meshes])
        highest = np.flatnonzero(detailed)[np.argsort(-self.boxes[detailed, 1, 1], kind="stable")]
        failures = 0
        for number in highest[:MOST_SAMPLED].tolist():
            if failures < MOST_SEARCHED and self.free[number] and self._may_have_eyes(number):
                if skin := self._eyes_on([number], self.boxes[number]):
                    yield self._taken(self._body_of(number), "it has a face with eyes", skin)
                else:
                    failures += 1


def find_figures(meshes: Sequence[MeshData], boxes: Array, eligible: Array) -> list[Figure]:
    """`boxes` is (n, 2, 3), round each mesh. Only the `eligible` meshes can be in a figure."""
    search = _Search(meshes, boxes, eligible)
    return [*search.by_rigs(), *search.by_names(), *search.by_eyes()]
