"""A frame made from given buffers, or from a photograph. What is missing is derived."""

from __future__ import annotations

import copy
import math
from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from ..._analysis.buffers import exposure, probes
from ..._analysis.buffers.objects import compact_ids, sample_step
from ..._analysis.memory import Memory
from ..._analysis.skin import Skin, as_bytes
from ..._base.checks import Array, Size
from ..._geometry.view import View
from ..._gpu.graph import (
    EDGES,
    EVERYWHERE,
    PAINTED,
    Pass,
    Region,
    Texture,
    screen,
    streamed,
    upload,
)
from ..._scene.buffers import Buffers
from ..._scene.constants import SceneConstants, plain_row
from ..._scene.mesh import PLAIN
from ..frame import Frame, Samples, flat_texture
from ..scenes.batches import draws_on_cpu
from ..settings import Settings
from . import restoring
from .backdrop import with_sky, with_sky_row
from .constants import estimated, sphere_of, with_skin
from .delighting import delit
from .textures import GivenTextures

T = TypeVar("T")
STEADY_LEVELS = 0.04  # by which they may stray in footage before they follow


def _surer(kept: Skin | None, fresh: Skin | None) -> Skin | None:
    """In footage, a figure keeps its skin when it turns its face away."""
    return fresh if kept is None or (fresh and fresh.strength > kept.strength) else kept


def _leave_out_blank_depth(given: Buffers) -> None:
    """Only until a renderer has seen a surface. From then on, blank depth is a view of nothing."""
    if given.depth is not None and not given.depth.max():
        if set(given._arrays()) == {"depth"}:
            raise ValueError("depth is 0, NaN or infinite everywhere: there is nothing to draw")
        given.depth = None


