"""`Stroke`, and the tracing that edited strokes make."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..._base import checks
from ..._base.checks import Array
from .polylines import FIRST, FREE, KINDS, LAST
from .traced import NO_FACE, Traced

FURTHEST = 1e6  # pixels


@dataclass(frozen=True, eq=False)
class Stroke:
    """One polyline. If it is `closed`, its last point repeats its first.

    Attributes:
        points: (n, 2) in pixels, with the centre of the first pixel at (0, 0).
        points3d: (n, 3) in world space.
        strength: (n,) 0..1; below 1 only for the kinds that fade.
        mesh, face: (n,) where each point lies: `scene.meshes[mesh].faces[face]`.
        exact_points: (n, 2) where `points3d` are seen. They differ from `points` in a sketch.
    """

    kind: str
    visible: bool
    closed: bool
    points: Array
    points3d: Array
    strength: Array
    mesh: Array
    face: Array
    exact_points: Array = None  # type: ignore[assignment]

    def __post_init__(self) -> None:
        if self.exact_points is None:
            object.__setattr__(self, "exact_points", self.points)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({"exact_points": state["points"]} | state)  # Earlier pickles lack it.

    def replace(self, **changes: Any) -> Stroke:
        """A copy with some fields changed, for `Drawing.replace`. If there are now more or fewer
        `points`, each takes the other fields from the point as far along the old stroke."""
        return replace(self, **changes)


def _nearest(old: int, new: int) -> Array:
    return np.asarray(np.rint(np.linspace(0, old - 1, new)).astype(int))


def _checked(name: str, given: Any) -> Stroke:
    """With a row of each field for each point."""
    points = checks.finite(name, getattr(given, "points", given), None, 2)
    if (count := len(points)) < 2 or abs(points).max() > FURTHEST:
        raise ValueError(f"{name} must have at least two points, within {FURTHEST:,.0f} pixels")
    if not isinstance(given, Stroke):
        nowhere = np.full(count, NO_FACE)
        return Stroke(
            "contour", True, False, points, np.zeros((count, 3)), np.ones(count), nowhere, nowhere
        )
    columns: dict[str, Any] = {"kind": checks.choice(f"the kind of {name}", given.kind, KINDS)}
    for field, width in (
        ("points3d", 3),
        ("exact_points", 2),
        ("strength", 0),
        ("mesh", 0),
        ("face", 0),
    ):
        own = np.asarray(getattr(given, field))
        if own.shape[1:] != (width,) * bool(width) or not own.size or not np.isfinite(own).all():
            raise ValueError(f"the {field} of {name} has the wrong shape, or is not finite")
        own = np.atleast_1d(own)
        columns[field] = own[_nearest(len(own), count)]
    is_closed = bool(given.closed) and np.allclose(points[0], points[-1])
    return replace(given, points=points, closed=is_closed, **columns)


def edited(
    whole: Traced, strokes: Sequence[Any], known: Mapping[int, slice]
) -> tuple[Traced, Array]:
    """The tracing of these strokes, and their points in space. `known` has the rows of `whole` that
    a stroke came from, by the id of its `points3d`, which tell the pen how deep it lies."""
    parts, world = [whole.at(np.zeros(0, int))], [np.zeros((0, 3))]
    parts[0] = parts[0]._replace(exact=np.zeros((0, 2)), nearness=np.zeros(0), divisors=None)
    for number, given in enumerate(strokes):
        own = _checked(f"strokes[{number}]", given)
        count, page = len(own.points), own.points + 0.5
        local = np.column_stack([page * whole.pixel_width, np.zeros(count)])
        depth, nearness, free = np.zeros(count), np.ones(count), np.array([FREE, FREE])
        if rows := known.get(id(getattr(given, "points3d", None))):
            was = whole.at(np.arange(len(whole.page))[rows])
            free, was = was.place[[0, -1]] & FREE, was.at(_nearest(len(was.page), count))
            local, depth, nearness = was.local, was.depth, nearness * was.nearness
        place = np.zeros(count, int)
        place[[0, -1]] = free | (FIRST, LAST)
        part = whole._replace(
            page=page,
            local=local,
            depth=depth,
            strength=own.strength.clip(0, 1),
            mesh=own.mesh.astype(int),
            face=own.face.astype(int),
            kind=np.full(count, KINDS.index(own.kind)),
            visible=np.full(count, bool(own.visible)),
            closed=np.full(count, own.closed),
            place=place,
            nearness=nearness,
            exact=own.exact_points + 0.5,
        )
        parts.append(part)
        world.append(own.points3d)
    return Traced.joined(parts), np.vstack(world)
