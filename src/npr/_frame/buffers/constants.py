"""Scene constants for buffers that came without any."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..._analysis.buffers.objects import faceted_objects, find_layout
from ..._analysis.skin import Skin
from ..._base.checks import Array
from ..._scene.buffers import Buffers
from ..._scene.camera import Camera
from ..._scene.constants import FACETED, SKIN_TEXELS, SceneConstants, object_rows, skin_texels
from ..._scene.mesh import PLAIN


def estimated(
    given: Buffers, covered: Array | None, ids: Array | None, camera: Camera
) -> SceneConstants:
    seen = given.depth > 0 if given.depth is not None else covered
    if seen is None or not seen.any():
        table = object_rows([PLAIN], np.zeros((1, 3)))
        return SceneConstants(np.array([0, 0, -1.0]), 1.0, table, None)
    centre, radius, anchors = find_layout(seen, given.depth, ids, camera._pinhole)
    table = object_rows([PLAIN] * len(anchors), anchors)
    if given.normal is not None and covered is not None:
        table[:, 3, 3] = FACETED * faceted_objects(given.normal, covered, ids, len(table))
    return SceneConstants(centre, radius, table, None)


def with_skin(constants: SceneConstants, skin: Skin | None) -> SceneConstants:
    """Buffers have one skin for all their objects."""
    table = constants.table.copy()
    table[:, SKIN_TEXELS] = skin_texels(skin)
    return replace(constants, table=table)


def in_same_units(kept: SceneConstants, fresh: SceneConstants) -> SceneConstants:
    """Marks are fixed in local units, so those must last for a whole shot."""
    table = fresh.table.copy()
    table[:, 1, :3] = (table[:, 1, :3] * fresh.radius + fresh.centre - kept.centre) / kept.radius
    known = min(len(table), len(kept.table))
    table[:known, 3, 3] = kept.table[:known, 3, 3]
    return replace(kept, table=table)
