"""What decides a dataset's bytes, checked and in a form that JSON and TOML can hold."""

from __future__ import annotations

import contextlib
import json
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from .._base import checks
from .._base.errors import ContextError
from .._base.options import FLAG, Check, Choice, Number, Optional, Subset
from .._frame.passes import PASSES
from .._frame.settings import SETTINGS
from .._io.meshes.axes import upright
from .._render.look_files import is_look_file
from .._render.outputs import ALL_PASSES, REGIONS, checked_options, find_output, requests_of
from .._render.own_glsl import SHADER, is_shader_file, shader_text
from .._render.rendering import draw_style
from ._sources import Model as Model  # where pickles of 0.1.0 look for it

Config = Mapping[str, Any]
PICTURED = {"depth_image": "depth", "normal_image": "normal"}  # passes, and what they show
MOST_EVEN_VIEWS = 4096
DRAWS = ("uniform", "integer", "choice")
# The names of a sample's other parts.
RESERVED = re.compile(
    r"key|model|view|seed|size|world_to_camera|orthographic|time|lights|options|warnings|files|"
    r"image|shard|strokes|svg|json|(flow|occlusion)_(forward|backward)|.*file_name"
)


def is_draw(value: Any) -> bool:
    return isinstance(value, dict) and len(value) == 1 and next(iter(value)) in DRAWS


def drawn(value: Any, random: np.random.Generator) -> Any:
    """A value, or one drawn from {"uniform": [a, b]}, {"integer": [a, b]} or {"choice": [...]}."""
    if not is_draw(value):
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
    if not is_draw(value):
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


def stored_name(key: str) -> str:
    """Files and columns cannot have dots in their names, so anime.lines becomes anime_lines."""
    return re.sub(
        r"[.-]", "_", Path(key).stem.lower() if is_shader_file(key) or is_look_file(key) else key
    )


def _styles(name: str, value: Any) -> dict[str, dict[str, Any]]:
    """Options by output name, each with its "style"."""
    result: dict[str, dict[str, Any]] = {}
    for key, (output, options) in (requests_of(value) if value else {}).items():
        style, _ = find_output(output)
        stored = stored_name(str(key))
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
                checked_options(style, {**fixed, option: extreme})
        if isinstance(options.get("parts"), Mapping):
            if is_draw(options["parts"]):
                raise ValueError("parts cannot be drawn at random")
            options["parts"] = _with_files_read(options["parts"])
        if style is SHADER:  # a fault in it is told now, and not as a failure of every model
            first = {option: _extremes(option, given)[0] for option, given in options.items()}
            with contextlib.suppress(ContextError):  # the driver of a cluster needs no OpenGL
                draw_style(
                    SHADER,
                    {"depth": np.ones((1, 1))},
                    first
                    | {"shadows": None}
                    | ({"parts": None} if isinstance(first.get("parts"), Mapping) else {}),
                )
        result[stored] = {"style": output, **options}
    return result


def _up(name: str, value: Any) -> Any:
    upright(value)
    return value


def _animation(name: str, value: Any) -> str | int:
    return value if isinstance(value, str) else checks.integer(name, value, 0, 1_000_000)


# Each setting's default and check.
FIELDS: dict[str, tuple[Any, Check]] = {
    "styles": (["comic"], _styles),
    "passes": ([], Subset((*ALL_PASSES, *PICTURED))),
    "strokes": (False, FLAG),
    "views": (None, Optional(Number(1, 1_000_000, whole=True))),
    "size": (512, checks.size),
    "seed": (0, Number(0, whole=True)),
    "sequence": (None, Optional(Choice(("orbit", "animation")))),
    "step": (None, Optional(Number(-360, 360))),
    "animation": (None, Optional(_animation)),
    "fps": (None, Optional(Number(0.001, 1000))),
    "flow": (False, FLAG),
    "spread": ("random", Choice(("random", "even"))),
    "azimuth": ([0, 360], _span(-720, 720)),
    "elevation": ([5, 35], _span(-90, 90)),
    "zoom": (1, _span(0.001, 1000)),
    "fov": (30, _span(0.001, 179)),
    "orthographic": (False, FLAG),
    "own_cameras": (False, FLAG),
    "light_space": ("camera", Choice(("camera", "world"))),
    "light_azimuth": (-41, _span(-720, 720)),
    "light_elevation": (33.5, _span(-90, 90)),
    "light_intensity": (1, _span(0, 1e6)),
    "background": (None, SETTINGS["background"]),
    "floor": (False, FLAG),
    "normal_maps": (True, FLAG),
    "quality": ("best", SETTINGS["quality"]),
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


def _one_selector_a_key(value: Any) -> Any:
    """JSON has no tuples for keys."""
    if not isinstance(value, Mapping):
        return value
    singly: dict[Any, Any] = {}
    for key, item in value.items():
        for own in key if isinstance(key, tuple) else [key]:
            earlier, own = singly.pop(own, None), int(own) if isinstance(own, np.integer) else own
            singly[own] = _one_selector_a_key(earlier | item if earlier else item)
    return singly


def _with_files_read(parts: Any) -> Any:
    """The job keeps what a part's look or shader holds, so that every worker has the same."""
    read = {}
    for selector, options in parts.items():
        if is_look_file(named := options.get("style")) or is_shader_file(named):
            name, own = requests_of({named: options})[named]
            options = {"style": name, **own}
        if "glsl" in options:
            options = options | {"glsl": shader_text("glsl", options["glsl"])}
        read[selector] = options
    return read


def checked(given: Mapping[str, Any]) -> dict[str, Any]:
    for name in given:
        if name not in FIELDS:
            raise TypeError(f"a dataset has no option {name!r}; it has {', '.join(FIELDS)}")
    values = plain({name: _one_selector_a_key(value) for name, value in given.items()})
    if isinstance(values.get("passes"), list) and "flow" in values["passes"]:
        values["passes"].remove("flow")
        values["flow"] = True
    if values.get("spread") == "even":
        values.setdefault("elevation", [-90, 90])
    config: dict[str, Any] = plain(
        {name: check(name, values.get(name, default)) for name, (default, check) in FIELDS.items()}
    )
    if config["fps"] and config["animation"] is None:
        config["animation"] = 0
    if config["animation"] is not None:
        config["sequence"] = config["sequence"] or "animation"
    _check_together(config)
    return config


def _check_together(config: Config) -> None:
    if (config["flow"] or config["step"] is not None) and not config["sequence"]:
        raise ValueError("flow and step need sequence='orbit' or sequence='animation'")
    if not (config["styles"] or config["passes"] or config["strokes"] or config["flow"]):
        raise ValueError("styles and passes are both empty, so there is nothing to draw")
    written = {*config["passes"], *["regions_next"] * (REGIONS in config["passes"])}
    for name in written & set(config["styles"]):
        raise ValueError(f"styles has the key {name!r}, which is the name of one of the passes")
    if config["spread"] == "even":
        if config["sequence"]:
            raise ValueError("spread='even' cannot be combined with a sequence")
        checks.integer("views, with spread='even',", config["views"] or 1, 1, MOST_EVEN_VIEWS)
    moves = config["sequence"] == "orbit" or config["step"] or config["spread"] == "even"
    if config["own_cameras"] and moves:
        raise ValueError("own_cameras cannot be combined with an orbit, step or spread")


def is_animated(config: Config) -> bool:
    return bool(config["sequence"] == "animation" or config["animation"] is not None)


def completed(stored: Config) -> dict[str, Any]:
    """A configuration of an earlier release, with the defaults of the settings that it lacks."""
    return checked({}) | dict(stored)
