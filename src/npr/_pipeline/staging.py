"""What styles need to know of a scene besides its pixels: scale, materials and lights."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .._checks import Array
from .._framing import Extent
from .._light import Light
from .._material import Material
from .._mesh import Mesh
from .graph import Texture, upload

OBJECTS_IN_A_ROW = 1024  # as in lib/objects.glsl


@dataclass(frozen=True)
class Staging:
    """Buffers carry this along, so that they give the same picture as their scene."""

    centre: Array  # of the bounding sphere, in world space
    radius: float  # one local unit
    table: Array  # a row for each id; see lib/objects.glsl
    lights: tuple[Light, ...] | None
    is_plain: bool = False  # one flat colour all over
    is_room: bool = False


def object_rows(materials: Sequence[Material], anchors: Array) -> Array:
    """(n, texels, 4) float32, for objects whose centres in local units are `anchors`."""
    numbers = {material: n for n, material in enumerate(dict.fromkeys(materials))}
    looks = [
        [[m.subject, m.specular, m.shininess, n], [0, 0, 0, m.unlit]] for m, n in numbers.items()
    ]
    rows = np.array(looks, np.float32)[[numbers[material] for material in materials]]
    rows[:, 1, :3] = anchors
    return rows


def object_table(meshes: Sequence[Mesh], extent: Extent) -> Array:
    return object_rows([mesh.material for mesh in meshes], extent.local(extent.boxes).mean(axis=1))


def table_texture(table: Array) -> Texture:
    across = min(len(table), OBJECTS_IN_A_ROW)
    spare = -len(table) % across
    padded = np.concatenate([table, table[:spare]]) if spare else table
    return upload(padded.reshape(-1, across * table.shape[1], 4), "rgba32f", "nearest")
