"""How a batch of faces gets its colour, in the forms that the two rasterisers take."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..._base.checks import Array
from ..._base.color import to_linear
from ..._scene.mesh import Mesh
from ..._scene.textures import TextureMap
from .mip_levels import CUTOUT, LINEAR, SRGB, Sampled

FAINTEST = 1 / 512
OPAQUE = 0.98  # the alpha from which a blended surface hides what is behind it
GLASS_COLOR = np.array([0.42, 0.68, 0.9])  # linear: an illustrator's clear glass is pale blue


class Emission(NamedTuple):
    """A second colour, which is drawn into an image of its own."""

    factor: tuple[float, ...] = (0.0, 0.0, 0.0)  # linear
    map: Sampled | None = None


class MaterialState(NamedTuple):
    texture: Sampled | None
    alpha_low: float = 0.0  # samples with alpha outside low..high are skipped
    alpha_high: float = 2.0
    blend: bool = False
    solid: bool = True  # it writes depth, normal and id
    colored: bool = True
    is_translucent: bool = False  # none of it is OPAQUE
    is_glass: bool = False
    normal_map: Sampled | None = None
    normal_strength: float = 1.0
    emission: Emission = Emission()
    # MToon's maps. Each takes the emission's place when its image is wanted.
    shade: Emission = Emission()
    rim: Emission = Emission((1.0, 1.0, 1.0))

    @property
    def needs_uv(self) -> bool:
        return bool(
            self.texture or self.normal_map or self.emission.map or self.shade.map or self.rim.map
        )

    # A blended surface is drawn in three parts, so that its translucent part can hide nothing.

    @property
    def opaque_part(self) -> MaterialState | None:
        if not self.blend:
            return self
        return None if self.is_translucent else self._replace(alpha_low=max(self.alpha_low, OPAQUE))

    @property
    def translucent_color(self) -> MaterialState:
        return self._replace(
            alpha_low=FAINTEST, alpha_high=max(self.alpha_low, OPAQUE), solid=False
        )

    @property
    def translucent_shape(self) -> MaterialState:
        return self._replace(alpha_high=OPAQUE, colored=False)

    @property
    def for_rasteriser(self) -> tuple[object, ...]:
        texture, emission_map, normal_map = (
            own and own.for_rasteriser for own in (self.texture, self.emission.map, self.normal_map)
        )
        flags = self.solid, self.colored, self.blend, self.alpha_low, self.alpha_high
        return *flags, texture, self.emission.factor, emission_map, normal_map, self.normal_strength

    @property
    def uniforms(self) -> dict[str, Any]:
        """For lib/base_color.glsl, lib/normal_map.glsl and frame/surface.frag."""
        emission_map, normal_map = self.emission.map, self.normal_map
        return {
            "TEXTURED": self.texture is not None,
            "CUTOUT": self.alpha_low > 0 or self.alpha_high <= 1,
            "BLEND": self.blend,
            "EMISSION_MAP": emission_map is not None,
            "NORMAL_MAP": normal_map is not None,
            "base_texture": self.texture and self.texture.for_opengl,
            "alpha_range": (self.alpha_low, self.alpha_high),
            "emission_factor": self.emission.factor,
            "emission_map": emission_map and emission_map.for_opengl,
            "emission_matrix": emission_map and emission_map.map.matrix,
            "normal_map": normal_map and normal_map.for_opengl,
            "normal_matrix": normal_map and normal_map.map.matrix,
            "normal_strength": self.normal_strength,
        }


def state_of(mesh: Mesh) -> MaterialState:
    material, opacity = mesh.material, mesh._opacity

    def sampled(texture: TextureMap | None, kind: int = SRGB) -> Sampled | None:
        laid = material._laid(texture)
        return laid and Sampled(laid, kind)

    texture = None
    if laid := material._laid(material._texture):
        has_holes = laid.texels.least_alpha < 1 and (opacity.is_cut_out or opacity.is_blended)
        is_cut = has_holes and not opacity.is_blended and opacity.alpha > 0
        texture = Sampled(
            laid, CUTOUT if has_holes else SRGB, opacity.cutoff / opacity.alpha if is_cut else 0
        )
    state = MaterialState(
        texture,
        opacity.cutoff * opacity.is_cut_out,
        blend=opacity.is_blended,
        is_translucent=opacity.is_blended and opacity.greatest < OPAQUE,
        is_glass=opacity.is_glass,
    )
    if material._normal_map and material.normal_strength and not material.unlit:
        state = state._replace(
            normal_map=sampled(material._normal_map, LINEAR),
            normal_strength=material.normal_strength,
        )
    if any(material.emission) and material.emission_strength:
        factor = to_linear(material.emission) * material.emission_strength
        state = state._replace(
            emission=Emission(tuple(factor.tolist()), sampled(material._emission_map))
        )
    if material._shade_map:
        factor = to_linear(material.shade_color or (1, 1, 1))
        state = state._replace(shade=Emission(tuple(factor.tolist()), sampled(material._shade_map)))
    if material._rim_map:
        state = state._replace(rim=state.rim._replace(map=sampled(material._rim_map)))
    return state


def tints_of(meshes: tuple[Mesh, ...]) -> Array:
    """(n, 4): each material's linear colour and alpha."""
    tints = np.ones((len(meshes), 4), np.float32)
    clear = np.array([[mesh.material.transmission * min(mesh.material.color)] for mesh in meshes])
    tints[:, :3] = to_linear([mesh.material.color for mesh in meshes]) * GLASS_COLOR**clear
    # What glass emits would be lost in its own pale colour.
    tints[:, :3] *= [[1 - m.material.transmission * max(m.material.emission)] for m in meshes]
    tints[:, 3] = [mesh._opacity.alpha for mesh in meshes]
    return tints
