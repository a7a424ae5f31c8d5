"""A quick look at a scene's depth, to learn what a view shows before it is drawn."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ... import _core
from ..._base.checks import Array
from ..._geometry.view import View
from ..._scene.camera import Camera, pose_along
from ..._scene.framing import Extent
from .batches import Batches
from .clipping import Clipping

PROBE_PIXELS = 4096
SKY_SIDE, SKY_FOV = 24, 120  # of the look upward
INDOORS = 0.85  # the share of that look that is covered, under a roof


class Probe(NamedTuple):
    view: View
    depth: Array  # in local units; 0 for nothing


class Ceiling(NamedTuple):
    up: Array  # the world's axis that is up for the camera
    eye_level: float  # along it, in local units
    headroom: float


def _depth(seen: Batches, extent: Extent, view: View) -> Array:
    """The C rasteriser finds it on any driver, as a GPU would have to be waited for."""
    surface = _core.rasterise(seen.view_raster(view, Clipping(view, extent), 1, 0), view.size)
    return surface[:, 0].reshape(view.size[::-1])


def probe(batches: Batches, extent: Extent, view: View) -> Probe:
    scale = math.sqrt(PROBE_PIXELS / (view.size[0] * view.size[1]))
    width, height = (min(max(round(side * scale), 2), PROBE_PIXELS) for side in view.size)
    small = View(view.camera.resized((width, height)), view.centre, view.radius)
    return Probe(small, _depth(batches, extent, small))


def ceiling_above(batches: Batches, extent: Extent, view: View) -> Ceiling | None:
    """None unless the camera is indoors, or looks into a room that has walls missing."""
    eye, (low, high) = view.view_to_local[:3, 3], extent.local(extent.subject_bounds)
    if extent.opening is not None:
        return Ceiling(np.array([0, 1, 0]), low[1], high[1] - low[1])
    if view.is_orthographic or not ((low < eye) & (eye < high)).all():
        return None
    upright = view.rotation[1]
    up = np.eye(3)[abs(upright).argmax()] * np.sign(upright[abs(upright).argmax()])
    lens = Camera((0, 0, 1), fov=SKY_FOV)._lens
    camera = Camera._of(pose_along(view.camera.eye, up, np.roll(up, 1)), lens, None, False)
    upward = View(camera.resized(SKY_SIDE), view.centre, view.radius)
    heights = _depth(batches.seen_in(upward.local_to_page, upward.size), extent, upward)
    if np.count_nonzero(heights) < INDOORS * heights.size:
        return None
    overhead = heights[SKY_SIDE // 3 : -SKY_SIDE // 3, SKY_SIDE // 3 : -SKY_SIDE // 3]
    if not overhead.any():
        return None
    return Ceiling(up, float(eye @ up), float(np.median(overhead[overhead > 0])))
