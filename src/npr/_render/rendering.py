"""From a source and the names of outputs to arrays."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from .._analysis.buffers.survey import Declared
from .._base import checks
from .._base.checks import Array, Size
from .._base.color import Color
from .._frame.buffers.frame import BufferFrame
from .._frame.frame import Frame
from .._frame.memory import Memory
from .._frame.passes import PASSES, Output, plan_pass
from .._frame.scenes.frame import SceneFrame
from .._frame.settings import SETTINGS, Settings, check_settings
from .._gpu import graph
from .._io.sources import Source, resolve
from .._scene.buffers import FIELDS, Buffers
from .._scene.camera import Camera, Orbit
from .._scene.light import Light
from .._scene.scene import Scene
from .advice import suggestion, warn_if_stretched
from .common import OF_THE_FRAME
from .own_glsl import SHADER, is_shader_file
from .regions import find_regions
from .registry import STYLES, Style

REGIONS = "regions"  # the pass that is made of other outputs
ALL_PASSES = (*PASSES, REGIONS)

# For each key of a result: its style if it is not a pass, its layer or pass, and its options.
Outputs = dict[str, tuple[Style | None, str, Settings, dict[str, Any]]]


def checked_view(size: Any, camera: Any) -> tuple[Size | None, Camera | Orbit | None]:
    checked = None if size is None else checks.size("size", size)
    if not isinstance(camera, (Camera, Orbit, type(None))):
        raise TypeError(f"camera must be a Camera or an Orbit, not {type(camera).__name__}")
    return checked, camera


def source_of(source: Source, camera: Camera | Orbit | None) -> Scene | Buffers:
    return resolve(source, camera if isinstance(camera, Camera) and camera.size else None)


def frame_of(
    resolved: Scene | Buffers,
    size: Size | None,
    camera: Camera | Orbit | None,
    memory: Memory | None = None,
) -> Frame:
    if isinstance(resolved, Scene):
        return SceneFrame(resolved, camera, size)
    if camera is not None and camera is not resolved.camera:
        raise ValueError(
            "camera needs a mesh: buffers and images cannot be seen from another place. "
            "To say which camera made them, give it as their 'camera' field"
        )
    return BufferFrame(resolved, size or resolved.size, memory or Memory())


def open_frame(source: Source, size: int | Size | None, camera: Camera | Orbit | None) -> Frame:
    checked, camera = checked_view(size, camera)
    resolved = source_of(source, camera)
    warn_if_stretched(resolved, size)
    return frame_of(resolved, checked, camera)


def run(outputs: Sequence[Output]) -> list[Array]:
    wanted = [(output.texture, output.channels) for output in outputs if output.texture]
    texels = iter(graph.read(wanted) if wanted else ())
    return [output.finish(next(texels) if output.texture else np.empty(0)) for output in outputs]


def draw_style(style: Style, source: Source, given: Mapping[str, Any]) -> Array:
    settings, own = style.check({k: v for k, v in given.items() if k not in OF_THE_FRAME})
    frame = open_frame(source, given.get("size"), given.get("camera"))
    return run([style.output(frame, settings, own, "")])[0]


def draw(function: Callable[..., Array], variables: Mapping[str, Any]) -> Array:
    """The body of every style's function. Of its local `variables`, only the arguments count."""
    if function.__name__ not in STYLES:
        raise TypeError(f"{function.__name__} is not a style yet; pass it to `register`")
    style = STYLES[function.__name__]
    own = {name: variables[name] for name in style.options}
    return draw_style(style, variables["source"], own | variables["common"])


