"""Runs the C line finder on one view of a scene."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

from ... import _core
from ..._analysis.focus import Focus
from ..._analysis.objects import Objects
from ..._analysis.shading import FLAT_SHADING, coarse_faces
from ..._analysis.surface import Surface, prepare
from ..._base import checks
from ..._base.checks import Array
from ..._base.options import FLAG, FRACTION, Check, Number, Offering, Optional, Pixels, Subset
from ..._scene.constants import material_numbers
from ..._scene.mesh import Mesh
from ..clusters import FEWEST_FACES, Clusters, frustum
from ..geometry import Geometry
from ..shape import DERIVATIVE, K1, K2, Shape, Smoothing
from ..view import View
from .cutting import cut
from .polylines import FADING, FIRST, KINDS, LAST, OF_LIGHT, Curves, corners, cut_where, steps_of
from .sections import section_lines
from .spacing import faded, without_doubles
from .traced import NO_FACE, Traced

DEFAULT_KINDS = (
    "silhouette",
    "contour",
    "boundary",
    "crease",
    "material",
    "seam",
    "intersection",
    "suggestive",
    "valley",
    "color",
    "spot",
    "section",
)
SHORTEST, REFERENCE_SIDE = 9, 512  # pixels: a fading stroke, on a page of this side
FEWEST_SCANNED = 2000  # faces in a part. One with fewer was modelled, so its short lines are meant.
DENSEST_STEP, UNNOTICED = 1.5, 0.02  # pixels between points, and by which a stroke may then move
USUAL_SCALE = 0.005
# The columns of npr_mark in csrc/lines/lines.h.
PAGE, LOCAL = slice(0, 2), slice(2, 5)
STRENGTH, FACE, KIND, VISIBLE, CLOSED, PLACE, COLUMNS = range(5, 12)
AROUND = 1.25 * np.array([(x, y) for x in (0, -1, 1) for y in (0, -1, 1)])  # pixels
CULLING_MARGIN = 0.1  # of the page's larger side: faint strokes are judged by their whole length


def _hidden(name: str, value: object) -> str | None:
    if value is None or isinstance(value, bool):
        return "dashed" if value else None
    way = checks.choice(name, value, ("drop", "dashed", "faint"))
    return None if way == "drop" else way


class _Kinds(Subset):
    """True stands for those that do not depend on the light."""

    def __call__(self, name: str, value: object) -> tuple[str, ...]:
        chosen = super().__call__(name, value)
        return tuple(kind for kind in chosen if value is not True or kind not in OF_LIGHT)


OPTIONS: dict[str, Check] = {
    "kinds": _Kinds([kind for kind in KINDS if kind not in ("hatching", "leader")]),
    "hatching": FLAG,
    "hidden": Offering(_hidden, (None, "dashed", "faint")),
    "detail": FRACTION,
    "scale": Optional(Number(0, 0.2)),
    "crease_angle": Optional(Number(0, 180)),
    "simplify": Pixels(0, 100),
}


class Sight(NamedTuple):
    """How a scene is seen."""

    view: View
    unit: float
    focus: Focus
    near: float = 0  # nothing nearer is drawn
    is_close: bool = False  # much of the scene may be out of view

    @property
    def pixel_width(self) -> float:
        """In local units, at the focus."""
        depth = 1 if self.view.is_orthographic else self.focus.depth
        return float(self.view.uniforms["pixel_pitch"] * depth)


def _given_normals(surface: Surface, meshes: Sequence[Mesh], mesh: Array) -> Array | None:
    """At each corner of the base mesh, the normal that its file gives, and otherwise zeros. Normals
    that are flat on every face say nothing of which edges are meant, and do not count."""
    is_given = np.array([own.normals is not None for own in meshes])
    if not is_given.any():
        return None
    base, faces = surface.base, surface.faces[: len(mesh)]
    flipped = surface.flipped[faces[:, 0]]
    same = surface.groups[faces][:, None, :] == base.faces[:, :, None]
    normals = surface.normals[np.take_along_axis(faces, same.argmax(axis=2), axis=1)]
    is_curved = np.ptp(normals, axis=1).max(axis=1) > FLAT_SHADING
    is_given &= np.bincount(mesh, is_curved, len(meshes)) > 0
    normals *= (np.where(flipped, -1, 1) * is_given[mesh]).astype(np.float32)[:, None, None]
    return np.asarray(normals.reshape(-1, 3))


class _LineSurface:
    """The scene's shape, with its cut-outs cut out."""

    def __init__(self, geometry: Geometry, intersect: bool) -> None:
        self.surface = surface = geometry.surface
        self.mesh, self.face = surface.face_mesh[: len(surface.base.faces)], surface.base.origins
        if geometry.survey.cut_out.any():
            self._cut(geometry)
            self.objects = Objects(self.surface, geometry.extent.roles_at(self.mesh, self.face))
        else:
            self.objects = geometry.survey.objects
        base = self.surface.base
        sizes = self.objects.spheres[1]
        parts = self.objects.component_of_face[: len(base.faces)]
        hulls = np.zeros(len(parts), bool)
        if geometry.survey.hulls is not None:
            hulls = geometry.survey.hull_faces(self.objects, self.mesh)
        self.is_bare = (
            hulls | geometry.survey.sky[self.mesh]
        )  # such faces get no lines of their shape
        materials = material_numbers([mesh.material for mesh in geometry.meshes])
        is_unlit = np.array([mesh.material.unlit for mesh in geometry.meshes])[self.mesh]
        labels = np.column_stack(
            [
                self.mesh,
                materials[self.mesh],
                base.sides,
                coarse_faces(base, parts, self.objects.components.radii[parts]),
                geometry.survey.glass[self.mesh] | hulls,
                hulls,
                is_unlit,
                ~is_unlit & (self.objects.components.face_counts[parts] > FEWEST_SCANNED),
            ]
        ).astype(np.int32)
        # A mesh with a crease angle of its own has said which of its edges are creases.
        is_told = np.array([mesh.crease_angle is not None for mesh in geometry.meshes])
        judged = np.where(is_told[self.mesh], np.nan, sizes[base.faces[:, :1]].T).astype("f4").T
        shading = None
        if self.surface is geometry.surface:
            shading = _given_normals(surface, geometry.meshes, self.mesh)
        self.handle = _core.prepare_line_surface(
            base.positions,
            base.faces,
            base.welded[:, None],
            base.normals,
            labels,
            judged,
            shading,
            intersect,
        )

    @cached_property
    def _clusters(self) -> Clusters:
        return Clusters(self.surface.base.positions, self.surface.base.faces, self.mesh)

    def in_view(self, sight: Sight) -> tuple[Array | None, Array | None]:
        """The faces that may be seen, and their vertices. None stands for all."""
        view = sight.view
        if not sight.is_close or len(self.mesh) < FEWEST_FACES:
            return None, None
        planes = frustum(view.local_to_page, view.size, CULLING_MARGIN * max(view.size))
        return self._clusters.members(self._clusters.inside(planes))

    def _cut(self, geometry: Geometry) -> None:
        cut_out = geometry.survey.cut_out
        total = sum(
            len(mesh.faces) for mesh, holed in zip(geometry.meshes, cut_out, strict=True) if holed
        )
        left = {}
        for number, mesh in enumerate(geometry.meshes):
            rest, origins = (
                cut(mesh, len(mesh.faces) / total)
                if cut_out[number]
                else (mesh, np.arange(len(mesh.faces)))
            )
            if rest is not None:
                left[number] = rest, origins
        if not left:
            raise ValueError("alpha cuts the whole scene away, so there is nothing to draw")
        meshes, origins_of = zip(*left.values(), strict=True)
        self.surface = surface = prepare([mesh._data for mesh in meshes], geometry.extent.units)
        owner = surface.face_mesh[: len(surface.base.faces)]
        starts = np.cumsum([0, *map(len, origins_of)])
        self.mesh, self.face = (
            np.array(list(left))[owner],
            np.concatenate(origins_of)[starts[owner] + surface.base.origins],
        )


