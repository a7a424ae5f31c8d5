"""What the names in a file say of a part."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable
from functools import lru_cache

_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")
# Exporters and riggers add these words, which say nothing of what a thing is.
_FILLERS = (
    "mesh geo geom geometry shape obj object mat material mtl sg tex texture instance baked clone "
    "copy lod low high poly left right front back bone joint jnt bn def"
)
FILLERS = frozenset(_FILLERS.split())


@lru_cache(maxsize=4096)
def noun_of(name: str) -> str:
    """The last word that means something, in lower case. It says what a thing is: "Mage_Head.001"
    is a head, and "HeadLight" is a light.

    >>> noun_of("mixamorig:Head_L.001"), noun_of("HeadLight"), noun_of("007")
    ('head', 'light', '')
    """
    words = [word.lower() for word in _WORD.findall(name) if len(word) > 1]
    return next((word for word in reversed(words) if word not in FILLERS), "")


def named_as(names: Iterable[str], nouns: Collection[str]) -> str | None:
    """The first of the names that calls its part one of these things."""
    return next((name for name in names if noun_of(name) in nouns), None)
