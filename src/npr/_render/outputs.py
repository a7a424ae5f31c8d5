"""From the names of outputs to their checked options, and from those and a frame to arrays."""

from __future__ import annotations

import os
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .._base import checks
from .._base.checks import Array
from .._base.errors import LoadError
from .._frame.buffers.frame import BufferFrame
from .._frame.frame import Frame
from .._frame.passes import PASSES, Output, plan_pass, relabelled_ids
from .._frame.scenes.frame import SceneFrame
from .._frame.settings import SETTINGS, Settings, check_settings
from .._gpu.graph import Texture
from .._gpu.job import Reading
from .advice import suggestion
from .classes import Classes, check_classes
from .common import OF_THE_FRAME
from .directions import Directions, Look, comparable
from .keeping import Described, Keeper
from .look_files import LookFile, is_look_file, parsed
from .mixing import output_of, tiling_of
from .regions import filled, find_regions
from .registry import SHADER_NAME, STYLES, Style, filter_styles, find_style, listed_styles, name_of
from .shader_files import is_shader_file

REGIONS = "regions"  # the pass that is made of other outputs
FILLS = "fills"  # and the layer that is
OF_MEMBERS = ("instance", "class")
ALL_PASSES = (*PASSES, REGIONS, *OF_MEMBERS)

# For each key of a result: its style if it is not a pass, its layer or pass, and its options.
Outputs = dict[str, tuple[Style | None, str, Settings, dict[str, Any]]]


def read_look(path: str | os.PathLike[str]) -> LookFile:
    """With all its options checked."""
    try:
        look = parsed(Path(path))
        if is_shader_file(look.style):
            look = LookFile(SHADER_NAME, {"glsl": look.style, **look.options}, look.view)
        checked_outputs({"the look": {"style": look.style, **look.options}}, {})
    except (OSError, TypeError, ValueError, LoadError) as error:
        cause = getattr(error, "strerror", None) or error
        raise LoadError(f"cannot read {os.fspath(path)}: {cause}") from None
    return look


class Request(NamedTuple):
    name: str
    options: dict[str, Any]
    look: LookFile | None = None  # whose options give way to all others

    def over(self, shared: Mapping[str, Any]) -> dict[str, Any]:
        """All its options. Its parts come after those of a look."""
        first = self.look.options if self.look else {}
        options = {**first, **shared, **self.options}
        if isinstance(later := options.get("parts"), Mapping) and "parts" in first:
            earlier = {k: v for k, v in first["parts"].items() if k not in later}
            options["parts"] = earlier | {
                k: first["parts"].get(k, {}) | v for k, v in later.items()
            }
        return options


def _request(key: Any, given: object) -> Request:
    given = name_of(given)
    if not isinstance(given, (str, os.PathLike, Mapping)):
        raise TypeError(f"outputs[{key!r}] must be a name or a dict of options")
    options = dict(given) if isinstance(given, Mapping) else {"style": given}
    name = name_of(options.pop("style", key))
    name = os.fspath(name) if isinstance(name, os.PathLike) else name
    checks.instance(f"outputs[{key!r}]['style']", name, str)
    for shared in set(OF_THE_FRAME) & set(options):
        raise ValueError(f"outputs[{key!r}] sets {shared}, which all outputs must share")
    if is_look_file(name):
        look = read_look(name)
        return Request(look.style, options, look)
    if is_shader_file(name):
        return Request(SHADER_NAME, options | {"glsl": name})
    return Request(name, options)


def _requests(outputs: object) -> dict[str, Request]:
    if isinstance(outputs, (str, os.PathLike)) or callable(outputs):
        outputs = [outputs]
    if isinstance(outputs, (list, tuple)):
        names = [
            os.fspath(own) if isinstance(own, os.PathLike) else name_of(own) for own in outputs
        ]
        outputs = {checks.instance("each of outputs", name, str): name for name in names}
    if not isinstance(outputs, Mapping):
        raise TypeError(f"outputs must be a list of names or a dict, not {type(outputs).__name__}")
    if not outputs:
        raise ValueError("outputs is empty; name at least one style or pass")
    return {key: _request(key, given) for key, given in outputs.items()}


