"""Draws the shadow maps, and reduces them to one image: the share of light that is blocked."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..._analysis.memory import Memory
from ..._geometry.view import View
from ..._gpu.graph import Pass, Region, Step, Texture, Uniforms, kept, screen
from ..lighting import Lighting
from .batches import Batches, draws_on_cpu
from .shadow_maps import ShadowMap

NO_LIMIT = 1e30
UNTURNED = np.eye(3)
MOST_KEPT_LIGHTS = 8  # The maps of any later lights are drawn in each frame, to bound the memory.

DrawnMaps = list[tuple[ShadowMap, Texture]]
Cast = tuple[int, DrawnMaps]  # a light's number, and its maps from coarse to fine


def _pass(casters: Batches, chart: ShadowMap, cull: bool) -> Pass:
    to_texels = chart.to_texels
    batches = casters.seen_in(to_texels, chart.size) if cull else casters
    if draws_on_cpu():
        raster = batches.raster(
            (to_texels, chart.depth, UNTURNED), outside=chart.outside, shadow=True
        )
        return Pass(chart.size, ["r32f"], step=Step("a shadow map", raster))
    uniforms = {
        "PERSPECTIVE_MAP": chart.clip[3, :3].any(),
        "local_to_map": chart.clip,
        "depth_plane": chart.depth,
        "detail_bias": -1,
    }
    draws = batches.draws("frame/shadow_map", uniforms, outside=chart.outside, shadow=True)
    return Pass(chart.size, ["depth"], draws)


def drawn_maps(
    casters: Batches,
    charts: Sequence[ShadowMap],
    cull: bool,
    memory: Memory,
    light: tuple[int, Any],
) -> DrawnMaps:
    """With `cull`, only the faces within a map are drawn into it.

    A map that two frames in a row have in common is kept in `memory`, and is not drawn again.
    `light` is the light's number, and whatever tells it from others of that number.
    """
    drawn = []
    for level, chart in enumerate(charts):
        version = casters, chart.clip.tobytes(), chart.depth.tobytes(), chart.size, chart.outside
        seen: list[Texture | None] = memory.latest(("shadow map", light, level), version, list)
        if len(seen) == 1 and light[0] < MOST_KEPT_LIGHTS:
            seen.append(kept(_pass(casters, chart, cull)))
        elif not seen:
            seen.append(None)
        drawn.append((chart, seen[-1] or _pass(casters, chart, cull).outputs()[0]))
    return drawn


def map_uniforms(chart: ShadowMap, depths: Texture, view: View) -> dict[str, Any]:
    """For lib/shadow_map.glsl."""
    return {
        "npr_shadow_map": depths,
        "npr_view_to_map": chart.clip @ view.view_to_local,
        "npr_map_depth_plane": chart.depth @ view.view_to_local,
        "npr_map_texel_width": chart.texel,
    }


def blocked_light(
    casts: Sequence[Cast], view: View, lighting: Lighting, surface: Uniforms, covered: Region
) -> Texture | None:
    """`surface` has the uniforms for lib/surface.glsl."""
    common = {**surface, **lighting.uniforms}
    total = blocked = None
    if len(lighting.rows) > 1:
        total = screen("frame/total_light.frag", view.size, "r32f", covered, **common)
    for index, maps in casts:
        coarser = None
        for chart, depths in maps:
            is_last = chart is maps[-1][0]
            coarser = screen(
                "frame/shadow.frag",
                view.size,
                "r32f" if is_last and total else "rgba8",
                covered,
                **common,
                **map_uniforms(chart, depths, view),
                OVER_COARSER=coarser is not None,
                LAST_MAP=is_last,
                ACCUMULATE=is_last and blocked is not None,
                CUBE_FACE=chart.cube_axis is not None,
                coarser=coarser,
                blocked_so_far=blocked,
                total_light=total,
                caster=lighting.rows[index],
                cube_axis=chart.cube_axis,
                reach=min(chart.reach, NO_LIMIT),
            )
        blocked = coarser
    return blocked
