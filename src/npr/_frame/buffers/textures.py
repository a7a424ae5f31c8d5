"""Given buffers as textures of their own size, restored as far as each needs."""

from __future__ import annotations

from functools import cached_property, partial

from ... import _core
from ..._analysis.buffers import noise as faults
from ..._analysis.memory import Memory
from ..._base.checks import Array
from ..._base.images import with_alpha
from ..._geometry.view import View
from ..._gpu.graph import Texture, streamed
from ..._scene.buffers import Buffers
from . import restoring

FRINGED_COLOR, FRINGED_ALBEDO, FRINGED_NORMALS = 1, 2, 4  # as in csrc/buffers/buffers.h
LEAST_GAP = 6  # pixel widths of depth, between two surfaces whose border has a fringe
FRINGED_BEND = 3.5  # pixel widths: depth bends by more at any step that has a fringe


class GivenTextures:
    """`covered` is where there is a surface, if anywhere, and `ids` number its objects. The
    colour `fills_frame` if it shows things where there is no surface. `smooth_bend` is as `Frame`
    has it. If it `is_tiled`, passes are drawn only over the tiles that need them.

    The arrays are packed at once, so the caller may change them before the frame is drawn.
    """

    def __init__(
        self,
        given: Buffers,
        view: View,
        covered: Array | None,
        ids: Array | None,
        fills_frame: bool,
        smooth_bend: float,
        is_tiled: bool,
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
        pitch = view.uniforms["pixel_pitch"]
        arrays = covered, given.depth, ids, given.normal, given.color, given.albedo
        *images, tiles = _core.pack_buffers(
            (given.size, view.is_orthographic, *arrays),
            view.radius,
            max(-view.origin[2], 1e-3),
            # Id 0 on something that is there, as a segmentation's "other", is an object of its own.
            1 if ids is None else int(ids.max()) + 1,
            min(smooth_bend, FRINGED_BEND * pitch),
            self._fringed(fills_frame),
            LEAST_GAP * pitch,
        )
        # Restoring noisy depth moves its edges, so its tiles would be wrong.
        self.tiles = tiles if is_tiled and not self.depth_noise else None
        self._packed, self._color, self.albedo = (
            None if texels is None else streamed(texels, format)
            for texels, format in zip(images, ("rgba32f", "rgba8", "rgba8"), strict=True)
        )
        self._is_color_mended = bool(self._fringed(fills_frame) & FRINGED_COLOR)

    def _fringed(self, fills_frame: bool) -> int:
        if self.depth_noise or not self._has_normals:
            return 0
        averaged = FRINGED_ALBEDO | FRINGED_NORMALS if self._is_antialiased else 0
        return averaged | (0 if fills_frame else FRINGED_COLOR)

    @cached_property
    def raw_color(self) -> Texture | None:
        if self._given.color is None or not self._is_color_mended:
            return self._color
        return streamed(with_alpha(self._given.color).copy(), "rgba8")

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
        return surface

    @cached_property
    def _color_noise(self) -> float:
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
        return bool(self._color_noise) or self._memory.held("spills", find)

    @cached_property
    def color(self) -> Texture | None:
        """Without its fringes and its noise."""
        if self._color and (noise := self._color_noise):
            return restoring.denoised(self._color, self.surface, self._view, self.albedo, noise)
        return self._color
