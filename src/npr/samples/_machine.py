"""A mechanical assembly."""

from __future__ import annotations

import numpy as np

from .._scene.material import Material
from .._scene.mesh import Mesh
from .._scene.scene import Scene
from ._shapes import Shape, box, lathe, merged, moved, rings


def _gear(teeth: int, radius: float, bore: float) -> Shape:
    rim = np.resize(radius + np.array([-0.09, -0.09, 0, 0.09, 0.09, 0]), 6 * teeth + 1)
    hub, web = 2 * bore, max(radius - 0.26, 2 * bore + 0.02)
    side = [(bore, 0.24), (hub - 0.03, 0.24), (hub, 0.21), (hub, 0.05), (web, 0.05), (web, 0.14)]
    radii = [r * np.ones_like(rim) for r, _ in side] + [rim]
    heights = np.array([h for _, h in side] + [0.14])
    return rings(
        np.array([*radii, *radii[::-1], radii[0]]), np.r_[heights, -heights[::-1], 0.24][:, None]
    )


def _bolt() -> Shape:
    washer = lathe([(0, 0), (0.17, 0), (0.17, 0.03), (0, 0.03)], 32)
    return merged([washer, lathe([(0, 0.01), (0.135, 0.01), (0.135, 0.13), (0, 0.13)], 6)])


def machine_part() -> Scene:
    """Two meshing gears on a bolted bracket."""
    steel, brass = (
        Material("#c3c9d2", specular=0.6, name="steel"),
        Material("#e6bd5a", name="brass"),
    )
    shaft = lathe([(0, -0.7), (0.15, -0.7), (0.15, 0.42), (0.11, 0.46), (0, 0.46)], 32)
    axes = (-0.45, 1.35, 0), (1.0, 1.0, 0)
    gears = _gear(20, 0.98, 0.15), _gear(10, 0.5, 0.15)
    posts = [moved(box((-0.33, -y + 0.1, -0.62), (0.33, 0.3, -0.3)), (x, y, 0)) for x, y, _ in axes]
    bolts = [moved(_bolt(), (x, 0.2, z), turn=40 * x) for x in (-1.4, 1.45) for z in (-0.6, 0.6)]
    facing = {"turn": 90.0, "tip": 90.0}
    parts = [
        (
            "bracket",
            merged([box((-1.7, 0, -0.9), (1.75, 0.2, 0.9)), *posts]),
            Material("#8fb8a8", name="paint"),
        ),
        ("wheel", moved(gears[0], axes[0], **facing), brass),
        ("pinion", moved(moved(gears[1], turn=10), axes[1], **facing), steel),
        ("shafts", merged(moved(shaft, axis, **facing) for axis in axes), steel),
        ("bolts", merged(bolts), steel),
    ]
    meshes = (Mesh(*shape, material=material, name=name) for name, shape, material in parts)
    return Scene(meshes)._as_one("machine_part")
