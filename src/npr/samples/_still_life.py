"""Turned chess pieces."""

from __future__ import annotations

import numpy as np

from .._base.checks import Array
from .._scene.material import Material
from .._scene.mesh import Mesh
from .._scene.scene import Scene
from ._shapes import Shape, arc, around, box, curve, lathe, merged, moved, rings


def _stem(foot: float, neck: float, height: float) -> list[Array]:
    """The profile that all pieces share, from the base to the collar."""
    collar = 1.75 * neck
    return [
        np.array([[0, 0], [foot, 0], [foot, 0.07]]),
        arc(0.075, 0.145, -70, 80, foot - 0.075),
        curve((0.8 * foot, 0.23), (0.8 * foot, 0.3), steps=1),
        curve((0.72 * foot, 0.3), (neck, 0.42), (neck, 0.7 * height), (neck, height - 0.04)),
        arc(0.04, height, -90, 90, collar - 0.04),
    ]


def _pawn() -> Shape:
    return lathe(np.vstack([*_stem(0.36, 0.11, 0.72), arc(0.21, 0.94, -58)]))


def _bishop() -> Shape:
    mitre = curve((0.12, 1.1), (0.42, 1.3), (0.16, 1.58), (0.05, 1.68))
    return lathe(np.vstack([*_stem(0.41, 0.125, 1.06), mitre, arc(0.075, 1.74, -50)]))


def _king() -> Shape:
    crown = (
        curve((0.17, 1.5), (0.18, 1.7), (0.31, 1.88)),
        curve((0.3, 1.92), (0.2, 2.02), (0, 2.03)),
    )
    cross = (
        box((-0.05, 2, -0.045), (0.05, 2.42, 0.045)),
        box((-0.16, 2.19, -0.04), (0.16, 2.3, 0.04)),
    )
    return merged([lathe(np.vstack([*_stem(0.47, 0.16, 1.45), *crown])), *cross])


def _queen() -> Shape:
    body = np.vstack([*_stem(0.45, 0.145, 1.3), curve((0.15, 1.35), (0.16, 1.55), (0.32, 1.76))])
    profile = np.vstack([body, [[0.27, 1.76]], arc(0.19, 1.66, 10, 70), arc(0.07, 1.9, -40)])
    points = np.clip((profile[:, 1:] - 1.55) / 0.21, 0, 1) * (profile[:, :1] > 0.2)
    return rings(
        profile[:, :1] * np.ones(97),
        profile[:, 1:] + 0.09 * points * abs(np.cos(4 * around(96))) ** 3,
    )


def _rook() -> Shape:
    top = [[0.26, 0.94], [0.32, 1.02], [0.32, 1.17], [0, 1.17]]
    merlons = (moved(box((-0.085, 1.1, 0.19), (0.085, 1.32, 0.305)), turn=60 * i) for i in range(6))
    return merged([lathe(np.vstack([*_stem(0.42, 0.22, 0.88)[:-1], top])), *merlons])


def still_life() -> Scene:
    """Five chess pieces, light and dark, on a round table top."""
    ivory = Material("#f3e6c8", name="ivory")
    red = Material("#8f2f2a", specular=0.7, name="red lacquer")
    top = np.vstack([[[0, -0.16]], arc(0.08, -0.08, out=1.75), [[0, 0]]])
    pieces = {
        "king": (_king(), (-0.4, 0, -0.45), ivory),
        "queen": (_queen(), (0.55, 0, -0.8), red),
        "bishop": (_bishop(), (-1.0, 0, 0.6), ivory),
        "rook": (_rook(), (1.1, 0, 0.05), ivory),
        "pawn": (_pawn(), (0.1, 0, 1.05), red),
        "table": (lathe(top, 128), (0, 0, 0), Material("#d9b98a", specular=0, name="wood")),
    }
    return Scene(
        Mesh(*moved(shape, place, turn=20), material=material, crease_angle=40, name=name)
        for name, (shape, place, material) in pieces.items()
    )
