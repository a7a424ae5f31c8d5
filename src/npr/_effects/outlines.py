"""The outline methods of anime, toon and gooch. Each gives premultiplied colour for every pixel."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from .. import _core
from .._analysis.surface import face_normals, first_equal
from .._base.checks import Array
from .._base.color import RGB
from .._frame.canvas import Canvas
from .._frame.scenes.batches import Batches
from .._frame.scenes.frame import SceneFrame
from .._geometry.geometry import Geometry
from .._geometry.view import View
from .._gpu.graph import EMPTY, EVERYWHERE, Draw, Pass, Texture, screen, size_in_cells
from . import inking
from .tracer import Edges

OPERATORS = ("roberts", "sobel", "scharr")
FROM_GEOMETRY = (
    "backface",
    "zbias",
    "fatten",
    "shell",
    "fins",
)  # as in effects/outline/methods.glsl
METHODS = ("image", *OPERATORS, "ndotv", *FROM_GEOMETRY)
EDGE_KINDS = ("depth", "normal", "id", "material")
DRAWS = {"backface": ("backface", "fins"), "fins": ("fatten", "fins")}
CREASE_COSINE = 0.87  # between the normals on an edge's two sides, as for image-space creases
FOLD_WIDTH, BEVEL_WIDTH = 0.85, 0.6  # of the outline's
# A colour edge's width as a share of the outline's, and what is added to `detail` for it. The
# colours of a texture show anyway, so only their boldest borders get a line.
PHOTO_MARKS, TEXTURE_MARKS = (1.15, 0.1), (0.5, -0.2)
STRAY = 4  # pixels by which a thin tip may pass the last sample that it covers
CELL = 8  # pixels to a side of the squares that hidden faces are tested against


class Span(NamedTuple):
    """Some of the triangles in a buffer of indices."""

    indices: object
    first: int
    faces: int


def _flat_triangles(ends: Array) -> Span:
    """Edges (a, b) as triangles (a, b, b)."""
    return Span(_core.buffer(ends.take([0, 1, 1], 1)) if len(ends) else None, 0, len(ends))


class OutlineGeometry:
    """What only outlines from geometry need, made when first asked for."""

    def __init__(self, geometry: Geometry, batches: Batches) -> None:
        self._surface = surface = geometry.surface
        # The backs of an inverted hull lie in front of the figure, and would cover it with ink.
        self._outlined = (
            ~(geometry.survey.cut_out | geometry.survey.glass)[surface.face_mesh]
            & ~geometry.survey.inverted
        )
        self.batches = batches.selected(self._outlined)

    @cached_property
    def swelling(self) -> object:
        """For each vertex, the move that takes all faces round it outward by one unit."""
        surface = self._surface
        normals = face_normals(surface.positions[surface.faces])
        terms = np.column_stack([normals, (normals[:, :, None] * normals[:, None]).reshape(-1, 9)])
        corners = surface.welded[surface.faces].ravel()
        sums = np.column_stack([np.bincount(corners, term.repeat(3)) for term in terms.T])
        damped = sums[:, 3:].reshape(-1, 3, 3) + 0.05 * np.eye(3)  # keeps a needle's tip near
        return _core.buffer(
            np.linalg.solve(damped, sums[:, :3, None])[surface.welded, :, 0].astype("f4")
        )

    @cached_property
    def _edges(self) -> tuple[Array, Array]:
        """The ends of each side of each face, and the first such side on the same edge."""
        surface = self._surface
        faces = surface.faces[self._outlined]
        ends = np.column_stack([faces.ravel(), faces[:, [1, 2, 0]].ravel()])
        ends = np.where(np.diff(surface.welded[ends]) < 0, ends[:, ::-1], ends)
        return ends, first_equal(surface.welded[ends])

    @cached_property
    def _sides(self) -> tuple[Array, Array]:
        """The faces' planes, (4, n), and whether each of their sides is a border."""
        surface, (_, first) = self._surface, self._edges
        corners = surface.positions[surface.faces[self._outlined]]
        normals = face_normals(corners)
        planes = np.vstack([normals.T, -np.einsum("fk,fk->f", normals, corners[:, 0])])
        return planes, np.bincount(first, minlength=len(first)) == 1

    def rims(self, view: View) -> Span:
        """The edges where back faces end. The lines of all their other edges lie within these."""
        (ends, first), (planes, is_border) = self._edges, self._sides
        eye = view.view_to_local[:, 2 if view.is_orthographic else 3]
        is_back = (np.einsum("k,kf->f", eye, planes) <= 0).repeat(3)
        return _flat_triangles(ends[(is_back != is_back.take(first)) | (is_back & is_border)])

    @cached_property
    def fins(self) -> Span:
        """Creases and borders."""
        surface, (ends, first) = self._surface, self._edges
        agreement = np.einsum("eij,eij->ei", surface.normals[ends], surface.normals[ends[first]])
        drawn = np.bincount(first, minlength=len(first)) == 1
        drawn[first[agreement.min(axis=1) < CREASE_COSINE]] = True
        return _flat_triangles(ends[drawn])


def _farthest(canvas: Canvas) -> Texture:
    size, within = size_in_cells(canvas.size, CELL), canvas.covered.in_cells(CELL)
    return screen(
        "effects/outline/farthest.frag", size, "r32f", within, **canvas.uniforms, CELL=CELL
    )


