"""One view of a source as textures: everything that a style draws from."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable
from functools import cached_property, lru_cache
from typing import Any, NamedTuple, TypeVar

import numpy as np

from .._analysis import darks
from .._analysis.focus import Focus, find_focus
from .._analysis.memory import Memory
from .._base.checks import Array
from .._base.color import RGB
from .._geometry.view import View
from .._gpu.glsl import shared_number
from .._gpu.graph import EVERYWHERE, WHOLE_PAGE, Box, Region, Texture, screen, streamed, upload
from .._scene.constants import FACETED, SCANNED, SKY, SPOTLESS, SceneConstants, TableFacts, facts_of
from .lighting import Lighting
from .settings import Settings

T = TypeVar("T")
REFERENCE_SIZE = 512
OBJECTS_IN_A_ROW = int(shared_number("OBJECTS_IN_A_ROW"))
LEAST_STEP = shared_number("LEAST_STEP")
STEADY_FOCUS = 0.03  # local units by which it may stray in footage before it follows


class Samples(NamedTuple):
    """The textures behind lib/surface.glsl, with `per_side` samples to a pixel's side."""

    per_side: int
    surface: Texture
    albedo: Texture
    extras: Texture | None = None
    # Where `surface` has only the pixels' centres: every sample, and those of edge pixels.
    every: Texture | None = None
    edge_samples: Texture | None = None
    triangles: Texture | None = None  # see lib/triangles.glsl
    covered: Region = EVERYWHERE
    edge_tiles: Region = EVERYWHERE
    emission: Texture | None = None  # the part of the albedo that is emitted
    mean_albedo: Texture | None = None  # if it is at hand without a pass of its own
    painted_tiles: Region = EVERYWHERE  # where that changes


@lru_cache(maxsize=64)
def flat_texture(color: RGB) -> Texture:
    """Lookups clamp to a texture, so one texel stands for an image of one colour."""
    return upload(np.rint(np.multiply([[[*color, 1]]], 255)), "rgba8")


class Table(NamedTuple):
    texture: Texture
    facts: TableFacts


def table_of(rows: Array, load: Callable[[Array, str], Texture]) -> Table:
    return Table(table_texture(rows, load), facts_of(rows))


def table_texture(table: Array, load: Callable[[Array, str], Texture] = streamed) -> Texture:
    """`load` makes a texture that is not filtered."""
    across = min(len(table), OBJECTS_IN_A_ROW)
    spare = -len(table) % across
    padded = np.concatenate([table, table[:spare]]) if spare else table
    return load(padded.reshape(-1, across * table.shape[1], 4), "rgba32f")


