"""A member's joints on the page, and whether each can be seen."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._base.checks import Array
from .._scene.camera import Camera
from .._scene.scene import Scene
from ._motion import projected
from ._text import printable

OUTSIDE, HIDDEN, SEEN = range(3)  # as in COCO
# A joint often lies exactly on a seam of its mesh, where a ray would meet the faces on both sides.
ASIDE = np.array([1.3e-4, 0.7e-4])  # pixels


class _Body:
    """A member's own triangles, as the camera sees them."""

    def __init__(self, scene: Scene, camera: Camera, meshes: Array) -> None:
        is_solid = np.array([not mesh._opacity.is_invisible for mesh in scene.meshes])
        is_solid &= ~scene._survey.has_role("hull")
        chosen = [scene.meshes[place] for place in np.flatnonzero(meshes & is_solid)]
        corners = np.concatenate([np.zeros((0, 3, 3)), *(m.vertices[m.faces] for m in chosen)])
        page, depth = projected(corners.reshape(-1, 3), camera)
        is_ahead = (depth.reshape(-1, 3) > 0).all(axis=1)
        self._page, self._depth = page.reshape(-1, 3, 2)[is_ahead], depth.reshape(-1, 3)[is_ahead]
        self._low, self._high = self._page.min(axis=1), self._page.max(axis=1)
        self._is_orthographic = camera.is_orthographic
        own = corners - corners.mean(axis=(0, 1)) if len(corners) else corners
        self._winding = -1 if np.linalg.det(own).sum() < 0 else 1

    def hides(self, place: Array, depth: float) -> bool:
        """A joint lies inside its own flesh, which does not hide it. Another part of the body does,
        and the ray then comes out into the air again before it gets there."""
        place = place + ASIDE
        near = np.flatnonzero(((self._low <= place) & (place <= self._high)).all(axis=1))
        arms = self._page[near] - place
        after, last = arms[:, [1, 2, 0]], arms[:, [2, 0, 1]]
        weights = after[..., 0] * last[..., 1] - after[..., 1] * last[..., 0]
        is_hit = (weights > 0).all(axis=1) | (weights < 0).all(axis=1)
        weights, depths = weights[is_hit], self._depth[near[is_hit]]
        areas = weights.sum(axis=1)
        if self._is_orthographic:
            hits = (weights * depths).sum(axis=1) / areas
        else:
            hits = areas / (weights / depths).sum(axis=1)
        order = np.argsort(hits)
        # The page's Y points down, so a face that is seen from the front has a negative area.
        entered = -self._winding * np.sign(areas[order[hits[order] < depth]])
        return bool((np.cumsum(entered) <= 0).any())


def keypoints_of(scene: Scene, camera: Camera, meshes: Array, others: Array) -> dict[str, Any]:
    """`others` is the depth of what is seen of the rest of the scene."""
    skeletons = [own for own in scene._skeletons if meshes[list(own.meshes)].any()]
    names: list[str] = []
    parents: list[int] = []
    for number, own in enumerate(skeletons, 1):
        parents += [-1 if parent < 0 else parent + len(names) for parent in own.parents]
        names += [f"{number}/" * (len(skeletons) > 1) + printable(name) for name in own.names]
    points = np.concatenate([np.zeros((0, 3)), *(own.points for own in skeletons)])
    body, keypoints = _Body(scene, camera, meshes) if names else None, []
    for place, depth in zip(*projected(points, camera), strict=True):
        x, y = np.floor(place + 0.5)
        state = OUTSIDE
        if body and depth > 0 and 0 <= x < others.shape[1] and 0 <= y < others.shape[0]:
            is_hidden = 0 < others[int(y), int(x)] < depth or body.hides(place, depth)
            state = HIDDEN if is_hidden else SEEN
        keypoints.append([*(place if depth > 0 else (0.0, 0.0)), float(state)])
    return {"joints": names, "parents": parents, "keypoints": keypoints, "keypoints3d": points}
