"""A frame made from given buffers, or from a photograph. What is missing is derived."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from .._base.checks import Array, Size
from .._base.color import LUMA
from .._base.images import with_alpha
from .._geometry.view import View
from .._gpu.graph import EDGES, EVERYWHERE, Pass, Region, Texture, read, screen, upload
from .._scene.buffers import Buffers, probes
from .._scene.buffers.interpreting import coverage
from .._scene.buffers.lens import AHEAD, ASSUMED_FOV, assumed_camera
from .._scene.camera import Camera
from .._scene.constants import FACETED, SceneConstants, object_rows
from .._scene.mesh import PLAIN
from . import restoring
from .batches import draws_on_cpu
from .frame import Frame, Samples, flat_texture
from .given import GivenTextures
from .memory import Memory
from .settings import Settings

MAX_ID = 2**16  # larger ids are renumbered, to keep the object table small
# A photograph's brightest colours are raised to EXPOSED: wholly if they are under the first of
# UNDEREXPOSED, and not at all over the second. FLAT does so for its darkest over its brightest.
BRIGHTEST_PERCENTILE, EXPOSED, DARKEST_RAISED = 99.5, 0.97, 0.03
UNDEREXPOSED, FLAT = (0.55, 0.85), (0.5, 0.75)
FLAT_CURVED_SHALLOW = 1e-5, 1.5e-3, 0.15  # the most that neighbouring normals turn by: 1 - cosine
STEADY_LEVELS = 0.04  # by which they may stray in footage before they follow
SAMPLED_COLORS = 6000
SAMPLE_SIDE = 96  # of the grid of pixels that a scene's layout is judged from


def _is_backdrop(color: Array, where: Array) -> bool:
    """Whether the colour is flat at `where`, as a renderer's background is."""
    sample = probes.sample(color, where, SAMPLED_COLORS)[:, :3].astype(np.int16)
    return not len(sample) or bool(np.median(abs(sample - np.median(sample, axis=0))) < 2)


def _in_same_units(kept: SceneConstants, fresh: SceneConstants) -> SceneConstants:
    """Marks are fixed in local units, so those must last for a whole shot."""
    table = fresh.table.copy()
    table[:, 1, :3] = (table[:, 1, :3] * fresh.radius + fresh.centre - kept.centre) / kept.radius
    known = min(len(table), len(kept.table))
    table[:known, 3, 3] = kept.table[:known, 3, 3]
    return replace(kept, table=table)


