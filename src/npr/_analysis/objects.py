"""The objects of a cleaned surface, and their sizes. Smoothing and thresholds follow the size of
each object, so that a statue is drawn alike on its own and in a street."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from .._base.checks import Array
from .components import find_components
from .subject import DOME, SUBJECT
from .surface import Surface, face_normals

MOST_HOSTS = 200
HOST_RATIO = (
    10  # a component belongs to one that it touches, if that is at most so many times as large
)
HOST_DETAIL = 0.25  # and has at least this share of its faces, as a wall round a statue has not
SMALLEST = 1e-6  # radius, in local units
# Inward volume over area to the power 1.5: a sphere has 0.094, and a flat sheet 0.
HOLLOW = 0.004
BROAD_FACE = 0.015  # of its component's area, as the faces of boxes and walls have
LARGEST_FREESTANDING = 0.6  # of the subject's radius
SIDES_OF_A_BOX = 6


class Objects:
    """Connected components of the welded surface, with small ones counted to their hosts.

    `roles` has one for each face of the base mesh.
    """

    def __init__(self, surface: Surface, roles: Array) -> None:
        self._surface = surface
        points = np.zeros((surface.welded.max() + 1, 3))
        points[surface.welded] = surface.positions
        self.components, numbers = find_components(points, surface.welded[surface.faces])
        self.component_of_face: Array = numbers.clip(0)
        # A component is subject if any of it is, as when a box is welded to its floor.
        self._roles = np.full(len(self.components.table), np.iinfo(np.uint8).max, np.uint8)
        for role in np.flatnonzero(np.bincount(roles))[::-1]:
            self._roles[self.component_of_face[: len(roles)][roles == role]] = role

    @property
    def role_of_face(self) -> Array:
        return np.asarray(self._roles[self.component_of_face])

    @cached_property
    def _hosts(self) -> Array:
        """For each component, the one that gives it its scale."""
        components, radii = self.components, self.components.radii
        hosts, by_size = np.arange(len(radii)), np.argsort(radii)
        largest = by_size[self._roles[by_size] == SUBJECT][-MOST_HOSTS:]
        for host in largest:  # the larger come later, and win
            overlaps = (components.low <= components.high[host]) & (
                components.high >= components.low[host]
            )
            is_guest = (radii < radii[host]) & (HOST_RATIO * radii >= radii[host])
            is_guest &= HOST_DETAIL * components.face_counts <= components.face_counts[host]
            hosts[overlaps.all(axis=1) & is_guest] = host
        return hosts

    @cached_property
    def spheres(self) -> tuple[Array, Array]:
        """For each vertex of the base mesh, the centre and radius of its object."""
        base, components = self._surface.base, self.components
        component = np.zeros(len(base.positions), np.int32)
        component[base.faces] = self.component_of_face[: len(base.faces), None]
        centres = (components.low + components.high) / 2
        radii = np.full(len(centres), SMALLEST)
        np.maximum.at(radii, component, np.linalg.norm(base.positions - centres[component], axis=1))
        return centres[self._hosts[component]], radii[self._hosts[component]]

    def freestanding_meshes(self, radii: Array, has_backdrop: bool) -> Array:
        """For each mesh, whether it is neither backdrop nor made mostly of broad faces. Where there
        is no backdrop, a mesh of a large radius may be the whole environment, and is left out."""
        surface = self._surface
        a, b, c = surface.positions[surface.faces.T]
        areas = np.linalg.norm(np.cross(b - a, c - a), axis=1) / 2
        is_broad = areas > BROAD_FACE * self.components.areas[self.component_of_face]
        is_broad |= self.role_of_face != SUBJECT
        broad, whole = (
            np.bincount(surface.face_mesh, own, len(radii)) for own in (areas * is_broad, areas)
        )
        return np.asarray((broad < whole / 2) & (has_backdrop | (radii < LARGEST_FREESTANDING)))

    def sky_meshes(self, unlit: Array) -> Array:
        """For each mesh, whether all of it is a dome that is round or `unlit`. A lit box is a room,
        whose corners need their lines."""
        surface, dome = self._surface, self.role_of_face == DOME
        ways = abs(face_normals(surface.positions[surface.faces[dome]])).round(1)
        is_round = 2 * len(np.unique(ways, axis=0)) > SIDES_OF_A_BOX
        faces = dome & (is_round | unlit[surface.face_mesh])
        sky, whole = (np.bincount(surface.face_mesh, own, len(unlit)) for own in (faces, None))
        return np.asarray((sky == whole) & (whole > 0))

    @cached_property
    def inverted(self) -> Array:
        """For each face, whether it is on a shell that can be seen only from within: an outline
        hull, a sky dome or the walls of a doll's house. A mesh that is mostly so counts whole."""
        surface, components = self._surface, self.components
        inward = (components.volumes < -HOLLOW * components.areas**1.5)[self.component_of_face]
        inward &= surface.one_sided
        mostly = np.bincount(surface.face_mesh, inward) > np.bincount(surface.face_mesh) / 2
        return np.asarray(inward | (mostly[surface.face_mesh] & surface.one_sided))

    @cached_property
    def solid(self) -> Array:
        """For each face, whether it is on a component that is wound outward round a volume."""
        sizes = self.components
        return np.asarray((sizes.volumes > HOLLOW * sizes.areas**1.5)[self.component_of_face])
