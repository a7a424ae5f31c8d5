"""What a style's passes are built on."""

from __future__ import annotations

import copy
import math
from collections.abc import Callable, Hashable, Sequence
from functools import cached_property, partial
from typing import Any, TypeVar

from .._base.options import Options
from .._gpu.graph import EMPTY, EVERYWHERE, WHOLE_PAGE, Draw, Pass, Region, Texture, screen
from .darks import lifted_albedo
from .frame import Frame, table_texture
from .part_rows import OWN
from .settings import Settings

T = TypeVar("T")
LEAST_SHRINKING, BROAD_TEXEL = 1.2, 2  # the second in units
BOX_MARGIN = 16  # units; lines thin out where they crowd within about this
# Before a layer's name among a plan's results: the marks of that layer that may hang over other
# parts, on nothing. See _render/mixing.py.
OVERHANG = "overhang of "
PAPER = "bare paper"  # among a plan's results too, if it has a paper of its own
ON_NOTHING = {"TRANSPARENT": True, "FULL_PAPER": False, "IS_OVERHANG": True}


class Canvas:
    """A frame under one output's settings: what a style's passes are built on.

    With `thinning`, lines get thinner in the distance. With `lifts_darks`, materials that are
    nearly black are lightened, so that their shade and their lines can show. With
    `proportional`, the unit grows in step with the page.
    """

    def __init__(
        self,
        frame: Frame,
        settings: Settings,
        thinning: bool = False,
        lifts_darks: bool = False,
        proportional: bool = False,
    ) -> None:
        self.frame, self.settings = frame, settings
        self.given_frame = frame  # before it was prepared for a picture
        self.size, self.thinning = frame.size, thinning
        self.unit = settings.fixed_unit or (frame.scale if proportional else frame.unit)
        self.is_fast, self._least_shrinking = settings.is_fast, 0
        # A plan for some parts seeks edges, and paints, only near them.
        self.box = WHOLE_PAGE
        if settings.rows:
            self.box = frame.box_of(settings.rows.standing == OWN, BOX_MARGIN * max(self.unit, 1))
        own = {"thinning": thinning, "unit": self.unit}
        own |= {"ANTIALIAS": settings.antialias, "NPR_FAST": self.is_fast}
        self.uniforms: dict[str, Any] = frame.surface_uniforms(settings.supersamples) | own
        samples = frame.samples(settings.supersamples)
        self.is_lifted = lifts_darks and bool(frame.dark_objects.any()) and not self.lit_by_color
        if self.is_lifted:
            self.uniforms |= self.shared(
                "lifted", lambda: lifted_albedo(frame, self.uniforms, samples.covered)
            )
        self.covered, self.edge_tiles = samples.covered, samples.edge_tiles.inside(self.box)
        self.painted_tiles = samples.painted_tiles.inside(self.box)
        self.color, self.cover = frame.color, frame.cover
        self.transparent = settings.background == "transparent"
        self.uniforms |= self._part_uniforms()

    def _part_uniforms(self) -> dict[str, Any]:
        """For lib/parts.glsl, and for the lines that materials give themselves."""
        rows, facts = self.settings.rows, self.frame.table.facts
        has_widths = facts.has_own_outlines and not (rows and rows.sets_width)
        uniforms: dict[str, Any] = {
            "NPR_OWN_WIDTHS": has_widths,
            "NPR_OWN_COLORS": facts.has_own_outlines and not (rows and rows.sets_color),
            "widest_outline": facts.widest_outline if has_widths else 1,
            "NPR_PARTS": rows is not None,
        }
        if rows:
            uniforms["part_table"] = self.frame.shared(rows, lambda: table_texture(rows.texels))
            uniforms["part_count"] = len(rows.standing)
        return uniforms

    def without_thinning(self) -> Canvas:
        other = copy.copy(self)
        other.thinning, other.uniforms = False, self.uniforms | {"thinning": False}
        return other

    @property
    def background(self) -> tuple[float, float, float]:
        color = self.settings.background
        return color if isinstance(color, tuple) else (1, 1, 1)

    @cached_property
    def lit_by_color(self) -> bool:
        return self.frame.lit_by_color(self.settings)

    @cached_property
    def is_photo(self) -> bool:
        """Without albedo and normals, light cannot be told from colour."""
        return self.lit_by_color and not (self.frame.has_albedo and self.frame.has_normals)

    @property
    def cell(self) -> int:
        """Pixels to a texel's side in the coarse maps, which broad shape and washes are kept in."""
        return max(1, round(2 * self.unit))

    @cached_property
    def downsampled(self) -> Canvas:
        """For a large photograph, a canvas whose unit is one pixel, as its tones and edges need no
        more. Read its results with `on_page`. For anything else, this canvas."""
        return self._shrunk(self._least_shrinking or self.unit)

    @cached_property
    def loose(self) -> Canvas:
        """For what is drawn loosely from a large photograph: this canvas, but `downsampled` by a
        whole factor, to no less than half a unit to a pixel."""
        other = copy.copy(self)
        for name in ("downsampled", "downsampled_whole"):
            vars(other).pop(name, None)
        other._least_shrinking = math.ceil(self.unit - 0.25) if self.is_photo else 0
        return other

    @cached_property
    def broad(self) -> Canvas:
        """The same for what changes only over many units, such as the way that strokes run."""
        return self._shrunk(BROAD_TEXEL * self.unit)

    @cached_property
    def downsampled_whole(self) -> Canvas:
        """The same for marks, which are shrunk only by a whole factor, or they would blur."""
        return self._shrunk(self._least_shrinking or int(self.unit + 0.25))

    def _shrunk(self, factor: float) -> Canvas:
        if factor < LEAST_SHRINKING or self.frame.has_surface or self.color is None:
            return self
        small = copy.copy(self)
        small.size = math.ceil(self.size[0] / factor), math.ceil(self.size[1] / factor)
        small.unit = self.unit / factor
        small.uniforms = self.uniforms | {"page_size": small.size, "unit": small.unit}
        own = {"image": self.color, "FACTOR": math.ceil(factor)}
        shrink = partial(small.screen, "frame/shrink.frag", "rgba8", **own)
        small.color = self.frame.shared(("shrunk", small.size), shrink)
        small.cover = self.cover | {"alpha_texture": small.color}
        return small

    @property
    def pictured(self) -> Region:
        """Where there is more than a flat backdrop. For a rendered image this may be less than
        `covered`, which is all that a style must draw."""
        return self.frame.pictured if self.is_photo else self.covered

    def near_covered(
        self, lines: Texture, margin: float = 1, covered: Region | None = None
    ) -> Region:
        """The covered pixels with a margin, and their lines, which stray past their edge."""
        covered = covered or self.covered
        if lines is EMPTY:
            return covered.grown(margin)
        if not lines.region.is_partial:
            return EVERYWHERE
        return covered.grown(max(margin, *lines.region.margin))

    def width(self, o: Options, name: str, usual: float) -> float:
        """An option in pixels, whose default is `usual` at the reference size."""
        return float(o.given_or(name, max(usual * self.unit, min(usual, 0.9))))

    def screen(
        self, fragment: str, format: str, within: Region = EVERYWHERE, /, **uniforms: Any
    ) -> Texture:
        """A full-screen pass that can use the view and the surface."""
        return screen(fragment, self.size, format, within, **{**self.uniforms, **uniforms})

    def cracks(self, fragment: str, margin: int = 0, /, **uniforms: Any) -> Texture:
        """A pass over the edge pixels. Where there is glass, it runs again for its edges."""
        draws = [Draw(fragment, self.uniforms | uniforms, within=self.edge_tiles.grown(margin))]
        if front := self.frame.with_glass:
            antialias = self.settings.supersamples
            own = self.uniforms | front.surface_uniforms(antialias) | {"unit": self.unit} | uniforms
            within = front.samples(antialias).edge_tiles.grown(margin)
            draws.append(Draw(fragment, own, blend="max", within=within))
        return Pass(self.size, ["rgba8"], draws).outputs()[0]

    def picture(
        self, fragment: str, within: Region = EVERYWHERE, on_paper: bool = False, /, **uniforms: Any
    ) -> Texture:
        """A last pass, on the background: see lib/background.glsl. With `on_paper`, there is bare
        paper round `within`, as lib/paper.glsl would draw it."""
        color = self.background
        uniforms = {
            **self.uniforms,
            "TRANSPARENT": self.transparent,
            "background": color,
            **uniforms,
        }
        clear = (0, 0, 0, 0) if uniforms["TRANSPARENT"] else (*color, 1)
        draws = [Draw(fragment, uniforms, within=within.inside(self.box))]
        if within.is_partial and on_paper and uniforms["FULL_PAPER"]:
            draws.insert(0, Draw("frame/bare_paper.frag", uniforms))
        return Pass(self.size, ["rgba8"], draws, clear).outputs()[0]

    def layers(
        self,
        fragment: str,
        names: Sequence[str],
        within: Region = EVERYWHERE,
        on_paper: bool = False,
        /,
        **uniforms: Any,
    ) -> dict[str, Callable[[], Texture]]:
        """A plan's result from one last pass: LAYER is 0 for the picture, then each of `names`."""
        layers: dict[str, Callable[[], Texture]] = {
            name: partial(
                self.picture, fragment, within, on_paper and not number, **uniforms, LAYER=number
            )
            for number, name in enumerate(("", *names))
        }
        if uniforms.get("FULL_PAPER") and uniforms.get("paper_tile"):
            layers[PAPER] = partial(self.picture, "frame/bare_paper.frag", **uniforms)
        if self.settings.rows and "lines" in names:
            own = uniforms | ON_NOTHING | {"LAYER": 1 + names.index("lines")}
            lines = partial(self.picture, fragment, within, **own)
            layers |= {OVERHANG: lines, OVERHANG + "lines": lines}
        return layers

    def shared(self, key: Hashable, build: Callable[[], T]) -> T:
        """Builds something once for all outputs that draw from the same samples. What is built for
        a box may be right only there."""
        sampling = (
            self.settings.antialias,
            self.is_fast,
            self.size,
            self.unit,
            self._least_shrinking,
        )
        is_whole = self.box is WHOLE_PAGE or (key, sampling) in self.frame._shared
        return self.frame.shared((key, sampling) if is_whole else (key, sampling, self.box), build)

    @cached_property
    def light_uniforms(self) -> dict[str, Any]:
        """For lib/lights.glsl and lib/shading.glsl."""
        return {
            **self.frame.light_uniforms(self.settings),
            **self.frame.shadow_uniforms(self.settings),
            "LIT_BY_COLOR": self.lit_by_color,
            "color_texture": self.frame.color,
            "NPR_LIGHT_FITTED": self.frame.albedo_is_fitted,
            "npr_diffuse_texture": self.frame.fitted_diffuse,
        }