class BufferFrame(Frame):
    _fitted_sample: Texture | None = None

    def __init__(self, given: Buffers, size: Size, memory: Memory) -> None:
        self.given = given
        if given.depth is not None and not given.depth.any() and given._constants is None:
            if set(given._arrays()) == {"depth"}:
                raise ValueError("depth is 0, NaN or infinite everywhere: there is nothing to draw")
            given.depth = None
        self.has_depth = given.depth is not None
        self.has_normals = self.has_depth or given.normal is not None
        self.has_albedo = given.albedo is not None
        self.covered = coverage(given._arrays())
        self.has_surface = self.covered is not None
        if given.camera is not None:
            camera = given.camera.resized(given.size)
        elif self.has_depth:
            camera = assumed_camera(given.size, given._fov or ASSUMED_FOV)
        else:
            camera = Camera.orthographic(*AHEAD, 2).resized(given.size)
        constants = given._constants or memory.revised(
            "constants", self._estimate_constants(camera), _in_same_units
        )
        super().__init__(
            View(camera.resized(size), constants.centre, constants.radius), constants, memory
        )
        own_view = View(camera, constants.centre, constants.radius)
        bend = self.smooth_bend if size == given.size and draws_on_cpu() else None
        self._textures = textures = GivenTextures(given, own_view, self.covered, self._ids, bend)
        self.depth_noise = textures.depth_noise = memory.held(
            ("depth noise", given.depth_kind), lambda: textures.depth_noise
        )
        color, albedo = textures.color(self._color_fills_frame), textures.albedo
        if self._gain > 1 and color:
            color = screen("frame/exposed.frag", color.size, "rgba8", image=color, gain=self._gain)
        self.color = self.lit_image = self._resized(color or (None if self.has_normals else albedo))
        self.given_color = self._resized(textures.raw_color) or self.color
        if color and not (albedo or self._color_fills_frame) and (parts := textures.delit(color)):
            albedo, self.lit_image = parts.albedo, self._resized(parts.relit)
            self._fitted_sample = parts.sample
            self.has_albedo = self.albedo_is_fitted = True
        self._albedo = albedo

    @cached_property
    def _ids(self) -> Array | None:
        ids = self.given.id
        if ids is None or ids.max() < MAX_ID or self.given._constants is not None:
            return ids
        return (np.unique(ids, return_inverse=True)[1].reshape(ids.shape) + 1) * (ids > 0)

    @property
    def _sample_step(self) -> int:
        return max(1, round(math.sqrt(self.given.size[0] * self.given.size[1]) / SAMPLE_SIDE))

    def sample_depths(self) -> Array:
        if self.given.depth is None:
            return np.zeros(0)
        sample = self.given.depth[:: self._sample_step, :: self._sample_step]
        return np.asarray(sample / self.constants.radius)

    def _estimate_constants(self, camera: Camera) -> SceneConstants:
        """Finds the scene's size and each object's centre from a sample of the pixels."""
        given, step = self.given, self._sample_step
        seen = given.depth > 0 if given.depth is not None else self.covered
        if seen is None or not seen.any():
            return SceneConstants(
                np.array([0, 0, -1.0]), 1.0, object_rows([PLAIN], np.zeros((1, 3))), None
            )
        step = step if seen[::step, ::step].any() else 1
        y, x = np.multiply(np.nonzero(seen[::step, ::step]), step)
        depth = np.ones(len(x)) if given.depth is None else given.depth[y, x].astype(np.float64)
        points = np.linalg.solve(camera.K, [x, y, np.ones(len(x))])
        points = np.vstack([points[:2], depth]) if camera.is_orthographic else points * depth
        points = points.T @ camera.world_to_camera[:3, :3] + camera.eye
        low, high = np.percentile(points, [1, 99], axis=0)
        centre = (low + high) / 2
        radius = max(float(np.linalg.norm(high - low)) / 2, 1e-3 * float(depth.min()))
        ids = np.ones(len(x), int) if self._ids is None else np.maximum(self._ids[y, x], 1)
        counts = np.maximum(np.bincount(ids), 1)
        anchors = np.transpose(
            [np.bincount(ids, c) / counts for c in ((points - centre) / radius).T]
        )
        table = object_rows([PLAIN] * (len(counts) - 1), anchors[1:])
        table[:, 3, 3] = FACETED * self._faceted(len(counts))[1:]
        return SceneConstants(centre, radius, table, None)

    def _faceted(self, count: int) -> Array:
        """For each id, whether its normals are those of a curved shape that is shaded flat."""
        if self.given.normal is None or self.covered is None:
            return np.zeros(count, bool)
        rows = slice(None, None, 2 * self._sample_step)
        normals, covered = self.given.normal[rows], self.covered[rows]
        both = covered[:, 1:] & covered[:, :-1]
        turns = 1 - np.einsum("yxk,yxk->yx", normals[:, 1:], normals[:, :-1])[both]
        ids = np.ones(len(turns), int) if self._ids is None else self._ids[rows, 1:][both]
        kinds = np.digitize(turns, FLAT_CURVED_SHALLOW) + 4 * ids.clip(1, count - 1).astype(int)
        flat, curved, shallow, sharp = np.bincount(kinds, minlength=4 * count).reshape(-1, 4).T
        return np.asarray((flat > 2 * (curved + shallow)) & (2 * shallow > curved + sharp))

    def _resized(self, image: Texture | None) -> Texture | None:
        if image is None or image.size == self.size:
            return image
        return screen("frame/resize.frag", self.size, "rgba8", image=image, page_size=self.size)

    @cached_property
    def _color_fills_frame(self) -> bool:
        """Whether the colour image shows things where the other buffers have none."""
        given = self.given
        if self.covered is None:
            return True
        if given.color is None or given.mask is not None:
            return False
        return not _is_backdrop(given.color, ~self.covered)

    @property
    def cover(self) -> dict[str, Any]:
        return {"COVER_FROM_ALPHA": self._color_fills_frame, "alpha_texture": self.color}

    @cached_property
    def _seen_colors(self) -> Array:
        """A sample of the image, as (n, 3) in 0..1."""
        image = self.given.albedo if self.given.color is None else self.given.color
        assert image is not None
        step = max(1, min(image.shape[:2]) // 64)
        sample = with_alpha(image[::step, ::step])
        seen = sample[..., 3] > 127
        if self.covered is not None and not self._color_fills_frame:
            seen &= self.covered[::step, ::step]
        return np.asarray(sample[seen][:, :3] / 255)

    @cached_property
    def _gain(self) -> float:
        """What brightens an underexposed photograph. One with little range is meant to be flat."""
        is_photo = self.given.color is not None and self.given.albedo is None
        if not (is_photo and self._color_fills_frame and len(self._seen_colors)):
            return 1.0
        low, high = np.percentile(self._seen_colors.max(axis=1), [2, BRIGHTEST_PERCENTILE])
        share = np.interp(high, UNDEREXPOSED, [1, 0]) * np.interp(low / (high + 1e-6), FLAT, [1, 0])
        wanted = math.log(EXPOSED / max(high, DARKEST_RAISED)) * share * (high > DARKEST_RAISED)
        return math.exp(self.memory.eased("gain", wanted, STEADY_LEVELS))

    @cached_property
    def levels(self) -> tuple[float, float, float]:
        greys = np.minimum(self._seen_colors * self._gain, 1) @ LUMA
        low, middle, high = np.percentile(greys, [2, 50, 98]) if len(greys) else (0, 0.5, 1)
        # An image with little range is meant to be flat, and stretching it would show its noise.
        trust = np.clip((high - low - 0.1) / 0.3, 0, 1)
        wanted = np.array([trust * low, 0.5 + trust * (middle - 0.5), 1 + trust * (high - 1)])
        low, middle, high = self.memory.eased("levels", wanted, STEADY_LEVELS).tolist()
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
        if (tiles := self._textures.tiles) is None:
            return Samples(1, surface, albedo)
        # A colour image may be drawn, or give lines, where the other buffers have nothing.
        bounded = self.color is None or (
            self.has_albedo and self.has_normals and not self._color_fills_frame
        )
        covered = Region(tiles) if bounded else EVERYWHERE
        # Normals that were derived or restored may have creases that the given ones had not.
        edges = Region(tiles) if isinstance(surface.origin, Pass) else Region(tiles, EDGES)
        return Samples(1, surface, albedo, covered=covered, edge_tiles=edges)

    @property
    def pictured(self) -> Region:
        if self._color_fills_frame:
            return EVERYWHERE
        return Region(self._textures.tiles)

    def samples(self, antialias: bool) -> Samples:
        return self._samples

    def own_colors(self) -> Array:
        if self.constants.colors is not None:
            return self.constants.colors
        return self.memory.held("colors", self._sample_colors)

    def _sample_colors(self) -> Array:
        image = self.given.color if self.given.albedo is None else self.given.albedo
        if self._fitted_sample:
            return np.asarray(read([(self._fitted_sample, 3)])[0][0])
        if image is None or self.covered is None or not self.covered.any():
            return np.rint(np.multiply([PLAIN.color], 255)).astype(np.uint8)
        return np.asarray(probes.sample(image, self.covered, SAMPLED_COLORS)[:, :3])

    @property
    def has_bare_backdrop(self) -> bool:
        return not (self._color_fills_frame or self.covered is None or self.covered.all())

    def lit_by_color(self, settings: Settings) -> bool:
        if settings.lights is not None:
            if not self.has_normals:
                raise ValueError("lights needs a mesh, or depth or normal buffers, to shine on")
            return False
        can_relight = self.has_normals and not (
            self.given.albedo is None or self.given.shadow is None
        )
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
        return self.shared("shadow", lambda: upload(shadow[..., None], "r32f"))
