"""One view of a source as textures: everything that a style draws from."""

from __future__ import annotations

import copy
import math
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

import numpy as np

from .._checks import Array
from .._color import RGB
from .._light import Light
from .graph import EMPTY, EVERYWHERE, Draw, Pass, Region, Texture, screen, size_in_cells, upload
from .lighting import Lighting
from .staging import Staging, table_texture
from .view import View

T = TypeVar("T")
REFERENCE_SIZE = 512
LEAST_STEP = 1.5  # as in lib/cracks.glsl


class Samples(NamedTuple):
    """The textures behind lib/surface.glsl, with `per_side` samples to a pixel's side."""

    per_side: int
    surface: Texture
    albedo: Texture
    extras: Texture | None = None
    # Where `surface` has only the pixels' centres: every sample, and those of rough pixels.
    every: Texture | None = None
    rim: Texture | None = None
    triangles: Texture | None = None  # see lib/triangles.glsl
    subject: Region = EVERYWHERE
    rough: Region = EVERYWHERE


@dataclass(frozen=True)
class Settings:
    """The common options that may differ between the outputs of one frame."""

    lights: tuple[Light, ...] | None = None
    shadows: bool | None = None
    antialias: bool = True
    background: tuple[float, float, float] | str | None = None
    seed: int = 0


def flat_texture(color: RGB) -> Texture:
    """Lookups clamp to a texture, so one texel stands for an image of one colour."""
    return upload(np.rint(np.multiply([[[*color, 1]]], 255)), "rgba8")


class Frame:
    """Subclasses fill the textures from a scene or from buffers. Nothing is drawn until read."""

    has_depth = True
    has_normals = True
    has_surface = True  # false for a bare image
    has_albedo = True
    albedo_is_fitted = False  # to a colour image that came without one
    depth_noise = 0.0  # of measured or estimated depth, in planar depth
    given_color: Texture | None = None  # the source's own shaded image, if it has one
    color: Texture | None = None  # the same, without its noise and fringes
    lit_image: Texture | None = None  # the same, for its light over the albedo

    def __init__(self, view: View, staging: Staging) -> None:
        self.view, self.staging, self.size = view, staging, view.size
        # Default widths are multiples of this, so that a larger picture is only sharper.
        self.unit = math.sqrt(self.size[0] * self.size[1]) / REFERENCE_SIZE
        self._shared: dict[Hashable, Any] = {}

    def shared(self, key: Hashable, build: Callable[[], T]) -> T:
        """Builds something once for all the outputs of this frame."""
        if key not in self._shared:
            self._shared[key] = build()
        result: T = self._shared[key]
        return result

    @property
    def cover(self) -> dict[str, Any]:
        """For lib/cover.glsl: what decides between subject and background."""
        return {"COVER_FROM_ALPHA": False}

    @property
    def levels(self) -> tuple[float, float, float]:
        """The dark end, middle and light end of the colour image's greys."""
        return 0.0, 0.5, 1.0

    @property
    def calm_curve(self) -> float:
        """The most that planar depth may bend across a pixel that holds no edge."""
        return float(LEAST_STEP * self.unit * self.view.uniforms["pixel_pitch"])

    def samples(self, antialias: bool) -> Samples:
        raise NotImplementedError

    def own_colors(self) -> Array:
        """A sample of the unlit colours, as (n, 3) uint8."""
        raise NotImplementedError

    def labels_from_fine_samples(self) -> bool:
        """Whether ground truth can be read from antialiasing samples that are drawn anyway."""
        return False

    def shadow(self, settings: Settings) -> Texture | None:
        raise NotImplementedError

    def lit_by_color(self, settings: Settings) -> bool:
        """Whether light and shade come from the source's colour image, and not from lights."""
        return False

    def lighting(self, settings: Settings) -> Lighting:
        lights = self.staging.lights if settings.lights is None else settings.lights
        return self.shared(
            ("lighting", lights), lambda: Lighting(lights, self.view, self.staging.is_room)
        )

    @cached_property
    def table(self) -> Texture:
        return table_texture(self.staging.table)

    def surface_uniforms(self, antialias: bool) -> dict[str, Any]:
        """For lib/view.glsl, lib/surface.glsl and lib/objects.glsl."""
        samples = self.samples(antialias)
        return {
            **self.view.uniforms,
            "SAMPLES": samples.per_side,
            "ANTIALIAS": antialias,
            "PLAIN": samples.albedo.size == (1, 1),
            "PREMULTIPLIED": samples.extras is not None,
            "page_size": self.size,
            "unit": self.unit,
            "surface_texture": samples.surface,
            "albedo_texture": samples.albedo,
            "CENTRES_APART": samples.every is not None,
            "sample_texture": samples.every or samples.surface,
            "rim_texture": samples.rim or samples.surface,
            "extras_texture": samples.extras,
            "object_table": self.table,
            "object_count": len(self.staging.table),
            "depth_noise": self.depth_noise,
        }


