"""What styles need to know of a scene besides its pixels: scale, materials and lights."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from .._analysis.focus import Focus
from .._analysis.skin import Skin
from .._base.checks import Array
from .._base.images import with_alpha
from .light import Light
from .material import Material
from .mesh import PLAIN
from .survey import Survey
from .textures import Texels

MATCAP_SIDE, MOST_MATCAPS = 128, 128
# Flags in the object table; see lib/objects.glsl.
CUT_OUT, FREESTANDING, SKY, FACETED, TERRAIN, GROUND, WALL, ONE_COLOR = (1 << n for n in range(8))
SPOTLESS, SCANNED = 1 << 8, 1 << 9
LINE_TEXEL, SKIN_TEXELS, TEXELS = 5, slice(6, 8), 8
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
        lacking = TEXELS - self.table.shape[1]  # the skin's, until release 0.2.0
        vars(self)["table"] = np.pad(self.table, ((0, 0), (0, lacking), (0, 0)))
        if "glow" in (images := state.get("images") or {}):  # as release 0.2.0 named it
            images["emission"] = images.pop("glow")


class TableFacts(NamedTuple):
    """What decides how shaders are compiled for an object table."""

    flags: int  # that any object has
    has_skin: bool
    has_toon_controls: bool
    has_own_outlines: bool
    widest_outline: float  # as a factor, and at least 1
    has_common_row: bool  # so that objects differ only in their middles


@cache
def plain_row() -> Array:
    return object_rows([PLAIN], np.zeros((1, 3)))


def facts_of(table: Array) -> TableFacts:
    differs, is_set = table != table[0], (table != plain_row()).any(axis=0)
    differs[:, 1, :3] = False
    return TableFacts(
        int(np.bitwise_or.reduce(table[:, 3, 3].astype(int))),
        bool(is_set[SKIN_TEXELS.start, 3]),
        bool(is_set[2:5, :3].any() or is_set[2, 3]),
        bool(is_set[5].any()),
        max(1.0, float(table[:, 5, 3].max())),
        not differs.any(),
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


def skin_texels(skin: Skin | None) -> list[list[float]]:
    if skin is None:
        return [[0, 0, 0, 0], [0, 0, 0, 0]]
    return [[*skin.light, skin.strength], [*skin.shade, skin.tolerance]]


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
            *skin_texels(None),
        ]
        for n, m in enumerate(distinct)
    ]
    rows = np.array(looks, np.float32)[material_numbers(materials)]
    rows[:, 1, :3] = anchors
    return rows


def object_table(survey: Survey) -> Array:
    """All that shaders know of each mesh. FREESTANDING is left to the views that need it."""
    extent, materials = survey.extent, [mesh.material for mesh in survey.meshes]
    rows = object_rows(materials, extent.middles)
    flagged = {
        CUT_OUT: survey.cut_out | survey.glass,
        SKY: survey.sky,
        FACETED: survey.faceted,
        SCANNED: survey.scanned,
        TERRAIN: survey.terrain,
        GROUND: survey.has_role("ground"),
        WALL: survey.has_role("wall"),
        SPOTLESS: survey.spotless,
        ONE_COLOR: np.array([not own.is_painted for own in survey.data]),
    }
    rows[:, 3, 3] = sum(flag * has for flag, has in flagged.items())
    for row, decided in zip(rows, survey.decisions, strict=True):
        if decided.skin:
            row[SKIN_TEXELS] = skin_texels(decided.skin)
    return rows
