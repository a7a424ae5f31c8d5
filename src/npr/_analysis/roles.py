"""Each part's role, with the reason for it. A declared role always wins over the evidence."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._base.checks import Array
from .figures import Figure
from .meshes import MeshData, surface_samples
from .names import named_as
from .skin import WHOLE, Skin, alike, commonest, skin_of

ROLES = ("object", "figure", "skin", "ground", "wall", "sky", "hull")
SAMPLES = 400


class Decision(NamedTuple):
    role: str
    reason: str
    skin: Skin | None = None


class Finding(NamedTuple):
    """Evidence that some meshes have a role."""

    role: str
    reason: str
    meshes: Array  # a mask


def hex_color(color: Sequence[float]) -> str:
    return "#" + "".join(f"{round(255 * channel):02x}" for channel in color)


def _whole_skin(mesh: MeshData) -> Skin:
    if not mesh.is_painted:
        return Skin(mesh.color, mesh.color, tolerance=WHOLE)
    return skin_of(commonest(surface_samples(mesh, mesh.faces, SAMPLES)[1]))._replace(
        tolerance=WHOLE
    )


def _in_figure(mesh: MeshData, figure: Figure) -> Decision:
    if not (skin := figure.skin):
        return Decision("figure", f"{figure.evidence}; no skin was found")
    if mesh.is_painted:
        return Decision("figure", f"{figure.evidence}; its skin is {hex_color(skin.color)}", skin)
    if alike(np.array([skin.light, skin.color, skin.shade]), np.array(mesh.color)).any():
        return Decision("skin", f"{figure.evidence}; it has the face's colour", _whole_skin(mesh))
    return Decision("figure", figure.evidence)


def _decided(mesh: MeshData, finding: Finding | None, figure: Figure | None) -> Decision:
    if mesh.skin_color is not None:
        reason = f"skin_color is declared as {hex_color(mesh.skin_color)}"
        return Decision(
            mesh.role or "figure",
            f"declared; {reason}" if mesh.role else reason,
            Skin(mesh.skin_color, mesh.skin_color),
        )
    if mesh.role == "skin":
        return Decision("skin", "declared", _whole_skin(mesh))
    if mesh.role == "figure" and figure and (skin := _in_figure(mesh, figure).skin):
        return Decision("figure", f"declared; its skin is {hex_color(skin.color)}", skin)
    if mesh.role:
        return Decision(mesh.role, "declared")
    if finding:
        # Some pieces of a hull's mesh may be kept, and be part of the figure.
        return Decision(
            finding.role, finding.reason, figure.skin if figure and finding.role == "hull" else None
        )
    # Games call the texture of a whole character its skin, so only a plain colour is taken whole.
    if not mesh.is_painted and (name := named_as(mesh.names, ("skin",))):
        return Decision("skin", f"it is named {name!r}", _whole_skin(mesh))
    return _in_figure(mesh, figure) if figure else Decision("object", "no sign of another role")


def decide(
    meshes: Sequence[MeshData], findings: Sequence[Finding], figures: Sequence[Figure]
) -> list[Decision]:
    """The earlier findings win, and all of them win over being in a figure."""
    found = {n: own for own in reversed(findings) for n in np.flatnonzero(own.meshes).tolist()}
    member = {n: figure for figure in figures for n in figure.members.tolist()}
    return [_decided(mesh, found.get(n), member.get(n)) for n, mesh in enumerate(meshes)]
