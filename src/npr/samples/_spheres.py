"""Painted spheres for `npr.example`. tools/painted_spheres.py draws them with npr's own styles."""

from __future__ import annotations

from pathlib import Path

from .._base import checks
from .._base.checks import Array
from .._base.images import as_image

NAMES = ("crayon", "gouache", "engraving", "charcoal", "watercolor")


def painted_sphere(name: str = "gouache") -> Array:
    """A sphere on paper, in "crayon", "gouache", "engraving", "charcoal" or "watercolor".

    >>> import npr
    >>> npr.samples.painted_sphere("gouache").shape
    (576, 576, 3)
    """
    return as_image(
        name, Path(__file__).with_name("spheres") / f"{checks.choice('name', name, NAMES)}.webp"
    )
