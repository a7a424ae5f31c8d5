"""What decides a dataset's bytes, checked and in a form that JSON and TOML can hold."""

from __future__ import annotations

import glob
import json
import os
import re
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from .. import samples
from .._base import checks
from .._base.errors import LoadError
from .._base.options import FLAG, Check, Choice, Number, Optional, Subset
from .._frame.passes import PASSES
from .._frame.settings import SETTINGS
from .._io.meshes import MESH_SUFFIXES, upright
from .._render.own_glsl import SHADER, is_shader_file, shader_text
from .._render.rendering import draw_style, find_output, requests_of
from .._scene.scene import Scene

CONFIG_VERSION = 1
ADDED_SETTINGS = {"normal_maps": True}  # what a job of release 0.1.0 gets for those that it lacks
EARLIER_SUFFIXES: dict[str | None, tuple[str, ...]] = {
    "0.1.0": (".obj", ".ply", ".stl", ".off", ".gltf", ".glb", ".vrm")
}
DRAWS = ("uniform", "integer", "choice")
# The names of a sample's other parts.
RESERVED = re.compile(
    r"key|model|view|seed|size|world_to_camera|orthographic|time|lights|options|warnings|files|"
    r"image|shard|strokes|svg|json|(flow|occlusion)_(forward|backward)|.*file_name"
)


def drawn(value: Any, random: np.random.Generator) -> Any:
    """A value, or one drawn from {"uniform": [a, b]}, {"integer": [a, b]} or {"choice": [...]}."""
    if not isinstance(value, dict) or len(value) != 1 or next(iter(value)) not in DRAWS:
        return value
    ((kind, given),) = value.items()
    if kind == "choice":
        return given[random.integers(len(given))]
    return (
        float(random.uniform(*given))
        if kind == "uniform"
        else int(random.integers(given[0], given[1], endpoint=True))
    )


def _extremes(name: str, value: Any) -> list[Any]:
    if not isinstance(value, dict) or len(value) != 1 or next(iter(value)) not in DRAWS:
        return [value]
    ((kind, given),) = value.items()
    if (
        not isinstance(given, list)
        or not given
        or (kind != "choice" and (len(given) != 2 or given[0] > given[1]))
    ):
        raise ValueError(
            f"{name} must draw from a list of choices or from [low, high], not {given!r}"
        )
    return [float(end) for end in given] if kind == "uniform" else given


def _span(low: float, high: float) -> Check:
    def check(name: str, value: Any) -> list[float]:
        ends = [
            checks.number(name, end, low, high)
            for end in (value if isinstance(value, list) else [value] * 2)
        ]
        if len(ends) != 2 or ends[0] > ends[1]:
            raise ValueError(f"{name} must be a number or (low, high), not {value!r}")
        return ends

    return check


def _styles(name: str, value: Any) -> dict[str, dict[str, Any]]:
    """Options by output name, each with its "style"."""
    result: dict[str, dict[str, Any]] = {}
    for key, (output, options) in (requests_of(value) if value else {}).items():
        style, _ = find_output(output)
        stored = Path(key).stem.lower() if is_shader_file(key) else str(key)
        stored = re.sub(r"[.-]", "_", stored)
        if style is None:
            raise ValueError(f"{output!r} belongs in passes, not in {name}")
        if (
            not re.fullmatch(r"[a-z][a-z0-9_]{0,63}", stored)
            or stored in (*PASSES, *result)
            or RESERVED.fullmatch(stored)
        ):
            raise ValueError(f"{name} has the key {key!r}; use an unused name of a-z, 0-9 and _")
        fixed = {}
        if style is SHADER:  # the job keeps the text, so that every worker and rerun has the same
            fixed["glsl"] = options["glsl"] = shader_text("glsl", options.get("glsl"))
        for option, given in options.items():
            for extreme in _extremes(option, given):
                style.check({**fixed, option: extreme})
        if style is SHADER:  # a fault in it is told now, and not as a failure of every model
            first = {option: _extremes(option, given)[0] for option, given in options.items()}
            draw_style(SHADER, {"depth": np.ones((1, 1))}, first | {"shadows": None})
        result[stored] = {"style": output, **options}
    return result


def _up(name: str, value: Any) -> Any:
    upright(value)
    return value


# Each setting's default and check.
FIELDS: dict[str, tuple[Any, Check]] = {
    "styles": (["comic"], _styles),
    "passes": ([], Subset(PASSES)),
    "strokes": (False, FLAG),
    "views": (1, Number(1, 1_000_000, whole=True)),
    "size": (512, checks.size),
    "seed": (0, Number(0, whole=True)),
    "sequence": (None, Optional(Choice(("orbit", "animation")))),
    "step": (None, Optional(Number(-360, 360))),
    "flow": (False, FLAG),
    "azimuth": ([0, 360], _span(-720, 720)),
    "elevation": ([5, 35], _span(-90, 90)),
    "zoom": (1, _span(0.001, 1000)),
    "fov": (30, _span(0.001, 179)),
    "orthographic": (False, FLAG),
    "light_azimuth": (-41, _span(-720, 720)),
    "light_elevation": (33.5, _span(-90, 90)),
    "light_intensity": (1, _span(0, 1e6)),
    "background": (None, SETTINGS["background"]),
    "normal_maps": (True, FLAG),
    "up": (None, _up),
    "strict": (False, FLAG),
    "format": ("folder", Choice(("folder", "webdataset"))),
    "shard_size": (1000, Number(1, 10**7, whole=True)),
}


