"""Given buffers as textures of their own size, restored as far as each needs."""

from __future__ import annotations

from functools import cached_property

from ... import _core
from ..._analysis.buffers import noise as faults
from ..._analysis.buffers.survey import BufferSurvey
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
    """`ids` number the surface's objects. `smooth_bend` is as `Frame` has it. If it `is_tiled`,
    passes are drawn only over the tiles that need them.

    The arrays are packed at once, so the caller may change them before the frame is drawn. In a
    renderer's later frames, that one pass also checks and converts them. So what is asked about
    them here is asked within `memory.held`, which spares those frames a whole converted copy.
    """

    def __init__(
        self,
        given: Buffers,
        survey: BufferSurvey,
        view: View,
        ids: Array | None,
        smooth_bend: float,
        is_tiled: bool,
        memory: Memory,
    ) -> None:
        self._arrays = arrays = given._arrays()
        self._kind, self._survey, self._view, self._memory = given.depth_kind, survey, view, memory
        self._has_normals = "depth" in arrays or "normal" in arrays
        # The errors of measured or estimated depth, in planar depth; 0 for any other.
        self.depth_noise = 0.0
        if "depth" in arrays:
            lens = self._kind, view.radius, view.is_orthographic
            self.depth_noise = memory.held(
                "depth noise", lambda: faults.depth_noise(arrays["depth"], *lens)
            )
        pitch, fringed = view.uniforms["pixel_pitch"], self._fringed()
        conversions = [arrays.conversion(name) for name in ("depth", "normal", "color", "albedo")]
        sources = (own and own.for_core for own in conversions)
        *images, tiles, self.covered, ranges = _core.pack_buffers(
            (view.size, view.is_orthographic, given.mask, ids, *sources),
            view.radius,
            max(-view.origin[2], 1e-3),
            # Id 0 on something that is there, as a segmentation's "other", is an object of its own.
            1 if ids is None else int(ids.max()) + 1,
            min(smooth_bend, FRINGED_BEND * pitch),
            fringed,
            LEAST_GAP * pitch,
        )
        for conversion, seen in zip(conversions, ranges, strict=True):
            if conversion:
                conversion.checked(seen)
        survey.covered, self.surface_texels = self.covered, images[0]
        # Restoring noisy depth moves its edges, so its tiles would be wrong.
        self.tiles = tiles if is_tiled and not self.depth_noise else None
        self._packed, self._color, self.albedo = (
            None if texels is None else streamed(texels, format)
            for texels, format in zip(images, ("rgba32f", "rgba8", "rgba8"), strict=True)
        )
        self._is_color_mended = bool(fringed & FRINGED_COLOR)

    def _fringed(self) -> int:
        if self.depth_noise or not self._has_normals:
            return 0
        averaged = FRINGED_ALBEDO | FRINGED_NORMALS if self._is_antialiased else 0
        return averaged | (0 if self._survey.backdrop == "picture" else FRINGED_COLOR)

    @cached_property
    def raw_color(self) -> Texture | None:
        if "color" not in self._arrays or not self._is_color_mended:
            return self._color
        return streamed(with_alpha(self._arrays["color"]).copy(), "rgba8")

    @cached_property
    def surface(self) -> Texture:
        """With normals, if there is depth to take them from."""
        arrays, view, noise = self._arrays, self._view, self.depth_noise
        surface, lens, own_normals = self._packed, view.camera._pinhole, "normal" in arrays
        assert surface is not None
        if "depth" not in arrays:
            return surface
        if noise:
            restore = restoring.sharpened if self._kind == "estimate" else restoring.mended
            return restore(surface, view, self.raw_color, noise, own_normals)
        rounding = self._memory.held(
            "rounding", lambda: faults.rounding_of(arrays["depth"], self._kind, lens)
        )
        if rounding:
            steps = faults.step_sizes(arrays["depth"], *rounding, lens)
            depth, steps = arrays["depth"] / view.radius, steps / view.radius
            surface = restoring.dequantised(surface, view, depth, steps, own_normals)
        elif not own_normals:
            surface = restoring.surface_pass("frame/restoring/derive_normals.frag", surface, view)
        return surface

    @cached_property
    def _color_noise(self) -> float:
        """A path tracer's. A camera's noise is left to the styles, as in any photograph."""
        arrays = self._arrays
        if "color" not in arrays or not self._has_normals or self.depth_noise:
            return 0.0

        def find() -> float:
            assert self._survey.covered is not None
            return faults.color_noise(arrays["color"], arrays.get("albedo"), self._survey.covered)

        return self._memory.held("color noise", find)

    @cached_property
    def _is_antialiased(self) -> bool:
        """Whether normals and albedo were averaged over each pixel, as a path tracer's are. They
        then spill a little past the depth's silhouette."""
        arrays = self._arrays
        if "depth" not in arrays or "normal" not in arrays:
            return False
        return bool(self._color_noise) or self._memory.held(
            "spills", lambda: faults.spills_past_depth(arrays["depth"], arrays["normal"])
        )

    @cached_property
    def color(self) -> Texture | None:
        """Without its fringes and its noise."""
        if self._color and (noise := self._color_noise):
            return restoring.denoised(self._color, self.surface, self._view, self.albedo, noise)
        return self._color
