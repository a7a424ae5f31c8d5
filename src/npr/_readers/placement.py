"""Moves meshes into world space."""

from __future__ import annotations

import numpy as np

from .._checks import Array
from .._mesh import Mesh


def transformed(mesh: Mesh, matrix: Array) -> Mesh:
    """The mesh under a 4x4 affine matrix. A mirror reverses the faces, so fronts stay fronts."""
    if np.array_equal(matrix, np.eye(4)):
        return mesh
    linear = matrix[:3, :3]
    mirrors = np.linalg.det(linear) < 0
    normals = mesh.normals
    if normals is not None:
        # The cofactors are the inverse transpose up to scale, and exist for flattening matrices.
        unit = linear / (abs(linear).max() or 1)
        normals = normals @ np.cross(unit[[1, 2, 0]], unit[[2, 0, 1]]).T * (-1 if mirrors else 1)
        normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-300)
    return mesh.replace(
        vertices=mesh.vertices @ linear.T + matrix[:3, 3],
        faces=mesh.faces[:, ::-1] if mirrors else mesh.faces,
        normals=normals,
    )