def requests_of(outputs: object) -> dict[str, tuple[str, dict[str, Any]]]:
    """For each key of the result: the name of what to draw, and its own options."""
    return {key: (own.name, own.over({})) for key, own in _requests(outputs).items()}


def view_of(outputs: object) -> dict[str, Any]:
    """The size and the camera that the first look to have them gives."""
    looks = [own.look for own in _requests(outputs).values() if own.look]
    return {name: value for look in looks[::-1] for name, value in look.view.items()}


def style_of_a_part(given: Any) -> tuple[Style, dict[str, Any]]:
    name, options = requests_of({"style": given})["style"]
    style, layer = find_output(name)
    if style is None or layer:
        raise ValueError(f"style must be a style, and {name!r} is a pass or a layer")
    return style, options


def checked_options(style: Style, given: Mapping[str, Any]) -> tuple[Settings, dict[str, Any]]:
    """The common options and the style's own. `parts` becomes `Directions`."""
    settings, own = style.check(given)
    if settings.parts is None:
        return settings, own
    base = Look(style, replace(settings, parts=None), own)
    whole = {name: value for name, value in given.items() if name != "parts"}
    return replace(settings, parts=Directions(settings.parts, base, whole, style_of_a_part)), own


def find_output(name: str) -> tuple[Style | None, str]:
    if name in ALL_PASSES:
        return None, name
    base, dot, layer = name.partition(".")
    if (style := find_style(base)) is None:
        styles, filters = listed_styles(), filter_styles()
        raise ValueError(
            f"unknown name {name!r}{suggestion(base, [*styles, *filters, *ALL_PASSES])}; the "
            f"styles are {', '.join(styles)} and shader, the filters are {', '.join(filters)}, "
            f"and the passes are {', '.join(ALL_PASSES)}"
        )
    if dot and layer not in style.layers:
        layers = ", ".join(f"{base}.{known}" for known in style.layers) or "none"
        raise ValueError(f"outputs has the unknown layer {name!r}; those of {base} are {layers}")
    return style, layer


def planned(frame: Frame, settings: Settings, request: str | Mapping[str, Any]) -> Output:
    """One more output of a frame that is being drawn, for a style that draws on another."""
    for shared in set(OF_THE_FRAME) & set(() if isinstance(request, str) else request):
        raise ValueError(f"{shared} cannot be given to an output that a style draws on")
    name, own = requests_of({"over": request})["over"]
    style, layer = find_output(name)
    if layer in (REGIONS, FILLS, *OF_MEMBERS):
        raise ValueError(f"{name!r} is not drawn by shaders; render it first, and give the image")
    if style is None:
        for option in set(own) - set(SETTINGS):
            raise TypeError(f"the {name!r} pass has no option {option!r}")
        return plan_pass(frame, check_settings(settings.options | own), layer)
    inherited = {k: v for k, v in settings.options.items() if v is not None}
    checked, own = checked_options(style, inherited | own)
    return output_of(style, frame, replace(checked, rows=settings.rows), own, layer)


def _share_plans(checked: Outputs) -> None:
    """A style and its layers have equal settings only if they have the same `Directions`."""
    first: dict[Hashable, Settings] = {}
    for key, (style, layer, settings, own) in checked.items():
        if settings.parts:
            same = style, replace(settings, parts=None), comparable([own, settings.parts.entries])
            checked[key] = style, layer, first.setdefault(same, settings), own


