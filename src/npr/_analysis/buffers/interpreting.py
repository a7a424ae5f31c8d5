"""From passes as another program stored them to the forms of Buffers, by the conventions that were
declared and those that the data shows."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from ..._base import checks
from ..._base.checks import Array
from ..._base.conversions import Converted
from ..._base.images import image_conversion
from ..memory import Memory
from . import blends, layouts, normals, tone_mapping
from .depth import DEPTH_KINDS, depth_rule, read_depth, unpacked
from .lens import UNPOSED, Pinhole

CONVENTIONS = ("depth_kind", "near", "far", "normal_space", "color_space", "flip")
# The axes that are found, as a normal_space.
DECLARED_AS = {"opencv": "opencv", "world": "world", "turned": "world", "bgr": "bgr"}
AXES_NOTES = {
    "opencv": "normal was taken to have OpenCV's axes (normal_space='opencv')",
    "bgr": "normal was taken to be in BGR order, as OpenCV reads images (normal_space='bgr')",
    "away": "many of the normals face away from the eye, so they may be in world space "
    "(normal_space='world' with a camera or depth, or normal_space='view')",
    "world": "normal was taken to be in world space (normal_space='world')",
    "turned": "normal was turned to agree with depth, as if from world space "
    "(normal_space='world')",
    "upside down": "normal's Y was reversed to agree with depth "
    "(flip=True if the rows are bottom-up; otherwise negate Y)",
    "unknown": "normal does not agree with depth in any axes, and was left as it is "
    "(check depth_kind= and the camera, or declare normal_space=)",
}


@dataclass(frozen=True)
class Conventions:
    """As the arguments of Buffers. None is not declared."""

    depth_kind: str | None = None
    near: float | None = None
    far: float | None = None
    normal_space: str | None = None
    color_space: str | None = None
    flip: bool | None = None
    antialiased: bool | None = None

    def checked(self) -> Conventions:
        for name, choices in (
            ("depth_kind", DEPTH_KINDS),
            ("normal_space", normals.NORMAL_SPACES),
            ("color_space", tone_mapping.COLOR_SPACES),
        ):
            if getattr(self, name) is not None:
                checks.choice(name, getattr(self, name), choices)
        for name in ("flip", "antialiased"):
            if getattr(self, name) is not None:
                checks.flag(name, getattr(self, name))
        kind = self.depth_kind or ("zbuffer" if self.near is not None else None)
        is_zbuffer = kind == "zbuffer" or (kind == "rgb24" and self.near is not None)
        if is_zbuffer and (self.near is None or self.far is None):
            raise ValueError(f"depth_kind={kind!r} needs near= and far=, the clipping planes")
        if not is_zbuffer and self.near is not None:
            raise ValueError(f"near is for depth_kind='zbuffer', not {kind!r}")
        if kind == "inverse" and self.far is not None:
            raise ValueError("far cannot apply to depth_kind='inverse', which has no units")
        near = None if self.near is None else checks.number("near", self.near, 0, above=True)
        far = self.far
        if far is not None and not (isinstance(far, float) and far == math.inf):
            far = checks.number("far", far, near or 0, above=True)
        return replace(self, depth_kind=kind, near=near, far=far)


@dataclass
class Reading:
    """The passes in the forms of Buffers, and what was learnt of them."""

    arrays: Converted = field(default_factory=Converted)
    notes: list[str] = field(default_factory=list)  # what was worked out, for the one warning
    inferred: dict[str, Any] = field(default_factory=dict)  # by the argument that would declare it
    depth_kind: str | None = None
    axes: str | None = None  # that the normals came in, if declared or found not to be the view's
    fov: float | None = None  # if depth and normals show it, and there is no camera


def coverage(arrays: Mapping[str, Array]) -> Array | None:
    """Where the geometric passes have something; None if there are none."""
    if "mask" in arrays:
        return arrays["mask"]
    if "depth" in arrays:
        return arrays["depth"] > 0
    if "normal" in arrays:
        x, y, z = np.moveaxis(
            arrays["normal"] != 0, -1, 0
        )  # faster than `any` along so short an axis
        return np.asarray(x | y | z)
    return arrays["id"] > 0 if "id" in arrays else None


def _is_posed(camera: Pinhole | None) -> bool:
    """A lens without a pose stands at the origin, so it cannot say where the world's axes point."""
    return camera is not None and not np.array_equal(camera.world_to_camera[:3], UNPOSED[:3])


