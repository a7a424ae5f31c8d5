"""Line drawings as pixels."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Annotated, Any

import numpy as np

from .. import _core
from .._base import checks
from .._base.checks import Array
from .._base.color import Color
from .._base.images import as_image, with_alpha
from .._base.options import FLAG, Offering, Options
from .._effects import inking
from .._effects.image_strokes import TAGGED_KINDS
from .._effects.paper import paper_uniforms
from .._frame.canvas import ON_NOTHING, OVERHANG, Canvas
from .._frame.passes import Layer, picture, run
from .._geometry.strokes import pen, sketch, tracing
from .._geometry.strokes.labels import with_leaders
from .._geometry.strokes.polylines import FIRST, KINDS, LAST
from .._geometry.strokes.tracing import DEFAULT_KINDS
from .._gpu.graph import EMPTY, EVERYWHERE, Draw, Pass, Texture, upload
from .._io.sources import Source
from .._render.common import Common, Unpack
from .._render.outputs import planned
from .._render.pages import Page, strokes_on
from .._render.registry import STYLES, register
from .._render.rendering import draw
from .._render.strokes import traced_in

# A fast frame finds these kinds in the image, and draws them with these presets. It traces strokes
# as "best" does for any others, and for any of these options.
IMAGE_KINDS, EVEN_PRESETS = (*TAGGED_KINDS, "color"), ("pen", "technical")
STROKE_OPTIONS = (
    *("hidden", "hatching", "scale", "crease_angle", "simplify", "pressure", "taper", "flare"),
    *("fade", "wiggle", "overshoot", "repeats", "dashes", "cap", "join", *sketch.OPTIONS),
)
BARE = "lines over nothing"


def _over(name: str, value: Any) -> Any:
    return (
        value
        if value is None or isinstance(value, (str, Mapping))
        else as_image(name, checks.numeric(name, value))
    )


def lines(
    source: Source,
    *,
    kinds: Annotated[
        str | Sequence[str],
        tracing.OPTIONS["kinds"],
        'Any of "silhouette", "contour", "boundary", "crease", "crease_ridge", "crease_valley", '
        '"material", "seam", "intersection", "suggestive", "ridge", "valley", '
        '"apparent_ridge", "color", "spot", "section", "terminator" and "shadow".',
    ] = DEFAULT_KINDS,
    hidden: Annotated[
        bool | str | None, tracing.OPTIONS["hidden"], '"dashed" or "faint" keeps hidden lines.'
    ] = None,
    hatching: Annotated[bool, FLAG, "Adds straight strokes that carry the shading."] = False,
    detail: Annotated[
        float,
        tracing.OPTIONS["detail"],
        "How many lines of colour and of the kinds that fade are drawn, 0..1.",
    ] = 0.5,
    scale: Annotated[
        float | None,
        tracing.OPTIONS["scale"],
        "Smooths their curvature over this fraction of the whole scene's size. By default each "
        "object is smoothed over 0.005 of its own size.",
    ] = None,
    crease_angle: Annotated[
        float | None,
        tracing.OPTIONS["crease_angle"],
        "Edges sharper than this many degrees are creases. By default, hard edges and bevels "
        "are, and the facets of a curve are not.",
    ] = None,
    simplify: Annotated[
        float, tracing.OPTIONS["simplify"], "How far a stroke may move to save points, in pixels."
    ] = 0.1,
    max_strokes: Annotated[
        int | None,
        sketch.OPTIONS["max_strokes"],
        "Joins the lines into long, smooth strokes, and keeps at most this many of them.",
    ] = None,
    skill: Annotated[
        float,
        sketch.OPTIONS["skill"],
        "Below 1, it makes a person's errors of proportion and placing. 0.3 is an amateur's.",
    ] = 1.0,
    preset: Annotated[
        str,
        pen.OPTIONS["preset"],
        '"technical", "pen", "brush" or "sketch". It fills the options below that are None.',
    ] = "pen",
    line_width: Annotated[
        float | Mapping[str, float] | None,
        pen.OPTIONS["line_width"],
        "The width of all lines in pixels, or a dict with a width for each kind.",
    ] = None,
    line_color: Annotated[Color, pen.OPTIONS["line_color"], "The colour of all lines."] = (
        0.0,
        0.0,
        0.0,
    ),
    depth_cue: Annotated[
        float | None, pen.OPTIONS["depth_cue"], "How much nearer lines are wider, 0..1."
    ] = None,
    by_strength: Annotated[
        float | None, pen.OPTIONS["by_strength"], "How much weak lines are thinner, 0..1."
    ] = None,
    pressure: Annotated[
        float | None, pen.OPTIONS["pressure"], "How much the width wanders, 0..1."
    ] = None,
    taper: Annotated[float | None, pen.OPTIONS["taper"], "How much free ends thin, 0..1."] = None,
    flare: Annotated[float | None, pen.OPTIONS["flare"], "How much free ends widen, 0..1."] = None,
    fade: Annotated[float | None, pen.OPTIONS["fade"], "How much free ends pale, 0..1."] = None,
    wiggle: Annotated[
        float | None, pen.OPTIONS["wiggle"], "How far the line wanders, in pixels."
    ] = None,
    overshoot: Annotated[
        float | None, pen.OPTIONS["overshoot"], "How far it runs past ends and corners, in pixels."
    ] = None,
    repeats: Annotated[
        int | None,
        pen.OPTIONS["repeats"],
        "How many times each stroke is drawn, with another wiggle.",
    ] = None,
    roughness: Annotated[
        float | None,
        pen.OPTIONS["roughness"],
        "How much the paper's tooth breaks the line up, 0..1.",
    ] = None,
    dashes: Annotated[
        tuple[float, float] | None, pen.OPTIONS["dashes"], "(dash, gap) in pixels."
    ] = None,
    cap: Annotated[str, pen.OPTIONS["cap"], '"round", "butt" or "square".'] = "round",
    join: Annotated[str, pen.OPTIONS["join"], '"round", "miter" or "bevel".'] = "round",
    over: Annotated[
        Any,
        Offering(_over, (None, "color", "anime", "toon", "gooch", "watercolor")),
        'What to draw on: the name of a style or "color", a dict with the name under "style" '
        "and its options, or an image array of the same size.",
    ] = None,
    **common: Unpack[Common],
) -> Array:
    """A line drawing. From buffers and photographs, lines follow edges in the image.

    The source may also be a `Drawing`, whose strokes are then drawn as they are.

    Lights and shadows apply to `hatching`, the last two kinds, and the picture under `over`.

    >>> import npr
    >>> npr.lines(npr.samples.machine_part(), size=200, preset="technical", hidden="dashed").shape
    (200, 200, 3)
    """
    return draw(lines, locals())


def _drawn(canvas: Canvas, o: Options, styled: pen.Pen) -> Texture:
    index = np.flatnonzero(~styled.flagged(LAST))
    if not len(index):
        return EMPTY
    points = styled.table[:, [pen.X, pen.Y, pen.WIDTH, pen.OPACITY]] * [1, 1, 0.5, 1]
    neighbours = np.zeros((len(index), 4))
    if (o.cap, o.join) != ("round", "round"):
        ahead = points[index + 1, :2] - points[index, :2]
        ahead /= np.maximum(np.hypot(*ahead.T), 1e-9)[:, None]
        neighbours = np.hstack([-np.roll(ahead, 1, axis=0), np.roll(ahead, -1, axis=0)])
        first, last = (
            np.flatnonzero(styled.flagged(FIRST)[index]),
            np.flatnonzero(styled.flagged(LAST)[index + 1]),
        )
        closed = styled.table[index[first], pen.CLOSED, None]
        neighbours[first, :2], neighbours[last, 2:] = -ahead[last] * closed, ahead[first] * closed
    uniforms = {**canvas.uniforms, "CAP": pen.CAPS.index(o.cap), "JOIN": pen.JOINS.index(o.join)}
    columns = (points[index], points[index + 1], neighbours, styled.table[index, pen.COLOR_COLUMNS])
    attributes = tuple(
        _core.buffer(np.ascontiguousarray(c, np.float32).repeat(6, axis=0)) for c in columns
    )
    strokes = Draw(
        "styles/lines/stroke.frag",
        uniforms,
        "styles/lines/stroke.vert",
        attributes=attributes,
        count=6 * len(index),
        blend="max",
    )
    return Pass(canvas.size, ["rgba8"], [strokes]).outputs()[0]


def _under(canvas: Canvas, over: Any) -> Texture:
    if isinstance(over, (str, Mapping)):
        output = planned(canvas.frame, replace(canvas.settings, rows=None), over)
        if output.texture is not None and output.texture.format == "rgba8":
            return output.texture
        over = as_image("over", run([output])[0])
    if over.shape[1::-1] != canvas.size:
        raise ValueError(
            "over must be {} x {} like the drawing, not {} x {}".format(
                *canvas.size, *over.shape[1::-1]
            )
        )
    return upload(with_alpha(over), "rgba8")


def _needs_strokes(given: Options, layer: str) -> bool:
    """Whether something is asked for that only whole strokes can give, even in a fast frame."""
    defaults = STYLES["lines"].checked_defaults
    has_stroke_options = any(getattr(given, name) != defaults[name] for name in STROKE_OPTIONS)
    kinds = {layer} if layer else set() if given.kinds == defaults["kinds"] else set(given.kinds)
    return has_stroke_options or given.preset not in EVEN_PRESETS or not kinds <= set(IMAGE_KINDS)


def _found_in_image(canvas: Canvas, o: Options, layer: str) -> inking.Lines:
    frame = canvas.frame
    wanted = set(o.kinds) & {layer} if layer else set(o.kinds)
    widths = {kind: o.widths[kind] * (kind in wanted) for kind in (*IMAGE_KINDS, "valley")}
    widths["crease"] *= not frame.depth_noise
    bevels = inking.bevels(canvas, widths["crease"], o.detail)
    outline, of_cracks = None, [widths[kind] for kind in TAGGED_KINDS]
    if frame.has_surface and any(of_cracks):
        widest = max(of_cracks) * 2 ** (1.5 * o.depth_cue)
        own = {"widths": of_cracks, "by_strength": o.by_strength, "depth_cue": o.depth_cue}
        own["NPR_FINDS_BEVELS"] = not bevels  # narrow ones, up to two pixels from the edge pixels
        cracks = canvas.cracks("styles/lines/cracks.frag", 2, **canvas.cover, **own, widest=widest)
        outline = inking.outlines(canvas, cracks, widest)
    weight = pen.PHOTO_WEIGHT if canvas.is_photo and o.thinning else 1
    marks = inking.marks(canvas, weight * widths["color"], o.detail, EMPTY)
    # With no tone, a lone rounded subject has little but its folds to show its form.
    folds = inking.folds(canvas, widths["valley"], o.detail, EMPTY, is_needed=not frame.environment)
    return inking.traced(canvas, outline, marks, bevels, folds, on_bare_paper=True)


def _own_lines(canvas: Canvas) -> pen.OwnLines:
    """Those of the materials, and none on the parts that another plan draws."""
    own = pen.OwnLines.of_materials(canvas.frame.constants.table)
    if not (rows := canvas.settings.rows):
        return own
    ids = np.arange(max(len(rows.standing), len(own.widths)))
    colors, factors, _ = own.at(ids - 1)
    return pen.OwnLines(
        np.where(rows.sets_color, -1, colors),
        np.where(rows.sets_width, 1, factors),
        np.where(rows.owns(ids), -1, 0),
    )


def _check_for_a_drawing(o: Options) -> None:
    defaults = STYLES["lines"].checked_defaults
    for name in [name for name in tracing.OPTIONS if name not in ("kinds", "hidden")]:
        if getattr(o, name) != defaults[name]:
            raise ValueError(f"{name} finds lines, and a Drawing has its own; give it to strokes")
    if isinstance(o.over, (str, Mapping)):
        raise ValueError("a Drawing can be drawn over an image, but has no source for a style")


def _stroked(canvas: Canvas, o: Options, layer: str) -> Texture:
    alone = replace(canvas.settings, rows=None, background=None)  # Plans share what they trace.
    key, frame = ("strokes", alone, *(getattr(o, name) for name in tracing.OPTIONS)), canvas.frame
    if isinstance(frame, Page):
        _check_for_a_drawing(o)
        traced = strokes_on(frame, canvas.unit, o)
        hidden, own_lines = o.hidden or frame.drawing._hidden, frame.drawing._own_lines
    else:
        traced = canvas.shared(key, lambda: traced_in(canvas, o))
        hidden, own_lines = o.hidden, _own_lines(canvas)
    sketched = canvas.shared(
        (key, o.max_strokes, o.skill), lambda: sketch.sketched(traced, o, canvas.size, alone.seed)
    )
    sketched = with_leaders(sketched, frame.labels) if isinstance(frame, Page) else sketched
    styled = pen.styled(sketched, o, hidden, alone.seed, own_lines)
    if layer:
        styled = pen.Pen(styled.table[styled.table[:, pen.KIND] == KINDS.index(layer)])
    return _drawn(canvas, o, styled)


def _composer(canvas: Canvas, given: Options, layer: str) -> Callable[..., Texture]:
    """It makes the last pass, with any uniforms changed."""
    o = pen.resolved(given, canvas.unit)
    is_in_image = canvas.is_fast and not (
        _needs_strokes(given, layer) or isinstance(canvas.frame, Page) or canvas.frame.has_sections
    )
    if canvas.is_fast and not is_in_image:
        best = replace(canvas.settings, quality="best")
        canvas = Canvas(canvas.frame, best, canvas.thinning, lifts_darks=True)
    uniforms: dict[str, Any] = {"IS_TRACED": is_in_image, "line_color": o.line_color}
    uniforms |= {"TEXTURED": o.roughness > 0, "roughness": o.roughness}
    uniforms["OVER"], within = o.over is not None and not layer, EVERYWHERE
    if is_in_image:
        uniforms |= _found_in_image(canvas, o, layer).uniforms
        within = EVERYWHERE if uniforms["OVER"] else uniforms["lines"].region
    else:
        uniforms["strokes"] = _stroked(canvas, o, layer)
    uniforms |= (
        paper_uniforms(canvas, "drawing", (1, 1, 1), 1)
        if o.roughness
        else {"ON_SURFACE": False, "FULL_PAPER": False}
    )
    if uniforms["OVER"]:
        uniforms["under"] = _under(canvas, o.over)
    return partial(canvas.picture, "styles/lines/compose.frag", within, **uniforms)


def _plan(canvas: Canvas, o: Options) -> dict[str, Layer]:
    composer = cache(partial(_composer, canvas, o))

    def drawn(layer: str, **changes: Any) -> Texture:
        return composer(layer)(**changes)

    layers: dict[str, Layer] = {name: partial(drawn, name) for name in ("", *KINDS)}
    layers[BARE] = partial(drawn, "", OVER=False)
    if isinstance(page := canvas.frame, Page) and page.labels:
        from .._effects.lettering.writing import lettered

        layers[""] = picture(canvas, drawn(""))._replace(
            finish=partial(lettered, labels=page.labels)
        )
    if canvas.settings.rows:
        layers |= {OVERHANG + own: partial(drawn, own, **ON_NOTHING, OVER=False) for own in layers}
    return layers


register(
    lines,
    _plan,
    KINDS,
    main=("preset", "line_width", "detail", "hidden", "hatching"),
    of_the_page=tuple(sketch.OPTIONS),
    stages={"lines": BARE},
    line_kinds=lambda own: {kind: (kind, {}) for kind in (*own["kinds"], "hatching", "leader")},
)
