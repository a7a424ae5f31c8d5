"""Joins pieces end to end, the best continuations first, into strokes that a hand could make."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...._base.checks import Array
from ..traced import Traced
from .lines import STEP, Line, near_pairs, unit

LONGEST = 1.15  # diagonals
TANGENT_ARM = 6  # steps
TOUCHING = 2.5 * STEP
SHARPEST_CORNER, SHARPEST_BRIDGE = 2.5, 1.1  # radians, where two ends touch, and across a gap
SHARPEST_INNER = 2.0  # a corner inside the outline, where a sharper one starts a scribble
GAP_COST, OTHER_RANK_COST, SCRAP_COST = 0.9, 0.5, 0.5  # as radians
SILHOUETTE_BONUS = 1.1  # the same; only the skilled follow an outline from part to part
SAME_WAY = 0.5  # radians, between two pieces of one line that overlap
SCRAP = 5  # steps; the direction of a shorter piece says little
OUTLINES = ("silhouette", "contour", "boundary")


def _angle(a: Array, b: Array) -> Array:
    return np.asarray(np.arccos((a * b).sum(axis=1).clip(-1, 1)))


def _links(
    pieces: list[Line], points: Traced, gap: float, lack: float
) -> Iterator[tuple[int, int]]:
    """Pairs of ends that may be joined, the best first. Piece n has the ends 2 n and 2 n + 1."""
    sides = [own.points[::way] for own in pieces for way in (1, -1)]
    places = np.array([own[0] for own in sides])
    outward = unit(places - np.array([own[: TANGENT_ARM + 1][-1] for own in sides]))
    rows = np.array([own.rows[end] for own in pieces for end in (0, -1)])
    counts = np.array([len(own) for own in sides])
    a, b = near_pairs(places, gap).T
    way = places[b] - places[a]
    apart, turn = np.hypot(*way.T), _angle(outward[a], -outward[b])
    bridged = _angle(outward[a], unit(way)) + _angle(unit(way), -outward[b])
    aside = abs(way[:, 0] * outward[a, 1] - way[:, 1] * outward[a, 0])
    is_behind = ((way * outward[a]).sum(axis=1) < 0) & (a // 2 != b // 2)
    overlaps = is_behind & (aside < TOUCHING) & (turn < SAME_WAY)
    overlaps &= apart < STEP * np.minimum(counts[a], counts[b]) / 2
    touches = (apart < TOUCHING) | overlaps
    turn = np.where(touches, turn, bridged)
    # A piece is carried no further over a gap than it is long.
    is_outer = points.is_of("silhouette")[rows]
    sharpest = np.where(is_outer[a] & is_outer[b], SHARPEST_CORNER, SHARPEST_INNER)
    fits = np.where(touches, turn < sharpest, turn < SHARPEST_BRIDGE)
    fits &= touches | (apart < STEP * np.minimum(counts[a], counts[b]) + TOUCHING)
    fits &= points.visible[rows[a]] == points.visible[rows[b]]
    is_outline = points.is_of(*OUTLINES)[rows]
    cost = turn + GAP_COST * apart / gap + OTHER_RANK_COST * (is_outline[a] != is_outline[b])
    cost -= (1 - lack) * SILHOUETTE_BONUS * (is_outer[a] & is_outer[b])
    cost += SCRAP_COST * (np.minimum(counts[a], counts[b]) < SCRAP)
    order = np.flatnonzero(fits)[np.argsort(cost[fits], kind="stable")]
    return zip(a[order].tolist(), b[order].tolist(), strict=True)


def _past(before: Line, line: Line) -> Line:
    """Without any start that lies along the end of the line before."""
    end = before.points[-1]
    way = unit(end - before.points[-TANGENT_ARM - 1 :][0])
    if way @ unit(line.points[: TANGENT_ARM + 1][-1] - line.points[0]) < np.cos(SAME_WAY):
        return line
    return line.at(slice(((line.points - end) @ way > 0).argmax(), None))


def _chained(pieces: list[Line], links: dict[int, int], start: int) -> Line:
    parts, end = list[Line](), start
    while True:
        part = pieces[end // 2].at(slice(None, None, -1 if end % 2 else 1))
        parts.append(_past(parts[-1], part) if parts else part)
        if (end := links.get(end ^ 1, -1)) in (-1, start):
            break
    if is_closed := end == start:
        parts.append(parts[0].at(slice(1)))
    line = Line(
        np.vstack([own.points for own in parts]), np.concatenate([own.rows for own in parts])
    )
    # Where two pieces met there are two points, and over a gap there are none.
    walked = np.append(0, np.cumsum(np.hypot(*np.diff(line.points, axis=0).T)))
    wanted = np.linspace(0, walked[-1], max(round(walked[-1] / STEP), 1) + 1)
    points = np.column_stack([np.interp(wanted, walked, axis) for axis in line.points.T])
    nearest = np.rint(np.interp(wanted, walked, np.arange(len(walked)))).astype(int)
    return Line(points, line.rows[nearest], is_closed and len(points) > 3)


def joined(pieces: list[Line], points: Traced, gap: float, lack: float) -> list[Line]:
    """`lack` is 1 for no skill."""
    loops, pieces = (
        [own for own in pieces if own.is_closed],
        [own for own in pieces if not own.is_closed],
    )
    if not pieces:
        return loops
    # For each end of a chain, its other end and its length.
    chains = {end: (end ^ 1, pieces[end // 2].length) for end in range(2 * len(pieces))}
    links: dict[int, int] = {}
    starts = []
    for a, b in _links(pieces, points, gap, lack):
        if a in links or b in links:
            continue
        (first, one), (last, other) = chains[a], chains[b]
        if first == b and one > 2 * TOUCHING:
            starts.append(a)
        elif first != b and one + other < LONGEST:
            chains[first], chains[last] = (last, one + other), (first, one + other)
        else:
            continue
        links[a], links[b] = b, a
    starts += [end for end, (other, _) in chains.items() if end not in links and end < other]
    return loops + [_chained(pieces, links, start) for start in starts]
