"""What one plan is told about the parts of a picture that takes several plans."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .._base.checks import Array

# How a part stands to a plan: it is in another style, in this style with other options, or its own.
FOREIGN, KIN, OWN = range(3)
NO_TONE = -1.0


@dataclass(eq=False)
class PartRows:
    """Each array has a row for each id, from 0. Higher ids share the last."""

    standing: Array
    ranks: Array  # Of two parts that touch, the higher has the line between them.
    tones: Array  # (n, 2): the share of ink in light and in shade, or NO_TONE
    # Whether the plan's lines have a width, and a colour, that wins over the materials' own.
    sets_width: bool = False
    sets_color: bool = False

    @property
    def is_shared(self) -> bool:
        return bool((self.standing != OWN).any())

    @property
    def has_foreign(self) -> bool:
        return bool((self.standing == FOREIGN).any())

    @property
    def has_tones(self) -> bool:
        return bool((self.tones != NO_TONE).any())

    def owns(self, ids: Array) -> Array:
        return np.asarray(self.standing.take(ids.astype(int), mode="clip") == OWN)

    @property
    def texels(self) -> Array:
        """For lib/parts.glsl."""
        return np.column_stack([self.standing, self.ranks, self.tones])[:, None]
