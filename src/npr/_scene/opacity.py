"""How much a mesh lets through: whether it has holes, blends, is glass or cannot be seen at all."""

from __future__ import annotations

from typing import NamedTuple

from .material import Material
from .mesh import Mesh

MOST_GLASS_ALPHA = 0.75
EVEN = 0.5  # the least alpha of glass, over its greatest
CLEAR_FILM, TINTED_FILM = 0.25, 0.45  # the alpha that fully transmitting glass is drawn with


def _film(material: Material) -> float:
    """What transmission leaves of alpha. The deeper its colour, the more of it shows."""
    tint = max(1 - min(material.color), *material.emission)
    return 1 - material.transmission * (1 - CLEAR_FILM - (TINTED_FILM - CLEAR_FILM) * tint)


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


def opacity_of(mesh: Mesh) -> Opacity:
    material, film = mesh.material, _film(mesh.material)
    least = greatest = alpha = material.alpha * film
    if texels := material._texture:
        least, greatest = least * texels.least_alpha, greatest * texels.greatest_alpha
    if mesh.colors is not None and mesh.colors.shape[1] == 4:
        painted = mesh.colors[:, 3]
        least, greatest = least * float(painted.min()), greatest * float(painted.max())
    is_blended = (material.blend or film < 1) and least < 1
    is_even = least >= EVEN * greatest and not material.unlit
    is_glass = is_blended and 1 / 255 <= greatest < MOST_GLASS_ALPHA and (is_even or film < 1)
    return Opacity(
        alpha, least, greatest, (material.alpha_cutoff or 0) * film, is_blended, is_glass
    )
