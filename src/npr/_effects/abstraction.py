"""A photograph as a cel painter sees it: flat masses, their light, and strokes along its flow."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from .._frame.canvas import Canvas
from .._gpu.graph import Texture, screen
from . import photos, smoothing

FLOW_REACH = 3.0  # units
TRACED_SHARE = 0.45  # of the detail that is left to traced lines, where there are strokes too
# Each round's step in units, and the changes of brightness and of hue that stop it.
TO_FEATURES = ((1, 0.12, 0.07),)
TO_FORMS = (1, 0.2, 0.09), (2, 0.16, 0.08)
TO_MASSES = (2, 0.3, 0.1), (4, 0.26, 0.09), (7, 0.2, 0.08)


class Abstraction(NamedTuple):
    """Each is flatter than the last. Read them with `on_page`."""

    features: Texture
    forms: Texture
    masses: Texture


def _flattened(
    image: Texture, rounds: Sequence[tuple[float, float, float]], unit: float
) -> Texture:
    for step, *reach in rounds if unit else ():
        far = max(round(step * unit), 1)
        for axis in ((far, 0), (0, far)):
            own = {"source": image, "axis": axis, "reach": reach}
            image = screen("effects/photo/geodesic.frag", image.size, "rgba8", **own)
    return image


def abstraction(canvas: Canvas, amount: float) -> Abstraction:
    """`amount` scales the blurs, and 0 leaves the photograph as it is."""
    small = canvas.downsampled_whole

    def build() -> Abstraction:
        assert small.color
        features = _flattened(small.color, TO_FEATURES, amount * small.unit)
        forms = _flattened(features, TO_FORMS, amount * small.unit)
        return Abstraction(features, forms, _flattened(forms, TO_MASSES, amount * small.unit))

    return canvas.shared(("abstraction", amount), build)


def stroke_uniforms(canvas: Canvas, detail: float) -> dict[str, Any]:
    """For lib/photo_strokes.glsl. A `detail` of 1 is the usual one."""
    small, scales = canvas.downsampled_whole, photos.scales(canvas, everywhere=True)

    def build() -> Texture:
        flow = smoothing.flow(canvas.downsampled, scales.fine, FLOW_REACH * canvas.downsampled.unit)
        across = small.screen(
            "effects/photo/across_flow.frag", "rgba8", image=small.color, flow=flow
        )
        return small.screen("effects/photo/along_flow.frag", "rgba8", contrasts=across)

    strokes = canvas.shared("photo strokes", build)
    return {"photo_strokes": strokes, "photo_roughness": scales.broad, "stroke_detail": detail}
