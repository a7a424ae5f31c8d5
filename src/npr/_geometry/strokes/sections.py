"""The hatching of a section view's cut faces. Its lines lie in the plane of the cut."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..._base.checks import Array
from ..._scene.framing import Extent
from ..._scene.mesh import Mesh
from ..._scene.sections import plane_axes
from ..view import View
from .polylines import spread

# For each of the HATCHINGS of _scene/sections.py: its angle in degrees, and its pitch in units.
WAYS = ((45, 7), (135, 7), (105, 4.5), (15, 4.5), (75, 5.5), (165, 5.5))
MOST_LINES = 4000  # on one cap
END_SLACK = 1.5  # pixels: a line that is seen to within this of the cap's border runs right to it
NEAREST = 1e-6  # in local units, to a camera with perspective


def _lines_on(mesh: Mesh, extent: Extent, unit: float) -> tuple[Array, Array]:
    """(n, 2, 3) local ends, and the faces that those lie on. `unit` is in local units."""
    assert mesh._origin.hatching is not None
    points, (degrees, pitch) = extent.local(mesh.vertices), WAYS[mesh._origin.hatching]
    sides = points[mesh.faces[:, 1:]] - points[mesh.faces[:, :1]]
    normal = np.cross(sides[:, 0], sides[:, 1]).sum(axis=0)
    right, up = plane_axes(normal / max(float(np.linalg.norm(normal)), 1e-300) + 1e-12)
    cosine, sine = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    directed = np.stack([mesh.faces, np.roll(mesh.faces, 1, axis=1)], axis=2).reshape(-1, 2)
    edges, first, same = np.unique(np.sort(directed), True, True, axis=0)
    ways = np.bincount(same.ravel(), np.sign(np.diff(directed.astype(int)).ravel()))
    edges, faces, ways = edges[ways != 0], first[ways != 0] // 3, ways[ways != 0]
    levels = points @ (cosine * up - sine * right)
    levels /= max(pitch * unit, np.ptp(levels) / MOST_LINES)
    low, high = np.ceil(np.sort(levels[edges])).astype(int).T
    edge, within = spread(high - low)
    line, (a, b) = low[edge] + within, edges[edge].T
    shares = (line - levels[a]) / (levels[b] - levels[a])
    crossings = points[a] + shares[:, None] * (points[b] - points[a])
    order = np.lexsort([crossings @ (cosine * right + sine * up), line])
    # Solids may overlap, so a line lies inside wherever it has entered more than it has left.
    is_inside = np.cumsum((ways[edge] * np.sign(levels[b] - levels[a]))[order]) != 0
    order = order[np.diff(is_inside, prepend=False)]
    return crossings[order].reshape(-1, 2, 3), faces[edge[order]].reshape(-1, 2)


def _clipped(margins: Array) -> tuple[Array, Array]:
    """The shares of each line between which all its (n, 2, k) margins are positive."""
    before, after = margins[:, 0], margins[:, 1]
    shares = before / np.where(before == after, 1, before - after)
    is_out = ((before < 0) & (after < 0)).any(axis=1)
    start = np.where(before < 0, shares, 0).max(axis=1)
    return start, np.where(is_out, start, np.where(after < 0, shares, 1).min(axis=1))


def _seen(ends: Array, view: View, is_cap: Array) -> tuple[Array, Array]:
    """The stretches of these lines that lie over `is_cap`: each one's line, and its local ends."""
    page = ends @ view.local_to_page[:, :3].T + view.local_to_page[:, 3]
    margins = np.dstack(
        [page[..., :2], page[..., 2:] * view.size - page[..., :2], page[..., 2] - NEAREST]
    )
    start, stop = _clipped(margins)
    lines, range_ = (
        np.flatnonzero(stop > start),
        np.column_stack([start, stop])[stop > start, :, None],
    )
    ends, page = (own[lines, :1] + range_ * np.diff(own[lines], axis=1) for own in (ends, page))
    flat = page[..., :2] / page[..., 2:]
    lengths = np.linalg.norm(flat[:, 1] - flat[:, 0], axis=1).clip(1e-9)
    counts = np.ceil(2 * lengths).astype(int) + 1
    line, within = spread(counts)
    shares = within / (counts[line] - 1)
    inset = np.minimum(END_SLACK / lengths, 0.5)[line]
    at = flat[line, 0] + shares.clip(inset, 1 - inset)[:, None] * (flat[line, 1] - flat[line, 0])
    x, y = at.astype(int).clip(0, np.subtract(view.size, 1)).T
    is_seen = is_cap[y, x]
    first = np.flatnonzero(is_seen & ((within == 0) | ~np.roll(is_seen, 1)))
    last = np.flatnonzero(is_seen & ((shares == 1) | ~np.roll(is_seen, -1)))
    runs = np.column_stack([first, last])[last > first]
    line, shares = line[runs[:, 0]], shares[runs]
    near = shares * page[line, :1, 2]
    in_space = near / (near + (1 - shares) * page[line, 1:, 2])
    return lines[line], ends[line, :1] + in_space[..., None] * np.diff(ends[line], axis=1)


def section_lines(
    meshes: Sequence[Mesh], extent: Extent, view: View, unit: float, ids: Array
) -> tuple[Array, Array, Array]:
    """Both ends of each line that is seen: its local position, its mesh and its face. `unit` is in
    local units, and `ids` is the id pass."""
    columns = [(np.zeros((0, 3)), np.zeros(0, int), np.zeros(0, int))]
    for number in np.unique(ids[ids > 0]).astype(int) - 1:
        if meshes[number]._origin.hatching is not None:
            ends, faces = _lines_on(meshes[number], extent, unit)
            lines, ends = _seen(ends, view, ids == number + 1)
            columns.append(
                (ends.reshape(-1, 3), np.full(2 * len(lines), number), faces[lines].ravel())
            )
    local, mesh, face = map(np.concatenate, zip(*columns, strict=True))
    return local, mesh, face
