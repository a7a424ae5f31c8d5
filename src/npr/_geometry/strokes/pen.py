"""Stroke styles: from bare polylines to ones with a width and an opacity at every point."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ..._base import checks
from ..._base.checks import Array
from ..._base.options import (
    COLOR,
    FRACTION,
    LINE_WIDTH,
    Check,
    Choice,
    Number,
    Numbers,
    Offering,
    Optional,
    Options,
    Pixels,
)
from ..._scene.constants import LINE_TEXEL, TEXELS
from .polylines import (
    FADING,
    FILLS,
    FIRST,
    FREE,
    KINDS,
    LAST,
    between,
    corners,
    cut_where,
    spread,
    steps_of,
    stroke_numbers,
)
from .rounding import rounded
from .spacing import spaced
from .traced import NO_FACE, Traced

CAPS, JOINS = ("round", "butt", "square"), ("round", "miter", "bevel")
_PLAIN = {
    "line_width": 1.5,
    "taper": 0,
    "flare": 0,
    "wiggle": 0,
    "overshoot": 0,
    "fade": 0,
    "repeats": 1,
}
_PLAIN |= {"depth_cue": 0, "by_strength": 0, "pressure": 0, "roughness": 0}
# Lengths are for 512 x 512.
PRESETS: dict[str, dict[str, float]] = {
    "technical": _PLAIN,
    "pen": _PLAIN | {"line_width": 1.7, "taper": 0.8, "by_strength": 0.7, "depth_cue": 0.2},
    "brush": _PLAIN
    | {
        "line_width": 4,
        "taper": 1,
        "by_strength": 0.6,
        "pressure": 0.65,
        "wiggle": 0.5,
        "depth_cue": 0.3,
    },
    "sketch": _PLAIN
    | {
        "line_width": 1.3,
        "taper": 0.5,
        "by_strength": 0.5,
        "pressure": 0.4,
        "wiggle": 1.8,
        "overshoot": 6,
        "fade": 0.4,
        "repeats": 3,
        "roughness": 0.55,
    },
}
_WEIGHTS = {
    "silhouette": 1.45,
    "crease": 0.75,
    "crease_ridge": 0.75,
    "crease_valley": 0.75,
    "material": 0.6,
    "seam": 0.6,
    "intersection": 0.75,
    "color": 0.65,
    "spot": 0.42,
    "hatching": 0.45,
    "terminator": 0.5,
    "shadow": 0.5,
    "section": 0.5,
    "leader": 0.5,
}
HIDDEN_DASHES, HIDDEN_WEIGHT = (5, 3.5), 0.7
THINNEST_RECEDING = 0.35  # as in lib/layout.glsl
PHOTO_WEIGHT = 1.9  # a photograph's edges of colour are its outlines
FREEHAND_WEIGHT, BOLDER_OUTLINE = 1.35, 1.25  # The second is for a pen that can thin.
NIB_ANGLE, NIB_SWING, NIB_ARM = -0.6, 0.27, 4  # radians; a share of the width; and steps
THINNEST_FILL = 1.3  # pixels; its strokes are at least one apart
FAINT = 0.3
FAINTEST = 0.15  # strength
UNSEEN = 0.04  # pixels by which an edge of a stroke may move, to save points

# Columns of the table of points. Those before ONE_EACH are interpolated along a stroke.
X, Y, LOCAL, DEPTH, STRENGTH, WIDTH, OPACITY, ONE_EACH = 0, 1, slice(2, 5), 5, 6, 7, 8, 9
KIND, VISIBLE, CLOSED, PLACE, COLOR_COLUMNS = 9, 10, 11, 12, slice(13, 16)


def _widths(name: str, value: Any) -> Any:
    if isinstance(value, Mapping):
        return tuple(
            (checks.choice(name, k, KINDS), Number(0, 128)(name, v)) for k, v in value.items()
        )
    return LINE_WIDTH(name, value)


OPTIONS: dict[str, Check] = {
    "preset": Choice(tuple(PRESETS)),
    "line_width": Offering(_widths, LINE_WIDTH),
    "line_color": COLOR,
    **dict.fromkeys(
        ("taper", "flare", "fade", "depth_cue", "by_strength", "pressure", "roughness"),
        Optional(FRACTION),
    ),
    **dict.fromkeys(("wiggle", "overshoot"), Optional(Pixels(0, 256))),
    "repeats": Optional(Number(1, 16, whole=True)),
    "dashes": Optional(Numbers(2, Number(0.5, 4096))),
    "cap": Choice(CAPS),
    "join": Choice(JOINS),
}


class OwnLines(NamedTuple):
    """What parts say of their own lines. There is a row for each id, and higher ids share the last.
    A negative value leaves the choice to the options."""

    colors: Array  # (n, 3)
    factors: Array  # on the width of outlines
    widths: Array  # in pixels, of all its lines

    @classmethod
    def of_materials(cls, table: Array) -> OwnLines:
        """From the object table."""
        rows = np.vstack([(-1, -1, -1, 1), table[:, LINE_TEXEL]])
        return cls(rows[:, :3], rows[:, 3], np.full(len(rows), -1.0))

    def at(self, meshes: Array) -> OwnLines:
        return OwnLines(*(own.take(meshes + 1, axis=0, mode="clip") for own in self))


NO_OWN_LINES = OwnLines.of_materials(np.zeros((0, TEXELS, 4)))


class Pen(NamedTuple):
    """A table of points, with a PLACE that marks where each stroke begins and ends."""

    table: Array

    def flagged(self, flag: int) -> Array:
        return np.asarray(self.table[:, PLACE].astype(int) & flag > 0)

    def steps(self) -> Array:
        """The length from each point to the next; 0 at a stroke's last."""
        return steps_of(self.table[:, :2], self.table[:, PLACE])

    def between(self, index: Array, share: Array) -> Array:
        return between(self.table, index, share, ONE_EACH)

    def refined(self, counts: Array) -> Pen:
        index, within = spread(counts)
        table = self.between(index, within / counts[index])
        table[within > 0, PLACE] = 0
        return Pen(table)

    def from_ends(self) -> tuple[Array, Array]:
        """Each point's distance from the nearest free end, and its stroke's length."""
        steps = self.steps()
        walked = np.cumsum(steps) - steps
        stroke = np.cumsum(self.flagged(FIRST)) - 1
        first, last = (np.flatnonzero(self.flagged(flag))[stroke] for flag in (FIRST, LAST))
        free = self.flagged(FREE)
        distances = [
            np.where(free[end], abs(walked - walked[end]), np.inf) for end in (first, last)
        ]
        return np.minimum(*distances), walked[last] - walked[first]

    def tangents(self) -> Array:
        ahead = np.diff(self.table[:, :2], axis=0, append=0) * ~self.flagged(LAST)[:, None]
        ahead /= np.maximum(np.hypot(*ahead.T), 1e-9)[:, None]
        both = ahead + np.roll(ahead, 1, axis=0)
        return np.asarray(both / np.maximum(np.hypot(*both.T), 1e-9)[:, None])