def _find_turn(reading: Reading, space: str | None, camera: Pinhole | None) -> Array:
    """The matrix that takes the normals to view space."""
    normal, depth, posed = reading.arrays["normal"], reading.arrays.get("depth"), _is_posed(camera)
    matrix = normals.FIXED_TURNS.get(space or "", normals.AS_GIVEN)
    if space == "world" and camera is not None:
        matrix = normals.world_to_view(camera)
    elif space == "world" and depth is None:
        raise ValueError("normal_space='world' needs a camera, or depth to find its rotation from")
    settled = space is not None and (posed or (space != "world" and camera is not None))
    witness = None if depth is None or settled else normals.Witness(depth, normal, camera)
    reading.axes = space
    if witness:
        if space in normals.FIXED_TURNS:
            fit = witness.fit(matrix)
        else:
            axes, fit = normals.find_axes(witness, camera)
            if axes == "unknown" or (space is None and axes != "view"):
                reading.axes = axes
                reading.notes.append(AXES_NOTES[axes])
        matrix = fit.matrix
        # Depth of unknown scale, or with a sensor's noise, says little about the lens.
        if fit.misfit < normals.LOOSEST and reading.depth_kind in (None, "z"):
            reading.fov = fit.fov
    elif space == "world" and camera is None:
        raise ValueError(
            "normal_space='world' needs a camera, as depth shows too little to find its rotation"
        )
    elif space is None and (axes := normals.axes_by_facing(normal)) != "view":
        matrix, reading.axes = normals.FIXED_TURNS.get(axes, matrix), axes
        reading.notes.append(AXES_NOTES[axes])
    return matrix


def _known_turn(memory: Memory, camera: Pinhole | None) -> Array | None:
    """The same from an earlier frame. None if there was none, or if only depth can show it."""
    axes, _, matrix = memory.get("axes") or (None, None, None)
    if axes == "world" and camera is not None and _is_posed(camera):
        return normals.world_to_view(camera)
    return None if axes in ("world", "turned") else matrix


def _is_blended(
    reading: Reading, name: str, declared: Conventions, find: Callable[[], bool], memory: Memory
) -> bool:
    if declared.antialiased is not None:
        return declared.antialiased
    if is_blended := memory.held((name, "is blended"), find):
        reading.inferred["antialiased"] = True
        reading.notes.append(f"{name} was blended at its edges, and was mended (antialiased=True)")
    return is_blended


def _unblend_depth(
    reading: Reading, stored: dict[str, Array], declared: Conventions, memory: Memory
) -> None:
    """Measured and estimated depth have soft edges of their own kind, which are mended later."""
    plane = stored["depth"][..., 0]
    may_be = declared.depth_kind not in ("sensor", "estimate", "inverse") and plane.dtype != bool
    if not _is_blended(
        reading, "depth", declared, lambda: may_be and blends.has_blended_depth(plane), memory
    ):
        return
    depth, plane = stored["depth"], layouts.single_channel("depth", stored["depth"])
    places, depths, sources = blends.unblended_depth(plane)
    if not len(places):
        return
    mended = plane.flatten()
    mended[places] = depths.clip(np.nanmin(plane), np.nanmax(plane))
    stored["depth"] = mended.reshape(*plane.shape, 1)
    if (clear := layouts.transparent(depth)) is not None:
        stored["depth"] = np.dstack([stored["depth"], ~clear])
    if "normal" in stored:
        rows = stored["normal"].reshape(plane.size, -1).copy()
        rows[places] = rows[sources]
        stored["normal"] = rows.reshape(stored["normal"].shape)


