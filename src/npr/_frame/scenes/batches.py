"""A scene as vertex buffers, in as few draws as its textures allow."""

from __future__ import annotations

import copy
import os
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ... import _core
from ..._analysis.surface import joined
from ..._base import checks
from ..._base.checks import Array, Size
from ..._base.color import to_linear
from ..._geometry.clusters import CLUSTER_FACES, FEWEST_FACES, Clusters, frustum
from ..._geometry.geometry import Geometry, geometry_of
from ..._geometry.view import View
from ..._gpu.graph import Draw, Uniforms, is_software
from ..._scene.constants import matcap_strip, object_table
from ..._scene.scene import Scene
from .clipping import Clipping
from .material_states import MaterialState, state_of, tints_of

EITHER_SIDE, SOLID, FRONT_ONLY = range(3)
MOST_TRANSLUCENT_RUNS = 512  # With more changes of material state, faces are sorted coarsely.
SHAPE_OUTPUTS, COLOR_OUTPUTS = 0b0011, 0b1100  # of frame/surface.frag
# As csrc/steps/steps.h lists them, with one sample a pixel.
RASTER_FORMATS = ("rgba32f", "rgba8", "rgba32f", "rgba8", "rgba8")


@dataclass(frozen=True)
class Batch:
    first: int  # face
    count: int
    sides: int
    state: MaterialState

    @cached_property
    def material_for_rasteriser(self) -> tuple[object, ...]:
        return self.state.for_rasteriser


def draws_on_cpu() -> bool:
    """Whether the C rasteriser finds the visible surface, as it does for software drivers."""
    chosen = checks.choice(
        "NPR_RASTER", os.environ.get("NPR_RASTER") or "auto", ("auto", "c", "gl")
    )
    return is_software() if chosen == "auto" else chosen == "c"


def _hides_backs(batch: Batch, outside: bool, shadow: bool) -> bool:
    """Seen from `outside` the scene, the back of a solid is always hidden, so it is skipped.
    A one-sided face blocks light from both sides."""
    return {EITHER_SIDE: False, SOLID: outside, FRONT_ONLY: not shadow}[batch.sides]