def _thresholds(shape: Shape, detail: float) -> list[float]:
    """For each fading kind: high among the mesh's own values, and above a floor that keeps plain
    shapes such as a torus free of lines."""
    k1, k2 = shape.sample[:, K1], shape.sample[:, K2]
    slope = abs(shape.sample[:, DERIVATIVE]).max(axis=1)
    high = np.quantile(
        [slope, k1 - 0.6 * abs(k2), -k2 - 0.6 * abs(k1), np.maximum(k1, -k2)], 0.85, axis=1
    )
    return [
        float(x)
        for x in np.maximum(high * [0.45, 1.3, 1.4, 1.7], [70, 7, 7, 10]) * 3 ** (1 - 2 * detail)
    ]


def _placed(sight: Sight, curves: Curves, local: Array, **columns: Any) -> Traced:
    view, focus = sight.view, sight.focus
    depth = -(local @ view.rotation[2] + view.origin[2])
    traced = Traced(
        **curves._asdict(),
        **columns,
        local=local,
        depth=((depth - focus.depth) / focus.radius).clip(-1, 1),
        unit=sight.unit,
        pixel_width=sight.pixel_width,
        nearness=1.0 if view.is_orthographic else focus.receding / depth.clip(focus.receding),
        divisors=None if view.is_orthographic else depth,
    )
    return without_doubles(traced)


def on_buffers(sight: Sight, curves: Curves, depths: Array, ids: Array) -> Traced:
    """Gives each point the nearest surface round it, or else the focus's depth."""
    last = np.subtract(depths.shape[::-1], 1)
    x, y = (curves.page[:, None] + AROUND).clip(0, last).astype(int).transpose(2, 0, 1)
    found = np.where(ids[y, x] > 0, depths[y, x], np.inf)
    # Where depths are equal, as in a photograph, the higher id takes the whole border.
    ties = np.where(found == found.min(axis=1, keepdims=True, initial=np.inf), ids[y, x], -1)
    nearest = np.arange(len(found)), ties.argmax(axis=1)
    depth = np.where(np.isfinite(found[nearest]), found[nearest], sight.focus.depth)
    across, down = curves.page.T - 0.5
    local = sight.view.unprojected(across, down, depth.astype(float))[:, :3]
    mesh, face = ids[y, x][nearest].astype(int) - 1, np.full(len(depth), NO_FACE)
    return _placed(sight, curves, local, mesh=mesh, face=face, visible=np.ones(len(depth), bool))


