"""Black-and-white manga, after Hu and Chen's real-time comic rendering."""

import math
from collections.abc import Mapping, Sequence
from typing import Annotated, Any

from ..._analysis.tones import USUAL_LIMITS, tone_limits
from ..._base.checks import Array
from ..._base.color import Color
from ..._base.options import (
    COLOR,
    FLAG,
    FRACTION,
    LINE_WIDTH,
    Auto,
    Choice,
    Number,
    Numbers,
    Offering,
    Optional,
    Options,
    Pixels,
    Subset,
)
from ..._effects import inking, parts, smoothing
from ..._effects.abstraction import abstraction, stroke_uniforms
from ..._effects.tracer import Edges, without_small_regions
from ..._frame.canvas import Canvas
from ..._frame.darks import ALBEDOS, dark_flags
from ..._frame.frame import Frame
from ..._frame.passes import Layer
from ..._gpu.graph import Region, Texture, screen, size_in_cells
from ..._io.sources import Source
from ..._render.common import OF_THE_FRAME, Common, Unpack
from ..._render.mixing import canvases_of
from ..._render.opening import open_frame
from ..._render.outputs import checked_options
from ..._render.registry import STYLES, register
from ..._render.rendering import draw
from . import screens

PHASES = ("depth", "normal", "color")
ANCHORS = ("page", "object", "surface")
LAYERS = ("lines", "tone", "flat")
SHAPES = "printed shapes"  # the next LAYER after those
NOT_IN_A_PANEL = ("anchor", "edge_method", "antialias", "background", "quality")  # of vectors
USUAL_WIDTH, PRINTED_WIDTH = 2.2, 3.6  # units; with `dpi`, tenths of a millimetre
# A photograph has few closed lines, so it keeps smaller regions of tone to show its shapes.
PHOTO_REGIONS = 0.6
TRACED_SHARE = 0.8  # of its detail, where its features are inked too
# Units between rows of dots. Without grey pixels, a dot needs more room to give each tone.
FINE_SPACING, PRINTED_SPACING = 2, 3
COARSE_TONE_UNIT = 1.3
HEAVIEST = 1.35  # a silhouette's width on its shaded side, over line_width


def comic(
    source: Source,
    *,
    lighting: Annotated[bool, FLAG, "False leaves light and shade out."] = True,
    ambient: Annotated[
        float | None,
        Optional(FRACTION),
        "The scene's ambient level I, 0..1. Shade then has the value p + I - 2pI, where p is the "
        "material's `subject`. By default, shade is one tone darker than the lit surface.",
    ] = None,
    bands: Annotated[
        int | tuple[int, int] | str | None,
        Offering(
            Auto(Optional(Numbers(2, Number(2, 100, whole=True), repeat=True))),
            ("auto", None, 2, 3, 4, 6, 10),
        ),
        "How many flat tones the light is cut into, as one number or (near, far). None keeps it "
        'continuous, and leaves a photograph\'s greys as they are. "auto" is light and shade, or '
        "for a photograph all the panel's tones.",
    ] = "auto",
    highlight: Annotated[
        float, Number(0, 100), "How much the Blinn-Phong highlight is amplified."
    ] = 4.0,
    blacks: Annotated[
        float, FRACTION, "How much of the deepest shade is filled solid, 0..1."
    ] = 0.5,
    material_tone: Annotated[
        float, FRACTION, "How far a surface's own colour darkens it, 0..1."
    ] = 1.0,
    smoothing: Annotated[
        float,
        Number(0, 8),
        "Scales the blur that keeps tone from breaking into crumbs; 0 for none.",
    ] = 1.0,
    edges: Annotated[
        bool | str | Sequence[str],
        Subset(PHASES),
        'Which of "depth", "normal" and "color" make lines; True for all, False for none.',
    ] = True,
    edge_weights: Annotated[
        tuple[float, float, float],
        Numbers(3, FRACTION),
        "Three shares that sum to 1, and weigh those kinds of line. Depth lines have full "
        "weight, normal lines the last two shares, and colour lines the last.",
    ] = (0.25, 0.15, 0.6),
    edge_method: Annotated[
        str,
        Choice(("ink", "sobel")),
        '"ink" draws lines whose width is their weight. "sobel" is the paper\'s operator, which '
        "darkens single pixels by their weight.",
    ] = "ink",
    line_width: Annotated[
        float | None,
        LINE_WIDTH,
        "The width of silhouettes, in pixels; 2.2 at 512 x 512, and 0.36 mm with `dpi`.",
    ] = None,
    line_color: Annotated[
        Color, COLOR, "The colour of the lines, unless a material has its own."
    ] = (0.0, 0.0, 0.0),
    detail: Annotated[float, FRACTION, "How many inner lines are drawn, 0..1."] = 0.5,
    screen: Annotated[
        Any,
        Offering(screens.check_screen, (None, *screens.NAMED)),
        'One screen for all tones: "dots", "lines", "crosshatch", "grain", or an image that tiles. '
        "By default `dots`, `hatching` and `thresholds` choose.",
    ] = None,
    dots: Annotated[bool, FLAG, "Use dots for light tones."] = True,
    hatching: Annotated[
        bool, FLAG, "Use parallel lines for dark tones. With neither, tones are flat greys."
    ] = True,
    thresholds: Annotated[
        tuple[float, float],
        Numbers(2, FRACTION),
        "Hatching below the first grey value, dots above the second, a blend between.",
    ] = (0.5, 0.54),
    dot_size: Annotated[
        float | None,
        Optional(Pixels(2, 1024)),
        "The pitch of dots and hatching, in pixels; 2.83 at 512 x 512. For an image, its width.",
    ] = None,
    angle: Annotated[
        float,
        Number(-360, 360),
        "The slant of the dot grid and the main hatching, in degrees anticlockwise. An image is "
        "upright at 45.",
    ] = 45.0,
    anchor: Annotated[
        str,
        Choice(ANCHORS),
        'What the tone sticks to: the "page", each "object" as it moves across the page, or its '
        '"surface" as it turns.',
    ] = "page",
    **common: Unpack[Common],
) -> Array:
    """A manga panel: ink lines, screen tone, hatching and solid blacks.

    With `antialias=False`, every pixel is 0 or 255.

    Reference:
        Hu, Chen, Xie and others, "Real-time Non-photorealistic Rendering Method for Black and
        White Comic Style in Games and Animation" (2024).

    >>> import npr
    >>> npr.comic(npr.samples.knot(), size=(320, 240), dot_size=3).shape
    (240, 320, 3)
    """
    return draw(comic, locals())


