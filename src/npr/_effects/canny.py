"""Canny's edge detector, with each edge placed between pixels."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .._base.checks import Array
from .._gpu.graph import Pass, Region, Step, Texture, screen
from .._gpu.job import read

FILTERS = "effects/filters"
WEAK_GRADE = 1  # as in edge_points.frag


def edge_points(
    grey: Texture, within: Region, thresholds: Sequence[float], thin: bool, links: bool
) -> Texture:
    """The texels of edge_points.frag. Only those of the strong grade are edges.

    With `links`, weak ones that are joined to those become strong too. Without that or `thin`, this
    is plain Sobel: whatever passes the upper threshold. The image is flat but `within` a region.
    """
    if thresholds[0] > thresholds[1]:
        raise ValueError(f"the thresholds must be (lower, upper), not {thresholds}")
    size = grey.size
    gradient = screen(f"{FILTERS}/gradient.frag", size, "rgba32f", within.grown(3), grey=grey)
    own = {"gradient": gradient, "thresholds": thresholds, "THIN": thin}
    graded = screen(f"{FILTERS}/edge_points.frag", size, "rgba8", within.grown(2), **own)
    if not links:
        return graded
    return Pass(size, ["rgba8"], step=Step("hysteresis", (), [graded])).outputs()[0]


def edge_map(points: Texture) -> Array:
    return np.asarray(read([(points, 1)])[0][..., 0] > WEAK_GRADE)
