"""What styles learn from a photograph: its colour and roughness at three scales, and the boundaries
of the things in it."""

from __future__ import annotations

from typing import Any, NamedTuple

from .._frame.canvas import Canvas
from .._gpu.graph import EVERYWHERE, Texture
from . import smoothing

FINE, MIDDLE, BROAD = 0.75, 3.3, 8  # the blur at each scale: in texels, and then in units
REACH = 50  # units: an edgel's furthest cue, and the taps of the broad blur round that
AXIAL_TAP, DIAGONAL_TAP = 1.5, 1.1  # spacings out to the taps that find an edge's direction


class Scales(NamedTuple):
    """Blurs of a photograph, with its roughness in alpha. Read them with `on_page`."""

    fine: Texture
    middle: Texture
    broad: Texture


def scales(canvas: Canvas, everywhere: bool = False) -> Scales:
    """They are right for the edges and spots of the subject, or else `everywhere`."""
    small = canvas.downsampled
    within = EVERYWHERE if everywhere else canvas.frame.pictured.grown(REACH * max(small.unit, 1))

    def build() -> Scales:
        rough = small.screen("effects/photo/roughness.frag", "rgba8", within, image=small.color)
        fine = smoothing.blurred(rough, FINE * max(small.unit, 1), within)
        return Scales(fine, *(smoothing.blurred(fine, s * small.unit) for s in (MIDDLE, BROAD)))

    return canvas.shared(("photo scales", within.is_partial), build)


def edge_taps(spacing: float) -> dict[str, Any]:
    """For effects/inking/color_edges.glsl. `spacing` is in texels."""
    axial, diagonal = AXIAL_TAP * spacing, DIAGONAL_TAP * spacing
    return {
        "spacing": spacing,
        "RING_AXIAL": int(axial),
        "RING_DIAGONAL": int(diagonal),
        "ring_parts": (axial % 1, diagonal % 1),
    }


def boundaries(canvas: Canvas) -> Texture:
    """Edgels on the downsampled canvas: see effects/photo/edgels.frag."""
    small, blurs = canvas.downsampled, scales(canvas)
    return canvas.shared(
        "photo boundaries",
        lambda: small.screen(
            "effects/photo/edgels.frag",
            "rgba8",
            canvas.frame.pictured,
            ON_SUBJECT=not canvas.cover["COVER_FROM_ALPHA"],
            IS_ALBEDO=False,
            DEPTH_HELPS=canvas.frame.has_depth,
            image=blurs.fine,
            middle=blurs.middle,
            broad=blurs.broad,
            **edge_taps(max(small.unit, 1)),
            to_surface=(canvas.size[0] / small.size[0], canvas.size[1] / small.size[1]),
        ),
    )
