"""A frame drawn from geometry."""

from __future__ import annotations

import copy
from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial
from itertools import product
from typing import Any, TypeVar

import numpy as np

from ..._analysis.focus import closeness
from ..._analysis.memory import Memory
from ..._base.checks import Array, Size
from ..._base.errors import warn
from ..._geometry.geometry import Geometry, geometry_of
from ..._geometry.view import View
from ..._gpu.graph import (
    EDGES,
    EVERYWHERE,
    PAINTED,
    WHOLE_PAGE,
    Box,
    Pass,
    Region,
    Step,
    Texture,
    box_round,
    screen,
    upload,
)
from ..._gpu.job import read
from ..._scene.camera import Camera, Orbit
from ..._scene.constants import FREESTANDING, SceneConstants
from ..._scene.framing import Extent
from ..._scene.mesh import Mesh
from ..._scene.scene import Scene
from ..frame import REFERENCE_SIZE, Frame, Samples, Table, flat_texture, table_of
from ..settings import Settings
from .batches import RASTER_FORMATS, Batches, batches_of, draws_on_cpu
from .casters import casters, ceiling_of
from .clipping import Clipping
from .material_states import MaterialState
from .probing import Probe, probe
from .shadow_maps import map_side, maps_of
from .shadows import Cast, blocked_light, drawn_maps, map_uniforms
from .swatches import sample_colors

T = TypeVar("T")
# Above this, lines are wide enough for one sample a pixel, and four would cost much memory.
SUPERSAMPLED_PIXELS = 4_300_000
SUPERSAMPLED_SIDE = 4095
MOST_NUMBERED = 2**24  # vertices that a float can tell apart
FEW_POINTS = 1000
BOX_MARGIN = 0.02  # local units: the floor under a subject counts as part of it


