"""Buffers in which some ids have been given roles."""

from __future__ import annotations

import copy
from dataclasses import replace

import numpy as np

from ..._analysis.buffers import probes
from ..._analysis.skin import WHOLE, commonest, skin_of
from ..._scene.constants import FREESTANDING, GROUND, SKIN_TEXELS, SKY, WALL, skin_texels
from ..._scene.recasting import Castings
from .frame import BufferFrame

FLAGS = {"ground": GROUND, "wall": WALL, "sky": SKY}
SKIN_SAMPLES = 400


def recast(frame: BufferFrame, castings: Castings) -> BufferFrame:
    """The ids are those of the frame's surface."""
    if any(not own.visible or own.role == "hull" for _, own in castings):
        raise ValueError("visible=False and role='hull' need a mesh: buffers lack what lies behind")
    roles = {id: own.role for id, own in castings if own.role}
    if not roles:
        return frame
    if not ((frame.has_normals and frame.has_albedo) or frame.color is None) or 0 in roles:
        raise ValueError(
            "role needs a mesh, or buffers with exact depth or normals and an id above 0. In a "
            "photograph, give the part a tone or a style"
        )
    table = frame.constants.table
    table = np.pad(table, ((0, max(max(roles) - len(table), 0)), (0, 0), (0, 0)), "edge")
    for id, role in roles.items():
        row = table[id - 1]
        row[3, 3] = int(row[3, 3]) & ~(FREESTANDING | GROUND | WALL | SKY)
        row[3, 3] += FLAGS.get(role, FREESTANDING)
        if role != "figure":
            row[SKIN_TEXELS] = _whole_skin(frame, id) if role == "skin" else 0
    twin = copy.copy(frame)
    vars(twin).pop("table", None)
    twin._shared, twin.constants = {}, replace(frame.constants, table=table)
    if len(table) > len(frame.constants.table):
        twin.constants = replace(twin.constants, dark=None)
        vars(twin).pop("dark_objects", None)
    if set(roles.values()) & set(FLAGS):
        twin.focus = frame.focus._replace(environment=1.0)
    return twin


def _whole_skin(frame: BufferFrame, id: int) -> list[list[float]]:
    image = frame.given.color if frame.given.albedo is None else frame.given.albedo
    own = frame.covered if frame.ids is None else frame.ids == id
    if image is None or own is None or not own.any():
        return skin_texels(None)
    colors = probes.sample(image, own, SKIN_SAMPLES)[:, :3] / 255
    return skin_texels(skin_of(commonest(colors))._replace(tolerance=WHOLE))
