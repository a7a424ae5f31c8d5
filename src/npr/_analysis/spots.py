"""Which parts may have spots: small dark marks, such as pupils, that an inker fills in. How large a
mark is depends on the view, so that is measured as it is drawn."""

from __future__ import annotations

import numpy as np

from .._base.color import LUMA
from .meshes import MeshData, surface_samples

# Paint is a spot's in part below the first grey, and wholly below the second.
PALE_TO_DARK = 0.4, 0.28
SPOTLESS_ROLES = ("ground", "wall", "sky")  # They are never solid black.
SAMPLES = 4000


def is_spotless(mesh: MeshData, role: str, in_environment: bool) -> bool:
    """In an environment, a plain dark part is more likely one of a row of windows than a pupil."""
    is_fitting = in_environment and role == "object" and not mesh.is_painted
    return role in SPOTLESS_ROLES or mesh.role == "object" or is_fitting


def has_dark_paint(mesh: MeshData) -> bool:
    """Only for telling the user, since a mark may be too small to be sampled."""
    if not len(mesh.faces):
        return False
    colors = surface_samples(mesh, mesh.faces, SAMPLES if mesh.is_painted else 1)[1]
    return bool((colors @ LUMA).min() < np.mean(PALE_TO_DARK))
