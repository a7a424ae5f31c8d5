"""Lines as a pen draws them, for every style.

Shaders find the edges: outlines as cracks between pixels, and folds and colour edges as edgels. The
C tracer chains those into smooth curves, thins them where they crowd, and tapers their ends.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from .._analysis.spots import PALE_TO_DARK
from .._base.options import MAX_LINE_WIDTH
from .._frame.canvas import Canvas
from .._gpu.graph import (
    EMPTY,
    EVERYWHERE,
    Draw,
    Pass,
    Texture,
    screen,
    size_in_cells,
)
from . import fast_lines, parts, photos, smoothing
from .tracer import Edges, Tracing, only_spots

# Lengths are in units. A line with free ends fades out at about its shortest, and one gives way to
# an earlier line that is within its merging distance.
SHORTEST_OUTLINE, SHORTEST_FOLD, SHORTEST_MARK, SHORTEST_BEVEL = 9, 8, 5, 16
OUTLINE_MERGING, HARD_MERGING, INNER_MERGING = 1.5, 2.4, 2.6
SENSOR_MERGING = 7
DENSITY_CELL, SPOT_SIZE = 6, 6
CROWDED = 0.13, 0.36  # the length of line in a square unit, where density starts and is full
USUAL_CURVATURE, USUAL_CONTRAST = 0.04, 0.09  # from which folds and colour edges get a line
USUAL_CHANCE, SHORTEST_BOUNDARY = 0.1, 14  # the same for a photograph's edges, and their length
PAINTED_DETAIL = 0.6  # up to which no line comes from a change too slow to count as painted
FAST_DETAIL = 0.5  # up to which a fast frame has no bevels, and only the folds that it needs
TAP_SPACING = 0.8  # pixels, across an edge of colour
# A normal map's folds must be this much deeper in a line drawing, where no shade explains them.
NORMAL_MAP_GAIN = 1.6
WIDEST_SPOT = 56.0  # pixels at 512 x 512
NO_SPOTS, ALBEDO_SPOTS, PHOTO_SPOTS = range(3)  # as in lib/spots.glsl
LONGEST_BRIDGE = 12  # pixels; as in csrc/trace/cracks.c


class Lines(NamedTuple):
    """Traced lines, as lib/lines.glsl reads them."""

    texture: Texture = EMPTY
    reach: float = 1

    @property
    def uniforms(self) -> dict[str, Any]:
        return {"lines": self.texture, "line_reach": self.reach}


def _by_detail(usual: float, detail: float) -> float:
    return float(usual * 4 ** (1 - 2 * detail))


def outlines(canvas: Canvas, cracks: Texture, widest: float, samples: int | None = None) -> Edges:
    """The edges in a pass of lib/cracks.glsl."""
    unit = max(canvas.unit, 0.5)
    samples = samples or canvas.uniforms["SAMPLES"]
    # A line of whole pixels cannot thin to grey, so more of them must give way.
    merging = max(
        OUTLINE_MERGING * unit, 0 if canvas.settings.antialias else HARD_MERGING * unit**0.5
    )
    widest = min(widest * canvas.uniforms["widest_outline"], max(widest, MAX_LINE_WIDTH))
    return Edges(cracks, samples, (1, 1), widest, SHORTEST_OUTLINE * unit, merging)


def line_density(canvas: Canvas, outline: Edges | None) -> Texture:
    """A small map of how closely outlines lie: see lib/line_density.glsl."""
    if outline is None or canvas.is_fast:
        return EMPTY
    cell = max(2, round(DENSITY_CELL * canvas.unit))
    size = size_in_cells(canvas.size, cell)

    def build() -> Texture:
        # With one sample a pixel, the pixels on both sides of a line have its crack.
        length = canvas.unit * outline.samples / 2
        within = outline.texture.region.in_cells(cell)
        density = screen(
            "effects/inking/line_length.frag",
            size,
            "rgba8",
            within,
            cracks=outline.texture,
            cell=cell,
            crack_length=length,
        )
        return screen(
            "effects/inking/line_density.frag", size, "rgba8", density=density, limits=CROWDED
        )

    return canvas.shared(("density", outline.texture), build)


def hand_outlines(
    canvas: Canvas, paper: dict[str, Any], width: float, swell: float
) -> Edges | None:
    """An outline whose pressure varies by `swell`. At 1 it is a brush's."""
    if not (width and canvas.frame.has_surface):
        return None
    widest = min((1.25 + swell) * width, MAX_LINE_WIDTH)
    cracks = canvas.cracks(
        "effects/inking/hand_cracks.frag",
        **paper,
        **canvas.cover,
        brush_width=width,
        swell=swell,
        IS_BRUSH=swell == 1,
        widest=widest,
    )
    return outlines(canvas, cracks, widest)


