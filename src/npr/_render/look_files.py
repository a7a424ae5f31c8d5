"""Looks: TOML files that hold a style with its options and its parts."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .._base import checks
from .._io.text_files import read_toml
from .._scene.camera import Camera, Orbit
from .._scene.light import Light
from .._scene.recipes import Recipe, recipe_of

VERSION, SUFFIX = 1, ".toml"
NONE = "none"  # TOML has no null
LIGHT_KINDS = ("directional", "key", "point", "spot")
VIEW = ("size", "camera", "lights")  # These count only where a call gives none of its own.
_NAMES_A_FILE = re.compile(r"[^\n]*\.(frag|toml|png|jpe?g|webp|gif|bmp|tiff?|tga)", re.IGNORECASE)


class LookFile(NamedTuple):
    style: str
    options: dict[str, Any]
    view: dict[str, Any]


def is_look_file(value: object) -> bool:
    name = os.fspath(value) if isinstance(value, os.PathLike) else value
    return isinstance(name, str) and name.lower().endswith(SUFFIX) and "\n" not in name


def names_a_file(value: object) -> bool:
    return isinstance(value, str) and bool(_NAMES_A_FILE.fullmatch(value))


def with_files_placed(value: Any, folder: Path) -> Any:
    """Options in which the names of files count from a folder. One that is not there, but is in the
    working folder, stays as it is."""
    if isinstance(value, list):
        return [with_files_placed(item, folder) for item in value]
    if isinstance(value, dict):
        return {key: with_files_placed(item, folder) for key, item in value.items()}
    if not names_a_file(value):
        return value
    return value if Path(value).exists() and not (folder / value).exists() else str(folder / value)


def _with_nones(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _with_nones(item) for key, item in value.items()}
    return None if value == NONE else value


def _made(key: str, maker: Any, table: Mapping[str, Any]) -> Any:
    try:
        return Recipe(maker, dict(table)).made()
    except (TypeError, ValueError) as error:
        raise ValueError(f"{key}: {error}") from None


def _camera(table: Any) -> Camera | Orbit:
    table = checks.instance("camera", table, dict)
    maker = Camera.orthographic if "height" in table else Camera if "eye" in table else Orbit
    made: Camera | Orbit = _made("camera", Camera.from_opencv if "K" in table else maker, table)
    return made


def _light(table: Any) -> Light:
    own = dict(checks.instance("each of lights", table, dict))
    kind = checks.choice("the kind of each of lights", own.pop("kind", None), LIGHT_KINDS)
    made: Light = _made("lights", getattr(Light, kind), own)
    return made


def parsed(path: Path) -> LookFile:
    """Its options are not checked yet."""
    options = _with_nones(read_toml(path, VERSION, needs_version=True))
    options = with_files_placed(options, path.parent)
    if not isinstance(style := options.pop("style", None), str) or is_look_file(style):
        raise ValueError('it needs a style, as in style = "comic"')
    view = {key: own for key in VIEW if (own := options.pop(key, None)) is not None}
    if "size" in view:
        view["size"] = checks.size("size", view["size"])
    if "camera" in view:
        view["camera"] = _camera(view["camera"])
    if "lights" in view:
        view["lights"] = [_light(own) for own in checks.instance("lights", view["lights"], list)]
    return LookFile(style, options, view)


def _singly(table: Mapping[Any, Any]) -> dict[str, Any]:
    """A key of TOML is one text, so a selector that is a tuple becomes several entries."""
    found: dict[str, Any] = {}
    for selector, own in table.items():
        for key in map(str, selector if isinstance(selector, tuple) else [selector]):
            found[key] = {**found.pop(key), **own} if key in found else own
    return found


def _stored(key: str, value: Any) -> Any:
    if isinstance(value, (Light, Orbit, Camera)):
        maker, arguments = recipe_of(value)
        value = {"kind": maker.__name__, **arguments} if isinstance(value, Light) else arguments
    elif isinstance(value, (np.ndarray, np.generic)) and key != "screen" and value.ndim < 3:
        value = value.tolist()
    if isinstance(value, Mapping):
        return {name: _stored(name, item) for name, item in _singly(value).items()}
    if isinstance(value, (list, tuple, set, frozenset)):
        return [_stored(key, item) for item in value]
    if isinstance(value, (str, os.PathLike)):
        text = os.fspath(value)
        return os.path.abspath(text) if names_a_file(text) else text
    if not isinstance(value, (int, float, type(None))):
        raise ValueError(f"a look cannot hold the {type(value).__name__} in {key}; name a file")
    return NONE if value is None else value


def _relative(value: Any, folder: Path) -> Any:
    if isinstance(value, dict):
        return {key: _relative(item, folder) for key, item in value.items()}
    is_near = isinstance(value, str) and Path(value).is_relative_to(folder)
    return Path(value).relative_to(folder).as_posix() if is_near else value


def text_of(style: str, options: Mapping[str, Any], folder: Path | None = None) -> str:
    """Files that lie within `folder` are named from there."""
    import tomli_w

    table = _stored("", {"version": VERSION, "style": style, **options})
    return tomli_w.dumps(_relative(table, folder.absolute()) if folder else table)
