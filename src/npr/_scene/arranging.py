"""`arrange`: several models, stood side by side at random."""

from __future__ import annotations

import math
import os
from collections.abc import Iterable, Mapping

import numpy as np

from .._base import checks
from .._base.checks import Array
from .members import Members
from .mesh import Mesh
from .scene import Scene

SIZES = 0.7, 1.0  # the longest side of a model's box
GAP = 0.02  # between the circles that two models stand in
TRIES, SPREAD = (
    40,
    1.05,
)  # places that are tried at once, and how much further out the next ones are


def _footprint(scene: Scene, middle: Array) -> float:
    """The radius of the upright cylinder that holds it."""
    used = (mesh.vertices[mesh.faces.ravel(), ::2] - middle[::2] for mesh in scene.meshes)
    return math.sqrt(max(np.einsum("ij,ij->i", own, own).max() for own in used))


def _places(radii: Array, random: np.random.Generator) -> Array:
    """The middles of circles that lie close together and do not overlap."""
    places = np.zeros((1, 2))
    for radius in radii[1:]:
        reach = radius + radii[0]
        while True:
            reach *= SPREAD
            angles = random.uniform(0, 2 * np.pi, TRIES)
            tried = np.column_stack([np.cos(angles), np.sin(angles)])
            tried *= reach * np.sqrt(random.random((TRIES, 1)))
            apart = np.linalg.norm(tried[:, None] - places, axis=2) - radii[: len(places)]
            if (is_free := apart.min(axis=1) > radius + GAP).any():
                places = np.vstack([places, tried[is_free.argmax()]])
                break
    return np.asarray(places - places.mean(axis=0))


def arrange(
    scenes: Iterable[Scene | Mesh] | Mapping[str, Scene | Mesh],
    *,
    seed: int | np.random.Generator = 0,
) -> Scene:
    """Stands models close together on the ground, which is at y = 0, so that none overlap.

    Each is turned at random about the upright, and scaled so that its longest side is between 0.7
    and 1. Each is one of the result's `members`, and stays so in any scene that it is put into.

    Args:
        scenes: Scenes or meshes, in a list or in a dict by name. One may be given several times.
        seed: A number, or a NumPy generator.

    >>> import npr
    >>> npr.arrange([npr.samples.snail(), npr.samples.knot()], seed=3).with_floor().members
    ('snail', 'knot')
    """
    if not isinstance(scenes, Iterable) or isinstance(scenes, (str, bytes)):
        raise TypeError(f"scenes must be a list of scenes or meshes, not {type(scenes).__name__}")
    named = scenes.items() if isinstance(scenes, Mapping) else (("", own) for own in scenes)
    models = []
    for name, own in named:
        if not isinstance(own, (Scene, Mesh)):
            advice = "; read a file with npr.load" * isinstance(own, (str, os.PathLike))
            raise TypeError(f"scenes must hold scenes or meshes, not {type(own).__name__}{advice}")
        models.append(Scene(own, name=name))
    if not models:
        raise ValueError("scenes is empty, so there is nothing to arrange")
    if not isinstance(seed, np.random.Generator):
        seed = np.random.default_rng(checks.integer("seed", seed, 0))
    boxes = np.array([own.bounds for own in models])
    feet = boxes.mean(axis=1)
    feet[:, 1] = boxes[:, 0, 1]
    scales = seed.uniform(*SIZES, len(models)) / np.ptp(boxes, axis=1).max(axis=1)
    radii = scales * [_footprint(own, foot) for own, foot in zip(models, feet, strict=True)]
    order = seed.permutation(len(models))  # or the first would always be in the middle
    places = np.empty((len(models), 2))
    places[order] = _places(radii[order], seed)
    placed = []
    for own, foot, scale, (x, z) in zip(models, feet, scales, places, strict=True):
        to_foot = np.column_stack([np.eye(3), -foot])
        moved = own.transformed(
            to_foot, scale=scale, rotate=seed.uniform(0, 360), translate=(x, 0, z)
        )
        whole = Members.joined([moved._members._replace(is_group=False)])
        moved._set(_members=whole._replace(is_group=True))
        placed.append(moved)
    return Scene(placed)
