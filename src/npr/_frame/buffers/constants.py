"""Scene constants for buffers that came without any."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from ..._analysis.buffers.objects import bounding_sphere, faceted_objects, object_centres
from ..._analysis.memory import Memory
from ..._analysis.skin import Skin
from ..._base.checks import Array
from ..._scene.buffers import Buffers
from ..._scene.camera import Camera
from ..._scene.constants import FACETED, SKIN_TEXELS, SceneConstants, plain_row, skin_texels


def estimated(
    given: Buffers, covered: Array | None, ids: Array | None, camera: Camera, memory: Memory
) -> SceneConstants:
    """Marks are fixed in local units, so the first frame's are kept for the later ones."""
    count = 1 if ids is None else max(int(ids.max()), 1)
    seen = covered if given.mask is None or given.depth is None else given.depth > 0
    if seen is None or not seen.any():
        return SceneConstants(np.array([0, 0, -1.0]), 1.0, plain_row(), None)
    lens, table = camera._pinhole, plain_row().repeat(count, axis=0)
    centre, radius = memory.held("sphere", lambda: bounding_sphere(seen, given.depth, lens))
    anchors = (object_centres(seen, given.depth, ids, count, lens) - centre) / radius
    table[:, 1, :3] = np.where(np.isnan(anchors), 0, anchors)
    if given.normal is not None and covered is not None:
        faceted = memory.held(
            "faceted", partial(faceted_objects, given.normal, covered, ids, count)
        )
        table[: len(faceted), 3, 3] = FACETED * faceted[:count]
    return SceneConstants(centre, radius, table, None)


def with_skin(constants: SceneConstants, skin: Skin | None) -> SceneConstants:
    """Buffers have one skin for all their objects."""
    table = constants.table.copy()
    table[:, SKIN_TEXELS] = skin_texels(skin)
    return replace(constants, table=table)
