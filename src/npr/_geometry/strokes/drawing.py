"""The strokes of one view, and the files that they are saved as."""

from __future__ import annotations

import copy
import os
from collections.abc import Iterable
from dataclasses import fields
from pathlib import Path
from typing import Any

import numpy as np

from ..._base import checks
from ..._base.checks import Array
from ..._base.installed import default_font
from ..._io.saving import write_whole
from ..._scene.camera import Camera
from . import pen
from .plate import Notes, plate_of
from .polylines import FIRST, KINDS, LAST, corners
from .stroke import Stroke, edited
from .traced import Traced

JSON_VERSION = 1
DOODLE_SIDE, DOODLE_TOLERANCE = 255, 2.0  # as in the simplified files of Quick, Draw!


class Drawing:
    """The strokes of one view, as `npr.strokes` returns them.

    Attributes:
        strokes: A tuple of `Stroke`.
        size: (width, height).
        camera: The camera that saw them.
    """

    _own_lines = pen.NO_OWN_LINES
    _notes, _saves_itself = Notes(), True

    def __init__(
        self,
        traced: Traced,
        world: Array,
        camera: Camera,
        hidden: str | None,
    ) -> None:
        assert camera.size is not None
        self._traced, self._hidden = traced, hidden
        self.size, self.camera = camera.size, camera
        starts = np.flatnonzero(traced.place & FIRST).tolist()
        exact = traced.page if traced.exact is None else traced.exact
        columns = [
            checks.read_only(c)
            for c in (
                traced.page - 0.5,
                world,
                traced.strength,
                traced.mesh,
                traced.face,
                exact - 0.5,
            )
        ]
        self.strokes = tuple(
            Stroke(
                KINDS[traced.kind[a]],
                bool(traced.visible[a]),
                bool(traced.closed[a]),
                *(c[a:b] for c in columns),
            )
            for a, b in zip(starts, [*starts[1:], None], strict=False)
        )

    def replace(self, *, strokes: Iterable[Stroke | Any]) -> Drawing:
        """A copy with other strokes, in their order. Draw it with `npr.lines`, or save it.

        Args:
            strokes: Any of its own or another drawing's, perhaps changed by `Stroke.replace`, or
                new ones as (n, 2) points.

        >>> import npr
        >>> drawing = npr.strokes(npr.samples.snail(), max_strokes=12)
        >>> ground = [(40, 400), (470, 400)]
        >>> npr.lines(drawing.replace(strokes=[*drawing.strokes[:8], ground]), preset="brush").shape
        (512, 512, 3)
        """
        if not isinstance(strokes, Iterable):
            raise TypeError(f"strokes must be a list of strokes, not {type(strokes).__name__}")
        ends = np.cumsum([len(own.points) for own in self.strokes]).tolist()
        pairs = zip(self.strokes, ends, strict=True)
        known = {id(own.points3d): slice(end - len(own.points), end) for own, end in pairs}
        traced, world = edited(self._traced, list(strokes), known)
        other = Drawing(traced, world, self.camera, self._hidden)
        other._own_lines, other._notes = self._own_lines, self._notes
        return other

    def _with_notes(self, notes: Notes) -> Drawing:
        other = copy.copy(self)
        other._notes = notes
        return other

    def to_svg(
        self,
        *,
        page: str | tuple[float, float] | None = None,
        scale: float | None = None,
        metres_per_unit: float | None = None,
        title: str = "",
        seed: int = 0,
        **style: Any,
    ) -> str:
        """SVG with a group for each kind. `style` takes the stroke options of `npr.lines`.

        The default preset, "technical", gives centre lines of even width, as plotters need.
        Strokes are ordered so that the pen travels little between them. Those of a sketch or an
        edited drawing keep their order, in one group.

        Args:
            page: A sheet such as "A4" or "letter", or (width, height) in millimetres. The drawing
                is fitted within its margins, and the file is in millimetres. By default it is in
                pixels, or has its printed size if `npr.strokes` was given `dpi`.
            scale: Draws an orthographic view true to scale, as 0.5 for 1:2. A pixel of the pen's
                options is then 0.25 mm. On a `page` the drawing is centred, and must fit.
            metres_per_unit: For `scale`, if the model's file gives no unit or the wrong one.
        """
        from .svg import as_svg

        style |= {"page": page, "scale": scale, "metres_per_unit": metres_per_unit, "seed": seed}
        return as_svg(plate_of(self, self._hidden, **style), checks.instance("title", title, str))

    def _pdf(self, **options: Any) -> bytes:
        from ..._io.pdf import vector_pdf

        fonts = (own.font or default_font() for own in self._notes.labels for _ in own.lines)
        return vector_pdf(self.to_svg(**options), fonts)

    def _dxf(self, **options: Any) -> bytes:
        from .dxf import as_dxf

        return as_dxf(plate_of(self, self._hidden and "faint", **options), self._hidden == "dashed")

    def to_json(self) -> str:
        """An object with "version", "size", and "strokes", each with the fields of `Stroke`.
        Only a sketch or an edited drawing has "exact_points". One with lettering has "labels"."""
        import json

        names = [own.name for own in fields(Stroke)]
        if self._traced.exact is None:
            names.remove("exact_points")
        listed = [
            {name: np.asarray(getattr(s, name)).tolist() for name in names} for s in self.strokes
        ]
        whole: dict[str, Any] = {"version": JSON_VERSION, "size": self.size, "strokes": listed}
        for own in self._notes.labels:
            target = None if own.target is None else (own.target - 0.5).tolist()
            label = {"text": "\n".join(own.lines), "centre": (own.middle - 0.5).tolist()}
            label |= {"font_size": own.em, "angle": own.angle, "target": target}
            whole.setdefault("labels", []).append(label)
        return json.dumps(whole)

    def _doodle(self) -> tuple[Array, Array]:
        """Whole points from the top left corner, and whether each is the last of its stroke."""
        page, place = self._traced.page, self._traced.place
        if len(page):
            page = (page - page.min(axis=0)) * DOODLE_SIDE / max(np.ptp(page, axis=0).max(), 1e-9)
        kept = corners(page, np.zeros(len(page)), place, DOODLE_TOLERANCE)
        return np.rint(page[kept]).astype(np.int16), place[kept] & LAST > 0

    def to_ndjson(self, word: str = "") -> str:
        """One line in the simplified format of Quick, Draw!, with "word" and "drawing". The strokes
        are moved to the top left, scaled to fit 0..255, and simplified to within 2 of that."""
        import json

        points, is_last = self._doodle()
        strokes = [own.T.tolist() for own in np.split(points, np.flatnonzero(is_last) + 1)[:-1]]
        return json.dumps({"word": checks.instance("word", word, str), "drawing": strokes}) + "\n"

    def to_stroke3(self) -> Array:
        """The points of `to_ndjson` as Sketch-RNN takes them: (n, 3) int16, with each one's move
        from the one before, and 1 where the pen lifts after it. The first moves from (0, 0)."""
        points, is_last = self._doodle()
        return np.column_stack([np.diff(points, axis=0, prepend=0), is_last]).astype(np.int16)

    def save(self, path: str | os.PathLike[str], **style: Any) -> None:
        """Writes an .svg, a .json or an .ndjson file, with the options of its method. A .pdf or a
        .dxf file takes those of `to_svg`, and a .dxf file needs the extra "dxf"."""
        writers: dict[str, Any] = {
            ".svg": self.to_svg,
            ".pdf": self._pdf,
            ".dxf": self._dxf,
            ".json": self.to_json,
            ".ndjson": self.to_ndjson,
        }
        suffix = checks.choice("the suffix of path", Path(path).suffix.lower(), tuple(writers))
        write_whole(Path(path), writers[suffix](**style))

    def _repr_svg_(self) -> str:
        return self.to_svg()

    def __repr__(self) -> str:
        return "<Drawing {}x{}: {:,} strokes>".format(*self.size, len(self.strokes))
