"""A mesh, less what lies on one side of a plane."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._base.checks import Array
from .mesh import Mesh


class Clipped(NamedTuple):
    mesh: Mesh | None  # None if nothing is left
    rim: Array  # (n, 2): the edges that the cut made, by their vertices, as their faces wind
    is_on_plane: Array  # for each vertex


def clipped(mesh: Mesh, heights: Array) -> Clipped:
    """`heights` has each vertex's distance above the plane. Faces that lie in the plane go too."""
    faces, is_below = mesh.faces, heights < 0
    counts = is_below[faces].sum(axis=1)
    if not (heights[faces] > 0).any():
        return Clipped(mesh, np.zeros((0, 2), int), np.zeros(len(heights), bool))
    # Each face that is cut is turned so that its first corner is alone on its side.
    cut = faces[counts % 3 > 0]
    is_tip_kept = counts[counts % 3 > 0] == 1
    first = (is_below[cut] == is_tip_kept[:, None]).argmax(axis=1)
    a, b, c = np.take_along_axis(cut, (first[:, None] + np.arange(3)) % 3, axis=1).T
    # Edges run from below to above, so that the copies of one along a seam give the same point.
    edges = np.concatenate([np.column_stack([a, b]), np.column_stack([a, c])])
    edges = np.where(np.tile(is_tip_kept, 2)[:, None], edges, edges[:, ::-1])
    edges, which = np.unique(edges, axis=0, return_inverse=True)
    low, high = edges.T
    shares = (heights[low] / (heights[low] - heights[high]))[:, None]
    numbers = np.where(heights[high] == 0, high, len(heights) + np.arange(len(edges)))
    ab, ac = numbers[which.ravel()].reshape(2, -1)
    tips, bases = is_tip_kept, ~is_tip_kept
    pieces = ((a, ab, ac), tips), ((ab, b, c), bases), ((ab, c, ac), bases)
    faces = np.vstack([faces[counts == 3], *(np.column_stack(own)[kept] for own, kept in pieces)])
    faces = faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)]
    if not len(faces):
        return Clipped(None, np.zeros((0, 2), int), np.zeros(0, bool))
    used, faces = np.unique(faces, return_inverse=True)
    arrays = {}
    for name in ("vertices", "normals", "uv", "colors"):
        if (own := getattr(mesh, name)) is not None:
            added = own[low] + shares * (own[high] - own[low])
            arrays[name] = np.vstack([own, added]).astype(own.dtype)[used]
    if (on_head := mesh._origin.on_head) is not None:
        on_head = np.append(on_head, on_head[low])[used]
    rest = mesh._with(
        **arrays,
        faces=faces.reshape(-1, 3).astype(np.int32),
        _origin=mesh._origin._replace(on_head=on_head),
    )
    rim = np.where(tips[:, None], np.column_stack([ab, ac]), np.column_stack([ac, ab]))
    is_on_plane = np.append(heights == 0, np.ones(len(edges), bool))[used]
    return Clipped(rest, np.searchsorted(used, rim[ab != ac]), is_on_plane)
