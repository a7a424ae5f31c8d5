"""Carries a cleaned surface over to other poses of its meshes, which then need no welding, winding
or search for creases."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from .. import _core
from .._base.checks import Array
from .meshes import MeshData, Units
from .surface import WELD_STEPS, BaseMesh, Surface, face_normals

WELD_SLACK = 8  # steps by which vertices that were welded may drift apart
LEAST_SCALE, MOST_SCALE = 0.01, 100  # by which a mesh may change, beyond which it comes or goes
SIZE_SAMPLES = 64  # vertices


def _normals(meshes: Sequence[MeshData]) -> Array | None:
    if all(own.normals is None for own in meshes):
        return None
    return np.concatenate(
        [0 * own.vertices if own.normals is None else own.normals for own in meshes]
    )


class Topology:
    """That of `surface`, which was prepared from `meshes`."""

    def __init__(self, meshes: Sequence[MeshData], surface: Surface, radius: float) -> None:
        self._faces, self._surface = [own.faces for own in meshes], surface
        self._doubles = np.flatnonzero(surface.weld != np.arange(len(surface.weld)))
        self._slack = WELD_SLACK * radius / WELD_STEPS
        counts = np.array([len(own.vertices) for own in meshes])[:, None]
        spread = np.arange(SIZE_SAMPLES) * counts // SIZE_SAMPLES
        self._sampled = np.cumsum(counts)[:, None] - counts + spread
        self._sizes = self._sizes_of(np.concatenate([own.vertices for own in meshes]))
        signs = np.zeros(len(surface.sources))
        if (given := _normals(meshes)) is not None:
            signs = np.sign(np.einsum("ij,ij->i", given[surface.sources], surface.normals))
        self._sources = np.column_stack([surface.welded, surface.sources, signs]).astype(np.int32)
        is_flat = np.array([own.flat_shaded and own.normals is None for own in meshes])
        self._flat = surface.faces[is_flat[surface.face_mesh]]

    def _sizes_of(self, vertices: Array) -> Array:
        return np.asarray(np.ptp(vertices[self._sampled], axis=1).max(axis=1))

    def fits(self, meshes: Sequence[MeshData]) -> bool:
        """False if a mesh is mirrored, has torn or left another, or has come or gone by scaling."""
        if len(meshes) != len(self._faces) or not all(
            own.faces is faces or np.array_equal(own.faces, faces)
            for own, faces in zip(meshes, self._faces, strict=True)
        ):
            return False
        vertices = np.concatenate([own.vertices for own in meshes])
        gaps = vertices.take(self._doubles, 0) - vertices.take(self._surface.weld[self._doubles], 0)
        sizes = self._sizes_of(vertices)
        is_alike = (sizes >= LEAST_SCALE * self._sizes) & (sizes <= MOST_SCALE * self._sizes)
        return bool(is_alike.all() and abs(gaps).max(initial=0) <= self._slack)

    def posed(self, meshes: Sequence[MeshData], units: Units) -> Surface:
        """The meshes must fit."""
        first, vertices = self._surface, np.concatenate([own.vertices for own in meshes])
        local = tuple(units.centre), units.radius, units.reach
        positions, normals, missing = _core.pose_vertices(
            vertices, _normals(meshes), self._sources, *local
        )

        @cache
        def make_base() -> BaseMesh:
            points = np.empty_like(first.base.positions)
            points[first.groups] = positions
            smooth = _core.group_normals(points, first.base.faces)
            return first.base._replace(positions=points, normals=smooth)

        if len(self._flat):
            normals[self._flat] = face_normals(positions[self._flat])[:, None]
        if missing > self._flat.size:
            rows = np.flatnonzero(~normals.any(axis=1))
            signs = np.where(first.flipped[rows], -1, 1)[:, None]
            normals[rows] = signs * make_base().normals[first.groups[rows]]
        return replace(first, positions=positions, normals=normals, make_base=make_base)
