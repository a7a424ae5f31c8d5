"""Inner lines, from folds and from colour. Averaging each along its own direction
joins specks into strokes that taper, after Kang, Lee and Chui, "Coherent Line Drawing"."""

from __future__ import annotations

from typing import Any

from . import smoothing
from .frame import Canvas
from .graph import Draw, Pass, Texture, screen


def valleys(canvas: Canvas, width: float, detail: float, crowding: Texture) -> dict[str, Any]:
    """Tapered strokes along the folds of a surface: the uniforms for lib/valleys.glsl."""
    form = smoothing.smooth_normals(canvas)
    size = form.texture.size
    common = {**canvas.uniforms, **form.uniforms}
    seeds = screen(
        "lib/valley_seeds.frag",
        size,
        "rgba8",
        **common,
        bend=smoothing.bend(canvas),
        threshold=0.04 * 4 ** (1 - 2 * detail),
        crowding_texture=crowding,
    )
    draw = Draw("lib/valley_field.frag", {"seeds": seeds})
    field = Pass(size, ["rgba8"], [draw], clear=(0.5, 0.5, 0, 0)).outputs()[0]
    return {"valleys": field, "valley_cell": form.cell, "valley_width": width}


def flow(canvas: Canvas, image: Texture, sigma: float) -> Texture:
    """The smoothed structure tensor of an image, for lib/flow.glsl."""

    def build() -> Texture:
        tensor = canvas.screen(
            "lib/structure.frag", "rgba16f", image=image, reach=max(1, canvas.unit)
        )
        return smoothing.separable(canvas, "lib/blur.frag", "rgba16f", tensor, sigma)

    return canvas.shared(("flow", image, sigma), build)


def marks(canvas: Canvas, width: float, detail: float, crowding: Texture) -> Texture:
    """Strokes on the dark side of colour edges: a difference of Gaussians across the flow."""
    frame = canvas.frame
    if frame.has_albedo:
        image = canvas.screen("lib/flat_color.frag", "rgba8")
    else:
        assert frame.color is not None
        image = smoothing.smooth_color(canvas, frame.color, 1.2 * canvas.unit, 0.1)
    tensor = flow(canvas, image, 2 * canvas.unit)
    sigma = max(0.75 * width, 0.6)
    across = canvas.screen("lib/dog_across.frag", "r32f", image=image, flow=tensor, sigma=sigma)
    return canvas.screen(
        "lib/dog_along.frag",
        "rgba8",
        across=across,
        crowding_texture=crowding,
        flow=tensor,
        spacing=1.3 * max(canvas.unit, 0.6),
        threshold=0.016 * 4 ** (1 - 2 * detail),
    )