class Batches:
    def __init__(self, geometry: Geometry) -> None:
        meshes, self.surface = geometry.meshes, geometry.surface
        surface, mesh_states = self.surface, [state_of(mesh) for mesh in meshes]
        self.table = object_table(geometry.survey)
        self.matcaps = matcap_strip([mesh.material for mesh in meshes])
        states = sorted(
            dict.fromkeys(mesh_states), key=lambda state: (state.blend, state.alpha_low > 0)
        )
        numbers = {state: number for number, state in enumerate(states)}
        has_holes = any(state.alpha_low or state.blend for state in states)
        sides = np.where(surface.one_sided, FRONT_ONLY, surface.closed * (not has_holes) * SOLID)
        group = np.array([numbers[state] for state in mesh_states])[surface.face_mesh] * 3 + sides
        counts = np.bincount(group)
        self.batches = [
            Batch(int(end - count), int(count), number % 3, states[number // 3])
            for number, (count, end) in enumerate(zip(counts, np.cumsum(counts), strict=True))
            if count
        ]
        # Puts the surface's faces in the order that they are drawn in.
        self._order = np.argsort(group, kind="stable") if len(self.batches) > 1 else slice(None)
        self.faces = surface.faces[self._order]
        self.indices = _core.buffer(self.faces)

        owner = np.empty(len(surface.positions), np.int32)
        owner[surface.faces] = surface.face_mesh[:, None]
        base = tints_of(meshes)
        tint = base[owner]
        if (colors := joined(geometry.survey.data, "colors", (1, 1, 1, 1))) is not None:
            colors[:, :3] = to_linear(colors[:, :3])
            tint *= colors[surface.sources]
        textured = any(state.needs_uv for state in states)
        uv = joined(geometry.survey.data, "uv", (0, 0)) if textured else None
        self.tint, self.uv = tint, None
        if textured:
            self.uv = np.zeros((len(tint), 2), np.float32) if uv is None else uv[surface.sources]
        self.emits = any(any(state.emission.factor) for state in states)
        is_even = colors is None and bool((base == base[0]).all())
        has_color = any(state.texture or state.is_glass for state in states)
        self.is_plain = is_even and not has_color and not self.emits
        self._ids = (owner + 1).astype(np.float32)
        self.attributes: tuple[object | None, ...] = (
            *self._shape_attributes(),
            _core.buffer(tint),
            None if self.uv is None else _core.buffer(self.uv),
        )
        self.plain_color = meshes[0].material.color

    def _shape_attributes(self) -> tuple[object, object]:
        places = np.column_stack([self.surface.positions, self._ids])
        return _core.buffer(places), _core.buffer(self.surface.normals)

    def posed(self, geometry: Geometry) -> Batches:
        """For another pose that has the same topology."""
        other = copy.copy(self)
        other.surface, other.table = geometry.surface, self.table.copy()
        other.table[:, 1, :3] = geometry.extent.middles
        other.attributes = (*other._shape_attributes(), *self.attributes[2:])
        vars(other).pop("_clusters", None)
        return other

    def selected(self, chosen: Array) -> Batches:
        """Only some of the surface's faces, by a mask."""
        if chosen.all():
            return self
        part, kept = copy.copy(self), chosen[self._order]
        before = np.concatenate([[0], np.cumsum(kept)]).tolist()
        part.batches = [
            replace(b, first=before[b.first], count=count)
            for b in self.batches
            if (count := before[b.first + b.count] - before[b.first])
        ]
        if part.batches:
            part._order = np.arange(len(kept))[self._order][kept]
            part.faces = self.faces[kept]
            part.indices = _core.buffer(part.faces)
        vars(part).pop("_clusters", None)
        return part

    @property
    def face_mesh(self) -> Array:
        return self.surface.face_mesh[self._order]

    @cached_property
    def _clusters(self) -> Clusters:
        return Clusters(self.surface.positions, self.faces, self.face_mesh)

    def seen_in(self, to_page: Array, size: Size, margin: float = 2) -> Batches:
        """Without most of what lies outside a page. `to_page` gives homogeneous pixels."""
        if len(self.faces) < FEWEST_FACES:
            return self
        inside = self._clusters.inside(frustum(to_page, size, margin))
        starts, ends = self._clusters.starts[inside], self._clusters.ends[inside]
        apart = np.flatnonzero(starts[1:] - ends[:-1] >= CLUSTER_FACES)  # smaller gaps are bridged
        starts = np.append(starts[:1], starts[apart + 1]).tolist()
        ends = np.append(ends[apart], ends[-1:]).tolist()
        part = copy.copy(self)
        part.batches = [
            Batch(first := max(starts[i], b.first), min(ends[i], last) - first, b.sides, b.state)
            for b in self.batches
            for last in [b.first + b.count]
            for i in range(bisect_right(ends, b.first), bisect_left(starts, last))
        ]
        return part

    def with_states(self, change: Callable[[MaterialState], MaterialState | None]) -> Batches:
        """With each state changed, or its faces left out for None."""
        changed = copy.copy(self)
        changed.batches = [replace(b, state=new) for b in self.batches if (new := change(b.state))]
        return changed

    def _far_to_near(
        self, translucent: list[Batch], depth_plane: Array
    ) -> tuple[object, list[Batch]]:
        """Indices that have these faces once more at their end, sorted, and the batches there."""
        spans = np.array([(0, b.first, b.count) for b in translucent], np.int32)
        faces, runs = _core.sort_faces(
            self.surface.positions, self.faces, spans, tuple(depth_plane[:3]), MOST_TRANSLUCENT_RUNS
        )
        return _core.buffer(faces), [
            Batch(len(self.faces) + first, count, translucent[n].sides, translucent[n].state)
            for n, first, count in runs.tolist()
        ]

    def _in_order(self, depth_plane: Array | None) -> tuple[object, list[Batch]]:
        """The indices, and what to draw from them. Without `depth_plane`, only shapes count."""
        blended = [b for b in self.batches if b.state.blend]
        if depth_plane is None or not blended:
            return self.indices, self.batches
        translucent = [replace(b, state=b.state.translucent_color) for b in blended]
        indices, runs = self._far_to_near(translucent, depth_plane)
        opaque = [replace(b, state=part) for b in self.batches if (part := b.state.opaque_part)]
        return indices, [
            *opaque,
            *runs,
            *(replace(b, state=b.state.translucent_shape) for b in blended),
        ]

    def draws(
        self,
        shader: str,
        uniforms: Uniforms,
        *,
        outside: bool,
        shadow: bool = False,
        depth_plane: Array | None = None,
    ) -> list[Draw]:
        """The whole scene through OpenGL, by `shader`.vert and .frag. With `depth_plane`, what
        blends is laid on from far to near."""
        indices, batches = self._in_order(depth_plane)
        return [
            Draw(
                f"{shader}.frag",
                {**uniforms, **batch.state.uniforms},
                vertex=f"{shader}.vert",
                attributes=self.attributes,
                indices=indices,
                first=3 * batch.first,
                count=3 * batch.count,
                cull="back" if _hides_backs(batch, outside, shadow) else None,
                blend="over" if batch.state.blend else None,
                write_depth=batch.state.solid,
                outputs=SHAPE_OUTPUTS * batch.state.solid | COLOR_OUTPUTS * batch.state.colored,
            )
            for batch in batches
        ]

    def wire_draws(self, uniforms: Uniforms, *, outside: bool) -> list[Draw]:
        """The opaque faces that are thinner than a pixel, as lines."""
        return [
            Draw(
                "frame/surface.frag",
                {**uniforms, **batch.state.uniforms, "WIRES": True, "NORMAL_MAP": False}
                | {"HIDES_BACKS": _hides_backs(batch, outside, shadow=False)},
                vertex="frame/wires.vert",
                geometry="frame/wires.geom",
                attributes=self.attributes,
                indices=self.indices,
                first=3 * batch.first,
                count=3 * batch.count,
            )
            for batch in self.batches
            if not (batch.state.blend or batch.state.alpha_low)
        ]

    def raster(
        self,
        matrices: Sequence[Array],
        *,
        outside: bool,
        shadow: bool = False,
        nearest: float = 0,
        per_side: int = 1,
        orthographic: bool = False,
        smooth_bend: float = 0,
        pixel_pitch: float = 0,
    ) -> tuple[object, ...]:
        """The whole scene for the C rasteriser. The arguments are as in csrc/raster/raster.h."""
        indices, batches = self._in_order(None if shadow else matrices[1])
        return (
            indices,
            self.attributes,
            tuple(
                (b.first, b.count, _hides_backs(b, outside, shadow), b.material_for_rasteriser)
                for b in batches
            ),
            np.concatenate(matrices, axis=None),
            nearest,
            per_side,
            orthographic,
            smooth_bend,
            pixel_pitch,
        )

    def view_raster(
        self, view: View, clipping: Clipping, per_side: int, smooth_bend: float, wires: bool = False
    ) -> tuple[object, ...]:
        """The same, as a camera sees it."""
        return self.raster(
            (view.local_to_page, -view.local_to_view[2], view.rotation),
            outside=clipping.outside,
            nearest=clipping.near,
            per_side=per_side,
            orthographic=view.is_orthographic,
            smooth_bend=smooth_bend,
            pixel_pitch=view.uniforms["pixel_pitch"] * (wires and per_side == 1),
        )


def batches_of(scene: Scene) -> Batches:
    def build() -> Batches:
        geometry = geometry_of(scene)
        return batches_of(scene._start).posed(geometry) if scene._like else Batches(geometry)

    return scene._cached("batches", build)
