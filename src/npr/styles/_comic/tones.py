"""Which greys get which of a panel's few tones."""

from __future__ import annotations

import numpy as np

from ..._base.checks import Array
from ..._base.color import LUMA
from ..._frame.frame import Frame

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


def tone_limits(frame: Frame) -> Array:
    """They come from the whole scene's colours, so they hold still as the camera moves."""
    if frame.constants.is_plain or not frame.has_albedo:
        return USUAL_LIMITS

    def find() -> Array:
        greys = np.sqrt(np.einsum("nk,k->n", (frame.own_colors() / 255) ** 2, LUMA))
        return _limits(greys.clip(0, 1) ** frame.tone_gamma)

    return frame.of_colors("tone limits", find) if frame.tone_gamma == 1 else find()