def _waves(local: Array, random: np.random.Generator, length: float, count: int) -> Array:
    """Smooth noise of about -1..1, fixed to the surface."""
    ways = random.normal(size=(3, 4 * count)) * 2 * np.pi / length / 1.7
    return np.asarray(
        np.sin(local @ ways + 7 * random.random(4 * count)).reshape(-1, count, 4).sum(axis=2) / 2
    )


def _dashed(pen: Pen, chosen: Array, dashes: tuple[float, float], pixel_width: float) -> Array:
    """The pieces of the chosen strokes. Dashes are counted in space, along the axis that a stroke
    follows most, so they stay where they are as the camera moves."""
    index = np.flatnonzero(chosen & ~pen.flagged(LAST))
    start, end = pen.table[index, LOCAL], pen.table[index + 1, LOCAL]
    axis = np.arange(len(index)), (abs(end - start) * [1, 1.01, 0.99]).argmax(axis=1)
    a, b = (ends[axis] / (pixel_width * sum(dashes)) for ends in (start, end))
    low, high = np.floor(np.minimum(a, b)), np.floor(np.maximum(a, b))
    segment, within = spread(np.minimum(high - low, 20_000).astype(int) + 1)
    period = np.where((b >= a)[segment], low[segment] + within, high[segment] - within)
    bounds = (period + np.array([[0], [dashes[0] / sum(dashes)]]) - a[segment]) / np.where(
        a == b, 1e-12, b - a
    )[segment]
    shares = np.sort(bounds, axis=0).clip(0, 1)
    index, shares = index[segment][shares[1] > shares[0]], shares[:, shares[1] > shares[0]]
    joined = (shares[0] == 0) & (np.roll(shares[1], 1) == 1) & (np.roll(index, 1) == index - 1)
    pairs = np.stack([pen.between(index, share) for share in shares], axis=1)
    pairs[:, :, CLOSED] = 0
    pairs[:, 0, PLACE], pairs[:, 1, PLACE] = FIRST, LAST * ~np.roll(joined, -1)
    return np.asarray(pairs[np.column_stack([~joined, np.ones_like(joined)])])


