"""A frame as a grid of cells, each with one colour: the stages of pixel art before its palette."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

from ..._base.checks import Array
from ..._base.images import with_alpha
from ..._effects import canny, smoothing
from ..._frame.canvas import Canvas
from ..._frame.darks import lifted_colors
from ..._frame.frame import Frame, table_texture
from ..._frame.scenes.frame import SceneFrame
from ..._frame.scenes.glass import for_pictures
from ..._frame.settings import Settings
from ..._gpu.graph import EVERYWHERE, Draw, Pass, Region, Texture, screen, size_in_cells, streamed
from ..._gpu.job import read
from ..._scene.camera import Camera
from .dither import Dither
from .palettes import learn

MOST_SWATCHES, SWATCH_TOLERANCE = 16, 0.115
FROM_THE_RAMP = -1, -1, -1
SHADE_TO_FULL = 0.04, 0.94  # as in styles/pixel/ramps.frag


class Sprite(NamedTuple):
    """Textures over the cells, or over finer ones if the dither is finer. Their alpha is as
    styles/pixel/marks.glsl says."""

    colors: Texture
    unbanded: Texture  # the same without bands or dither
    split: int  # the finer cells to a side of one of their texels
    dither: Dither
    light: Callable[[], Array]  # of each cell, in 0..1
    edges: Callable[[], Array]  # the detector's own map, over the pixels
    frame: Frame | None = None  # as it was drawn, with its surface in each cell
    cells: Texture | None = None


def _snapped(frame: Frame, cell: int) -> tuple[Frame, tuple[int, int]]:
    """Moves an orthographic camera so that the world's origin lies on the corner of a cell. A pan
    then shifts the picture by whole cells. Also returns that cell, for the dither to start at."""
    if not (frame.is_orthographic and frame.has_depth):
        return frame, (0, 0)
    camera = frame.view.camera
    pose = camera.world_to_camera.copy()
    place = (camera.K[:2, :2] @ pose[:2, 3] + camera.K[:2, 2] + 0.5) / cell
    corner = np.floor(place + 0.5 + 1e-6)
    if isinstance(frame, SceneFrame):
        pose[:2, 3] += np.linalg.solve(camera.K[:2, :2], (corner - place) * cell)
        frame = SceneFrame(frame.scene, Camera._of(pose, camera.K, camera.size, True))
    return frame, (int(corner[0] % 2**20), int(corner[1] % 2**20))


@lru_cache(maxsize=16)
def _swatches(colors: bytes) -> Array:
    samples = np.frombuffer(colors, np.uint8).reshape(-1, 3)
    flat = learn(samples, MOST_SWATCHES + 1)  # a few flat colours are all kept
    return flat if len(flat) <= MOST_SWATCHES else learn(samples, MOST_SWATCHES, SWATCH_TOLERANCE)


def swatches_of(canvas: Canvas) -> Array:
    """The colours that a surface's ramps start from, as (n, 3) uint8."""
    frame = canvas.frame
    return _swatches((lifted_colors(frame) if canvas.is_lifted else frame.own_colors()).tobytes())


def _guide(
    canvas: Canvas, o: SimpleNamespace, image: Texture | None, within: Region
) -> tuple[dict[str, Any], Callable[[], Array]]:
    """The uniforms for styles/pixel/cell.glsl, and the map of edges."""
    uniforms: dict[str, Any] = {"GUIDED": False, "THIN": o.edge_method == "canny"}
    if o.edge_method is None or image is None:
        return uniforms, lambda: np.zeros(canvas.size[::-1], bool)
    grey = screen("effects/filters/gauss3.frag", canvas.size, "r32f", within.grown(4), image=image)
    thin = uniforms["THIN"]
    points = canny.edge_points(grey, within, o.edge_thresholds, thin, thin and not canvas.is_fast)
    uniforms |= {"GUIDED": True, "edge_points": points}
    return uniforms, lambda: canny.edge_map(points)


def finer(grid: Array, split: int) -> Array:
    return grid.repeat(split, axis=0).repeat(split, axis=1) if split > 1 else grid


def _widest_line(common: dict[str, Any]) -> int:
    """In cells."""
    return max(int(common["line_cells"] * common["widest_outline"] + 0.5), 1)


def _widened(marks: Texture, format: str, within: Region, common: dict[str, Any]) -> Texture:
    for width in range(1, _widest_line(common)):
        own = common | {"marks": marks, "width_so_far": width}
        marks = screen("styles/pixel/widened.frag", marks.size, format, within, **own)
    return marks


def _from_photo(
    canvas: Canvas, o: SimpleNamespace, common: dict[str, Any], dither: Dither, split: int
) -> Sprite:
    size, cell = common["grid"], common["cell"]
    photo = smoothing.simplified(canvas, o.smoothing * cell / canvas.unit, (0.35, 0.6))
    guide, edges = _guide(canvas, o, photo, EVERYWHERE)
    uniforms = {**common, **guide, **canvas.frame.cover, "photo": photo}
    colors, crossings = Pass(
        size, ["rgba8", "rgba8"], [Draw("styles/pixel/photo_cells.frag", uniforms)]
    ).outputs()
    vividness = 0.2 * min(o.smoothing, 1) * (o.palette is None or isinstance(o.palette, int))
    done = screen(
        "styles/pixel/photo_edges.frag",
        size,
        "rgba8",
        **common,
        colors=colors,
        crossings=crossings,
        vividness=vividness,
    )
    done = _widened(done, "rgba8", EVERYWHERE, common | {"PHOTO": True})

    def light() -> Array:
        return finer(read([(done, 3)])[0].mean(axis=2) / 255, split)

    return Sprite(done, done, split, dither, light, edges)


