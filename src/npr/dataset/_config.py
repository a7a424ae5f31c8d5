"""What decides a dataset's bytes, checked and in a form that JSON and TOML can hold."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np

from .._base import checks
from .._base.images import is_pil, pixels
from .._base.options import FLAG, Check, Choice, Number, Optional, Subset
from .._frame.settings import SETTINGS
from .._io.meshes.axes import upright
from .._render.classes import FOLDERS, check_classes
from .._render.outputs import ALL_PASSES, OF_MEMBERS, REGIONS
from .._render.registry import name_of
from ._sources import Model as Model  # where pickles of 0.1.0 look for it
from ._styles import check_styles

Config = Mapping[str, Any]
PICTURED = {"depth_image": "depth", "normal_image": "normal"}  # passes, and what they show
MOST_EVEN_VIEWS = 4096
MOST_OBJECTS = 1000


def _ends(name: str, value: Any) -> list[Any]:
    ends = value if isinstance(value, list) else [value] * 2
    if len(ends) != 2 or checks.number(name, ends[0]) > checks.number(name, ends[1]):
        raise ValueError(f"{name} must be a number or (low, high), not {value!r}")
    return ends


def _span(low: float, high: float) -> Check:
    return lambda name, value: [checks.number(name, end, low, high) for end in _ends(name, value)]


def _objects(name: str, value: Any) -> list[int]:
    return [checks.integer(name, end, 1, MOST_OBJECTS) for end in _ends(name, value)]


def _classes(name: str, value: Any) -> Any:
    return check_classes(name, value) or FOLDERS


def _up(name: str, value: Any) -> Any:
    upright(value)
    return value


def _animation(name: str, value: Any) -> str | int:
    return value if isinstance(value, str) else checks.integer(name, value, 0, 1_000_000)


# Each setting's default and check.
FIELDS: dict[str, tuple[Any, Check]] = {
    "styles": (["comic"], check_styles),
    "passes": ([], Subset((*ALL_PASSES, *PICTURED))),
    "strokes": (False, FLAG),
    "objects": (None, Optional(_objects)),
    "classes": (None, Optional(_classes)),
    "coco": (False, FLAG),
    "keypoints": (False, FLAG),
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
        if is_pil(other):
            other = pixels("an image among the options", other)
        if isinstance(other, (np.ndarray, np.generic)):
            # An image's depth is later told from its largest value.
            is_dim = other.dtype == np.uint16 and other.ndim > 1 and other.max(initial=0) < 256
            return np.asarray(np.divide(other, 65535) if is_dim else other).tolist()
        if callable(other):
            return name_of(other)
        if isinstance(other, os.PathLike):
            return os.fspath(other)
        raise TypeError(f"a dataset's options must be plain values, not {type(other).__name__}")

    return json.loads(json.dumps(value, default=fallback))


def _one_selector_a_key(value: Any) -> Any:
    """JSON has no tuples for keys."""
    if isinstance(value, (list, tuple)):
        return [_one_selector_a_key(item) for item in value]
    if not isinstance(value, Mapping):
        return value
    singly: dict[Any, Any] = {}
    for key, item in value.items():
        for own in key if isinstance(key, tuple) else [key]:
            earlier, own = singly.pop(own, None), int(own) if isinstance(own, np.integer) else own
            singly[own] = _one_selector_a_key(earlier | item if earlier else item)
    return singly


def checked(given: Mapping[str, Any], shares_draws: bool = True) -> dict[str, Any]:
    for name in given:
        if name not in FIELDS:
            raise TypeError(f"a dataset has no option {name!r}; it has {', '.join(FIELDS)}")
    values = plain({name: _one_selector_a_key(value) for name, value in given.items()})
    if isinstance(values.get("passes"), list) and "flow" in values["passes"]:
        values["passes"].remove("flow")
        values["flow"] = True
    if values.get("spread") == "even":
        values.setdefault("elevation", [-90, 90])
    fields = FIELDS | {"styles": (["comic"], partial(check_styles, shares_draws=shares_draws))}
    config: dict[str, Any] = plain(
        {name: check(name, values.get(name, default)) for name, (default, check) in fields.items()}
    )
    if config["coco"] and "instance" not in config["passes"]:
        config["passes"] = list(FIELDS["passes"][1]("passes", [*config["passes"], "instance"]))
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
    written |= {"objects"} if lists_objects(config) else set()
    for name in written & set(config["styles"]):
        raise ValueError(f"styles has the key {name!r}, which is the name of one of the passes")
    if config["spread"] == "even":
        if config["sequence"]:
            raise ValueError("spread='even' cannot be combined with a sequence")
        checks.integer("views, with spread='even',", config["views"] or 1, 1, MOST_EVEN_VIEWS)
    moves = config["sequence"] == "orbit" or config["step"] or config["spread"] == "even"
    if config["own_cameras"] and moves:
        raise ValueError("own_cameras cannot be combined with an orbit, step or spread")


def lists_objects(config: Config) -> bool:
    asks = any(config[name] for name in ("objects", "classes", "coco", "keypoints"))
    return asks or not set(OF_MEMBERS).isdisjoint(config["passes"])


def is_animated(config: Config) -> bool:
    return bool(config["sequence"] == "animation" or config["animation"] is not None)


def completed(stored: Config) -> dict[str, Any]:
    """A configuration of an earlier release, with the defaults of the settings that it lacks."""
    return checked({}) | dict(stored)
