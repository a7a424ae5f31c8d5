"""Puts a label on a `Drawing`, and points it at a part."""

from __future__ import annotations

import numpy as np

from ..._base.checks import Array
from ..._geometry.strokes.drawing import Drawing
from ..._geometry.strokes.labels import Label, free_place, points_along
from ..._geometry.strokes.polylines import FILLS
from ..._scene.selectors import Selector, select_named

STEP = 2  # pixels between the points that a leader may end on


def _points_of(drawing: Drawing, part: Selector) -> Array:
    """Those on its visible lines. A cut face is pointed at within its hatching, since its border
    may be another part's too."""
    t, names = drawing._traced, drawing._notes.names
    chosen = select_named(names or [set()] * (int(t.mesh.max(initial=0)) + 1), part)
    is_own = np.isin(t.mesh, np.flatnonzero(chosen)) & t.visible
    if (rows := np.flatnonzero(is_own & t.is_of("section"))).size:
        middles = points_along(t, is_own & t.is_of("section"), np.inf)
        if len(middles) == len(rows) // 2:
            lengths = np.linalg.norm(t.page[rows[1::2]] - t.page[rows[::2]], axis=1)
            return np.asarray(middles[lengths >= np.median(lengths)])
    points = points_along(t, is_own & ~t.is_of(*FILLS), STEP)
    points = points[((points > 0) & (points < drawing.size)).all(axis=1)]
    if not len(points):
        raise ValueError(f"no line of the part {part!r} is seen, so a label cannot point at it")
    return np.asarray(points)


def labelled(drawing: Drawing, label: Label, part: Selector | None, is_placed: bool) -> Drawing:
    notes = drawing._notes
    if part is not None:
        points = _points_of(drawing, part)
        if not is_placed:
            middle = free_place(drawing._traced, notes.labels, label, points, drawing.size)
            label = label._replace(middle=middle)
        label = label._replace(target=points[np.hypot(*(points - label.middle).T).argmin()])
    return drawing._with_notes(notes._replace(labels=(*notes.labels, label)))
