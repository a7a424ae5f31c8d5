"""Affine transforms: as users give them, and what they do to normals."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from .._base import checks
from .._base.checks import Array


def normal_matrix(linear: Array) -> Array:
    """The inverse transpose of a 3x3 matrix up to a positive scale, by cofactors, which also exist
    for a matrix that flattens."""
    (a, b, c), (d, e, f), (g, h, i) = (linear / max(abs(linear).max(), 1e-300)).tolist()
    first = [e * i - f * h, f * g - d * i, d * h - e * g]
    second = [h * c - i * b, i * a - g * c, g * b - h * a]
    third = [b * f - c * e, c * d - a * f, a * e - b * d]
    sign = -1 if a * first[0] + b * first[1] + c * first[2] < 0 else 1
    return np.asarray(np.multiply([first, second, third], sign))


def affine(name: str, matrix: ArrayLike) -> Array:
    """4x4, from that or 3x4."""
    full = checks.finite(name, matrix, None, 4)
    if len(full) == 3:
        full = np.vstack([full, [0, 0, 0, 1]])
    if len(full) != 4 or not np.allclose(full[3], [0, 0, 0, 1], atol=1e-6):
        raise ValueError(f"{name} must be 3x4, or 4x4 with a last row of 0, 0, 0, 1")
    return full


def is_rotation(matrix: Array) -> bool:
    return np.allclose(matrix @ matrix.T, np.eye(3), atol=2e-3) and np.linalg.det(matrix) > 0


def _rotation(rotate: ArrayLike) -> Array:
    given = checks.numeric("rotate", rotate)
    if given.ndim == 2:
        matrix = checks.finite("rotate", given, 3, 3)
        if not is_rotation(matrix):
            raise ValueError("rotate must be a rotation; give any other transform as matrix")
        return matrix
    angles = checks.finite("rotate", given if given.ndim else [0, given, 0], 3)
    result = np.eye(3)
    for axis, angle in enumerate(np.radians(angles)):
        turn, first, second = np.eye(3), (axis + 1) % 3, (axis + 2) % 3
        turn[first, first] = turn[second, second] = np.cos(angle)
        turn[second, first], turn[first, second] = np.sin(angle), -np.sin(angle)
        result = turn @ result
    return result


def transform_of(
    matrix: ArrayLike | None,
    translate: ArrayLike | None,
    rotate: ArrayLike | None,
    scale: ArrayLike | None,
) -> Array:
    """The 4x4 matrix that the arguments of `Mesh.transformed` mean."""
    result = np.eye(4)
    if matrix is not None:
        given = checks.numeric("matrix", matrix)
        is_linear = given.shape == (3, 3)
        result[:] = affine("matrix", np.column_stack([given, np.zeros(3)]) if is_linear else given)
    if scale is not None:
        factors = checks.numeric("scale", scale)
        factors = checks.finite("scale", factors if factors.ndim else [factors] * 3, 3)
        if not factors.all():
            raise ValueError("scale must not be 0")
        result[:3] *= factors[:, None]
    if rotate is not None:
        result[:3] = _rotation(rotate) @ result[:3]
    if translate is not None:
        result[:3, 3] += checks.finite("translate", translate, 3)
    return result
