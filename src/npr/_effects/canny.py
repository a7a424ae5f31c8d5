"""Canny's edge detector, with each edge placed between pixels."""

from __future__ import annotations

from collections.abc import Sequence

from .. import _core
from .._base.checks import Array
from .._gpu.graph import Texture, read, screen


def edge_points(grey: Texture, thresholds: Sequence[float], thin: bool = True) -> Array:
    """The texels of edge_points.frag, but with 255 for an edge and 0 elsewhere.

    Without `thin`, this is plain Sobel: whatever passes the upper threshold.
    """
    if thresholds[0] > thresholds[1]:
        raise ValueError(f"the thresholds must be (lower, upper), not {thresholds}")
    gradient = screen("effects/filters/gradient.frag", grey.size, "rgba32f", grey=grey)
    graded = screen(
        "effects/filters/edge_points.frag",
        grey.size,
        "rgba8",
        gradient=gradient,
        thresholds=thresholds,
        THIN=thin,
    )
    (points,) = read([(graded, 4)])
    grades = _core.hysteresis(points[..., 0].copy()) if thin else points[..., 0]
    points[..., 0] = (grades == 2) * 255
    return points
