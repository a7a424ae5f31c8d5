"""The corner of a study, in metres."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from .._base.checks import Array
from .._scene.camera import Camera
from .._scene.light import Light
from .._scene.material import Material
from .._scene.mesh import Mesh
from .._scene.placement import Contents
from .._scene.scene import Scene
from . import _patterns as patterns
from ._shapes import Shape, arc, box, curve, grid_surface, lathe, merged, moved, tube

SIDE, HEIGHT, THICKNESS = 3.6, 2.6, 0.12
WINDOW = (1.3, 2.5), (1.0, 2.1)  # its span along the left wall, and its sill and top
TABLE, TABLE_TOP = np.array([1.5, 0, 1.7]), 0.74
SHELF_LEFT, SHELF_RIGHT, SHELF_LEVELS = 2.0, 3.2, (0.08, 0.48, 0.88, 1.28, 1.68)
OAK, WALNUT = (
    Material("#d9a968", specular=0, name="oak"),
    Material("#96603c", specular=0, name="walnut"),
)
PAINT, CHINA = (
    Material("#f6f3ea", specular=0, name="paint"),
    Material("#f2f6fa", specular=0.6, name="china"),
)
BOOK_COLORS = "#b8453a", "#e9dcb8", "#3f6b94", "#e2b04a", "#5f8f62"


def _mesh(name: str, shape: Shape, material: Material) -> Mesh:
    return Mesh(*shape, material=material, crease_angle=40, name=name)


def _papered(name: str, shape: Shape, texture: Array, axes: Sequence[Sequence[float]]) -> Mesh:
    """`axes` give u and v from (x, y, z, 1)."""
    uv = np.column_stack([shape[0], np.ones(len(shape[0]))]) @ np.transpose(axes)
    return Mesh(*shape, uv=uv, material=Material(texture=texture, specular=0, name=name), name=name)


def _wall_with_window() -> Shape:
    def outline(x: float, along: Sequence[float], up: Sequence[float]) -> list[tuple[float, ...]]:
        return [(x, up[j], along[i]) for i, j in ((0, 0), (0, 1), (1, 1), (1, 0), (0, 0))]

    whole = (0.001, SIDE), (0, HEIGHT)
    loops = (0, whole), (0, WINDOW), (-THICKNESS, WINDOW), (-THICKNESS, whole), (0, whole)
    return grid_surface(np.array([outline(x, *spans) for x, spans in loops]))


def _shell() -> Iterator[Mesh]:
    (near, far), (sill, top), out = *WINDOW, -THICKNESS
    floor = box((out, out, out), (SIDE, 0, SIDE))
    yield _papered("floor", floor, patterns.boards(), [(0.5, 0, 0, 0), (0, 0, 0.6, 0)])
    walls = box((out, 0, out), (SIDE, HEIGHT, 0)), _wall_with_window()
    yield _papered("walls", merged(walls), patterns.wallpaper(), [(2.5, 0, 2.5, 0), (0, 2.5, 0, 0)])
    trim = [
        box((0.002, 0, 0.002), (SIDE - 0.002, 0.12, 0.025)),
        box((0.002, 0, 0.026), (0.025, 0.12, SIDE - 0.002)),
        box((-0.1, sill - 0.03, near - 0.08), (0.1, sill + 0.02, far + 0.08)),
        box((-0.1, top - 0.03, near - 0.05), (0.03, top + 0.05, far + 0.05)),
        box((-0.07, 1.68, near), (-0.035, 1.72, far)),
    ]
    trim += [
        box((-0.09, sill, z - half), (reach, top, z + half))
        for z, half, reach in (
            (near, 0.04, 0.02),
            ((near + far) / 2, 0.02, -0.03),
            (far, 0.04, 0.02),
        )
    ]
    yield _mesh("trim", merged(trim), PAINT)
    rug = box((0.55, 0, 0.85), (2.75, 0.015, 2.65))
    yield _papered(
        "rug", rug, patterns.rug(), [(1 / 2.2, 0, 0, -0.25), (0, 0, 1 / 1.8, -0.85 / 1.8)]
    )
    yield _mesh("frame", box((0.64, 1.34, 0.001), (1.56, 2.06, 0.03)), WALNUT)
    canvas = box((0.7, 1.4, 0.01), (1.5, 2.0, 0.034))
    yield _papered(
        "picture", canvas, patterns.landscape(), [(1.25, 0, 0, -0.875), (0, 1 / 0.6, 0, -1.4 / 0.6)]
    )


def _chair() -> Shape:
    legs = [
        box((x - 0.02, 0, z - 0.02), (x + 0.02, 0.92 if z < 0 else 0.44, z + 0.02))
        for x in (-0.18, 0.18)
        for z in (-0.18, 0.18)
    ]
    slats = [box((-0.17, y, -0.19), (0.17, y + 0.07, -0.17)) for y in (0.58, 0.7, 0.82)]
    return merged([*legs, *slats, box((-0.22, 0.43, -0.21), (0.22, 0.47, 0.22))])


def _teapot() -> Shape:
    lid = curve((0.05, 0.145), (0.04, 0.165), (0.008, 0.168))
    body = np.vstack([[[0, 0]], arc(0.088, 0.075, -58, 52), lid, arc(0.014, 0.18, -55)])
    spout = curve((0.07, 0.05, 0), (0.14, 0.05, 0), (0.11, 0.13, 0), (0.165, 0.145, 0))
    handle = curve((-0.07, 0.12, 0), (-0.18, 0.17, 0), (-0.17, 0.03, 0), (-0.07, 0.04, 0))
    thickness = np.linspace(0.022, 0.009, len(spout))
    return merged(
        [
            lathe(body, 32),
            tube(spout, thickness, (0, 0, 1), 12),
            tube(handle, np.full(len(handle), 0.009), (0, 0, 1), 12),
        ]
    )


def _table() -> Iterator[Mesh]:
    foot = curve((0.3, 0.015), (0.28, 0.07), (0.04, 0.06), (0.05, 0.25))
    stem = curve((0.05, 0.26), (0.11, 0.4), (0.02, 0.5), (0.07, TABLE_TOP - 0.04))
    top = arc(0.02, TABLE_TOP - 0.02, out=0.5)
    yield _mesh("table", moved(lathe(np.vstack([foot, stem, top, [[0, TABLE_TOP]]])), TABLE), OAK)
    for place, turn in (((0.2, 0, -0.72), -8), ((-0.62, 0, 0.42), 118)):
        yield _mesh("chair", moved(_chair(), TABLE + place, turn=turn), WALNUT)
    laid = np.add(TABLE, (0, TABLE_TOP, 0))
    yield _mesh(
        "teapot", moved(_teapot(), laid, turn=40), Material("#4f86b8", specular=0.7, name="glaze")
    )
    saucer = [(0.0, 0.0), (0.04, 0), (0.075, 0.014), (0.025, 0.01)]
    cup = lathe(
        np.vstack(
            [
                saucer,
                curve((0.025, 0.011), (0.048, 0.02), (0.048, 0.07), steps=6),
                [[0.043, 0.07], [0, 0.02]],
            ]
        ),
        24,
    )
    for place in ((0.27, 0, -0.17), (-0.1, 0, 0.31)):
        yield _mesh("cup", moved(cup, laid + place), CHINA)


def _bookcase() -> Iterator[Mesh]:
    sides = [box((x - 0.02, 0, 0.03), (x + 0.02, 1.72, 0.36)) for x in (SHELF_LEFT, SHELF_RIGHT)]
    shelves = [box((SHELF_LEFT, y - 0.03, 0.03), (SHELF_RIGHT, y, 0.35)) for y in SHELF_LEVELS]
    yield _mesh("bookcase", merged(sides + shelves), OAK)
    random = np.random.default_rng(3)
    books: list[list[Shape]] = [[] for _ in BOOK_COLORS]
    for level in SHELF_LEVELS[:-1]:
        x, end = SHELF_LEFT + 0.03, SHELF_RIGHT - random.uniform(0.12, 0.5)
        while x < end:
            width, height, depth = random.uniform((0.04, 0.22, 0.27), (0.08, 0.32, 0.33))
            books[random.integers(len(books))].append(
                box((x, level, 0.08), (x + width, level + height, depth))
            )
            x += width + 0.002
    for shapes, color in zip(books, BOOK_COLORS, strict=True):
        yield _mesh("books", merged(shapes), Material(color, specular=0, name="cloth"))
    vase = curve((0.05, 0), (0.2, 0.14), (0, 0.22), (0.055, 0.32))
    yield _mesh("vase", moved(lathe(vase, 32), (2.35, SHELF_LEVELS[-1], 0.19)), CHINA)


def _plant() -> Iterator[Mesh]:
    place = (0.38, 0, 0.75)
    pot = np.column_stack(
        [(0, 0.13, 0.18, 0.2, 0.2, 0.16, 0.16, 0), (0, 0, 0.3, 0.3, 0.36, 0.36, 0.32, 0.32)]
    )
    yield _mesh("pot", moved(lathe(pot, 32), place), Material("#c9744a", specular=0, name="clay"))
    leaves = []
    for number, height in enumerate(np.linspace(0.65, 1.3, 11)):
        reach = 0.62 - 0.36 * height
        spine = curve(
            (0, 0.3, 0),
            (0.03, height, 0),
            (reach / 2, height + 0.1, 0),
            (reach, height - 0.05, 0),
            steps=20,
        )
        widths = 0.003 + 0.06 * np.sin(np.pi * np.linspace(0, 1, len(spine)) ** 1.6) ** 2
        vertices, faces = tube(spine, widths / 6, (0, 0, 1), 8)
        leaves.append(moved((vertices * (1, 1, 6), faces), place, turn=137.5 * number))
    yield Mesh(
        *merged(leaves), material=Material("#5a9a55", name="leaf"), crease_angle=100, name="plant"
    )


def room() -> Scene:
    """The corner of a study, with a tea table, a bookcase and a window.

    The default camera looks in from outside, and `cameras[0]` stands inside. `lights` has the sun,
    which shines through the window, and daylight from the open side.
    """
    meshes = *_shell(), *_table(), *_bookcase(), *_plant()
    camera = Camera((2.75, 1.4, 3.75), (1.3, 0.98, 1.0), fov=44)
    sun = Light.directional((1, -0.8, -0.15), color="#fff0d0", intensity=0.9)
    daylight = Light.directional(
        (-0.5, -0.45, -0.75), color="#e4ecff", intensity=0.9, shadows=False
    )
    return Scene._of(Contents(meshes, (camera,), (sun, daylight)))._as_one("room")