class BufferFrame(Frame):
    def __init__(self, given: Buffers, size: Size) -> None:
        self.given = given
        memory = given._memory or Memory()
        if "sphere" not in memory and given._constants is None:
            _leave_out_blank_depth(given)
        camera = given._lens
        self._passes = passes = set(given._arrays())
        self.has_depth, self.has_albedo = "depth" in passes, "albedo" in passes
        self.has_normals = self.has_depth or "normal" in passes
        self._survey = survey = given._survey()
        self.has_surface = survey.has_surface
        self._color_fills_frame = survey.backdrop == "picture"
        sphere = sphere_of(given, survey, memory)
        own_view = view = View(camera, *sphere)
        if size != own_view.size:
            view = View(camera.resized(size), *sphere)
        super().__init__(view, SceneConstants(*sphere, plain_row(), None), memory)
        tiling = self.smooth_bend, draws_on_cpu() and view is own_view
        self._textures = textures = GivenTextures(
            given, survey, own_view, self.ids, *tiling, memory
        )
        self.covered = textures.covered
        self.constants = given._constants or estimated(given, textures, self.ids, own_view, memory)
        self.colors_change_with_view = self.constants.colors is None
        self.declares_skin = given.skin_color is not None
        if self.declares_skin or given._constants is None:
            skin = memory.revised("skin", lambda: survey.skin, _surer)
            self.constants = with_skin(self.constants, skin)
        self.depth_noise, color, self._albedo = (
            textures.depth_noise,
            textures.color,
            textures.albedo,
        )
        self._covered_albedo: Texture | None = None
        if color and self._gain != 1 and not survey.fits_light:
            color = screen("frame/exposed.frag", color.size, "rgba8", image=color, gain=self._gain)
        self.color = self._resized(color or (None if self.has_normals else self._albedo))
        if color and survey.fits_light:
            within = EVERYWHERE if self._color_fills_frame else Region(textures.tiles)
            parts = delit(color, textures.surface, own_view, survey, self._gain, within)
            self._albedo, self.fitted_diffuse = parts.albedo, self._resized(parts.diffuse)
            self._covered_albedo = parts.covered_albedo if view is own_view else None
            self.has_albedo = self.albedo_is_fitted = True

    @cached_property
    def given_color(self) -> Texture | None:
        return self._resized(self._textures.raw_color) or self.color

    @property
    def is_blank(self) -> bool:
        """Whether it shows nothing, as a simulator's first frame may."""
        if self.covered is not None:
            return not self.covered.any()
        colors = self._survey.seen_colors
        return bool((colors == colors[:1]).all())

    @cached_property
    def ids(self) -> Array | None:
        """As the surface has them."""
        ids = self.given.id
        return ids if ids is None or self.given._constants is not None else compact_ids(ids)

    def sample_depths(self) -> Array:
        if not self.has_depth:
            return np.zeros(0)
        step = sample_step(texels := self._textures.surface_texels)
        return np.asarray(texels[::step, ::step, 0])

    def given_depth(self) -> Array:
        """In local units at each pixel of the page, as it is before any restoring."""
        depth = self._textures.surface_texels[..., 0]
        rows, columns = (
            ((np.arange(wanted) + 0.5) * own / wanted).astype(int)
            for own, wanted in zip(depth.shape, self.size[::-1], strict=True)
        )
        return np.asarray(depth[np.ix_(rows, columns)])

    def _resized(self, image: Texture | None) -> Texture | None:
        if image is None or image.size == self.size:
            return image
        return screen("frame/resize.frag", self.size, "rgba8", image=image, page_size=self.size)

    @property
    def cover(self) -> dict[str, Any]:
        return {"COVER_FROM_ALPHA": self._color_fills_frame, "alpha_texture": self.color}

    @cached_property
    def _gain(self) -> float:
        if (declared := self.given.exposure) is not None:
            return declared
        return math.exp(
            self.memory.eased("gain", lambda: math.log(self._survey.exposure), STEADY_LEVELS)
        )

    @cached_property
    def levels(self) -> tuple[float, float, float]:
        def find() -> Array:
            return exposure.grey_levels(np.minimum(self._survey.seen_colors * self._gain, 1))

        low, middle, high = self.memory.eased("levels", find, STEADY_LEVELS).tolist()
        return low, middle, high

    @cached_property
    def _samples(self) -> Samples:
        albedo = self._resized(self._albedo) or self.color or flat_texture(PLAIN.color)
        if not self.has_surface:
            return Samples(1, upload(np.array([[[1, 0, 0, 1]]]), "rgba32f", "nearest"), albedo)
        surface = self._textures.surface
        if surface.size != self.size:
            surface = restoring.surface_pass(
                "frame/restoring/resample.frag", surface, self.view, HAS_DEPTH=self.has_depth
            )
        whole = Samples(1, surface, albedo, mean_albedo=self._covered_albedo)
        if (tiles := self._textures.tiles) is None:
            return whole
        # A colour image may be drawn, or give lines, where the other buffers have nothing.
        bounded = self.color is None or (
            self.has_albedo and self.has_normals and not self._color_fills_frame
        )
        covered = Region(tiles) if bounded else EVERYWHERE
        # Normals that were derived or restored may have creases that the given ones had not.
        edges = Region(tiles) if isinstance(surface.origin, Pass) else Region(tiles, EDGES)
        # A fitted albedo may also change where only the normal does.
        painted = Region(tiles, PAINTED | EDGES) if bounded else EVERYWHERE
        return whole._replace(covered=covered, edge_tiles=edges, painted_tiles=painted)

    @property
    def pictured(self) -> Region:
        if self._color_fills_frame:
            return EVERYWHERE
        return Region(self._textures.tiles)

    def samples(self, antialias: bool) -> Samples:
        return self._samples

    def with_backdrop(self) -> Frame:
        is_surface = self.has_albedo and self.has_normals and self.color is not None
        if not (self._color_fills_frame and is_surface):
            return self
        return self.shared("with backdrop", self._with_sky)

    def _with_sky(self) -> BufferFrame:
        twin = copy.copy(self)
        for name in ("table", "dark_objects"):  # these have an entry for each id
            vars(twin).pop(name, None)
        twin._shared = {}
        twin.constants = with_sky_row(self.constants, 1 if self.ids is None else self.ids.max() + 1)
        assert self.given.color is not None
        assert self.covered is not None
        behind = probes.sample(self.given.color, ~self.covered, len(self.own_colors()) // 2)[:, :3]
        colors = np.vstack([self.own_colors(), self.memory.held("sky colors", lambda: behind)])
        twin.constants = replace(twin.constants, colors=colors)
        twin.tone_gamma, twin._darkness = self.tone_gamma, self._darkness
        twin._samples, twin.fitted_diffuse = with_sky(self, len(twin.constants.table))
        return twin

    def own_colors(self) -> Array:
        if self.constants.colors is not None:
            return self.constants.colors
        return self.memory.held("colors", self._sample_colors)

    def shown_colors(self) -> tuple[Array, bool]:
        color = self.given.color
        is_cut_out = color is not None and color.shape[2] == 4 and color[::8, ::8, 3].min() < 128
        return as_bytes(self._survey.seen_colors * self._gain), bool(
            is_cut_out or self.has_bare_backdrop
        )

    def of_colors(self, key: Hashable, build: Callable[[], T]) -> T:
        is_held = self.constants.colors is None
        return self.memory.held(key, build) if is_held else self.shared(key, build)

    def _sample_colors(self) -> Array:
        image = self.given.color if self.given.albedo is None else self.given.albedo
        if self.albedo_is_fitted and len(unlit := self._survey.light.unlit):
            return as_bytes(unlit * self._gain)
        if image is None or self.covered is None or not self.covered.any():
            return np.rint(np.multiply([PLAIN.color], 255)).astype(np.uint8)
        return np.asarray(probes.sample(image, self.covered, exposure.SAMPLED_COLORS)[:, :3])

    @property
    def has_bare_backdrop(self) -> bool:
        return not (self._color_fills_frame or self.covered is None or self.covered.all())

    def lit_by_color(self, settings: Settings) -> bool:
        if settings.lights is not None:
            if not self.has_normals:
                raise ValueError("lights needs a mesh, or depth or normal buffers, to shine on")
            return False
        can_relight = self.has_normals and {"albedo", "shadow"} <= self._passes
        return self.color is not None and not can_relight

    def shadow(self, settings: Settings) -> Texture | None:
        shadow = self.given.shadow
        usable = settings.lights is None or settings.lights == self.constants.lights
        if settings.shadows is False or shadow is None or not usable:
            if settings.shadows:
                raise ValueError(
                    "shadows=True needs a mesh, or a shadow buffer made under the same lights"
                )
            return None
        return self.shared("shadow", lambda: streamed(shadow[..., None], "r32f"))
