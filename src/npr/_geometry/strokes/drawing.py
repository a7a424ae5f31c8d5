"""The strokes of one view, and the files that they are saved as."""

from __future__ import annotations

import os
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

import numpy as np

from ..._base import checks
from ..._base.checks import Array
from ..._base.options import Options
from ..._io.saving import atomic
from ..._scene.camera import Camera
from . import pen
from .plotting import sheet_for
from .polylines import FIRST, KINDS
from .traced import Traced

JSON_VERSION = 1


@dataclass(frozen=True, eq=False)
class Stroke:
    """One polyline. If it is `closed`, its last point repeats its first.

    Attributes:
        points: (n, 2) in pixels, with the centre of the first pixel at (0, 0).
        points3d: (n, 3) in world space.
        strength: (n,) 0..1; below 1 only for the kinds that fade.
        mesh, face: (n,) where each point lies: `scene.meshes[mesh].faces[face]`.
    """

    kind: str
    visible: bool
    closed: bool
    points: Array
    points3d: Array
    strength: Array
    mesh: Array
    face: Array


class Drawing:
    """The strokes of one view, as `npr.strokes` returns them.

    Attributes:
        strokes: A tuple of `Stroke`.
        size: (width, height).
        camera: The camera that saw them.
    """

    _own_lines = pen.NO_OWN_LINES  # for the pickles of earlier releases

    def __init__(
        self,
        traced: Traced,
        world: Array,
        camera: Camera,
        hidden: str | None,
        own_lines: pen.OwnLines = pen.NO_OWN_LINES,
    ) -> None:
        assert camera.size is not None
        self._traced, self._hidden, self._own_lines = traced, hidden, own_lines
        self.size, self.camera = camera.size, camera
        starts = np.flatnonzero(traced.place & FIRST).tolist()
        columns = [
            checks.read_only(c)
            for c in (traced.page - 0.5, world, traced.strength, traced.mesh, traced.face)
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

    def to_svg(
        self,
        *,
        page: str | tuple[float, float] | None = None,
        title: str = "",
        seed: int = 0,
        **style: Any,
    ) -> str:
        """SVG with a group for each kind. `style` takes the stroke options of `npr.lines`.

        The default preset, "technical", gives centre lines of even width, as plotters need.
        Strokes are ordered so that the pen travels little between them.

        Args:
            page: A sheet such as "A4" or "letter", or (width, height) in millimetres. The drawing
                is fitted within its margins, and the file is in millimetres. By default it is in
                pixels.
        """
        from .svg import as_svg

        for name in set(style) - set(pen.OPTIONS):
            raise TypeError(
                f"there is no stroke option {name!r}; there are {', '.join(pen.OPTIONS)}"
            )
        given = {"preset": "technical", "line_color": 0.0, "cap": "round", "join": "round", **style}
        o = pen.resolved(
            Options(**{k: check(k, given.get(k)) for k, check in pen.OPTIONS.items()}),
            self._traced.unit,
        )
        styled = pen.styled(
            self._traced, o, self._hidden, checks.integer("seed", seed, 0), self._own_lines
        )
        sheet = None if page is None else sheet_for(page, self.size)
        return as_svg(styled, o, self.size, checks.instance("title", title, str), sheet)

    def to_json(self) -> str:
        """An object with "version", "size", and "strokes", each with the fields of `Stroke`."""
        import json

        listed = [
            {f.name: np.asarray(getattr(s, f.name)).tolist() for f in fields(s)}
            for s in self.strokes
        ]
        return json.dumps({"version": JSON_VERSION, "size": self.size, "strokes": listed})

    def save(self, path: str | os.PathLike[str], **style: Any) -> None:
        """Writes a .svg file, with the options of `to_svg`, or a .json file."""
        suffix = checks.choice("the suffix of path", Path(path).suffix.lower(), (".svg", ".json"))
        text = self.to_svg(**style) if suffix == ".svg" else self.to_json(**style)
        with atomic(Path(path)) as file:
            file.write(text.encode())

    def _repr_svg_(self) -> str:
        return self.to_svg()

    def __repr__(self) -> str:
        return "<Drawing {}x{}: {:,} strokes>".format(*self.size, len(self.strokes))
