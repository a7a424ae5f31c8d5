"""The outputs that are not styles: ground truth, and the plainly shaded image."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .._base.checks import Array, Size
from .._gpu.graph import Texture
from .._gpu.job import read
from .._scene.buffers import FIELDS
from .buffers.frame import BufferFrame
from .canvas import Canvas
from .frame import Frame
from .scenes.glass import for_pictures
from .settings import Settings

PASSES = FIELDS


class Output(NamedTuple):
    """A texture to read back, and how its texels become the user's array."""

    texture: Texture | None
    channels: int = 0
    finish: Callable[[Array], Array] = np.asarray


Layer = Texture | Output | Callable[[], Texture | Output]  # a function, if describing it costs time


def run(outputs: Sequence[Output]) -> list[Array]:
    wanted = [(output.texture, output.channels) for output in outputs if output.texture]
    texels = iter(read(wanted) if wanted else ())
    return [output.finish(next(texels) if output.texture else np.empty(0)) for output in outputs]


def picture(canvas: Canvas, texture: Texture) -> Output:
    return Output(texture, 4 if canvas.transparent else 3)


def _plane(dtype: type) -> Callable[[Array], Array]:
    return lambda texels: texels[..., 0].astype(dtype, copy=False)


def _shrunk(color: Array, size: Size) -> Array:
    from PIL import Image

    return np.array(Image.fromarray(color).resize(size, Image.Resampling.LANCZOS))


def at_nearest(array: Array, size: Size) -> Array:
    """Resized, with no value that is a blend of two."""
    x, y = (
        ((np.arange(new) + 0.5) * old / new).astype(int)
        for new, old in zip(size, array.shape[1::-1], strict=True)
    )
    return np.asarray(array[np.ix_(y, x)])


def _given(frame: BufferFrame, name: str) -> Output | None:
    """A buffer that was given comes back as it is, at the nearest pixel if the size differs. Only
    colour is filtered, when it shrinks."""
    array = getattr(frame.given, name)
    if name == "mask" and array is None:
        array = frame.covered
        if (color := frame.given.color) is not None and array is None:
            array = color[..., 3] > 127 if color.shape[2] == 4 else np.ones(color.shape[:2], bool)
    if array is None and name == "normal" and frame.has_depth:
        return None
    if array is None:
        raise ValueError(f"the {name!r} pass needs a mesh, or buffers that have {name}")
    if name == "color" and np.less(frame.size, frame.given.size).any():
        shrunk = _shrunk(array, frame.size)
        return Output(None, finish=lambda _: shrunk)
    own = array.copy() if frame.size == frame.given.size else at_nearest(array, frame.size)
    return Output(None, finish=lambda _: own)


def relabelled_ids(frame: Frame, settings: Settings, labels: Array) -> Output:
    """The id pass, with each id replaced by its entry in `labels`."""
    return plan_pass(frame, settings, "id")._replace(
        finish=lambda texels: labels.take(texels[..., 0].astype(np.intp))
    )


def plan_pass(frame: Frame, settings: Settings, name: str) -> Output:
    settings = replace(settings, quality="best", parts=None, rows=None)  # They change no pass.
    if isinstance(frame, BufferFrame):
        shadeable = name == "color" and frame.has_normals and not frame.lit_by_color(settings)
        redrawn = shadeable and (frame.color is None or settings.lights is not None)
        if not redrawn and (given := _given(frame, name)):
            return given
    if name == "color":
        canvas = Canvas(frame.derived(for_pictures, settings), settings)
        return picture(
            canvas, canvas.picture("frame/color.frag", canvas.covered, **canvas.light_uniforms)
        )
    # Labels come from one sample at each pixel's centre, whatever else is being drawn.
    frame = frame.for_labels(settings)
    canvas = Canvas(frame, replace(settings, antialias=frame.labels_from_fine_samples()))
    if name == "albedo":
        return picture(canvas, canvas.picture("frame/albedo.frag"))
    if name == "normal":
        return Output(canvas.screen("frame/label.frag", "rgba32f", canvas.covered, LABEL=0), 3)
    shadow = frame.shadow(canvas.settings) if name == "shadow" else None
    label = {"depth": 1, "id": 2, "mask": 2, "shadow": 3 if shadow else 4}[name]
    texture = canvas.screen(
        "frame/label.frag",
        "r32f",
        canvas.covered,
        LABEL=label,
        radius=frame.radius,
        shadow_texture=shadow,
    )
    return Output(texture, 1, _plane({"id": np.int32, "mask": np.bool_}.get(name, np.float32)))
