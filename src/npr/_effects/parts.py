"""The passes by which a plan keeps to its own parts, and takes the tones that they were given."""

from __future__ import annotations

from typing import Any

from .._frame.canvas import Canvas
from .._frame.part_rows import FOREIGN, OWN
from .._gpu.graph import EVERYWHERE, WHOLE_PAGE, Draw, Pass, Texture, screen, size_in_cells
from . import smoothing

STRAY = 3  # pixels; as in effects/parts/line_owners.frag
FILLED_REACH = 9  # units: the deviation of the blur that carries a wash under another style
KIN_CELL = 2  # texels a side, of which that blur takes one
SHADE_SMOOTHING, PHOTO_SMOOTHING = 2.2, (1.2, 2.2)  # as comic has them


def line_owners(canvas: Canvas) -> Texture:
    """See effects/parts/line_owners.frag. All the plans of a picture share it."""
    rows, shader = canvas.settings.rows, "effects/parts/line_owners.frag"

    def build() -> Texture:
        own = canvas.uniforms | {"ONLY_GLASS": False}
        draws = [Draw(shader, own, within=canvas.covered.grown(STRAY))]
        if glass := canvas.frame.with_glass:
            own = own | glass.surface_uniforms(canvas.settings.supersamples) | {"ONLY_GLASS": True}
            edges = glass.samples(canvas.settings.supersamples).edge_tiles
            draws.append(Draw(shader, own, within=edges.grown(1)))
        return Pass(canvas.size, ["r32f"], draws).outputs()[0]

    key = "line owners", canvas.settings.supersamples, rows and rows.ranks.tobytes()
    return canvas.frame.shared(key, build)


def own_lines(canvas: Canvas) -> Texture | None:
    """Red where a line is this plan's to draw. None if all are."""
    if not (rows := canvas.settings.rows) or not rows.is_shared:
        return None
    within = EVERYWHERE if canvas.box is WHOLE_PAGE else canvas.covered.inside(canvas.box)
    owners = line_owners(canvas)
    return canvas.screen(
        "effects/parts/own_lines.frag", "rgba8", within.grown(STRAY), owners=owners
    )


def mask(canvas: Canvas) -> Texture:
    """See effects/parts/mask.frag."""
    shader, uniforms = "effects/parts/mask.frag", canvas.uniforms | canvas.cover
    rows = canvas.settings.rows
    has_background = rows is not None and rows.standing[0] == OWN
    within = EVERYWHERE if has_background else canvas.covered.inside(canvas.box)
    draws = [Draw(shader, uniforms | {"AT_EDGES": False}, within=within)]
    if canvas.settings.antialias:
        draws.append(Draw(shader, uniforms | {"AT_EDGES": True}, within=canvas.edge_tiles))
    return Pass(canvas.size, ["rgba8"], draws).outputs()[0]


def cell_mask(canvas: Canvas, cell: int, least_share: float) -> Texture:
    """See effects/parts/cell_mask.frag."""
    size, own = size_in_cells(canvas.size, cell), {"cell": cell, "least_share": least_share}
    return screen("effects/parts/cell_mask.frag", size, "rgba8", **canvas.uniforms, **own)


def without_other_styles(canvas: Canvas, image: Texture) -> Texture:
    """An image of the page, at any size, in which what lies round the parts of other styles goes on
    under them. Their colours then cannot bleed out, and no wash has a rim at their border."""
    if not (rows := canvas.settings.rows) or not rows.has_foreign:
        return image
    size, own = size_in_cells(image.size, KIN_CELL), {"image": image, "CELL": KIN_CELL}
    draw = Draw("effects/parts/kin.frag", canvas.uniforms | own)
    kept, weight = Pass(size, ["rgba16f"] * 2, [draw]).outputs()
    sigma = FILLED_REACH * canvas.unit * size[0] / canvas.size[0]
    own |= {"blurred": smoothing.blurred(kept, sigma)}
    own |= {"blurred_weight": smoothing.blurred(weight, sigma)}
    shader, own = "effects/parts/filled.frag", canvas.uniforms | own
    cell, box = (
        round(canvas.size[0] / image.size[0]),
        canvas.frame.box_of(rows.standing == FOREIGN, 0),
    )
    within = EVERYWHERE if box is WHOLE_PAGE else canvas.covered.inside(box)
    draws = [
        Draw(shader, own | {"NEAR_OTHERS": True}, within=within.grown(2 * cell).in_cells(cell))
    ]
    if within.is_partial:
        draws.insert(0, Draw(shader, own | {"NEAR_OTHERS": False}))
    return Pass(image.size, ["rgba8"], draws).outputs()[0]


def tone_uniforms(canvas: Canvas) -> dict[str, Any]:
    """For lib/fixed_tones.glsl."""
    if not (rows := canvas.settings.rows) or not rows.has_tones:
        return {"FIXED_TONES": False}

    def build() -> Texture:
        frame, own = canvas.frame, canvas.light_uniforms | canvas.cover
        is_lit = frame.has_normals and not canvas.is_photo
        own |= {"PHOTO": canvas.is_photo, "LIGHTING": is_lit, "SMOOTHED": is_lit}
        if is_lit:
            own |= smoothing.broad_uniforms(canvas, SHADE_SMOOTHING)
        if canvas.is_photo:
            own["color_texture"] = smoothing.simplified(canvas, 1, PHOTO_SMOOTHING)
            own["middle_grey"] = frame.levels[1]
        return canvas.screen("effects/parts/fixed_tones.frag", "rgba8", canvas.covered, **own)

    return {"FIXED_TONES": True, "fixed_tones": canvas.shared(("fixed", canvas.settings), build)}
