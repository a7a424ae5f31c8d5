"""In the hand of a painted sphere."""

import math
from collections.abc import Mapping
from dataclasses import replace
from itertools import count
from typing import Annotated, Any

import numpy as np

from ..._analysis.painted_sphere import Circle
from ..._base.checks import Array
from ..._base.color import Color
from ..._base.installed import PAINTINGS
from ..._base.options import COLOR, FRACTION, Choice, Number, Numbers, Offering, Optional, Options
from ..._effects import media, outlines, smoothing
from ..._effects.paper import noise_uniforms
from ..._frame.canvas import Canvas
from ..._frame.passes import Layer
from ..._gpu.graph import Texture, screen, size_in_cells
from ..._io.sources import Source
from ..._render.common import Common, Unpack
from ..._render.directions import comparable
from ..._render.registry import register
from ..._render.rendering import draw
from ..._scene.light import Light
from .painting import Prepared, check_painting, prepared

LAYERS = ("lines",)
USUAL_RADIUS = 256  # reference pixels; a larger sphere is shrunk to this
LEVELS, COARSEST = 4, 0.3  # of seeds, and the spacing of the first in the sphere's radii
USUAL_WIDTH, NORMAL_SMOOTHING = 1.9, 3  # reference pixels
PHOTO_SMOOTHING = (1.2,)


def example(
    source: Source,
    painting: Annotated[
        Any,
        Offering(check_painting, PAINTINGS),
        "An image of a shaded sphere on paper, its file, or the name of a sample: "
        '"crayon", "gouache", "engraving", "charcoal" or "watercolor".',
    ] = "gouache",
    *,
    circle: Annotated[
        tuple[float, float, float] | None,
        Optional(Numbers(3, Number(-math.inf))),
        "The sphere's (x, y, radius), in the painting's pixels. By default `find_circle` finds it.",
    ] = None,
    mark_scale: Annotated[
        float | None,
        Optional(Number(0.01, 16)),
        "At 1 the marks have their size in the painting, and at 2 twice that. By default it is 1 "
        "at 512 x 512, or less for a sphere that is wider than that.",
    ] = None,
    color: Annotated[float, FRACTION, "How much of the surface's colour is mixed in, 0..1."] = 0.0,
    anchor: Annotated[
        str | None,
        Optional(Choice(("surface", "page"))),
        'What the patches stick to: the "surface", wherever there is depth, or the "page".',
    ] = None,
    boil: Annotated[
        float,
        FRACTION,
        "How often a `Renderer` paints afresh: 1 is every frame, 0.25 every fourth, and 0 never.",
    ] = 0.0,
    line_width: media.LineWidth = None,
    line_color: Annotated[
        Color | None,
        Optional(COLOR),
        "The colour of the outlines; by default the painting's darkest.",
    ] = None,
    detail: media.Detail = 0.3,
    **common: Unpack[Common],
) -> Array:
    """Any source in the hand of a painted sphere, whose strokes keep their size and texture.

    Reference:
        Sýkora, Jamriška, Texler, Fišer, Lukáč, Lu and Shechtman, "StyleBlit: Fast Example-Based
        Stylization with Local Guidance".

    >>> import npr
    >>> npr.example(npr.samples.snail(), npr.samples.painted_sphere("gouache"), size=128).shape
    (128, 128, 3)
    """
    return draw(example, locals())


def find_circle(painting: Any) -> Circle:
    """Where `example` takes the sphere to be in a painting: `x`, `y` and `radius`, in pixels.

    It is the circle along which paint most clearly gives way to the paper at the image's border.

    >>> import npr
    >>> round(npr.find_circle("engraving").radius, -1)
    250.0
    """
    return check_painting("painting", painting).circle


def _turn_between(start: Array, end: Array) -> Array:
    """The least rotation from one unit vector to another."""
    if start @ end < -0.999:
        return np.diag([-1.0, 1.0, -1.0])
    cross = np.cross(np.eye(3), np.cross(start, end))
    return np.asarray(np.eye(3) + cross + cross @ cross / (1 + start @ end))


