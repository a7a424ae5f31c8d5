"""What a colour image shows of its backdrop, its exposure and its range of greys."""

from __future__ import annotations

import math

import numpy as np

from ..._base.checks import Array
from ..._base.color import LUMA
from ..._base.images import with_alpha
from . import probes

SAMPLED_COLORS = 6000
SAMPLED_SIDE = 64
PLAIN_SPREAD = 2  # 8-bit levels: the usual deviation of a backdrop that is one colour
DARKEST_PERCENTILE, BRIGHTEST_PERCENTILE = 2, 99.5
EXPOSED = 0.97  # what the brightest colours of an underexposed photograph are raised to
# They are raised all the way if they are below the first value, and not at all above the second.
UNDEREXPOSED = 0.55, 0.85
# A dim image with little contrast, such as fog, is meant to be so. It is raised all the way if its
# darkest colours are below the first share of its brightest, and not at all above the second.
LOW_CONTRAST = 0.5, 0.75
DARKEST_RAISED = 0.03  # an image that is darker all over holds only noise
FLAT_TO_FULL_RANGE = 0.1, 0.3  # of grey: where stretching an image's levels starts, and over what


def has_plain_backdrop(color: Array, covered: Array) -> bool:
    """Whether the image is one colour wherever nothing is `covered`, as a renderer leaves it."""
    sample = probes.sample(color, ~covered, SAMPLED_COLORS)[:, :3].astype(np.int16)
    return not len(sample) or bool(np.median(abs(sample - np.median(sample, 0))) < PLAIN_SPREAD)


def seen_colors(image: Array, covered: Array | None) -> Array:
    """A sample of the opaque pixels that are `covered`, as (n, 3) in 0..1."""
    step = max(1, min(image.shape[:2]) // SAMPLED_SIDE)
    sample = with_alpha(image[::step, ::step])
    seen = sample[..., 3] > 127
    if covered is not None:
        seen &= covered[::step, ::step]
    return np.asarray(sample[seen][:, :3] / 255)


def log_exposure(colors: Array) -> float:
    """The logarithm of the gain that brightens an underexposed photograph; 0 for any other."""
    if not len(colors):
        return 0.0
    low, high = np.percentile(colors.max(axis=1), [DARKEST_PERCENTILE, BRIGHTEST_PERCENTILE])
    share = np.interp(high, UNDEREXPOSED, [1, 0])
    share *= np.interp(low / (high + 1e-6), LOW_CONTRAST, [1, 0])
    return float(math.log(EXPOSED / max(high, DARKEST_RAISED)) * share * (high > DARKEST_RAISED))


def grey_levels(colors: Array) -> Array:
    """The dark end, middle and light end of the greys. An image with little range gets 0, 0.5 and
    1, because stretching it would show its noise."""
    greys = colors @ LUMA
    low, middle, high = np.percentile(greys, [2, 50, 98]) if len(greys) else (0, 0.5, 1)
    trust = np.clip((high - low - FLAT_TO_FULL_RANGE[0]) / FLAT_TO_FULL_RANGE[1], 0, 1)
    return np.array([trust * low, 0.5 + trust * (middle - 0.5), 1 + trust * (high - 1)])
