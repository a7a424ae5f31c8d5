"""A scene as vertex buffers, in as few draws as its textures allow."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import _core
from .._color import to_linear
from .._framing import Extent
from .._material import Material
from .._mesh import Mesh
from .graph import Draw, Uniforms
from .staging import object_table
from .surface import joined, prepare

EITHER_SIDE, SOLID, FRONT_ONLY = range(3)


@dataclass(frozen=True)
class Batch:
    first: int
    count: int
    sides: int
    uniforms: dict[str, Any]  # for lib/paint.glsl


def _cutoff(mesh: Mesh) -> float:
    """The mesh's alpha threshold, or 0 if it would cut nothing away."""
    least = mesh.material._least_alpha
    if mesh.colors is not None and mesh.colors.shape[1] == 4:
        least *= float(mesh.colors[:, 3].min())
    cutoff = mesh.material.alpha_cutoff or 0.0
    return cutoff if least < cutoff else 0.0


def _paint(material: Material | None, cutoff: float) -> dict[str, Any]:
    return {
        "TEXTURED": material is not None,
        "CUTOUT": cutoff > 0,
        "base_texture": material and material._texture,
        "alpha_cutoff": cutoff,
    }


class Batches:
    def __init__(self, meshes: Sequence[Mesh], extent: Extent) -> None:
        self.surface = surface = prepare(meshes, extent)
        self.table = object_table(meshes, extent)
        keys = [(m.material if m.material.texture is not None else None, _cutoff(m)) for m in meshes]
        paints = {key: number for number, key in enumerate(dict.fromkeys(keys))}
        has_holes = any(cutoff for _, cutoff in paints)
        sides = np.where(surface.one_sided, FRONT_ONLY, surface.closed * (not has_holes) * SOLID)
        group = np.array([paints[key] for key in keys])[surface.face_mesh] * 3 + sides
        counts = 3 * np.bincount(group)
        uniforms = [_paint(*key) for key in paints]
        self.batches = [
            Batch(int(end - count), int(count), number % 3, uniforms[number // 3])
            for number, (count, end) in enumerate(zip(counts, np.cumsum(counts), strict=True))
            if count
        ]
        faces = surface.faces
        if len(self.batches) > 1:
            faces = faces[np.argsort(group, kind="stable")]
        self.indices = _core.buffer(faces)

        owner = np.empty(len(surface.positions), np.int32)
        owner[surface.faces] = surface.face_mesh[:, None]
        base = np.ones((len(meshes), 4), np.float32)
        base[:, :3] = to_linear([mesh.material.color for mesh in meshes])
        tint = base[owner]
        if (colors := joined(meshes, "colors", (1, 1, 1, 1))) is not None:
            colors[:, :3] = to_linear(colors[:, :3])
            tint *= colors[surface.sources]
        textured = any(material for material, _ in paints)
        uv = joined(meshes, "uv", (0, 0)) if textured else None
        self.is_plain = not textured and colors is None and bool((base == base[0]).all())
        self.attributes = (
            _core.buffer(np.column_stack([surface.positions, (owner + 1).astype(np.float32)])),
            _core.buffer(surface.normals),
            _core.buffer(tint),
            None if uv is None else _core.buffer(uv[surface.sources]),
        )

    def draws(self, shader: str, uniforms: Uniforms, *, outside: bool, all_sides: bool = False) -> list[Draw]:
        """The whole scene through `shader`.vert and .frag.

        Seen from `outside` the scene, the back of a solid is always hidden, so it is skipped.
        """
        culled = {EITHER_SIDE: False, SOLID: outside, FRONT_ONLY: not all_sides}
        return [
            Draw(
                f"{shader}.frag",
                {**uniforms, **batch.uniforms},
                vertex=f"{shader}.vert",
                attributes=self.attributes,
                indices=self.indices,
                first=batch.first,
                count=batch.count,
                cull="back" if culled[batch.sides] else None,
            )
            for batch in self.batches
        ]
