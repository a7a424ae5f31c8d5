"""Outline hulls: inverted shells that game artists wrap round a figure to give it an outline."""

from __future__ import annotations

import numpy as np

from .._base.checks import Array
from .objects import Objects
from .surface import Surface

FEWEST_FACES = 48
SAMPLES, MOST_COMPARED = 150, 100_000  # vertices of a hull, and of what it may wrap
WIDEST_GAP = 0.06  # between a hull and its figure, as a share of the hull's size
CLOSE_SHARE = 0.85  # of a hull lies that near another surface
OPPOSED = -0.5  # the greatest cosine between a hull's normal and that of what it wraps
WRAPPING_SHARE = 0.5  # of a hull lies outside a surface that faces it
SMALLEST = 0.2  # a component's radius, over that of the largest in its mesh


def _wraps(surface: Surface, own: Array, others: Array, is_one_sided: Array) -> bool:
    """Whether the vertices `own` lie just outside the `others`. A lining lies just inside them.

    An inverted shell's normals point inward, so it wraps whatever lies in front of it.
    """
    points = surface.positions[own]
    low, high = points.min(axis=0), points.max(axis=0)
    reach, centre = WIDEST_GAP * float((high - low).max()), (low + high) / 2
    others = others[(abs(surface.positions[others] - centre) < high - centre + reach).all(axis=1)]
    if not len(others):
        return False
    own, others = own[:: len(own) // SAMPLES + 1], others[:: len(others) // MOST_COMPARED + 1]
    points, targets = surface.positions[own] - centre, surface.positions[others] - centre
    squares = (targets**2).sum(axis=1)
    nearest = others[[(squares - 2 * (targets @ point)).argmin() for point in points]]
    ways = surface.positions[nearest] - surface.positions[own]
    inward, facing = surface.normals[own], surface.normals[nearest]
    cosines = (inward * facing).sum(axis=1)
    # A double-sided surface faces both ways.
    facing *= np.where(~is_one_sided[nearest] & (cosines > 0), -1, 1)[:, None]
    is_opposed = (inward * facing).sum(axis=1) < OPPOSED
    # The mean of the two normals cancels the curve of the surface between the two vertices.
    is_outside = (ways * (inward - facing)).sum(axis=1) >= 0
    is_close = np.linalg.norm(ways, axis=1) < reach
    return bool(is_close.mean() > CLOSE_SHARE and (is_opposed & is_outside).mean() > WRAPPING_SHARE)


def hull_meshes(surface: Surface, objects: Objects, eligible: Array) -> Array:
    """For each mesh, whether it is inverted and closely wraps other surfaces."""
    count = len(eligible)
    found = eligible & (np.bincount(surface.face_mesh, ~objects.inverted, count) == 0)
    shell = found[surface.face_mesh] & ~objects.solid
    found &= np.bincount(surface.face_mesh, shell, count) > FEWEST_FACES
    if not found.any():
        return np.asarray(found)
    others = np.unique(surface.faces[~shell])
    is_one_sided = np.zeros(len(surface.positions), bool)
    is_one_sided[surface.faces[surface.one_sided]] = True
    for mesh in np.flatnonzero(found):
        own = np.unique(surface.faces[shell & (surface.face_mesh == mesh)])
        found[mesh] = _wraps(surface, own, others, is_one_sided)
    return np.asarray(found)


def hull_faces(objects: Objects, face_mesh: Array, guessed: Array, declared: Array) -> Array:
    """For each face, whether it is on a hull. In a mesh that is only `guessed` to be one, solid
    and small components are meant to be seen, as an iris is."""
    radii = objects.components.radii[objects.component_of_face[: len(face_mesh)]]
    shell = guessed[face_mesh] & ~objects.solid[: len(face_mesh)]
    largest = np.zeros(len(guessed))
    np.maximum.at(largest, face_mesh[shell], radii[shell])
    is_large = radii > SMALLEST * largest[face_mesh]
    return np.asarray((shell & is_large) | declared[face_mesh])
