"""Where in depth a view's interest lies. Bands, mist and line weights are measured from there."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .._base.checks import Array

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


class Focus(NamedTuple):
    """Where in depth a view's interest lies, in local units."""

    depth: float  # of its middle
    radius: float
    receding: float  # the depth from which lines thin and detail drops away
    environment: float  # 0 for an object on blank paper; 1 for an environment, which fills the page


class Sightline(NamedTuple):
    """How a camera stands to the subject's bounding sphere, whose radius is 1."""

    centre: Array  # in view space
    half_diagonal: float  # of the page: at a depth of 1, unless it is orthographic
    is_orthographic: bool


def _half_diagonal(view: Sightline, depth: float) -> float:
    return view.half_diagonal * (1 if view.is_orthographic else depth)


def _steady_percentiles(depths: Array, percentiles: tuple[float, ...]) -> Array:
    """Each is a mean over its neighbours, so that it does not jump between a foreground and a
    background as their shares of the page change."""
    windows = np.add.outer(percentiles, np.linspace(-SPREAD, SPREAD, 21))
    ranked = np.sort(np.log(depths))
    return np.asarray(np.exp(ranked[(windows / 100 * (len(ranked) - 1)).astype(int)].mean(axis=1)))


def _ramp(start: float, end: float, value: float) -> float:
    return min(max((value - start) / (end - start), 0.0), 1.0)


def _within(view: Sightline) -> float:
    distance = math.hypot(*view.centre)
    return 0.0 if view.is_orthographic else _ramp(OUTSIDE, INSIDE, distance)


def closeness(view: Sightline) -> float:
    """0 for a view of the whole subject, rising to 1 for one from close by or within."""
    depth = -float(view.centre[2])
    if depth <= 0:
        return 1.0
    overflow = 1 / _half_diagonal(view, depth)
    return max(_ramp(WHOLE, PARTIAL, overflow), _within(view))


def find_focus(view: Sightline, environment: float, sample_depths: Callable[[], Array]) -> Focus:
    """The subject's own sphere, giving way smoothly to what is visible as the camera closes in.

    `sample_depths` gives the subject's depth at points all over the page, and 0 beside it.
    """
    centre = max(-float(view.centre[2]), NEAREST_CENTRE)
    whole, share = (centre, 1.0, centre + 1), closeness(view)
    if not share or not (depths := sample_depths()).any():
        return Focus(*whole, environment)
    percentiles = NEAR_PERCENTILE, MIDDLE_PERCENTILE, RECEDING_PERCENTILE, FAR_PERCENTILE
    near, middle, receding, far = _steady_percentiles(depths[depths > 0], percentiles)
    radius = max(far - middle, _half_diagonal(view, middle))
    seen = middle, radius, max(receding, 2 * near, FAR_SHARE * far)
    blend = np.power(whole, 1 - share) * np.power(seen, share)
    surrounds = _within(view) * _ramp(SPARSE, FILLED, float(np.mean(depths > 0)))
    return Focus._make([*blend.tolist(), float(max(surrounds, environment))])
