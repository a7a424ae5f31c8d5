"""Divides a fitted light out of a rendered colour image, which leaves its albedo."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ... import _core
from ..._analysis.buffers.light import DARKEST, Light
from ..._base.checks import Array
from ..._base.images import with_alpha
from ..._geometry.view import View
from ..._gpu.graph import EVERYWHERE, Draw, Pass, Region, Texture, upload
from .restoring import surface_uniforms

# Dim light cannot be told from dark paint. The palest material is raised toward this, by so much.
PALE, MOST_EXPOSURE = 0.8, 1.4


class Delit(NamedTuple):
    albedo: Texture
    relit: Texture
    sample: Texture  # of the albedo


def delit(
    image: Texture, surface: Texture, view: View, light: Light, within: Region = EVERYWHERE
) -> tuple[Texture, Texture]:
    """The albedo, and the image as it would be with the plain pass's ambient light."""
    uniforms = {
        **surface_uniforms(surface, view),
        "image": image,
        "matcap": upload(light.matcap[..., None], "r32f"),
        "materials": upload(
            np.dstack([light.materials[None], light.materials[None, :, 0]]), "rgba32f"
        ),
        "ambient": light.ambient,
        "darkest": DARKEST,
        "exposure": np.clip(PALE / max(light.materials.max(), DARKEST), 1, MOST_EXPOSURE),
    }
    drawn = Draw("frame/restoring/delight.frag", uniforms, within=within)
    albedo, relit = Pass(image.size, ["rgba8"] * 2, [drawn]).outputs()
    return albedo, relit


def albedos(colors: Array, normals: Array, view: View, light: Light) -> Texture:
    """A row of texels: the albedo of some pixels, which is quicker to read than the whole."""
    depths = np.zeros((len(normals), 1), np.float32)
    surface = _core.packed_surface(depths, np.ascontiguousarray(normals, np.float32), None)
    image = upload(with_alpha(colors[None]), "rgba8")
    return delit(image, upload(surface[None], "rgba32f"), view, light)[0]
