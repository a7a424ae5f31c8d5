"""Draws the shadow maps, and reduces them to one image: the share of light that is blocked."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..._geometry.view import View
from ..._gpu.graph import Pass, Region, Step, Texture, Uniforms, screen
from ..lighting import Lighting
from .batches import Batches, draws_on_cpu
from .shadow_maps import ShadowMap

NO_LIMIT = 1e30


def _draw(casters: Batches, chart: ShadowMap, cull: bool) -> Texture:
    batches = casters.seen_in(chart.to_texels, chart.size) if cull else casters
    if draws_on_cpu():
        matrices = chart.to_texels, chart.depth, np.eye(3)
        raster = batches.raster(matrices, outside=chart.outside, shadow=True)
        return Pass(chart.size, ["r32f"], step=Step("a shadow map", raster)).outputs()[0]
    uniforms = {
        "PERSPECTIVE_MAP": chart.clip[3, :3].any(),
        "local_to_map": chart.clip,
        "depth_plane": chart.depth,
        "detail_bias": -1,
    }
    draws = batches.draws("frame/shadow_map", uniforms, outside=chart.outside, shadow=True)
    return Pass(chart.size, ["depth"], draws).outputs()[0]


def cast_shadows(
    casts: Sequence[tuple[int, Batches, Sequence[ShadowMap]]],
    view: View,
    lighting: Lighting,
    surface: Uniforms,
    covered: Region,
    cull: bool,
) -> Texture | None:
    """`casts` has each light's number, what blocks it, and its maps. `surface` has the uniforms for
    lib/surface.glsl. With `cull`, only the faces within a map are drawn into it."""
    common = {**surface, **lighting.uniforms}
    total = blocked = None
    if len(lighting.rows) > 1:
        total = screen("frame/total_light.frag", view.size, "r32f", covered, **common)
    for index, casters, maps in casts:
        coarser = None
        for chart in maps:
            is_last = chart is maps[-1]
            coarser = screen(
                "frame/shadow.frag",
                view.size,
                "r32f" if is_last and total else "rgba8",
                covered,
                **common,
                OVER_COARSER=coarser is not None,
                LAST_MAP=is_last,
                ACCUMULATE=is_last and blocked is not None,
                CUBE_FACE=chart.cube_axis is not None,
                coarser=coarser,
                blocked_so_far=blocked,
                total_light=total,
                caster=lighting.rows[index],
                cube_axis=chart.cube_axis,
                view_to_map=chart.clip @ view.view_to_local,
                depth_plane=chart.depth @ view.view_to_local,
                texel_width=chart.texel,
                reach=min(chart.reach, NO_LIMIT),
                shadow_map=_draw(casters, chart, cull),
            )
        blocked = coarser
    return blocked
