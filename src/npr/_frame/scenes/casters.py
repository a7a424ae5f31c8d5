"""Which faces block a light. Those that users place are physical. npr's own key light also gets
through whatever would keep it from the subject: a sky dome, an outline hull, a room's shell."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..._base.checks import Array
from ..._geometry.geometry import Geometry
from ..._scene.framing import ENCLOSING
from .batches import Batches
from .probing import Ceiling

SHELL_HEIGHT = 0.9  # of the way from the eye up to the ceiling: what reaches it is the room's shell


class Casters(NamedTuple):
    batches: Batches
    has_dome: bool


def _blocking(geometry: Geometry, is_key: bool) -> tuple[Array, bool]:
    """A mask of the surface's faces, and whether a dome is among them."""
    surface = geometry.surface
    chosen = np.array([mesh.material.cast_shadows for mesh in geometry.meshes])[surface.face_mesh]
    if is_key:
        chosen &= ~geometry.survey.inverted & ~geometry.survey.sky[surface.face_mesh]
    if not geometry.extent.has_backdrop:
        return chosen, False
    is_dome = geometry.survey.on_dome
    return (chosen & ~is_dome, False) if is_key else (chosen, bool((chosen & is_dome).any()))


def _shell(geometry: Geometry, ceiling: Ceiling) -> Array:
    """A mask of the components that reach the ceiling."""
    parts = geometry.survey.objects.components
    tops = np.maximum(parts.low @ ceiling.up, parts.high @ ceiling.up)
    return np.asarray(tops > ceiling.eye_level + SHELL_HEIGHT * ceiling.headroom)


def casters(
    geometry: Geometry, batches: Batches, is_key: bool, ceiling: Ceiling | None, through_glass: bool
) -> Casters:
    shell = None if ceiling is None else _shell(geometry, ceiling)

    def build() -> Casters:
        chosen, has_dome = _blocking(geometry, is_key)
        if shell is not None:
            survey = geometry.survey
            may_enclose = survey.declared(*(role or "" for role in ENCLOSING))[
                survey.surface.face_mesh
            ]
            chosen &= ~(shell[survey.objects.component_of_face] & may_enclose)
        if through_glass:
            chosen &= ~geometry.survey.glass[geometry.surface.face_mesh]
        return Casters(batches.selected(chosen), has_dome)

    return geometry.derived(
        ("casters", is_key, through_glass, None if shell is None else shell.tobytes()), build
    )
