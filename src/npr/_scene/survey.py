"""What has been inferred about one scene. Each result is worked out when it is first wanted."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from .._analysis import darks, shading
from .._analysis.objects import Objects
from .._analysis.surface import prepare
from .._base.checks import Array
from .framing import Extent
from .mesh import Mesh


def _is_dark(mesh: Mesh) -> bool:
    material = mesh.material
    is_toon = material.shade_color or material._matcap or any(material.rim_color)
    if material.unlit or material.blend or is_toon:  # its maker has chosen how it looks in shade
        return False
    peak = max(material.color)
    if texels := material._texture:
        peak *= texels._cached("peak", lambda: darks.peak_of(texels.sample))
    return darks.is_dark(peak, mesh.colors)


class Survey:
    """Unless it says otherwise, each array has one value for each mesh. The survey does not hold
    its scene, as a cycle would delay freeing both."""

    def __init__(self, meshes: Sequence[Mesh], extent: Extent) -> None:
        self.meshes, self.extent = meshes, extent
        self.data = [mesh._data for mesh in meshes]
        self.surface = prepare(self.data, extent.units)
        self.glass = np.array([own.opacity.is_glass for own in self.data])
        self.cut_out = np.array([own.opacity.is_cut_out for own in self.data]) & ~self.glass

    @cached_property
    def objects(self) -> Objects:
        base = self.surface.base
        mesh = self.surface.face_mesh[: len(base.faces)]
        return Objects(self.surface, self.extent.roles_at(mesh, base.origins))

    @cached_property
    def sky(self) -> Array:
        """Whether it is all sky, whose seams and facets get no lines."""
        if not self.extent.has_backdrop:
            return np.zeros(len(self.meshes), bool)
        return self.objects.sky_meshes(np.array([own.unlit for own in self.data]))

    @cached_property
    def hulls(self) -> Array | None:
        """For each face, whether it is on a figure's own outline; None if there is none."""
        if len(self.meshes) < 2 or not self.surface.one_sided.any():
            return None
        found = self.objects.hulls
        return found if found.any() else None

    @cached_property
    def faceted(self) -> Array:
        if not any(own.flat_shaded or own.normals is not None for own in self.data):
            return np.zeros(len(self.meshes), bool)
        return shading.faceted_meshes(self.surface, len(self.meshes))

    @cached_property
    def terrain(self) -> Array:
        return shading.terrain_meshes(self.surface, len(self.meshes))

    @cached_property
    def dark(self) -> Array:
        """An outline hull is meant to be black, and so does not count."""
        dark, surface = np.array([_is_dark(mesh) for mesh in self.meshes]), self.surface
        if dark.any() and surface.one_sided.any():
            dark[surface.face_mesh[self.objects.inverted]] = False
        return dark

    @cached_property
    def freestanding(self) -> Array:
        """Whether it stands in an environment, and is not one of its floors or walls."""
        extent = self.extent
        radii = np.linalg.norm(np.ptp(extent.boxes, axis=1), axis=1) / 2 / extent.radius
        return self.objects.freestanding_meshes(radii, extent.has_backdrop)
