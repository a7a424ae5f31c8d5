"""Inner lines, from folds and from colour. Averaging each along its own direction
joins specks into strokes that taper, after Kang, Lee and Chui, "Coherent Line Drawing"."""

from __future__ import annotations

from typing import Any

from .._base.options import MAX_LINE_WIDTH
from .._frame.canvas import Canvas
from .._gpu.graph import Draw, Pass, Texture, screen, size_in_cells
from . import edges, smoothing

TEXTURE_CELL = 20  # reference pixels: marks that crowd over several such cells are texture


def valleys(
    canvas: Canvas, width: float, detail: float, crowding: Texture, relief_only: bool = False
) -> dict[str, Any]:
    """Tapered strokes along the folds of a surface: the uniforms for lib/valleys.glsl."""
    form = smoothing.smooth_normals(canvas)
    size = form.texture.size
    common = {**canvas.uniforms, **form.uniforms}
    edgels = screen(
        "effects/inking/valley_edgels.frag",
        size,
        "rgba8",
        form.texture.region,
        **common,
        RELIEF_ONLY=relief_only,
        bend=smoothing.bend(canvas),
        threshold=0.04 * 4 ** (1 - 2 * detail),
        crowding_texture=crowding,
    )
    draw = Draw(
        "effects/inking/valley_field.frag",
        {"edgels": edgels},
        within=edgels.region.grown(form.cell),
    )
    field = Pass(size, ["rgba8"], [draw], clear=(0.5, 0.5, 0, 0)).outputs()[0]
    return {"valleys": field, "valley_cell": form.cell, "valley_width": width}


def contour(
    canvas: Canvas, paper: dict[str, Any], width: float, swell: float
) -> tuple[dict[str, Any], Texture]:
    """A hand's outline, whose pressure varies by `swell`: its fitted edgels, and their crowding."""
    widest = min((1.25 + swell) * width, MAX_LINE_WIDTH)
    edgels = canvas.edgels(
        "effects/inking/hand_edgels.frag",
        **paper,
        **canvas.cover,
        brush_width=width,
        swell=swell,
        widest=widest,
    )
    crowding = edges.crowding(canvas, edgels)
    return edges.fitted(canvas, edgels, widest, crowding, even=True), crowding


def flow(canvas: Canvas, image: Texture, sigma: float) -> Texture:
    """The smoothed structure tensor of an image, for lib/flow.glsl."""

    def build() -> Texture:
        reach = max(1, canvas.unit)
        within = image.region.grown(reach + 1)
        return canvas.screen(
            "effects/inking/structure.frag", "rgba16f", within, image=image, reach=reach
        )

    tensor = canvas.shared(("structure", image), build)
    return canvas.shared(("flow", image, sigma), lambda: smoothing.blurred(tensor, sigma))


def marks(canvas: Canvas, width: float, detail: float, crowding: Texture) -> Texture:
    """Strokes on the dark side of colour edges: a difference of Gaussians across the flow."""
    width *= canvas.reduced.unit / canvas.unit
    canvas, frame = canvas.reduced, canvas.frame
    if frame.has_albedo:
        image = canvas.screen("effects/inking/flat_color.frag", "rgba8", canvas.subject)
    else:
        image = smoothing.simplified(canvas, 1, (1.2,))
    tensor = flow(canvas, image, 2 * canvas.unit)
    sigma = max(0.75 * width, 0.6)
    across = canvas.screen(
        "effects/inking/dog_across.frag",
        "rgba8",
        image.region,
        image=image,
        flow=tensor,
        sigma=sigma,
        OUTLINED=frame.has_surface and not frame.has_albedo and not frame.depth_noise,
    )
    threshold = 0.016 * 4 ** (1 - 2 * detail)
    if frame.depth_noise:  # depth outlines the objects of a photograph, so its texture can give way
        cell = max(2, round(TEXTURE_CELL * canvas.unit))
        size = size_in_cells(canvas.size, cell)
        density = screen(
            "effects/inking/mark_density.frag",
            size,
            "rgba8",
            across=across,
            cell=cell,
            threshold=threshold,
        )
        crowding = screen("effects/edges/line_crowding.frag", size, "rgba8", density=density)
    return canvas.screen(
        "effects/inking/dog_along.frag",
        "rgba8",
        image.region,
        across=across,
        crowding_texture=crowding,
        flow=tensor,
        spacing=1.3 * max(canvas.unit, 0.6),
        threshold=threshold,
    )
