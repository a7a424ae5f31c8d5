"""Where in depth a view's interest lies. Bands, mist and line weights are measured from there."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from .._base.checks import Array
from .._geometry.view import View
from .._scene.constants import Focus

# The subject's radius on the page, over the page's half diagonal. Up to the first it is seen whole,
# and from the second only part of it is.
WHOLE, PARTIAL = 1.25, 2.5
INSIDE, OUTSIDE = 1.0, 1.6  # the camera's distance from the subject's centre
SPARSE, FILLED = 0.4, 0.65  # the share of the page that is covered
NEAREST_CENTRE = 0.5
NEAR_PERCENTILE, MIDDLE_PERCENTILE, FAR_PERCENTILE = 8, 50, 90
SPREAD = 8  # percentiles to either side
RECEDING_PERCENTILE = 60  # of the visible depths: what lies beyond is drawn more lightly
FAR_SHARE = 0.3  # nor is it nearer than this share of the far depth, as from a cockpit it would be


def _half_diagonal(view: View, depth: float) -> float:
    pixel = view.uniforms["pixel_pitch"] * (1 if view.is_orthographic else depth)
    return float(pixel * math.hypot(*view.size) / 2)


def _steady_percentiles(depths: Array, percentiles: tuple[float, ...]) -> Array:
    """Each is a mean over its neighbours, so that it does not jump between a foreground and a
    background as their shares of the page change."""
    windows = np.add.outer(percentiles, np.linspace(-SPREAD, SPREAD, 21))
    ranked = np.sort(np.log(depths))
    return np.asarray(np.exp(ranked[(windows / 100 * (len(ranked) - 1)).astype(int)].mean(axis=1)))


def _within(view: View) -> float:
    distance = math.hypot(*view.origin)
    return 0.0 if view.is_orthographic else float(np.interp(distance, [INSIDE, OUTSIDE], [1, 0]))


def closeness(view: View) -> float:
    """0 for a view of the whole subject, rising to 1 for one from close by or within."""
    depth = -float(view.origin[2])
    if depth <= 0:
        return 1.0
    overflow = 1 / _half_diagonal(view, depth)
    return max(float(np.interp(overflow, [WHOLE, PARTIAL], [0, 1])), _within(view))


def find_focus(view: View, is_environment: bool, sample_depths: Callable[[], Array]) -> Focus:
    """The subject's own sphere, giving way smoothly to what is visible as the camera closes in.

    `sample_depths` gives the subject's depth at points all over the page, and 0 beside it.
    """
    centre = max(-float(view.origin[2]), NEAREST_CENTRE)
    whole, share = (centre, 1.0, centre + 1), closeness(view)
    if not share or not (depths := sample_depths()).any():
        return Focus(*whole, float(is_environment))
    percentiles = NEAR_PERCENTILE, MIDDLE_PERCENTILE, RECEDING_PERCENTILE, FAR_PERCENTILE
    near, middle, receding, far = _steady_percentiles(depths[depths > 0], percentiles)
    radius = max(far - middle, _half_diagonal(view, middle))
    seen = middle, radius, max(receding, 2 * near, FAR_SHARE * far)
    blend = np.power(whole, 1 - share) * np.power(seen, share)
    surrounds = _within(view) * np.interp(np.mean(depths > 0), [SPARSE, FILLED], [0, 1])
    return Focus._make([*blend.tolist(), float(max(surrounds, is_environment))])
