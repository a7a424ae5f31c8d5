"""A scene as vertex buffers, in as few draws as its textures allow."""

from __future__ import annotations

import copy
import os
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from .. import _core
from .._base import checks
from .._base.checks import Array, Size
from .._base.color import to_linear
from .._base.images import WRAPS, with_alpha
from .._geometry.clusters import CLUSTER_FACES, FEWEST_FACES, Clusters, frustum
from .._geometry.geometry import Geometry, geometry_of, is_cut_out, least_alpha
from .._geometry.surface import joined
from .._geometry.view import View
from .._gpu.graph import Draw, Texture, Uniforms, is_software, upload
from .._scene.material import Texels
from .._scene.mesh import Mesh
from .._scene.scene import Scene
from .._scene.staging import matcap_strip, object_table
from .clipping import Clipping

EITHER_SIDE, SOLID, FRONT_ONLY = range(3)


class Paint(NamedTuple):
    """How a batch gets its colour."""

    texture: tuple[Texels, tuple[str, str]] | None  # and its wrap modes
    alpha_low: float = 0.0  # samples with alpha outside low..high are skipped
    alpha_high: float = 2.0
    blend: bool = False
    solid: bool = True  # false for the faint part of a blended surface, which is only colour


@dataclass(frozen=True)
class Batch:
    first: int  # face
    count: int
    sides: int
    paint: Paint


def _paint(mesh: Mesh) -> Paint:
    material = mesh.material
    return Paint(
        (material._texture, material.wrap) if material._texture else None,
        (material.alpha_cutoff or 0.0) * is_cut_out(mesh),
        blend=material.blend and least_alpha(mesh) < 1,
    )


def _for_rasteriser(texels: Texels, wrap: tuple[str, str]) -> tuple[object, ...]:
    levels = texels._cached("mip levels", lambda: _core.mip_levels(with_alpha(texels.array)))
    return levels, *texels.array.shape[1::-1], *map(WRAPS.index, wrap)


def _for_opengl(texels: Texels, wrap: tuple[str, str]) -> Texture:
    return texels._cached(wrap, lambda: upload(with_alpha(texels.array), "srgba8", "mipmap", wrap))


def draws_on_cpu() -> bool:
    """Whether the C rasteriser finds the visible surface, as it does for software drivers."""
    chosen = checks.choice(
        "NPR_RASTER", os.environ.get("NPR_RASTER") or "auto", ("auto", "c", "gl")
    )
    return is_software() if chosen == "auto" else chosen == "c"


