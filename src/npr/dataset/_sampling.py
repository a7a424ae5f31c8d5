"""One sample: its random choices, and its arrays. They depend only on the seed, model and view."""

from __future__ import annotations

import hashlib
import math
import os
import warnings
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from .._io.meshes import load
from .._render.rendering import find_output, render
from .._render.strokes import strokes
from .._scene.camera import Camera, Orbit
from .._scene.light import Light
from .._scene.scene import Scene
from ._config import ADDED_SETTINGS, Model, drawn, plain, sample_scene
from ._motion import Shot, flow

Config = Mapping[str, Any]


def digest(*parts: object) -> str:
    return hashlib.sha256("\0".join(map(str, parts)).encode(errors="surrogateescape")).hexdigest()[
        :16
    ]


def key_of(model: Model, view: int) -> str:
    """Made of no user's text, so it is safe as a file name and cannot suggest a data split."""
    return f"{digest(model.name)}_{view:06d}"


@lru_cache(maxsize=2)
def _loaded(location: str, modified: int, up: str | None, strict: bool, root: str | None) -> Scene:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # they go into the metadata instead
        return sample_scene(location) or load(location, up=up, strict=strict, root=root)


class Sampler:
    """The views of one model."""

    def __init__(self, config: Config, model: Model, root: str | None) -> None:
        self.config, self.model = config, model
        modified = os.stat(model.location).st_mtime_ns if os.path.exists(model.location) else 0
        self.scene = _loaded(model.location, modified, config["up"], config["strict"], root)
        self._poses: dict[int, Scene] = {}
        self._shots: dict[int, Shot] = {}

    def _random(self, view: int, purpose: str) -> np.random.Generator:
        """Each purpose has a stream of its own, so adding an output changes no other. All views of
        a sequence share theirs, so that only the motion differs between them."""
        moment = 0 if self.config["sequence"] else view
        return np.random.default_rng(
            int(digest(self.config["seed"], self.model.name, moment, purpose), 16)
        )

    def _time(self, view: int) -> float:
        moving = self.config["sequence"] == "animation" and self.scene.animations
        return view / self.config["views"] * self.scene.animations[0].duration if moving else 0.0

    def _pose(self, view: int) -> Scene:
        if self.config["sequence"] != "animation":
            return self.scene
        if view not in self._poses:
            self._poses = {v: pose for v, pose in self._poses.items() if abs(v - view) < 3}
            self._poses[view] = self.scene.at(self._time(view))
        return self._poses[view]

    def _camera(self, view: int) -> Camera:
        config, random = self.config, self._random(view, "camera")
        azimuth, elevation, zoom, fov = (
            random.uniform(*config[name]) for name in ("azimuth", "elevation", "zoom", "fov")
        )
        step = (
            360 / config["views"] * (config["sequence"] == "orbit")
            if config["step"] is None
            else config["step"]
        )
        orbit = Orbit(
            azimuth + step * view,
            elevation,
            zoom=zoom,
            fov=fov,
            orthographic=config["orthographic"],
        )
        return self._pose(view)._framed.camera(orbit, tuple(config["size"]))

    def _light(self, view: int, camera: Camera) -> dict[str, Any]:
        random = self._random(view, "light")
        a, e = (
            math.radians(random.uniform(*self.config[f"light_{name}"]))
            for name in ("azimuth", "elevation")
        )
        travel = np.array([-math.sin(a) * math.cos(e), math.sin(e), math.cos(a) * math.cos(e)])
        return {
            "direction": (travel @ camera.world_to_camera[:3, :3]).tolist(),
            "intensity": random.uniform(*self.config["light_intensity"]),
        }

    def _shot(self, view: int) -> Shot:
        if view not in self._shots:
            scene, camera = self._pose(view), self._camera(view)
            self._shots = {v: shot for v, shot in self._shots.items() if abs(v - view) < 3}
            self._shots[view] = Shot(scene, camera, render(scene, "depth", camera=camera)["depth"])
        return self._shots[view]

    @property
    def _shared_options(self) -> dict[str, Any]:
        settings = {**ADDED_SETTINGS, **self.config}
        return {name: settings[name] for name in ("background", "normal_maps")}

    def _options(self, view: int, name: str, seed: int) -> dict[str, Any]:
        given = self.config["styles"][name]
        style, _ = find_output(given["style"])
        assert style is not None
        usual = {k: v for k, v in style.defaults.items() if k != "lights"}
        usual |= {"seed": seed, **self._shared_options}
        return {
            **usual,
            **{k: drawn(v, self._random(view, f"{name}.{k}")) for k, v in given.items()},
        }

    def sample(self, view: int) -> tuple[dict[str, Any], dict[str, Any]]:
        """Its row of metadata, and its arrays and drawing by name."""
        config, scene, camera = self.config, self._pose(view), self._camera(view)
        light, seed = self._light(view, camera), int(self._random(view, "seed").integers(2**31))
        options = {name: self._options(view, name, seed) for name in config["styles"]}
        outputs: dict[str, Any] = {}
        if wanted := {**options, **{name: name for name in config["passes"]}}:
            lights = [Light._key(light["direction"], light["intensity"])]
            outputs |= render(scene, wanted, camera=camera, lights=lights, **self._shared_options)
        if config["strokes"]:
            outputs["strokes"] = strokes(scene, camera=camera)
        for way, other in (("forward", view + 1), ("backward", view - 1)) if config["flow"] else ():
            outputs[f"flow_{way}"], outputs[f"occlusion_{way}"] = flow(
                self._shot(view), self._shot(other)
            )
        row = {
            "key": key_of(self.model, view),
            "model": self.model.name.encode(errors="backslashreplace").decode(),
            "view": view,
            "time": self._time(view),
            "seed": seed,
            "size": config["size"],
            "K": camera.K,
            "world_to_camera": camera.world_to_camera,
            "orthographic": camera.is_orthographic,
            "lights": [{"kind": "directional", **light}],
            # A shader's text is in the manifest.
            "options": {
                name: {k: v for k, v in own.items() if k != "glsl"} for name, own in options.items()
            }
            or None,
            # One string, as table readers cannot tell the type of a column of empty lists.
            "warnings": "\n".join(self.scene.warnings).encode(errors="backslashreplace").decode(),
        }
        return plain(row), outputs
