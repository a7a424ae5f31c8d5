"""Kinds of shape that styles draw in a way of their own: faceted, coarse, scanned and terrain."""

from __future__ import annotations

import numpy as np

from .._base.checks import Array
from .surface import BaseMesh, Surface

MOST_JUDGED = 3000  # faces
FLAT_SHADING = 1e-3  # the most that the normals of a flat-shaded face differ by
LEANING_COSINE = 0.995
STEEPEST_RISE, GENTLEST_RISE = 0.05, 0.95  # the upward part of a hillside's normal
UPWARD_SHARE, SLOPING_SHARE = 0.96, 0.15  # of the faces of terrain, at least
FEWEST_HILLY = 200  # of the faces judged
# A face is coarse if it leans from its normals by more than such a cosine, and twice its area is
# more than such a share of its part's squared radius: 18 degrees and five pixels, or 3 and ten.
COARSE = ((0.95, 5e-4), (0.9985, 2e-3))
COARSE_SHARE = 0.02  # of a part's area
FEWEST_SCANNED = 300  # of the faces judged
LONGEST_SCANNED = 0.1  # a face's side, in radii of its mesh
SLENDER, SLENDER_SHARE = 4, 0.15  # a face's length over its width; and of a scan's faces, at most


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


def coarse_faces(base: BaseMesh, part: Array, radii: Array) -> Array:
    """For each face, whether its part is so coarse that a smooth contour would stray from the
    outline and leave gaps: a fair part of its area leans well away from its normals."""
    a, b, c = base.positions[base.faces.T]
    cross = np.cross(b - a, c - a)
    area = np.linalg.norm(cross, axis=1)
    upright = np.einsum("fj,kfj->kf", cross, base.normals[base.faces.T]).min(axis=0)
    is_coarse = [(upright < cosine * area) & (area > share * radii**2) for cosine, share in COARSE]
    coarse, whole = (np.bincount(part, own) for own in (area * np.any(is_coarse, axis=0), area))
    return np.asarray(coarse > COARSE_SHARE * whole)[part]


def scanned_meshes(surface: Surface, radii: Array) -> Array:
    """For each mesh, whether it is made all over of small, even faces, as a scan or a sculpture is.
    A designed shape has large faces, or slender ones along its tubes and edges."""
    step, count = len(surface.faces) // MOST_JUDGED + 1, len(radii)
    corners, owners = surface.positions[surface.faces[::step]], surface.face_mesh[::step]
    sides = (corners - corners[:, [1, 2, 0]]).astype(np.float64)
    length = np.linalg.norm(sides, axis=2).max(axis=1)
    is_slender = SLENDER * np.linalg.norm(np.cross(sides[:, 0], sides[:, 1]), axis=1) < length**2
    is_large = length > LONGEST_SCANNED * radii[owners]
    faces, slender, large = (
        np.bincount(owners, own, count) for own in (None, is_slender, is_large)
    )
    return np.asarray((faces > FEWEST_SCANNED) & (slender < SLENDER_SHARE * faces) & (large == 0))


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
