"""The colour of a figure's skin. Colour is never evidence that something is skin; it is only
measured here, on a head that other evidence has found."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .. import _core
from .._base.checks import Array
from .._base.color import LUMA, RGB

MOST_COMPARED = 300  # colours, each with every other
SAME_COLOR = 0.1  # a distance in sRGB, as a share of the brighter channel
LEAST_SKIN = 0.25  # of a head's colours
PAINTED_SHADE = 0.7  # the least grey of shade that is painted on skin, over that of the skin
END_PERCENTILE = 4
WHOLE = -1.0
# In an image that is lit already, skin may be this much darker or brighter than where it was
# measured. Its hue must then match more closely, or brown leather would pass for skin in shade.
LIT_RANGE, LIT_TOLERANCE = 2.0, 0.5


class Skin(NamedTuple):
    """Texels are skin if they are near a colour between `light` and `shade`."""

    light: RGB
    shade: RGB
    strength: float = 1.0  # less where the evidence is weak, so that the picture does not jump
    tolerance: float = 1.0  # scales how near that is. With WHOLE, all but dark features are skin.

    @property
    def color(self) -> RGB:
        return _rgb(np.add(self.light, self.shade) / 2)


def _rgb(color: Array) -> RGB:
    red, green, blue = color.tolist()
    return red, green, blue


def as_bytes(colors: Array) -> Array:
    return np.ascontiguousarray(np.rint(colors.clip(0, 1) * 255), np.uint8)


def may_be_skin(colors: Array) -> Array:
    """For (n, 3) sRGB colours in 0..1, whether human skin of some tone could have them."""
    return _core.may_be_skin(as_bytes(colors))


def alike(colors: Array, other: Array) -> Array:
    tolerance = SAME_COLOR * (0.2 + other.max(axis=-1))
    return np.asarray(np.linalg.norm(colors - other, axis=-1) < tolerance)


def skin_of(colors: Array) -> Skin:
    """From a sample of colours that are nearly all skin, in light and in painted shade."""
    greys = colors @ LUMA
    middle = np.sort(greys)[len(greys) // 2]
    kept = (greys >= PAINTED_SHADE * middle) & (PAINTED_SHADE * greys <= middle)
    ranked = colors[kept][np.argsort(greys[kept], kind="stable")]
    end = len(ranked) * END_PERCENTILE // 100
    return Skin(_rgb(ranked[-1 - end]), _rgb(ranked[end]))


def under_any_light(color: RGB, strength: float = 1.0) -> Skin:
    """Skin of this colour, as it may appear in an image that is lit already."""
    gain = min(LIT_RANGE, 1 / max(*color, 1e-3))
    light, shade = np.multiply(color, gain), np.divide(color, LIT_RANGE)
    return Skin(_rgb(light), _rgb(shade), strength, LIT_TOLERANCE)


def commonest(colors: Array) -> Array:
    """Those of the colours that are like the commonest one."""
    tried = colors[:: len(colors) // MOST_COMPARED + 1]
    votes = alike(tried[None], tried[:, None]).sum(axis=1)
    return np.asarray(colors[alike(colors, tried[votes.argmax()])])


def skin_on_head(colors: Array) -> Skin | None:
    """From a sample of a head's colours. None if too few could be skin, as on a helmet."""
    likely = colors[may_be_skin(colors)]
    return skin_of(commonest(likely)) if len(likely) > LEAST_SKIN * len(colors) else None
