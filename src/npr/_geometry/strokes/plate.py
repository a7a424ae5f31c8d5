"""A drawing as it goes into a vector file: styled, lettered, and placed on its sheet."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..._base import checks
from ..._base.checks import Array, Size
from ..._base.options import Options
from ..._scene.camera import Camera
from . import pen, plotting
from .labels import Label, with_leaders
from .polylines import FIRST, KINDS
from .traced import Traced

MILLIMETRES_AN_INCH = 25.4
DRAFTING_PIXEL = 0.25  # mm, at a true scale. A technical pen is then about 0.35 mm wide.
LONGEST_SIDE = 100_000  # mm


class Notes(NamedTuple):
    """What a drawing knows beside its strokes."""

    dpi: float | None = None
    metres_per_unit: float | None = None
    names: tuple[set[str], ...] = ()  # of each part
    labels: tuple[Label, ...] = ()


class Plate(NamedTuple):
    table: Array  # a pen's
    labels: tuple[Label, ...]
    o: Options
    view: tuple[float, ...]  # its size, in the units of those
    millimetres: tuple[float, ...] | None
    keeps_order: bool

    def layers(self) -> dict[str, list[Array]]:
        """The strokes of each kind. Those whose order matters are all in one."""
        layers: dict[str, list[Array]] = {}
        starts = np.flatnonzero(pen.Pen(self.table).flagged(FIRST))
        for stroke in np.split(self.table, starts)[1:]:
            name = KINDS[int(stroke[0, pen.KIND])] + "-hidden" * (not stroke[0, pen.VISIBLE])
            layers.setdefault("strokes" if self.keeps_order else name, []).append(stroke)
        return dict(sorted(layers.items()))


def millimetres_a_pixel(camera: Camera, scale: object, metres_per_unit: object) -> float:
    scale = checks.number("scale", scale, 0, above=True)
    if not camera.is_orthographic:
        raise ValueError(
            "a true scale needs an orthographic view: Orbit(orthographic=True), or --orthographic"
        )
    if metres_per_unit is None:
        raise ValueError(
            "the source has no unit; give metres_per_unit or --metres-per-unit, as 0.001 for mm"
        )
    (across, skew, _), (_, down, _), _ = camera.K
    if skew or not np.isclose(across, down, rtol=1e-6, atol=0):
        raise ValueError("scale needs a camera with square pixels")
    unit = checks.number("metres_per_unit", metres_per_unit, 0, above=True)
    return float(1000 * unit * scale / across)


def pen_options(style: dict[str, Any]) -> Options:
    for name in set(style) - set(pen.OPTIONS):
        raise TypeError(f"there is no stroke option {name!r}; there are {', '.join(pen.OPTIONS)}")
    given = {"preset": "technical", "line_color": 0.0, "cap": "round", "join": "round", **style}
    return Options(**{name: check(name, given.get(name)) for name, check in pen.OPTIONS.items()})


def enlarged(t: Traced, size: Size, pixel: float) -> tuple[Traced, float]:
    """A drawing whose pixels are so many millimetres, in drafting pixels; and the factor."""
    if not 1 <= max(size) * pixel <= LONGEST_SIDE:
        raise ValueError(
            f"at this scale the drawing is {max(size) * pixel:.3g} mm long; check its unit"
        )
    factor = pixel / DRAFTING_PIXEL
    return t._replace(page=t.page * factor, unit=1.0, pixel_width=t.pixel_width / factor), factor


def plate_of(
    drawing: Any,
    hidden: str | None,
    *,
    page: Any = None,
    scale: float | None = None,
    metres_per_unit: float | None = None,
    seed: int = 0,
    **style: Any,
) -> Plate:
    """The options are those of `Drawing.to_svg`."""
    notes, size, placing = drawing._notes, drawing.size, None
    t, labels = with_leaders(drawing._traced, notes.labels), notes.labels
    if scale is not None:
        unit = notes.metres_per_unit if metres_per_unit is None else metres_per_unit
        t, factor = enlarged(t, size, millimetres_a_pixel(drawing.camera, scale, unit))
        labels = tuple(own.moved(factor, 0) for own in labels)
        points = np.vstack([t.page, *(own.middle + np.outer((1, -1), own.reach) for own in labels)])
        placing = plotting.to_scale(DRAFTING_PIXEL, np.multiply(size, factor), points, page)
    elif metres_per_unit is not None:
        raise ValueError("metres_per_unit needs a scale, such as 1 for the true size")
    elif page is not None:
        placing = plotting.fitted(size, plotting.sheet_for(page, size))
    o, keeps_order = pen.resolved(pen_options(style), t.unit), t.exact is not None
    table = pen.styled(t, o, hidden, checks.integer("seed", seed, 0), drawing._own_lines).table
    if placing is None:
        printed = notes.dpi and tuple(side / notes.dpi * MILLIMETRES_AN_INCH for side in size)
        return Plate(table, labels, o, size, printed or None, keeps_order)
    table[:, :2] = table[:, :2] * placing.scale + placing.offset
    table[:, pen.WIDTH] *= placing.scale
    labels = tuple(own.moved(placing.scale, placing.offset) for own in labels)
    return Plate(table, labels, o, placing.sheet, placing.sheet, keeps_order)
