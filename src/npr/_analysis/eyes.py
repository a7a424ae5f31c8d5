"""Looks for eyes on a face, in buffers or on meshes, and measures the skin below them. The search
itself is in csrc/image/eyes.c."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from .. import _core
from .._base.checks import Array
from .meshes import MeshData, colors_at
from .skin import Skin, as_bytes, skin_of

SEARCHED_SIDE = 160  # pixels, about
CHEEK_WIDTH, CHEEK_TOP, CHEEK_BOTTOM = 0.8, 0.2, 0.9  # in spacings of the eyes; the first is half
AZIMUTHS = (0, 180, 90, 270, 45, 315, 135, 225)  # most figures face +Z
SURE = 0.6  # the score that a model needs, as its roles are decided once for all views
MOST_FACES = 500_000


def _skin_below_eyes(colors: Array, depth: Array) -> Skin | None:
    """`colors` is (h, w, 3) uint8. `depth` is in pixel widths, and infinite where nothing is."""
    colors = np.ascontiguousarray(colors)
    score, x, y, spacing = _core.find_eyes(colors.reshape(-1, 3), np.asarray(depth, "f4", "C"))
    if not score:
        return None
    rows = slice(round(y + CHEEK_TOP * spacing), round(y + CHEEK_BOTTOM * spacing))
    columns = slice(max(round(x - CHEEK_WIDTH * spacing), 0), round(x + CHEEK_WIDTH * spacing))
    cheeks = colors[rows, columns][np.isfinite(depth[rows, columns])]
    return skin_of(cheeks[_core.may_be_skin(cheeks)] / 255)._replace(strength=score)


def skin_in_buffers(image: Array, depth: Array, focal: float, is_orthographic: bool) -> Skin | None:
    """`depth` is 0 where there is nothing, and `focal` is the lens's, in pixels."""
    coarse = max(1, min(depth.shape) // SEARCHED_SIDE)
    seen = depth[::coarse, ::coarse] > 0
    rows, columns = (np.flatnonzero(seen.any(axis=axis)) * coarse for axis in (1, 0))
    if not len(rows):
        return None
    step = max(1, math.ceil(math.sqrt(len(rows) * len(columns)) * coarse / SEARCHED_SIDE - 0.25))
    margin = max(coarse, step)
    window = tuple(
        slice(max(used[0] - margin, 0), used[-1] + margin + 1, step) for used in (rows, columns)
    )
    near = depth[window]
    usual = float(near.max()) or 1.0
    with np.errstate(divide="ignore"):
        linear = near - usual if is_orthographic else np.log(near / usual)
    widths = np.where(near > 0, linear * focal / step, np.inf)
    skin = _skin_below_eyes(image[window][..., :3], widths)
    return skin and skin._replace(strength=min(skin.strength / SURE, 1.0))


class _Views:
    """Level, parallel views of the part of some meshes that lies in a box."""

    def __init__(self, meshes: Sequence[MeshData], low: Array, high: Array) -> None:
        self._meshes = sorted(meshes, key=lambda mesh: mesh.double_sided)
        across, tall = math.hypot(*(high - low)[::2]), float((high - low)[1])
        scale = SEARCHED_SIDE / max(math.sqrt(across * tall), across / 2, tall / 2)
        self._size = math.ceil(across * scale) + 1, math.ceil(tall * scale) + 1
        centre = (low + high) / 2
        points = np.concatenate([mesh.vertices - centre for mesh in self._meshes])
        self._points = (points * scale).clip(-1e6, 1e6).astype(np.float32)
        starts = np.cumsum([0, *(len(mesh.vertices) for mesh in self._meshes)], dtype=np.int32)
        pairs = zip(self._meshes, starts, strict=False)
        self._faces = np.concatenate([mesh.faces + start for mesh, start in pairs])
        self._firsts = np.cumsum([0, *(len(mesh.faces) for mesh in self._meshes)])
        self._one_sided = sum(len(mesh.faces) for mesh in meshes if not mesh.double_sided)

    def seen_from(self, azimuth: float) -> tuple[Array, Array]:
        """The colours, and the depth."""
        (width, height), (x, y, z) = self._size, self._points.T
        sine, cosine = math.sin(math.radians(azimuth)), math.cos(math.radians(azimuth))
        page = np.column_stack(
            [x * cosine - z * sine + width / 2, height / 2 - y, -x * sine - z * cosine]
        )
        pixels = _core.draw_elevation(page, self._faces, self._one_sided, width, height)
        faces = pixels[:, 1].astype(int)
        owners = np.searchsorted(self._firsts, faces, "right") - 1
        colors = np.zeros((len(pixels), 3), np.uint8)
        for owner in np.flatnonzero(np.bincount(owners + 1)[1:]):
            own, mesh = np.flatnonzero(owners == owner), self._meshes[owner]
            weights = np.column_stack([1 - pixels[own, 2] - pixels[own, 3], pixels[own, 2:]])
            triangles = mesh.faces[faces[own] - self._firsts[owner]]
            colors[own] = as_bytes(colors_at(mesh, triangles, weights))
        return colors.reshape(height, width, 3), pixels[:, 0].reshape(height, width)


def skin_on_meshes(meshes: Sequence[MeshData], low: Array, high: Array) -> Skin | None:
    """Looks from all round at what these meshes have in the box from `low` to `high`."""
    if not (high > low).all() or sum(len(mesh.faces) for mesh in meshes) > MOST_FACES:
        return None
    views = _Views(meshes, low, high)
    for azimuth in AZIMUTHS:
        skin = _skin_below_eyes(*views.seen_from(azimuth))
        if skin and skin.strength > SURE:
            return skin._replace(strength=1.0)
    return None
