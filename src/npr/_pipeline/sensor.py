"""Depth from a sensor comes in steps, with holes and ragged borders. This detects and mends it."""

from __future__ import annotations

import numpy as np

from .._checks import Array
from .graph import Texture, screen

FILL_STRIDES = (1, 2, 3, 4)


def noise(depth: Array) -> float:
    """The size of the noise or of the quantisation steps in 1 / depth; 0 for rendered depth.

    On a rendered surface the second difference is small and changes slowly. Noise and steps
    make it flip sign from one pixel to the next.
    """
    sizes, flips, total = [], 0, 0
    for lines in (depth[:: max(1, len(depth) // 48)], depth.T[:: max(1, depth.shape[1] // 48)]):
        inverse = 1 / np.where(lines > 0, lines.astype(np.float64), np.nan)
        bend = np.diff(inverse, 2)
        a, b, level = bend[:, :-1], bend[:, 1:], inverse[:, 1:-2]
        size = np.minimum(abs(a), abs(b))
        flipped = (a * b < 0) & (size > 2e-5 * level) & (size < 0.02 * level)
        sizes.append(size[flipped])
        flips += int(flipped.sum())
        total += int(np.isfinite(size).sum())
    if total < 100 or flips < 0.12 * total:
        return 0.0
    return float(np.median(np.concatenate(sizes)))


def cleaned(surface: Texture, color: Texture | None, depth_noise: float) -> Texture:
    """Fills small holes, moves ragged borders to where the colour changes, and levels steps."""
    scale = max(1, round(min(surface.size) / 480))
    for stride in FILL_STRIDES:
        surface = screen(
            "geometry/fill_holes.frag",
            surface.size,
            "rgba32f",
            source=surface,
            stride=stride * scale,
        )
    for stride in (2, 1, 1):
        surface = screen(
            "geometry/mend_depth.frag",
            surface.size,
            "rgba32f",
            GUIDED=color is not None,
            source=surface,
            guide=color,
            stride=stride * scale,
            depth_noise=depth_noise,
        )
    for stride in (7, 3, 1):
        surface = screen(
            "geometry/level_depth.frag",
            surface.size,
            "rgba32f",
            source=surface,
            stride=stride * scale,
            depth_noise=depth_noise,
        )
    return surface