def requests_of(outputs: object) -> dict[str, tuple[str, dict[str, Any]]]:
    """For each key of the result: the name of what to draw, and its own options."""
    if isinstance(outputs, str):
        outputs = [outputs]
    if isinstance(outputs, (list, tuple)):
        outputs = {checks.instance("each of outputs", name, str): name for name in outputs}
    if not isinstance(outputs, Mapping):
        raise TypeError(f"outputs must be a list of names or a dict, not {type(outputs).__name__}")
    if not outputs:
        raise ValueError("outputs is empty; name at least one style or pass")
    requests = {}
    for key, request in outputs.items():
        if not isinstance(request, (str, Mapping)):
            raise TypeError(f"outputs[{key!r}] must be a name or a dict of options")
        options = {"style": request} if isinstance(request, str) else dict(request)
        name = checks.instance(f"outputs[{key!r}]['style']", options.pop("style", key), str)
        if is_shader_file(name):
            name, options["glsl"] = SHADER.name, name
        for shared in set(OF_THE_FRAME) & set(options):
            raise ValueError(f"outputs[{key!r}] sets {shared}, which all outputs must share")
        requests[key] = name, options
    return requests


def find_output(name: str) -> tuple[Style | None, str]:
    if name in ALL_PASSES:
        return None, name
    if name == SHADER.name:
        return SHADER, ""
    base, dot, layer = name.partition(".")
    if base not in STYLES:
        raise ValueError(
            f"unknown name {name!r}{suggestion(base, [*STYLES, *ALL_PASSES])}; the styles are "
            f"{', '.join(STYLES)} and shader, and the passes are {', '.join(ALL_PASSES)}"
        )
    if dot and layer not in STYLES[base].layers:
        layers = ", ".join(f"{base}.{known}" for known in STYLES[base].layers) or "none"
        raise ValueError(f"outputs has the unknown layer {name!r}; those of {base} are {layers}")
    return STYLES[base], layer


def planned(frame: Frame, settings: Settings, request: str | Mapping[str, Any]) -> Output:
    """One more output of a frame that is being drawn, for a style that draws over another."""
    name, own = requests_of({"over": request})["over"]
    style, layer = find_output(name)
    if layer == REGIONS:
        raise ValueError("over must be a picture, and regions are labels")
    if style is None:
        return plan_pass(frame, replace(settings, **own), layer)
    inherited = {k: v for k, v in vars(settings).items() if v is not None}
    return style.output(frame, *style.check(inherited | own), layer)


def checked_outputs(outputs: object, given: Mapping[str, Any]) -> Outputs:
    """`given` has common options, and those of any of the styles."""
    common = {k: v for k, v in given.items() if k in SETTINGS and v is not None}
    options = {k: v for k, v in given.items() if k not in SETTINGS}
    check_settings({k: v for k, v in given.items() if k != "lights"} | common)
    checked: Outputs = {}
    unused = set(options)
    for key, (name, own) in requests_of(outputs).items():
        style, layer = find_output(name)
        if style is None:
            for option in set(own) - set(SETTINGS):
                raise TypeError(f"the {name!r} pass has no option {option!r}")
            checked[key] = style, layer, check_settings({**common, **own}), {}
        else:
            taken = {
                k: v for k, v in {**common, **options}.items() if style.takes(k, options | own)
            }
            unused -= set(taken)
            checked[key] = style, layer, *style.check({**taken, **own})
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
    usual = anime.check({k: v for k, v in vars(plain).items() if v is not None})
    drawn = (output for output in checked.values() if is_line_art(*output[:2]))
    style, layer, own_settings, own = next(drawn, (anime, "lines", *usual))
    given = frame.given._arrays() if isinstance(frame, BufferFrame) else PASSES
    makings: Outputs = {
        name: (None, name, plain, {}) for name in ("albedo", "id", "depth") if name in given
    }
    makings.setdefault("albedo", (anime, "flat", *usual))
    return makings | {
        "mask": (None, "mask", plain, {}),
        "lines": (style, layer, replace(own_settings, background=None), own),
    }


def drawn_outputs(frame: Frame, checked: Outputs) -> dict[str, Array]:
    direct: dict[Any, Any] = {key: own for key, own in checked.items() if own[1] != REGIONS}
    derived = [key for key in checked if key not in direct]
    for key in derived:
        makings = _makings_of_regions(frame, checked, checked[key][2])
        direct |= {(key, name): output for name, output in makings.items()}
    arrays = _drawn_directly(frame, direct)
    for key in derived:
        mask = arrays[key, "mask"]
        ids, depth = (arrays.get((key, name), np.ones(mask.shape)) for name in ("id", "depth"))
        arrays[key] = find_regions(arrays[key, "lines"], arrays[key, "albedo"], mask, ids, depth)
    return {key: arrays[key] for key in checked}