def _pitch(canvas: Canvas, spacing: float = FINE_SPACING) -> float:
    """At 45 degrees these pitches fall on the pixel grid, so that the dots make no moire."""
    settings = canvas.settings
    steps = 2 if settings.dpi else 1
    spacing = spacing if settings.antialias and not settings.dpi else PRINTED_SPACING
    return math.sqrt(2) * max(2, round(spacing * steps * canvas.unit) / steps)


def _tone_cell(canvas: Canvas, o: Options) -> int:
    """Pixels to the side of a texel of tone. On a large page, a fast frame finds a quarter as many
    tones, as its screens and lines are too coarse to show more."""
    is_screened = (
        o.bands is not None and (o.dots or o.hatching or o.screen) and o.edge_method == "ink"
    )
    is_plain = canvas.is_fast and not (canvas.is_photo or canvas.frame.depth_noise)
    is_large = min(canvas.unit, canvas.frame.unit) >= COARSE_TONE_UNIT
    return 2 if is_screened and is_plain and is_large else 1


def _value(canvas: Canvas, o: Options, lines: inking.Lines) -> Texture:
    """The flat grey picture, and the choice of hatch angle."""
    fragment = f"styles/comic/{'photo_value' if canvas.is_photo else 'value'}.frag"
    uniforms = canvas.uniforms | lines.uniforms | _tone_uniforms(canvas, o)
    uniforms |= parts.tone_uniforms(canvas)
    is_tidy = o.bands == "auto" and o.ambient is None
    uniforms["MERGES_REGIONS"] = is_tidy and not canvas.is_fast
    # A fast frame cannot tell whether shade on skin has room for a screen, and it seldom has.
    uniforms["BARE_SKIN"] = canvas.is_fast and is_tidy
    cell = uniforms["PIXEL_STRIDE"] = _tone_cell(canvas, o)
    size, within = size_in_cells(canvas.size, cell), canvas.pictured.in_cells(cell)
    value = screen(fragment, size, "rgba8", within, **uniforms)
    if not uniforms["MERGES_REGIONS"]:
        return value
    # Shapes are as bold under a fine screen as under a printed one, or they would look mottled.
    pitch = min(o.dot_size or math.inf, _pitch(canvas, PRINTED_SPACING))
    return without_small_regions(value, pitch * (PHOTO_REGIONS if canvas.is_photo else 1))


def _tone_limits(frame: Frame) -> Array:
    """They come from the whole scene's colours, so they hold still as the camera moves."""
    if frame.is_plain or not frame.has_albedo or frame.colors_change_with_view:
        return USUAL_LIMITS

    def find() -> Array:
        return tone_limits(frame.own_colors(), frame.tone_gamma)

    return frame.of_colors("tone limits", find) if frame.tone_gamma == 1 else find()


