"""Chinese ink wash, from curvature."""

from collections.abc import Mapping
from functools import cache
from typing import Annotated, Any

import numpy as np

from .._base.checks import Array
from .._base.color import Color
from .._base.images import as_image, with_alpha
from .._base.options import (
    COLOR,
    FRACTION,
    LINE_WIDTH,
    Choice,
    Number,
    Optional,
    Options,
)
from .._effects import brushes, inking, media, parts, smoothing
from .._effects.paper import paper_uniforms
from .._frame.canvas import Canvas
from .._frame.passes import Layer
from .._frame.scenes.frame import SceneFrame
from .._frame.scenes.vertex_curvature import vertex_curvature
from .._geometry.shape import DERIVATIVE, K1, K2, Shape, Smoothing, shape_of
from .._gpu.graph import EMPTY, Pass, Texture, screen, size_in_cells, upload
from .._io.sources import Source
from .._render.common import Common, Unpack
from .._render.registry import register
from .._render.rendering import draw
from .._scene.constants import TERRAIN

FEATURES = ("radial", "mean", "gaussian", "max", "min")
MARK_WIDTH, PHOTO_MARK_WIDTH = 0.3, 0.45  # of lines on edges of colour, over the contour's
# For each value of wash: the tone from which it is laid, and its brush's width in units.
WASHES = (0.2, 36), (0.42, 24), (0.8, 13), (0.7, 5)
STROKE_SHADERS = "styles/ink/placing.frag", "styles/ink/stroke.frag"
SPACING = 1.2  # of their strokes, in widths
FORM_BLUR, FLOW_BLUR, HALO_REACH = 4, 10, 2.5  # units
LAYERS = ("lines", "marks", "wash")
USUAL_SCALE, USUAL_WIDTH = 0.006, 7


def ink(
    source: Source,
    *,
    feature: Annotated[
        str,
        Choice(FEATURES),
        'What makes the inner marks: the derivative of "radial" curvature, or "mean", '
        '"gaussian", "max" or "min" curvature.',
    ] = "radial",
    scale: Annotated[
        float | None,
        Optional(Number(0, 0.2)),
        "Smooths curvature over this fraction of the whole scene's size. By default each object "
        "is smoothed over 0.006 of its own size.",
    ] = None,
    detail: Annotated[float, FRACTION, "How much of the surface is marked, 0..1."] = 0.5,
    ink_texture: Annotated[
        Any,
        Optional(as_image),
        "A grey image. Across it, from ink at the left to paper, go n.v and then the feature; "
        "down it goes a variation over the surface.",
    ] = None,
    line_width: Annotated[
        float | None,
        LINE_WIDTH,
        "The contour's mean width in pixels; 7 at 512 x 512.",
    ] = None,
    dryness: Annotated[float, FRACTION, "How often the brush runs dry and streaks, 0..1."] = 0.5,
    wash: Annotated[float, FRACTION, "The strength of the pale washes, 0..1."] = 0.5,
    bleed: Annotated[
        float, Number(0, 4), "How far ink runs into the paper. 0 keeps it aligned with the passes."
    ] = 1.0,
    mist: Annotated[float, FRACTION, "How much the far side fades, 0..1."] = 0.5,
    color: Annotated[
        float, FRACTION, "The strength of a wash in the subject's own colours, 0..1."
    ] = 0.0,
    line_color: Annotated[Color, COLOR, "The colour of undiluted ink."] = (0.04, 0.04, 0.05),
    paper_color: Annotated[Color, COLOR, "The colour of the paper."] = (0.975, 0.96, 0.925),
    grain: Annotated[float, Number(0, 4), "How much the paper's tooth and fibres show."] = 1.0,
    **common: Unpack[Common],
) -> Array:
    """Brush and ink on rice paper.

    Lights only place the washes.

    Reference:
        Jing and Zhou, "Chinese-Painting Style Rendering for Surface Features on 3D Models" (2007).

    >>> import npr
    >>> npr.ink(npr.samples.mountain(), size=(200, 120), color=0.6).shape
    (120, 200, 3)
    """
    return draw(ink, locals())


