"""Materials that are nearly black. An illustrator paints them dark grey, to leave room below for
their shade and their lines. The black parts of a lighter material, such as pupils, stay black."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._analysis.darks import DARK
from .._base.checks import Array
from .._gpu.glsl import shared_number
from .._gpu.graph import EVERYWHERE, Region, Texture, screen
from .frame import Frame, table_texture

LIFT, UNLIFTED = shared_number("DARK_LIFT"), shared_number("UNLIFTED")
ALBEDOS = "albedo_texture", "npr_mean_albedo"


def lifted_colors(frame: Frame) -> Array:
    """Its `own_colors` as frame/lifted.frag may have them."""
    colors = frame.own_colors()
    lift = LIFT * (255 - colors.max(axis=1, keepdims=True) / UNLIFTED).clip(0)
    lifted = np.rint(colors + lift).astype(np.uint8)
    if frame.dark_objects.min() == 1:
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
        within = covered if is_mean or uniforms["SAMPLES"] == 1 else EVERYWHERE
        return screen("frame/lifted.frag", image.size, "rgba8", within, **uniforms, **own)

    return {name: lifted(uniforms[name], name == "npr_mean_albedo") for name in ALBEDOS}