def _tone_uniforms(canvas: Canvas, o: Options) -> dict[str, Any]:
    frame = canvas.frame
    uniforms: dict[str, Any] = {"BANDED": o.bands is not None, "blacks": o.blacks}
    uniforms |= {
        "TONE_SCALE": o.bands == "auto",
        "bands": (2, 2) if o.bands in ("auto", None) else o.bands,
    }
    uniforms |= inking.spot_uniforms(canvas)
    uniforms["SMOOTHED"] = frame.has_normals and o.smoothing > 0
    if uniforms["SMOOTHED"]:
        sigma = (5 if frame.depth_noise else 2.2) * o.smoothing
        uniforms |= smoothing.broad_uniforms(canvas, sigma)
        if "coarse_normals" in uniforms:
            uniforms["screen_curvature"] = smoothing.screen_curvature(canvas, sigma)
    if canvas.is_photo:
        if o.bands == "auto":
            _, uniforms["color_texture"], uniforms["masses"] = abstraction(canvas, o.smoothing)
        else:
            image = canvas.color if o.bands or frame.given_color is None else frame.given_color
            uniforms["color_texture"] = smoothing.simplified(
                canvas, o.smoothing, (1.2, 2.2), image, frame.pictured
            )
        uniforms |= {"levels": frame.levels, "strength": o.material_tone * o.lighting}
        return uniforms | frame.cover
    unlifted = frame.surface_uniforms(canvas.settings.supersamples)  # manga keeps its blacks
    return dict(
        uniforms | canvas.light_uniforms,
        LIGHTING=o.lighting and frame.has_normals,
        DARK_OBJECTS=canvas.is_lifted,
        dark_objects=dark_flags(frame) if canvas.is_lifted else None,
        **{name: unlifted[name] for name in ALBEDOS},
        BY_AMBIENT=o.ambient is not None,
        ambient=o.ambient,
        tone_limits=frame.shared("tone limits", lambda: _tone_limits(frame)),
        EASES_TONES=frame.colors_change_with_view,
        highlight=o.highlight,
        material_tone=o.material_tone,
    )


def _widths(canvas: Canvas, o: Options) -> list[float]:
    """Of the lines of each phase; 0 for those that are off."""
    total = sum(o.edge_weights)
    if not math.isclose(total, 1, abs_tol=0.02):
        raise ValueError(f"edge_weights must sum to 1, not {total:g}")
    usual = PRINTED_WIDTH if canvas.settings.dpi else USUAL_WIDTH
    width = o.given_or("line_width", max(usual * canvas.unit, 1.2))
    return [
        width * sum(o.edge_weights[i:]) / total * (phase in o.edges)
        for i, phase in enumerate(PHASES)
    ]


def _outlines(canvas: Canvas, o: Options) -> Edges | None:
    """The lines from steps and creases."""
    frame = canvas.frame
    depth, normal, _ = _widths(canvas, o)
    if o.edge_method != "ink" or not frame.has_surface or not (depth or normal):
        return None
    widest = HEAVIEST * max(depth, normal)
    cracks = canvas.cracks(
        "styles/comic/cracks.frag",
        **frame.cover,
        widest=widest,
        outline_width=depth,
        crease_width=0.72 * normal * (not frame.depth_noise),
        heaviest=HEAVIEST,
        key_light=frame.light_uniforms(canvas.settings)["key_light"],
    )
    return inking.outlines(canvas, cracks, widest)


def _has_photo_strokes(canvas: Canvas, o: Options) -> bool:
    """Whether a photograph's features are inked, so that only its long boundaries need tracing."""
    is_inked = o.edge_method == "ink" and bool(_widths(canvas, o)[2] and o.detail)
    return canvas.is_photo and o.bands == "auto" and is_inked


def _edges(canvas: Canvas, o: Options) -> list[Edges | None]:
    """The outlines first, and then the inner lines."""
    outlines = _outlines(canvas, o)
    if o.edge_method != "ink":
        return [outlines]
    _, normal, color = _widths(canvas, o)
    density = inking.line_density(canvas, outlines)
    traced_detail = o.detail * (TRACED_SHARE if _has_photo_strokes(canvas, o) else 1)
    return [
        outlines,
        inking.marks(canvas, 0.9 * color, traced_detail, density),
        inking.bevels(canvas, 0.72 * normal, o.detail),
        inking.folds(canvas, normal, o.detail, density),
    ]


