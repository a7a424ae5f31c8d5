"""glTF materials, as an illustrator would see them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...._base.checks import Array
from ...._base.color import to_linear, to_srgb
from ...._scene.material import Material
from ...._scene.textures import Texels, TextureMap
from .document import Document, Json, extension
from .mtoon import find_mtoon, mtoon_options
from .textures import Images, Layout

DIELECTRIC = 0.04  # the reflectance of what is not metal
SHEEN_SHARE = 0.4  # of its colour, that cloth seems to have
# Extensions that are drawn, or that change only a highlight's strength or the bending of light.
UNDERSTOOD = {
    *(f"KHR_materials_{name}" for name in ("unlit", "pbrSpecularGlossiness", "specular", "ior")),
    *(f"KHR_materials_{name}" for name in ("sheen", "transmission", "volume", "emissive_strength")),
    *("KHR_materials_clearcoat", "VRMC_materials_mtoon", "KHR_xmp_json_ld"),
}
# Extensions that change nothing while this property is 0.
SWITCHES = {
    "KHR_materials_iridescence": "iridescenceFactor",
    "KHR_materials_anisotropy": "anisotropyStrength",
    "KHR_materials_diffuse_transmission": "diffuseTransmissionFactor",
    "KHR_materials_dispersion": "dispersion",
}
# Textures that are taken as one mean value, or not at all.
AVERAGED = {"sheen": "sheenColorTexture", "transmission": "transmissionTexture"}
# What glTF has no exact place for. `npr.save` keeps these in a material's extras.
EXTRA_FIELDS = (
    *("alpha_cutoff", "specular", "shininess", "subject", "role", "skin_color", "cast_shadows"),
    *("shade_color", "shade_shift", "shade_softness", "rim_color", "rim_power", "receive_shadows"),
    *("outline_width", "outline_color"),
)
UNEVEN = 0.1  # the deviation of a texture that its mean cannot stand for


@dataclass(frozen=True)
class Look:
    material: Material | None = None
    uv_set: int = 0
    to_uv: Array | None = None  # 3x3, from that set
    takes_vertex_colors: bool = True


def _own(source: Json, name: str) -> Json:
    return extension(source, f"KHR_materials_{name}")


def _report_undrawn(source: Json, layout: Layout) -> None:
    for name in source.get("extensions", {}):
        if name not in UNDERSTOOD and extension(source, name).get(
            SWITCHES.get(name, ""), name not in SWITCHES
        ):
            layout.leave_out(f"the extension {name}")
    for name, key in AVERAGED.items():
        texels = layout.image(_own(source, name).get(key))
        if texels and texels.sample[:, :3].std(axis=0).max() > UNEVEN:
            layout.leave_out(f"the pattern in the {key}")
    if "clearcoatNormalTexture" in _own(source, "clearcoat"):
        layout.leave_out("the clearcoatNormalTexture")


def _with_metal(
    glossy: Json, layout: Layout, diffuse: Array, texture: TextureMap | None
) -> tuple[Array, TextureMap | None]:
    """In the specular-glossiness model, a metal's colour is its specular one. That is white by
    default, which says nothing, so only a colour that the file states is added."""
    factor = np.array(glossy.get("specularFactor", (1, 1, 1)), float)
    specular = layout.laid(glossy, "specularGlossinessTexture")
    if specular is None and (texture or "specularFactor" not in glossy):
        return diffuse, texture
    if specular is None:
        return diffuse + (factor - DIELECTRIC).clip(0) * (1 - diffuse.max()) ** 2, None
    from PIL import Image

    under = texture or specular._replace(
        texels=Texels("texture", np.full((*specular.texels.array.shape[:2], 3), 255, np.uint8))
    )
    base = under.texels.array
    shine = np.asarray(Image.fromarray(specular.texels.array[..., :3]).resize(base.shape[1::-1]))
    decoded = to_linear(np.arange(256) / 255).astype(np.float32)
    color = decoded[base[..., :3]] * diffuse.astype(np.float32)
    room = (1 - color.max(axis=2, keepdims=True)) ** 2
    color += (decoded[shine] * factor.astype(np.float32) - DIELECTRIC).clip(0) * room
    baked = np.dstack([np.rint(255 * to_srgb(color)).astype(np.uint8), base[..., 3:]])
    return np.ones(3), under._replace(texels=Texels("texture", baked))


def _with_sheen(source: Json, layout: Layout, color: Array) -> Array:
    """Velvet and satin may have next to no base colour. The darker it is, the more these count."""
    sheen, specular = _own(source, "sheen"), _own(source, "specular")
    added = (
        SHEEN_SHARE * layout.mean(sheen.get("sheenColorTexture")) * sheen.get("sheenColorFactor", 0)
    )
    tint = layout.mean(specular.get("specularColorTexture")) * specular.get(
        "specularColorFactor", 1
    )
    added += DIELECTRIC * specular.get("specularFactor", 1) * (tint - tint.min())
    return np.asarray(color + added * (1 - color.max()) ** 2)


def _glass(source: Json, layout: Layout) -> tuple[float, Array]:
    """Its transmission, and the tint that its volume gives."""
    own, volume = _own(source, "transmission"), _own(source, "volume")
    share = float(np.clip(own.get("transmissionFactor", 0), 0, 1))
    if share and (texels := layout.image(own.get("transmissionTexture"))):
        share *= float(texels.sample[:, 0].mean())
    pbr = source.get("pbrMetallicRoughness", {})
    if share:  # Metal transmits nothing, and a material is metal unless it says otherwise.
        texels = layout.image(pbr.get("metallicRoughnessTexture"))
        metal = pbr.get("metallicFactor", 1) * (texels.sample[:, 2].mean() if texels else 1)
        share *= 1 - float(np.clip(metal, 0, 1))
    crossed = min(
        volume.get("thicknessFactor", 0) / (volume.get("attenuationDistance") or np.inf), 1
    )
    return share, np.clip(volume.get("attenuationColor", (1, 1, 1)), 0, 1) ** (
        max(crossed, 0) * share
    )


def _gloss(source: Json) -> dict[str, float]:
    pbr, glossy = source.get("pbrMetallicRoughness", {}), _own(source, "pbrSpecularGlossiness")
    coat = _own(source, "clearcoat")
    smooth = glossy.get("glossinessFactor", 1) if glossy else 1 - pbr.get("roughnessFactor", 1)
    coated = coat.get("clearcoatFactor", 0) * (1 - coat.get("clearcoatRoughnessFactor", 0))
    smooth = float(np.clip(max(smooth, coated), 0, 1))
    return {"specular": 0.7 * smooth, "shininess": 16 + 96 * smooth**2}


def _opacity(source: Json, alpha: float) -> dict[str, Any]:
    mode = source.get("alphaMode", "OPAQUE")
    # Glass of even opacity stays a surface; only what a texture thins out is cut away.
    cutoffs = {
        "OPAQUE": None,
        "MASK": source.get("alphaCutoff", 0.5),
        "BLEND": max(alpha / 2, 0.01),
    }
    return {
        "alpha": 1 if mode == "OPAQUE" else alpha,
        "alpha_cutoff": cutoffs[mode],
        "blend": mode == "BLEND",
    }


def _lit(source: Json, layout: Layout) -> dict[str, Any]:
    """The options that an unlit material has no use for."""
    options: dict[str, Any] = {**_gloss(source), "normal_map": layout.laid(source, "normalTexture")}
    if options["normal_map"]:
        options["normal_strength"] = source["normalTexture"].get("scale", 1)
    return options


def _emission(source: Json, layout: Layout) -> dict[str, Any]:
    if not any(factor := source.get("emissiveFactor", ())):
        return {}
    emission_map = layout.laid(source, "emissiveTexture")
    if emission_map is None and "emissiveTexture" in source:  # it would emission all over
        return {}
    strength = _own(source, "emissive_strength").get("emissiveStrength", 1)
    return {
        "emission": to_srgb(factor),
        "emission_map": emission_map,
        "emission_strength": np.clip(strength, 0, 1e6),
    }


def _saved_fields(source: Json) -> dict[str, Any]:
    """Other programs may put anything in `extras`."""
    own = extras.get("npr") if isinstance(extras := source.get("extras"), dict) else None
    return (
        {name: own[name] for name in EXTRA_FIELDS if name in own} if isinstance(own, dict) else {}
    )


class Materials:
    def __init__(self, document: Document) -> None:
        self._document, self._images = document, Images(document)
        self._looks: dict[int, Look] = {}

    def look(self, index: int | None) -> Look:
        if index is None:
            return Look()
        source = self._document.item("materials", index)
        if index not in self._looks:
            self._looks[index] = self._build(source, index)
        return self._looks[index]

    def _build(self, source: Json, index: int) -> Look:
        name = str(source.get("name", ""))
        layout = Layout(self._document, self._images, name or f"materials[{index}]")
        pbr, glossy = source.get("pbrMetallicRoughness", {}), _own(source, "pbrSpecularGlossiness")
        mtoon = find_mtoon(self._document, index)
        # The specular-glossiness model replaces the usual one, which is then only a fallback.
        owner, base = (glossy, "diffuse") if glossy else (pbr, "baseColor")
        factor = np.array(owner.get(f"{base}Factor", [1] * 4), float).clip(0, 1)
        color, texture = factor[:3], None
        if color.any() or source.get("alphaMode", "OPAQUE") != "OPAQUE":
            texture = layout.laid(owner, f"{base}Texture")
        options = _opacity(source, factor[3])
        options["double_sided"] = bool(source.get("doubleSided"))
        if "KHR_materials_unlit" in source.get("extensions", {}) and not mtoon:
            options |= {"unlit": True, **_gloss(source), "specular": 0}
            options |= {} if color.any() else _emission(source, layout)
        else:
            if glossy:
                color, texture = _with_metal(glossy, layout, color, texture)
            options["transmission"], tint = _glass(source, layout)
            color = _with_sheen(source, layout, color) * tint
            options |= _emission(source, layout) | _lit(source, layout)
        if mtoon:
            options |= mtoon_options(mtoon, layout, color, texture)
        if texture:
            options |= {"texture": texture.texels, "wrap": texture.wrap, "filter": texture.filter}
        options |= _saved_fields(source)
        _report_undrawn(source, layout)
        material = Material(to_srgb(color), name=name, **options)
        return Look(material, layout.uv_set, layout.to_uv, takes_vertex_colors=not mtoon)
