"""A picture behind rendered buffers, such as a sky that has no depth, as one more part of them."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..._gpu.graph import EMPTY, Draw, Pass, Texture
from ..._scene.constants import SKY, SceneConstants, object_rows
from ..._scene.material import Material
from ..frame import Frame, Samples
from .restoring import surface_uniforms

SKY_DISTANCE = 1.3  # over that of the farthest surface
SKY_MATERIAL = Material(unlit=True, specular=0)


def with_sky_row(constants: SceneConstants, last_id: int) -> SceneConstants:
    """Ids past the table's end share its last row, so the table is filled up to `last_id`."""
    row = object_rows([SKY_MATERIAL], np.zeros((1, 3)))
    row[:, 3, 3] = SKY
    filled = np.pad(
        constants.table, ((0, max(last_id - len(constants.table), 0)), (0, 0), (0, 0)), "edge"
    )
    return replace(constants, table=np.concatenate([filled, row]), dark=None)


def with_sky(frame: Frame, sky_id: int) -> tuple[Samples, Texture]:
    """The frame's samples and its `fitted_diffuse`, with the sky filled in."""
    samples, depths = frame.samples(False), frame.sample_depths()
    farthest = float(depths.max(initial=-frame.view.origin[2]))
    uniforms = {
        **surface_uniforms(samples.surface, frame.view),
        "albedo_texture": samples.albedo,
        "image": frame.color,
        "light_image": frame.fitted_diffuse or EMPTY,
        "sky_depth": SKY_DISTANCE * farthest,
        "sky_id": sky_id,
    }
    draws = [Draw("frame/restoring/backdrop.frag", uniforms)]
    surface, albedo, lit = Pass(frame.size, ["rgba32f", "rgba8", "rgba8"], draws).outputs()
    return Samples(1, surface, albedo), lit
