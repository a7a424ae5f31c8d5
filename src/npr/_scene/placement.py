"""Moves meshes into world space."""

from __future__ import annotations

import numpy as np

from .._base.checks import Array
from .mesh import Mesh


def normal_matrices(linear: Array) -> Array:
    """The inverse transposes of (..., 3, 3) matrices up to a positive scale, by cofactors, which
    also exist for matrices that flatten."""
    unit = linear / np.maximum(abs(linear).max(axis=(-2, -1), keepdims=True), 1e-300)
    cofactors = np.cross(unit[..., [1, 2, 0], :], unit[..., [2, 0, 1], :])
    return np.asarray(cofactors * np.where(np.linalg.det(unit) < 0, -1, 1)[..., None, None])


def transformed(mesh: Mesh, matrix: Array) -> Mesh:
    """The mesh under a 4x4 affine matrix. A mirror reverses the faces, so fronts stay fronts."""
    if np.array_equal(matrix, np.eye(4)):
        return mesh
    linear, normals = matrix[:3, :3], mesh.normals
    if normals is not None:
        normals = normals @ normal_matrices(linear).T
        normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-300)
    return mesh.replace(
        vertices=mesh.vertices @ linear.T + matrix[:3, 3],
        faces=mesh.faces[:, ::-1] if np.linalg.det(linear) < 0 else mesh.faces,
        normals=normals,
    )
