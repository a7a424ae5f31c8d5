"""Given buffers as textures of their own size, restored as far as each needs."""

from __future__ import annotations

from functools import cached_property, partial

from ... import _core
from ..._analysis.buffers import noise as faults
from ..._analysis.memory import Memory
from ..._base.checks import Array
from ..._geometry.view import View
from ..._gpu.graph import EDGES, Region, Texture, streamed
from ..._scene.buffers import Buffers
from . import restoring

FRINGED_BEND = 3.5  # pixel widths: depth bends by more at any step that has a fringe


class GivenTextures:
    """`covered` is where there is a surface, if anywhere, and `ids` number its objects. With a
    `smooth_bend`, as `Frame` has it, passes are drawn only over the tiles that need them.

    The arrays are packed at once, so the caller may change them before the frame is drawn.
    """

    def __init__(
        self,
        given: Buffers,
        view: View,
        covered: Array | None,
        ids: Array | None,
        smooth_bend: float | None,
        memory: Memory,
    ) -> None:
        self._given, self._view, self._covered, self._memory = given, view, covered, memory
        self._has_normals = given.depth is not None or given.normal is not None
        # The errors of measured or estimated depth, in planar depth; 0 for any other.
        self.depth_noise = 0.0
        if given.depth is not None:
            lens = given.depth_kind, view.radius, view.is_orthographic
            self.depth_noise = memory.held(
                "depth noise", partial(faults.depth_noise, given.depth, *lens)
            )
        # Restoring noisy depth moves its edges, so its tiles would be wrong.
        bend = 0 if self.depth_noise else smooth_bend or 0
        arrays = covered, given.depth, ids, given.normal, given.color, given.albedo
        *images, self.tiles = _core.pack_buffers(
            (given.size, view.is_orthographic, *arrays),
            view.radius,
            max(-view.origin[2], 1e-3),
            # Id 0 on something that is there, as a segmentation's "other", is an object of its own.
            1 if ids is None else int(ids.max()) + 1,
            min(bend, FRINGED_BEND * view.uniforms["pixel_pitch"]),
        )
        self._packed, self.raw_color, self._raw_albedo = (
            None if texels is None else streamed(texels, format)
            for texels, format in zip(images, ("rgba32f", "rgba8", "rgba8"), strict=True)
        )

    @property
    def fringes(self) -> Region:
        return Region(self.tiles, EDGES).grown(1)

    def _defringed(self, image: Texture, surface: Texture) -> Texture:
        return restoring.defringed(image, surface, self._view, self.fringes)

    @cached_property
    def surface(self) -> Texture:
        """With normals, if there is depth to take them from."""
        given, view, noise = self._given, self._view, self.depth_noise
        is_estimate, own_normals = given.depth_kind == "estimate", given.normal is not None
        surface, lens = self._packed, view.camera._pinhole
        assert surface is not None
        if given.depth is None:
            return surface
        if noise:
            restore = restoring.sharpened if is_estimate else restoring.mended
            return restore(surface, view, self.raw_color, noise, own_normals)
        find = partial(faults.rounding_of, given.depth, given.depth_kind, lens)
        if rounding := self._memory.held("rounding", find):
            steps = faults.step_sizes(given.depth, *rounding, lens)
            depth, steps = given.depth / view.radius, steps / view.radius
            surface = restoring.dequantised(surface, view, depth, steps, own_normals)
        elif not own_normals:
            surface = restoring.surface_pass("frame/restoring/derive_normals.frag", surface, view)
        if own_normals and self._is_antialiased:
            surface = self._defringed(surface, surface)
        return surface

    @cached_property
    def color_noise(self) -> float:
        """A path tracer's. A camera's noise is left to the styles, as in any photograph."""
        given = self._given
        if given.color is None or self._covered is None or self.depth_noise:
            return 0.0
        find = partial(faults.color_noise, given.color, given.albedo, self._covered)
        return self._memory.held("color noise", find) if self._has_normals else 0.0

    @cached_property
    def _is_antialiased(self) -> bool:
        """Whether normals and albedo were averaged over each pixel, as a path tracer's are. They
        then spill a little past the depth's silhouette."""
        depth, normal = self._given.depth, self._given.normal
        if depth is None or normal is None:
            return False
        find = partial(faults.spills_past_depth, depth, normal)
        return bool(self.color_noise) or self._memory.held("spills", find)

    @cached_property
    def albedo(self) -> Texture | None:
        image = self._raw_albedo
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
        if noise := self.color_noise:
            image = restoring.denoised(image, self.surface, self._view, self.albedo, noise)
        return image
