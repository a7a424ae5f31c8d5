"""Painted spheres for `npr.example`. tools/painted_spheres.py draws them with npr's own styles."""

from __future__ import annotations

from .._base import checks
from .._base.checks import Array
from .._base.images import as_image
from .._base.installed import PAINTINGS, painting_file


def painted_sphere(name: str = "gouache") -> Array:
    """A sphere on paper, in "crayon", "gouache", "engraving", "charcoal" or "watercolor".

    >>> import npr
    >>> npr.samples.painted_sphere("gouache").shape
    (576, 576, 3)
    """
    return as_image(name, painting_file(checks.choice("name", name, PAINTINGS)))
