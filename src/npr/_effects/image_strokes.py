"""Strokes that are found in the image: all of those of buffers and photographs, and those of a mesh
that its triangles know nothing of."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .. import _core
from .._base.checks import Array
from .._frame.canvas import Canvas
from .._frame.scenes.frame import SceneFrame
from .._geometry.strokes.polylines import (
    FIRST,
    KINDS,
    LAST,
    OF_LIGHT,
    Curves,
    cut_where,
    stroke_numbers,
)
from .._gpu.graph import Texture
from .._gpu.job import read
from . import inking
from .tracer import Edges, Tracing

TAGGED_KINDS = ("silhouette", "contour", "crease", "seam")  # as in kind_cracks.frag
X, Y, STRENGTH, TAG, LAYER, CLOSED, PLACE = range(7)  # the columns that the tracer gives
VOTERS = 4  # points to each side that decide a point's kind
FAINTEST = 0.12  # strength; weaker parts are left out


def _cracks(canvas: Canvas, kinds: Sequence[str], normal_maps_only: bool) -> Edges | None:
    frame = canvas.frame
    wanted = [kind in kinds for kind in TAGGED_KINDS]
    wanted[2] = wanted[2] and not frame.depth_noise
    if not frame.has_surface or not (wanted[2] if normal_maps_only else any(wanted)):
        return None
    cracks = canvas.cracks(
        "effects/inking/kind_cracks.frag",
        **canvas.cover,
        NORMAL_MAPS_ONLY=normal_maps_only,
        wanted=wanted,
        thinning=False,
        NPR_OWN_WIDTHS=False,  # These cracks hold strengths, and the pen gives them widths.
    )
    return inking.outlines(canvas, cracks, 1)._replace(widest=1)


def _layers(canvas: Canvas, kinds: Sequence[str], detail: float) -> dict[str, Edges]:
    """By the kind of their strokes. That of cracks is in their tags."""
    frame = canvas.frame
    is_mesh = isinstance(frame, SceneFrame)
    has_shape = not isinstance(frame, SceneFrame) or frame.has_normal_maps
    cracks = _cracks(canvas, kinds, is_mesh) if has_shape else None
    density, layers = inking.line_density(canvas, cracks), {"": cracks}
    # An image does not tell a material's border from a texture's.
    color = "color" if is_mesh or "color" in kinds else "material"
    if color in kinds and frame.has_painted_colors:
        layers[color] = inking.marks(canvas, 1, detail, density)
    if "crease" in kinds and not is_mesh:
        layers["crease"] = inking.bevels(canvas, 1, detail)
    if "valley" in kinds and has_shape:
        layers["valley"] = inking.folds(canvas, 1, detail, density, normal_maps_only=is_mesh)
    return {kind: layer for kind, layer in layers.items() if layer}


def _commonest_tags(table: Array) -> Array:
    """Along each curve, so that a line does not change its kind at every pixel."""
    stroke, index = stroke_numbers(table[:, PLACE]), np.arange(len(table))
    first, last = (np.flatnonzero(table[:, PLACE].astype(int) & end) for end in (FIRST, LAST))
    votes = np.cumsum(np.vstack([np.zeros(4), table[:, TAG, None] == np.arange(4)]), axis=0)
    low, high = np.maximum(index - VOTERS, first[stroke]), np.minimum(index + VOTERS, last[stroke])
    return np.asarray((votes[high + 1] - votes[low]).argmax(axis=1))


def _curves(job: Tracing, layers: dict[str, Edges], texels: Sequence[Array]) -> Curves:
    table = _core.trace_curves(job.with_sources(texels))
    names = {layer.texture: name for name, layer in layers.items()}
    ordered = [names[layer.texture] for layer in job.layers]
    kind = np.array([KINDS.index(name) if name else -1 for name in ordered], int)
    kind = kind[table[:, LAYER].astype(int)]
    if "" in layers:
        tagged = np.array([KINDS.index(name) for name in TAGGED_KINDS])[_commonest_tags(table)]
        kind = np.where(kind < 0, tagged, kind)
    is_shown = np.maximum(table[:, STRENGTH], np.roll(table[:, STRENGTH], -1)) > FAINTEST
    rows, place, is_whole = cut_where(table[:, PLACE].astype(int), np.where(is_shown, kind, -1))
    kind = kind[rows - (place & LAST > 0)]
    table = table[rows]
    closed = (table[:, CLOSED] > 0) & is_whole
    return Curves(table[:, [X, Y]], table[:, STRENGTH].clip(0, 1), kind, closed, place)


def find_curves(
    canvas: Canvas, kinds: Sequence[str], detail: float, also: Sequence[tuple[Texture, int]] = ()
) -> tuple[Curves, list[Array]]:
    """The curves, and the texels of the textures that are `also` wanted from the same run."""
    groups = [_layers(canvas, kinds, detail)]
    asked = [kind for kind in OF_LIGHT if kind in kinds]
    if lit := {k: own for k in asked if (own := inking.light_borders(canvas, k == "shadow"))}:
        groups.append(lit)  # The tracer takes only so many layers at once.
    jobs = [inking.tracing(canvas, list(own.values()))._replace(spaced=False) for own in groups]
    wanted = [*((layer.texture, 4) for job in jobs for layer in job.layers), *also]
    arrays = iter(read(wanted) if wanted else ())
    found = [
        _curves(job, layers, [next(arrays) for _ in layers])
        for job, layers in zip(jobs, groups, strict=True)
    ]
    return Curves(*map(np.concatenate, zip(*found, strict=True))), list(arrays)
