"""`text`."""

from __future__ import annotations

import math
import os
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._base import checks
from ..._base.checks import Array, Size
from ..._base.color import Color, parse_color
from ..._base.images import as_image, with_alpha
from ..._geometry.strokes.drawing import Drawing
from ..._geometry.strokes.labels import Label
from ..._gpu.graph import EMPTY, screen, upload
from ..._gpu.job import read
from ..._scene.buffers import Buffers
from ..._scene.camera import Camera
from ..._scene.selectors import Selector
from ..smoothing import blurred
from .on_drawings import labelled

BOXES = ("caption", "balloon")
ANCHORS = {
    f"{row}_{column}".replace("middle_", "").replace("_center", ""): (x / 2, y / 2)
    for y, row in enumerate(("top", "middle", "bottom"))
    for x, column in enumerate(("left", "center", "right"))
}
LARGEST_HINTED = 48
BALLOON_SWELL = 1.38  # an ellipse's axes over the sides of the text in it
BOX_PADDING, PAGE_MARGIN = (0.45, 0.3), 0.25  # ems
OF_PIXELS = (
    *("method", "width", "outline_width", "outline_color", "glow", "glow_color"),
    *("shadow", "shadow_color", "box", "box_color"),
)


def _on_page(name: str, position: ArrayLike, view: Any, size: Size) -> Array | None:
    """From the page's corner. None for a point in space that cannot be seen."""
    point = checks.finite(name, position, None)
    if len(point) == 2:
        return point + 0.5
    camera = view.camera if isinstance(view, Buffers) else view
    if len(point) != 3 or not isinstance(camera, Camera):
        raise ValueError(f"{name} must be (x, y), or (x, y, z) with camera= a Camera or Buffers")
    x, y, depth, _ = camera.world_to_camera @ [*point, 1]
    if depth <= 0:
        return None
    page = (
        camera.resized(size).K
        @ ([x, y, 1] if camera.is_orthographic else [x / depth, y / depth, 1])
    )[:2] + 0.5
    if isinstance(view, Buffers) and view.depth is not None:
        column, row = np.floor(page / size * view.size).clip(-9, 1e9).astype(int)
        near = view.depth[
            max(row - 1, 0) : max(row + 2, 0), max(column - 1, 0) : max(column + 2, 0)
        ]
        if near.size and near.min() > 0 and near.max() < 0.995 * depth:
            return None
    return np.asarray(page)


def _check_fit(given: dict[str, Any]) -> None:
    """Some options are only for pixels, and `part` is only for a drawing."""
    if given["part"] is None and given["position"] is None:
        raise TypeError("text needs a position, or on a Drawing, a part to point at")
    if given["drawing"] is None:
        if given["part"] is not None:
            raise ValueError("part needs a Drawing, as an image does not know its parts")
        return
    for name in OF_PIXELS:
        if not np.array_equal(given[name], (text.__kwdefaults__ or {})[name]):
            raise ValueError(f"{name} does not apply to a Drawing; draw it with npr.lines first")
    if isinstance(given["font"], (list, tuple)):
        raise TypeError("font must be one file on a Drawing")
    if given["part"] is not None and given["tail"] is not None:
        raise ValueError("give part or tail, not both")


