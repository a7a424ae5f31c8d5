"""Inner lines as fields: positive where there is ink. Averaging each along its own direction
joins specks into strokes that taper, after Kang, Lee and Chui, "Coherent Line Drawing"."""

from __future__ import annotations

from . import smoothing
from .frame import Canvas
from .graph import Texture


def valleys(canvas: Canvas, form: Texture, width: float, detail: float) -> Texture:
    """Strokes along the folds of a surface, from its smoothed normals."""
    unit = canvas.unit
    bend = canvas.screen("lib/bend.frag", "rgba8", form=form, reach=max(1, round(unit)))
    return canvas.screen(
        "lib/valleys.frag", "rgba8", bend=bend, width=width, threshold=0.075 * 4 ** (1 - 2 * detail)
    )


def flow(canvas: Canvas, image: Texture, sigma: float) -> Texture:
    """The smoothed structure tensor of an image, for lib/flow.glsl."""

    def build() -> Texture:
        tensor = canvas.screen("lib/structure.frag", "rgba16f", image=image, reach=max(1, canvas.unit))
        return smoothing.separable(canvas, "lib/blur.frag", "rgba16f", tensor, sigma)

    return canvas.shared(("flow", image, sigma), build)


def marks(canvas: Canvas, width: float, detail: float) -> Texture:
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
        flow=tensor,
        spacing=1.3 * max(canvas.unit, 0.6),
        threshold=0.016 * 4 ** (1 - 2 * detail),
    )
