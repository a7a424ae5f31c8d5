"""Samples of a photograph, a file of buffers, or the frames of a video."""

from __future__ import annotations

import warnings
from functools import lru_cache
from pathlib import Path

import numpy as np
from PIL import Image, ImageOps

from .._base.checks import Array, Size
from .._base.errors import LoadError
from .._io.footage import frames_from
from .._io.sources import resolve
from .._scene.buffers import Buffers
from ._config import Config
from ._sampling import Sampler, View, flags_of_cover
from ._takes import Take, modified_at

DECODED_TOGETHER = 16  # frames, since finding the first of them costs more than reading on
BLANK_RANGE = 4  # levels of 255


def _cropped(image: Array, size: Size) -> Array:
    return np.asarray(ImageOps.fit(Image.fromarray(image), size, Image.Resampling.LANCZOS))


@lru_cache(maxsize=1)
def _stretch(
    location: str, modified: int, first: int, fps: float | None, size: Size
) -> tuple[list[Array], float]:
    footage = frames_from(Path(location), first, DECODED_TOGETHER, fps)
    assert footage.fps
    return [_cropped(frame, size) for frame in footage], footage.fps


class PictureSampler(Sampler):
    cover_pass = "mask"

    def __init__(self, config: Config, take: Take) -> None:
        super().__init__(config, take)
        if config["flow"]:
            raise ValueError("flow needs a mesh, and this is not one")
        self._size: Size = tuple(config["size"])
        self.files = [take.model.location] * take.model.is_file

    def _frame(self, number: int) -> tuple[Buffers, float]:
        model, place = self.take.model, number % DECODED_TOGETHER
        frames, fps = _stretch(
            model.location, modified_at(model), number - place, self.config["fps"], self._size
        )
        if place >= len(frames):
            raise LoadError(f"cannot read {model.location}: it has no frame {number}")
        return Buffers(color=frames[place]), number / fps

    def _still(self) -> Buffers:
        held = self.take.model.held
        given = held.value if held else resolve(self.take.model.location)
        assert isinstance(given, Buffers)
        if given.color is None or len(given._arrays()) > 1 or given.camera:
            return given
        return Buffers(color=_cropped(given.color, self._size))

    def _built(self, number: int) -> View:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UserWarning)
            given, time = self._frame(number) if self.take.model.is_clip else (self._still(), 0.0)
        model = self.take.model
        said = tuple(str(own.message).replace(model.location, model.name) for own in caught)
        # Buffers are not cropped, since their camera may be known only from their shape.
        scale = min(np.divide(self._size, given.size))
        width, height = (max(round(side * scale), 1) for side in given.size)
        camera = given.camera and given.camera.resized((width, height))
        return View(given, camera, {"size": (width, height)}, None, time, said)

    def view(self, number: int) -> View:
        number = number if self.take.model.is_clip else 0  # so that a still is read once
        found: View = self.kept("view", number, lambda: self._built(number))
        return found

    def flags(self, view: View, cover: Array) -> list[str]:
        color = view.source.color
        is_bare = color is not None and len(view.source._arrays()) == 1
        is_blank = is_bare and np.ptp(color, axis=(0, 1)).max() <= BLANK_RANGE
        return ["empty"] if is_blank else flags_of_cover(cover)

    def motion(self, number: int) -> dict[str, Array]:
        return {}