def _drawn_directly(frame: Frame, checked: Outputs) -> dict[Any, Array]:
    plans = {}
    # Pictures go first, so that labels can reuse their samples.
    for key in sorted(checked, key=lambda key: checked[key][1] in PASSES[1:]):
        style, layer, settings, own = checked[key]
        plans[key] = (
            style.output(frame, settings, own, layer)
            if style
            else plan_pass(frame, settings, layer)
        )
    return dict(zip(checked, run([plans[key] for key in checked]), strict=True))


def render(
    source: Source,
    outputs: Sequence[str] | Mapping[str, str | Mapping[str, Any]],
    *,
    size: int | Size | None = None,
    camera: Camera | Orbit | None = None,
    lights: Sequence[Light] | None = None,
    shadows: bool | None = None,
    antialias: bool = True,
    background: Color | None = None,
    seed: int = 0,
    normal_maps: bool = True,
    unit: float | None = None,
    dpi: float | None = None,
    **options: Any,
) -> dict[str, Array]:
    """Draws several styles, layers and passes of one view, sharing the work.

    Args:
        outputs: Names of styles ("comic"), layers ("comic.lines") and passes ("color", "albedo",
            "depth", "normal", "id", "mask", "shadow", "regions"). Or a dict from your own keys to a
            name, or to options with the name under "style". Your own GLSL is a `.frag` file's
            name, or the style "shader" with its text under "glsl". Its uniforms are its options.
        options: Style options, given to every style in `outputs` that takes them.

    Returns:
        Aligned arrays by key. Passes have the forms that `Buffers` describes.

    >>> import npr
    >>> outputs = {"bold": {"style": "comic", "line_width": 4}, "z": "depth"}
    >>> out = npr.render(npr.samples.knot(), outputs)
    >>> out["bold"].shape, out["z"].shape
    ((512, 512, 3), (512, 512))
    """
    common = {name: value for name, value in locals().items() if name in SETTINGS}
    checked = checked_outputs(outputs, common | options)
    return drawn_outputs(open_frame(source, size, camera), checked)


def buffers(
    source: Source,
    *,
    size: int | Size | None = None,
    camera: Camera | Orbit | None = None,
    lights: Sequence[Light] | None = None,
    shadows: bool | None = None,
    antialias: bool = True,
    background: Color | None = None,
    normal_maps: bool = True,
) -> Buffers:
    """Draws a view as `Buffers`: the shaded image, with exact depth, normals and ids.

    Only `color` is antialiased. From buffers or an image, the result has what can be derived.

    >>> import npr
    >>> view = npr.buffers(npr.samples.knot(), size=(64, 48))
    >>> view.depth.shape, view.camera.K.shape
    ((48, 64), (3, 3))
    """
    settings = check_settings(locals())
    frame = open_frame(source, size, camera)
    result = Buffers.__new__(Buffers)
    names = list(FIELDS)
    if isinstance(frame, BufferFrame):
        given = frame.given
        derived = {"color", "normal"} if frame.has_normals else set()
        derived |= {"mask"} if given.color is not None or frame.has_surface else set()
        stale = {"shadow"} if frame.shadow(settings) is None else set()
        names = [name for name in FIELDS if name in (derived | set(given._arrays())) - stale]
        result.camera = given.camera and frame.view.camera
        result.depth_kind, result._normal_space = given.depth_kind, given._normal_space
        vars(result).update({name: getattr(given, name) for name in Declared._fields})
        constants = given._constants
    else:
        assert isinstance(frame, SceneFrame)
        result.camera, constants = frame.view.camera, frame.constants_for_buffers(settings)
    if constants is not None and settings.lights is not None:
        constants = replace(constants, lights=settings.lights)
    arrays = run([plan_pass(frame, settings, name) for name in names])
    vars(result).update(
        dict.fromkeys(FIELDS), **dict(zip(names, arrays, strict=True)), _constants=constants
    )
    return result
