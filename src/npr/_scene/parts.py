"""A scene's parts as users see them: names, roles, and the reasons for those roles."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from .material import Material
from .survey import Survey

COLUMNS = ("id", "name", "material", "role", "reason", "path")


class Part(NamedTuple):
    """One mesh of a scene, and what npr takes it for. `Scene.parts` has one for each mesh.

    Attributes:
        id: Its value in the `id` pass, which is its position in `Scene.meshes` plus one.
        name: That of its node, where the file has nodes, and otherwise that of its mesh.
        path: The names of the nodes above it and then its own, joined by "/".
        material: Its `Material`.
        role: One of "object", "figure", "skin", "ground", "wall", "sky" and "hull".
        reason: The evidence for that role, and any other guess that changes how it is drawn.
    """

    id: int
    name: str
    path: str
    material: Material
    role: str
    reason: str


def _printable(text: str) -> str:
    """Names come from files, and may hold line breaks or a terminal's control codes."""
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)


class Parts(tuple[Part, ...]):
    """A tuple that prints as a table."""

    __slots__ = ()

    def _rows(self) -> list[Sequence[str]]:
        cells = ((str(p.id), p.name, p.material.name, p.role, p.reason, p.path) for p in self)
        return [COLUMNS, *([_printable(cell) for cell in row] for row in cells)]

    def __repr__(self) -> str:
        rows = self._rows()
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)

    def _repr_html_(self) -> str:
        from html import escape

        def line(row: Sequence[str], tag: str) -> str:
            cells = (f'<{tag} style="text-align: left">{escape(cell)}</{tag}>' for cell in row)
            return f"<tr>{''.join(cells)}</tr>"

        head, *rows = self._rows()
        body = "".join(line(row, "td") for row in rows)
        return f"<table><thead>{line(head, 'th')}</thead><tbody>{body}</tbody></table>"


def parts_of(survey: Survey) -> Parts:
    traits = survey.traits()
    return Parts(
        Part(
            number + 1,
            mesh._path[-1],
            "/".join(mesh._path),
            mesh.material,
            decided.role,
            "; ".join([decided.reason, *(trait for trait, has in traits.items() if has[number])]),
        )
        for number, (mesh, decided) in enumerate(zip(survey.meshes, survey.decisions, strict=True))
    )