def hatched_sections(geometry: Geometry, sight: Sight, ids: Array) -> Traced:
    unit, matrix = max(sight.unit, 0.5) * sight.pixel_width, sight.view.local_to_page
    local, mesh, face = section_lines(geometry.meshes, geometry.extent, sight.view, unit, ids)
    page, ones = local @ matrix[:, :3].T + matrix[:, 3], np.ones(len(local))
    kind, place = (
        np.full(len(local), KINDS.index("section")),
        np.tile([FIRST, LAST], len(local) // 2),
    )
    curves = Curves(page[:, :2] / page[:, 2:], ones, kind, ones == 0, place)
    return _placed(sight, curves, local, mesh=mesh, face=face, visible=ones > 0)


def _thinned(marks: Array, tolerance: float) -> Array:
    """A dense mesh gives many points to a pixel, and all later work grows with their number."""
    if not tolerance:
        return marks
    page, place = marks[:, PAGE], marks[:, PLACE]
    steps = steps_of(page, place)
    kept = np.diff((np.cumsum(steps) - steps) // DENSEST_STEP, prepend=-1) > 0
    kept |= corners(page, marks[:, STRENGTH], place, min(tolerance, UNNOTICED))
    return marks.compress(kept, axis=0)


def trace(geometry: Geometry, sight: Sight, o: SimpleNamespace, found: Curves) -> Traced:
    """`o` has the OPTIONS. The curves that were `found` in the image are laid on the surface."""
    view, near = sight.view, sight.near
    # Between the page's scale and the unit's: a larger picture holds more, but not a scan's noise.
    scale = math.sqrt(math.sqrt(math.prod(view.size)) / REFERENCE_SIDE * sight.unit)
    shortest = SHORTEST * max(scale, sight.unit) * 2 ** (1 - 2 * o.detail)
    intersect = "intersection" in o.kinds
    lined = geometry.derived(("lines", intersect), lambda: _LineSurface(geometry, intersect))
    rows, thresholds = None, [1.0] * 4
    if set(o.kinds) & set(FADING):
        over = Smoothing(o.scale, USUAL_SCALE)
        key = "shape" if lined.surface is geometry.surface else "cut shape", over
        shape = geometry.derived(
            key, lambda: over.of(lined.surface, lined.objects, geometry.extent)
        )
        rows, thresholds = (
            shape.rows,
            geometry.derived((key, o.detail), lambda: _thresholds(shape, o.detail)),
        )
    pitch = view.uniforms["pixel_pitch"]
    numbers = (
        view.local_to_page,
        -view.local_to_view[2],
        view.view_to_local[:, 2 if view.is_orthographic else 3],
        [*view.size, near, pitch],
        math.nan if o.crease_angle is None else math.cos(math.radians(o.crease_angle)),
        thresholds,
        shortest,
    )
    wanted = sum(
        1 << KINDS.index(kind) for kind in o.kinds if kind in KINDS[: KINDS.index("color")]
    )
    probes = np.zeros((len(found.page), COLUMNS))
    probes[:, PAGE] = found.page
    marks = _core.draw_strokes(
        lined.handle,
        rows,
        np.concatenate(numbers, axis=None)[None],
        wanted,
        o.hidden is not None,
        *lined.in_view(sight),
        probes,
    )
    marks = _thinned(marks, o.simplify)
    marks[:, KIND] = np.log2(marks[:, KIND]).round()
    for column, values in zip((STRENGTH, KIND, CLOSED, PLACE), found[1:], strict=True):
        probes[:, column] = values
    marks = np.vstack([marks, probes])
    faces, kind = marks[:, FACE].astype(int), marks[:, KIND].astype(int)
    is_bare = lined.is_bare[faces] & (kind < KINDS.index("color"))
    is_lost = (faces == NO_FACE) | is_bare
    kept, place, is_whole = cut_where(
        marks[:, PLACE].astype(int), 0 - (is_lost | np.roll(is_lost, -1))
    )
    marks, faces = marks.take(kept, 0), faces[kept]
    page = marks[:, LOCAL] @ view.local_to_page[:, :3].T + view.local_to_page[:, 3]
    closed = (marks[:, CLOSED] > 0) & is_whole
    traced = _placed(
        sight,
        Curves(page[:, :2] / page[:, 2:], marks[:, STRENGTH], kind[kept], closed, place),
        marks[:, LOCAL],
        mesh=lined.mesh[faces],
        face=lined.face[faces],
        visible=marks[:, VISIBLE] > 0,
    )
    traced = faded(traced, shortest)
    return traced.at(
        np.flatnonzero(corners(traced.page, traced.strength, traced.place, o.simplify))
    )