class Batches:
    def __init__(self, geometry: Geometry) -> None:
        meshes, self.surface = geometry.meshes, geometry.surface
        surface, mesh_paints = self.surface, [_paint(mesh) for mesh in meshes]
        self.table = object_table(meshes, geometry.extent, geometry.cut_out)
        self.matcaps = matcap_strip([mesh.material for mesh in meshes])
        paints = sorted(
            dict.fromkeys(mesh_paints), key=lambda paint: (paint.blend, paint.alpha_low > 0)
        )
        numbers = {paint: number for number, paint in enumerate(paints)}
        has_holes = any(paint.alpha_low or paint.blend for paint in paints)
        sides = np.where(surface.one_sided, FRONT_ONLY, surface.closed * (not has_holes) * SOLID)
        group = np.array([numbers[paint] for paint in mesh_paints])[surface.face_mesh] * 3 + sides
        counts = np.bincount(group)
        self.batches = [
            Batch(int(end - count), int(count), number % 3, paints[number // 3])
            for number, (count, end) in enumerate(zip(counts, np.cumsum(counts), strict=True))
            if count
        ]
        self.batches += [
            replace(batch, paint=Paint(paint.texture, 1 / 512, paint.alpha_low, True, False))
            for batch in self.batches
            if (paint := batch.paint).blend and paint.alpha_low
        ]
        # Puts the surface's faces in the order that they are drawn in.
        self._order = np.argsort(group, kind="stable") if len(self.batches) > 1 else slice(None)
        self.faces = surface.faces[self._order]
        self.indices = _core.buffer(self.faces)

        owner = np.empty(len(surface.positions), np.int32)
        owner[surface.faces] = surface.face_mesh[:, None]
        base = np.ones((len(meshes), 4), np.float32)
        base[:, :3] = to_linear([mesh.material.color for mesh in meshes])
        base[:, 3] = [mesh.material.alpha for mesh in meshes]
        tint = base[owner]
        if (colors := joined(meshes, "colors", (1, 1, 1, 1))) is not None:
            colors[:, :3] = to_linear(colors[:, :3])
            tint *= colors[surface.sources]
        textured = any(paint.texture for paint in paints)
        uv = joined(meshes, "uv", (0, 0)) if textured else None
        self.is_plain = not textured and colors is None and bool((base == base[0]).all())
        self.tint, self.uv = tint, None if uv is None else uv[surface.sources]
        self.attributes: tuple[object | None, ...] = (
            _core.buffer(np.column_stack([surface.positions, (owner + 1).astype(np.float32)])),
            _core.buffer(surface.normals),
            _core.buffer(tint),
            None if self.uv is None else _core.buffer(self.uv),
        )
        self.plain_color = meshes[0].material.color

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
            Batch(first := max(starts[i], b.first), min(ends[i], last) - first, b.sides, b.paint)
            for b in self.batches
            for last in [b.first + b.count]
            for i in range(bisect_right(ends, b.first), bisect_left(starts, last))
        ]
        return part

    def _culled(self, outside: bool, shadow: bool) -> Iterator[tuple[Batch, bool]]:
        """Seen from `outside` the scene, the back of a solid is always hidden, so it is skipped.
        A one-sided face blocks light from both sides."""
        culled = {EITHER_SIDE: False, SOLID: outside, FRONT_ONLY: not shadow}
        return ((b, culled[b.sides]) for b in self.batches if b.paint.solid or not shadow)

    def draws(
        self, shader: str, uniforms: Uniforms, *, outside: bool, shadow: bool = False
    ) -> list[Draw]:
        """The whole scene through OpenGL, by `shader`.vert and .frag."""
        return [
            Draw(
                f"{shader}.frag",
                {**uniforms, **paint_uniforms(batch.paint)},
                vertex=f"{shader}.vert",
                attributes=self.attributes,
                indices=self.indices,
                first=3 * batch.first,
                count=3 * batch.count,
                cull="back" if cull else None,
                blend="over" if batch.paint.blend else None,
                write_depth=batch.paint.solid,
                outputs=0b111 if batch.paint.solid else 0b100,
            )
            for batch, cull in self._culled(outside, shadow)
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
    ) -> tuple[object, ...]:
        """The whole scene for the C rasteriser. The arguments are as in csrc/raster/raster.h."""
        batches = tuple(
            (
                b.first,
                b.count,
                cull,
                p.solid,
                p.blend,
                p.alpha_low,
                p.alpha_high,
                p.texture and _for_rasteriser(*p.texture),
            )
            for b, cull in self._culled(outside, shadow)
            for p in [b.paint]
        )
        return (
            self.indices,
            self.attributes,
            batches,
            np.concatenate(matrices, axis=None),
            nearest,
            per_side,
            orthographic,
            smooth_bend,
        )

    def view_raster(
        self, view: View, clipping: Clipping, per_side: int, smooth_bend: float
    ) -> tuple[object, ...]:
        """The same, as a camera sees it."""
        return self.raster(
            (view.local_to_page, -view.local_to_view[2], view.rotation),
            outside=clipping.outside,
            nearest=clipping.near,
            per_side=per_side,
            orthographic=view.is_orthographic,
            smooth_bend=smooth_bend,
        )


def batches_of(scene: Scene) -> Batches:
    return scene._cached("batches", lambda: Batches(geometry_of(scene)))


def paint_uniforms(paint: Paint) -> dict[str, Any]:
    """For lib/paint.glsl."""
    return {
        "TEXTURED": paint.texture is not None,
        "CUTOUT": paint.alpha_low > 0,
        "BLEND": paint.blend,
        "base_texture": paint.texture and _for_opengl(*paint.texture),
        "alpha_range": (paint.alpha_low, paint.alpha_high),
    }
