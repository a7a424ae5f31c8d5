"""Scene constants for buffers that came without any."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from ..._analysis.buffers.objects import bounding_sphere, faceted_objects, object_centres
from ..._analysis.buffers.survey import BufferSurvey
from ..._analysis.memory import Memory
from ..._analysis.skin import Skin
from ..._base.checks import Array
from ..._geometry.view import View
from ..._scene.buffers import Buffers
from ..._scene.constants import FACETED, SKIN_TEXELS, SceneConstants, plain_row, skin_texels
from .textures import GivenTextures


def sphere_of(given: Buffers, survey: BufferSurvey, memory: Memory) -> tuple[Array, float]:
    """Marks are fixed in local units, so the first frame's sphere is kept for the later ones."""
    if given._constants is not None:
        return given._constants.centre, given._constants.radius
    if "sphere" not in memory:
        seen = survey.covered if given.mask is None or given.depth is None else given.depth > 0
        if seen is None or not seen.any():
            return np.array([0, 0, -1.0]), 1.0
        memory.held("sphere", partial(bounding_sphere, seen, given.depth, given._lens._pinhole))
    sphere: tuple[Array, float] = memory.get("sphere")
    return sphere


def estimated(
    given: Buffers, textures: GivenTextures, ids: Array | None, view: View, memory: Memory
) -> SceneConstants:
    centre, radius, covered = view.centre, view.radius, textures.covered
    if "sphere" not in memory or covered is None:
        return SceneConstants(centre, radius, plain_row(), None)
    count = 1 if ids is None else max(int(ids.max()), 1)
    table = plain_row().repeat(count, axis=0)
    middles = object_centres(textures.surface_texels, radius, count, view.camera._pinhole)
    table[:, 1, :3] = np.where(np.isnan(middles), 0, (middles - centre) / radius)
    if "normal" in (arrays := given._arrays()):
        faceted = memory.held(
            "faceted", lambda: faceted_objects(arrays["normal"], covered, ids, count)
        )
        table[: len(faceted), 3, 3] = FACETED * faceted[:count]
    return SceneConstants(centre, radius, table, None)


def with_skin(constants: SceneConstants, skin: Skin | None) -> SceneConstants:
    """Buffers have one skin for all their objects."""
    table = constants.table.copy()
    table[:, SKIN_TEXELS] = skin_texels(skin)
    return replace(constants, table=table)
