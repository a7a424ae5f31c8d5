"""glTF materials, with MToon's controls from VRM 1.0 and 0.x."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...._base.checks import Array
from ...._base.color import to_linear, to_srgb
from ...._scene.material import Material, Texels
from .document import Document, Json, data_uri, extension

_WRAPS = {10497: "repeat", 33071: "clamp", 33648: "mirror"}
USUAL_OUTLINE = 0.002  # MToon's width, in metres or picture heights, that counts as 1


@dataclass(frozen=True)
class Look:
    material: Material | None = None
    uv_set: int = 0
    uv_matrix: Array | None = None  # 2x3


def _uv_matrix(transform: Json) -> Array:
    angle = transform.get("rotation", 0)
    turn = np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])
    return np.column_stack([turn * transform.get("scale", (1, 1)), transform.get("offset", (0, 0))])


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
        "receiveShadows": numbers.get("_ReceiveShadowRate", 1) >= 0.5,
    }
    colors = {
        "_ShadeColor": "shadeColorFactor",
        "_RimColor": "parametricRimColorFactor",
        "_OutlineColor": "outlineColorFactor",
    }
    mtoon |= {new: to_linear(vectors[old][:3]) for old, new in colors.items() if old in vectors}
    textures = {"_ShadeTexture": "shadeMultiplyTexture", "_SphereAdd": "matcapTexture"}
    return mtoon | {new: {"index": maps[old]} for old, new in textures.items() if old in maps}


def _mean(texture: Texels | None) -> Array:
    return (
        np.ones(3)
        if texture is None
        else to_linear(texture.array[::8, ::8, :3] / 255).mean(axis=(0, 1))
    )


class Materials:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._images: dict[int, Texels | None] = {}
        self._looks: dict[int, Look] = {}

    def look(self, index: int | None) -> Look:
        if index is None:
            return Look()
        source = self._document.item("materials", index)
        if index not in self._looks:
            self._looks[index] = self._build(source, index)
        return self._looks[index]

    def _image(self, reference: Json | None) -> Texels | None:
        document = self._document
        if not reference:
            return None
        texture = document.item("textures", reference["index"])
        index = texture.get("source", extension(texture, "EXT_texture_webp").get("source"))
        if index is None:
            document.files.warn(
                f"textures[{reference['index']}] has no image in a supported format"
            )
            return None
        image = document.item("images", index)
        if index not in self._images:
            data = (
                data_uri(image["uri"])
                if "uri" in image
                else bytes(document.view(image["bufferView"]))
            )
            if data is None:
                self._images[index] = document.files.image(document.reference(image["uri"]))
            else:
                self._images[index] = document.files.decode(data, f"the texture images[{index}]")
        return self._images[index]

    def _mtoon(self, source: Json, index: int, lit: Array) -> dict[str, Any]:
        """`lit` is the mean base colour, as Material states shade relative to it."""
        mtoon = extension(source, "VRMC_materials_mtoon")
        legacy = extension(self._document.json, "VRM").get("materialProperties", ())
        if index < len(legacy) and legacy[index].get("shader") == "VRM/MToon":
            mtoon = _from_vrm0(legacy[index])
        if not mtoon:
            return {}
        shade = _mean(self._image(mtoon.get("shadeMultiplyTexture"))) * mtoon.get(
            "shadeColorFactor", 0
        )
        matcap = self._image(mtoon.get("matcapTexture"))
        if matcap and "matcapFactor" in mtoon:
            matcap = Texels(
                "matcap", to_srgb(to_linear(matcap.array[..., :3] / 255) * mtoon["matcapFactor"])
            )
        width = mtoon.get("outlineWidthFactor", 0) * (
            mtoon.get("outlineWidthMode", "none") != "none"
        )
        return {
            "unlit": False,  # the unlit extension beside MToon is only a fallback
            "specular": 0,
            "shade_color": to_srgb(shade / np.maximum(lit, 1e-4)),
            "shade_shift": np.clip(mtoon.get("shadingShiftFactor", 0), -1, 1),
            "shade_softness": np.clip(1 - mtoon.get("shadingToonyFactor", 0.9), 0, 1),
            "rim_color": to_srgb(mtoon.get("parametricRimColorFactor", 0)),
            "rim_power": max(mtoon.get("parametricRimFresnelPowerFactor", 5), 0),
            "matcap": matcap,
            "outline_width": float(np.clip(width / USUAL_OUTLINE, 0.5, 2)) * (width > 0),
            "outline_color": to_srgb(mtoon.get("outlineColorFactor", 0)),
            "receive_shadows": mtoon.get("receiveShadows", True),
        }

    def _build(self, source: Json, index: int) -> Look:
        pbr = source.get("pbrMetallicRoughness", {})
        glossy = extension(source, "KHR_materials_pbrSpecularGlossiness")
        factor = np.clip(glossy.get("diffuseFactor", pbr.get("baseColorFactor", [1.0] * 4)), 0, 1)
        reference = glossy.get("diffuseTexture", pbr.get("baseColorTexture"))
        unlit = "KHR_materials_unlit" in source.get("extensions", {})
        if not factor[:3].any() and any(source.get("emissiveFactor", ())):  # all its colour is glow
            factor = np.array([*source["emissiveFactor"], factor[3]])
            reference, unlit = source.get("emissiveTexture"), True
        texture = self._image(reference)
        sampler = (
            self._document.item("textures", reference["index"]).get("sampler") if texture else None
        )
        wraps = {} if sampler is None else self._document.item("samplers", sampler)
        smooth = 1 - float(
            np.clip(pbr.get("roughnessFactor", 1 - glossy.get("glossinessFactor", 0)), 0, 1)
        )
        mode = source.get("alphaMode", "OPAQUE")
        # Glass of even opacity stays a surface; only what a texture thins out is cut away.
        cutoffs = {
            "OPAQUE": None,
            "MASK": source.get("alphaCutoff", 0.5),
            "BLEND": max(factor[3] / 2, 0.01),
        }
        options = {
            "texture": texture,
            "wrap": (_WRAPS[wraps.get("wrapS", 10497)], _WRAPS[wraps.get("wrapT", 10497)]),
            "alpha": 1 if mode == "OPAQUE" else factor[3],
            "alpha_cutoff": cutoffs[mode],
            "blend": mode == "BLEND",
            "double_sided": bool(source.get("doubleSided")),
            "unlit": unlit,
            "specular": 0 if unlit else 0.7 * smooth,
            "shininess": 16 + 96 * smooth**2,
            "name": str(source.get("name", "")),
        }
        options |= self._mtoon(source, index, factor[:3] * _mean(texture))
        material = Material(to_srgb(factor[:3]), **options)
        if texture is None:
            return Look(material)
        transform = extension(reference, "KHR_texture_transform")
        return Look(
            material, transform.get("texCoord", reference.get("texCoord", 0)), _uv_matrix(transform)
        )