@cache
def _default_texture() -> Texture:
    """A black core with a wet grey shoulder; both narrow toward the bottom."""
    u, v = np.meshgrid(np.linspace(0, 1, 256), np.linspace(0, 1, 32))
    core = np.clip((0.44 - 0.22 * v - u) / 0.1, 0, 1) * (1 - 0.22 * v)
    shoulder = 0.08 * np.clip((0.66 - 0.22 * v - u) / 0.25, 0, 1)
    return upload(np.rint(255 * np.dstack([(1 - core) * (1 - shoulder)] * 4)), "rgba8")


def _ranges(shape: Shape, o: Options) -> dict[str, Any]:
    """Ink goes to the most extreme few in a hundred of the surface, but not to mere ripples."""
    k1, k2 = shape.sample[:, K1], shape.sample[:, K2]
    steepest = 0.5 * abs(shape.sample[:, DERIVATIVE]).max(axis=1)
    values, least, sign = {
        "radial": (steepest, 40, 1),
        "mean": (-(k1 + k2) / 2, 2.5, -1),
        "gaussian": (-k1 * k2, 20, -1),
        "max": (k1, 6, 1),
        "min": (-k2, 5, -1),
    }[o.feature]
    share = 0.07 * 4 ** (2 * o.detail - 1) * (3.6 if o.feature == "radial" else 1.4)
    middle, high = np.quantile(values, [0.5, 1 - min(share, 0.8)])
    high = max(high, middle * (share < 0.5) + least / 4 ** (2 * o.detail - 1))
    middle = min(middle, 0.5 * high)
    usual = max(float(np.quantile(abs(k1 + k2) / 2, 0.7)), 2)
    return {
        "feature_range": (sign * middle, sign * (middle + 1.5 * (high - middle))),
        "usual_curvature": usual,
    }


def _mesh_measures(canvas: Canvas, frame: SceneFrame, o: Options, own: dict[str, Any]) -> Texture:
    over = Smoothing(o.scale, USUAL_SCALE)
    shape = shape_of(frame.geometry, over)
    ranges = frame.geometry.derived(
        ("ink", o.scale, o.feature, o.detail), lambda: _ranges(shape, o)
    )
    uniforms = {**canvas.uniforms, **own, **ranges}
    curvature = vertex_curvature(frame.geometry, over)
    triangles = frame.samples(canvas.settings.supersamples).triangles
    if triangles is None:
        return frame.drawn("styles/ink/features", uniforms, curvature.attributes)
    size = curvature.textures["positions"].size
    values = screen(
        "styles/ink/vertex_features.frag", size, "rgba32f", **uniforms, **curvature.textures
    )
    return canvas.screen(
        "styles/ink/pixel_features.frag",
        "rgba8",
        canvas.covered,
        **uniforms,
        triangles=triangles,
        vertex_values=values,
    )


def _measures(canvas: Canvas, o: Options, width: float, tones: Texture | None) -> Texture:
    frame = canvas.frame
    uniforms: dict[str, Any] = {"FEATURE": FEATURES.index(o.feature), "brush_width": width}
    if isinstance(frame, SceneFrame):
        drawn = _mesh_measures(canvas, frame, o, uniforms)
    elif tones is not None:
        drawn = canvas.screen("styles/ink/photo_features.frag", "rgba8", **frame.cover, tones=tones)
    else:
        sigma = (
            400 * (USUAL_SCALE if o.scale is None else o.scale) * (4 if frame.depth_noise else 1)
        )
        uniforms |= {
            "screen_curvature": smoothing.screen_curvature(canvas, sigma),
            "full_ink": 0.045 * 3 ** (1 - 2 * o.detail),
        }
        coarse = smoothing.smooth_normals(canvas, sigma)
        drawn = canvas.screen(
            "styles/ink/screen_features.frag", "rgba8", **uniforms, **coarse.uniforms, SMOOTHED=True
        )
    # A slight blur rounds off the corners that coarse triangles leave.
    within = canvas.covered.grown(2 * canvas.unit + 1)
    return smoothing.separable(
        canvas, "effects/smoothing/blur.frag", "rgba8", drawn, 0.55 * canvas.unit, within
    )


def _lines(canvas: Canvas, o: Options, width: float, paper: dict[str, Any]) -> inking.Lines:
    outline = inking.hand_outlines(canvas, paper, width, 1)
    share = PHOTO_MARK_WIDTH if canvas.is_photo else MARK_WIDTH
    marks = inking.marks(canvas, share * width, o.detail, inking.line_density(canvas, outline))
    return inking.traced(canvas, outline, marks)


