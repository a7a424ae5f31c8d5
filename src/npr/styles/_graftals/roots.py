"""Points spread over what a frame shows, in an order whose every beginning is evenly spread too."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..._analysis.subject import SUBJECT
from ..._base.checks import Array
from ..._base.color import to_srgb
from ..._frame.buffers.frame import BufferFrame
from ..._frame.canvas import Canvas
from ..._frame.scenes.batches import Batches
from ..._frame.scenes.frame import SceneFrame
from ..._frame.scenes.swatches import colors_at
from ..._geometry.geometry import Geometry

COUNT = 60_000
STEEPEST = 6.7  # times its own area that a pixel counts for, at most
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


def _steepness(depth: Array, widths: Array | float) -> Array:
    """How many times its own area each pixel covers. At an outline that is the most."""
    padded = np.pad(depth, 1, mode="edge")
    rise = np.hypot(padded[1:-1, 2:] - padded[1:-1, :-2], padded[2:, 1:-1] - padded[:-2, 1:-1]) / 2
    return np.asarray(np.hypot(1, rise / widths).clip(max=STEEPEST))


def _on_buffers(frame: BufferFrame, seed: int) -> Roots:
    """They have only their places. tuft.vert finds the rest there, so nothing is read back."""
    view, depth = frame.view, frame.given_depth()
    widths = view.uniforms["pixel_pitch"] * np.where(view.is_orthographic | (depth == 0), 1, depth)
    y, x = np.nonzero(depth)
    if not len(y):
        return Roots(np.zeros((0, 3)), np.zeros((0, 3)), np.zeros((0, 3)), False, 1)
    local = view.unprojected(x, y, depth[y, x])[:, :3]
    areas = (widths**2 * _steepness(depth, widths))[y, x]
    picks, unknown = _picks(areas, _along_a_curve(local), seed), np.zeros((COUNT, 3))
    return Roots(local[picks], unknown, unknown, False, float(areas.sum()))


def roots_of(canvas: Canvas) -> Roots:
    frame, seed = canvas.frame, canvas.settings.seed
    if isinstance(frame, SceneFrame):
        return frame.geometry.derived(
            ("roots", seed), lambda: _on_mesh(frame.geometry, frame.batches, seed)
        )
    assert isinstance(frame, BufferFrame)
    return _on_buffers(frame, seed)