def _sobel(canvas: Canvas, o: Options, value: Texture) -> dict[str, Any]:
    if o.edge_method != "sobel" or not any(_widths(canvas, o)):
        return {"SOBEL": False}
    phases = [phase in o.edges for phase in PHASES]
    weights = [weight / sum(o.edge_weights) for weight in o.edge_weights]
    first = canvas.screen("styles/comic/sobel_geometry.frag", "rgba32f", value=value, phases=phases)
    return {"SOBEL": True, "phased": first, "phases": phases, "edge_weights": weights}


def _passes(canvas: Canvas, o: Options) -> tuple[list[Edges | None], Region, dict[str, Any]]:
    """The edges, and where and with what the last pass is drawn."""
    if o.thresholds[0] > o.thresholds[1]:
        raise ValueError(f"thresholds must be (lower, upper), not {o.thresholds}")
    if o.anchor != "page" and not (
        canvas.frame.has_surface if o.anchor == "object" else canvas.frame.has_depth
    ):
        raise ValueError(f"anchor={o.anchor!r} needs a mesh, or buffers with depth")
    edges = _edges(canvas, o)
    lines = inking.traced(canvas, *edges)
    value = _value(canvas, o, lines)
    uniforms = {
        **_sobel(canvas, o, value),
        **lines.uniforms,
        "BANDED": o.bands is not None,
        **screens.screen_of(o, _pitch(canvas)).uniforms,
        **parts.tone_uniforms(canvas),
        "line_color": o.line_color,
        "ANCHOR": ANCHORS.index(o.anchor),
        "value": value,
        "PHOTO": canvas.is_photo,
        "TONE_CELL": _tone_cell(canvas, o),
        "thresholds": o.thresholds,
        "PHOTO_STROKES": _has_photo_strokes(canvas, o),
    }
    if uniforms["PHOTO_STROKES"]:
        uniforms |= stroke_uniforms(canvas, (2 * o.detail) ** 0.5)
    return edges, canvas.near_covered(lines.texture, 2, canvas.pictured), uniforms


def _plan(canvas: Canvas, o: Options) -> Mapping[str, Layer]:
    _, within, uniforms = _passes(canvas, o)
    return canvas.layers("styles/comic/compose.frag", (*LAYERS, SHAPES), within, **uniforms)


def comic_svg(source: Source, **options: Any) -> str:
    """A manga panel as the text of an SVG file, with the layers "tones", "blacks" and "lines".

    It takes the options of `comic`. Each tone is a shape that is filled with a pattern, and each
    line is a filled outline. With `dpi`, the file has its printed size.

    >>> import npr
    >>> 'id="blacks"' in npr.comic_svg(npr.samples.knot(), size=128)
    True
    """
    from .vectors import Panel, panel_svg

    style = STYLES["comic"]
    settings, own = checked_options(
        style, {k: v for k, v in options.items() if k not in OF_THE_FRAME}
    )
    frame = open_frame(source, options.get("size"), options.get("camera"), settings.parts)
    panels = []
    for look, canvas in canvases_of(style, frame, settings, own):
        if look.style is not style:
            raise ValueError(f"a part in the style {look.style.name!r} cannot be drawn as SVG")
        for name in NOT_IN_A_PANEL:
            if (value := (settings.options | look.own)[name]) != style.defaults[name]:
                raise ValueError(f"{name}={value!r} does not apply to SVG")
        o = Options(**look.own)
        edges, within, uniforms = _passes(canvas, o)
        uniforms |= {"LAYER": len(LAYERS) + 1, "TRANSPARENT": False}
        flat = canvas.picture("styles/comic/compose.frag", within, **uniforms)
        lines = inking.tracing(canvas, edges)
        panels.append(Panel(canvas, o, flat, lines, screens.screen_of(o, _pitch(canvas))))
    return panel_svg(panels)


def comic_pdf(source: Source, **options: Any) -> bytes:
    """The panel of `comic_svg` as the bytes of a PDF file, all in vectors.

    >>> import npr
    >>> npr.comic_pdf(npr.samples.knot(), size=128, dpi=300)[:4]
    b'%PDF'
    """
    from ..._io.pdf import vector_pdf

    return vector_pdf(comic_svg(source, **options))


def _line_kinds(own: Mapping[str, Any]) -> dict[str, tuple[str, dict[str, Any]]]:
    names = "outlines", "creases", "details"
    return {name: ("lines", {"edges": PHASES[: 1 + number]}) for number, name in enumerate(names)}


register(
    comic,
    _plan,
    LAYERS,
    has_tones=True,
    stages={"lines": "lines", "unlined": "tone", "greys": SHAPES},
    line_kinds=_line_kinds,
    main=("blacks", "detail", "dot_size", "line_width"),
)
