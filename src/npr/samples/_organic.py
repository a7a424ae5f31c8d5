"""Smooth and natural forms."""

from __future__ import annotations

import numpy as np

from .._base.checks import Array
from .._scene.material import Material
from .._scene.mesh import Mesh
from .._scene.scene import Scene
from ._shapes import arc, around, curve, grid_surface, lathe, merged, moved, tube


def knot() -> Scene:
    """A trefoil knot of three-stranded rope."""
    t = around(480)
    path = np.column_stack(
        [np.sin(t) + 2 * np.sin(2 * t), np.cos(t) - 2 * np.cos(2 * t), -1.1 * np.sin(3 * t)]
    )
    strands = np.sqrt(0.02 + np.cos(1.5 * around(48) + 11 * t[:, None]) ** 2)
    rope = tube(path, 0.42 + 0.2 * strands, (0, 0, 1), 48)
    return Scene(
        Mesh(*moved(rope, turn=15), material=Material("#eeb866"), crease_angle=180, name="knot")
    )


def _shell() -> Mesh:
    t = np.linspace(-7 * np.pi, 0, 640)
    growth = np.exp(0.125 * t)
    coil = np.column_stack(
        [0.72 * growth * np.cos(4.1 - t), 0.72 * growth * np.sin(4.1 - t), 0.85 * (1 - growth)]
    )
    ribs = 1 + 0.035 * abs(np.sin(11 * t))
    shell = tube(coil, 0.52 * growth * ribs * (t > t[0]), (0, 0, 1), 48)
    band = np.clip(12 * (np.cos(4 * around(48)) - 0.55), 0, 1)[:, None]
    colors = np.tile([0.96, 0.76, 0.45] - band * [0.26, 0.36, 0.25], (len(t), 1))
    return Mesh(*moved(shell, (0.3, 1.3, -0.05)), colors=colors, crease_angle=180, name="shell")


def snail() -> Scene:
    """A snail with a ribbed and banded shell."""
    spine = curve(
        (1.9, 0.1, 0), (0, 0.1, 0), (-1.5, -0.2, 0), (-1.05, 0.6, 0), (-1.6, 1.1, 0), steps=200
    )
    s = np.linspace(0, 1, len(spine))
    girth = (0.16 + 0.26 * np.sin(2.5 * s)) * np.sqrt((1 - s**14) * np.minimum(6 * s, 1))
    vertices, faces = tube(spine, girth, (0, 0, 1))
    # The foot flattens on the ground, and spreads into a rippled hem.
    below = np.logaddexp(0, -25 * vertices[:, 1]) / 25
    spread = (3.2 + 0.5 * np.sin(14 * vertices[:, 0])) * vertices[:, 2]
    body = [
        (vertices + below[:, None] * np.column_stack([0 * below, 1 + 0 * below, spread]), faces)
    ]
    eyes = []
    for side in (-1, 1):
        path = curve(
            spine[-12], (-1.5, 1.45, 0.15 * side), (-1.75 + 0.12 * side, 1.85, 0.36 * side)
        )
        body.append(tube(path, np.linspace(0.085, 0.04, len(path)), (1, 0, 0), 16))
        eyes.append(moved(lathe(arc(0.085, 0), 24), path[-1]))
    return Scene(
        [
            _shell(),
            Mesh(*merged(body), material=Material("#d5d8a8"), crease_angle=180, name="body"),
            Mesh(*merged(eyes), material=Material("#241e20", specular=1), name="eyes"),
        ]
    )._as_one("snail")


def _noise(x: Array, z: Array, seed: int) -> Array:
    """Smooth noise in about -1..1: waves in directions a golden angle apart."""
    k = np.arange(7)[:, None, None] + 7 * seed
    along = x * np.cos(2.39996 * k) + z * np.sin(2.39996 * k)
    return np.asarray(np.sin(along * (1 + 0.37 * np.sin(5.0 * k)) + 1.7 * k**2).sum(axis=0) / 3)


def mountain() -> Scene:
    """An island of steep peaks, green below and snowy above."""
    u, v = np.meshgrid(*[np.linspace(-1, 1, 200)] * 2)
    x, z = u * np.sqrt(1 - v**2 / 2), v * np.sqrt(1 - u**2 / 2)  # the square, rounded to a disc
    peaks = (
        (0.0, -0.2, 1.0, 0.36),
        (-0.45, 0.15, 0.62, 0.26),
        (0.5, -0.05, 0.7, 0.27),
        (0.15, 0.5, 0.33, 0.22),
    )
    mass = sum(
        (h * np.exp(-((np.hypot(x - px, z - pz) / w) ** 1.35))) ** 3 for px, pz, h, w in peaks
    ) ** (1 / 3)
    ridges = sum(
        (0.45 - np.hypot(_noise(x * 7 * 2**i, z * 7 * 2**i, i), 0.06)) / 2.1**i for i in range(3)
    )
    height = (mass + 0.3 * ridges * np.sqrt(mass) * (1.15 - mass)) * np.clip(
        6 * (1 - np.hypot(x, z)), 0, 1
    )
    land = grid_surface(np.stack([x, 1.15 * height, z], axis=-1))
    land = land[0], land[1][:, ::-1]
    stops = [0, 0.08, 0.25, 0.4, 0.62, 0.68]
    tints = np.array(
        [
            [184, 208, 136],
            [146, 192, 122],
            [164, 186, 130],
            [196, 178, 160],
            [198, 190, 190],
            [250, 250, 255],
        ]
    )
    colors = (
        np.column_stack([np.interp((height - 0.08 * ridges).ravel(), stops, c) for c in tints.T])
        / 255
    )
    return Scene(
        Mesh(*land, colors=colors, material=Material(specular=0), crease_angle=180, name="mountain")
    )
