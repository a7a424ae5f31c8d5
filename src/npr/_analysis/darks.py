"""Which materials are nearly black, and how much a dark environment should be lightened."""

from __future__ import annotations

import math

import numpy as np

from .._base.checks import Array
from .._base.color import LUMA

# A material is dark if this percentile of its texels has no channel as bright as this.
DARK_PERCENTILE, DARK = 85, 0.25
DARK_EASE = 0.05  # to either side of that, it counts in part
SAMPLED_COLORS = 1000
# An environment's paler colours are raised to this grey, which is drawn as bare paper.
PALE_RANKS, PALE_GREY, DARKEST_PALE = (0.6, 0.9), 0.68, 0.25
FITTED_SHARE = 0.7  # of that, for an albedo that was fitted to a lit image


def peak_of(colors: Array) -> float:
    """How bright the brighter of these (n, channels) colours are."""
    return float(np.percentile(colors[:, :3].max(axis=1), DARK_PERCENTILE))


def darkness(peak: float, vertex_colors: Array | None = None) -> float:
    """How far a material counts as black, 0..1. `peak` is its colour's times its texture's."""
    if vertex_colors is not None:
        peak *= peak_of(vertex_colors[:: len(vertex_colors) // SAMPLED_COLORS + 1])
    return float(np.interp(peak, [DARK - DARK_EASE, DARK + DARK_EASE], [1, 0]))


def tone_gamma(colors: Array) -> float:
    """The power that lightens a dark environment, which would otherwise fill the page with ink.
    `colors` is a sample of the scene's, as (n, 3) uint8."""
    first, last = (int(rank * len(colors)) for rank in PALE_RANKS)
    pale = np.sort(colors @ LUMA / 255)[first : last + 1].mean()
    return math.log(PALE_GREY) / math.log(np.clip(pale, DARKEST_PALE, PALE_GREY))
