"""Depth in any of its encodings, as distance along the view axis with 0 for nothing."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..._base.checks import Array
from ..._base.conversions import DEPTHS, Conversion, Range
from ..memory import Memory
from . import probes
from .layouts import single_channel, transparent
from .lens import Pinhole, assumed_pinhole, ray_lengths
from .quantisation import find_steps, is_from_sensor

DEPTH_KINDS = ("z", "distance", "zbuffer", "inverse", "sensor", "estimate", "negative_z", "rgb24")
TOP_OF_24_BITS = 2**24 - 1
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


class DepthRule(NamedTuple):
    """How stored depth is read."""

    kind: str
    result: str | None = None  # the kind that it then is; None if nothing was declared or found
    beyond: float = math.inf  # from here on it is the background
    zbuffer: tuple[float, float, float] = (
        0,
        0,
        0,
    )  # near, far, and what the far plane is stored as


def _is_red_first(rgb: Array) -> bool:
    """Programs disagree on the order of the bytes, but the highest changes least."""
    red, _, blue = (rgb[:, 1:] != rgb[:, :-1]).sum(axis=(0, 1)) + (rgb[1:] != rgb[:-1]).sum(
        axis=(0, 1)
    )
    return bool(red <= blue)


def unpacked(
    array: Array, kind: str | None, near: float | None, far: float | None, memory: Memory
) -> tuple[Array, str | None]:
    """Depth of the kinds that are another one in disguise, and that kind."""
    if kind == "negative_z":
        plane = single_channel("depth", array).astype(np.float32)
        if (plane > 0).any() and not (plane < 0).any():
            raise ValueError("depth_kind='negative_z' needs depth below 0, but there is none")
        plane = np.where(plane < 0, -plane, 0)
        return (plane if (clear := transparent(array)) is None else plane * ~clear)[..., None], "z"
    if kind != "rgb24":
        return array, kind
    if array.shape[2] < 3 or array.dtype != np.uint8:
        raise ValueError(f"depth_kind='rgb24' needs uint8 RGB, not {array.dtype} {array.shape}")
    rgb = array[..., :3]
    weights = [1 << 16, 1 << 8, 1][
        :: 1 if memory.held("red first", lambda: _is_red_first(rgb)) else -1
    ]
    share = (rgb.astype(np.int32) @ weights / TOP_OF_24_BITS)[..., None]
    if near is not None:
        return share, "zbuffer"
    return np.where(share < 1, share * (far if far and far < math.inf else 1), 0), "z"


def _check_zbuffer(seen: Range) -> None:
    if seen.low < 0 or seen.high > 1:
        raise ValueError(
            f"depth_kind='zbuffer' needs depth in 0..1, not {seen.low:g}..{seen.high:g}"
        )


def _check_sign(seen: Range) -> None:
    """One negative value may stand for the background."""
    if seen.low < 0 and (seen.high <= 0 or seen.greatest_negative != seen.low):
        raise ValueError(
            "depth has negative values; it must be the distance along the view axis, "
            "or have depth_kind='negative_z', or 'inverse' if it is a depth estimator's"
        )


def _conversion(plane: Array, rule: DepthRule, camera: Pinhole) -> Conversion:
    """To depth with 0 for nothing."""
    if camera.is_orthographic and math.isinf(rule.zbuffer[1]):
        raise ValueError("far must be finite for an orthographic camera")
    is_distance = rule.kind == "distance" and not camera.is_orthographic
    to_ray = np.linalg.inv(camera.K)[:2].ravel().tolist() if is_distance else [0] * 6
    numbers = rule.beyond, rule.zbuffer, camera.is_orthographic, to_ray
    check = _check_zbuffer if rule.kind == "zbuffer" else _check_sign
    return Conversion(DEPTHS, plane[..., None], numbers, check)


def read_depth(array: Array, rule: DepthRule, camera: Pinhole | None) -> Array | Conversion:
    plane, clear = single_channel("depth", array), transparent(array)
    lens = camera or assumed_pinhole((plane.shape[1], plane.shape[0]))
    if rule.kind == "inverse":
        depth = _from_inverse(plane if clear is None else np.where(clear, np.nan, plane), lens)
        return depth if clear is None else depth * ~clear
    conversion = _conversion(plane, rule, lens)
    return conversion if clear is None else conversion.result * ~clear


def _declared_rule(plane: Array, kind: str, near: float | None, far: float | None) -> DepthRule:
    if kind == "zbuffer":
        assert near is not None
        assert far is not None
        top = np.iinfo(plane.dtype).max if plane.dtype.kind in "iu" else 1
        top = TOP_OF_24_BITS if top > SATURATED and plane.max() < 2**24 else top
        return DepthRule(kind, "z", zbuffer=(near, far, top))
    if kind == "inverse":
        return DepthRule(kind, "estimate" if _has_soft_edges(plane) else "z")
    saturated = SATURATED if plane.dtype.kind == "u" and plane.dtype.itemsize == 2 else math.inf
    beyond = saturated if far is None else far * (1 - FAR_PLANE_ROUNDING)
    return DepthRule(kind, kind if kind in ("sensor", "estimate") else "z", beyond)


def depth_rule(
    array: Array,
    kind: str | None,
    planes: tuple[float | None, float | None],
    camera: Pinhole | None,
    coverage: Callable[[], Array | None],
    notes: list[str],
    inferred: dict[str, Any],
) -> DepthRule:
    """`planes` are near and far, and `coverage` gives where the other passes show something. What
    had to be worked out is added to `notes` in words, and to `inferred` as arguments."""
    plane, clear, (near, far) = single_channel("depth", array), transparent(array), planes
    if plane.dtype.kind == "b":
        raise TypeError("depth must be float or integer, not bool")
    if kind is not None:
        return _declared_rule(plane, kind, near, far)
    noted, lens = len(notes), camera or assumed_pinhole((plane.shape[1], plane.shape[0]))
    values, (least, *_) = _conversion(plane, DepthRule("z"), lens).with_range()
    values = values if clear is None else values * ~clear
    if least < 0:
        notes.append(f"depth of {least:g} was taken for the background (depth_kind='z')")
    inferred["depth_kind"] = kind = _recognised(values, camera) if far is None else "z"
    if kind == "zbuffer":
        inferred["near"], inferred["far"] = near, far = ASSUMED_PLANES
        notes.append(
            f"depth was taken for a z-buffer from {near:g} to {far:g} "
            "(depth_kind='zbuffer' with near= and far=, or depth_kind='z')"
        )
    elif kind != "z":
        notes.append(f"depth shows flat planes only as {kind!r} (depth_kind={kind!r})")
    rule = _declared_rule(values, kind, near, far)
    if far is None and kind != "inverse" and _far_plane(values, coverage) is not None:
        inferred["far"] = furthest = float(values.max())
        rule = rule._replace(beyond=furthest)
        notes.append(
            f"depth of {furthest:g} was taken for the background "
            f"(far={furthest:g}, or depth_kind='z' if it is a wall)"
        )
    if kind == "z" and is_from_sensor(_conversion(values, rule, lens).result):
        notes.append("depth was mended as a sensor's (depth_kind='sensor', or 'z' to leave it)")
        inferred["depth_kind"] = "sensor"
        return rule._replace(result="sensor")
    return rule if len(notes) > noted or far is not None else rule._replace(result=None)
