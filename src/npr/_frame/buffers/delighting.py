"""Divides a fitted light out of a rendered colour image, which leaves its albedo."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..._analysis.buffers.light import DARKEST, MATCAP_SIDE, MOST_MATERIALS
from ..._analysis.buffers.survey import BufferSurvey
from ..._base.color import LUMA
from ..._geometry.view import View
from ..._gpu.graph import Draw, Pass, Region, Texture, streamed
from .restoring import surface_uniforms

# It enlarges a matcap along one axis, so far that the shader needs only the nearest texel.
_PLACES = (np.arange(64) + 0.5) / 64 * (MATCAP_SIDE - 1)
FINER = np.maximum(1 - abs(_PLACES[:, None] - np.arange(MATCAP_SIDE)), 0)


class Delit(NamedTuple):
    albedo: Texture
    covered_albedo: Texture  # the same, but clear where there is no surface
    diffuse: Texture  # the share of full light that the image shows


def delit(
    image: Texture,
    surface: Texture,
    view: View,
    survey: BufferSurvey,
    exposure: float,
    within: Region,
) -> Delit:
    colors, strengths = survey.materials[:, :3] + DARKEST, survey.materials[:, 3]
    chromaticities = colors[:, :2] / colors.sum(axis=1, keepdims=True)
    materials = np.zeros((MOST_MATERIALS, 4))
    materials[: len(colors)] = np.column_stack([chromaticities, np.log(colors @ LUMA), strengths])
    uniforms = {
        **surface_uniforms(surface, view),
        "image": image,
        "matcap": streamed((FINER @ survey.light.matcap @ FINER.T)[..., None], "r32f"),
        "MATERIALS": len(colors) + len(colors) % 2,  # Each count is compiled apart.
        "materials": materials,
        "ambient": survey.light.ambient,
        "darkest": DARKEST,
        "exposure": exposure,
    }
    drawn = Draw("frame/restoring/delight.frag", uniforms, within=within)
    return Delit(*Pass(image.size, ["rgba8"] * 3, [drawn]).outputs())
