"""Passes that the natural media share: tone, stroke direction, hand-drawn lines, painted colour."""

from __future__ import annotations

import math
from typing import Annotated, Any

from .._base.color import Color
from .._base.options import (
    COLOR,
    FLAG,
    FRACTION,
    GAIN,
    LINE_WIDTH,
    Choice,
    Number,
    Optional,
    Options,
    Pixels,
)
from .._frame.canvas import Canvas
from .._frame.scenes.frame import SceneFrame
from .._frame.scenes.vertex_curvature import vertex_curvature
from .._geometry.shape import Smoothing
from .._gpu.graph import EMPTY, Texture
from .._scene.constants import FREESTANDING
from . import inking, parts, photos, smoothing

ANCHORS = ("page", "object", "surface")
DETAIL_SIZE, BORDER_REACH, FLOW_REACH = 2.4, 11, 10  # units
TEXTURE_REACH = 26  # units: texture that is no broader than a face is detail
MASSING = (0.8, 0.6), (1.6, 0.09), (2.2, 0.06)  # each blur's units, and its spread of colour
BROAD_FORMS = Smoothing(None, 0.035)  # which are all that strokes follow

# The options that several media share.
Darkness = Annotated[float, GAIN, "Above 1 makes the drawing darker."]
StrokeWidth = Annotated[
    float | None,
    Optional(Pixels(0.1, 64)),
    "The width of the shading strokes, in pixels. They get closer, not wider, in the darks.",
]
Cross = Annotated[bool, FLAG, "Cross the strokes in the darks."]
Anchor = Annotated[
    str | None,
    Optional(Choice(ANCHORS)),
    '"surface" wraps strokes round the form. "object" and "page" keep them straight, moving '
    "with each object or not at all. By default they follow the form or the image.",
]
Angle = Annotated[
    float, Number(-360, 360), "The slant of straight strokes, in degrees anticlockwise."
]
LineWidth = Annotated[float | None, LINE_WIDTH, "The width of the outlines, in pixels; 0 for none."]
Detail = Annotated[float, FRACTION, "How many inner lines are drawn, 0..1."]
Smudge = Annotated[float, FRACTION, "How much is rubbed into an even tone, 0..1."]
Wobble = Annotated[float, GAIN, "How far marks stray. 0 keeps them aligned with the passes."]
PaperColor = Annotated[Color, COLOR, "The colour of the paper."]
Grain = Annotated[float, GAIN, "How much the paper's tooth shows."]


def _shape_uniforms(canvas: Canvas, sigma: float) -> dict[str, Any]:
    frame = canvas.frame
    uniforms: dict[str, Any] = {
        "PHOTO": canvas.is_photo,
        "LIGHTING": frame.has_normals,
        "SMOOTHED": frame.has_normals,
    }
    if canvas.is_photo:
        return uniforms | {"levels": frame.levels}
    if frame.has_normals:
        sigma *= 2 if frame.depth_noise else 1
        uniforms |= {
            **smoothing.smooth_normals(canvas, sigma).uniforms,
            "screen_curvature": smoothing.screen_curvature(canvas, sigma),
        }
    return uniforms


def broad_roughness(canvas: Canvas) -> Texture:
    """In alpha, for a photograph: high on stretches of texture that are broader than a face."""
    small, broad = canvas.downsampled, photos.scales(canvas, everywhere=True).broad
    sigma = TEXTURE_REACH * small.unit * broad.size[0] / small.size[0]
    return canvas.shared("broad roughness", lambda: smoothing.blurred(broad, sigma))


def _massed(canvas: Canvas) -> Texture:
    """See effects/media/massed.frag."""
    small = canvas.downsampled
    masses = small.color
    assert masses
    for sigma, spread in MASSING:
        masses = smoothing.smooth_color(small, masses, sigma * small.unit, spread)
    return small.screen(
        "effects/media/massed.frag",
        "rgba8",
        photo=small.color,
        masses=masses,
        broad=broad_roughness(canvas),
    )


def seen_tones(canvas: Canvas, massed: bool) -> dict[str, Texture]:
    """effects/media/activity.frag and its blurs, under their names in emphasis.frag."""
    massed = massed and canvas.is_photo
    small = canvas.downsampled

    def blurs(tone: Texture, prefix: str) -> dict[str, Texture]:
        near = smoothing.blurred(tone, DETAIL_SIZE * small.unit)
        far = smoothing.blurred(near, BORDER_REACH * small.unit * near.size[0] / tone.size[0])
        return {f"{prefix}near": near, f"{prefix}far": far}

    def seen() -> dict[str, Texture]:
        uniforms = {**_shape_uniforms(small, 2.2), **small.cover, **small.light_uniforms}
        photo = _massed(canvas) if massed else small.color
        tone = small.screen(
            "effects/media/tone.frag", "rgba8", small.covered, **uniforms, photo=photo
        )
        tone = parts.without_other_styles(small, tone)
        tone = small.screen("effects/media/activity.frag", "rgba8", small.covered, toned=tone)
        found = {"seen": tone, **blurs(tone, "")}
        if _has_freestanding(canvas):
            own = small.screen(
                "effects/media/freestanding_tone.frag", "rgba8", small.covered, seen=tone
            )
            found |= blurs(own, "freestanding_")
        return found

    return canvas.shared(("tones", canvas.settings, canvas.is_lifted, massed), seen)


