"""How much a mesh lets through: whether it has holes, blends, is glass or cannot be seen at all."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from .._base.color import RGB

MOST_GLASS_ALPHA = 0.75
EVEN = 0.5  # the least alpha of glass, over its greatest
CLEAR_FILM, TINTED_FILM = 0.25, 0.45  # the alpha that fully transmitting glass is drawn with


def film_alpha(transmission: float, color: RGB, emission: RGB) -> float:
    """The share of its alpha that a transmitting material is drawn with. The deeper its colour,
    the more of it shows."""
    tint = max(1 - min(color), *emission)
    return 1 - transmission * (1 - CLEAR_FILM - (TINTED_FILM - CLEAR_FILM) * tint)


class Opacity(NamedTuple):
    """Transmission is counted in all of these."""

    alpha: float  # of the material alone
    least: float
    greatest: float
    cutoff: float
    is_blended: bool
    is_glass: bool

    @property
    def is_cut_out(self) -> bool:
        return self.least < self.cutoff

    @property
    def is_invisible(self) -> bool:
        return self.greatest < (1 / 255 if self.is_blended else self.cutoff)


def find_opacity(
    alpha: float,
    factors: Iterable[tuple[float, float]],
    film: float,
    cutoff: float | None,
    *,
    blend: bool,
    may_be_glass: bool,
) -> Opacity:
    """`factors` are the least and greatest alpha of the texture and of the vertex colours. A
    surface is glass if it transmits, or if it `may_be_glass` and blends by an even alpha."""
    least = greatest = alpha = alpha * film
    for low, high in factors:
        least, greatest = least * low, greatest * high
    is_blended = (blend or film < 1) and least < 1
    is_even = least >= EVEN * greatest and may_be_glass
    is_glass = is_blended and 1 / 255 <= greatest < MOST_GLASS_ALPHA and (is_even or film < 1)
    return Opacity(alpha, least, greatest, (cutoff or 0) * film, is_blended, is_glass)
