"""Depth in any of its encodings, as distance along the view axis with 0 for nothing."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..._base.checks import Array
from . import probes
from .layouts import single_channel, transparent
from .lens import Pinhole, assumed_pinhole, ray_lengths
from .quantisation import find_steps, is_from_sensor

DEPTH_KINDS = ("z", "distance", "zbuffer", "inverse", "sensor", "estimate")
NOTHING_BEYOND = 1e9  # Blender writes 1e10 where a ray hits nothing
SATURATED = 65535  # in 16-bit depth
FULL_SCALES = (1, 255, SATURATED)  # where depth that was scaled to its type puts the far plane
LEAST_PLATEAU = 0.002  # the share of pixels with one extreme value that is no coincidence
FAR_PLANE_GAP = 1.5  # how many times further than the scene a far plane lies, at least
FAR_PLANE_ROUNDING = 2e-3  # undoing a z-buffer in float32 puts the far plane this much off
ASSUMED_PLANES = 0.1, 100.0  # near and far: only their ratio shapes the picture
CROWDED_ZBUFFER = 0.9  # the median of a z-buffer whose subject is ten times as far as `near`
USUAL_SLANT = 1.0  # the median tangent of a surface's slant, to which inverse depth is scaled
DEEPEST_INVERSE = 30  # the greatest ratio of far to near that inverse depth is given
EDGE_SPAN = 6  # pixels
SHARP_SHARE = 0.75  # of the change across that span, that a sharp edge makes in one pixel
# Second differences, relative to the value: float32 rounding, and what is well clear of it.
FLAT, CURVED = 1e-6, 1e-5


def _plateau(values: Array, level: float) -> Array | None:
    at_level = values == level
    count = np.count_nonzero(at_level)
    return at_level if max(LEAST_PLATEAU * values.size, 1) < count < values.size else None


def _kind_that_flattens(values: Array, seen: Array, camera: Pinhole | None) -> str | None:
    """Planes are linear across the image in 1 / z, so only the right reading of exact depth leaves
    them flat. None if the image shows too few planes to tell."""
    y, x = probes.crosses(seen, 600, arms_across=40)
    own = values[y, x].astype(np.float64)
    readings = {"z": 1 / own, "inverse": own}
    if camera is not None:
        readings["distance"] = ray_lengths(camera, y, x) / own
    bends = np.array([abs(probes.bends(planar)) / planar[0] for planar in readings.values()])
    telling = np.sort(bends, axis=0)[1] > CURVED
    votes = ((bends < FLAT) & telling).sum(axis=(1, 2))
    runner_up, most = np.sort(votes)[-2:]
    decided = most > max(0.1 * own.shape[1], 5 * runner_up, 20)
    kind = list(readings)[votes.argmax()]
    # Rounded depth is linear from level to level, whatever it measures.
    with np.errstate(over="ignore"):
        short = not (own % 1).any() or (own == own.astype(np.float16)).all()
    return kind if decided and (kind == "z" or not (short or find_steps(values))) else None


def _recognised(values: Array, camera: Pinhole | None) -> str:
    """The kind of depth that was not declared."""
    if (camera is not None and camera.is_orthographic) or not values.any():
        return "z"
    furthest = values.max()
    seen = (values > 0) & (values < furthest)
    flattening = _kind_that_flattens(values, seen, camera)
    if furthest <= 1 and values.min() > 0 and seen.any() and flattening in (None, "inverse"):
        cleared = _plateau(values, 1) is not None
        likely = 0.5 if cleared or flattening else CROWDED_ZBUFFER
        if np.median(probes.sample(values, seen, 600)) > likely and (cleared or furthest < 1):
            return "zbuffer"
    # With no camera, planes that are linear in the value may just be seen orthographically.
    return flattening if flattening and camera is not None else "z"


def _far_plane(values: Array, coverage: Callable[[], Array | None]) -> Array | None:
    """The pixels that share the greatest depth, if they are a background and not a wall."""
    furthest = float(values.max())
    plateau = _plateau(values, furthest)
    if plateau is None or not (rest := (values > 0) & ~plateau).any():
        return None
    if len(values) > 1 and np.count_nonzero(plateau.any(axis=1)) == 1:
        return None  # a level floor has one depth all along its furthest row
    if (covered := coverage()) is not None and not covered.all():
        return None if covered[plateau].mean() > 0.5 else plateau
    scene = np.percentile(probes.sample(values, rest, 600), 90)
    if values.min() == 0:  # the background is marked already
        return plateau if furthest == SATURATED else None
    return plateau if furthest in FULL_SCALES or furthest > FAR_PLANE_GAP * scene else None


def _from_zbuffer(plane: Array, near: float, far: float, orthographic: bool) -> Array:
    if plane.dtype.kind in "iu":
        top = np.iinfo(plane.dtype).max
        plane = plane / (2**24 - 1 if top > SATURATED and plane.max() < 2**24 else top)
    level = np.nan_to_num(plane.astype(np.float64), nan=1, posinf=1)
    if level.min() < 0 or level.max() > 1:
        raise ValueError(
            f"depth_kind='zbuffer' needs depth in 0..1, not {level.min():g}..{level.max():g}"
        )
    seen = (level > 0) & (level < 1)
    level = level * seen
    if orthographic and math.isinf(far):
        raise ValueError("far must be finite for an orthographic camera")
    z = near + level * (far - near) if orthographic else near / (1 - level * (1 - near / far))
    return np.asarray((z * seen).astype(np.float32))


def _from_inverse(plane: Array, camera: Pinhole) -> Array:
    """The scale and shift are unknown. The nearest point is put at a depth of 1, and the farthest
    where surfaces get a usual slant."""
    values = plane.astype(np.float64)
    seen = np.isfinite(values)
    if seen.any() and (sky := _plateau(values, values[seen].min())) is not None:
        seen &= ~sky
    if not seen.any() or not (span := np.ptp(values[seen])):
        return seen.astype(np.float32)
    farness = np.where(seen, (values[seen].max() - values) / span, 0)
    y, x = probes.crosses(seen, 2000, arms_across=60)
    slope = np.median(np.hypot(*probes.slopes(farness[y, x], y, x))) if y.size else 0
    # With 1 / z = 1 - reach * farness, the slant is focal * reach * slope * z.
    wanted = camera.K[1, 1] * slope / USUAL_SLANT + (np.median(farness[y, x]) if y.size else 0)
    reach = 1 / max(wanted, 1 / (1 - 1 / DEEPEST_INVERSE))
    return np.asarray((seen / (1 - reach * farness)).astype(np.float32))


def _has_soft_edges(plane: Array) -> bool:
    """Whether the largest changes over a few pixels are spread over them, as in a network's
    estimate. In rendered depth they are single steps."""
    lines = (image[:: max(1, len(image) // 64)] for image in (plane, plane.T))
    rises, shares = [], []
    for rows in (np.nan_to_num(rows.astype(np.float64), posinf=0, neginf=0) for rows in lines):
        if rows.shape[1] > EDGE_SPAN:
            changes = sliding_window_view(abs(np.diff(rows)), EDGE_SPAN, axis=1)
            rises.append(changes.sum(axis=2).ravel())
            shares.append(changes.max(axis=2).ravel() / np.maximum(rises[-1], 1e-300))
    if not rises:
        return False
    steepest = np.argsort(np.concatenate(rises))[-20 * EDGE_SPAN :]
    return bool(np.median(np.concatenate(shares)[steepest]) < SHARP_SHARE)


def _finite(plane: Array, declared: bool, notes: list[str]) -> Array:
    """A float32 copy, with every marker of an empty pixel that cannot be a depth set to 0."""
    with np.errstate(over="ignore"):
        depth = plane.astype(np.float32, order="C")
    depth[~(np.abs(depth) < NOTHING_BEYOND)] = 0
    if (least := depth.min()) < 0:
        negative = depth < 0
        if depth.max() <= 0 or (depth[negative] != least).any():
            raise ValueError(
                "depth has negative values; it must be the distance along the view axis, "
                "or have depth_kind='inverse' if it is a depth estimator's"
            )
        depth[negative] = 0
        if not declared:
            notes.append(f"depth of {least:g} was taken for the background (depth_kind='z')")
    return depth


def read_depth(
    array: Array,
    kind: str | None,
    planes: tuple[float | None, float | None],
    camera: Pinhole | None,
    coverage: Callable[[], Array | None],
    notes: list[str],
    inferred: dict[str, Any],
) -> tuple[Array, str | None]:
    """The depth, and the kind that it now is: None if nothing was declared or found.

    `planes` are near and far, and `coverage` gives where the other passes show something. What
    had to be worked out is added to `notes` in words, and to `inferred` as arguments.
    """
    plane, clear, (near, far) = single_channel("depth", array), transparent(array), planes
    if plane.dtype.kind == "b":
        raise TypeError("depth must be float or integer, not bool")
    declared, noted = kind is not None, len(notes)
    lens = camera or assumed_pinhole((plane.shape[1], plane.shape[0]))
    if kind not in ("zbuffer", "inverse"):
        plane = _finite(plane, declared, notes)
        if clear is not None:
            plane[clear] = 0
    if kind is None:
        kind = _recognised(plane, camera) if far is None else "z"
        inferred["depth_kind"] = kind
        if kind == "zbuffer":
            inferred["near"], inferred["far"] = near, far = ASSUMED_PLANES
            notes.append(
                f"depth was taken for a z-buffer from {near:g} to {far:g} "
                "(depth_kind='zbuffer' with near= and far=, or depth_kind='z')"
            )
        elif kind != "z":
            notes.append(f"depth shows flat planes only as {kind!r} (depth_kind={kind!r})")

    if kind == "zbuffer":
        assert near is not None
        assert far is not None
        depth = _from_zbuffer(plane, near, far, lens.is_orthographic)
    elif kind == "inverse":
        depth = _from_inverse(plane if clear is None else np.where(clear, np.nan, plane), lens)
    else:
        depth = plane
        if far is not None:
            depth[depth >= far * (1 - FAR_PLANE_ROUNDING)] = 0
        elif declared and array.dtype.kind == "u" and array.dtype.itemsize == 2:
            depth[depth == SATURATED] = 0
        elif not declared and (background := _far_plane(depth, coverage)) is not None:
            notes.append(
                f"depth of {depth.max():g} was taken for the background "
                f"(far={depth.max():g}, or depth_kind='z' if it is a wall)"
            )
            inferred["far"] = float(depth.max())
            depth[background] = 0
        if kind == "distance":
            depth /= ray_lengths(lens, *np.ogrid[: len(depth), : depth.shape[1]])
    if clear is not None:
        depth[clear] = 0

    if not declared and kind == "z" and is_from_sensor(depth):
        notes.append("depth was mended as a sensor's (depth_kind='sensor', or 'z' to leave it)")
        inferred["depth_kind"] = "sensor"
        return depth, "sensor"
    if not declared and len(notes) == noted and far is None:
        return depth, None
    if kind == "inverse" and _has_soft_edges(plane):
        return depth, "estimate"
    return depth, kind if kind in ("sensor", "estimate") else "z"
