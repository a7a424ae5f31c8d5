"""A take is one run of a model's views: one animation, seen through one camera."""

from __future__ import annotations

import hashlib
import math
import os
import warnings
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .._io.footage import count_frames
from .._io.meshes import load
from .._scene.arranging import arrange
from .._scene.mesh import Mesh
from .._scene.scene import Scene
from ._config import Config, is_animated
from ._sources import Model, sample_scene

# What must be read from a model before its samples are known. For each take: the numbers of its
# animation and its camera, and how many frames it has. Any of these may be None.
Survey = Sequence[Sequence[int | None]]
ONE_TAKE: Survey = ((None, None, None),)
MEMBERS_KEPT = 8  # models that a process keeps loaded, to arrange them again
FRAME_ROUNDING = 1e-3  # of a frame, since glTF's times have single precision


def digest(*parts: object) -> str:
    text = "\0".join(map(str, parts))
    return hashlib.sha256(text.encode(errors="surrogateescape")).hexdigest()[:16]


def stream(seed: int, name: str, moment: int, purpose: str) -> np.random.Generator:
    """Each purpose has a stream of its own, so adding an output changes no other."""
    return np.random.default_rng(int(digest(seed, name, moment, purpose), 16))


def take_of(key: str) -> str:
    """The digest of the name of the take that a sample's key belongs to."""
    return key.partition("_")[0]


class Take(NamedTuple):
    model: Model
    clip: int | None
    camera: int | None
    views: int

    @property
    def name(self) -> str:
        """What its keys and random choices derive from."""
        is_whole = self.clip is None and self.camera is None
        return self.model.name if is_whole else f"{self.model.name}\0{self.clip}\0{self.camera}"

    def key(self, view: int) -> str:
        """Made of no user's text, so it is safe as a file name and cannot suggest a data split."""
        return f"{digest(self.name)}_{view:06d}"


def _read(model: Model, modified: int, up: str | None, strict: bool, root: str | None) -> Scene:
    scene = sample_scene(model.location) or load(model.location, up=up, strict=strict, root=root)
    return scene._as_one(model.member_name, scene._members.files)


_loaded, _loaded_member = lru_cache(maxsize=2)(_read), lru_cache(maxsize=MEMBERS_KEPT)(_read)


def modified_at(model: Model) -> int:
    is_there = model.is_file and os.path.exists(model.location)
    return os.stat(model.location).st_mtime_ns if is_there else 0


def _given(config: Config, model: Model, root: str | None, read: Callable[..., Scene]) -> Scene:
    if model.held:
        scene: Scene = model.held.value
        return scene
    return read(model, modified_at(model), config["up"], config["strict"], root)


def _made(model: Model, seed: int) -> Scene:
    assert model.held
    made = model.held.value(model.number, stream(seed, model.name, 0, "scene"))
    if not isinstance(made, (Scene, Mesh)):
        raise TypeError(f"scenes must return a Scene, not {type(made).__name__}")
    return made if isinstance(made, Scene) else Scene(made)


def _arranged(config: Config, model: Model, root: str | None) -> Scene:
    members = (
        Scene(_given(config, own, root, _loaded_member), name=own.member_name)
        for own in model.members
    )
    return arrange(members, seed=stream(config["seed"], model.name, 0, "scene"))


def scene_of(config: Config, model: Model, root: str | None) -> Scene:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # they go into the metadata instead
        if model.number is None:
            scene = _given(config, model, root, _loaded)
        else:
            scene = _made(model, config["seed"]) if model.held else _arranged(config, model, root)
    return scene._cached("on a floor", scene.with_floor) if config["floor"] else scene


def played_clip(config: Config, scene: Scene, clip: int | None) -> int | None:
    """The number of the animation that a take plays, if it plays one."""
    if not (is_animated(config) and scene._clips):
        return None
    return scene._clip_number(config["animation"] or 0) if clip is None else clip


def needs_survey(config: Config, model: Model) -> bool:
    asks = config["animation"] == "all" or config["fps"] or config["own_cameras"]
    return model.is_clip or bool(asks and model.is_mesh)


def survey(config: Config, model: Model, root: str | None) -> Survey:
    if model.is_clip:
        return [(None, None, count_frames(Path(model.location), config["fps"]))]
    scene = scene_of(config, model, root)

    def frames(clip: int | None) -> int | None:
        if not config["fps"]:
            return None
        played = played_clip(config, scene, clip)
        seconds = 0 if played is None else scene._clips[played].length
        return max(math.ceil(seconds * config["fps"] - FRAME_ROUNDING), 1)

    clips: list[int | None] = [*range(len(scene._clips) * (config["animation"] == "all"))]
    cameras: list[int | None] = [*range(len(scene.cameras) * config["own_cameras"])]
    return [(c, camera, frames(c)) for c in clips or [None] for camera in cameras or [None]]


def takes_of(config: Config, model: Model, found: Survey) -> Iterator[Take]:
    for clip, camera, frames in found:
        yield Take(model, clip, camera, min(filter(None, (config["views"], frames)), default=1))


def takes_of_model(config: Config, model: Model, root: str | None) -> Iterator[Take]:
    """It is read in this process, if need be."""
    found = survey(config, model, root) if needs_survey(config, model) else ONE_TAKE
    return takes_of(config, model, found)
