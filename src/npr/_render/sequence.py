"""`sequence`: footage in a style, held steady."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from .._analysis.memory import Memory
from .._base.checks import Array, Size
from .._io.footage import open_footage
from .._io.sources import Source
from .._scene.buffers import Buffers
from .._scene.camera import Camera, Orbit
from .._scene.scene import Scene
from .renderer import Renderer
from .steadying import Steadier, is_cut, thumbnail

NOISY_DEPTHS = ("sensor", "estimate")
MIDDLE_LEVEL = 128  # what a shot's median inverse depth is scaled to, to be steadied as an image


class _Shot:
    """The frames since the last cut."""

    def __init__(self, first: Buffers) -> None:
        depth = first.depth
        self._usual_depth = (
            float(np.median(depth[depth > 0])) if depth is not None and depth.any() else 1
        )
        self._layout = self._layout_of(first)
        self._steadiers: dict[str, Steadier] = {}
        self._last = self._glance(first)

    @staticmethod
    def _layout_of(frame: Buffers) -> dict[str, tuple[int, ...]]:
        return {name: array.shape for name, array in frame._arrays().items()}

    def _as_levels(self, depth: Array) -> Array:
        inverse = np.divide(self._usual_depth, depth, out=np.zeros_like(depth), where=depth > 0)
        return np.asarray(MIDDLE_LEVEL * inverse[..., None])

    def _glance(self, frame: Buffers) -> Array:
        if (image := frame.albedo if frame.color is None else frame.color) is not None:
            return thumbnail(image)
        if frame.depth is not None:
            return thumbnail(self._as_levels(frame.depth))
        return thumbnail(MIDDLE_LEVEL * np.atleast_3d(next(iter(frame._arrays().values()))))

    def goes_on_with(self, frame: Buffers) -> bool:
        if self._layout_of(frame) != self._layout:
            return False
        before, self._last = self._last, self._glance(frame)
        return not is_cut(before, self._last)

    def _steadied(self, name: str, image: Array) -> Array:
        if name in self._steadiers:
            return self._steadiers[name](image)
        self._steadiers[name] = Steadier(image)
        return image

    def steady(self, frame: Buffers) -> None:
        """Changes the noisy fields of a frame that is ours."""
        if frame.color is not None:
            frame.color = np.rint(self._steadied("color", frame.color)).astype(np.uint8)
        if frame.depth is not None and frame.depth_kind in NOISY_DEPTHS:
            levels = self._steadied("depth", self._as_levels(frame.depth))[..., 0]
            is_known = (frame.depth > 0) & (levels > 0)
            frame.depth = np.divide(
                MIDDLE_LEVEL * self._usual_depth, levels, out=frame.depth.copy(), where=is_known
            )


def _shrink(frame: Buffers, size: Size | None) -> None:
    """Brings a bare image down to the size that it is drawn at, where it is cheaper to steady."""
    from PIL import Image

    is_bare = set(frame._arrays()) == {"color"} and frame.camera is None
    if is_bare and frame.color is not None and size and all(np.less(size, frame.size)):
        frame.color = np.asarray(
            Image.fromarray(frame.color).resize(size, Image.Resampling.HAMMING)
        )


class _FootageRenderer(Renderer):
    """It steadies each frame, follows slow changes of light, and starts afresh at a cut."""

    _shot: _Shot | None = None

    def __init__(self, outputs: Any, **options: Any) -> None:
        super().__init__(outputs, **options)
        self._memory = Memory(follows=True)

    def _shrunk(self, source: Source, camera: Camera | Orbit | None) -> Scene | Buffers:
        resolved = super()._resolved(source, camera)
        if isinstance(resolved, Buffers):
            _shrink(resolved, self._size)
        return resolved

    def _resolved(self, source: Source, camera: Camera | Orbit | None) -> Scene | Buffers:
        resolved = self._shrunk(source, camera)
        if isinstance(resolved, Buffers) and self._shot and not self._shot.goes_on_with(resolved):
            self.reset()
            self._shot, resolved = None, self._shrunk(source, camera)
        if isinstance(resolved, Buffers):
            self._shot = self._shot or _Shot(resolved)
            self._shot.steady(resolved)
        return resolved


def sequence(
    frames: Any,
    style: str | Callable[..., Array] | Sequence[str] | Mapping[str, Any] = "comic",
    **options: Any,
) -> Iterator[Any]:
    """Draws footage in a style, one picture at a time, and holds the pictures steady.

    Levels and palettes do not jump, and a camera's noise does not make lines and tone boil. A cut
    starts afresh. Give the result to `npr.save`, which keeps a file's frame rate and sound.

    Args:
        frames: A video file, an animated image, a folder of images or buffer files, a batch as an
            array or a tensor, or any iterable of sources.
        style: A style or its name. With a list or a dict, as `render` takes, each frame gives a
            dict. Passes then show the steadied frame.
        options: The style's options, and the common ones.

    >>> import npr
    >>> frames = [npr.buffers(npr.samples.knot(), size=64).color] * 3
    >>> [picture.shape for picture in npr.sequence(frames, "pencil")]
    [(64, 64, 3), (64, 64, 3), (64, 64, 3)]
    """
    renderer = _FootageRenderer(style, **options)
    return open_footage(frames).mapped(renderer)
