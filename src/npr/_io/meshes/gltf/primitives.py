"""A glTF primitive as a mesh in its own space, with what deforms it."""

from __future__ import annotations

import numpy as np

from ...._base.checks import Array
from ...._base.color import to_srgb
from ...._scene.animation import Deformable
from ...._scene.mesh import Mesh
from ..polygons import indices, strip_triangles
from . import compression
from .document import Document, Json, extension
from .materials import Materials
from .textures import FLIP

TRIANGLES, STRIP, FAN = 4, 5, 6


def _faces(listed: Array, mode: int) -> Array:
    if mode == STRIP:
        return strip_triangles(listed)
    if mode == FAN:
        return np.column_stack(
            [listed[:1].repeat(max(len(listed) - 2, 0)), listed[1:-1], listed[2:]]
        )
    if len(listed) % 3:
        raise ValueError(
            f"a list of triangles has {len(listed)} indices, which is no multiple of 3"
        )
    return listed.reshape(-1, 3)


def read_primitive(
    document: Document, materials: Materials, primitive: Json, name: str
) -> Deformable | None:
    """None for points and lines."""
    mode, named = primitive.get("mode", TRIANGLES), primitive["attributes"]
    if mode not in (TRIANGLES, STRIP, FAN) or "POSITION" not in named:
        return None
    listed, decoded = None, {}
    if draco := extension(primitive, "KHR_draco_mesh_compression"):
        listed, by_id = compression.draco(document.view(draco["bufferView"]))
        decoded, mode = (
            {key: by_id[number] for key, number in draco["attributes"].items()},
            TRIANGLES,
        )
    elif "indices" in primitive:
        listed = document.accessor(primitive["indices"])
    positions = document.floats(named["POSITION"], 3, decoded=decoded.get("POSITION"))
    faces = _faces(
        np.arange(len(positions)) if listed is None else indices(listed.ravel(), len(positions)),
        mode,
    )
    if not len(faces):
        return None

    def attribute(key: str, *widths: int, source: Json = named) -> Array | None:
        if key not in source:
            return None
        rows = document.floats(
            source[key], *widths, decoded=decoded.get(key) if source is named else None
        )
        if len(rows) != len(positions):
            raise ValueError(f"a primitive has {len(rows)} of {key} for {len(positions)} positions")
        return np.nan_to_num(rows, nan=0, posinf=0, neginf=0)

    look = materials.look(primitive.get("material"))
    material, uv = look.material, attribute(f"TEXCOORD_{look.uv_set}", 2)
    if uv is not None:
        to_uv = FLIP if look.to_uv is None else look.to_uv
        uv = uv @ to_uv[:2, :2].T + to_uv[:2, 2]
    elif material is not None and material._needs_uv:
        document.files.warn(f"the mesh {name!r} has a texture but no texture coordinates")
        material = material._without_textures()
    colors = attribute("COLOR_0", 3, 4) if look.takes_vertex_colors else None
    if colors is not None:
        colors = colors / (255 if colors.max() > 2 else 1)  # some exporters forget "normalized"
        colors = np.column_stack([to_srgb(colors[:, :3]), colors[:, 3:].clip(0, 1)])[
            :, : 4 if material else 3
        ]
    mesh = Mesh(
        positions,
        faces,
        normals=attribute("NORMAL", 3),
        uv=uv,
        colors=colors,
        material=material,
        flat_shaded="NORMAL" not in named,
        name=name,
    )

    targets = [
        (attribute("POSITION", 3, source=t), attribute("NORMAL", 3, source=t))
        for t in primitive.get("targets", ())
    ]
    if any(
        key.startswith(("TEXCOORD", "COLOR")) for t in primitive.get("targets", ()) for key in t
    ):
        document.files.leave_out("its morphs of colours and texture coordinates are left out")
    sets = [(attribute(f"JOINTS_{i}", 4), attribute(f"WEIGHTS_{i}", 4)) for i in range(len(named))]
    bound = [
        (joints, weights) for joints, weights in sets if joints is not None and weights is not None
    ]
    if not bound:
        return Deformable(mesh, targets)
    joints, weights = (np.hstack(columns) for columns in zip(*bound, strict=True))
    return Deformable(
        mesh, targets, np.where(weights > 0, joints, 0).astype(np.int64), weights.clip(0)
    )