def plain(value: Any) -> Any:
    """As JSON would give it back."""

    def fallback(other: Any) -> Any:
        if isinstance(other, (np.ndarray, np.generic)):
            return other.tolist()
        if isinstance(other, os.PathLike):
            return os.fspath(other)
        raise TypeError(f"a dataset's options must be plain values, not {type(other).__name__}")

    return json.loads(json.dumps(value, default=fallback))


def checked(given: Mapping[str, Any]) -> dict[str, Any]:
    for name in given:
        if name not in FIELDS:
            raise TypeError(f"a dataset has no option {name!r}; it has {', '.join(FIELDS)}")
    values = plain(dict(given))
    if isinstance(values.get("passes"), list) and "flow" in values["passes"]:
        values["passes"].remove("flow")
        values["flow"] = True
    config: dict[str, Any] = plain(
        {name: check(name, values.get(name, default)) for name, (default, check) in FIELDS.items()}
    )
    if (config["flow"] or config["step"] is not None) and not config["sequence"]:
        raise ValueError("flow and step need sequence='orbit' or sequence='animation'")
    if not (config["styles"] or config["passes"] or config["strokes"] or config["flow"]):
        raise ValueError("styles and passes are both empty, so there is nothing to draw")
    return config


def from_toml(path: str | os.PathLike[str]) -> dict[str, Any]:
    """A file's settings. Its paths count from its own folder."""
    if sys.version_info >= (3, 11):
        import tomllib
    else:
        import tomli as tomllib

    try:
        settings = tomllib.loads(Path(path).read_text(encoding="utf-8-sig"))
    except (OSError, ValueError) as error:
        raise LoadError(f"cannot read {os.fspath(path)}: {error}") from None
    if settings.pop("version", CONFIG_VERSION) != CONFIG_VERSION:
        raise LoadError(f"cannot read {os.fspath(path)}: it is for a later release of npr")

    def placed(name: Any) -> Any:
        if isinstance(name, list):
            return [placed(item) for item in name]
        return name if str(name).startswith("sample:") else str(Path(path).parent / name)

    def with_shaders_placed(value: Any) -> Any:
        if isinstance(value, list):
            return [with_shaders_placed(item) for item in value]
        if isinstance(value, dict):
            return {key: with_shaders_placed(item) for key, item in value.items()}
        return placed(value) if is_shader_file(value) else value

    if "styles" in settings:
        settings["styles"] = with_shaders_placed(settings["styles"])
    return settings | {
        name: placed(settings[name]) for name in ("models", "out", "root") if name in settings
    }


@dataclass(frozen=True)
class Model:
    name: str  # relative to the folder that all share, so it is the same on any machine
    location: str


def sample_scene(location: str) -> Scene | None:
    """The built-in scene that "sample:NAME" means."""
    if not location.startswith("sample:"):
        return None
    scene: Scene = getattr(
        samples, checks.choice("a sample's name", location[7:], samples.__all__)
    )()
    return scene


def find_models(models: Any, release: str | None = None) -> list[Model]:
    """From files, folders, glob patterns and "sample:NAME", in a fixed order.

    A dataset that an earlier `release` began keeps to the formats that it found in folders.
    """
    suffixes = EARLIER_SUFFIXES.get(release, MESH_SUFFIXES)
    entries: Sequence[Any] = (
        [models] if isinstance(models, (str, os.PathLike)) else list(models or ())
    )
    found, roots, built_in = set(), [], set()
    for entry in map(os.fspath, entries):
        if entry.startswith("sample:"):
            built_in.add("sample:" + checks.choice("a sample's name", entry[7:], samples.__all__))
            continue
        matches = [entry] if os.path.lexists(entry) else glob.glob(entry, recursive=True)
        if not matches:
            raise LoadError(f"cannot read {entry}: there is no such file or folder")
        for match in map(os.path.abspath, matches):
            roots.append(match if os.path.isdir(match) else os.path.dirname(match))
            inside = (
                os.path.join(folder, name)
                for folder, _, names in os.walk(match)
                for name in names
                if not name.startswith(".")
            )
            found |= (
                {f for f in inside if f.lower().endswith(suffixes)}
                if os.path.isdir(match)
                else {match}
            )
    if not found and not built_in:
        raise ValueError(f"models has no mesh files ({', '.join(MESH_SUFFIXES)})")
    shared = os.path.commonpath(roots) if roots else ""
    return [Model(name, name) for name in sorted(built_in)] + [
        Model(os.path.relpath(f, shared), f) for f in sorted(found)
    ]
