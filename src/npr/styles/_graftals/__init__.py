"""Fur and leaves."""

from dataclasses import replace
from functools import partial
from typing import Annotated, Any

import numpy as np

from ... import _core
from ..._base.checks import Array
from ..._base.color import Color
from ..._base.options import COLOR, GAIN, LINE_WIDTH, Choice, Optional, Options, Pixels
from ..._effects import cel
from ..._frame.buffers.frame import BufferFrame
from ..._frame.canvas import ON_NOTHING, OVERHANG, Canvas
from ..._frame.passes import Layer
from ..._gpu.graph import Draw, Pass, Texture
from ..._io.sources import Source
from ..._render.common import Common, Unpack
from ..._render.outputs import planned
from ..._render.registry import register
from ..._render.rendering import draw
from .roots import roots_of

CROWD = 3.2  # tufts to the square of a tuft's length, where they stand closest
TUFTED_DISTANCE = 0.6  # beyond the depth from which things recede, as a share of it


def graftals(
    source: Source,
    *,
    kind: Annotated[str, Choice(("fur", "leaves")), '"fur" or "leaves".'] = "fur",
    tuft_size: Annotated[
        float | None, Optional(Pixels(2, 512)), "A tuft's length in pixels; 28 at 512 x 512."
    ] = None,
    density: Annotated[
        float, GAIN, "How closely the tufts stand. On the page it stays the same at any zoom."
    ] = 1.0,
    line_width: Annotated[
        float | None, LINE_WIDTH, "The width of the lines, in pixels; 1.2 at 512 x 512."
    ] = None,
    line_color: Annotated[
        Color, COLOR, "The colour of the lines. Over the body, they take on some of its colour."
    ] = (0.08, 0.06, 0.07),
    detail: cel.Detail = 0.2,
    **common: Unpack[Common],
) -> Array:
    """A cartoon covered in tufts of fur or leaves, which grow in as the view calls for them.

    The source must be a mesh, or buffers with depth.

    >>> import npr
    >>> npr.graftals(npr.samples.snail(), size=128, kind="leaves").shape
    (128, 128, 3)
    """
    return draw(graftals, locals())


def _plan(canvas: Canvas, o: Options) -> dict[str, Layer]:
    frame, view = canvas.frame, canvas.frame.view
    if not frame.has_depth:
        raise ValueError("graftals needs a mesh, or buffers with depth, for its tufts to stand on")
    size, width = max(canvas.width(o, "tuft_size", 28), 2), canvas.width(o, "line_width", 1.2)
    roots = roots_of(canvas)
    depth = -(roots.positions @ view.rotation[2] + view.origin[2])
    pixel = view.uniforms["pixel_pitch"] * (1 if view.is_orthographic else depth.clip(1e-6))
    # A root is in use once the page has room for as many as come before it.
    rank = np.arange(len(depth)) * (size * pixel) ** 2 / (roots.area * CROWD * o.density + 1e-30)
    if not view.is_orthographic:  # tufts keep their size on the page, which far things cannot bear
        rank = rank + ((depth / frame.focus.receding - 1) / TUFTED_DISTANCE).clip(0)
    used = np.flatnonzero((rank < 1) & (depth > 0) & (o.density > 0))
    used = used[np.argsort(-depth[used], kind="stable")]
    chance = (used[:, None] * [0.7548777, 0.5698403]) % 1
    columns = (
        (roots.positions[used], rank[used]),
        (roots.normals[used], chance[:, 0]),
        (roots.colors[used], chance[:, 1]),
    )
    uniforms = {
        **canvas.uniforms,
        **canvas.light_uniforms,
        "LEAVES": o.kind == "leaves",
        "LIT_BY_COLOR": False,
        "ON_BUFFERS": isinstance(frame, BufferFrame),
        "TWO_SIDED": roots.two_sided,
    }
    uniforms |= {
        "usual_side": roots.normals.sum(axis=0),
        "tuft_size": size,
        "line_width": width,
        "line_color": o.line_color,
    }
    draws = []
    if len(used):
        attributes = tuple(
            _core.buffer(np.column_stack(c).astype("f4").repeat(6, axis=0)) for c in columns
        )
        draws = [
            Draw(
                "styles/graftals/tuft.frag",
                uniforms,
                "styles/graftals/tuft.vert",
                attributes=attributes,
                count=6 * len(used),
                blend="over",
            )
        ]
    under = {
        "line_width": None if canvas.thinning and frame.focus.environment else width,
        "line_color": o.line_color,
        "lighten": 0,
        "darken": 0.42,
        "detail": o.detail,
    }
    tufts = Pass(canvas.size, ["rgba8"], draws).outputs()[0]

    def over(layer: str, **own: Any) -> Texture:
        clear = replace(canvas.settings, background="transparent")
        body = planned(frame, clear, under | {"style": layer}).texture
        return canvas.picture("styles/graftals/compose.frag", body=body, tufts=tufts, **own)

    return {"": over("toon"), OVERHANG: partial(over, "toon.lines", **ON_NOTHING)}


register(graftals, _plan, main=("kind", "tuft_size", "density"))
