"""Kinds of shape that styles shade in a way of their own: faceted meshes and terrain."""

from __future__ import annotations

import numpy as np

from .._base.checks import Array
from .surface import Surface

MOST_JUDGED = 3000  # faces
FLAT_SHADING = 1e-3  # the most that the normals of a flat-shaded face differ by
LEANING_COSINE = 0.995
STEEPEST_RISE, GENTLEST_RISE = 0.05, 0.95  # the upward part of a hillside's normal
UPWARD_SHARE, SLOPING_SHARE = 0.96, 0.15  # of the faces of terrain, at least
FEWEST_HILLY = 200  # of the faces judged


def faceted_meshes(surface: Surface, count: int) -> Array:
    """For each mesh, whether it is a curved shape that is shaded flat, face by face."""
    step = len(surface.faces) // MOST_JUDGED + 1
    faces, owners = surface.faces[::step].T, surface.face_mesh[::step]
    shaded = surface.normals.take(faces, 0)
    smooth = surface.base.normals.take(surface.groups.take(faces), 0)
    is_flat = np.maximum.reduce([*np.ptp(shaded, axis=0).T]) < FLAT_SHADING
    leans = abs(np.einsum("kfj,kfj->kf", shaded, smooth)).min(axis=0) < LEANING_COSINE
    facets, faces = (np.bincount(owners, own, count) for own in (is_flat & leans, None))
    return np.asarray(2 * facets > faces)


def terrain_meshes(surface: Surface, count: int) -> Array:
    """For each mesh, whether it is an open sheet that faces up all over, with hills in it."""
    judged = np.arange(0, len(surface.faces), len(surface.faces) // MOST_JUDGED + 1)
    judged = judged[~surface.closed[judged]]
    owners, rise = surface.face_mesh[judged], surface.normals[surface.faces[judged, 0], 1]
    faces = np.bincount(owners, minlength=count)
    upward = abs(np.bincount(owners, np.sign(rise) * (abs(rise) > STEEPEST_RISE), count))
    sloping = np.bincount(owners, abs(rise) < GENTLEST_RISE, count)
    is_hilly = (sloping > SLOPING_SHARE * faces) & (faces > FEWEST_HILLY)
    return np.asarray((upward > UPWARD_SHARE * faces) & is_hilly)