class Frame:
    """Subclasses fill the textures from a scene or from buffers. Nothing is drawn until read."""

    has_depth = True
    has_normals = True
    has_surface = True  # false for a bare image
    has_albedo = True
    environment = 0.0  # up to 1, as far as it has ground, sky or walls
    declares_skin = False  # as buffers do that have a `skin_color`
    albedo_is_fitted = False  # to a colour image that came without one
    colors_change_with_view = False  # as they do if there is no scene to take `own_colors` from
    depth_noise = 0.0  # of measured or estimated depth, in planar depth
    color: Texture | None = None  # the source's own shaded image, without its noise and fringes
    fitted_diffuse: Texture | None = None  # its light, if the albedo is fitted
    widens_wires = False  # see `with_wires`
    with_glass: Frame | None = None  # if this one looks through it

    def __init__(self, view: View, constants: SceneConstants, memory: Memory | None = None) -> None:
        self.memory = memory or Memory()
        self.lasting = self.memory  # what a renderer keeps that is drawn, and not inferred
        self.view, self.constants, self.size = view, constants, view.size
        self.scale = math.sqrt(self.size[0] * self.size[1]) / REFERENCE_SIZE
        # Marks grow more slowly than the page, so that a larger picture holds more.
        self.unit = min(self.scale, math.sqrt(self.scale))
        self._shared: dict[Hashable, Any] = {}

    def shared(self, key: Hashable, build: Callable[[], T]) -> T:
        """Builds something once for all the outputs of this frame."""
        if key not in self._shared:
            self._shared[key] = build()
        result: T = self._shared[key]
        return result

    def derived(self, make: Callable[[Frame, Settings], Frame], settings: Settings) -> Frame:
        """Calls `make` on it. A plan that is kept then knows how to find that frame again."""
        return make(self, settings)

    def box_of(self, chosen: Array, margin: float) -> Box:
        """It holds the objects in a mask over the ids from 0, and `margin` pixels round them."""
        return WHOLE_PAGE

    def release(self) -> None:
        """Drops what was shared. That refers back to the frame, so its images would otherwise stay
        until the garbage collector ran."""
        shared, self._shared = self._shared, {}
        for other in shared.values():
            if isinstance(other, Frame):
                other.release()

    @property
    def cover(self) -> dict[str, Any]:
        """For lib/cover.glsl: what decides between subject and background."""
        return {"COVER_FROM_ALPHA": False}

    @cached_property
    def given_color(self) -> Texture | None:
        """The source's own shaded image, if it has one."""
        return None

    @property
    def pictured(self) -> Region:
        """Where the colour image shows more than its flat background."""
        return EVERYWHERE

    @property
    def is_orthographic(self) -> bool:
        return self.view.is_orthographic

    @property
    def radius(self) -> float:
        """The length of one local unit."""
        return self.constants.radius

    @property
    def is_plain(self) -> bool:
        """Whether all of it has one colour."""
        return self.constants.is_plain

    @property
    def glass_objects(self) -> Array:
        """For each id from 1, whether it is glass."""
        return np.zeros(0, bool)

    @property
    def has_holes(self) -> bool:
        """Whether any material is cut out or is glass, so that its triangles are not its shape."""
        return False

    @cached_property
    def matcaps(self) -> Texture:
        return streamed(self.constants.matcaps, "rgba8")

    @property
    def has_sections(self) -> bool:
        """Whether any part is the cap of a cut."""
        return False

    @property
    def has_scans(self) -> bool:
        return bool(self.table.facts.flags & SCANNED)

    @property
    def needs_folds(self) -> bool:
        """Whether they may be all that shows its form, as on a scan or where nothing is painted."""
        return True

    @property
    def has_painted_colors(self) -> bool:
        """Whether colour may change within an object."""
        return not self.is_plain

    @cached_property
    def levels(self) -> tuple[float, float, float]:
        """The dark end, middle and light end of the colour image's greys."""
        return 0.0, 0.5, 1.0

    @property
    def smooth_bend(self) -> float:
        """The most that planar depth may bend across a pixel that holds no edge."""
        return float(LEAST_STEP * self.unit * self.view.uniforms["pixel_pitch"])

    @cached_property
    def focus(self) -> Focus:
        found = self.constants.focus or find_focus(
            self.view.sightline, self.environment, self.sample_depths
        )
        if not self.memory.follows:
            return found
        return Focus(*self.memory.eased("focus", lambda: found, STEADY_FOCUS).tolist())

    @cached_property
    def tone_gamma(self) -> float:
        """Lightens a dark environment, which would otherwise fill the page with ink or paint. A
        fitted albedo is lightened too, as some shadow is always left in it, unless it is black."""
        fitted = self.albedo_is_fitted and darks.FITTED_SHARE * (1 - self._darkness)
        share = max(self.focus.environment, fitted)
        if not (share and self.has_albedo):
            return 1.0
        return float(self.of_colors("gamma", lambda: darks.tone_gamma(self.own_colors())) ** share)

    def sample_depths(self) -> Array:
        """The subject's depth in local units at points all over the page, and 0 beside it."""
        raise NotImplementedError

    def samples(self, antialias: bool) -> Samples:
        raise NotImplementedError

    def own_colors(self) -> Array:
        """A sample of the unlit colours, as (n, 3) uint8."""
        raise NotImplementedError

    def shown_colors(self) -> tuple[Array, bool]:
        """A sample of the colour image, as (n, 3) uint8, and whether any of the page is bare."""
        raise NotImplementedError

    def of_colors(self, key: Hashable, build: Callable[[], T]) -> T:
        """Builds what depends on `own_colors` alone, once for as long as those last."""
        return self.shared(key, build)

    @cached_property
    def dark_objects(self) -> Array:
        """For each id, how far its material counts as black, 0..1."""
        if self.constants.dark is not None:
            return self.constants.dark
        is_known = self.has_albedo and self.has_normals
        return np.full(len(self.constants.table), is_known and self._darkness)

    @cached_property
    def _darkness(self) -> float:
        peak = self.of_colors("peak", lambda: darks.peak_of(self.own_colors()))
        return darks.darkness(peak / 255)

    def material_image(self, name: str, antialias: bool) -> Texture | None:
        """The materials' "emission", or MToon's "shade" or "rim", if any material has it."""
        image = (self.constants.images or {}).get(name)
        return None if image is None else self.shared(name, lambda: upload(image, "rgba8"))

    def without_hulls(self, guessed_too: bool = True) -> Frame:
        """The same view without the parts that are declared to be outline hulls. A style that
        draws outlines of its own leaves out those that are guessed too."""
        return self

    def with_wires(self) -> Frame:
        """The same view, in which what is thinner than a pixel takes the pixels that it passes
        through. One sample a pixel would show it as dots. Labels never come from such a frame."""
        return self

    def with_backdrop(self) -> Frame:
        """The same view, in which any picture behind the surfaces is a part too."""
        return self

    def for_labels(self, settings: Settings) -> Frame:
        """The same view, with or without normal maps."""
        return self

    def labels_from_fine_samples(self) -> bool:
        """Whether ground truth can be read from antialiasing samples that are drawn anyway."""
        return False

    def shadow(self, settings: Settings) -> Texture | None:
        raise NotImplementedError

    def shadow_uniforms(self, settings: Settings) -> dict[str, Any]:
        """For `shadow_at` in lib/shading.glsl."""
        shadow = self.shadow(settings)
        return {
            "SHADOWS": shadow is not None,
            "NPR_SHADOW_RESIZED": shadow is not None and shadow.size != self.size,
            "shadow_texture": shadow,
        }

    @property
    def has_bare_backdrop(self) -> bool:
        """Whether given buffers show a subject with nothing but one plain colour round it."""
        return False

    def lit_by_color(self, settings: Settings) -> bool:
        """Whether light and shade come from the source's colour image, and not from lights."""
        return False

    def lighting(self, settings: Settings) -> Lighting:
        lights = self.constants.lights if settings.lights is None else settings.lights
        return self.shared(
            ("lighting", lights), lambda: Lighting(lights, self.view, self.constants)
        )

    def light_uniforms(self, settings: Settings) -> dict[str, Any]:
        """For lib/lights.glsl."""
        return self.lighting(settings).uniforms

    @cached_property
    def table(self) -> Table:
        return table_of(self.constants.table, streamed)

    def surface_uniforms(self, antialias: bool) -> dict[str, Any]:
        """For lib/view.glsl, lib/surface.glsl, lib/objects.glsl and lib/focus.glsl."""
        return self.shared(("uniforms", antialias), lambda: self._with_mean_albedo(antialias))

    def _with_mean_albedo(self, antialias: bool) -> dict[str, Any]:
        samples, uniforms = self.samples(antialias), self._sample_uniforms(antialias)
        uniforms["npr_mean_albedo"] = samples.mean_albedo or self.shared(
            ("mean albedo", samples.per_side),
            lambda: screen(
                "frame/mean_albedo.frag", self.size, "rgba8", samples.covered, **uniforms
            ),
        )
        return uniforms

    def _sample_uniforms(self, antialias: bool) -> dict[str, Any]:
        samples, emission = self.samples(antialias), self.material_image("emission", antialias)
        table, facts = self.table
        return {
            **self.view.uniforms,
            "SAMPLES": samples.per_side,
            "ANTIALIAS": antialias,
            "PLAIN": samples.albedo.size == (1, 1),
            "PREMULTIPLIED": samples.extras is not None,
            "page_size": self.size,
            "unit": self.unit,
            "npr_page_scale": self.scale,
            "npr_least_step": LEAST_STEP * self.unit,
            "surface_texture": samples.surface,
            "albedo_texture": samples.albedo,
            "CENTRES_APART": samples.every is not None,
            "sample_texture": samples.every or samples.surface,
            "edge_sample_texture": samples.edge_samples or samples.surface,
            "extras_texture": samples.extras,
            "object_table": table,
            "NPR_COMMON_ROW": facts.has_common_row,
            "npr_common_row": self.constants.table[0],
            "object_count": len(self.constants.table),
            "NPR_SKY": bool(facts.flags & SKY),
            "NPR_SKIN": facts.has_skin,
            "PHOTO_SKIN_DECLARED": self.declares_skin,
            "NPR_FACETS": bool(facts.flags & FACETED),
            "NPR_SCANS": self.has_scans,
            "NPR_WIRES": self.widens_wires,
            "NPR_SPOTLESS": bool(facts.flags & SPOTLESS),
            "depth_noise": self.depth_noise,
            "NPR_EMISSION": emission is not None,
            "npr_emission_texture": emission,
            "focus": self.focus,
            "NPR_ON_BLANK_PAPER": not self.focus.environment,
            "tone_gamma": self.tone_gamma,
            "NPR_UNEXPOSED": bool(self.tone_gamma == 1),
            "npr_scene_radius": self.constants.whole_radius,
        }