def _split_at_corners(pen: Pen) -> Pen:
    """So that each side of a corner can overshoot it."""
    ahead = np.diff(pen.table[:, :2], axis=0, append=0)
    steps = pen.steps()
    turn = (ahead * np.roll(ahead, 1, axis=0)).sum(axis=1) < 0.6 * steps * np.roll(steps, 1)
    corner = turn & (np.minimum(steps, np.roll(steps, 1)) > 6)
    index, within = spread(1 + corner)
    table = pen.table[index]
    table[corner[index], PLACE] = np.where(within, FIRST, LAST)[corner[index]]
    straight = (steps > 6) | (np.roll(steps, 1) > 6)
    table[:, PLACE] = table[:, PLACE].astype(int) | FREE * (straight[index] & (table[:, PLACE] > 0))
    table[:, CLOSED] = 0
    return Pen(table)


def resolved(o: Options, unit: float) -> Options:
    """The options, with those left unset taken from the preset."""
    preset = {
        k: v * unit if k in ("line_width", "wiggle", "overshoot") else v
        for k, v in PRESETS[o.preset].items()
    }
    usual = max(preset["line_width"], min(PRESETS[o.preset]["line_width"], 1))
    o.automatic |= preset | {"line_width": usual}
    widths = {kind: usual * _WEIGHTS.get(kind, 1) for kind in KINDS}
    widths["spot"] = max(widths["spot"], THINNEST_FILL)
    if o.line_width is not None:
        widths |= (
            dict(o.line_width)
            if isinstance(o.line_width, tuple)
            else dict.fromkeys(KINDS, o.line_width)
        )
    return Options(
        **preset
        | {k: v for k, v in vars(o).items() if v is not None or k not in preset}
        | {"widths": widths, "thinning": o.line_width is None}
    )


def _shaped(pen: Pen, o: Options, unit: float) -> Pen:
    table = pen.table
    near_end, length = pen.from_ends()
    along = np.minimum(
        near_end / np.minimum(0.45 * length + 1e-9, (9 + 3 * table[:, WIDTH] / unit) * unit), 1
    )
    table[:, WIDTH] *= (1 - 0.88 * o.taper * (1 - along) ** 2) * (
        1 + 1.5 * o.flare * (1 - along) ** 2
    )
    table[:, WIDTH] *= (1 - 0.8 * o.by_strength * (1 - np.sqrt(table[:, STRENGTH]))) * 2 ** (
        -1.5 * o.depth_cue * table[:, DEPTH]
    )
    if o.by_strength:  # the faintest vanish, so that a line fades in and does not pop
        table[:, WIDTH] *= np.sqrt(np.minimum(table[:, STRENGTH] / FAINTEST, 1))
    table[:, OPACITY] *= 1 - o.fade * (1 - along)
    return pen


def _by_nib(t: Traced) -> Array:
    """An outline swells and thins as it turns, as it would from a flexible nib."""
    rows, weights = np.flatnonzero(t.is_of("silhouette", "contour")), np.ones(len(t.place))
    stroke = stroke_numbers(t.place)[rows]
    first, last = (np.flatnonzero(t.place & end)[stroke] for end in (FIRST, LAST))
    x, y = (t.page[np.minimum(rows + NIB_ARM, last)] - t.page[np.maximum(rows - NIB_ARM, first)]).T
    weights[rows] += NIB_SWING * np.cos(2 * (np.arctan2(y, x) - NIB_ANGLE))
    return weights


def _only(t: Traced, widths: Array, kept: Array) -> tuple[Traced, Array]:
    if kept.all():
        return t, widths
    return t.where(kept), widths[cut_where(t.place, 0 - ~kept)[0]]


