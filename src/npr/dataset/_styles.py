"""A job's `styles`: checked once, and then drawn for each sample.

As it is stored, an entry is options with their "style", or a choice among such. An entry that is a
layer of another names that one under `LAYER_OF`, and has only the layer's name as its "style".
"""

from __future__ import annotations

import contextlib
import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from .._base.errors import ContextError
from .._frame.passes import PASSES
from .._render.look_files import is_look_file
from .._render.outputs import checked_options, find_output, requests_of
from .._render.own.one_pass import SHADER
from .._render.own.styles import OwnStyle
from .._render.registry import OWN_STYLES, STYLES, Style
from .._render.rendering import draw_style
from .._render.shader_files import declared_uniforms, is_shader_file, shader_text
from .._scene.mesh import Mesh
from ._draws import drawn, extremes, has_draws, is_draw, over_choices, with_style_chosen_first

LAYER_OF = "layer of"  # No uniform can have this name.
# The names of a sample's other parts.
RESERVED = re.compile(
    r"key|model|view|seed|size|world_to_camera|orthographic|time|lights|options|warnings|files|"
    r"image|shard|strokes|svg|json|(flow|occlusion)_(forward|backward)|.*file_name"
)
IMAGE_OPTIONS = ("over", "painting")
LARGEST_MATRIX, TRIAL_SIZE = 16, 8
Styles = Mapping[str, Mapping[str, Any]]
Streams = Callable[[str], np.random.Generator]  # for each purpose


def stored_name(key: str) -> str:
    """Files and columns cannot have dots in their names, so anime.lines becomes anime_lines."""
    return re.sub(
        r"[.-]", "_", Path(key).stem.lower() if is_shader_file(key) or is_look_file(key) else key
    )


def style_in(options: Mapping[str, Any]) -> Style:
    style, _ = find_output(options["style"])
    if style is None:
        raise ValueError(f"{options['style']!r} belongs in passes, not in styles")
    return style


def images_in(options: Mapping[str, Any]) -> list[str]:
    """The options that are images, which JSON holds as lists."""
    lists = {name: value for name, value in options.items() if isinstance(value, list)}
    if "glsl" in options and options.get("style") not in OWN_STYLES:
        declared = declared_uniforms(options["glsl"])
        return [name for name in lists if name in declared and declared[name].kind == "sampler2D"]
    if str(options.get("style")).partition(".")[0] in OWN_STYLES:
        return [name for name, value in lists.items() if _is_larger_than_a_matrix(value)]
    return [name for name in lists if name in IMAGE_OPTIONS]


def _is_larger_than_a_matrix(value: list[Any]) -> bool:
    with contextlib.suppress(ValueError):  # if its rows differ in length
        array = np.array(value)
        return array.dtype.kind in "ifb" and array.ndim > 1 and array.size > LARGEST_MATRIX
    return False


def with_arrays(options: Mapping[str, Any]) -> dict[str, Any]:
    """With its images as the arrays that they were given as."""
    own = dict(options)
    for name in images_in(options):
        image = np.array(options[name])
        is_whole = image.dtype.kind == "i" and image.min() >= 0
        own[name] = image.astype(np.min_scalar_type(image.max())) if is_whole else image
    if isinstance(parts := options.get("parts"), Mapping):
        own["parts"] = {selector: with_arrays(entry) for selector, entry in parts.items()}
    return own


def _part_with_files_read(options: Any) -> Any:
    """The job keeps what a look or a shader holds, so that every worker and rerun has the same."""
    if not isinstance(options, dict):
        return options
    if is_look_file(named := options.get("style", "")) or is_shader_file(named):
        name, own = requests_of({named: options})[named]
        options = {"style": name, **own}
    if "glsl" in options:
        options = options | {"glsl": shader_text("glsl", options["glsl"])}
    return options


def _parts_with_files_read(parts: Any) -> Any:
    if not isinstance(parts, Mapping):
        return parts
    return {
        selector: over_choices(with_style_chosen_first(own), _part_with_files_read)
        for selector, own in parts.items()
    }