def _glass_uniforms(canvas: Canvas) -> dict[str, Any]:
    front = canvas.frame.with_glass
    if front is None:
        return {"GLASS": False}
    return {
        "GLASS": True,
        "front_ids": Canvas(front, canvas.settings).screen("frame/label.frag", "r32f", LABEL=2),
        "glass_objects": table_texture(front.glass_objects[:, None, None] * np.ones(4)),
    }


def _diffused_bands(looks: Texture, o: SimpleNamespace, dither: Dither, split: int) -> Texture:
    """Error diffusion goes from cell to cell, so the CPU does it."""
    look, (shade, full) = finer(read([(looks, 4)])[0], split), SHADE_TO_FULL
    light = (look[..., 0].clip(0, 1).round(3) - shade).clip(0) / (full - shade)
    # Lifted clear of black, where perceptual distances would skew the bands.
    tones = np.column_stack([np.linspace(0, 1, o.bands)] * 3)
    greys = 0.5 + 0.25 * np.dstack([light] * 3), 0.5 + 0.25 * tones
    return streamed(dither.apply(*greys, look[..., 3] > 0, 0.25 / (o.bands - 1))[..., None], "r8")


def _from_surface(
    canvas: Canvas, o: SimpleNamespace, common: dict[str, Any], dither: Dither, split: int
) -> Sprite:
    size, cell, swatches = common["grid"], common["cell"], swatches_of(canvas)
    albedo = canvas.uniforms["npr_mean_albedo"] if len(swatches) > 1 else None
    guide, edges = _guide(canvas, o, albedo, canvas.covered)
    common = common | {"swatches": streamed(with_alpha(swatches[None]), "rgba8")}
    uniforms = {**common, **guide, **canvas.light_uniforms, "strong_edge": o.edge_thresholds[1]}
    uniforms |= {"scatter": o.scatter, "occlusion": o.occlusion}
    uniforms["SAMPLED_EDGES"] = canvas.is_fast and guide["GUIDED"]
    uniforms["GUIDED"] = guide["GUIDED"] and not canvas.is_fast
    drawn = Draw("styles/pixel/surface_cells.frag", uniforms, within=canvas.covered.in_cells(cell))
    cells, lit = Pass(size, ["rgba32f", "rgba32f"], [drawn]).outputs()
    common |= {"cells": cells, "looks": lit, **_glass_uniforms(canvas)}
    common["looks"] = looks = screen(
        "styles/pixel/clusters.frag", size, "rgba32f", drawn.within, **common
    )
    outlined = canvas.covered.grown(cell * _widest_line(common) + 1)
    within = outlined.in_cells(cell)
    marks = screen("styles/pixel/surface_edges.frag", size, "rgba32f", within, **common)
    marks = _widened(marks, "rgba32f", within, common | {"PHOTO": False})
    common |= {**dither.uniforms, "marks": marks, "split": split, "steps": o.bands - 1}
    common |= {"UNBANDED": o.palette is not None, "DIFFUSED": dither.diffuses}
    if dither.diffuses:
        common["diffused"] = _diffused_bands(looks, o, dither, split)
    drawn = Draw(
        "styles/pixel/ramps.frag", common, within=outlined.grown(cell).in_cells(cell // split)
    )
    colors, unbanded = Pass((size[0] * split, size[1] * split), ["rgba8"] * 2, [drawn]).outputs()

    def light() -> Array:
        return finer(read([(lit, 2)])[0].sum(axis=2), split)

    return Sprite(colors, unbanded, 1, dither, light, edges, cells=cells)


def sprite(
    frame: Frame,
    settings: Settings,
    o: SimpleNamespace,
    cell: int,
    split: int,
    entry: int,
    snaps: bool,
) -> Sprite:
    """`split` cuts each cell into finer ones, and a dither entry is `entry` of those wide."""
    frame, (x, y) = _snapped(frame, cell) if snaps else (frame, (0, 0))
    canvas = Canvas(
        frame.derived(for_pictures, settings), replace(settings, antialias=False), lifts_darks=True
    )
    grid = size_in_cells(frame.size, cell)
    common = {**canvas.uniforms, "cell": cell, "grid": grid, "VOTE": settings.antialias}
    width = cell if o.line_width is None else o.line_width
    common |= {"OUTLINE": o.outline and width > 0, "line_cells": width / cell, "detail": o.detail}
    common["line_color"] = o.line_color or FROM_THE_RAMP
    dither = Dither(o.dither or "none", o.dither_strength, entry, (x * split, y * split))
    drawn = (_from_photo if canvas.is_photo else _from_surface)(canvas, o, common, dither, split)
    return drawn._replace(frame=frame)
