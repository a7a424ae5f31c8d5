"""What has been inferred about one scene. Each result is worked out when it is first wanted."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property, wraps
from typing import TypeVar

import numpy as np

from .._analysis import darks, environment, hulls, shading, spots
from .._analysis.figures import Figure, find_figures
from .._analysis.objects import Objects
from .._analysis.roles import Decision, Finding, decide
from .._analysis.subject import DOME, FLOOR, NEGLIGIBLE, SUBJECT
from .._analysis.surface import Surface, prepare
from .._analysis.topology import Topology
from .._base.checks import Array
from .framing import Extent
from .mesh import Mesh

T = TypeVar("T")


def _darkness(mesh: Mesh) -> float:
    material = mesh.material
    is_toon = material.shade_color or material._matcap or any(material.rim_color)
    if material.unlit or material.blend or is_toon:  # its maker has chosen how it looks in shade
        return 0.0
    peak = max(material.color)
    if texels := material._texture:
        peak *= texels._cached("peak", lambda: darks.peak_of(texels.sample))
    return darks.darkness(peak, mesh.colors)


def _held(infer: Callable[[Survey], T]) -> cached_property[T]:
    """A result that a pose takes from the one that it is like."""

    @wraps(infer)
    def found(survey: Survey) -> T:
        result: T = getattr(survey.like, infer.__name__) if survey.like else infer(survey)
        return result

    return cached_property(found)


class Survey:
    """Unless it says otherwise, each array has one value for each mesh.

    For a pose of an animation, `at_rest` gives the survey of the pose at rest. Figures and hulls
    are taken from there, so that they hold still. Its topology and the rest come from the first
    pose, if it is `like` that. The survey does not hold its own scene, as a cycle would delay
    freeing both.
    """

    def __init__(
        self, meshes: Sequence[Mesh], extent: Extent, at_rest: Survey | None, like: Survey | None
    ) -> None:
        self.meshes, self.extent, self._at_rest, self.like = meshes, extent, at_rest, like
        self.data = [mesh._data for mesh in meshes]
        self._declared = np.array([own.role or "" for own in self.data])
        self._may_guess = self._declared != "object"
        self.glass = np.array([own.opacity.is_glass for own in self.data])
        self.cut_out = np.array([own.opacity.is_cut_out for own in self.data]) & ~self.glass

    def declared(self, *roles: str) -> Array:
        """Whether it is declared to have one of these roles. "" stands for none."""
        return np.isin(self._declared, roles)

    def _all_faces_are(self, kind: int) -> Array:
        """Whether the framing takes all of it for this, apart from faces that have no area."""
        if self.extent.roles is None:
            return np.full(len(self.meshes), kind == SUBJECT)
        return np.array(
            [
                (own == kind).any() and np.isin(own, (kind, NEGLIGIBLE)).all()
                for own in self.extent.roles
            ]
        )

    @cached_property
    def surface(self) -> Surface:
        make = self.like.topology.posed if self.like else prepare
        return make(self.data, self.extent.units)

    @cached_property
    def _radii(self) -> Array:
        """In local units."""
        sides = np.ptp(self.extent.boxes, axis=1)
        return np.asarray(np.linalg.norm(sides, axis=1) / 2 / self.extent.radius)

    @cached_property
    def topology(self) -> Topology:
        return Topology(self.data, self.surface, self.extent.radius)

    @_held
    def on_dome(self) -> Array:
        """For each face."""
        return np.asarray(self.objects.role_of_face == DOME)

    @cached_property
    def objects(self) -> Objects:
        base = self.surface.base
        mesh = self.surface.face_mesh[: len(base.faces)]
        return Objects(self.surface, self.extent.roles_at(mesh, base.origins))

    # The environment

    @cached_property
    def _slabs(self) -> Array:
        counted = ~self._all_faces_are(DOME) & ~self._all_faces_are(NEGLIGIBLE)
        return np.asarray(environment.lowest_slabs(self.extent.boxes, counted) & self.declared(""))

    @cached_property
    def _named_grounds(self) -> Array:
        return environment.named_grounds(self.data, self._slabs)

    @_held
    def environment(self) -> float:
        """0 for a thing on blank paper, rising to 1 for a scene with ground, sky or walls."""
        extent, is_declared = self.extent, self.declared("ground", "wall", "sky").any()
        if is_declared or extent.has_backdrop or extent.opening or self._named_grounds.any():
            return 1.0
        return environment.floor_share(extent.floor_ratio)

    @_held
    def sky(self) -> Array:
        """Whether it is all sky, whose seams and facets get no lines."""
        found = self.declared("sky")
        if self.extent.has_backdrop:
            unlit = np.array([own.unlit for own in self.data])
            found |= self.objects.sky_meshes(unlit) & self.declared("")
        return found

    def _environment_findings(self) -> list[Finding]:
        extent = self.extent
        if not self.environment:
            return []
        size = f"{extent.floor_ratio:.3g} times as wide as what stands on it"
        findings = [
            Finding("sky", "it is a dome round the scene, and is not framed", self.sky),
            Finding(
                "wall", "it is a box round the scene, and is not framed", self._all_faces_are(DOME)
            ),
            Finding("ground", "it is named so, and lies flat under the rest", self._named_grounds),
        ]
        if environment.floor_share(extent.floor_ratio):
            findings.append(Finding("ground", f"it is flat, and {size}", extent.floors))
        if extent.opening:
            walls = environment.room_walls(self.data, extent.boxes, extent.subject_bounds)
            findings.append(Finding("ground", "it lies flat at the bottom of a room", self._slabs))
            findings.append(Finding("wall", "it is upright, and encloses a room", walls))
        return findings

    @_held
    def freestanding(self) -> Array:
        """Whether it stands in an environment, so that none of its faces is a floor or a wall."""
        extent = self.extent
        has_backdrop = extent.has_backdrop or (
            extent.opening is None and self.has_role("ground").any()
        )
        found = self.objects.freestanding_meshes(self._radii, bool(has_backdrop))
        found |= self.has_role("figure", "skin", "hull") | ~self._may_guess
        return np.asarray(found & ~self.has_role("ground", "wall", "sky"))

    # Figures

    @cached_property
    def _guessed_hulls(self) -> Array:
        if self._at_rest:
            with suppress(ValueError):  # if nothing has an area at rest
                return self._at_rest._guessed_hulls
        eligible = self.declared("") & np.array([not own.double_sided for own in self.data])
        if len(self.meshes) < 2 or not eligible.any():
            return np.zeros(len(self.meshes), bool)
        return hulls.hull_meshes(self.surface, self.objects, eligible)

    def hull_faces(self, objects: Objects, face_mesh: Array) -> Array:
        """For the first faces of a surface, which belong to these meshes of the scene."""
        return hulls.hull_faces(objects, face_mesh, self._guessed_hulls, self.declared("hull"))

    @_held
    def hulls(self) -> Array | None:
        """For each face, whether it is on an outline hull; None if there is none."""
        if not (self._guessed_hulls | self.declared("hull")).any():
            return None
        return self.hull_faces(self.objects, self.surface.face_mesh)

    @_held
    def inverted(self) -> Array:
        """For each face, whether it is on a hull, or on a shell that is seen only from within."""
        found = self.declared("hull")[self.surface.face_mesh]
        if self.surface.one_sided.any():
            found |= self.objects.inverted & self._may_guess[self.surface.face_mesh]
        return found

    @cached_property
    def _figures(self) -> list[Figure]:
        if self._at_rest:
            return self._at_rest._figures
        eligible = self.declared("", "figure", "skin") & ~self._slabs
        eligible &= ~(self._all_faces_are(DOME) | self._all_faces_are(FLOOR) | self.extent.floors)
        eligible &= np.array([not own.opacity.is_invisible for own in self.data])
        return find_figures(self.data, self.extent.boxes, eligible)

    # The result

    @_held
    def decisions(self) -> list[Decision]:
        reason = "it is inside out, and closely wraps other parts; styles with lines leave it out"
        findings = [Finding("hull", reason, self._guessed_hulls), *self._environment_findings()]
        return decide(self.data, findings, self._figures)

    def has_role(self, *roles: str) -> Array:
        return np.array([own.role in roles for own in self.decisions])

    @_held
    def faceted(self) -> Array:
        if not any(own.flat_shaded or own.normals is not None for own in self.data):
            return np.zeros(len(self.meshes), bool)
        return np.asarray(shading.faceted_meshes(self.surface, len(self.meshes)) & self._may_guess)

    @_held
    def scanned(self) -> Array:
        return np.asarray(shading.scanned_meshes(self.surface, self._radii) & self._may_guess)

    @_held
    def terrain(self) -> Array:
        found = shading.terrain_meshes(self.surface, len(self.meshes))
        return np.asarray(found & self.declared("", "ground"))

    @_held
    def dark(self) -> Array:
        """How far it counts as black, 0..1. An outline hull is meant to be so, and gets 0."""
        dark = np.array([_darkness(mesh) for mesh in self.meshes]) * self._may_guess
        if dark.any():
            dark[self.surface.face_mesh[self.inverted]] = 0
        return np.asarray(dark)

    @_held
    def spotless(self) -> Array:
        parts, in_environment = zip(self.data, self.decisions, strict=True), self.environment == 1
        return np.array([spots.is_spotless(mesh, own.role, in_environment) for mesh, own in parts])

    def traits(self) -> dict[str, Array]:
        """The guesses that change how a part is drawn but not its role, as users read them."""
        is_object = self.has_role("object")
        found = {
            "drawn as glass": self.glass,
            "faceted": self.faceted,
            "like a scan": self.scanned,
            "terrain": self.terrain,
            "nearly black, so lightened": self.dark > 0,
            "too small or faint to be framed": self._all_faces_are(NEGLIGIBLE),
        }
        if any(own.is_painted for own in self.data):
            is_dark = np.array([spots.has_dark_paint(own) for own in self.data])
            found["may have spots"] = is_dark & ~self.spotless
        if self.environment:
            found["its broad faces are kept light"] = is_object & ~self.freestanding
        return found
