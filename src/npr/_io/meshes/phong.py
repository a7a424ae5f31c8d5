"""The Phong materials of OBJ, FBX, Collada and 3DS files, as a Material."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..._base.checks import Array
from ..._base.color import to_srgb
from ..._scene.material import Material
from ..._scene.textures import Texels

BLACK = 0.02
GREY = 0.03  # the most that the channels of a grey image differ by, on average
BUMP_SLOPE = 0.3  # the usual slope that a height map is given, as files do not state its height


def _with_mask(texture: Texels | None, mask: Texels) -> Texels | None:
    """Opacity is a mask's alpha, or else its grey. Exporters also name the colour texture here to
    mean its alpha, even if that is opaque."""
    is_colour = mask is texture or np.ptp(mask.sample[:, :3], axis=1).mean() > GREY
    is_colour = is_colour or (texture is not None and np.array_equal(mask.array, texture.array))
    if mask is texture or (is_colour and mask.least_alpha == 1):
        return texture
    return with_opacity(texture, mask.array[..., 3 if mask.least_alpha < 1 else 1])


def with_opacity(texture: Texels | None, alpha: Array) -> Texels:
    from PIL import Image

    color = np.full((*alpha.shape, 3), 255, np.uint8) if texture is None else texture.array[..., :3]
    fitted = Image.fromarray(alpha).resize((color.shape[1], color.shape[0]))
    return Texels("texture", np.dstack([color, np.asarray(fitted)]))


def _as_normal_map(bump: Texels) -> Texels:
    """Exporters put normal maps and height maps under one name. Only the first kind is blue."""
    red, green, blue = bump.sample[:, :3].mean(axis=0)
    if blue > max(red, green) + 0.1:
        return bump
    height = bump.array[..., 1].astype(np.float32)
    down, across = (np.roll(height, -1, axis) - np.roll(height, 1, axis) for axis in (0, 1))
    slopes = np.hypot(across, down)
    usual = slopes[slopes > 0].mean() if slopes.any() else 1
    normals = np.dstack([-across, down, np.full_like(height, usual / BUMP_SLOPE)])
    normals /= np.linalg.norm(normals, axis=2, keepdims=True)
    return Texels("normal_map", np.rint(128 + 127 * normals).astype(np.uint8))


def _unit(color: Array) -> Array:
    color = np.resize(np.nan_to_num(color), 3)
    return np.asarray(color / (255 if color.max() > 2 else 1)).clip(0, 1)


@dataclass
class Phong:
    """Colours are sRGB, unless `is_linear`."""

    name: str
    diffuse: Array
    specular: Array
    emissive: Array
    shininess: float
    alpha: float
    wrap: str | tuple[str, str] = "repeat"
    bump_strength: float = 1.0
    maps: dict[str, Texels | None] = field(default_factory=dict)  # diffuse, alpha, emissive, bump
    is_linear: bool = False

    def material(self, has_uv: bool) -> Material:
        maps = self.maps if has_uv else {}
        texture, color, specular = maps.get("diffuse"), _unit(self.diffuse), _unit(self.specular)
        color = to_srgb(color) if self.is_linear else color
        if texture:  # exporters leave any colour beside it, black included, and viewers show it
            color = np.ones(3)
        elif color.max() < BLACK < np.ptp(specular):  # a metal
            color = specular
        if mask := maps.get("alpha"):
            texture = _with_mask(texture, mask)
        options: dict[str, Any] = {}
        # Exporters disagree on whether 0 or 1 is opaque, but none means an invisible surface.
        if 0 < self.alpha < 1:
            options = {"alpha": self.alpha, "blend": True, "alpha_cutoff": self.alpha / 2}
        emission = np.resize(np.nan_to_num(self.emissive), 3).clip(0)
        if self.is_linear:
            emission = to_srgb(emission / max(emission.max(), 1))
        if emission_map := maps.get("emissive"):
            options |= {
                "emission_map": emission_map,
                "emission": emission.clip(0, 1) if emission.any() else (1.0,) * 3,
            }
        elif "emissive" not in self.maps:
            options["emission"] = emission / max(emission.max(), 1)
        if bump := maps.get("bump"):
            options |= {
                "normal_map": _as_normal_map(bump),
                "normal_strength": np.clip(self.bump_strength, -10, 10),
            }
        return Material(
            color,
            texture=texture,
            wrap=self.wrap,
            specular=min(float(specular.mean()), 0.6),
            shininess=max(self.shininess, 16) if self.shininess > 1 else 48,
            name=self.name,
            **options,
        )
