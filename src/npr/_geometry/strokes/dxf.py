"""A drawing as DXF, for CAD programs and cutters. Each kind of stroke is a layer."""

from __future__ import annotations

import io
from typing import Any

import numpy as np

from ..._base.checks import Array
from .pen import CLOSED, COLOR_COLUMNS, VISIBLE, WIDTH
from .plate import Plate
from .svg import printable

OFF_CIRCLE = 0.03  # mm by which the points of a circle or an arc may miss it
FEWEST_ON_ARC, WIDEST_FACET = 6, 0.3  # points, and radians between two
HIDDEN_PATTERN = (3.0, 2.0, -1.0)  # mm: its length, a dash and a gap
CAP_HEIGHT = 0.71  # ems. DXF gives the size of text by its capitals.


def _arc(points: Array) -> tuple[Array, float, Array] | None:
    """The centre, the radius and each point's angle, if the points lie closely along a circle."""
    if len(points) < FEWEST_ON_ARC:
        return None
    own = points - (middle := points.mean(axis=0))
    terms = np.column_stack([2 * own, np.ones(len(own))])
    centre = np.linalg.lstsq(terms, (own**2).sum(axis=1), rcond=None)[0][:2]
    radii, angles = np.hypot(*(own - centre).T), np.unwrap(np.arctan2(*(own - centre).T[::-1]))
    turns = np.diff(angles) * np.sign(angles[-1] - angles[0])
    is_round = np.ptp(radii) < 2 * OFF_CIRCLE and np.ptp(angles) > 2 * WIDEST_FACET
    if not (is_round and turns.min() > -1e-6 and turns.max() < WIDEST_FACET):
        return None
    return middle + centre, float(radii.mean()), np.degrees(angles)


def _add_stroke(space: Any, points: Array, is_closed: bool, attributes: dict[str, Any]) -> None:
    if (arc := _arc(points)) is None:
        listed = points[: -1 if is_closed else None].tolist()
        space.add_lwpolyline(listed, close=is_closed, dxfattribs=attributes)
    elif is_closed:
        space.add_circle(arc[0].tolist(), arc[1], dxfattribs=attributes)
    else:
        space.add_arc(arc[0].tolist(), arc[1], arc[2].min(), arc[2].max(), dxfattribs=attributes)


def _color(color: Any) -> dict[str, int]:
    """Black is left to the program, which shows it white on a dark screen."""
    packed = int(np.rint(255 * np.asarray(color)) @ (1 << 16, 1 << 8, 1))
    return {"true_color": packed} if packed else {}


def as_dxf(plate: Plate, is_dashed: bool) -> bytes:
    """Hidden lines come whole, and with `is_dashed` they get a line type. Y runs up."""
    try:
        import ezdxf
    except ImportError:
        raise ValueError(".dxf needs: pip install 'npr-render[dxf]'") from None
    from ezdxf.enums import TextEntityAlignment
    from ezdxf.lldxf.const import VALID_DXF_LINEWEIGHTS

    document = ezdxf.new("R2010", units=ezdxf.units.MM if plate.millimetres else 0)
    document.linetypes.add("HIDDEN", list(HIDDEN_PATTERN))
    space, weights = document.modelspace(), np.array(VALID_DXF_LINEWEIGHTS)
    scale = plate.millimetres[0] / plate.view[0] if plate.millimetres else 1

    def placed(points: Array) -> Array:
        return np.asarray((points * (1, -1) + (0, plate.view[1])) * scale)

    for name, strokes in plate.layers().items():
        document.layers.add(name)
        for stroke in strokes:
            attributes: dict[str, Any] = {"layer": name, **_color(stroke[0, COLOR_COLUMNS])}
            if plate.millimetres:
                hundredths = 100 * scale * stroke[:, WIDTH].mean()
                attributes["lineweight"] = int(weights[abs(weights - hundredths).argmin()])
            if is_dashed and not stroke[0, VISIBLE]:
                attributes["linetype"] = "HIDDEN"
            _add_stroke(space, placed(stroke[:, :2]), bool(stroke[0, CLOSED]), attributes)
    if plate.labels:
        document.layers.add("lettering")
    for label in plate.labels:
        attributes = {"layer": "lettering", "rotation": label.angle, **_color(label.color)}
        for line, start in zip(label.lines, placed(label.starts).tolist(), strict=True):
            # In DXF, two percent signs and a caret start codes.
            plain = printable(line).replace("%%", "%%%%%%").replace("^", "^ ")
            text = space.add_text(
                plain, height=CAP_HEIGHT * label.em * scale, dxfattribs=attributes
            )
            text.set_placement(start, align=TextEntityAlignment[label.align.upper()])
    document.write(file := io.StringIO())
    return file.getvalue().encode()
