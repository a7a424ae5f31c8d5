"""Tells a scene's subject from what a person would not frame: what cannot be seen, far specks, a
huge floor and a sky dome. All are still drawn, but the subject alone sets a picture's scales."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._base.checks import Array
from .components import Components, find_components
from .meshes import MeshData

SUBJECT, NEGLIGIBLE, FLOOR, DOME = range(4)  # what a face is to the framing

SPECK_AREA = 0.005  # the most that specks on one side may have, as a share of all
FLAT = 0.03  # the greatest height of a floor, over its width
ROAD = 0.005  # the same for a narrow strip, over its length
HUGE = 2.5  # the least radius of a floor or a dome, over the subject's
LARGE = 1.8  # the same for a floor that automatic cameras start to crop
HIDDEN_FLOOR = 0.15  # the share of a HUGE floor's width that lies well within the subject
SUNK = 0.6  # how far up the subject a floor may reach, as water does
FEWEST_SUBJECT_FACES = 8  # on a floor; fewer are a stray scrap, unless they are large
LARGE_SCRAP = 1e-3  # of the floor's area
ROUND = 0.04  # how much a dome's vertices may differ in their distance from its centre
CLEARANCE = 1.8  # the least distance of a dome from the subject's centre, in its radii
INWARD = 0.9  # the share of a dome's faces that look toward the subject
MOST_BOX_FACES = 64
PANEL, MOST_PANELS = (
    0.5,
    64,
)  # a dome may be in components, each with this share of the largest's radius
CAMERA_ROOM = np.array([4.2, 2, 4.2])  # the radii that an automatic camera needs, inside walls
LARGEST_ROOM = 40  # radii; anything smaller in a lit shell is a stray part of the model


def _weighted_quantile(values: Array, weights: Array, share: float) -> float:
    order = np.argsort(values)
    total = np.cumsum(weights[order])
    return float(values[order[np.searchsorted(total, share * total[-1])]])


def _specks(components: Components, left: Array) -> Array:
    """Components of next to no area, beyond a gap that is wider than all the rest."""
    chosen = np.flatnonzero(left)
    low, high, areas = components.low[chosen], components.high[chosen], components.areas[chosen]
    core_low = np.array([_weighted_quantile(axis, areas, SPECK_AREA) for axis in low.T])
    core_high = np.array([-_weighted_quantile(-axis, areas, SPECK_AREA) for axis in high.T])
    nearest = np.maximum(core_low - high, low - core_high).max(axis=1).clip(0)
    farthest = np.maximum(core_low - low, high - core_high).max(axis=1).clip(0)
    order = np.argsort(nearest)
    reached = np.maximum.accumulate(farthest[order])[:-1]
    gaps = nearest[order[1:]] > 2 * reached + np.linalg.norm(core_high - core_low)
    return chosen[order[1 + gaps.argmax() :]] if gaps.any() else chosen[:0]


def _is_flat(components: Components) -> Array:
    width, height, depth = (components.high - components.low).T
    return np.asarray(
        height <= np.maximum(FLAT * np.minimum(width, depth), ROAD * np.maximum(width, depth))
    )


def _floor(components: Components, left: Array, eligible: Array) -> tuple[Array, float]:
    """The flat components that the rest stand on, and their radius over that of the rest."""
    flat = _is_flat(components) & eligible
    standing, nothing = left & ~flat, (np.zeros(0, int), 0.0)
    if not standing.any():
        return nothing
    low, high = components.box(standing)
    under = left & flat & (components.high[:, 1] <= low[1] + SUNK * (high[1] - low[1]))
    beyond = under & ((components.low < low) | (components.high > high))[:, ::2].any(axis=1)
    if not beyond.any():
        return nothing
    floor = under & (components.high[:, 1] <= components.high[beyond, 1].max())
    (floor_low, floor_high), rest = components.box(floor), left & ~floor
    low, high = components.box(rest)
    ratio = float(np.linalg.norm(floor_high - floor_low) / np.linalg.norm(high - low))
    is_under = ((floor_low < high) & (low < floor_high))[::2].all()
    is_scrap = components.face_counts[rest].sum() < FEWEST_SUBJECT_FACES and (
        components.areas[rest].sum() < LARGE_SCRAP * components.areas[floor].sum()
    )
    return (np.flatnonzero(floor), ratio) if is_under and not is_scrap else nothing


def _is_round(points: Array) -> bool:
    """Whether they lie on a sphere, whole or not."""
    points = (points - points.mean(axis=0)) / np.ptp(points, axis=0).max()
    terms = np.column_stack([2 * points, np.ones(len(points))])
    centre = np.linalg.lstsq(terms, (points**2).sum(axis=1), rcond=None)[0][:3]
    distances = np.linalg.norm(points - centre, axis=1)
    return bool(distances.std() < ROUND * distances.mean())


def _is_dome(corners: Array, mesh: MeshData, low: Array, high: Array) -> bool:
    """Whether (n, 3, 3) triangles are a dome over the box from `low` to `high`.

    A model may have small things inside it too, so a dome must show that it is meant to be seen
    from within: by facing inward, or by being a plain ball or box that is unlit or roomy.
    """
    radius, corners = np.linalg.norm(high - low) / 2, corners - (low + high) / 2
    points = corners.reshape(-1, 3)
    room = np.minimum(points.max(axis=0), np.array([0, np.inf, 0]) - points.min(axis=0))
    if room.min() < radius or np.linalg.norm(points, axis=1).min() < CLEARANCE * radius:
        return False
    crosses = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    # How far behind each face the subject's centre lies, times twice the face's area.
    behind, areas = np.linalg.det(corners), np.linalg.norm(crosses, axis=1)
    is_wall = abs(crosses[:, 1]) < areas / 2
    if (abs(behind) < radius * areas)[is_wall].any():
        return False
    if not mesh.double_sided:
        return bool((behind < 0).mean() > INWARD)
    is_plain = len(corners) <= MOST_BOX_FACES or _is_round(points)
    is_room = (room > CAMERA_ROOM * radius).all() and room.max() < LARGEST_ROOM * radius
    return is_plain and (mesh.unlit or bool(is_room))


def _starting_roles(meshes: Sequence[MeshData]) -> list[int]:
    """Declared ground and sky are not framed, unless the scene has nothing else."""
    for backdrop in ({"ground": FLOOR, "sky": DOME}, {"sky": DOME}, {}):
        roles = [
            NEGLIGIBLE if mesh.opacity.is_invisible else backdrop.get(mesh.role or "", SUBJECT)
            for mesh in meshes
        ]
        if SUBJECT in roles:
            break
    return roles


class Backdrop(NamedTuple):
    roles: list[Array] | None  # of each face of each mesh; None if all are the subject
    floors: Array  # for each mesh, whether all of it is a floor, of whatever size
    floor_ratio: float  # the floor's radius over the subject's; 0 if there is none
    cropped: list[Array] | None = None  # for each face, whether it is on a LARGE floor

    @property
    def framed_share(self) -> float:
        """Of the width of a floor that is cropped. None is left of one that is HUGE, so the framing
        does not jump when it stops being part of the subject."""
        way = (self.floor_ratio - LARGE) / (HUGE - LARGE)
        # It shrinks at an even rate until it is hidden under the subject, and then vanishes.
        return float(HIDDEN_FLOOR**way * np.interp(way, [0.9, 1], [1, 0]))


class _Sorter:
    def __init__(self, meshes: Sequence[MeshData]) -> None:
        self.meshes = meshes
        found = [find_components(mesh.vertices, mesh.faces) for mesh in meshes]
        counts = [len(components.table) for components, _ in found]
        self.components = Components(np.vstack([components.table for components, _ in found]))
        self.owners = np.repeat(np.arange(len(meshes)), counts)
        self.firsts = np.cumsum([0, *counts])
        self.component_of_face = [numbers for _, numbers in found]
        self.roles = np.repeat(_starting_roles(meshes), counts)
        self.is_open = np.repeat([mesh.role is None for mesh in meshes], counts)  # to guesses
        self.on_floor, self.floor_ratio = np.zeros(len(self.roles), bool), 0.0

    def _corners(self, members: Array) -> Array:
        found = []
        for owner in np.unique(self.owners[members]):
            mesh, own = self.meshes[owner], members - self.firsts[owner]
            found.append(
                mesh.vertices[mesh.faces[np.isin(self.component_of_face[owner], own[own >= 0])]]
            )
        return np.concatenate(found)

    def by_face(self, values: Array, arealess: int) -> list[Array]:
        """From a value for each component, one for each face of each mesh."""
        spans = zip(self.firsts[:-1], self.firsts[1:], self.component_of_face, strict=True)
        return [
            np.append(values[first:end], values.dtype.type(arealess))[numbers]
            for first, end, numbers in spans
        ]

    def drop_specks(self) -> None:
        specks = _specks(self.components, self.roles == SUBJECT)
        self.roles[specks[self.is_open[specks]]] = NEGLIGIBLE

    def sort_out(self, groups: Array) -> None:
        """`groups` joins the components that are judged as one."""
        left = np.flatnonzero(self.roles == SUBJECT)
        components = Components(self.components.table[left]).merged(groups[left])
        numbers = np.cumsum(np.diff(groups[left], prepend=-1) != 0) - 1
        roles = np.full(len(components.table), SUBJECT)
        is_open = np.bincount(numbers, ~self.is_open[left]) == 0
        flat, radii = _is_flat(components), components.radii
        while (standing := (roles == SUBJECT) & ~flat).any():
            large = (roles == SUBJECT) & (radii >= PANEL * radii[standing].max())
            if not (standing & ~large).any() or large.sum() > MOST_PANELS:
                break
            low, high = components.box(standing & ~large)
            shell = large & (
                standing | (components.low[:, 1] > high[1])
            )  # a flat one must be overhead
            if np.linalg.norm(np.subtract(*components.box(shell))) < HUGE * np.linalg.norm(
                high - low
            ):
                break
            members = left[shell[numbers]]
            mesh = self.meshes[self.owners[members[0]]]
            declared = {self.meshes[owner].role for owner in set(self.owners[members])}
            if declared - {None, "wall"} or not _is_dome(self._corners(members), mesh, low, high):
                break
            roles[shell] = DOME
        floor, ratio = _floor(components, roles == SUBJECT, is_open)
        if ratio > self.floor_ratio:
            self.floor_ratio = ratio
            self.on_floor[left[np.isin(numbers, floor)]] = True
        if ratio >= HUGE:
            roles[floor] = FLOOR
        self.roles[left] = roles[numbers]


def find_backdrop(meshes: Sequence[MeshData]) -> Backdrop:
    sorter = _Sorter(meshes)
    if not (sorter.roles == SUBJECT).any():
        return Backdrop(None, np.zeros(len(meshes), bool), 0.0)
    if len(sorter.roles) > 1:
        sorter.drop_specks()
        sorter.sort_out(sorter.owners)  # whole meshes first, as a box's sides may be apart
        sorter.sort_out(np.arange(len(sorter.roles)))
        sorter.drop_specks()
    roles = sorter.by_face(sorter.roles.astype(np.uint8), NEGLIGIBLE)
    on, off = (
        np.bincount(sorter.owners, own, len(meshes)) for own in (sorter.on_floor, ~sorter.on_floor)
    )
    is_parted = any(own.any() for own in roles)
    ratio = sorter.floor_ratio
    cropped = sorter.by_face(sorter.on_floor, False) if LARGE < ratio < HUGE else None
    return Backdrop(roles if is_parted else None, (on > 0) & (off == 0), ratio, cropped)
