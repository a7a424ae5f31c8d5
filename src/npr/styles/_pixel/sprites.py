"""A frame as a grid of cells, each with one colour: the stages of pixel art before its palette."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

from ..._base.checks import Array, Size
from ..._effects import canny, smoothing
from ..._frame.canvas import Canvas
from ..._frame.darks import lifted_colors
from ..._frame.frame import Frame
from ..._frame.scenes.frame import SceneFrame
from ..._frame.scenes.glass import for_pictures
from ..._frame.settings import Settings
from ..._gpu.graph import Draw, Pass, Texture, read, screen, size_in_cells, upload
from ..._scene.camera import Camera
from .dither import Dither
from .palettes import learn

SILHOUETTE, OVERLAP, RIDGE, HOLLOW = 1.0, 2.0, 3.0, 4.0  # the kinds of marked cell
MOST_SWATCHES, SWATCH_TOLERANCE = 16, 0.11
# A ramp from outline to highlight, as powers and factors of the colour: cool below, warm above.
RAMP_STOPS = (-0.9, -0.35, 0.0, 0.4, 0.75, 1.0, 1.35)
RAMP_POWERS = (1.5, 1.55, 1.45, 1.25, 1.05, 0.9, 0.4)
RAMP_FACTORS = (
    (0.2, 0.14, 0.26),
    (0.38, 0.31, 0.48),
    (0.56, 0.51, 0.7),
    (0.77, 0.74, 0.85),
    (0.95, 0.94, 0.95),
    (1.06, 1.05, 1),
    (1.12, 1.12, 1.04),
)


class Sprite(NamedTuple):
    """Arrays over the cells, or over finer ones if the dither is finer."""

    colors: Array  # sRGB in 0..1
    smooth: Array  # the same without bands or dither
    covered: Array
    lines: Array
    light: Array
    dither: Dither
    edges: Array  # the detector's own map, over the pixels


def _snapped(frame: Frame, cell: int) -> tuple[Frame, tuple[int, int]]:
    """Moves an orthographic camera so that the world's origin lies on the corner of a cell. A pan
    then shifts the picture by whole cells. Also returns that cell, for the dither to start at."""
    camera = frame.view.camera
    if not (camera.is_orthographic and frame.has_depth):
        return frame, (0, 0)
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


def _ramped(base: Array, level: Array) -> Array:
    power = np.interp(level, RAMP_STOPS, RAMP_POWERS)[..., None]
    factor = np.dstack(
        [np.interp(level, RAMP_STOPS, channel) for channel in np.transpose(RAMP_FACTORS)]
    )
    return np.asarray((0.03 + 0.97 * base) ** power * factor + 0.03).clip(0, 1)


def _guide(
    canvas: Canvas, o: SimpleNamespace, image: Texture | None
) -> tuple[dict[str, Any], Array]:
    uniforms: dict[str, Any] = {"GUIDED": False, "THIN": o.edge_method == "canny"}
    if o.edge_method is None or image is None:
        return uniforms, np.zeros(canvas.size[::-1], bool)
    grey = screen("effects/filters/gauss3.frag", canvas.size, "r32f", image=image)
    points = canny.edge_points(grey, o.edge_thresholds, uniforms["THIN"])
    return uniforms | {"GUIDED": True, "edge_points": upload(points, "rgba8")}, points[..., 0] > 0


def _finer(grid: Array, split: int) -> Array:
    return grid.repeat(split, axis=0).repeat(split, axis=1) if split > 1 else grid


def _from_photo(
    canvas: Canvas, o: SimpleNamespace, common: dict[str, Any], dither: Dither, split: int
) -> Sprite:
    size, cell = common["grid"], common["cell"]
    photo = smoothing.simplified(canvas, o.smoothing * cell / canvas.unit, (0.35, 0.6))
    guide, edges = _guide(canvas, o, photo)
    uniforms = {**common, **guide, **canvas.frame.cover, "photo": photo}
    colors, crossings = Pass(
        size, ["rgba8", "rgba8"], [Draw("styles/pixel/photo_cells.frag", uniforms)]
    ).outputs()
    vividness = 0.2 * min(o.smoothing, 1) * (o.palette is None or isinstance(o.palette, int))
    done = screen(
        "styles/pixel/photo_edges.frag",
        size,
        "rgba8",
        colors=colors,
        crossings=crossings,
        vividness=vividness,
        OUTLINE=o.outline,
    )
    cells = _finer(read([(done, 4)])[0], split)
    color = cells[..., :3] / 255
    return Sprite(
        color, color, cells[..., 3] > 0, cells[..., 3] == 255, color.mean(axis=2), dither, edges
    )


def _glass_outline(canvas: Canvas, cell: int, grid: Size) -> Array:
    """The cells of glass that border on other things. Against nothing, it has a silhouette."""
    front = canvas.frame.with_glass
    if not isinstance(front, SceneFrame):
        return np.zeros(grid[::-1], bool)
    label = Canvas(front, canvas.settings).screen("frame/label.frag", "r32f", LABEL=2)
    x, y = (
        np.minimum(np.arange(n) * cell + cell // 2, side - 1)
        for n, side in zip(grid, canvas.size, strict=True)
    )
    ids = np.pad(read([(label, 1)])[0][..., 0][np.ix_(y, x)].astype(int), 1, mode="edge")
    own, beside = (
        ids[1:-1, 1:-1],
        np.array([ids[:-2, 1:-1], ids[2:, 1:-1], ids[1:-1, :-2], ids[1:-1, 2:]]),
    )
    return np.asarray(
        np.append(False, front.geometry.survey.glass)[own]
        & ((own != beside) & (beside > 0)).any(axis=0)
    )


def _from_surface(
    canvas: Canvas, o: SimpleNamespace, common: dict[str, Any], dither: Dither, split: int
) -> Sprite:
    frame, size = canvas.frame, common["grid"]
    own = lifted_colors(frame) if canvas.is_lifted else frame.own_colors()
    swatches = _swatches(own.tobytes())
    albedo = canvas.screen("frame/mean_albedo.frag", "rgba8") if len(swatches) > 1 else None
    guide, edges = _guide(canvas, o, albedo)
    uniforms = {
        **common,
        **guide,
        **canvas.light_uniforms,
        "scatter": o.scatter,
        "occlusion": o.occlusion,
    }
    uniforms["swatches"] = upload(np.column_stack([swatches, swatches[:, 0]])[None], "rgba8")
    cells, looks = Pass(
        size, ["rgba32f", "rgba32f"], [Draw("styles/pixel/surface_cells.frag", uniforms)]
    ).outputs()
    marked = screen(
        "styles/pixel/surface_edges.frag",
        size,
        "rgba8",
        **common,
        cells=cells,
        looks=looks,
        SILHOUETTE=SILHOUETTE,
        OVERLAP=OVERLAP,
        RIDGE=RIDGE,
        HOLLOW=HOLLOW,
    )
    look, marks = (_finer(grid, split) for grid in read([(looks, 4), (marked, 2)]))

    rim = _finer(_glass_outline(canvas, common["cell"], size), split) & (
        marks[..., 0] != SILHOUETTE
    )
    marks[rim, 0], marks[rim, 1] = OVERLAP, np.rint(255 * look[rim, 2])
    mark = marks[..., 0] * o.outline
    lines, covered = (mark == SILHOUETTE) | (mark == OVERLAP), look[..., 3] > 0
    smooth = (look[..., 0].clip(0, 1).round(3) - 0.04).clip(0) / 0.9
    tones = np.linspace(0, 1, o.bands)
    # Lifted clear of black, where perceptual distances would skew the bands.
    greys = 0.5 + 0.25 * np.dstack([smooth] * 3), 0.5 + 0.25 * np.column_stack([tones] * 3)
    level = tones[dither.apply(*greys, covered & ~lines, 0.25 / (o.bands - 1))]
    base = swatches[np.where(lines, marks[..., 1], np.rint(255 * look[..., 2]).astype(int))] / 255
    step = 1 / (o.bands - 1)
    colors = []
    for plain in (level, smooth):
        choices = {
            SILHOUETTE: RAMP_STOPS[0],
            OVERLAP: RAMP_STOPS[1] if o.bands > 2 else RAMP_STOPS[0],
            RIDGE: np.where(level < 1, np.minimum(level + step, 1), RAMP_STOPS[-1]),
            HOLLOW: np.maximum(level - step, 0),
        }
        shone = np.where(look[..., 1] > 0.19, RAMP_STOPS[-1], plain)
        colors.append(
            _ramped(base, np.select([mark == m for m in choices], list(choices.values()), shone))
        )
    return Sprite(
        colors[0], colors[1], covered | lines, lines, look[..., 0] + look[..., 1], dither, edges
    )


def sprite(
    frame: Frame, settings: Settings, o: SimpleNamespace, cell: int, split: int, entry: int
) -> Sprite:
    """`split` cuts each cell into finer ones, and a dither entry is `entry` of those wide."""
    frame, (x, y) = _snapped(frame, cell)
    canvas = Canvas(
        for_pictures(frame, settings), replace(settings, antialias=False), lifts_darks=True
    )
    grid = size_in_cells(frame.size, cell)
    common = {**canvas.uniforms, "cell": cell, "grid": grid, "VOTE": settings.antialias}
    dither = Dither(o.dither or "none", o.dither_strength, entry, (x * split, y * split))
    return (_from_photo if canvas.is_photo else _from_surface)(canvas, o, common, dither, split)