def _has_freestanding(canvas: Canvas) -> bool:
    frame = canvas.frame
    return not canvas.is_photo and bool(
        frame.focus.environment and frame.table.facts.flags & FREESTANDING
    )


def tones(
    canvas: Canvas, darkness: float, massed: bool = False, pen: bool = False, sketchy: bool = False
) -> Texture:
    """See effects/media/emphasis.frag. A coarse medium takes a photograph's texture `massed`,
    a `pen` leaves its light tones out, and a `sketchy` one its broad darks."""
    small = canvas.downsampled
    return small.screen(
        "effects/media/emphasis.frag",
        "rgba8",
        small.covered,
        **seen_tones(canvas, massed),
        **parts.tone_uniforms(canvas),
        PEN=pen,
        SKETCHY=sketchy,
        PHOTO=canvas.is_photo,
        FREESTANDING=_has_freestanding(canvas),
        darkness=darkness,
    )


def grain(canvas: Canvas) -> Texture:
    """A photograph's broad structure tensor."""
    small = canvas.broad
    assert small.color
    return smoothing.flow(small, small.color, FLOW_REACH * small.unit)


def painted(
    canvas: Canvas, paper: dict[str, Any], sigmas: tuple[float, ...], glazed: bool
) -> Texture:
    """See effects/media/painted.frag."""
    small = canvas.downsampled if glazed else canvas.downsampled_whole
    photo = smoothing.simplified(small, 1, sigmas) if canvas.is_photo else None
    uniforms = {**paper, **_shape_uniforms(small, 2.5), **small.cover, **small.light_uniforms}
    image = small.screen(
        "effects/media/painted.frag", "rgba8", small.covered, **uniforms, photo=photo, GLAZED=glazed
    )
    return parts.without_other_styles(small, image)


def _direction_field(canvas: Canvas) -> Texture:
    frame = canvas.frame
    if isinstance(frame, SceneFrame):
        return frame.drawn(
            "effects/media/mesh_directions",
            {},
            vertex_curvature(frame.geometry, BROAD_FORMS).attributes,
        )
    small = canvas.broad
    uniforms = _shape_uniforms(small, 7)
    if canvas.is_photo:
        uniforms["flow"] = grain(canvas)
    return small.screen("effects/media/screen_directions.frag", "rgba8", **uniforms)


def direction_field(canvas: Canvas) -> Texture:
    """See lib/direction_field.glsl."""
    return canvas.shared("direction field", lambda: _direction_field(canvas))


def stroke_uniforms(canvas: Canvas, o: Options, usual_width: float) -> dict[str, Any]:
    """For lib/hatching.glsl. `o` has anchor, angle, cross and stroke_width."""
    frame = canvas.frame
    solid = frame.has_depth and not canvas.is_photo
    anchor = o.given_or("anchor", "surface" if solid else "page")
    if anchor != "page" and not (solid if anchor == "surface" else frame.has_surface):
        raise ValueError(
            f"anchor={anchor!r} needs a mesh, or buffers with depth and no colour image"
        )
    follows = anchor == "surface" or (o.anchor is None and canvas.is_photo)
    angle = math.radians(o.angle)
    return {
        "ANCHOR": ANCHORS.index(anchor),
        "FOLLOW": follows,
        "CROSSED": o.cross,
        "direction_field": direction_field(canvas) if follows else EMPTY,
        "slant": (-math.sin(angle), math.cos(angle)),
        "finer": o.stroke_width is None,
        "stroke_width": o.given_or("stroke_width", max(usual_width * canvas.unit, 0.7)),
    }


def pressed(
    canvas: Canvas, fragment: str, o: Options, usual_width: float, /, **uniforms: Any
) -> Texture:
    """A pass of effects/media/strokes.glsl, on the downsampled canvas."""
    small = canvas.downsampled_whole
    strokes = stroke_uniforms(canvas, o, usual_width)
    strokes["stroke_width"] *= small.unit / canvas.unit
    return small.screen(fragment, "rgba8", small.covered, **strokes, **uniforms)


def drawn_lines(
    canvas: Canvas, paper: dict[str, Any], width: float, detail: float, swell: float
) -> dict[str, Any]:
    """For lib/lines.glsl. `swell` is how much the hand's pressure varies, 0..1."""
    outline = inking.hand_outlines(canvas, paper, width, swell)
    density = inking.line_density(canvas, outline)
    marks = inking.marks(canvas, 0.7 * width, detail, density)
    folds = inking.folds(canvas, 0.75 * width, detail, density)
    bevels = inking.bevels(canvas, 0.6 * width, detail)
    return inking.traced(canvas, outline, marks, bevels, folds).uniforms
