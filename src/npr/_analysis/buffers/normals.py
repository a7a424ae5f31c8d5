"""Normals in any encoding and any axes, as unit vectors in view space.

Depth says which way the surface faces, so it shows what axes the normals are in, and the two
together show the camera's field of view.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..._base.checks import Array
from ..._base.conversions import NORMALS, Conversion
from . import probes
from .layouts import transparent
from .lens import ASSUMED_FOV, Pinhole, assumed_pinhole
from .quantisation import find_steps

NORMAL_SPACES = ("view", "opencv", "world", "bgr")
AS_GIVEN = np.eye(3)
FROM_OPENCV = np.diag([1.0, -1.0, -1.0])
FIXED_TURNS = {"view": AS_GIVEN, "opencv": FROM_OPENCV, "bgr": np.eye(3)[::-1].copy()}
UPSIDE_DOWN = np.diag([1.0, -1.0, 1.0])
MAP_RANGES = (1, 255, 65535)  # what +1 may be stored as, in a normal map
MAP_LENGTH_ERROR = 0.5
ZOOMS = 1.25 ** np.r_[0, -7:0, 1:16]  # of the assumed lens, to try: itself, then 120 to 1.5 degrees
FEWEST_PROBES, ENOUGH_PROBES = 24, 100
TERRACED = 0.1  # the share of arms with no change of depth at all
SMOOTH_TURN = 0.9  # the least cosine between the normals along an arm
# A misfit is the mean of 1 - cosine between the normals and depth's own, each at most WORST.
WORST = 1 - math.cos(math.radians(40))
CLOSE = 1 - math.cos(math.radians(5))
LOOSEST = 0.35 * WORST  # that still counts as a fit
CLEARLY_BETTER = 0.6  # one misfit over another
AS_GOOD = 1.3
# Seen in perspective, a few normals have a Z a little below 0.
WELL_AWAY, FEW_AWAY, MANY_AWAY = -0.25, 0.02, 0.1
SLIGHT_TURN = 12  # degrees
LENS_EVIDENCE = 1 - math.cos(math.radians(1.5))  # what a lens must gain over the assumed one


def _unit_share(vectors: Array) -> float:
    return float((abs(np.linalg.norm(vectors, axis=-1) - 1) < 0.1).mean())


def map_range(array: Array) -> int | None:
    """What stands for +1 if these are the colours of a normal map; None if they are vectors."""
    if array.dtype.kind == "b":
        raise TypeError("normal must be float vectors or an unsigned normal map, not bool")
    if array.dtype.kind == "u":
        return int(np.iinfo(array.dtype).max)
    if -math.inf < array[..., :3].min() < -0.01:
        return None
    with np.errstate(over="ignore"):
        normal = np.nan_to_num(array[..., :3].astype(np.float32), nan=0, posinf=0, neginf=0)
    if normal.min() < -0.01 or not normal.max():
        return None
    sample = probes.sample(normal, normal[..., 2] != 0, 2000)
    # Near-constant images aside, a background's clear colour should not outvote the subject.
    varied = sample[(sample != normal[0, 0]).any(axis=1)]
    sample = varied if len(varied) else sample
    shares = {top: _unit_share(sample * (2 / top) - 1) for top in MAP_RANGES}
    best = max(shares, key=shares.__getitem__)
    return best if shares[best] > max(_unit_share(sample), 0.5) else None


def read_normal(array: Array, top: int | None, turn: Array = AS_GIVEN) -> Array | Conversion:
    """Unit vectors, turned by a matrix, with 0 for nothing. `top` is from `map_range`."""
    # In a map, black, white or mid-grey stand for nothing.
    scale, offset, error = (2 / top, -1, MAP_LENGTH_ERROR) if top else (1, 0, math.inf)
    conversion = Conversion(NORMALS, array, (scale, offset, error, turn.tolist()))
    if (clear := transparent(array)) is None:
        return conversion
    normal = conversion.result
    normal[clear] = 0
    return normal


def world_to_view(camera: Pinhole) -> Array:
    return np.asarray(FROM_OPENCV @ camera.world_to_camera[:3, :3])


def planar_depth(depth: Array, camera: Pinhole | None) -> Array:
    """Grows with depth, and is linear across the image on any plane."""
    depth = depth.astype(np.float64)
    return depth if camera is not None and camera.is_orthographic else -1 / depth


def is_smooth(planar: Array) -> Array:
    """Which crosses have no step or crease in them."""
    rise = abs(planar[probes.AFTER] - planar[probes.BEFORE]).max(axis=0)
    return np.asarray((abs(probes.bends(planar)) <= 0.3 * rise).all(axis=0))


def normals_from_depth(
    planar: Array, y: Array, x: Array, camera: Pinhole, zoom: Array | float = 1.0
) -> Array:
    """At crosses, from their planes' equations, with the camera's focal length times `zoom`."""
    (focal_x, _, centre_x), (_, focal_y, centre_y), _ = camera.K
    across, down = probes.slopes(planar, y, x)
    toward = across * (x[0] - centre_x) + down * (y[0] - centre_y) - planar[0]
    parts = (
        across * focal_x * zoom,
        -down * focal_y * zoom,
        1.0 if camera.is_orthographic else toward,
    )
    normals = np.stack(np.broadcast_arrays(*parts), axis=-1)
    return np.asarray(normals / np.maximum(np.linalg.norm(normals, axis=-1, keepdims=True), 1e-300))


def _smooth_crosses(depth: Array, normal: Array, camera: Pinhole | None) -> tuple[Array, Array]:
    """Their arms are longer on depth that was coarsely rounded, and shorter on thin things."""
    seen = depth > 0
    y, x = probes.crosses(seen, 500, arms_across=70)
    level = depth[y[1:], x[1:]] == depth[y[0], x[0]]
    if y.size and level.mean() > TERRACED and find_steps(depth):
        y, x = probes.crosses(seen, 500, arms_across=16)
    for _ in range(2):
        given = normal[y, x]
        smooth = is_smooth(planar_depth(depth[y, x], camera))
        smooth &= ((given[1:] * given[0]).sum(axis=2) > SMOOTH_TURN).all(axis=0)
        kept = y[:, smooth], x[:, smooth]
        if smooth.sum() >= ENOUGH_PROBES:
            break
        y, x = probes.crosses(seen, 10_000, arms_across=max(depth.shape))
    return kept[0][:, :: smooth.sum() // 1000 + 1], kept[1][:, :: smooth.sum() // 1000 + 1]


class Fit(NamedTuple):
    """How well normals agree with depth once `matrix` has turned them."""

    matrix: Array
    misfit: float
    fov: float | None  # the field of view that agrees best, if there is no camera


class Witness:
    """Normals at some smooth places, beside those that depth gives there under each lens."""

    def __init__(self, depth: Array, normal: Array, camera: Pinhole | None) -> None:
        y, x = _smooth_crosses(depth, normal, camera)
        planar = planar_depth(depth[y, x], camera)
        self.given = normal[y, x].mean(axis=0, dtype=np.float64)
        self.given /= np.linalg.norm(self.given, axis=1, keepdims=True)
        self.has_lens = camera is not None
        if camera is None:
            usual = assumed_pinhole((depth.shape[1], depth.shape[0]))
            self.derived = normals_from_depth(planar, y, x, usual, ZOOMS[:, None])
        else:
            self.derived = normals_from_depth(planar, y, x, camera)[None]

    def __bool__(self) -> bool:
        return len(self.given) >= FEWEST_PROBES

    def _errors(self, matrices: Array) -> Array:
        turned = self.given @ np.swapaxes(matrices, -1, -2)
        return np.asarray(np.minimum(1 - (self.derived * turned).sum(axis=-1), WORST))

    def fit(self, matrix: Array) -> Fit:
        misfits = self._errors(matrix).mean(axis=1)
        if self.has_lens:
            return Fit(matrix, float(misfits[0]), None)
        best = int(misfits.argmin()) if misfits[0] - misfits.min() > LENS_EVIDENCE else 0
        fov = math.degrees(2 * math.atan(math.tan(math.radians(ASSUMED_FOV) / 2) / ZOOMS[best]))
        return Fit(matrix, float(misfits[best]), fov)

    def best_turn(self) -> Fit:
        """The rotation or reflection that fits best: Schönemann's orthogonal Procrustes solution,
        solved again with less weight on the probes that it leaves far off."""
        weights = np.ones(self.derived.shape[:2])
        for _ in range(4):
            weighted = np.swapaxes(self.derived * weights[..., None], 1, 2)
            left, _, right = np.linalg.svd(weighted @ self.given)
            errors = self._errors(left @ right)
            weights = 1 / (errors + CLOSE)
        return self.fit((left @ right)[errors.mean(axis=1).argmin()])


def find_axes(witness: Witness, camera: Pinhole | None) -> tuple[str, Fit]:
    """The axes of normals that were not declared: one of NORMAL_SPACES, "upside down", "turned"
    for any others that fit, or "unknown" where none do."""
    as_given = witness.fit(AS_GIVEN)
    if as_given.misfit < CLOSE:
        return "view", as_given
    free = witness.best_turn()
    if free.misfit > min(CLEARLY_BETTER * as_given.misfit, LOOSEST):
        return "view" if as_given.misfit < 2 * LOOSEST else "unknown", as_given
    named = {"opencv": FROM_OPENCV, "bgr": FIXED_TURNS["bgr"], "upside down": UPSIDE_DOWN}
    if camera is not None:
        named["world"] = world_to_view(camera)
    fits = {name: witness.fit(matrix) for name, matrix in named.items()}
    name = min(fits, key=lambda name: fits[name].misfit)
    if fits[name].misfit < AS_GOOD * free.misfit + CLOSE / 8:
        return name, fits[name]
    # A crop or a shifted lens looks like a slight turn.
    slight = np.trace(free.matrix) > 1 + 2 * math.cos(math.radians(SLIGHT_TURN))
    return ("view", as_given) if slight else ("turned", free)


def axes_by_facing(normal: Array) -> str:
    """With no depth, the only sign is that a surface which is seen faces the eye. "away" is for
    axes that fit none of FIXED_TURNS."""
    sample = probes.sample(normal, normal[..., 2] != 0, 500)
    if not len(sample):
        return "view"
    if (sample[:, 2] < 0).mean() > 0.85:
        return "opencv"
    x_away, _, z_away = (sample < WELL_AWAY).mean(axis=0)
    if z_away > FEW_AWAY and x_away < z_away / 8:
        return "bgr"
    return "away" if z_away > MANY_AWAY else "view"
