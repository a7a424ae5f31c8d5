"""Cuts the holes of alpha textures out of the triangles, so that lines can follow them."""

from __future__ import annotations

import numpy as np

from ..._base.checks import Array
from ..._scene.mesh import Mesh

MOST_TRIANGLES = 120_000  # for all cut-out meshes together


def _alpha(mesh: Mesh, corners: Array) -> Array:
    """At corners of (x, y, z, u, v, vertex alpha)."""
    material = mesh.material
    alpha = material.alpha * corners[..., 5]
    if material._texture is None or material._texture.least_alpha == 1:
        return np.asarray(alpha)
    return np.asarray(alpha * material._texture.nearest(material.wrap, corners[..., 3:5])[..., 3])


def cut(mesh: Mesh, share: float) -> tuple[Mesh | None, Array]:
    """What is left of a mesh, if anything, and the face that each new face is part of."""
    count = len(mesh.vertices)
    uv = np.zeros((count, 2)) if mesh.uv is None else mesh.uv
    alpha = (
        mesh.colors[:, 3]
        if mesh.colors is not None and mesh.colors.shape[1] == 4
        else np.ones(count)
    )
    corners = np.column_stack([mesh.vertices, uv, alpha])[mesh.faces]
    origins = np.arange(len(corners))
    texels = 1 if mesh.material.texture is None else max(mesh.material.texture.shape[:2])
    span = np.ptp(corners[..., 3:5], axis=1).max() * texels
    while span > 1 and 4 * len(corners) <= share * MOST_TRIANGLES:
        six = np.hstack([corners, (corners + np.roll(corners, -1, axis=1)) / 2])
        corners = six[:, [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]]].reshape(-1, 3, 6)
        origins, span = origins.repeat(4), span / 2

    level = _alpha(mesh, corners) - (mesh.material.alpha_cutoff or 0) + 1e-9
    inside = (level > 0).sum(axis=1)
    parts, sources = [corners[inside == 3, :, :3]], [origins[inside == 3]]
    for kept in (1, 2):
        chosen = inside == kept
        odd = ((level[chosen] > 0) == (kept == 1)).argmax(axis=1)  # the corner alone on its side
        turned = np.flatnonzero(chosen)[:, None], (odd[:, None] + np.arange(3)) % 3
        points, values = corners[turned][..., :3], level[turned][..., None]
        cuts = (points[:, :1] * values[:, 1:] - points[:, 1:] * values[:, :1]) / (
            values[:, 1:] - values[:, :1]
        )
        five = np.hstack([points, cuts])
        for triangle in ([0, 3, 4],) if kept == 1 else ([3, 1, 2], [3, 2, 4]):
            parts.append(five[:, triangle])
            sources.append(origins[chosen])
    vertices = np.vstack(parts).reshape(-1, 3)
    if not len(vertices):
        return None, origins[:0]
    angle = 70 if mesh.crease_angle is None else mesh.crease_angle
    return Mesh(
        vertices, np.arange(len(vertices)).reshape(-1, 3), crease_angle=angle
    ), np.concatenate(sources)
