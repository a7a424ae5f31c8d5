"""A frame drawn from geometry."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from .._base.checks import Array, Size
from .._base.errors import warn
from .._geometry.geometry import geometry_of
from .._geometry.view import View
from .._gpu.graph import Pass, Region, Texture
from .._scene.camera import Camera, Orbit
from .._scene.scene import Scene
from .._scene.staging import Staging
from .batches import batches_of, draws_on_cpu
from .frame import REFERENCE_SIZE, Frame, Samples, flat_texture
from .settings import Settings
from .shadows import cast_shadows
from .swatches import sample_colors

# Above this, lines are wide enough for one sample a pixel, and four would cost much memory.
SUPERSAMPLED_PIXELS = 2_400_000
SUPERSAMPLED_SIDE = 4095
MOST_NUMBERED = 2**24  # vertices that a float can tell apart
NEAREST = 1e-6  # of the far distance
DEEPEST_RATIO = 100  # of far to near that an ordinary depth buffer resolves well


class SceneFrame(Frame):
    def __init__(
        self, scene: Scene, asked: Camera | Orbit | None, size: Size | None = None
    ) -> None:
        self.scene, self.asked = scene, asked
        self.geometry, self.batches = geometry_of(scene), batches_of(scene)
        own = asked.size if isinstance(asked, Camera) else None
        camera = scene._framed.camera(asked, size or own or (REFERENCE_SIZE, REFERENCE_SIZE))
        extent = scene._extent
        view = View(camera, extent.centre, extent.radius)
        staging = Staging(
            extent.centre,
            extent.radius,
            self.batches.table,
            None,
            self.batches.is_plain,
            extent.open_side is not None,
            self.batches.matcaps,
        )
        super().__init__(view, staging)
        depths = -(extent.corners @ view.rotation[2] + view.origin[2])
        self.far = max(float(depths.max()), 0) * 1.001 + 0.01
        nearest = max(float(depths.min()), -view.origin[2] - 1) * 0.999 - 0.001
        self.near = max(nearest, NEAREST * self.far)
        self.outside = bool(nearest > 0)
        self.on_cpu = draws_on_cpu()
        # The centre's depth is enough to clear most cameras, without a look at every vertex.
        if view.origin[2] >= 0 and (view.rotation[2] @ extent.points).min() >= -view.origin[2]:
            warn(
                "the whole scene is behind the camera. If its pose is from Blender, pyrender or "
                "OpenGL, which look along -Z, use Camera.from_opengl in place of from_opencv"
            )

    def samples(self, antialias: bool) -> Samples:
        small = np.prod(self.size) <= SUPERSAMPLED_PIXELS and max(self.size) <= SUPERSAMPLED_SIDE
        per_side = 2 if antialias and small else 1
        return self.shared(("samples", per_side), lambda: self._draw(per_side))

    def own_colors(self) -> Array:
        return self.scene._cached("colors", lambda: sample_colors(self.batches))

    def labels_from_fine_samples(self) -> bool:
        # The C rasteriser gives the same values at pixel centres in both grids; OpenGL rounds.
        return self.on_cpu and ("samples", 2) in self._shared

    def mesh_uniforms(self, per_side: int) -> dict[str, Any]:
        """For drawing the scene's triangles through OpenGL."""
        return {
            **self.view.uniforms,
            "LINEAR_DEPTH": not self.view.is_orthographic and self.far > DEEPEST_RATIO * self.near,
            "view_to_clip": self.view.projection(self.near, self.far, per_side),
            "far": self.far,
            "detail_bias": per_side - 2,
        }

    def drawn(
        self, shader: str, uniforms: dict[str, Any], attributes: tuple[object, ...]
    ) -> Texture:
        """The visible triangles through a style's own shaders, with further vertex attributes."""
        draws = self.batches.draws(shader, uniforms | self.mesh_uniforms(1), outside=self.outside)
        draws = [
            replace(d, attributes=d.attributes + attributes, blend=None, outputs=1)
            for d in draws
            if d.write_depth
        ]
        return Pass(self.size, ["rgba8", "depth"], draws).outputs()[0]

    def _draw(self, per_side: int) -> Samples:
        batches = self.batches
        width, height = (side * per_side + per_side - 1 for side in self.size)
        plain = flat_texture(batches.plain_color) if batches.is_plain else None
        if self.on_cpu:
            surface, extras, triangles, albedo, *fine = self._raster(per_side, (width, height))
            every, edge_samples = fine or (None, None)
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
                Region(surface, edges_only=True),
            )
        draws = batches.draws("frame/surface", self.mesh_uniforms(per_side), outside=self.outside)
        formats = ["rgba32f", "r8", "depth"] if plain else ["rgba32f", "r8", "rgba8", "depth"]
        surface, extras, albedo, *_ = Pass((width, height), formats, draws).outputs()
        return Samples(per_side, surface, plain or albedo, extras)

    def _raster(self, per_side: int, fine: Size) -> list[Texture]:
        view = self.view
        raster = self.batches.raster(
            (view.local_to_page, -view.local_to_view[2], view.rotation),
            outside=self.outside,
            nearest=self.near,
            per_side=per_side,
            orthographic=view.is_orthographic,
            smooth_bend=self.smooth_bend,
        )
        formats = ["rgba32f", "rgba8", "rgba32f", "rgba8"] + ["rgba32f"] * 2 * (per_side - 1)
        sizes = [self.size] * 3 + [fine] * (len(formats) - 3)
        return Pass(self.size, formats, raster=raster, sizes=sizes).outputs()

    def shadow(self, settings: Settings) -> Texture | None:
        if settings.shadows is False:
            return None
        return self.shared(
            ("shadow", settings.lights, self.samples(settings.antialias).per_side),
            lambda: cast_shadows(
                self.batches,
                self.scene._extent.corners,
                self.view,
                self.lighting(settings),
                self.surface_uniforms(settings.antialias),
                self.samples(settings.antialias).subject,
            ),
        )
