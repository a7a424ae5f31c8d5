"""One picture from several plans, as `parts` needs.

Parts that have the same style and options share a plan. Every plan is drawn from the same samples
and shadows, and keeps only the lines that belong to its own parts. A mask then takes each part from
its plan's picture, and each plan's *overhang* lays its lines over the parts of the others.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from .._base.options import Options
from .._effects import parts
from .._frame import passes
from .._frame.buffers import recasting
from .._frame.buffers.frame import BufferFrame
from .._frame.canvas import OVERHANG, Canvas
from .._frame.frame import Frame
from .._frame.part_rows import FOREIGN, KIN, NO_TONE, OWN, PartRows
from .._frame.passes import Layer, Output
from .._frame.scenes.frame import SceneFrame
from .._frame.settings import Settings
from .._gpu.graph import CLEAR, EMPTY, EVERYWHERE, WHOLE_PAGE, Draw, Pass, Region, Texture, screen
from .._scene.recasting import recast
from .directions import Assignment, Directions, Look, comparable
from .picking import assigned_in_buffers, assigned_in_scene
from .registry import Style
from .tiling import TILING, Tiling


class Planned(NamedTuple):
    canvas: Canvas
    options: Options
    layers: dict[str, Layer]
    of_parts: Sequence[tuple[Style, Options]] = ()  # the other plans


def _assigned(frame: Frame, directions: Directions) -> tuple[Frame, Assignment]:
    """The frame has the roles that were given."""
    if isinstance(frame, BufferFrame):
        assigned = assigned_in_buffers(directions, frame.given, frame.ids)
        castings = assigned.castings
        build = partial(recasting.recast, frame, castings)
        return frame.shared(("recast", castings), build) if castings else frame, assigned
    assert isinstance(frame, SceneFrame)
    assigned = assigned_in_scene(directions, frame.scene)
    if (scene := recast(frame.scene, assigned.castings)) is frame.scene:
        return frame, assigned
    again = partial(SceneFrame, scene, frame.view.camera, frame.size, frame.lasting)
    return frame.shared(scene, again), assigned


def _rows(assigned: Assignment, number: int) -> PartRows:
    look = assigned.looks[number]
    standings = [KIN if other.style is look.style else FOREIGN for other in assigned.looks]
    standings[number] = OWN
    standing = np.take(standings, assigned.numbers)
    tones = np.where(standing[:, None] == FOREIGN, NO_TONE, assigned.tones)
    return PartRows(
        standing, assigned.ranks, tones, "line_width" in look.named, "line_color" in look.named
    )


def canvases_of(
    style: Style, frame: Frame, settings: Settings, own: dict[str, Any]
) -> list[tuple[Look, Canvas]]:
    """One for each plan. The first is the picture's own, and the others have no background."""
    if settings.parts is None:
        return [(Look(style, settings, own), style.canvas(frame, settings, own))]
    frame, assigned = _assigned(frame, settings.parts)
    first = replace(settings, parts=None, rows=_rows(assigned, 0))
    found = [(assigned.looks[0], style.canvas(frame, first, own))]
    for number, look in enumerate(assigned.looks[1:], 1):
        bare = replace(look.settings, background="transparent", rows=_rows(assigned, number))
        found.append((look, look.style.canvas_on(found[0][1].frame, bare, look.own)))
    return found


def built(layer: Layer) -> Texture | Output:
    return layer() if callable(layer) else layer


def _texture(layer: Layer | None) -> Texture:
    found = EMPTY if layer is None else built(layer)
    texture = found.texture if isinstance(found, Output) else found
    if texture is None:
        raise ValueError("parts cannot be combined with this layer")
    return texture


def _cell(style: Style, plan: Planned) -> int:
    """The side of the squares that it draws in."""
    if style.cell is None:
        return 1
    return int(plan.options.given_or(style.cell, plan.options.automatic[style.cell]))


def _backing(picture: Texture) -> Sequence[float]:
    """The colour that a layer has where nothing is drawn."""
    clear = picture.origin.clear if isinstance(picture.origin, Pass) else None
    return clear or CLEAR


