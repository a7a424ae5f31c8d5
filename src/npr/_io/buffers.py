"""Buffers from named arrays: a mapping, a dataset's sample, a .npz file or an OpenEXR file."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from .._analysis.buffers.interpreting import CONVENTIONS
from .._analysis.buffers.layouts import stored
from .._base import checks
from .._base.checks import Size
from .._base.errors import LoadError, warn
from .._base.exr import is_exr, read_passes
from .._base.numpy_files import numpy_file
from .._scene.buffers import FIELDS, Buffers, assumed_camera, common_size
from .._scene.camera import Camera

Make = Callable[..., Buffers]  # `Buffers` itself, or a function that takes the same arguments

BUFFER_SUFFIXES = (".npy", ".npz", ".exr")
ALIASES = {
    "rgb": "color",
    "rgba": "color",
    "image": "color",
    "normals": "normal",
    "segmentation": "id",
    "disparity": "depth",
}
CAMERA_KEYS = ("K", "world_to_camera", "orthographic")
OWN_KEYS = (*FIELDS, "camera", *CAMERA_KEYS, *CONVENTIONS, "skin_color")
# Files and samples may hold other things of these names, so there they are stored with a prefix.
PREFIXED = {
    "backdrop": "npr_backdrop",
    "exposure": "npr_exposure",
    "antialiased": "npr_antialiased",
}
DECLARATIONS = (*CONVENTIONS, "skin_color", *PREFIXED)
SAMPLE_KEYS = {"key", "model", "view"}  # every sample of a dataset has these


def _unwrapped(value: Any) -> Any:
    """A string, number or flag, from the array that a .npz file or a batch of one keeps it in."""
    single = hasattr(value, "item") and np.prod(getattr(value, "shape", ())) == 1
    value = value.item() if single else value
    return value.decode(errors="replace") if isinstance(value, bytes) else value


def _matrix(name: str, value: Any) -> Any:
    array = checks.numeric(name, value)
    return array[0] if array.ndim == 3 and len(array) == 1 else array


def _camera(given: Mapping[str, Any], size: Size) -> Camera:
    usual = assumed_camera(size)
    lens = _matrix("K", given.get("K", usual.K))
    pose = _matrix("world_to_camera", given.get("world_to_camera", usual.world_to_camera))
    orthographic = bool(_unwrapped(given.get("orthographic", False)))
    if orthographic and "K" not in given:
        raise ValueError("orthographic needs K, which gives the size of a pixel")
    camera = Camera.from_opencv(lens, pose, size)
    return Camera._of(camera.world_to_camera, camera.K, size, orthographic)


def _under_own_keys(fields: Mapping[str, Any]) -> dict[str, Any]:
    keys: dict[str, str] = {}
    for key in fields:
        name = ALIASES.get(key) or {stored: own for own, stored in PREFIXED.items()}.get(key, key)
        if name not in (*OWN_KEYS, *PREFIXED):
            known = ", ".join([*OWN_KEYS, *PREFIXED, *ALIASES])
            raise ValueError(f"unknown buffer {key!r}; the keys are {known}")
        if fields[key] is not None and keys.setdefault(name, key) != key:
            raise ValueError(f"{keys[name]!r} and {key!r} are both {name}; give one of them")
    given = {name: fields[key] for name, key in keys.items()}
    given |= {name: _unwrapped(given[name]) for name in DECLARATIONS if name in given}
    if keys.get("depth") == "disparity" and given.setdefault("depth_kind", "inverse") != "inverse":
        raise ValueError("disparity is inverse depth, so depth_kind can only be 'inverse'")
    return given


def from_mapping(
    fields: Mapping[str, Any], camera: Camera | None = None, make: Make = Buffers
) -> Buffers:
    """`camera` is used if the mapping has none."""
    if SAMPLE_KEYS.issubset(fields):  # its styles and metadata are not buffers
        unknown = () if np.any(fields.get("K", 1)) else CAMERA_KEYS  # a photograph's are zero
        fields = {key: fields[key] for key in OWN_KEYS if key in fields and key not in unknown}
    given = _under_own_keys(fields)
    matrices = {key: given.pop(key) for key in CAMERA_KEYS if key in given}
    if set(matrices) - {"orthographic"}:
        if "camera" in given:
            raise ValueError("give either camera, or K and world_to_camera, but not both")
        if is_exr(given.get("color", given.get("albedo"))):
            given.setdefault("color_space", "linear")
        arrays = {name: stored(name, given[name]) for name in FIELDS if name in given}
        given |= {**arrays, "camera": _camera(matrices, common_size(arrays))}
    given.setdefault("camera", camera)
    return make(**given)


def _from_archive(
    path: Path, archive: Mapping[str, Any], camera: Camera | None, make: Make
) -> Buffers:
    """An archive may hold anything besides, so other names for a pass give way to its own."""
    own = {key: archive[key] for key in OWN_KEYS if key in archive and key != "camera"}
    own |= {name: archive[key] for name, key in PREFIXED.items() if key in archive}
    others = {key: archive[key] for key in ALIASES if key in archive and ALIASES[key] not in own}
    try:
        return from_mapping(own | others, camera, make)
    except (ValueError, TypeError) as error:
        if not others or not set(own) & set(FIELDS):
            raise
        buffers = from_mapping(own, camera, make)
        warn(f"{path}: left out {', '.join(others)}, as {error}")
        return buffers


def read_buffers(path: Path, camera: Camera | None, make: Make) -> Buffers:
    if not is_exr(path):
        with numpy_file(path) as content:
            if isinstance(content, np.ndarray):
                return make(color=content)
            return _from_archive(path, content, camera, make)
    arrays, declared = read_passes(path)
    passes: dict[str, Any] = dict(arrays)
    # Renderers write world-space normals. Without a camera, depth shows how to turn them.
    if declared is not None:
        passes |= {"normal_space": "view"} if "normal" in passes else {}
        passes |= declared
    elif "normal" in passes and (camera is not None or "depth" in passes):
        passes["normal_space"] = "world"
    elif "normal" in passes:
        del passes["normal"]
        warn(f"{path}: left out its world-space normals, which need a depth pass or camera=")
    try:
        return from_mapping(passes | {"color_space": "linear"}, camera, make)
    except (ValueError, TypeError) as error:
        raise LoadError(f"cannot read {path}: {error}") from None
