"""A sprite sheet: which pose and view each of its tiles shows, and Aseprite's JSON for it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from ..._base.checks import Array
from ..._base.version import __version__
from ..._frame.frame import Frame
from ..._frame.scenes.frame import SceneFrame
from ..._scene.camera import Camera, Orbit
from ..._scene.clips import Play
from ..._scene.scene import Scene
from .framing import before_lens, filling_camera, pivot_of, turned

STILL_MILLISECONDS = 100  # Aseprite's own default


def is_sheet(own: Mapping[str, Any]) -> bool:
    return own["directions"] > 1 or own["frames"] > 1 or isinstance(own["animation"], (list, tuple))


class _Clip(NamedTuple):
    name: str
    number: int | None  # None for a model that holds still
    times: Array  # of each frame's start, and of the last one's end


def _clips(scene: Scene, o: Any) -> list[_Clip]:
    is_listed = isinstance(o.animation, tuple)
    if o.frames == 1 and not is_listed:
        return [_Clip("still", None, np.array([0, STILL_MILLISECONDS / 1000]))]
    if not scene._clips:
        raise ValueError(f"{'animation' if o.frames == 1 else 'frames'} needs an animated scene")
    numbers = map(scene._clip_number, o.animation if is_listed else [o.animation])
    shares = np.arange(o.frames + 1) / o.frames
    return [
        _Clip(clip.name or str(number), number, clip.start + shares * clip.length)
        for number, clip in ((number, scene._clips[number]) for number in numbers)
    ]


class Sheet:
    """Each row is one clip from one direction. A model that holds still has a single row."""

    def __init__(self, frame: Frame, o: Any, cell: int) -> None:
        if not isinstance(frame, SceneFrame):
            raise ValueError("directions and frames need a mesh")
        self.scene, asked, rig = frame.scene, frame.asked, frame.scene._rig
        self.clips, self.directions, self.frames = _clips(self.scene, o), o.directions, o.frames
        self.columns = o.frames if o.frames > 1 else o.directions
        self.rows = len(self.clips) * o.directions * o.frames // self.columns
        self.in_place, self.pivot = not isinstance(asked, Camera), pivot_of(self.scene)
        self.pixels = 1 if o.upscale else cell  # of the view, to one of the sheet
        self.tile = tuple(-(-side // self.pixels) for side in frame.size)
        # All of a character's sheets share a scale and a pivot, unless their clips are listed.
        extent = self.scene._extent
        if rig and isinstance(o.animation, tuple):
            extent = rig.extent(*(Play((own.number or 0,), True) for own in self.clips))
        elif rig and rig.clips:
            plays = (Play((own,), True) for own in range(len(rig.clips)))
            # A pose that is drawn as it was given keeps its travel, so there must be room for that.
            is_posed = o.frames == 1 and self.scene._clip is not None
            extent = rig.extent(None, *(range(len(rig.clips)) if is_posed else plays))
        asked = asked or Orbit(0 if o.directions > 1 else 30, orthographic=True)
        is_sprite_view = isinstance(asked, Orbit) and (asked.orthographic or self.scene._clips)
        self.is_filled = bool(is_sprite_view) and isinstance(asked, Orbit) and asked.zoom == 1
        if self.is_filled and isinstance(asked, Orbit):
            rim = math.ceil((cell if o.line_width is None else o.line_width) / cell) * o.outline
            self.camera = filling_camera(asked, extent, self.pivot, frame.size, cell, rim)
        else:
            self.camera = extent.camera(asked, frame.size)
            self.pivot[::2] = extent.centre[::2]

    def views(self) -> Iterator[SceneFrame]:
        for clip in self.clips:
            poses = [self.scene]
            if clip.number is not None:
                poses = [
                    self.scene.at(t, clip.number, in_place=self.in_place) for t in clip.times[:-1]
                ]
            for turn in range(self.directions):
                camera = turned(self.camera, self.pivot, 2 * math.pi * turn / self.directions)
                yield from (SceneFrame(pose, camera) for pose in poses)

    def aseprite(self, image: str) -> dict[str, Any]:
        """In the form that Aseprite calls an array."""
        width, height = self.tile
        whole, frames, tags = {"x": 0, "y": 0, "w": width, "h": height}, list[Any](), []
        for clip in self.clips:
            # Times are rounded, and not durations, so that a cycle keeps its length.
            durations = np.diff(np.rint(1000 * clip.times)).clip(1).astype(int).tolist()
            for turn in range(self.directions):
                name = clip.name + f"_{360 * turn / self.directions:g}" * (self.directions > 1)
                span = {"from": len(frames), "to": len(frames) + len(durations) - 1}
                tags.append({"name": name, **span, "direction": "forward", "color": "#000000ff"})
                for number, duration in enumerate(durations):
                    row, column = divmod(len(frames), self.columns)
                    frames.append(
                        {
                            "filename": f"{name} {number}",
                            "frame": whole | {"x": column * width, "y": row * height},
                            "rotated": False,
                            "trimmed": False,
                            "spriteSourceSize": whole,
                            "sourceSize": {"w": width, "h": height},
                            "duration": duration,
                        }
                    )
        foot = self.camera.K[:2] @ [*before_lens(self.camera, self.pivot[None])[0], 1] + 0.5
        pivot = dict(zip("xy", np.rint(foot / self.pixels).astype(int).tolist(), strict=True))
        keys = [{"frame": 0, "bounds": whole, "pivot": pivot}]
        meta = {
            "app": "npr",
            "version": __version__,
            "image": image,
            "format": "RGBA8888",
            "size": {"w": self.columns * width, "h": self.rows * height},
            "scale": "1",
            "frameTags": tags,
            "slices": [{"name": "pivot", "color": "#0000ffff", "keys": keys}],
        }
        return {"frames": frames, "meta": meta}