def _reach(plan: Planned, textures: Mapping[str, Any]) -> Region:
    """Where a plan can change the picture."""
    regions = [
        textures[name].region for name in ("picture", "lines") if textures[name] is not EMPTY
    ]
    if plan.canvas.box is WHOLE_PAGE or not all(own.is_partial for own in regions):
        return EVERYWHERE
    margin = max((side for own in regions for side in own.margin), default=0)
    return plan.canvas.covered.inside(plan.canvas.box).grown(margin + 1)


def _mixed(styles: Sequence[Style], plans: Sequence[Planned], layer: str) -> Texture | Output:
    (style, *others), (base, *rest) = styles, plans
    canvas, first, base_cell = base.canvas, built(base.layers[layer]), _cell(style, base)
    picture, lines = _texture(first), _texture(base.layers.get(OVERHANG + layer))
    backing = _backing(picture)
    if base_cell > 1:
        backing = CLEAR if canvas.transparent else (*canvas.background, 1)
        own = {
            "picture": picture,
            "cells": parts.cell_mask(canvas, base_cell, 0),
            "cell": base_cell,
        }
        picture = screen("effects/parts/clean_cells.frag", canvas.size, "rgba8", **own)
    for other, plan in zip(others, rest, strict=True):
        cell, is_like = _cell(other, plan), layer in plan.layers
        overhang = plan.layers.get(OVERHANG + layer)
        if layer == "lines" and not is_like:  # A style that has no such layer may be all lines.
            overhang = plan.layers.get(OVERHANG)
        # Among other styles a part takes every cell that it touches, or some of it would be lost.
        least_share = 0.5 if base_cell > 1 else 0
        mask = EMPTY  # Lines alone need none, as each plan has only its own.
        if layer != "lines" and cell > 1:
            mask = parts.cell_mask(plan.canvas, cell, least_share)
        elif layer != "lines":
            mask = parts.mask(plan.canvas)
        uniforms = {
            "below": picture,
            "below_lines": lines,
            "picture": _texture(plan.layers[layer] if is_like else overhang),
            "lines": _texture(overhang),
            "mask": mask,
            "cell": cell,
            "backing": backing,
        }
        draws = [Draw("effects/parts/mix.frag", uniforms, within=_reach(plan, uniforms))]
        if draws[0].within.is_partial:
            draws.insert(0, Draw("effects/parts/unmixed.frag", uniforms))
        picture, lines = Pass(canvas.size, ["rgba8"] * 2, draws).outputs()
    return first._replace(texture=picture) if isinstance(first, Output) else picture


def _planned(style: Style, frame: Frame, settings: Settings, own: dict[str, Any]) -> Planned:
    styles, plans = [], []
    for look, canvas in canvases_of(style, frame, settings, own):
        options = Options(**look.own)
        styles.append(look.style)
        plans.append(Planned(canvas, options, dict(look.style.plan(canvas, options))))
    if len(plans) == 1:
        return plans[0]
    names = (name for name in plans[0].layers if not name.startswith(OVERHANG))
    return plans[0]._replace(
        layers={name: partial(_mixed, styles, plans, name) for name in names},
        of_parts=[(own, plan.options) for own, plan in zip(styles[1:], plans[1:], strict=True)],
    )


def planned(style: Style, frame: Frame, settings: Settings, own: dict[str, Any]) -> Planned:
    """A style and its layers share it. It has the canvas and options of the picture's own plan."""
    key = style, settings, comparable(own)
    return frame.shared(key, lambda: _planned(style, frame, settings, own))


def tiling_of(style: Style, frame: Frame, settings: Settings, own: dict[str, Any]) -> Tiling:
    """Of a style that is drawn as a sheet."""
    layers: Mapping[str, Any] = planned(style, frame, settings, own).layers
    tiling: Tiling = layers[TILING]()
    return tiling


def output_of(
    style: Style, frame: Frame, settings: Settings, own: dict[str, Any], layer: str
) -> Output:
    canvas, _, layers, _ = planned(style, frame, settings, own)
    if layer not in layers:
        raise TypeError(f"the plan of {style.name} returns nothing under {layer!r}")
    found = built(layers[layer])
    return passes.picture(canvas, found) if isinstance(found, Texture) else found