class Canvas:
    """A frame under one output's settings: what a style's passes are built on."""

    def __init__(self, frame: Frame, settings: Settings) -> None:
        self.frame, self.settings = frame, settings
        self.size, self.unit = frame.size, frame.unit
        self.uniforms = frame.surface_uniforms(settings.antialias)
        samples = frame.samples(settings.antialias)
        self.subject, self.rough = samples.subject, samples.rough
        self.lit_by_color = frame.lit_by_color(settings)
        # Without albedo and normals, light cannot be told from colour.
        self.is_photo = self.lit_by_color and not (frame.has_albedo and frame.has_normals)
        self.color, self.cover = frame.color, frame.cover
        self.transparent = settings.background == "transparent"

    @property
    def cell(self) -> int:
        """Pixels to a texel's side in the coarse maps, which broad shape and washes are kept in."""
        return max(1, round(2 * self.unit))

    @cached_property
    def reduced(self) -> Canvas:
        """For a large photograph, a canvas of about the reference size, as its tones and edges
        need no more. Read its results with `on_page`. For anything else, this canvas."""
        factor = int(self.unit + 0.25)
        if factor < 2 or self.frame.has_surface or self.color is None:
            return self
        small = copy.copy(self)
        small.size = size_in_cells(self.size, factor)
        small.unit = self.unit / factor
        small.uniforms = self.uniforms | {"page_size": small.size, "unit": small.unit}
        small.color = self.shared(
            "reduced",
            lambda: small.screen("lib/shrink.frag", "rgba8", image=self.color, FACTOR=factor),
        )
        small.cover = self.cover | {"alpha_texture": small.color}
        return small

    def near_subject(self, outline: Texture | None, inner_width: float) -> Region:
        """The subject and its lines: an outline, and inner ones, which may stray past its edge."""
        margin = 2 * inner_width + 3 * self.cell
        if outline is None or outline is EMPTY:
            return self.subject.grown(margin)
        if not outline.region.is_partial:
            return EVERYWHERE
        return self.subject.grown(max(margin, *outline.region.margin))

    def width(self, given: float | None, usual: float) -> float:
        """An option in pixels, whose default is `usual` at the reference size."""
        return max(usual * self.unit, min(usual, 0.9)) if given is None else given

    def screen(
        self, fragment: str, format: str, within: Region = EVERYWHERE, /, **uniforms: Any
    ) -> Texture:
        """A full-screen pass that can use the view and the surface."""
        return screen(fragment, self.size, format, within, **{**self.uniforms, **uniforms})

    def picture(
        self, fragment: str, within: Region = EVERYWHERE, sheet: bool = False, /, **uniforms: Any
    ) -> Texture:
        """A last pass, on the background: see lib/background.glsl. With `sheet`, there is bare
        paper round `within`, as lib/paper.glsl would draw it."""
        color = self.settings.background
        color = color if isinstance(color, tuple) else (1, 1, 1)
        uniforms = {
            **self.uniforms,
            "TRANSPARENT": self.transparent,
            "background": color,
            **uniforms,
        }
        clear = (0, 0, 0, 0) if self.transparent else (*color, 1)
        draws = [Draw(fragment, uniforms, within=within)]
        if within.is_partial and sheet and uniforms["FULL_SHEET"]:
            draws.insert(0, Draw("lib/bare_paper.frag", uniforms))
        return Pass(self.size, ["rgba8"], draws, clear).outputs()[0]

    def layers(
        self,
        fragment: str,
        names: Sequence[str],
        within: Region = EVERYWHERE,
        sheet: bool = False,
        /,
        **uniforms: Any,
    ) -> dict[str, Texture]:
        """A plan's result from one last pass: LAYER is 0 for the picture, then each of `names`."""
        return {
            name: self.picture(fragment, within, sheet and not number, **uniforms, LAYER=number)
            for number, name in enumerate(("", *names))
        }

    def shared(self, key: Hashable, build: Callable[[], T]) -> T:
        """Builds something once for all outputs that draw from the same samples."""
        return self.frame.shared((key, self.settings.antialias, self.size), build)

    @cached_property
    def light_uniforms(self) -> dict[str, Any]:
        """For lib/lights.glsl and lib/shading.glsl."""
        shadow = self.frame.shadow(self.settings)
        return {
            **self.frame.lighting(self.settings).uniforms,
            "SHADOWS": shadow is not None,
            "LIT_BY_COLOR": self.lit_by_color,
            "shadow_texture": shadow,
            "color_texture": self.frame.lit_image,
        }
