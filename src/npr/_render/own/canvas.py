"""What a user's style describes its passes on. All that is public here is kept for good."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import Any

from ..._base import checks
from ..._base.checks import Size
from ..._base.color import Color, parse_color
from ..._base.options import MAX_LINE_WIDTH
from ..._effects import media, outlines, smoothing
from ..._effects.paper import KINDS, paper_uniforms
from ..._frame import canvas as frames
from ..._gpu.graph import EMPTY, Texture, size_in_cells
from ..registry import name_of
from ..shader_files import is_shader_file, shader_text
from .passes import check_dtype, checked_uniforms, own_pass, texture_of

USUAL_WIDTH = 1.7  # of outlines, in reference pixels
MOST_SIGMA, MOST_DOWNSAMPLING = 256, 1024


def checked_texture(name: str, value: object) -> Texture:
    if not isinstance(value, Texture):
        raise TypeError(f"{name} must be a texture from the canvas, not {type(value).__name__}")
    return value


class Canvas:
    """The first argument of a function under `npr.style`. Each method describes a texture, which
    is drawn later, and only if the result needs it. Give a texture to a `sampler2D`, or return it.
    Its `size` is (width, height). Colours are sRGB with straight alpha.
    """

    def __init__(self, stage: frames.Canvas, previous: Callable[[str], Texture]) -> None:
        self._stage, self._previous, self._passes = stage, previous, 0
        self._lines: Texture | None = None  # the last outlines

    @property
    def size(self) -> Size:
        """The picture's (width, height) in pixels."""
        return self._stage.size

    @property
    def unit(self) -> float:
        """Multiply the default sizes of marks by this. It is 1 at 512 x 512."""
        return self._stage.unit

    def run(
        self,
        glsl: str | os.PathLike[str],
        /,
        *,
        dtype: Any = "uint8",
        downsample: int = 1,
        **uniforms: Any,
    ) -> Texture:
        """Runs a fragment shader into a new RGBA texture.

        Args:
            glsl: Its text, or a `.frag` file.
            dtype: "uint8" holds 0..1 in 8 bits, and "float32" holds any value.
            downsample: The texture's sides are the picture's over this, rounded up.
            uniforms: Textures, or any value that `npr.shader` takes.
        """
        self._passes += 1
        label = os.fspath(glsl) if is_shader_file(glsl) else f"your pass {self._passes}"
        text, dtype = shader_text("glsl", glsl), check_dtype("dtype", dtype)
        size = size_in_cells(
            self.size, checks.integer("downsample", downsample, 1, MOST_DOWNSAMPLING)
        )
        return own_pass(self._stage, text, checked_uniforms(text, uniforms), size, dtype, label)

    def render(self, output: str | Callable[..., Any], /, **options: Any) -> Texture:
        """A pass, style or layer of the same view, with the values that `npr.render` would give.

        Bytes become 0..1. A single channel is in red, green and blue. It inherits the common
        options that you do not give here.
        """
        name = checks.instance("output", name_of(output), str)
        return texture_of(self._stage, {**options, "style": name})

    def outlines(
        self, *, width: float | None = None, color: Color = "black", detail: float = 0.5
    ) -> Texture:
        """The lines that the built-in styles draw, on nothing. Alpha is how much they cover.

        Args:
            width: In pixels. By default it follows `unit`, and creases are lighter than outlines.
            color: The colour of the lines, unless a material has its own.
            detail: How many folds and edges of colour get a line, 0..1.
        """
        stage, is_usual = self._stage, width is None
        wide = max(USUAL_WIDTH * self.unit, 0.9) if is_usual else width
        lines = outlines.outline(
            stage if is_usual else stage.without_thinning(),
            "image",
            outlines.EDGE_KINDS,
            checks.number("width", wide, 0, MAX_LINE_WIDTH),
            parse_color("color", color),
            is_usual,
            checks.number("detail", detail, 0, 1),
        )
        within = stage.covered if lines is EMPTY else lines.region
        self._lines = stage.screen("effects/own/straight.frag", "rgba8", within, image=lines)
        return self._lines

    def blur(self, texture: Texture, sigma: float) -> Texture:
        """A Gaussian blur of each channel, in floats. `sigma` is in the texture's own texels. It
        reaches four times that far, and the border's texels repeat beyond it."""
        sigma = checks.number("sigma", sigma, 0, MOST_SIGMA)
        return smoothing.gaussian(checked_texture("texture", texture), sigma, "rgba32f")

    def paper(self, kind: str = "drawing") -> Texture:
        """Paper of the kind "drawing", "rough" or "rice", which depends on `seed`. Red is the
        height of its tooth, about 0.5, and green is its fibres. Blue and alpha are two smooth
        noises about 0.5, for making marks stray."""
        kind = checks.choice("kind", kind, tuple(KINDS))
        paper = paper_uniforms(self._stage, kind, (1, 1, 1), 1)
        return self._stage.screen("effects/own/paper.frag", "rgba8", **paper, TRANSPARENT=False)

    def direction_field(self) -> Texture:
        """The way that hatching runs, round a form or along a photograph's grain. Red and green are
        a unit vector on the page, with y down. Its sign means nothing."""
        stage = self._stage
        is_solid = stage.frame.has_depth and not stage.is_photo
        own = {"direction_field": media.direction_field(stage), "ON_SURFACE": is_solid}
        return stage.screen("effects/own/directions.frag", "rgba32f", **own)

    def previous(self, layer: str = "picture") -> Texture:
        """What the function returned for a `Renderer`'s frame before, or one of the layers. In a
        first frame, and so in a plain call or a dataset, it is 0 everywhere, in alpha too."""
        return self._previous(layer)
