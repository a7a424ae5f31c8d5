"""What anime, toon and gooch share: outlines, inner lines, photographs and layers."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Annotated, Any

import numpy as np

from .._base import checks
from .._base.checks import Array
from .._base.color import Color, parse_color, unit_range
from .._base.images import is_pil, pixels
from .._base.options import (
    COLOR,
    FRACTION,
    LINE_WIDTH,
    Method,
    Number,
    Optional,
    Options,
    Subset,
)
from .._frame.canvas import Canvas
from .._frame.passes import Layer, Output
from .._gpu.graph import Texture, upload
from . import abstraction, outlines, smoothing

LAYERS = ("lines", "flat", "shade", "highlight")
UNLINED = "picture without lines"  # the next LAYER after those
STAGES = {"lines": "lines", "unlined": UNLINED, "flat": "flat", "shade": "shade"}
USUAL_DETAIL = 0.3
SHADE_TINT = (0.8, 0.77, 0.9)
FULL_TINT_DARKEN = 0.25  # as in lib/cel.glsl

# The options that these styles share.
Smoothing = Annotated[
    float, Number(0, 8), "Scales the blur of normals, or of a photograph; 0 for none."
]
Outline = Annotated[
    str | bool | None,
    Optional(Method(outlines.METHODS)),
    '"image", "roberts", "sobel", "scharr", "ndotv", "backface", "zbias", "fatten", '
    '"shell", "fins", or None.',
]
Edges = Annotated[
    bool | str | Sequence[str],
    Subset(outlines.EDGE_KINDS),
    'Which of "depth", "normal", "id" and "material" the image-space methods outline.',
]
LineWidth = Annotated[
    float | None,
    LINE_WIDTH,
    "The visible width in pixels. By default it follows the image size, and thins where "
    "lines crowd.",
]
LineColor = Annotated[Color, COLOR, "The colour of all lines, unless a material has its own."]
Detail = Annotated[float, FRACTION, "How many folds and edges of colour get a line, 0..1."]

MOST_RAMP_ENTRIES = 4096


def check_ramp(name: str, value: Any) -> Array:
    """(rows, entries, 3) sRGB, from n greys, n colours, or an image."""
    if isinstance(value, (list, tuple)) and any(isinstance(entry, str) for entry in value):
        value = [parse_color(name, entry) for entry in value]
    array = pixels(name, value)
    is_image = is_pil(value) or isinstance(value, str) or array.shape[1:] != (3,)
    table = unit_range(name, array)
    if table.ndim == 1 or (table.ndim == 2 and is_image):
        table = np.atleast_2d(table)[..., None].repeat(3, axis=2)
    table = table[None] if table.ndim == 2 else table
    if table.ndim != 3 or table.shape[2] not in (3, 4) or not table.size:
        raise ValueError(f"{name} must have shape (n,), (n, 3) or (rows, n, 3), not {array.shape}")
    checks.integer(f"the length of {name}", max(table.shape[:2]), 1, MOST_RAMP_ENTRIES)
    return table[..., :3]


def ramp_texture(table: Array | None) -> Texture | None:
    return None if table is None else upload(np.dstack([table, table[..., :1]]), "rgba32f")


def line_kinds(own: Mapping[str, Any]) -> dict[str, tuple[str, dict[str, Any]]]:
    return {
        "outlines": ("lines", {"detail": 0, "edges": ("depth", "id")}),
        "creases": ("lines", {"detail": 0}),
        "details": ("lines", {}),
    }


def plan_cel(
    canvas: Canvas, o: Options, shader: str, usual_width: float, **own: Any
) -> dict[str, Layer]:
    frame = canvas.frame
    width = canvas.width(o, "line_width", usual_width)
    weighted = o.line_width is None
    has_one_color = o.outline == "image" and not canvas.uniforms["NPR_OWN_COLORS"]
    detail = o.detail * (abstraction.TRACED_SHARE if canvas.is_photo else 1)
    if has_one_color and width:
        lines = outlines.image_lines(canvas, o.outline, o.edges, width, weighted, detail).texture
    else:
        lines = outlines.outline(canvas, o.outline, o.edges, width, o.line_color, weighted, detail)
    uniforms = {
        **own,
        **frame.cover,
        **canvas.light_uniforms,
        "PHOTO": canvas.is_photo,
        "LIGHTING": frame.has_normals,
        "SMOOTHED": frame.has_normals and o.smoothing > 0,
        "outline": lines,
        "ONE_LINE_COLOR": has_one_color,
        "line_color": o.line_color,
    }
    if uniforms["SMOOTHED"]:
        uniforms |= smoothing.broad_uniforms(canvas, (5 if frame.depth_noise else 2) * o.smoothing)
    if canvas.is_photo:
        own = abstraction.abstraction(canvas, o.smoothing)._asdict()
        uniforms |= own | abstraction.stroke_uniforms(canvas, (o.detail / USUAL_DETAIL) ** 0.5)
    within = canvas.near_covered(lines)

    def mask(number: int) -> Output:
        return Output(
            canvas.screen(shader, "rgba8", within, **uniforms, LAYER=number, TRANSPARENT=False), 3
        )

    masks = {name: partial(mask, 1 + LAYERS.index(name)) for name in ("shade", "highlight")}
    return {**canvas.layers(shader, (*LAYERS, UNLINED), within, **uniforms), **masks}