def styled(
    traced: Traced, o: Options, hidden: str | None, seed: int, own_lines: OwnLines = NO_OWN_LINES
) -> Pen:
    """`o` is resolved."""
    t, unit = traced, traced.unit
    widths = np.array([o.widths[kind] for kind in KINDS])[t.kind] * np.where(
        t.visible, 1, HIDDEN_WEIGHT
    )
    if o.thinning:  # A draughtsman has one pen for all that is hidden.
        widths = np.where(t.visible, widths, HIDDEN_WEIGHT * o.widths["contour"])
    if o.thinning and t.is_freehand:  # A person draws with one pen.
        widths = np.where(t.is_of(*FILLS), widths, FREEHAND_WEIGHT * o.widths["contour"])
    elif o.thinning and (t.face == NO_FACE).all() and not t.is_of("silhouette").any():
        widths[t.is_of("color", "material")] *= PHOTO_WEIGHT
    if o.thinning:
        widths *= np.maximum(np.sqrt(t.nearness), THINNEST_RECEDING)
    own = own_lines.at(t.mesh)
    widths *= np.where(t.is_of("color", *FADING, *FILLS), 1, own.factors)
    widths = np.where(own.widths > 0, own.widths, widths)
    t, widths = _only(t, widths, widths > 0)
    if len(widths) and not t.is_freehand:
        t, widths = rounded(t, widths, o.preset == "technical")
    # An even pen cannot thin.
    is_spaced = o.thinning and o.by_strength and len(widths) and not t.is_freehand
    if is_spaced:
        t, widths = spaced(t, widths * np.where(t.is_of("silhouette"), BOLDER_OUTLINE, 1))
        widths *= _by_nib(t)
    # Lines that another plan draws are left out last, or those that meet them would taper.
    t, widths = _only(t, widths, own_lines.at(t.mesh).widths != 0)
    colors = np.where(own_lines.colors < 0, o.line_color, own_lines.colors)
    opacity = np.where(t.visible | (hidden != "faint"), 1, FAINT)
    pen = Pen(
        np.column_stack(
            [
                t.page,
                t.local,
                t.depth,
                t.strength,
                widths,
                opacity,
                t.kind,
                t.visible,
                t.closed,
                t.place,
                colors.take(t.mesh + 1, axis=0, mode="clip"),
            ]
        )
    )
    if not len(pen.table):
        return pen
    if o.overshoot:
        pen = _split_at_corners(pen)
        outward = (pen.flagged(LAST) * 1.0 - pen.flagged(FIRST)) * pen.flagged(FREE)
        pen.table[:, :2] += (
            pen.tangents() * (outward * np.minimum(o.overshoot, 0.25 * pen.from_ends()[1]))[:, None]
        )
    if o.wiggle or o.pressure or o.taper or o.flare or o.fade:
        short = o.wiggle or o.pressure or np.roll(near := pen.from_ends()[0] < 30 * unit, -1) | near
        pen = pen.refined(np.where(short, np.ceil(pen.steps() / (4 * unit)), 1).clip(1).astype(int))
    pen = _shaped(pen, o, unit)

    random, passes = np.random.default_rng(seed), list[Array]()
    for _ in range(o.repeats):
        table = pen.table.copy()
        if o.wiggle or o.pressure:
            noise = _waves(table[:, LOCAL], random, 75 * unit * t.pixel_width, 3)
            table[:, :2] += o.wiggle * noise[:, :2]
            table[:, WIDTH] *= 2 ** (o.pressure * noise[:, 2])
        table[:, OPACITY] *= 0.7 if passes else 1
        passes.append(table)
    pen = Pen(np.vstack(passes))
    if is_spaced and not (o.fade or o.dashes or hidden):
        table = pen.table
        pen = Pen(table[corners(table[:, :2], table[:, WIDTH] / 2, table[:, PLACE], UNSEEN)])
    hidden_dashes = (
        (HIDDEN_DASHES[0] * unit, HIDDEN_DASHES[1] * unit) if hidden == "dashed" else o.dashes
    )
    seen = pen.table[:, VISIBLE] > 0
    parts = [
        _dashed(pen, chosen, dashes, t.pixel_width) if dashes else pen.table[chosen]
        for chosen, dashes in ((seen, o.dashes), (~seen, hidden_dashes))
    ]
    return Pen(np.vstack(parts))
