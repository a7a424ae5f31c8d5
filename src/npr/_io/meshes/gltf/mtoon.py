"""MToon's controls, from VRM 1.0 and 0.x."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...._base.checks import Array
from ...._base.color import to_linear, to_srgb
from ...._scene.textures import Texels, TextureMap
from .document import Document, Json, extension
from .textures import Layout

USUAL_OUTLINE = 0.002  # MToon's width, in metres or picture heights, that counts as 1
USUAL_SHADE = 0.97, 0.81, 0.86  # in VRM 0.x
UNDRAWN = (
    *("shadingShiftTexture", "outlineWidthMultiplyTexture", "uvAnimationRotationSpeedFactor"),
    *("uvAnimationScrollXSpeedFactor", "uvAnimationScrollYSpeedFactor"),
)


def _from_vrm0(entry: Json) -> Json:
    """VRM 0.x keeps Unity's property names and sRGB colours; this gives VRM 1.0's form."""
    numbers, vectors, maps = (
        entry.get(f"{kind}Properties", {}) for kind in ("float", "vector", "texture")
    )
    low, toony = numbers.get("_ShadeShift", 0), numbers.get("_ShadeToony", 0.9)
    high = 1 + (low - 1) * toony
    mtoon = {
        "shadingShiftFactor": -(low + high) / 2,
        "shadingToonyFactor": 1 - (high - low) / 2,
        "parametricRimFresnelPowerFactor": numbers.get("_RimFresnelPower", 1),
        "outlineWidthMode": "worldCoordinates" if numbers.get("_OutlineWidthMode") else "none",
        "outlineWidthFactor": numbers.get("_OutlineWidth", 0) / 100,
        # Its makers' own converter does this, as many avatars rely on light to tint their shade.
        "shadeHasLitTexture": maps.get("_ShadeTexture") in (None, maps.get("_MainTex")),
        "shadeColorFactor": to_linear(USUAL_SHADE),
        "receiveShadows": numbers.get("_ReceiveShadowRate", 1) >= 0.5,
    }
    colors = {
        "_ShadeColor": "shadeColorFactor",
        "_RimColor": "parametricRimColorFactor",
        "_OutlineColor": "outlineColorFactor",
    }
    mtoon |= {new: to_linear(vectors[old][:3]) for old, new in colors.items() if old in vectors}
    textures = {
        "_ShadeTexture": "shadeMultiplyTexture",
        "_SphereAdd": "matcapTexture",
        "_RimTexture": "rimMultiplyTexture",
    }
    return mtoon | {new: {"index": maps[old]} for old, new in textures.items() if old in maps}


def find_mtoon(document: Document, index: int) -> Json:
    """Empty for another kind of material."""
    legacy = extension(document.json, "VRM").get("materialProperties", ())
    if index < len(legacy) and legacy[index].get("shader") == "VRM/MToon":
        return _from_vrm0(legacy[index])
    return extension(document.item("materials", index), "VRMC_materials_mtoon")


def _shade(mtoon: Json, layout: Layout, lit: Array, texture: TextureMap | None) -> dict[str, Any]:
    """Shade that is the lit colour, darkened, needs no image of its own."""
    factor = np.resize(mtoon.get("shadeColorFactor", 1), 3)
    own = texture if mtoon.get("shadeHasLitTexture") else layout.laid(mtoon, "shadeMultiplyTexture")
    if own == texture and (factor <= lit).all():
        return {"shade_color": to_srgb(factor / np.maximum(lit, 1e-4))}
    return {"shade_color": to_srgb(factor), "shade_map": own or np.full((1, 1, 3), 255, np.uint8)}


def mtoon_options(
    mtoon: Json, layout: Layout, lit: Array, texture: TextureMap | None
) -> dict[str, Any]:
    """For `Material`. `lit` and `texture` make the base colour."""
    for key in UNDRAWN:
        if mtoon.get(key):
            layout.leave_out(f"the {key}")
    matcap = layout.image(mtoon.get("matcapTexture"))
    if matcap and "matcapFactor" in mtoon:
        matcap = Texels(
            "matcap", to_srgb(to_linear(matcap.array[..., :3] / 255) * mtoon["matcapFactor"])
        )
    width = mtoon.get("outlineWidthFactor", 0) * (mtoon.get("outlineWidthMode", "none") != "none")
    return {
        **_shade(mtoon, layout, lit, texture),
        "rim_map": layout.laid(mtoon, "rimMultiplyTexture"),
        "unlit": False,  # the unlit extension beside MToon is only a fallback
        "specular": 0,
        "shade_shift": np.clip(mtoon.get("shadingShiftFactor", 0), -1, 1),
        "shade_softness": np.clip(1 - mtoon.get("shadingToonyFactor", 0.9), 0, 1),
        "rim_color": to_srgb(mtoon.get("parametricRimColorFactor", 0)),
        "rim_power": max(mtoon.get("parametricRimFresnelPowerFactor", 1), 0),
        "matcap": matcap,
        "outline_width": float(np.clip(width / USUAL_OUTLINE, 0.5, 2)) * (width > 0),
        "outline_color": to_srgb(mtoon.get("outlineColorFactor", 0)),
        "receive_shadows": mtoon.get("receiveShadows", True),
    }
