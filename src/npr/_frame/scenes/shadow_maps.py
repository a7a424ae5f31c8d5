"""Where shadow maps go: one or six for each light, over the subject, and finer cascades cut from
those over what is visible.

A cascade's texels lie on a grid that is fixed to its light and its slice of view depth. As the
camera moves, only the cut changes, so shadows hold still.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..._base.checks import Array, Size
from ..._geometry.view import View
from ..._scene.camera import pose_along
from ..._scene.framing import Extent
from .probing import Probe

WIDEST_CONE = math.radians(60)  # from the axis; a wider light takes six maps
CUBE_AXES = np.concatenate([np.eye(3), -np.eye(3)])
MARGIN = 0.01  # round the subject, in its radii
FLOOR_REACH = 2  # how much nearer the light than the subject a floor may shade it from
DEEPEST = 2000  # the same for a dome
# The bias grows with a texel, so with a smaller map light would leak past close blockers.
SMALLEST_SIDE, LARGEST_SIDE = 512, 4096
WHOLE_TEXELS = 1.5  # to a pixel, in a map over the whole subject
FAST_TEXELS, FAST_SMALLEST_SIDE = 0.75, 96  # the same two for a fast frame
SLICE_RATIO = 2.5  # of a slice's far depth to its near one
TEXEL_PIXELS = 1.3  # a texel's width, in pixels at the near end of its slice
MOST_CASCADES = 5
LEAST_ZOOM, LEAST_CUBE_ZOOM = 1.3, 2.5  # at which a cascade is worth its cost
SIZE_STEP = 64  # sides are multiples of this, so that textures can be used again
BORDER = 6  # texels that a lookup's bias and filter may reach past its point


class ShadowMap(NamedTuple):
    """One view from a light. Its depth is linear: distance along the axis, mapped to 0..1."""

    clip: Array  # local units to clip space
    depth: Array  # the plane that gives depth
    size: Size
    texel: float  # a texel's width in local units, at w = 1
    outside: bool
    cube_axis: Array | None = None
    reach: float = math.inf  # the view depth up to which it is used

    @property
    def to_texels(self) -> Array:
        """3x4, to homogeneous texel positions."""
        x, y = self.size[0] / 2, self.size[1] / 2
        return np.asarray(np.array([[x, 0, 0, x], [0, y, 0, y], [0, 0, 0, 1]]) @ self.clip)

    def cut(self, points: Array, zoom: float) -> ShadowMap | None:
        """The part that holds these points, magnified. None if it holds none of them."""
        seen = points @ self.to_texels.T
        seen = seen[seen[:, 2] > 0]
        if not len(seen):
            return None
        texels, whole = seen[:, :2] / seen[:, 2:] * zoom, np.multiply(self.size, zoom)
        low = np.floor(np.maximum(texels.min(axis=0), 0) - BORDER)
        high = np.minimum(texels.max(axis=0), whole) + BORDER
        if (high - low <= 2 * BORDER - 1).any():
            return None
        size = np.minimum(np.ceil((high - low) / SIZE_STEP) * SIZE_STEP, LARGEST_SIDE)
        low = np.floor(
            np.clip(np.median(texels, axis=0) - size / 2, low, np.maximum(high - size, low))
        )
        clip, w = self.clip.copy(), self.clip[3]
        clip[:2] = (self.to_texels[:2] * zoom - np.outer(low, w)) * (2 / size[:, None]) - w
        return self._replace(clip=clip, size=(int(size[0]), int(size[1])), texel=self.texel / zoom)


class _Ball(NamedTuple):
    """What a map must cover, in local units."""

    centre: Array
    radius: float
    corners: Array  # of its box


def _axes(eye: Array, forward: Array) -> Array:
    """World to light space, with Y down as on the page, so windings match the camera's."""
    return pose_along(eye, forward, CUBE_AXES[1 if abs(forward[1]) < 0.99 else 2])


def _parallel(toward: Array, ball: _Ball, side: int, ahead: float) -> ShadowMap:
    """Casters count from `ahead` before the ball."""
    pose = _axes(np.zeros(3), -toward)
    axes = pose[:3, :3]
    along = axes.tolist(), (axes @ ball.corners.T).tolist(), (axes @ ball.centre).tolist()
    rows, spans = [], []  # of plain floats, as this runs in every frame
    for axis, seen, centre, before in zip(*along, (0, 0, ahead), strict=True):
        low = max(min(seen), centre - ball.radius) - MARGIN - before
        high = min(max(seen), centre + ball.radius) + MARGIN
        rows.append([own / ((high - low) / 2) for own in (*axis, -(low + high) / 2)])
        spans.append(high - low)
    x, y, z, shift = (own / 2 for own in rows[2])
    clip, depth = np.array([*rows, [0, 0, 0, 1]]), np.array([x, y, z, shift + 0.5])
    return ShadowMap(clip, depth, (side, side), max(spans[:2]) / side, not ahead)


def _cone(
    eye: Array, forward: Array, angle: float, ball: _Ball, side: int, ahead: float
) -> ShadowMap:
    pose, slope = _axes(eye, forward), 1.02 * math.tan(angle)
    distance, reach = math.dist(eye, ball.centre), ball.radius + MARGIN
    near, far = max(0.0, float((ball.centre - eye) @ forward) - reach - ahead), distance + reach
    clip = np.array([pose[0] / slope, pose[1] / slope, np.zeros(4), pose[2]])
    depth = (pose[2] - [0, 0, 0, near]) / (far - near)
    return ShadowMap(
        clip, depth, (side, side), 2 * slope / side, distance > ball.radius and not ahead
    )


