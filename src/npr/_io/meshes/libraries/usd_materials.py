"""UsdPreviewSurface as a Material."""

from __future__ import annotations

import re
import zipfile
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from ...._base.checks import Array
from ...._base.color import to_srgb
from ...._scene.material import Material
from ...._scene.textures import Texels
from ..files import Files
from ..phong import with_opacity

USUAL = {"diffuseColor": 0.18, "emissiveColor": 0.0, "opacity": 1.0, "roughness": 0.5}
WRAPS = {"clamp": "clamp", "black": "clamp", "mirror": "mirror"}
CHANNELS = {"r": 0, "g": 1, "b": 2, "a": 3}


class Binding(NamedTuple):
    """A material, and the primvars that it reads."""

    material: Material | None = None
    colors: str | None = "displayColor"
    uv: str = "st"
    to_uv: Array | None = None  # 3x3


class Materials:
    def __init__(self, files: Files, sources: dict[str, Any]) -> None:
        self._files, self._sources = files, sources
        self.binding, self._image = cache(self._binding), cache(self._read_image)

    def _read_image(self, path: str) -> Texels | None:
        if "<UDIM>" in path:
            self._files.leave_out("its UDIM textures are left out")
            return None
        if not (found := re.fullmatch(r"(?i)(.*?\.usdz)\[(.*)\]", path)):
            return self._files.image(path)
        self._files.check_allowed(found[1])
        try:
            with zipfile.ZipFile(found[1]) as package:
                entry = package.getinfo(found[2])
                # The format allows no compression, so nothing in it is larger than it is.
                data = package.read(entry) if entry.compress_type == zipfile.ZIP_STORED else b""
        except (KeyError, OSError, zipfile.BadZipFile):
            self._files.warn(f"the texture {found[2]!r} is missing")
            return None
        return self._files.decode(data, f"the texture {found[2]!r}")

    def _binding(self, path: str | None) -> Binding:
        if path is None:
            return Binding()
        name, inputs = self._sources[path]["name"], self._sources[path]["inputs"]
        if not self._sources[path]["is_preview"]:
            self._files.leave_out(
                f"the material {name!r} has no UsdPreviewSurface, and is left out"
            )
            return Binding()
        for key in (key for key, own in inputs.items() if own is None):
            self._files.leave_out(f"the nodes for the {key} of the material {name!r} are left out")
        tables = {k: v for k, v in inputs.items() if isinstance(v, dict) and k != "roughness"}
        maps = {k: image for k, v in tables.items() if (image := self._image(v["path"]))}
        values = USUAL | {k: v for k, v in inputs.items() if isinstance(v, np.ndarray)}
        values |= {
            k: tables[k]["scale"][:3] for k in ("diffuseColor", "emissiveColor") if k in maps
        }
        colors = own if isinstance(own := inputs.get("diffuseColor"), str) else None
        texture, alpha = maps.get("diffuseColor"), float(np.clip(values["opacity"], 0, 1))
        if mask := maps.get("opacity"):
            channel = CHANNELS.get(tables["opacity"]["channel"], 3)
            is_there = channel < mask.array.shape[2]
            texture = with_opacity(texture, mask.array[..., channel]) if is_there else texture
        threshold, smooth = (
            float(values.get("opacityThreshold", 0)),
            1 - float(np.clip(values["roughness"], 0, 1)),
        )
        is_opaque, glow = alpha == 1 and not mask, np.resize(values["emissiveColor"], 3).clip(0)
        first: dict[str, Any] = (
            tables[next(iter(maps))] if maps else {"wrap": ["repeat"] * 2, "primvar": "st"}
        )
        material = Material(
            to_srgb(np.resize(1 if colors else values["diffuseColor"], 3)),
            texture=texture,
            wrap=(WRAPS.get(first["wrap"][0], "repeat"), WRAPS.get(first["wrap"][1], "repeat")),
            alpha=alpha,
            alpha_cutoff=None if is_opaque else min(threshold, 1) or max(alpha / 2, 0.01),
            blend=not (is_opaque or threshold),
            emission=to_srgb(glow / max(glow.max(), 1)),
            emission_map=maps.get("emissiveColor"),
            normal_map=maps.get("normal"),
            specular=0.7 * smooth,
            shininess=16 + 96 * smooth**2,
            name=name,
        )
        return Binding(material, colors, first["primvar"], first.get("matrix"))
