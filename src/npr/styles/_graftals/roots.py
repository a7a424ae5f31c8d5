"""Points spread over what a frame shows, in an order whose every beginning is evenly spread too."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..._analysis.subject import SUBJECT
from ..._base.checks import Array
from ..._base.color import to_srgb
from ..._frame.canvas import Canvas
from ..._frame.scenes.batches import Batches
from ..._frame.scenes.frame import SceneFrame
from ..._frame.scenes.swatches import colors_at
from ..._geometry.geometry import Geometry
from ..._gpu.job import read

COUNT = 60_000
LARGE_MESH = 4  # times the median area


class Roots(NamedTuple):
    positions: Array  # local
    normals: Array
    colors: Array  # sRGB
    two_sided: bool  # they lie on an open surface, whose normals may point either way
    area: Array | float  # that all of them would cover, if they stood as closely as each one does


def _along_a_curve(points: Array) -> Array:
    """Morton order, in which neighbours in the list are mostly neighbours in space."""
    cells = ((points.clip(-1, 1) + 1) * 511).astype(np.int64)
    return np.argsort(
        sum((cells >> bit & 1) @ [1, 2, 4] * 8**bit for bit in range(10)), kind="stable"
    )


def _picks(areas: Array, order: Array, seed: int) -> Array:
    total = np.cumsum(areas[order], dtype=np.float64)
    golden = (np.random.default_rng(seed).random() + np.arange(COUNT) * 0.6180339887498949) % 1
    return np.asarray(order[np.searchsorted(total, golden * total[-1])])


def _sparseness(mesh: Array, areas: Array) -> Array:
    """For each face, 1 on meshes of the usual size, and more on any that would take all roots."""
    totals = np.bincount(mesh, areas)
    usual = np.median(totals[totals > 0])
    return np.asarray(np.sqrt(np.maximum(totals / (LARGE_MESH * usual), 1))[mesh])


def _on_mesh(geometry: Geometry, batches: Batches, seed: int) -> Roots:
    if geometry.extent.roles is not None:
        batches = batches.selected(geometry.survey.objects.role_of_face == SUBJECT)
    surface = batches.surface
    corners = surface.positions[batches.faces]
    crosses = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    areas = np.linalg.norm(crosses, axis=1) / 2
    sparseness = _sparseness(batches.face_mesh, areas)
    faces = _picks(areas / sparseness, _along_a_curve(corners.mean(axis=1)), seed)
    weights = np.random.default_rng(seed).dirichlet(np.ones(3), COUNT)[..., None]
    colors, kept = np.zeros((COUNT, 4)), np.zeros(COUNT, bool)
    two_sided = bool(np.linalg.norm(crosses.sum(axis=0)) > 0.6 * areas.sum())
    for batch in batches.batches:
        own = (faces >= batch.first) & (faces < batch.first + batch.count)
        colors[own] = colors_at(batches, batch, batches.faces[faces[own]], weights[own])
        kept[own] = (colors[own, 3] >= batch.state.alpha_low) & (not batch.state.is_glass)
    positions, normals = (
        (values[batches.faces[faces]] * weights).sum(axis=1)[kept]
        for values in (surface.positions, surface.normals)
    )
    area = (areas / sparseness).sum() * kept.mean() * sparseness[faces[kept]]
    return Roots(positions, normals, to_srgb(colors[kept, :3]), two_sided, area)


def _on_buffers(canvas: Canvas) -> Roots:
    view = canvas.frame.view
    normal, depth, color = read(
        [
            (canvas.screen("frame/label.frag", "rgba32f", LABEL=0), 3),
            (canvas.screen("frame/label.frag", "r32f", LABEL=1, radius=1), 1),
            (canvas.screen("frame/mean_albedo.frag", "rgba8"), 3),
        ]
    )
    y, x = np.nonzero(depth[..., 0])
    if not len(y):
        return Roots(np.zeros((0, 3)), np.zeros((0, 3)), np.zeros((0, 3)), False, 1)
    scale = np.ones((len(y), 1)) if view.is_orthographic else depth[y, x]
    local = view.unprojected(x, y, depth[y, x, 0])[:, :3]
    areas = (view.uniforms["pixel_pitch"] * scale[:, 0]) ** 2 / normal[y, x, 2].clip(0.15)
    picks = _picks(areas, _along_a_curve(local), canvas.settings.seed)
    return Roots(
        local[picks],
        normal[y, x][picks] @ view.rotation,
        color[y, x][picks] / 255,
        False,
        float(areas.sum()),
    )


def roots_of(canvas: Canvas) -> Roots:
    frame, seed = canvas.frame, canvas.settings.seed
    if isinstance(frame, SceneFrame):
        return frame.geometry.derived(
            ("roots", seed), lambda: _on_mesh(frame.geometry, frame.batches, seed)
        )
    return _on_buffers(canvas)