def text(
    image: Any,
    string: str,
    position: ArrayLike | None = None,
    *,
    font_size: float | None = None,
    font: Any = None,
    color: Color = (0.0, 0.0, 0.0),
    method: str | None = None,
    anchor: str | None = None,
    align: str | None = None,
    width: float | None = None,
    line_spacing: float = 1.2,
    angle: float = 0.0,
    outline_width: float = 0.0,
    outline_color: Color = (1.0, 1.0, 1.0),
    glow: float = 0.0,
    glow_color: Color = (1.0, 1.0, 1.0),
    shadow: ArrayLike | None = None,
    shadow_color: Color = (0.0, 0.0, 0.0),
    box: str | None = None,
    box_color: Color = (1.0, 1.0, 1.0),
    tail: ArrayLike | None = None,
    camera: Camera | Buffers | None = None,
    part: Selector | None = None,
) -> Any:
    """Returns a copy of `image` with lettering on it, as uint8 RGB, or RGBA if it has alpha.

    Given a `Drawing`, it returns another, whose lettering stays text in SVG, PDF and DXF. There
    `tail` or `part` draws a leader, and the text has one font and no box, wrapping or effects.

    Args:
        position: (x, y) in pixels, or (x, y, z) in the scene with `camera`.
        font_size: The em, in pixels; 20 at 512 x 512.
        font: A TTF or OTF file, or a list to fall back through, in which None is the default
            font. A character that none of them has gives a warning.
        method: "hinted", "lcd", "sdf", "msdf" or "curves". By default small upright text is
            hinted, and any other drawn from its curves.
        anchor: The point of the text that lies at `position`: "top_left", "top", "top_right",
            "left", "center", "right", "bottom_left", "bottom" or "bottom_right". By default
            "top_left", or "center" for a balloon or a point in the scene.
        align: "left", "center" or "right"; by default "center" in a balloon.
        width: Wraps lines to this many pixels. By default only a balloon's are wrapped, so
            that it comes out round.
        line_spacing: In ems.
        angle: Degrees anticlockwise round `position`.
        outline_width, glow: In pixels.
        shadow: Its (x, y) offset in pixels.
        box: "caption" or "balloon", filled with `box_color`. A balloon is moved as far as it must
            be to stay on the image.
        tail: Where the box's tail points, given as `position` is.
        camera: The image's `Camera`, or its `Buffers`, which also hide a label whose point is
            behind something.
        part: On a `Drawing`, a selector of the part to point at. Without a `position`, the label
            goes on bare paper near that part.

    >>> import npr
    >>> panel = npr.comic(npr.samples.snail())
    >>> npr.text(panel, "No hurry.", (180, 60), box="balloon", tail=(90, 150)).shape
    (512, 512, 3)
    """
    from . import fonts, glyphs, layout

    drawing = image if isinstance(image, Drawing) else None
    _check_fit(locals())
    result = np.empty(0) if drawing else as_image("image", image)
    size = drawing.size if drawing else (result.shape[1], result.shape[0])
    camera = camera or (drawing.camera if drawing else None)
    em = (
        max(20 * math.sqrt(size[0] * size[1]) / 512, 9)
        if font_size is None
        else checks.number("font_size", font_size, 1, 4096)
    )
    turned = math.radians(checks.number("angle", angle) % 360)
    method = checks.choice(
        "method",
        method or ("curves" if turned or em > LARGEST_HINTED else "hinted"),
        glyphs.METHODS,
    )
    shape = 0 if box is None else BOXES.index(checks.choice("box", box, BOXES)) + 1
    if tail is not None and not (shape or drawing):
        raise ValueError("tail needs box='balloon' or box='caption'")
    spot = np.zeros(2) if position is None else _on_page("position", position, camera, size)
    tip = None if tail is None else _on_page("tail", tail, camera, size)
    centred = box == "balloon" or np.size(np.asarray(position)) == 3
    share = ANCHORS[
        checks.choice("anchor", anchor or ("center" if centred else "top_left"), ANCHORS)
    ]
    align = checks.choice(
        "align", align or ("center" if box == "balloon" else "left"), layout.ALIGNMENTS
    )
    paints = {
        "color": color,
        "outline_color": outline_color,
        "glow_color": glow_color,
        "shadow_color": shadow_color,
        "box_color": box_color,
    }
    uniforms: dict[str, Any] = {name: parse_color(name, value) for name, value in paints.items()}
    rim, haze = (
        checks.number("outline_width", outline_width, 0, 64),
        checks.number("glow", glow, 0, 256),
    )
    offset = np.zeros(2) if shadow is None else checks.finite("shadow", shadow, 2)

    faces = [
        fonts.open_font(path)
        for path in (font if isinstance(font, (list, tuple)) and font else [font])
    ]
    if absent := layout.missing(checks.instance("string", string, str), faces):
        listed = ", ".join(f"{c!r} (U+{ord(c):04X})" for c in absent[:12])
        warnings.warn(f"the font has no glyph for {listed}; give font= one that has", stacklevel=2)
    limit = None if width is None else checks.number("width", width, 0, above=True) / em
    spacing = checks.number("line_spacing", line_spacing, 0, 100)
    if box == "balloon" and limit is None:
        room = (min(size) / em - 2 * (BOX_PADDING[0] + PAGE_MARGIN)) / BALLOON_SWELL
        limit = layout.rounded_width(string, faces, spacing, max(room, 1))
    block = layout.lay_out(string, faces, limit, align, spacing)
    if spot is None:
        return drawing or result

    turn = np.array([[math.cos(turned), math.sin(turned)], [-math.sin(turned), math.cos(turned)]])
    extent = np.array([block.width, block.height]) * em
    half = extent / 2 * (BALLOON_SWELL if box == "balloon" else 1) + np.array(
        BOX_PADDING
    ) * em * bool(shape)
    middle = spot + turn @ (half * (1 - 2 * np.array(share)))
    if drawing:
        lines, sides = tuple(string.expandtabs(4).splitlines()), extent / em
        file = None if font is None else os.path.abspath(font)
        face = faces[0].ascent, spacing, align, math.degrees(turned), uniforms["color"], file
        label = Label(lines, middle, sides, em, *face, faces[0].family, tip)
        return labelled(drawing, label, part, position is not None)
    if box == "balloon":
        held = np.hypot(*(turn * half).T) + PAGE_MARGIN * em
        if (2 * held > size).any():
            warnings.warn("the balloon is larger than the image; lower font_size", stacklevel=2)
        held = np.minimum(held, np.divide(size, 2))
        middle = middle.clip(held, size - held)
    # Only the part of the image that the lettering can reach is drawn.
    reach = abs(turn) @ (half + em) + rim + 3 * haze + abs(offset).max() + 4
    points = np.array(
        [middle - reach, middle + reach, *([] if tip is None else [tip - em, tip + em])]
    )
    low, high = (
        np.clip(corner, 0, size).astype(int) for corner in (points.min(axis=0), points.max(axis=0))
    )
    if (high <= low).any():
        return result
    patch = result[low[1] : high[1], low[0] : high[0]]
    page = patch.shape[1], patch.shape[0]
    letters = glyphs.draw_glyphs(
        block.glyphs, em, method, middle - low - turn @ extent / 2, turn, page
    )
    body = (
        screen("effects/text/grow.frag", page, "rgba8", cover=letters, radius=rim)
        if rim
        else letters
    )
    uniforms |= {
        "BOX": shape,
        "TAIL": tip is not None,
        "ORTHOGRAPHIC": False,
        "page_size": page,
        "image": upload(with_alpha(patch), "rgba8"),
        "letters": letters,
        "outline": body if rim else EMPTY,
        "glow": blurred(body, haze / 2) if haze else EMPTY,
        "shadow": EMPTY if shadow is None else blurred(body, em / 24),
        "shadow_offset": offset,
        "middle": middle - low,
        "half_size": half,
        "tail": None if tip is None else (tip - middle) @ turn,
        "turn": turn[0],
        "border": max(em / 11, 1),
    }
    patch[:] = read(
        [(screen("effects/text/compose.frag", page, "rgba8", **uniforms), patch.shape[2])]
    )[0]
    return result


def lettered(image: Array, labels: Sequence[Label]) -> Array:
    """With a drawing's labels on it."""
    for own in labels:
        options: dict[str, Any] = {
            name: getattr(own, name) for name in ("font", "color", "align", "line_spacing", "angle")
        }
        string, em = "\n".join(own.lines), max(own.em, 1)
        image = text(image, string, own.middle - 0.5, font_size=em, anchor="center", **options)
    return image
