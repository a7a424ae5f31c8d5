"""The plain functions, which draw one frame."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from .._analysis.buffers.survey import Declared
from .._base.checks import Array, Size
from .._base.color import Color
from .._frame.buffers.frame import BufferFrame
from .._frame.passes import plan_pass, run
from .._frame.scenes.frame import SceneFrame
from .._frame.settings import SETTINGS, check_settings
from .._io.sources import Source
from .._scene.buffers import FIELDS, Buffers
from .._scene.camera import Camera, Orbit
from .._scene.light import Light
from .common import OF_THE_FRAME
from .opening import open_frame
from .outputs import Outputs, checked_options, checked_outputs
from .registry import STYLES, Style
from .renderer import Renderer


def renderer_of(style: Style, given: Mapping[str, Any]) -> Renderer:
    """For one style's picture. Its errors name the style, and list its options."""
    settings, own = checked_options(
        style, {k: v for k, v in given.items() if k not in OF_THE_FRAME}
    )
    outputs: Outputs = {style.name: (style, "", settings, own)}
    return Renderer._of(outputs, style.name, given.get("size"), given.get("camera"))


def draw_style(style: Style, source: Source, given: Mapping[str, Any]) -> Array:
    picture: Array = renderer_of(style, given)(source)
    return picture


def draw(function: Callable[..., Array], variables: Mapping[str, Any]) -> Array:
    """The body of every style's function. Of its local `variables`, only the arguments count."""
    if function.__name__ not in STYLES:
        raise TypeError(f"{function.__name__} is not a style yet; pass it to `register`")
    style = STYLES[function.__name__]
    own = {name: variables[name] for name in style.options}
    return draw_style(style, variables["source"], own | variables["common"])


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
    quality: str | None = None,
    parts: Mapping[Any, Mapping[str, Any]] | None = None,
    **options: Any,
) -> dict[str, Array]:
    """Draws several styles, layers and passes of one view, sharing the work.

    Args:
        outputs: Names of styles ("comic"), layers ("comic.lines") and passes ("color", "albedo",
            "depth", "normal", "id", "mask", "shadow", "regions", "instance", "class"). Or a dict
            from your own keys to a name,
            or to options with the name under "style". Your own GLSL is a `.frag` file's
            name, or the style "shader" with its text under "glsl". Its uniforms are its options.
            A look's `.toml` file stands for a style with its options.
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
    renderer = Renderer._of(checked_outputs(outputs, common | options), None, size, camera, outputs)
    arrays: dict[str, Array] = renderer(source)
    return arrays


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
        result._keeps_blends = given._keeps_blends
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
