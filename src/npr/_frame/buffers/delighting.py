"""Divides a fitted light out of a rendered colour image, which leaves its albedo."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..._analysis.buffers.light import DARKEST, MOST_MATERIALS
from ..._analysis.buffers.survey import BufferSurvey
from ..._base.color import LUMA
from ..._geometry.view import View
from ..._gpu.graph import Draw, Pass, Region, Texture, streamed
from .restoring import surface_uniforms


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
    fringes: Region | None,
) -> Delit:
    """In the region of `fringes`, the image is defringed on the way."""
    colors, strengths = survey.materials[:, :3] + DARKEST, survey.materials[:, 3]
    chromaticities = colors[:, :2] / colors.sum(axis=1, keepdims=True)
    materials = np.zeros((MOST_MATERIALS, 4))
    materials[: len(colors)] = np.column_stack([chromaticities, np.log(colors @ LUMA), strengths])
    uniforms = {
        **surface_uniforms(surface, view),
        "image": image,
        "matcap": streamed(survey.light.matcap[..., None], "r32f"),
        "MATERIALS": 1 << (len(colors) - 1).bit_length(),  # Each count is compiled apart.
        "materials": materials,
        "ambient": survey.light.ambient,
        "darkest": DARKEST,
        "exposure": exposure,
    }
    regions = [(within, False)] if fringes is None or fringes.is_partial else []
    regions += [(fringes, True)] if fringes else []
    draws = [
        Draw("frame/restoring/delight.frag", uniforms | {"DEFRINGE": mends}, within=region)
        for region, mends in regions
    ]
    return Delit(*Pass(image.size, ["rgba8"] * 3, draws).outputs())
