"""A ball before another, seen straight on, so that every outline is a known circle."""

import numpy as np
from shapes import sphere

import npr

HEIGHT = 4.0  # of the view
FRONT = npr.Camera.orthographic((0, 0, 9), (0, 0, 0), HEIGHT)
CENTRES = {"near": (-0.6, 0, 2), "far": (0.6, 0, -1)}
# No channel is half way between two bytes, where drivers round differently.
PAINTS = {"near": (0.95, 0.85, 0.6), "far": (0.65, 0.902, 0.702)}


def balls(**near_material):
    own = {"near": near_material, "far": {}}
    return npr.Scene(
        [
            sphere(1, centre, name=name, material=npr.Material(PAINTS[name], **own[name]))
            for name, centre in CENTRES.items()
        ]
    )


def outside(name, size):
    """How many pixels each pixel's centre lies outside a ball's circle."""
    along = (np.arange(size) + 0.5) * HEIGHT / size - HEIGHT / 2
    return (np.hypot(along - CENTRES[name][0], along[:, None]) - 1) * size / HEIGHT


def arcs(size, reach):
    """Bands along the near ball's rim on the paper, its rim on the far ball, and the far one's."""
    near, far = outside("near", size), outside("far", size)
    return (
        (abs(near) < reach) & (far > 2 * reach),
        (abs(near) < reach) & (far < -2 * reach),
        (abs(far) < reach) & (near > 2 * reach),
    )


def blueness(image):
    """1 for pure blue, and 0 for greys and for both paints."""
    values = image[..., :3] / 255
    return np.maximum(values[..., 2] - values[..., :2].max(axis=-1), 0)
