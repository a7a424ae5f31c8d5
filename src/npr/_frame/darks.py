"""Materials that are nearly black. An illustrator paints them dark grey, to leave room below for
their shade and their lines. The black parts of a lighter material, such as pupils, stay black."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._base.checks import Array
from .._geometry.geometry import Geometry
from .._gpu.glsl import shared_number
from .._gpu.graph import EVERYWHERE, Region, Texture, screen
from .._scene.material import Material
from .._scene.mesh import Mesh
from .frame import DARK, Frame, peak_of, table_texture

LIFT, UNLIFTED = shared_number("DARK_LIFT"), shared_number("UNLIFTED")
COLOR_SAMPLES = 1000
ALBEDOS = "albedo_texture", "npr_mean_albedo"


def _has_own_look(material: Material) -> bool:
    is_toon = material.shade_color or material._matcap or any(material.rim_color)
    return bool(material.unlit or material.blend or is_toon)


def _is_dark(mesh: Mesh) -> bool:
    peak = max(mesh.material.color)
    if texels := mesh.material._texture:
        peak *= texels._cached("peak", lambda: peak_of(texels.sample))
    if mesh.colors is not None:
        peak *= peak_of(mesh.colors[:: len(mesh.colors) // COLOR_SAMPLES + 1])
    return peak < DARK and not _has_own_look(mesh.material)


def dark_meshes(geometry: Geometry) -> Array:
    """For each mesh, whether it is dark. An outline hull is meant to be black, and so is not."""
    dark, surface = np.array([_is_dark(mesh) for mesh in geometry.meshes]), geometry.surface
    if dark.any() and surface.one_sided.any():
        dark[surface.face_mesh[geometry.objects.inverted]] = False
    return dark


def lifted_colors(frame: Frame) -> Array:
    """Its `own_colors` as frame/lifted.frag may have them."""
    colors = frame.own_colors()
    lift = LIFT * (255 - colors.max(axis=1, keepdims=True) / UNLIFTED).clip(0)
    lifted = np.rint(colors + lift).astype(np.uint8)
    if frame.dark_objects.all():
        return np.asarray(lifted)
    return np.vstack([colors, lifted[colors.max(axis=1) < 255 * DARK]])


def dark_flags(frame: Frame) -> Texture:
    """For lib/darks.glsl."""
    flags = frame.dark_objects[:, None, None] * np.ones(4, np.float32)
    return frame.shared("dark flags", lambda: table_texture(flags))


def lifted_albedo(frame: Frame, uniforms: dict[str, Any], covered: Region) -> dict[str, Texture]:
    """What takes the place of the albedo, and of its mean, among the `uniforms`."""

    def lifted(image: Texture, is_mean: bool) -> Texture:
        own = {"image": image, "MEAN": is_mean, "dark_objects": dark_flags(frame)}
        within = covered if is_mean else EVERYWHERE
        return screen("frame/lifted.frag", image.size, "rgba8", within, **uniforms, **own)

    return {name: lifted(uniforms[name], name == "npr_mean_albedo") for name in ALBEDOS}