def checked_outputs(outputs: object, given: Mapping[str, Any]) -> Outputs:
    """`given` has common options, and those of any of the styles."""
    # Of another type, these can only be meant for a uniform of the user's own shader.
    kinds = {"quality": (str, type(None)), "parts": (Mapping, type(None))}
    uniform = {k: v for k, v in given.items() if k in kinds and not isinstance(v, kinds[k])}
    given = {k: v for k, v in given.items() if k not in uniform}
    common = {k: v for k, v in given.items() if k in SETTINGS and v is not None}
    options = {k: v for k, v in given.items() if k not in SETTINGS}
    check_settings({k: v for k, v in given.items() if k not in ("lights", "quality")} | common)
    checked: Outputs = {}
    unused, usual = {*options, *{"parts"} & set(common)}, Settings().options
    for key, request in _requests(outputs).items():
        name, own = request.name, request.over({})
        style, layer = find_output(name)
        if style is None:
            more = {}
            if layer == "class":
                more["classes"] = check_classes("classes", own.pop("classes", given.get("classes")))
                unused.discard("classes")
            for option in set(own) - (set(SETTINGS) - {"parts"}):
                raise TypeError(f"the {name!r} pass has no option {option!r}")
            checked[key] = style, layer, check_settings({**common, **own, "parts": None}), more
        else:
            taken = {
                k: v for k, v in {**common, **options}.items() if style.takes(k, options | own)
            }
            unused -= set(taken)
            taken |= uniform if style.name == SHADER_NAME else {}
            if request.look:  # A default that was passed on must not overrule it.
                taken = {k: v for k, v in taken.items() if k not in usual or v is not usual[k]}
                taken = {k: v for k, v in request.look.view.items() if k == "lights"} | taken
            checked[key] = style, layer, *checked_options(style, request.over(taken))
    _share_plans(checked)
    if all(not style or style.name != SHADER_NAME for style, *_ in checked.values()):
        check_settings(uniform)
    for option in sorted(unused):
        known = [name for style, *_ in checked.values() if style for name in style.defaults]
        raise TypeError(f"none of the outputs has an option {option!r}{suggestion(option, known)}")
    return checked


def is_line_art(style: Style | None, layer: str) -> bool:
    return style is not None and (layer or style.name) == "lines"


def _makings_of_regions(frame: Frame, checked: Outputs, settings: Settings) -> Outputs:
    """They follow the first line art among the outputs, or else anime's."""
    plain = replace(settings, background=None)
    anime = STYLES["anime"]
    usual = checked_options(anime, {k: v for k, v in plain.options.items() if v is not None})
    drawn = [output for output in checked.values() if is_line_art(*output[:2])]
    drawn += [(anime, "lines", *output[2:]) for output in checked.values() if output[1] == FILLS]
    style, layer, own_settings, own = drawn[0] if drawn else (anime, "lines", *usual)
    given = frame.given._arrays() if isinstance(frame, BufferFrame) else PASSES
    makings: Outputs = {
        name: (None, name, plain, {}) for name in ("albedo", "id", "depth") if name in given
    }
    makings.setdefault("albedo", (anime, "flat", *usual))
    return makings | {
        "mask": (None, "mask", plain, {}),
        "lines": (style, layer, replace(own_settings, background=None), own),
    }


def _of_members(frame: Frame, settings: Settings, name: str, own: Mapping[str, Any]) -> Output:
    if not isinstance(frame, SceneFrame):
        raise ValueError(f"the {name!r} pass needs a mesh; buffers have only ids")
    members, labels = frame.members
    labels = np.append(np.int32(0), labels)
    if name == "class":
        labels = Classes.of(own["classes"], members).labels(members)[labels]
    return relabelled_ids(frame, settings, labels)


def paper_bytes(settings: Settings) -> Array:
    if settings.background == "transparent":
        return np.zeros(4, np.uint8)
    return np.asarray(np.rint(np.multiply(settings.background or (1, 1, 1), 255)).astype(np.uint8))


def _check_out(key: str, out: Array, shape: tuple[int, ...], dtype: Any) -> None:
    if out.shape != shape or out.dtype != dtype:
        raise ValueError(
            f"out must be {np.dtype(dtype)} of shape {shape} for {key!r}, not {out.dtype} of "
            f"shape {out.shape}"
        )


def _output(
    frame: Frame, style: Style | None, layer: str, settings: Settings, own: dict[str, Any]
) -> Output:
    if style:
        return output_of(style, frame, settings, own, layer)
    if layer in OF_MEMBERS:
        return _of_members(frame, settings, layer, own)
    return plan_pass(frame, settings, layer)