def _lit(canvas: Canvas, o: Options, light: Array) -> tuple[Canvas, Array]:
    """The canvas to draw on, and the turn that brings its light to the painting's. Unless there
    are lights to follow, shadows fall as the painting's own lamp would cast them."""
    frame, settings = canvas.frame, canvas.settings
    if canvas.is_photo or not frame.has_normals:
        return canvas, np.eye(3)
    is_free = settings.lights is None and frame.constants.lights is None and not frame.environment
    if is_free and not canvas.lit_by_color and not (settings.rows and settings.rows.is_shared):
        o.automatic["lights"] = lights = (Light.key(-light @ frame.view.rotation),)
        settings = replace(settings, lights=lights)
        return Canvas(frame, settings, canvas.thinning, canvas.is_lifted), np.eye(3)
    return canvas, _turn_between(frame.lighting(settings).toward_key, light)


def _guide(canvas: Canvas, turn: Array, own: dict[str, Any]) -> Texture:
    frame = canvas.frame
    own = own | canvas.cover | canvas.light_uniforms | {"turn": turn}
    own["BY_TONE"] = by_tone = canvas.is_photo or not frame.has_normals
    if by_tone and canvas.color is None:
        raise ValueError("example needs a mesh, a photograph, or buffers with normals or depth")
    if by_tone:
        photo = smoothing.simplified(canvas.downsampled, 1, PHOTO_SMOOTHING)
        own |= {"photo": photo, "levels": frame.levels}
    else:
        sigma = NORMAL_SMOOTHING * (3 if frame.depth_noise else 1)
        own |= smoothing.broad_uniforms(canvas, sigma) | {"SMOOTHED": True}
    return canvas.screen("styles/example/guide.frag", "rgba8", canvas.covered, **own)


def _offsets(canvas: Canvas, o: Options, sphere: Prepared, own: dict[str, Any]) -> Texture:
    """For each pixel, the way to its texel of the painting."""
    is_solid = canvas.frame.has_depth and not canvas.is_photo
    anchor = o.given_or("anchor", "surface" if is_solid else "page")
    if anchor == "surface" and not is_solid:
        raise ValueError("anchor='surface' needs a mesh, or buffers with exact depth")
    number = (
        next(
            canvas.frame.lasting.held(
                ("boil", replace(canvas.settings, rows=None, lights=None), comparable(vars(o))),
                count,
            )
        )
        if o.boil
        else 0
    )
    attempt = math.floor(number * o.boil + 1e-9)
    salt = int(np.random.default_rng([canvas.settings.seed, attempt]).integers(2**20))
    own = canvas.uniforms | own | {"ON_SURFACE": anchor == "surface"}
    spacings = [max(COARSEST * sphere.sphere.size[0] / 2 / 2**n, 4) for n in range(LEVELS)]
    cells = [round(spacing / 2) for spacing in spacings]
    for level, (spacing, cell) in enumerate(zip(spacings, cells, strict=True)):
        own[f"seeds_{level}"] = screen(
            "styles/example/seeds.frag",
            size_in_cells(canvas.size, cell),
            "rgba32f",
            canvas.covered.grown(2 * cell).in_cells(cell),
            **own | {"spacing": spacing, "cell": cell, "salt": salt + 64 * level},
        )
    own |= {"FULL_PAPER": False, "cells": cells, **noise_uniforms(salt)}
    return screen("styles/example/patches.frag", canvas.size, "rg32f", canvas.covered, **own)


def _plan(canvas: Canvas, o: Options) -> Mapping[str, Layer]:
    circle = o.painting.checked(Circle(*o.circle or o.given_or("circle", o.painting.circle)))
    usual_scale = canvas.unit * min(USUAL_RADIUS / circle.radius, 1)
    sphere = prepared(
        o.painting, circle, o.given_or("mark_scale", max(usual_scale, 2 / circle.radius))
    )
    canvas, turn = _lit(canvas, o, sphere.shading.light)
    own = {
        "painting": sphere.sphere,
        "tones": sphere.shading.tones,
        "tone_path": sphere.path,
    }
    own["guide"] = _guide(canvas, turn, own)
    width = canvas.width(o, "line_width", USUAL_WIDTH)
    ink = o.given_or("line_color", sphere.darkest)
    lines = outlines.outline(
        canvas, "image", outlines.EDGE_KINDS, width, ink, o.line_width is None, o.detail
    )
    own |= {
        "offsets": _offsets(canvas, o, sphere, own),
        "paper": sphere.paper,
        "outline": lines,
        "color": o.color,
        "COLORED": o.color > 0,
        "PHOTO": canvas.is_photo,
        "photo": canvas.color,
        "FULL_PAPER": canvas.settings.background is None,
    }
    return canvas.layers("styles/example/compose.frag", LAYERS, **own, **canvas.cover)


register(example, _plan, LAYERS, main=("painting", "color", "mark_scale", "line_width"))