def _contour(canvas: Canvas, o: Options, lines: inking.Lines, paper: dict[str, Any]) -> Texture:
    if lines.texture is EMPTY:
        return EMPTY
    return canvas.screen(
        "styles/ink/contour.frag",
        "rgba8",
        lines.texture.region,
        **paper,
        **lines.uniforms,
        dryness=o.dryness,
    )


def _strokes(canvas: Canvas, o: Options, washes: Texture, paper: dict[str, Any]) -> Texture:
    """How much of each value of wash there is, from the palest in red to alpha."""
    texel = canvas.unit / canvas.cell
    broad = smoothing.blurred(washes, FORM_BLUR * texel)
    tensor = screen(
        "effects/smoothing/structure.frag",
        broad.size,
        "rgba16f",
        image=broad,
        reach=1,
        OF_ALPHA=True,
    )
    own: dict[str, Any] = paper | {"dryness": o.dryness, "washes": washes, "broad": broad}
    own["flow"] = smoothing.blurred(
        tensor, FLOW_BLUR * canvas.unit * broad.size[0] / canvas.size[0]
    )
    draws = []
    for layer, (level, width) in enumerate(WASHES):
        brush = max(width * canvas.unit, 1.5)
        own |= {
            "level": level,
            "brush": brush,
            "channel": np.eye(4)[layer],
            "IS_FINEST": layer == len(WASHES) - 1,
        }
        draws.append(brushes.strokes(canvas, *STROKE_SHADERS, SPACING * brush, layer, "max", **own))
    return Pass(canvas.size, ["rgba8"], draws).outputs()[0]


def _plan(canvas: Canvas, o: Options) -> Mapping[str, Layer]:
    frame, unit = canvas.frame, canvas.unit
    width = o.given_or("line_width", USUAL_WIDTH * unit)
    paper = paper_uniforms(canvas, "rice", o.paper_color, o.grain)
    photo = smoothing.simplified(canvas, 1, (1.2, 2.5)) if canvas.is_photo else None
    tones = media.tones(canvas, 1, massed=True) if canvas.is_photo else None
    measures = _measures(canvas, o, width, tones)
    cell = canvas.cell
    common = {**paper, **frame.cover, "cell": cell, "measures": measures, "tones": tones}
    common |= {"TERRAIN": bool(frame.table.facts.flags & TERRAIN), "PHOTO": photo is not None}
    common["ridges"] = screen(
        "styles/ink/ridges.frag",
        size_in_cells(canvas.size, cell),
        "rgba8",
        **canvas.uniforms,
        **common,
    )
    washes = screen(
        "styles/ink/wash.frag",
        size_in_cells(canvas.size, cell),
        "rgba8",
        **{**canvas.uniforms, **canvas.light_uniforms, **common},
        LIGHTING=frame.has_normals,
        photo=photo,
        color=o.color,
    )
    washes = parts.without_other_styles(canvas, washes)
    strokes, lines = _strokes(canvas, o, washes, paper), _lines(canvas, o, width, paper)
    uniforms = {
        **common,
        **lines.uniforms,
        **parts.tone_uniforms(canvas),
        **{name: getattr(o, name) for name in ("wash", "bleed", "dryness", "mist", "line_color")},
        "washes": washes,
        "values": strokes,
        "haloes": smoothing.blurred(strokes, (0.5 + HALO_REACH * o.bleed) * unit),
        **inking.spot_uniforms(canvas),
        "RADIAL": o.feature == "radial",
        "contour": _contour(canvas, o, lines, paper),
        "ink_texture": _default_texture()
        if o.ink_texture is None
        else upload(with_alpha(o.ink_texture), "rgba8"),
    }
    # As far as the washes' blur and the paper's drift carry ink.
    spread = (2 + 7 * o.bleed) * unit
    within = canvas.near_covered(uniforms["contour"], spread + 3 * cell)
    return canvas.layers("styles/ink/compose.frag", LAYERS, within, True, **uniforms)


register(
    ink,
    _plan,
    LAYERS,
    has_tones=True,
    shadows=False,
    main=("detail", "line_width", "dryness", "wash", "color"),
)