def _read_geometry(
    reading: Reading,
    stored: dict[str, Array],
    declared: Conventions,
    camera: Pinhole | None,
    memory: Memory,
) -> None:
    arrays, notes, space = reading.arrays, reading.notes, declared.normal_space
    turn, kind = _known_turn(memory, camera), declared.depth_kind
    if "depth" in stored:
        stored["depth"], kind = unpacked(stored["depth"], kind, declared.near, declared.far, memory)
        _unblend_depth(reading, stored, declared, memory)
    if (normal := stored.get("normal")) is not None:
        top = memory.held("normal map", lambda: normals.map_range(normal))
        if top and normal.dtype.kind != "u" and space is None:
            notes.append(f"normal was decoded as a normal map in 0..{top} (normal_space='view')")
        arrays["normal"] = normals.read_normal(
            normal, top, normals.AS_GIVEN if turn is None else turn
        )
    if (depth := stored.get("depth")) is not None:
        said = kind, (declared.near, declared.far), camera
        rule = memory.held(
            "depth",
            lambda: depth_rule(depth, *said, lambda: coverage(arrays), notes, reading.inferred),
        )
        arrays["depth"], reading.depth_kind = read_depth(depth, rule, camera), rule.result
    if normal is not None:
        if turn is None:
            turn = _find_turn(reading, space, camera)
            arrays["normal"] = normals.read_normal(arrays["normal"], None, turn)
        reading.axes, reading.fov, _ = memory.held(
            "axes", lambda: (reading.axes, reading.fov, turn)
        )
        if space is None and reading.axes != "upside down":
            reading.inferred["normal_space"] = DECLARED_AS.get(reading.axes or "", "view")


def _read_colors(
    reading: Reading, stored: dict[str, Array], space: str | None, memory: Memory
) -> None:
    if space is None and {"color", "albedo"} & set(stored):
        reading.inferred["color_space"] = "srgb"
    guessed = space is None and "color" in stored
    guessed = guessed and memory.held(
        "is HDR", lambda: tone_mapping.looks_like_hdr(stored["color"])
    )
    if guessed:
        reading.inferred["color_space"] = "linear"
        reading.notes.append("color was tone-mapped as linear light (color_space='linear')")
    covered = partial(coverage, reading.arrays)
    for name in {"color", "albedo"} & set(stored):
        array = stored[name]
        if space == "linear" or (guessed and array.dtype.kind == "f"):
            reading.arrays[name] = tone_mapping.from_linear(name, array, covered, memory)
        else:
            reading.arrays[name] = image_conversion(name, array)


def interpret(
    stored: dict[str, Array], declared: Conventions, camera: Pinhole | None, memory: Memory
) -> Reading:
    """`stored` has arrays of one size from `layouts.stored`, and `camera` is for that size. What
    `memory` has from an earlier frame is not worked out or noted again. Most conversions are left
    until their results are read."""
    is_later, flip = "flip" in memory, memory.get("flip") or declared.flip
    upright = {name: array[::-1] if flip else array for name, array in stored.items()}
    reading = Reading()
    arrays = reading.arrays
    if "mask" in upright:
        arrays["mask"] = layouts.read_mask(upright["mask"])
    if "shadow" in upright:
        arrays["shadow"] = layouts.read_shadow(upright["shadow"])
    if "id" in upright:

        def unblended(rgb: Array) -> Array:
            find = partial(blends.has_blended_colors, rgb)
            is_blended = _is_blended(reading, "id", declared, find, memory)
            return (
                blends.unblended_colors(rgb, memory.held("id colors", list)) if is_blended else rgb
            )

        arrays["id"] = layouts.read_id(upright["id"], reading.notes, memory, unblended)
    _read_geometry(reading, upright, declared, camera, memory)
    may_flip = declared.flip is None and not is_later
    if reading.axes == "upside down" and may_flip and _is_readback(stored["depth"]):
        memory.forget()
        reading = interpret(stored, replace(declared, flip=True), camera, memory)
        reading.notes.append("the rows were taken to be bottom-up, as OpenGL's are (flip=True)")
        reading.inferred["flip"] = True
        return reading
    _read_colors(reading, upright, declared.color_space, memory)
    memory.held("flip", lambda: flip)
    if declared.flip is None:
        reading.inferred["flip"] = False
    return replace(reading, notes=[]) if is_later else reading


def _is_readback(depth: Array) -> bool:
    """Whether depth is a raw z-buffer, whose rows may still be as OpenGL left them."""
    return bool(depth.dtype.kind == "f" and depth.min() > 0 and depth.max() <= 1)