def _layout(style: Style | None, own: Mapping[str, Any]) -> dict[str, Any]:
    return style.sheet_layout(own) if style and style.sheet_layout else {}


def _leading_sheet(outputs: Outputs) -> Any:
    """The sprite sheet that the outputs which are no sheets must line up with, if there is one."""
    sheets = [(own, layout) for own in outputs.values() if (layout := _layout(own[0], own[3]))]
    if len(sheets) in (0, len(outputs)):
        return None
    if any(layout != sheets[0][1] for _, layout in sheets):
        raise ValueError("the other outputs cannot line up with two unlike sheets; draw each apart")
    return sheets[0][0]


def _described(checked: Outputs, frame: Frame) -> Described:
    direct: dict[Any, Any] = {
        k: own for k, own in checked.items() if own[1] not in (REGIONS, FILLS)
    }
    for key in [key for key in checked if key not in direct]:
        makings = _makings_of_regions(frame, checked, checked[key][2])
        if (own := checked[key])[1] == FILLS:
            makings["flat"] = own[0], "flat", replace(own[2], background=None), own[3]
        direct |= {(key, name): output for name, output in makings.items()}
    outputs, sheet = {}, _leading_sheet(direct)
    # Pictures go first, so that labels can reuse their samples.
    for key in sorted(direct, key=lambda key: direct[key][1] in (*PASSES[1:], *OF_MEMBERS)):
        style, layer, settings, own = output = direct[key]
        if sheet is None or _layout(style, own):
            outputs[key] = _output(frame, *output)
        elif style is sheet[0]:
            outputs[key] = _output(frame, style, layer, settings, own | _layout(style, sheet[3]))
        else:
            describe = partial(_output, style=style, layer=layer, settings=settings, own=own)
            outputs[key] = tiling_of(sheet[0], frame, *sheet[2:]).of(describe, style is None)
    return outputs


class Plan:
    """All the outputs of one frame. Once it is made, nothing reads the caller's source again.

    `out` has arrays for some of them to be written to. `keeper` is for these outputs alone.
    """

    def __init__(
        self, frame: Frame, checked: Outputs, out: Mapping[str, Array], keeper: Keeper
    ) -> None:
        self._keys, self._out = checked, out
        self._outputs, flattened = keeper.plan(frame, partial(_described, checked))
        wanted, into = [], []
        for key, output in self._outputs.items():
            if texture := output.texture:
                wanted.append((texture, output.channels))
                into.append(self._direct_target(key, texture, output))
        self._reading = Reading(wanted, into, flattened) if wanted else None

    def _direct_target(self, key: Any, texture: Texture, output: Output) -> Array | None:
        """The caller's array, if the texels can be read straight into it."""
        out = self._out.get(key)
        if out is None or output.finish is not np.asarray or not out.flags.carray:
            return None
        _check_out(key, out, (*texture.size[::-1], output.channels), texture.dtype)
        return out

    def draw(self) -> list[Array]:
        """The part that uses the driver. Any thread may run it."""
        return self._reading.run() if self._reading else []

    def finish(self, drawn: Sequence[Array]) -> dict[str, Array]:
        texels = iter(drawn)
        arrays = {
            key: output.finish(next(texels) if output.texture else np.empty(0))
            for key, output in self._outputs.items()
        }
        for key in [key for key in self._keys if key not in arrays]:
            mask = arrays[key, "mask"]
            ids, depth = (arrays.get((key, name), np.ones(mask.shape)) for name in ("id", "depth"))
            arrays[key] = find_regions(
                arrays[key, "lines"], arrays[key, "albedo"], mask, ids, depth
            )
            if (own := self._keys[key])[1] == FILLS:
                arrays[key] = filled(arrays[key], arrays[key, "flat"], mask, paper_bytes(own[2]))
        for key, out in self._out.items():
            if arrays[key] is not out:
                _check_out(key, out, arrays[key].shape, arrays[key].dtype)
                out[...], arrays[key] = arrays[key], out
        return {key: arrays[key] for key in self._keys}
