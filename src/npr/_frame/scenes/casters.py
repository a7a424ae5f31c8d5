"""Which faces block a light. Those that users place are physical. npr's own key light also gets
through whatever would keep it from the subject: a sky dome, an outline hull, a room's shell."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

import numpy as np

from ..._analysis.rooms import Ceiling, ceiling_above, open_ceiling
from ..._base.checks import Array
from ..._geometry.geometry import Geometry
from ..._geometry.view import View
from ..._scene.framing import ENCLOSING
from .batches import Batches
from .probing import depths_overhead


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


def ceiling_of(geometry: Geometry, batches: Batches, view: View) -> Ceiling | None:
    extent = geometry.extent
    bounds = extent.local(extent.subject_bounds)
    if extent.opening is not None:
        return open_ceiling(bounds)
    if view.is_orthographic:
        return None
    look = partial(depths_overhead, batches, extent, view)
    return ceiling_above(view.view_to_local[:3, 3], view.rotation[1], bounds, look)


def casters(
    geometry: Geometry, batches: Batches, is_key: bool, ceiling: Ceiling | None, through_glass: bool
) -> Casters:
    shell = None if ceiling is None else ceiling.reached_by(geometry.survey.objects.components)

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
