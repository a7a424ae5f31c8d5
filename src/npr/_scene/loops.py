"""From the edges that a cut leaves in its plane to the triangles that fill them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from .._base.checks import Array

FEW_POINTS = 32  # of a loop, which tell whether it lies in another
JITTER = 1e-9  # Without it, points along a straight side are left out, and the cap would not weld.
ROUNDING, MOST_TRIES = 1e-14, 200  # the second for each edge


class Chain(NamedTuple):
    nodes: list[int]  # A closed one ends with its first.
    is_wound: bool  # whether all its edges run one way

    @property
    def is_closed(self) -> bool:
        return len(self.nodes) > 3 and self.nodes[0] == self.nodes[-1]


def chains(edges: Array) -> Iterator[Chain]:
    """Joins (n, 2) edges end to end. Where there is a choice, it follows their direction."""
    leaving: dict[int, list[int]] = defaultdict(list)
    arriving: dict[int, list[int]] = defaultdict(list)
    for a, b in np.unique(edges[edges[:, 0] != edges[:, 1]], axis=0).tolist():
        leaving[a].append(b)
        arriving[b].append(a)
    ends = [at for at in {*leaving, *arriving} if (len(leaving[at]) + len(arriving[at])) % 2]
    for start in [*sorted(ends), *sorted(leaving)]:
        while leaving[start] or arriving[start]:
            nodes, ways = [start], set()
            while leaving[at := nodes[-1]] or arriving[at]:
                out, back = (leaving, arriving) if leaving[at] else (arriving, leaving)
                nodes.append(out[at].pop())
                back[nodes[-1]].remove(at)
                ways.add(out is leaving)
                if nodes[-1] == start:
                    break
            yield Chain(nodes[::-1] if ways == {False} else nodes, len(ways) == 1)


def signed_area(ring: Array) -> float:
    (x, y), (next_x, next_y) = (ring - ring[0]).T, np.roll(ring - ring[0], -1, axis=0).T
    return float(x @ next_y - y @ next_x) / 2


def _holds(outer: Array, inner: Array) -> bool:
    if (inner.min(axis=0) < outer.min(axis=0)).any() or (
        inner.max(axis=0) > outer.max(axis=0)
    ).any():
        return False
    x, y = inner[:: len(inner) // FEW_POINTS + 1].T[..., None]
    (ax, ay), (bx, by) = outer.T, np.roll(outer, -1, axis=0).T
    is_left = ((x - ax) * (by - ay) < (bx - ax) * (y - ay)) == (by > ay)
    return bool(((((ay > y) != (by > y)) & is_left).sum(axis=1) % 2).all())


def _is_in_circle(*corners: Sequence[float]) -> bool:
    """Whether the last point is within the circle through the three others."""
    (ax, ay), (bx, by), (cx, cy) = ((x - corners[3][0], y - corners[3][1]) for x, y in corners[:3])
    a, b, c = ax * ax + ay * ay, bx * bx + by * by, cx * cx + cy * cy
    inside = a * (bx * cy - cx * by) - b * (ax * cy - cx * ay) + c * (ax * by - bx * ay)
    return inside > ROUNDING * (a + b + c) ** 2


def _delaunay(triangles: Array, points: Array) -> Array:
    """Flips inner edges until no sliver is left, as one's normal is noise and would get a line."""
    facing: dict[tuple[int, int], int] = {}  # for each directed edge, the corner on its left
    for a, b, c in triangles.tolist():
        facing |= {(a, b): c, (b, c): a, (c, a): b}
    if len(facing) != triangles.size:  # Loops cross, so the triangles overlap.
        return triangles
    at, pending = points.tolist(), list(facing)
    for _ in range(MOST_TRIES * len(pending)):
        if not pending:
            break
        a, b = pending.pop()
        c, d = facing.get((a, b)), facing.get((b, a))
        if c is None or d is None or c == d or (c, d) in facing or (d, c) in facing:
            continue
        if _is_in_circle(at[a], at[b], at[c], at[d]):
            del facing[a, b], facing[b, a]
            facing |= {(a, d): c, (d, c): a, (c, a): d, (d, b): c, (b, c): d, (c, d): b}
            pending += [(a, d), (d, b), (b, c), (c, a)]
    return np.array([(a, b, c) for (a, b), c in facing.items() if a < min(b, c)]).reshape(-1, 3)


def filled(loops: Sequence[Chain], points: Array) -> Array:
    """(n, 3) nodes, anticlockwise. A loop inside a solid is a hole, unless it winds the same way:
    then it is another solid that is buried in the first."""
    import mapbox_earcut

    points = points + JITTER * np.random.default_rng(0).random(points.shape)
    rings = [np.array(own.nodes[:-1]) for own in loops]
    areas = np.array([signed_area(points[ring]) for ring in rings])
    holes: dict[int, list[int]] = {}
    placed: list[int] = []
    for number in np.argsort(-abs(areas), kind="stable").tolist():
        around = (k for k in placed[::-1] if _holds(points[rings[k]], points[rings[number]]))
        if (parent := next(around, None)) is None or parent not in holes:
            holes[number] = []
        elif (
            areas[parent] * areas[number] > 0 and loops[parent].is_wound and loops[number].is_wound
        ):
            continue
        else:
            holes[parent].append(number)
        placed.append(number)
    triangles = [np.zeros((0, 3), int)]
    for outer, inner in holes.items():
        own = [rings[k] for k in (outer, *inner)]
        nodes, ends = np.concatenate(own), np.cumsum(list(map(len, own)), dtype=np.uint32)
        found = nodes[mapbox_earcut.triangulate_float64(points[nodes], ends)].reshape(-1, 3)
        (ax, ay), (bx, by) = (points[found[:, 1:]] - points[found[:, :1]]).transpose(1, 2, 0)
        triangles.append(
            _delaunay(found[:, ::-1] if (ax * by - ay * bx).sum() < 0 else found, points)
        )
    return np.vstack(triangles).astype(int)
