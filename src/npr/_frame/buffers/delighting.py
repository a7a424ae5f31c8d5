"""Divides a fitted light out of a rendered colour image, which leaves its albedo."""

from __future__ import annotations

from ..._analysis.buffers.light import DARKEST, Light
from ..._geometry.view import View
from ..._gpu.graph import EVERYWHERE, Draw, Pass, Region, Texture, upload
from .restoring import surface_uniforms


def delit(
    image: Texture, surface: Texture, view: View, light: Light, within: Region = EVERYWHERE
) -> tuple[Texture, Texture]:
    """The albedo, and the image as it would be with the plain pass's ambient light."""
    uniforms = {
        **surface_uniforms(surface, view),
        "image": image,
        "matcap": upload(light.matcap[..., None], "r32f"),
        "materials": upload(light.materials[None], "rgba32f"),
        "ambient": light.ambient,
        "darkest": DARKEST,
        "exposure": light.exposure,
    }
    drawn = Draw("frame/restoring/delight.frag", uniforms, within=within)
    albedo, relit = Pass(image.size, ["rgba8"] * 2, [drawn]).outputs()
    return albedo, relit