def _over(ball: _Ball, light: Array, side: int, ahead: float) -> Iterator[ShadowMap]:
    place = light[0, :3]
    if light[0, 3] == 0:
        yield _parallel(place / math.hypot(*place.tolist()), ball, side, ahead)
        return
    distance = math.dist(place, ball.centre)
    ball_angle = math.asin(ball.radius / distance) if distance > ball.radius else math.pi
    spot_angle = math.acos(max(light[2, 3], -1))
    if min(ball_angle, spot_angle) > WIDEST_CONE:
        for axis in CUBE_AXES:
            yield _cone(place, axis, math.pi / 4, ball, side, ahead)._replace(cube_axis=axis)
    elif ball_angle < spot_angle:
        yield _cone(place, (ball.centre - place) / distance, ball_angle, ball, side, ahead)
    else:
        yield _cone(place, light[2, :3], spot_angle, ball, side, ahead)


class _Slice(NamedTuple):
    points: Array  # (n, 4), round all that is visible in it
    texel: float  # the width wanted
    reach: float


def _slices(probe: Probe, view: View) -> list[_Slice]:
    """From far to near. Every other pixel of the probe stands for all the depths round it."""
    depth = np.pad(np.where(probe.depth > 0, probe.depth, np.nan), 1, constant_values=np.nan)
    around = np.moveaxis(sliding_window_view(depth, (3, 3))[::2, ::2], (2, 3), (0, 1)).copy()
    nearest, farthest = np.fmin.reduce(around, (0, 1)), np.fmax.reduce(around, (0, 1))
    y, x = 2 * np.indices(nearest.shape)
    pitch = TEXEL_PIXELS * view.uniforms["pixel_pitch"]
    if view.is_orthographic:
        bounds = [(0.0, math.inf, pitch / math.sqrt(SLICE_RATIO))]
    else:
        levels = np.floor(np.log(probe.depth[probe.depth > 0]) / math.log(SLICE_RATIO))
        levels, counts = np.unique(levels, return_counts=True)
        starts = SLICE_RATIO ** np.sort(levels[np.argsort(-counts, kind="stable")[:MOST_CASCADES]])
        # Each starts early, as the one before it fades out there.
        bounds = [(0.7 * start, SLICE_RATIO * start, pitch * start) for start in starts[::-1]]
    slices = []
    for near, far, texel in bounds:
        within = (nearest <= far) & (farthest >= near)
        ends = [each[within].clip(near, far) for each in (nearest, farthest)]
        points = np.vstack([probe.view.unprojected(x[within], y[within], end) for end in ends])
        spare = 1.5 * probe.view.uniforms["pixel_pitch"] * (1 if view.is_orthographic else far)
        steps = np.vstack([probe.view.view_to_local.T[:2] * sign for sign in (spare, -spare)])
        slices.append(_Slice((points + steps[:, None]).reshape(-1, 4), texel, far))
    return slices


def _frustum_corners(probe: Probe) -> Array:
    """Round all that may be visible, with thin things that the probe missed."""
    height, width = probe.depth.shape
    x, y, depth = np.meshgrid([0, width - 1], [0, height - 1], [0, 1.5 * probe.depth.max()])
    points = probe.view.unprojected(x, y, depth).reshape(-1, 4)
    return np.asarray(points + 0.1 * (points - points.mean(axis=0)))


def _cascades(whole: ShadowMap, slices: list[_Slice]) -> Iterator[ShadowMap]:
    is_parallel = not whole.clip[3, :3].any()
    for each in slices:
        seen = each.points @ whole.clip.T
        on_map = (abs(seen[:, :2]) < seen[:, 3:]).all(axis=1)
        if not on_map.any():
            continue
        zoom = whole.texel * float(np.median(seen[on_map, 3])) / each.texel
        zoom = zoom if is_parallel else 2.0 ** round(math.log2(zoom))
        if zoom > (LEAST_ZOOM if whole.cube_axis is None else LEAST_CUBE_ZOOM):
            cascade = whole.cut(each.points if is_parallel else each.points[on_map], zoom)
            if cascade is not None:
                yield cascade._replace(reach=each.reach)


def map_side(page: Size, is_fast: bool) -> int:
    """Of a map over the whole subject."""
    texels, smallest = (
        (FAST_TEXELS, FAST_SMALLEST_SIDE) if is_fast else (WHOLE_TEXELS, SMALLEST_SIDE)
    )
    return int(min(max(texels * max(page), smallest), LARGEST_SIDE))


def maps_of(
    light: Array, view: View, extent: Extent, probe: Probe | None, under_dome: bool, side: int
) -> list[ShadowMap]:
    """From coarse to fine: each takes over from those before it wherever it reaches.

    `light` is one of `Lighting.local_rows`. `under_dome` if a dome round the subject casts shadows.
    """
    subject = _Ball(np.zeros(3), 1.0, extent.subject_corners)
    ahead = FLOOR_REACH if extent.has_backdrop else 0.0
    maps: list[ShadowMap] = []
    if under_dome:
        ahead = min(2 * extent.whole_radius, DEEPEST)
        everything = _Ball(extent.whole_centre, extent.whole_radius, extent.corners)
        maps += _over(everything, light, side, MARGIN)
    slices = _slices(probe, view) if probe is not None and probe.depth.any() else []
    for whole in _over(subject, light, side, ahead):
        is_cut = probe is not None and slices and light[0, 3] == 0
        coarse = whole.cut(_frustum_corners(probe), 1) if is_cut and probe else whole
        maps += [coarse or whole, *(_cascades(whole, slices) if slices else ())]
    return maps
