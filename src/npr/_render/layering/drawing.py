"""`layers`, which draws the stages that a picture is taken apart by."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ..._base.checks import Array
from ..._frame.buffers.frame import BufferFrame
from ..._frame.canvas import PAPER
from ..._frame.frame import Frame
from ..._frame.passes import at_nearest
from ..._frame.scenes.frame import SceneFrame
from ..._frame.settings import Settings
from ..._io.sources import Source
from ..common import OF_THE_FRAME
from ..keeping import Keeper
from ..mixing import planned
from ..outputs import Outputs, Plan, checked_options, checked_outputs, paper_bytes, style_of_a_part
from ..renderer import Renderer
from .separating import main_tones, separated
from .stack import Layer, Layers, bands

KIND = "lines: "  # before the name of each kind's layer


def _stages(frame: Frame, picture: Any, given: Mapping[str, Any]) -> Outputs:
    """What is drawn beside the picture."""
    style, _, settings, own = picture
    clear, stages = replace(settings, background="transparent"), Outputs()
    for name, layer in style.stages.items():
        stages[name] = style, layer, clear, own
    for name, (layer, changes) in (style.line_kinds(own) if style.line_kinds else {}).items():
        thinned = checked_options(style, {**given, **changes, "background": "transparent"})
        stages[KIND + name] = style, layer, *(thinned if changes else (clear, own))
    if "unlined" not in stages:
        stages["on nothing"] = style, "", clear, own
    alone = replace(settings, parts=None)
    if settings.background is None and PAPER in planned(style, frame, alone, own).layers:
        stages["paper"] = style, PAPER, alone, own
    return stages


def _part_names(frame: Frame, ids: Array) -> dict[str, int]:
    seen = np.unique(ids[ids > 0]).tolist()
    names = [f"part {number}" for number in seen]
    if isinstance(frame, SceneFrame):
        names = [
            frame.scene.meshes[n - 1]._path[-1] or own for n, own in zip(seen, names, strict=True)
        ]
    counts = Counter(names)
    return {own + f" ({n})" * (counts[own] > 1): n for n, own in zip(seen, names, strict=True)}


def _on_nothing(lines: Array, picture: Array) -> Array:
    """Pixel art's lines are a mask, and their colours are in the picture."""
    if lines.shape[2] == 4:
        return lines
    return np.asarray(np.dstack([picture[..., :3], 255 - lines[..., 0]]) * (lines[..., :1] < 255))


def _stacked(stages: dict[str, Array], settings: Settings) -> dict[str, Layer]:
    picture = stages["picture"]
    guides = {name: stages.pop(name) for name in list(stages) if name.startswith(KIND)}
    if "lines" in stages:
        stages["lines"] = _on_nothing(stages["lines"], picture)
    if picture.shape[2] == 3 and "paper" not in stages:
        stages["paper"] = np.broadcast_to(paper_bytes(settings), picture.shape)
    tones = (
        main_tones(stages["greys"][..., 0][stages["greys"][..., -1] > 0])
        if "greys" in stages
        else []
    )
    layers: dict[str, Layer] = {}
    for rows in bands(picture.shape):
        some = ({name: own[rows] for name, own in each.items()} for each in (stages, guides))
        for name, (image, blend) in separated(next(some), next(some), tones):
            if name not in layers:
                layers[name] = Layer(np.zeros((*picture.shape[:2], 4), np.uint8), blend)
            layers[name].image[rows] = image
    used = {name: own for name, own in layers.items() if own.image[..., 3].any()}
    return used or dict(list(layers.items())[:1])


def layers(source: Source, style: str | Callable[..., Array] = "comic", **options: Any) -> Layers:
    """A picture as named RGBA layers with their blend modes. Stacked, they give the picture.

    From the bottom up, they are the paper, the flat colours, each tone, the blacks, the shade, the
    highlights and the lines of each kind. A painted style has one layer of paint under its lines.
    Empty layers are left out.

    Args:
        style: A style's name or function, or a look's file.
        options: Those of the style.

    >>> import npr
    >>> stack = npr.layers(npr.samples.snail(), "anime", size=128)
    >>> list(stack)[:3], stack["shade"].blend, stack.masks["shell"].shape
    (['paper', 'flat colours', 'shade'], 'multiply', (128, 128))
    """
    view = {name: options.pop(name, None) for name in OF_THE_FRAME}
    asked = {"picture": {"style": style, **options}}
    found, given = style_of_a_part(asked["picture"])
    renderer = Renderer._of(checked_outputs(asked, {}), None, view["size"], view["camera"], asked)
    picture, frame = renderer._outputs["picture"], renderer._frame(source, None)
    outputs = {"picture": picture, **_stages(frame, picture, given)}
    if not isinstance(frame, BufferFrame) or frame.given.id is not None:
        outputs["id"] = None, "id", Settings(), {}
    plan = Plan(frame, outputs, {}, Keeper())
    stages = plan.finish(plan.draw())
    if (dtype := stages["picture"].dtype) != np.uint8:
        raise ValueError(f"layers are 8-bit pictures, and {found.name} gives {dtype}")
    height, width = stages["picture"].shape[:2]  # Pixel art may have one pixel for each cell.
    ids = at_nearest(stages.pop("id", np.zeros((1, 1), np.int32)), (width, height))
    return Layers(_stacked(stages, picture[2]), ids, _part_names(frame, ids), picture[2].dpi)
