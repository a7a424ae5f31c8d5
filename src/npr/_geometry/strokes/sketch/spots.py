"""A person draws a small dark thing, such as a pupil, as one little ring."""

from __future__ import annotations

import numpy as np

from ...._base.checks import Array
from .lines import STEP, Line, near_pairs

TOUCHING, FEWEST_POINTS = 0.008, 12
SLIMMEST = 0.25  # its width over its length; a slimmer one is part of a line
SMALLEST_RADIUS = 0.004


def _clusters(points: Array) -> list[Array]:
    labels, (a, b) = np.arange(len(points)), near_pairs(points, TOUCHING).T
    while (labels[a] != labels[b]).any():
        np.minimum.at(labels, a, labels[b])
        np.minimum.at(labels, b, labels[a])
        labels = labels[labels]
    return [np.flatnonzero(labels == own) for own in np.unique(labels)]


def rings(fills: list[Line]) -> list[Line]:
    """An ellipse for each spot that these strokes fill."""
    if not fills:
        return []
    whole = Line(
        np.vstack([own.points for own in fills]), np.concatenate([own.rows for own in fills])
    )
    found = []
    for spot in map(whole.at, _clusters(whole.points)):
        middle = spot.points.mean(axis=0)
        spreads, axes = np.linalg.eigh(np.cov(spot.points.T, bias=True))
        radii = (2 * np.sqrt(spreads.clip(0))).clip(SMALLEST_RADIUS)
        if radii[0] > SLIMMEST * radii[1]:
            angles = np.linspace(
                0, 2 * np.pi, max(round(np.pi * radii.sum() / STEP), FEWEST_POINTS)
            )
            points = middle + (np.column_stack([np.cos(angles), np.sin(angles)]) * radii) @ axes.T
            nearest = np.linalg.norm(points[:, None] - spot.points, axis=2).argmin(axis=1)
            points[-1], nearest[-1] = points[0], nearest[0]
            found.append(Line(points, spot.rows[nearest], True))
    return found