def _has_subtle_lines(canvas: Canvas, detail: float, is_needed: bool = False) -> bool:
    """Whether folds and bevels can be sought, and are worth their passes."""
    is_spared = canvas.is_fast and detail <= FAST_DETAIL and not is_needed
    return canvas.frame.has_normals and not (canvas.frame.depth_noise or is_spared)


def folds(
    canvas: Canvas,
    width: float,
    detail: float,
    density: Texture,
    normal_maps_only: bool = False,
    is_needed: bool = False,
) -> Edges | None:
    """The bottoms of a surface's narrow valleys. A fast frame has them too if they are needed, by
    the style or by the frame."""
    frame = canvas.frame
    is_needed = is_needed or frame.needs_folds
    if not (width and detail and _has_subtle_lines(canvas, detail, is_needed)):
        return None
    coarse = smoothing.smooth_normals(canvas)
    is_field = canvas.is_fast and fast_lines.fits_a_field(width, coarse.cell)
    found = screen(
        "effects/inking/fold_field.frag" if is_field else "effects/inking/fold_edgels.frag",
        coarse.texture.size,
        "rgba8",
        coarse.texture.region,
        **canvas.uniforms,
        **coarse.uniforms,
        NORMAL_MAPS_ONLY=normal_maps_only,
        screen_curvature=smoothing.screen_curvature(canvas),
        threshold=_by_detail(USUAL_CURVATURE, detail)
        * (NORMAL_MAP_GAIN if normal_maps_only else 1),
        line_density_texture=density,
    )
    shortest = SHORTEST_FOLD * math.sqrt(canvas.unit * frame.scale)
    kind = fast_lines.Field if is_field else Edges
    return kind(found, 0, (coarse.cell, coarse.cell), width, shortest, INNER_MERGING * canvas.unit)


def bevels(canvas: Canvas, width: float, detail: float) -> Edges | None:
    """The middles of rounded edges."""
    frame = canvas.frame
    if not (width and frame.has_depth and _has_subtle_lines(canvas, detail)):
        return None
    coarse = smoothing.smooth_normals(canvas)
    edgels = canvas.shared(
        "bevels",
        lambda: screen(
            "effects/inking/bevel_edgels.frag",
            coarse.texture.size,
            "rgba8",
            coarse.texture.region,
            **canvas.uniforms,
            **coarse.uniforms,
            stride=max(1, round(2 * frame.scale / coarse.cell)),
        ),
    )
    shortest = SHORTEST_BEVEL * math.sqrt(canvas.unit * frame.scale)
    return Edges(
        edgels, 0, (coarse.cell, coarse.cell), width, shortest, INNER_MERGING * canvas.unit
    )


def light_borders(canvas: Canvas, of_shadows: bool) -> Edges | None:
    """Where a surface turns from the light, or else the borders of cast shadows."""
    if canvas.is_photo or not canvas.frame.has_normals:
        return None
    own = canvas.light_uniforms | {"OF_SHADOWS": of_shadows}
    edgels = canvas.screen("effects/inking/light_edgels.frag", "rgba8", canvas.covered, **own)
    unit = max(canvas.unit, 0.5)
    return Edges(edgels, 0, (1, 1), 1, SHORTEST_OUTLINE * unit, INNER_MERGING * unit)


def spot_uniforms(canvas: Canvas) -> dict[str, Any]:
    """For lib/spots.glsl."""
    frame = canvas.frame
    if frame.color and not frame.has_albedo:
        return {"SPOTS": PHOTO_SPOTS, "surroundings": photos.scales(canvas).broad}
    if not frame.has_albedo or not frame.has_painted_colors or canvas.is_fast:
        return {"SPOTS": NO_SPOTS}
    blurred = smoothing.blurred(
        canvas.uniforms["npr_mean_albedo"], SPOT_SIZE * canvas.unit, canvas.covered.grown(1)
    )
    return {"SPOTS": ALBEDO_SPOTS, "surroundings": blurred, "pale_to_dark": PALE_TO_DARK}


