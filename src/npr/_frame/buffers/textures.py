"""Given buffers as textures of their own size, restored as far as each needs."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ... import _core
from ..._analysis.buffers import noise as faults
from ..._base.checks import Array
from ..._base.images import with_alpha
from ..._geometry.view import View
from ..._gpu.graph import EDGES, Region, Texture, upload
from ..._scene.buffers import Buffers
from . import restoring

FRINGED_BEND = 3.5  # pixel widths: depth bends by more at any step that has a fringe


def _uploaded(image: Array | None) -> Texture | None:
    return None if image is None else upload(with_alpha(image), "rgba8")


def _rows(image: Array) -> Array:
    """One for each pixel."""
    return np.ascontiguousarray(image, np.float32).reshape(len(image) * image.shape[1], -1)


class GivenTextures:
    """`covered` is where there is a surface, if anywhere, and `ids` number its objects. With a
    `smooth_bend`, as `Frame` has it, passes are drawn only over the tiles that need them."""

    def __init__(
        self,
        given: Buffers,
        view: View,
        covered: Array | None,
        ids: Array | None,
        smooth_bend: float | None,
    ) -> None:
        self._given, self._view, self._covered, self._ids = given, view, covered, ids
        self._smooth_bend = smooth_bend
        self._has_normals = given.depth is not None or given.normal is not None

    @cached_property
    def depth_noise(self) -> float:
        """The errors of measured or estimated depth, in planar depth; 0 for any other."""
        depth, kind, view = self._given.depth, self._given.depth_kind, self._view
        if depth is None:
            return 0.0
        return faults.depth_noise(depth, kind, view.radius, view.is_orthographic)

    @cached_property
    def packed(self) -> Array:
        """The texels of lib/surface.glsl."""
        given, ids = self._given, self._ids
        assert self._covered is not None
        if given.depth is None:
            depth = self._covered * max(-self._view.origin[2], 1e-3)
        else:
            depth = given.depth * self._covered / np.float32(self._view.radius)
        # Id 0 on something that is there, as a segmentation's "other", is an object of its own.
        ids = None if ids is None else _rows(np.where(ids, ids, ids.max() + 1))
        normal = None if given.normal is None else _rows(given.normal)
        return _core.packed_surface(_rows(depth), normal, ids).reshape(*depth.shape, 4)

    @cached_property
    def tiles(self) -> Array | None:
        """Of the surface as it was given, if restoring it will not move its edges."""
        if self._smooth_bend is None or self.depth_noise:
            return None
        bend = min(self._smooth_bend, FRINGED_BEND * self._view.uniforms["pixel_pitch"])
        return np.asarray(_core.find_tiles(self.packed, self._view.is_orthographic, bend))

    def _defringed(self, image: Texture, surface: Texture) -> Texture:
        return restoring.defringed(image, surface, self._view, Region(self.tiles, EDGES).grown(1))

    @cached_property
    def surface(self) -> Texture:
        """With normals, if there is depth to take them from."""
        given, view, noise = self._given, self._view, self.depth_noise
        is_estimate, own_normals = given.depth_kind == "estimate", given.normal is not None
        surface = upload(self.packed, "rgba32f", "nearest")
        if given.depth is None:
            return surface
        if noise:
            restore = restoring.sharpened if is_estimate else restoring.mended
            return restore(surface, view, self.raw_color, noise, own_normals)
        if (
            steps := faults.depth_steps(given.depth, given.depth_kind, view.camera._pinhole)
        ) is not None:
            depth, steps = given.depth / view.radius, steps / view.radius
            surface = restoring.dequantised(surface, view, depth, steps, own_normals)
        elif not own_normals:
            surface = restoring.surface_pass("frame/restoring/derive_normals.frag", surface, view)
        if own_normals and self._is_antialiased:
            surface = self._defringed(surface, surface)
        return surface

    @cached_property
    def raw_color(self) -> Texture | None:
        return _uploaded(self._given.color)

    @cached_property
    def _color_noise(self) -> float:
        """A path tracer's. A camera's noise is left to the styles, as in any photograph."""
        given = self._given
        if given.color is None or self._covered is None or self.depth_noise:
            return 0.0
        return self._has_normals * faults.color_noise(given.color, given.albedo, self._covered)

    @cached_property
    def _is_antialiased(self) -> bool:
        """Whether normals and albedo were averaged over each pixel, as a path tracer's are. They
        then spill a little past the depth's silhouette."""
        depth, normal = self._given.depth, self._given.normal
        if depth is None or normal is None:
            return False
        return bool(self._color_noise) or faults.spills_past_depth(depth, normal)

    @cached_property
    def albedo(self) -> Texture | None:
        image = _uploaded(self._given.albedo)
        if image is not None and self._is_antialiased:
            return self._defringed(image, self.surface)
        return image

    def color(self, fills_frame: bool) -> Texture | None:
        """`fills_frame` if the image shows things where there is no surface."""
        image = self.raw_color
        if image is None or not self._has_normals or self.depth_noise:
            return image
        if not fills_frame:
            image = self._defringed(image, self.surface)
        if noise := self._color_noise:
            image = restoring.denoised(image, self.surface, self._view, self.albedo, noise)
        return image