def _from_geometry(
    canvas: Canvas, method: str, uniforms: dict[str, Any], below: Texture
) -> Texture:
    frame = canvas.frame
    if not isinstance(frame, SceneFrame):
        raise ValueError(f"outline={method!r} needs a mesh; from buffers use 'image' or 'ndotv'")
    geometry = frame.geometry.derived(
        "outlines", lambda: OutlineGeometry(frame.geometry, frame.batches)
    )
    batches = frame.culled(geometry.batches, 4 * uniforms["line_width"] + 1)  # a material's widest
    fine = canvas.settings.antialias and max(canvas.size) <= 4096
    width, height = (2 * side + 1 if fine else side for side in canvas.size)
    uniforms = {**canvas.uniforms, **uniforms, "near": frame.clipping.near, "fineness": 1 + fine}
    uniforms |= {
        "CELL": CELL,
        "farthest": canvas.shared("farthest", lambda: _farthest(canvas)),
        "page_origin": [-0.25 * fine] * 2,
        "page_to_clip": np.divide(2 + 2 * fine, (width, height)),
    }
    draws = []
    for part in DRAWS.get(method, (method,)):
        if part in ("backface", "fins"):
            spans = [geometry.fins if part == "fins" else geometry.rims(frame.view)]
        else:
            spans = [Span(batches.indices, b.first, b.count) for b in batches.batches]
        draws += [
            Draw(
                "effects/outline/mesh.frag",
                {**uniforms, "METHOD": FROM_GEOMETRY.index(part)},
                vertex="effects/outline/mesh.vert",
                geometry="effects/outline/mesh.geom",
                attributes=(batches.attributes[0], geometry.swelling if part == "shell" else None),
                indices=indices,
                first=3 * first,
                count=3 * count,
            )
            for indices, first, count in spans
            if count
        ]
    drawn = Pass((width, height), ["rgba8"], draws).outputs()[0]
    widest = uniforms["line_width"] * uniforms["widest_outline"]
    # The point of a shell may reach any way past a sharp corner.
    within = EVERYWHERE if method == "shell" else canvas.near_covered(below, widest + STRAY)
    return canvas.screen(
        "effects/outline/merge.frag", "rgba8", within, FINE=fine, fine=drawn, below=below
    )


def image_edges(
    canvas: Canvas, method: str, kinds: Sequence[str], width: float, weighted: bool
) -> Edges | None:
    """The part of a method's outline that is found in the image."""
    frame = canvas.frame
    # Geometry knows nothing of the holes in a cut-out texture, and the backs of glass are not
    # hidden, so those meshes get image edges.
    is_geometric = method in FROM_GEOMETRY and not frame.has_holes
    if not frame.has_surface or method == "ndotv" or is_geometric:
        return None
    # Cracks hold widths as shares of the widest, so styles that differ only in width share them.
    uniforms: dict[str, Hashable] = {
        "widest": 1,
        "NPR_OWN_WIDTHS": canvas.uniforms["NPR_OWN_WIDTHS"],
        "OPERATOR": OPERATORS.index(method) if method in OPERATORS else 0,
        "WEIGHTED": weighted,
        "CUTOUTS_ONLY": method in FROM_GEOMETRY,
        "BY_MATERIAL": "material" in kinds and "id" not in kinds,
        "kinds": tuple(
            kind in kinds and not (kind == "normal" and frame.depth_noise) for kind in EDGE_KINDS
        ),
    }

    def build() -> Texture:
        if method in OPERATORS:
            return canvas.screen(
                "effects/outline/operator.frag", "rgba8", **uniforms, **canvas.cover
            )
        return canvas.cracks("effects/outline/cracks.frag", **uniforms, **canvas.cover)

    cracks = canvas.shared((method in OPERATORS, canvas.thinning, *uniforms.items()), build)
    return inking.outlines(canvas, cracks, width, 1 if method in OPERATORS else None)


def image_lines(
    canvas: Canvas, method: str, kinds: Sequence[str], width: float, weighted: bool, detail: float
) -> inking.Lines:
    """The part of `outline` that is found in the image, before it has a colour."""
    edges = image_edges(canvas, method, kinds, width, weighted)
    density = inking.line_density(canvas, edges)
    share, more = PHOTO_MARKS if canvas.is_photo else TEXTURE_MARKS
    marks = inking.marks(canvas, share * width, detail and np.clip(detail + more, 0, 1), density)
    folds = inking.folds(canvas, FOLD_WIDTH * width, detail, density)
    bevels = inking.bevels(canvas, BEVEL_WIDTH * width * bool(detail and "normal" in kinds), detail)
    return inking.traced(canvas, edges, marks, bevels, folds)


def outline(
    canvas: Canvas,
    method: str | None,
    kinds: Sequence[str],
    width: float,
    color: RGB,
    weighted: bool = False,
    detail: float = 0,
) -> Texture:
    """The outline, with as many inner lines as `detail` asks for. If `weighted`, creases and slight
    overlaps are drawn lighter than silhouettes."""
    if method == "ndotv" and not canvas.frame.has_normals:
        raise ValueError("outline='ndotv' needs a mesh, or depth or normal buffers")
    if method is None or not width:
        return EMPTY
    uniforms: dict[str, Any] = {"line_width": width, "line_color": color}
    traced = image_lines(canvas, method, kinds, width, weighted, detail)
    lines = traced.texture
    if lines is not EMPTY:
        lines = canvas.screen(
            "effects/outline/colored.frag", "rgba8", lines.region, **uniforms, **traced.uniforms
        )
    if method == "ndotv":
        within = canvas.near_covered(lines)
        return canvas.screen("effects/outline/ndotv.frag", "rgba8", within, **uniforms, below=lines)
    return _from_geometry(canvas, method, uniforms, lines) if method in FROM_GEOMETRY else lines
