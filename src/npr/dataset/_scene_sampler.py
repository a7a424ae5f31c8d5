"""Samples of a mesh: its pose, camera and light in each view, and the motion between views."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from .._base.checks import Array
from .._render.classes import Classes
from .._render.outputs import REGIONS
from .._render.regions import match_regions
from .._render.rendering import render
from .._scene.camera import Camera, Orbit
from .._scene.scene import Scene
from ._config import Config, is_animated
from ._directing import as_all_agree
from ._motion import Shot, flow
from ._sampling import Sampler, View, flags_of_cover
from ._spreading import even_views
from ._takes import Take, played_clip, scene_of

FROM_THE_FRONT = np.diag([1.0, -1.0, -1.0])  # the rotation of a camera at azimuth and elevation 0


class SceneSampler(Sampler):
    cover_pass = "id"

    def __init__(
        self, config: Config, take: Take, root: str | None, classes: Classes | None
    ) -> None:
        super().__init__(config, take)
        self._scene, self.classes = scene_of(config, take.model, root), classes
        self.files = self._scene._members.files
        self._clip = played_clip(config, self._scene, take.clip)
        if self._clip is not None:
            self.fields["animation"] = self._scene._clips[self._clip].name or str(self._clip)
        if take.camera is not None:
            self.fields["own_camera"] = take.camera

    def _time(self, number: int) -> float:
        if self._clip is None:
            return 0.0
        clip = self._scene._clips[self._clip]
        if self.config["fps"]:
            return clip.start + float(number / self.config["fps"])
        return clip.start + number / self.take.views * clip.length

    def _camera(self, number: int, pose: Scene) -> Camera:
        config, random = self.config, self.random(number, "camera")
        if self.take.camera is not None:
            return pose.cameras[self.take.camera].resized(tuple(config["size"]))
        azimuth, elevation, zoom, fov = (
            random.uniform(*config[name]) for name in ("azimuth", "elevation", "zoom", "fov")
        )
        if config["spread"] == "even":
            ranges = (tuple(config[name]) for name in ("azimuth", "elevation"))
            azimuth, elevation = even_views(config["seed"], *ranges)[number]
        one_turn = 360 / self.take.views * (config["sequence"] == "orbit")
        azimuth += number * (one_turn if config["step"] is None else config["step"])
        orbit = Orbit(azimuth, elevation, zoom=zoom, fov=fov, orthographic=config["orthographic"])
        return pose._framed.camera(orbit, tuple(config["size"]))

    def _light(self, number: int, camera: Camera) -> dict[str, Any]:
        is_still = self.config["light_space"] == "world"
        random = self.random(0 if is_still else number, "light")
        a, e = (
            math.radians(random.uniform(*self.config[f"light_{name}"]))
            for name in ("azimuth", "elevation")
        )
        travel = np.array([-math.sin(a) * math.cos(e), math.sin(e), math.cos(a) * math.cos(e)])
        rotation = FROM_THE_FRONT if is_still else camera.world_to_camera[:3, :3]
        return {
            "direction": (travel @ rotation).tolist(),
            "intensity": random.uniform(*self.config["light_intensity"]),
        }

    def view(self, number: int) -> View:
        def build() -> View:
            time = self._time(number)
            scene = as_all_agree(self._scene, self.options(number))
            pose = scene if self._clip is None else scene.at(time, self._clip)
            camera = self._camera(number, pose)
            framing = {"camera": camera, "size": camera.size}
            light = self._light(number, camera)
            return View(pose, camera, framing, light, time, self._scene.warnings)

        found: View = self.kept("view", number, build)
        return found

    def flags(self, view: View, cover: Array) -> list[str]:
        last = len(self._scene.meshes) - self.config["floor"]
        flags = flags_of_cover((cover > 0) & (cover <= last))
        is_still = self._clip is None or not self._scene._clips[self._clip].length
        flags += ["still"] * (is_animated(self.config) and is_still)
        return flags + ["no_camera"] * (self.config["own_cameras"] and self.take.camera is None)

    def _shot(self, number: int) -> Shot:
        def build() -> Shot:
            pose, camera, *_ = self.view(number)
            assert camera
            return Shot(pose, camera, render(pose, "depth", camera=camera)["depth"])

        found: Shot = self.kept("shot", number, build)
        return found

    def motion(self, number: int) -> dict[str, Array]:
        outputs: dict[str, Array] = {}
        is_matched = self.is_sequence and REGIONS in self.config["passes"]
        if not (self.config["flow"] or is_matched):
            return outputs
        forward = flow(self._shot(number), self._shot(number + 1))
        if self.config["flow"]:
            outputs["flow_forward"], outputs["occlusion_forward"] = forward
            outputs["flow_backward"], outputs["occlusion_backward"] = flow(
                self._shot(number), self._shot(number - 1)
            )
        if is_matched:
            frames = self.regions(number), self.regions(number + 1)
            outputs["regions_next"] = match_regions(*frames, *forward)
        return outputs