def spots(canvas: Canvas) -> Texture | None:
    """Red is how far an inker fills in the small dark thing that a pixel is on."""
    uniforms = spot_uniforms(canvas)
    if not uniforms["SPOTS"]:
        return None
    uniforms |= canvas.uniforms | canvas.cover
    drawn = Draw("effects/inking/spots.frag", uniforms, within=canvas.covered)
    (found,) = Pass(canvas.size, ["rgba8"], [drawn]).outputs()
    # The limit grows in step with the page, so that the same marks are spots at any size.
    return only_spots(found, WIDEST_SPOT * max(canvas.unit, canvas.frame.scale))


def marks(canvas: Canvas, width: float, detail: float, density: Texture) -> Edges | None:
    """Borders between colours, and thin dark lines in a texture or a photograph."""
    frame, unit = canvas.frame, max(canvas.unit, 0.5)
    if not (width and detail and (frame.color or frame.has_albedo)) or frame.is_plain:
        return None
    if not frame.has_albedo:
        edgels = photos.boundaries(canvas)
        cell = canvas.size[0] / edgels.size[0], canvas.size[1] / edgels.size[1]
        chance = USUAL_CHANCE * 2.5 ** (1 - 2 * detail)
        return Edges(edgels, 0, cell, width, SHORTEST_BOUNDARY * unit, INNER_MERGING * unit, chance)
    image = canvas.uniforms["npr_mean_albedo"]
    spacing, within = TAP_SPACING * max(math.sqrt(unit), 1), canvas.covered.inside(canvas.box)
    if detail <= PAINTED_DETAIL and canvas.painted_tiles.is_partial:
        within = canvas.painted_tiles.grown(1)
    if canvas.is_fast:
        image = frame.surface_uniforms(False)["npr_mean_albedo"]  # Lifting darks adds no border.
        own = {"image": image, "threshold": _by_detail(USUAL_CONTRAST, detail), "widest": 1}
        within = replace(within, margin=(0, 0))
        cracks = canvas.screen("effects/inking/color_cracks.frag", "rgba8", within, **own)
        return Edges(cracks, 1, (1, 1), width, 0, 0)
    edgels = canvas.screen(
        "effects/inking/color_edgels.frag",
        "rgba8",
        within,
        IS_ALBEDO=True,
        image=image,
        **photos.edge_taps(spacing),
        threshold=_by_detail(USUAL_CONTRAST, detail),
        line_density_texture=density,
    )
    return Edges(edgels, 0, (1, 1), width, SHORTEST_MARK * unit, INNER_MERGING * math.sqrt(unit))


def tracing(canvas: Canvas, layers: Sequence[Edges | None]) -> Tracing:
    found = [layer for layer in layers if layer]
    # Beside measured depth, colour has the cleaner edges, so those of depth give way to them.
    # Against a bare backdrop the outline must stay, as a pale subject has no edge of colour.
    if canvas.frame.depth_noise and canvas.frame.color and not canvas.frame.has_bare_backdrop:
        found = [
            layer._replace(merging=SENSOR_MERGING * canvas.unit) if layer.samples else layer
            for layer in sorted(found, key=lambda layer: layer.samples)
        ]
    reach = max((layer.widest for layer in found), default=0) / 2 + 1
    return Tracing(
        tuple(found), canvas.size, canvas.unit, reach, canvas.settings.antialias, canvas.thinning
    )


def traced(canvas: Canvas, *layers: Edges | None, on_bare_paper: bool = False) -> Lines:
    """Draws the lines of some layers of edges. Each gives way to those before it."""
    job = tracing(canvas, layers)
    if not job.layers:
        return Lines()
    if canvas.is_fast:
        return Lines(fast_lines.drawn(canvas, job, on_bare_paper), job.reach)
    only_cracks = all(layer.samples for layer in job.layers)
    within = canvas.edge_tiles if only_cracks else canvas.pictured.inside(canvas.box)
    if not all(layer.texture.region.is_partial for layer in job.layers):
        within = EVERYWHERE
    stray = min(2 + 1.5 * canvas.unit, LONGEST_BRIDGE) if only_cracks else 2 * canvas.cell + 2
    return Lines(job.drawn(within.grown(job.reach + stray), parts.own_lines(canvas)), job.reach)
