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


class Probe(NamedTuple):
    view: View
    depth: Array  # in local units; 0 for nothing


def _depth(seen: Batches, extent: Extent, view: View) -> Array:
    """The C rasteriser finds it on any driver, as a GPU would have to be waited for."""
    surface = _core.rasterise(seen.view_raster(view, Clipping(view, extent), 1, 0), view.size)
    return surface[:, 0].reshape(view.size[::-1])


def probe(batches: Batches, extent: Extent, view: View) -> Probe:
    scale = math.sqrt(PROBE_PIXELS / (view.size[0] * view.size[1]))
    width, height = (min(max(round(side * scale), 2), PROBE_PIXELS) for side in view.size)
    small = View(view.camera.resized((width, height)), view.centre, view.radius)
    return Probe(small, _depth(batches, extent, small))


def depths_overhead(batches: Batches, extent: Extent, view: View, up: Array) -> Array:
    """A wide look along `up` from the camera's eye."""
    lens = Camera((0, 0, 1), fov=SKY_FOV)._lens
    camera = Camera._of(pose_along(view.camera.eye, up, np.roll(up, 1)), lens, None, False)
    upward = View(camera.resized(SKY_SIDE), view.centre, view.radius)
    return _depth(batches.seen_in(upward.local_to_page, upward.size), extent, upward)