def _is_behind(extent: Extent, view: View) -> bool:
    """Whether all of a scene is. A few points clear most cameras, without a look at every one."""
    points = extent.corners.T if extent.has_backdrop else extent.points
    samples = points[:, :: points.shape[1] // FEW_POINTS + 1], points
    return all((view.rotation[2] @ each).min() >= -view.origin[2] for each in samples)


def _unseen_by(camera: Camera, scene: Scene) -> Scene:
    """Its parts as triangles behind the eye, which draw as an empty frame."""
    corners = np.array([(0, 0, -1), (1, 0, -1), (0, 1, -1)]) * scene._framed.radius
    behind = Mesh(
        camera.eye + corners @ camera.world_to_camera[:3, :3], [(0, 1, 2)], uv=corners[:, :2]
    )
    parts = [
        behind._with(name=own.name, material=own.material)._under(*own._origin.path)
        for own in scene.meshes
    ]
    contents = scene._contents._replace(meshes=tuple(parts))
    unseen = Scene._of(contents, (), scene._rig, None, scene._members)
    unseen._set(_is_nothing=True)
    return unseen


def _constants(geometry: Geometry, batches: Batches, stands: bool) -> tuple[SceneConstants, Table]:
    """With `stands`, the table says which objects are freestanding."""
    extent, rows = geometry.extent, batches.table.copy()
    if stands:
        rows[geometry.survey.freestanding, 3, 3] += FREESTANDING
    is_enclosed = extent.has_backdrop or extent.opening is not None
    constants = SceneConstants(
        extent.centre,
        extent.radius,
        rows,
        None,
        batches.is_plain,
        extent.opening is not None and extent.opening.is_boxed,
        batches.matcaps,
        whole_radius=extent.whole_radius,
        dark=geometry.survey.dark,
        ground=extent.local(extent.subject_bounds) if is_enclosed else None,
        is_corner=extent.opening is not None and not extent.opening.is_boxed,
    )
    return constants, table_of(rows, partial(upload, filter="nearest"))


class SceneFrame(Frame):
    def __init__(
        self,
        scene: Scene,
        asked: Camera | Orbit | None,
        size: Size | None = None,
        memory: Memory | None = None,
    ) -> None:
        own = asked.size if isinstance(asked, Camera) else None
        size = size or own or (REFERENCE_SIZE, REFERENCE_SIZE)
        camera = (
            asked.resized(size) if isinstance(asked, Camera) else scene._framed.camera(asked, size)
        )
        if scene._is_nothing:
            scene = _unseen_by(camera, scene)
        self.scene, self.asked = scene, asked
        self.geometry, self.batches, extent = geometry_of(scene), batches_of(scene), scene._extent
        view = View(camera, extent.centre, extent.radius)
        self.is_close = closeness(view.sightline) > 0
        self.environment = self.geometry.survey.environment
        stands = bool(self.environment or self.is_close)
        constants, self.table = scene._cached(
            ("constants", stands), lambda: _constants(self.geometry, self.batches, stands)
        )
        super().__init__(view, constants)
        self.lasting = memory or Memory()
        self.clipping = Clipping(view, extent)
        self.on_cpu = draws_on_cpu()
        self._as_given: SceneFrame | None = None  # if this one has other material states
        if view.origin[2] >= 0 and _is_behind(extent, view) and not scene._is_nothing:
            warn(
                "the whole scene is behind the camera. If its pose is from Blender, pyrender or "
                "OpenGL, which look along -Z, use Camera.from_opengl in place of from_opencv"
            )

    def with_states(self, change: Callable[[MaterialState], MaterialState | None]) -> SceneFrame:
        """The same view with other material states."""
        other = copy.copy(self)
        vars(other).update(_shared={}, in_view=self.in_view.with_states(change), focus=self.focus)
        other._as_given = self._as_given or self
        return other

    def without_hulls(self, guessed_too: bool = True) -> SceneFrame:
        survey = self.geometry.survey
        if (hulls := survey.hulls) is None or not (guessed_too or survey.declared("hull").any()):
            return self
        key = "without hulls", guessed_too

        def kept() -> Batches:
            left_out = hulls if guessed_too else survey.declared("hull")[survey.surface.face_mesh]
            if left_out.all():
                raise ValueError("every part has role='hull', so there is nothing to draw")
            return self.batches.selected(~left_out)

        def build() -> SceneFrame:
            other = copy.copy(self)
            in_view = self.culled(self.geometry.derived(key, kept), 2 * self.unit + 1)
            vars(other).update(_shared={}, in_view=in_view, focus=self.focus, _as_given=None)
            return other

        return (self._as_given or self).shared(key, build)

    def with_wires(self) -> SceneFrame:
        def build() -> SceneFrame:
            other = copy.copy(self)
            vars(other).update(_shared={}, focus=self.focus, _as_given=None, widens_wires=True)
            return other

        # A scan has no wires, and its slivers would be widened into grit.
        return self if self.geometry.survey.scanned.all() else self.shared("with wires", build)

    @property
    def members(self) -> tuple[tuple[str, ...], Array]:
        """Their names, and each mesh's label."""
        return self.scene.members, self.scene._members.labels

    def showing(self, meshes: Array) -> SceneFrame:
        """The same view of only the chosen meshes, for labels."""
        other, batches = copy.copy(self), self.batches
        alone = batches.selected(meshes[batches.surface.face_mesh])
        vars(other).update(_shared={}, in_view=alone, focus=self.focus, _as_given=None)
        return other

    @property
    def has_normal_maps(self) -> bool:
        return any(batch.state.normal_map for batch in self.in_view.batches)

    @property
    def glass_objects(self) -> Array:
        return self.geometry.survey.glass

    @property
    def has_holes(self) -> bool:
        return bool((self.geometry.survey.cut_out | self.glass_objects).any())

    @property
    def has_sections(self) -> bool:
        caps = (mesh._origin.hatching is not None for mesh in self.scene.meshes)
        return self.scene._cached("has sections", lambda: any(caps))

    @property
    def has_painted_colors(self) -> bool:
        return any(m.colors is not None or m.material._texture for m in self.geometry.meshes)

    @property
    def needs_folds(self) -> bool:
        return self.has_scans or not self.has_painted_colors

    def for_labels(self, settings: Settings) -> SceneFrame:
        given = self._as_given or self
        if settings.normal_maps or not given.has_normal_maps:
            return given
        return given.shared(
            "bare", lambda: given.with_states(lambda p: p._replace(normal_map=None))
        )

    def material_image(self, name: str, antialias: bool) -> Texture | None:
        if name == "emission":
            return self.samples(antialias).emission if self.batches.emits else None
        if not any(getattr(batch.state, name).map for batch in self.batches.batches):
            return None
        other = self.shared(
            name, lambda: self.with_states(lambda p: p._replace(emission=getattr(p, name)))
        )
        return other.samples(antialias).emission

    def constants_for_buffers(self, settings: Settings) -> SceneConstants:
        """With all that only a scene could tell a style later."""
        drawn = {
            name: self.material_image(name, settings.supersamples)
            for name in ("emission", "shade", "rim")
        }
        shown = {
            name: screen("frame/resize.frag", self.size, "rgba8", image=image, page_size=self.size)
            for name, image in drawn.items()
            if image
        }
        arrays = read([(image, 4) for image in shown.values()]) if shown else []
        images = dict(zip(shown, arrays, strict=True))
        return replace(self.constants, colors=self.own_colors(), focus=self.focus, images=images)

    def culled(self, batches: Batches, margin: float) -> Batches:
        """Without most of what lies more than `margin` pixels off the page."""
        if not self.is_close:
            return batches
        return batches.seen_in(self.view.local_to_page, self.size, margin)

    @cached_property
    def in_view(self) -> Batches:
        return self.culled(self.batches, 2 * self.unit + 1)

    @cached_property
    def _probe(self) -> Probe:
        return probe(self.in_view, self.geometry.extent, self.view)

    def box_of(self, chosen: Array, margin: float) -> Box:
        extent = self.geometry.extent
        boxes = extent.boxes[chosen[1 : len(extent.boxes) + 1]]
        if chosen[0] or not len(boxes) or not np.isfinite(boxes).all():
            return WHOLE_PAGE
        corners = extent.local(boxes[:, list(product((0, 1), repeat=3)), range(3)].reshape(-1, 3))
        seen = corners @ self.view.local_to_page[:, :3].T + self.view.local_to_page[:, 3]
        if seen[:, 2].min() <= 0:  # Some lie behind the eye.
            return WHOLE_PAGE
        page = seen[:, :2] / seen[:, 2:]
        return box_round(page.min(axis=0) - margin, page.max(axis=0) + margin)

    def sample_depths(self) -> Array:
        depth, extent = self._probe.depth, self.geometry.extent
        low, high = extent.local(extent.subject_bounds) + BOX_MARGIN * np.array([[-1], [1]])
        y, x = np.mgrid[: depth.shape[0], : depth.shape[1]]
        points = self._probe.view.unprojected(x, y, depth)[..., :3]
        return np.asarray(depth * ((low < points) & (points < high)).all(axis=2))

    def samples(self, antialias: bool) -> Samples:
        width, height = self.size
        small = width * height <= SUPERSAMPLED_PIXELS and max(width, height) <= SUPERSAMPLED_SIDE
        per_side = 2 if antialias and small else 1
        return self.shared(("samples", per_side), lambda: self._draw(per_side))

    def own_colors(self) -> Array:
        return self.of_colors("colors", lambda: sample_colors(batches_of(self._swatch)))

    @cached_property
    def _swatch(self) -> Scene:
        """What colours are sampled from. For a pose it is the first, so that tones and palettes
        hold still, unless some of this one has grown from nothing since."""
        start = self.scene._start
        with suppress(ValueError):  # if all of it has
            if len(geometry_of(start).surface.faces) >= len(self.geometry.surface.faces):
                return start
        return self.scene

    def of_colors(self, key: Hashable, build: Callable[[], T]) -> T:
        return self._swatch._cached(key, build)

    def labels_from_fine_samples(self) -> bool:
        # The C rasteriser gives the same values at pixel centres in both grids; OpenGL rounds.
        return self.on_cpu and ("samples", 2) in self._shared

    def drawn(
        self, shader: str, uniforms: dict[str, Any], attributes: tuple[object, ...]
    ) -> Texture:
        """The visible triangles through a style's own shaders, with further vertex attributes."""
        uniforms = uniforms | self.clipping.uniforms(1)
        draws = [
            replace(d, attributes=d.attributes + attributes, blend=None, outputs=1)
            for d in self.in_view.draws(shader, uniforms, outside=self.clipping.outside)
        ]
        return Pass(self.size, ["rgba8", "depth"], draws).outputs()[0]

    def _draw(self, per_side: int) -> Samples:
        batches = self.batches
        width, height = (side * per_side + per_side - 1 for side in self.size)
        plain = flat_texture(batches.plain_color) if batches.is_plain else None
        if self.on_cpu:
            surface, extras, triangles, albedo, emission, *fine = self._raster(
                per_side, (width, height)
            )
            every, edge_samples, mean = fine or (None, None, None)
            numbered = len(batches.surface.positions) <= MOST_NUMBERED
            return Samples(
                per_side,
                surface,
                plain or albedo,
                extras,
                every,
                edge_samples,
                triangles if numbered else None,
                Region(surface),
                Region(surface, EDGES),
                emission,
                None if plain else mean or albedo,
                EVERYWHERE if plain else Region(surface, PAINTED),
            )
        uniforms, outside = self.clipping.uniforms(per_side), self.clipping.outside
        uniforms["FAST_COLORS"] = self.widens_wires and per_side == 1
        draws = self.in_view.draws(
            "frame/surface", uniforms, outside=outside, depth_plane=-self.view.local_to_view[2]
        )
        emits = batches.emits or any(any(b.state.emission.factor) for b in self.in_view.batches)
        formats = ["rgba32f", "r8", *["rgba8"] * (2 if emits else 0 if plain else 1), "depth"]
        surface, extras, *colors = Pass((width, height), formats, draws).outputs()
        if self.widens_wires and per_side == 1:
            uniforms = uniforms | {"exact_surface": surface}
            draws = [*self.in_view.wire_draws(uniforms, outside=outside), *draws]
            surface, extras, *colors = Pass((width, height), formats, draws).outputs()
        return Samples(
            per_side, surface, plain or colors[0], extras, emission=colors[1] if emits else None
        )

    def _raster(self, per_side: int, fine: Size) -> list[Texture]:
        raster = self.in_view.view_raster(
            self.view, self.clipping, per_side, self.smooth_bend, self.widens_wires
        )
        formats = [*RASTER_FORMATS, *["rgba32f", "rgba32f", "rgba8"] * (per_side - 1)]
        sizes = [self.size] * 3 + [fine] * 4 + [self.size]
        return Pass(self.size, formats, step=Step("the surface", raster), sizes=sizes).outputs()

    def shadow(self, settings: Settings) -> Texture | None:
        if settings.shadows is False:
            return None

        def build() -> Texture | None:
            surface = self.surface_uniforms(settings.supersamples) | {"NPR_FAST": settings.is_fast}
            covered = self.samples(settings.supersamples).covered
            lighting = self.lighting(settings)
            return blocked_light(self._casts(settings), self.view, lighting, surface, covered)

        per_side = self.samples(settings.supersamples).per_side
        return self.shared(("shadow", settings.lights, settings.is_fast, per_side), build)

    def shadow_uniforms(self, settings: Settings) -> dict[str, Any]:
        """A fast frame with one light and one map needs no pass for its shadows."""
        is_fused = settings.is_fast and settings.shadows is not False
        lighting = self.lighting(settings)
        if is_fused and len(lighting.rows) == 1:
            maps = [own for _, maps in self._casts(settings) for own in maps]
            if len(maps) == 1:
                return {
                    "SHADOWS": True,
                    "NPR_SHADOW_FUSED": True,
                    **map_uniforms(*maps[0], self.view),
                }
        return super().shadow_uniforms(settings)

    def _casts(self, settings: Settings) -> list[Cast]:
        return self.shared(
            ("casts", settings.lights, settings.is_fast), lambda: self._cast(settings)
        )

    def _cast(self, settings: Settings) -> list[Cast]:
        lighting, view, extent = self.lighting(settings), self.view, self.geometry.extent
        seen, side = self._probe if self.is_close else None, map_side(self.size, settings.is_fast)
        casts = []
        for index in lighting.casters:
            is_key = lighting.are_keys[index]
            ceiling = ceiling_of(self.geometry, self.batches, view) if is_key else None
            blocking, has_dome = casters(
                self.geometry, self.batches, is_key, ceiling, self.with_glass is not None
            )
            if blocking.batches:
                charts = maps_of(lighting.local_rows[index], view, extent, seen, has_dome, side)
                key = index, (settings.lights, settings.is_fast)
                casts.append(
                    (index, drawn_maps(blocking, charts, self.is_close, self.lasting, key))
                )
        return casts
