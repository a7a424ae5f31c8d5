"""Which greys get which of a comic's few tones."""

from __future__ import annotations

import numpy as np

from .._base.checks import Array
from .._base.color import LUMA

USUAL_LIMITS = np.array([0.64, 0.43, 0.25, 0.13])  # the grey below which each darker tone starts
PLAY = np.array([0.1, 0.08, 0.06, 0.04])  # how far a scene may move each
CLEARANCE = 0.02  # a colour this near to a limit would break into blotches of two tones
STRADDLING_COST, MOVING_COST = 1.5, 0.02


def _limits(greys: Array) -> Array:
    """Each limit moves to where it parts two of the scene's colours, and runs through none."""
    share = np.bincount(np.rint(greys * 255).astype(int), minlength=256) / len(greys)
    moves = np.linspace(-1, 1, 21)
    tried = USUAL_LIMITS[:, None] + PLAY[:, None] * moves
    above = np.arange(256) / 255 - tried[..., None]
    is_near = abs(above) < 2 * PLAY[:, None, None]
    parted = np.sqrt(((above > 0) & is_near) @ share * (((above <= 0) & is_near) @ share))
    straddling = np.exp(-0.5 * (above / CLEARANCE) ** 2) @ share
    scores = parted - STRADDLING_COST * straddling - MOVING_COST * abs(moves)
    return np.asarray(tried[np.arange(len(tried)), scores.argmax(axis=1)])


def tone_limits(colors: Array, gamma: float) -> Array:
    """For a scene that has these (n, 3) uint8 colours, whose greys are raised to `gamma`."""
    greys = np.sqrt(np.einsum("nk,k->n", (colors / 255) ** 2, LUMA))
    return _limits(greys.clip(0, 1) ** gamma)
