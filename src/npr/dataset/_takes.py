"""A take is one run of a model's views: one animation, seen through one camera."""

from __future__ import annotations

import hashlib
import math
import os
import warnings
from collections.abc import Iterator, Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from .._io.footage import count_frames
from .._io.meshes import load
from .._scene.scene import Scene
from ._config import Config, is_animated
from ._sources import Model, sample_scene

# What must be read from a model before its samples are known. For each take: the numbers of its
# animation and its camera, and how many frames it has. Any of these may be None.
Survey = Sequence[Sequence[int | None]]
ONE_TAKE: Survey = ((None, None, None),)
FRAME_ROUNDING = 1e-3  # of a frame, since glTF's times have single precision


def digest(*parts: object) -> str:
    text = "\0".join(map(str, parts))
    return hashlib.sha256(text.encode(errors="surrogateescape")).hexdigest()[:16]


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


@lru_cache(maxsize=2)
def _loaded(
    location: str, modified: int, up: str | None, strict: bool, floor: bool, root: str | None
) -> Scene:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # they go into the metadata instead
        scene = sample_scene(location) or load(location, up=up, strict=strict, root=root)
    return scene.with_floor() if floor else scene


def modified_at(model: Model) -> int:
    return os.stat(model.location).st_mtime_ns if os.path.exists(model.location) else 0


def scene_of(config: Config, model: Model, root: str | None) -> Scene:
    settings = (config[name] for name in ("up", "strict", "floor"))
    return _loaded(model.location, modified_at(model), *settings, root)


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
