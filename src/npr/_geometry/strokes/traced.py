"""The strokes of one view, before they are given a style."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, TypeGuard

import numpy as np

from ..._base.checks import Array
from .polylines import KINDS, between, cut_where

NO_FACE = -1
_LEFT_OUT = np.zeros(())


def _is_column(value: object) -> TypeGuard[Array]:
    return isinstance(value, np.ndarray) and value.ndim > 0


class Traced(NamedTuple):
    """The points of all strokes, end to end."""

    page: Array  # (n, 2), from the page's corner
    local: Array  # (n, 3)
    depth: Array  # from -1 at the front of the focus to 1 at its back
    strength: Array
    mesh: Array
    face: Array
    kind: Array  # index into KINDS
    visible: Array
    closed: Array
    place: Array  # FIRST, LAST and FREE
    unit: float  # pixels to a reference pixel
    pixel_width: float  # in local units, at the focus
    nearness: Array | float = 1.0  # as in lib/focus.glsl
    exact: Array | None = None  # where each point belongs on the page, if it may have been moved
    divisors: Array | None = None  # each point's depth, if the view has perspective
    is_freehand: bool = False

    def is_of(self, *kinds: str) -> Array:
        return np.asarray(np.array([kind in kinds for kind in KINDS]).take(self.kind))

    def on_page(self) -> Traced:
        """Without what the points lie on, or their strength, which makes adding points quicker."""
        unused = ("local", "depth", "strength", "mesh", "face", "nearness", "divisors")
        return Traced._make(_LEFT_OUT if k in unused else v for k, v in self._asdict().items())

    def at(self, rows: Array) -> Traced:
        return Traced._make(v.take(rows, 0) if _is_column(v) else v for v in self)

    def where(self, is_kept: Array) -> Traced:
        """Only the segments that start at these points."""
        rows, place, is_whole = cut_where(self.place, 0 - ~is_kept)
        return self.at(rows)._replace(place=place, closed=self.closed[rows] & is_whole)

    @classmethod
    def joined(cls, several: Sequence[Traced]) -> Traced:
        columns = zip(*several, strict=True)
        return cls._make(np.concatenate(own) if _is_column(own[0]) else own[0] for own in columns)

    def in_perspective(self, rows: Array, shares: Array) -> Traced:
        """As `between`, for shares of the way on the page."""
        if self.divisors is None:
            return self.between(rows, shares, shares)
        near = shares * self.divisors[rows]
        return self.between(
            rows, shares, near / (near + (1 - shares) * np.roll(self.divisors, -1)[rows])
        )

    def between(self, rows: Array, shares: Array, in_space: Array) -> Traced:
        """The points that lie some way from those in `rows` to the next: by `shares` of the way on
        the page, which in perspective are other shares `in_space`."""
        ways = dict.fromkeys(("page", "exact", "strength", "nearness"), shares)
        ways |= dict.fromkeys(("local", "depth", "divisors"), in_space)
        here = Traced._make(
            (between(own, rows, ways[name]) if name in ways else own.take(rows, 0))
            if _is_column(own)
            else own
            for name, own in self._asdict().items()
        )
        return here._replace(place=here.place * (shares == 0))