def _check(options: dict[str, Any]) -> None:
    """A fault in the user's own code is told now, not as a failure of every model."""
    for number, whole in enumerate(extremes("styles", options)):
        style, own = style_in(whole), with_arrays(whole)
        del own["style"]
        checked_options(style, own)
        if isinstance(style, OwnStyle) or (style is SHADER and not number):
            own |= {"parts": None} if isinstance(own.get("parts"), Mapping) else {}
            with contextlib.suppress(ContextError):  # the driver of a cluster needs no OpenGL
                draw_style(style, Mesh(np.eye(3), [[0, 1, 2]]), own | {"size": TRIAL_SIZE})


def _one_style(key: str, given: Any) -> dict[str, Any]:
    ((name, options),) = requests_of({key: given}).values()
    own = {"style": name, **options}
    if style_in(own) is SHADER:
        own["glsl"] = shader_text("glsl", own.get("glsl"))
    if "parts" in own:
        own["parts"] = over_choices(own["parts"], _parts_with_files_read)
    _check(own)
    return own


def _entry(key: str, given: Any) -> dict[str, Any]:
    given = with_style_chosen_first(given)
    if is_draw(given) and "choice" not in given:
        raise ValueError(f"styles[{key!r}] can be a choice among styles, but not a range")
    entry: dict[str, Any] = over_choices(given, lambda own: _one_style(key, own))
    list(extremes(f"styles[{key!r}]", entry))
    return entry


def _as_layer(key: str, given: Any, entries: Mapping[str, Any]) -> dict[str, Any] | None:
    """A key such as "x.lines" is a layer of the entry "x". Under a style's own name, that is so
    only if the entry has random values, as otherwise the key means what it means to `render`."""
    base, _, layer = key.partition(".")
    own = {} if given == key else dict(given) if isinstance(given, Mapping) else None
    if not layer or base not in entries or own is None or own.pop("style", key) != key:
        return None
    if is_shader_file(key) or is_look_file(key):
        return None
    whole = _entry(base, entries[base])
    if base in STYLES and not has_draws(whole):
        return None
    own = {name: value for name, value in own.items() if whole.get(name) != value}

    def check(options: dict[str, Any]) -> dict[str, Any]:
        return _one_style(key, options | own | {"style": _layer_name(options["style"], layer)})

    over_choices(whole, check)
    return {"style": layer, LAYER_OF: stored_name(base), **own}


def _layer_name(output: str, layer: str) -> str:
    return f"{output.partition('.')[0]}.{layer}"


def check_styles(name: str, value: Any, shares_draws: bool = True) -> dict[str, dict[str, Any]]:
    """The entries by stored name. Jobs before 0.3.0 did not share draws with layers."""
    if value and not isinstance(value, Mapping):
        value = {key: key for key in requests_of(value)}
    result: dict[str, dict[str, Any]] = {}
    for key, given in (value or {}).items():
        entry = (shares_draws and _as_layer(key, given, value)) or _entry(key, given)
        stored = stored_name(str(key))
        if (
            not re.fullmatch(r"[a-z][a-z0-9_]{0,63}", stored)
            or stored in (*PASSES, *result)
            or RESERVED.fullmatch(stored)
        ):
            raise ValueError(f"{name} has the key {key!r}; use an unused name of a-z, 0-9 and _")
        result[stored] = entry
    return result


def drawn_options(styles: Styles, name: str, streams: Streams) -> dict[str, Any]:
    """An entry's options for one sample. Each is drawn from a stream of its own."""
    entry = styles[name]
    if is_draw(entry):
        chosen: dict[str, Any] = drawn(entry, streams(f"styles.{name}"))
        return chosen
    own = {k: drawn(v, streams(f"{name}.{k}")) for k, v in entry.items() if k != LAYER_OF}
    if LAYER_OF not in entry:
        return own
    whole = drawn_options(styles, entry[LAYER_OF], streams)
    return whole | own | {"style": _layer_name(whole["style"], own["style"])}


def whole_entry(styles: Styles, name: str) -> Mapping[str, Any]:
    """With the options that a layer takes from its style, which may all be a choice."""
    entry = styles[name]
    if LAYER_OF not in entry:
        return entry
    whole = styles[entry[LAYER_OF]]
    return whole if is_draw(whole) else {**whole, **entry}
