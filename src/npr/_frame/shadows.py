"""Shadow maps, fitted to the scene, and reduced to one image: the share of light blocked."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .._base.checks import Array
from .._geometry.view import View
from .._gpu.graph import Pass, Region, Texture, Uniforms, screen
from .._scene.camera import pose_along
from .batches import Batches, draws_on_cpu
from .lighting import Lighting

WIDEST_CONE = math.radians(60)  # from the axis; a wider light takes six maps
CUBE_AXES = np.concatenate([np.eye(3), -np.eye(3)])


class _Map(NamedTuple):
    """One view from a light. Its depth is linear: distance along the axis, mapped to 0..1."""

    clip: Array  # local units to clip space; only x, y and w are used
    depth: Array  # the plane that gives depth
    width: float  # of the map in local units, at w = 1
    outside: bool
    cube_axis: Array | None = None


def _axes(eye: Array, forward: Array) -> Array:
    """World to light space, with Y down as on the page, so windings match the camera's."""
    return pose_along(eye, forward, np.eye(3)[1 if abs(forward[1]) < 0.99 else 2])


def _parallel(toward: Array, corners: Array) -> _Map:
    pose = _axes(np.zeros(3), -toward)
    seen = corners @ pose[:3, :3].T
    low, high = np.maximum(seen.min(axis=0), -1) - 0.01, np.minimum(seen.max(axis=0), 1) + 0.01
    pose[:3, 3] = -(low + high) / 2
    pose[:3] /= ((high - low) / 2)[:, None]
    return _Map(pose, pose[2] / 2 + [0, 0, 0, 0.5], float((high - low)[:2].max()), True)


def _cone(eye: Array, forward: Array, slope: float, cube_axis: Array | None = None) -> _Map:
    pose = _axes(eye, forward)
    distance = float(np.linalg.norm(eye))
    near, far = max(0.0, -float(eye @ forward) - 1.01), distance + 1.01
    clip = np.array([pose[0] / slope, pose[1] / slope, np.zeros(4), pose[2]])
    return _Map(
        clip, (pose[2] - [0, 0, 0, near]) / (far - near), 2 * slope, distance > 1, cube_axis
    )


def _maps(light: Array, view: View, corners: Array) -> Iterator[_Map]:
    place = (view.view_to_local @ light[0])[:3]
    if light[0, 3] == 0:
        yield _parallel(place / np.linalg.norm(place), corners)
        return
    distance = float(np.linalg.norm(place))
    scene_angle = math.asin(1 / distance) if distance > 1 else math.pi
    spot_angle = math.acos(max(light[2, 3], -1))
    if min(scene_angle, spot_angle) > WIDEST_CONE:
        yield from (_cone(place, axis, 1.02, axis) for axis in CUBE_AXES)
    elif scene_angle < spot_angle:
        yield _cone(place, -place / distance, 1.02 * math.tan(scene_angle))
    else:
        yield _cone(place, light[2, :3] @ view.rotation, 1.02 * math.tan(spot_angle))


def _draw(batches: Batches, chart: _Map, side: int) -> Texture:
    if draws_on_cpu():
        x, y, _, w = chart.clip
        matrices = (x + w) * side / 2, (y + w) * side / 2, w, chart.depth, np.eye(3)
        raster = batches.raster(matrices, outside=chart.outside, shadow=True)
        return Pass((side, side), ["r32f"], raster=raster).outputs()[0]
    uniforms = {
        "PERSPECTIVE_MAP": chart.clip[3, :3].any(),
        "local_to_map": chart.clip,
        "depth_plane": chart.depth,
        "detail_bias": -1,
    }
    draws = batches.draws("frame/shadow_map", uniforms, outside=chart.outside, shadow=True)
    return Pass((side, side), ["depth"], draws).outputs()[0]


def cast_shadows(
    batches: Batches,
    corners: Array,
    view: View,
    lighting: Lighting,
    surface: Uniforms,
    subject: Region,
) -> Texture | None:
    """`surface` has the uniforms for lib/surface.glsl."""
    side = int(np.clip(1.5 * max(view.size), 512, 4096))
    common = {**surface, **lighting.uniforms}
    total = None
    if len(lighting.rows) > 1:
        total = screen("frame/total_light.frag", view.size, "r32f", subject, **common)
    blocked = None
    for index in lighting.casters:
        for chart in _maps(lighting.rows[index], view, corners):
            blocked = screen(
                "frame/shadow.frag",
                view.size,
                "rgba8" if total is None and chart.cube_axis is None else "r32f",
                subject,
                **common,
                view_to_map=chart.clip @ view.view_to_local,
                depth_plane=chart.depth @ view.view_to_local,
                ACCUMULATE=blocked is not None,
                CUBE_FACE=chart.cube_axis is not None,
                blocked_so_far=blocked,
                total_light=total,
                caster=lighting.rows[index],
                cube_axis=chart.cube_axis,
                texel_width=chart.width / side,
                shadow_map=_draw(batches, chart, side),
            )
    return blocked
