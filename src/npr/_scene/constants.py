"""What styles need to know of a scene besides its pixels: scale, materials and lights."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._analysis.focus import Focus
from .._base.checks import Array
from .._base.images import with_alpha
from .framing import Extent
from .light import Light
from .material import Material
from .mesh import Mesh
from .textures import Texels

MATCAP_SIDE, MOST_MATCAPS = 128, 128
# Flags in the object table; see lib/objects.glsl.
CUT_OUT, FIGURE, SKY, FACETED, TERRAIN = 1, 2, 4, 8, 16
MAPPED = (-2, -2, -2)  # as a shade colour: it is in the image of shades


@dataclass(frozen=True)
class SceneConstants:
    """Buffers carry this along, so that they give the same picture as their scene."""

    centre: Array  # of the subject's bounding sphere, in world space
    radius: float  # one local unit
    table: Array  # a row for each id; see lib/objects.glsl
    lights: tuple[Light, ...] | None
    is_plain: bool = False  # one flat colour all over
    is_room: bool = False  # with three walls
    matcaps: Array = field(default_factory=lambda: matcap_strip(()))
    colors: Array | None = None  # see Frame.own_colors
    focus: Focus | None = None  # of the view that made the buffers
    whole_radius: float = 1.0  # of the scene with its backdrop, in local units
    is_corner: bool = False  # of a room, with two walls
    ground: Array | None = None  # of an environment: the subject's box, in local units
    dark: Array | None = None  # see Frame.dark_objects
    images: Mapping[str, Array] | None = None  # see Frame.material_image

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if "glow" in (images := state.get("images") or {}):  # as release 0.2.0 named it
            images["emission"] = images.pop("glow")

    @property
    def outlines(self) -> Array:
        return self.table[:, 5]

    @property
    def flags(self) -> int:
        """Those that any object has."""
        return int(np.bitwise_or.reduce(self.table[:, 3, 3].astype(int)))

    @property
    def has_toon_controls(self) -> bool:
        plain = object_rows([Material()], np.zeros((1, 3)))
        return bool(
            (self.table[:, 2:5, :3] != plain[:, 2:5, :3]).any() or self.table[:, 2, 3].max() >= 0
        )


def _matcaps(materials: Sequence[Material]) -> list[Texels]:
    return list(dict.fromkeys(m._matcap for m in materials if m._matcap))[:MOST_MATCAPS]


def matcap_strip(materials: Sequence[Material]) -> Array:
    """The scene's matcaps, one below another."""
    if not _matcaps(materials):
        return np.zeros((1, 1, 4), np.uint8)
    from PIL import Image

    images = (Image.fromarray(texels.array[..., :3]) for texels in _matcaps(materials))
    return with_alpha(np.vstack([np.asarray(image.resize((MATCAP_SIDE,) * 2)) for image in images]))


def material_numbers(materials: Sequence[Material]) -> Array:
    """Equal for the objects that share a material."""
    numbers = {material: n for n, material in enumerate(dict.fromkeys(materials))}
    return np.array([numbers[material] for material in materials])


def object_rows(materials: Sequence[Material], anchors: Array) -> Array:
    """(n, texels, 4) float32, for objects whose centres in local units are `anchors`."""
    distinct = list(dict.fromkeys(materials))
    matcaps, unset = _matcaps(distinct), (-1, -1, -1)
    looks = [
        [
            [m.subject, m.specular, m.shininess, n],
            [0, 0, 0, 1 if m.unlit else -1 if m._normal_map else 0],
            [
                *(MAPPED if m._shade_map else m.shade_color or unset),
                matcaps.index(m._matcap) if m._matcap in matcaps else -1,
            ],
            [
                m.shade_shift,
                -1 if m.shade_softness is None else m.shade_softness,
                m.receive_shadows,
                0,
            ],
            [*m.rim_color, m.rim_power],
            [*(m.outline_color or unset), m.outline_width],
        ]
        for n, m in enumerate(distinct)
    ]
    rows = np.array(looks, np.float32)[material_numbers(materials)]
    rows[:, 1, :3] = anchors
    return rows


def object_table(meshes: Sequence[Mesh], extent: Extent, flags: Array) -> Array:
    rows = object_rows([mesh.material for mesh in meshes], extent.local(extent.boxes).mean(axis=1))
    rows[:, 3, 3] = flags
    return rows
