"""`Renderer`: the one way from sources to arrays. A plain call is a renderer that is used once."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import repeat
from typing import Any

import numpy as np

from .._analysis.memory import Memory
from .._base import checks
from .._base.checks import Array, Size
from .._frame.buffers.frame import BufferFrame
from .._frame.frame import Frame
from .._geometry.strokes.drawing import Drawing
from .._io.footage import Footage, open_footage
from .._io.sources import Source
from .._scene.buffers import Buffers
from .._scene.camera import Camera, Orbit
from .._scene.mesh import Mesh
from .._scene.scene import Scene
from .advice import warn_if_stretched
from .keeping import Keeper
from .opening import checked_view, frame_of, source_of
from .outputs import Outputs, Plan, checked_outputs, view_of
from .pages import Page
from .picking import as_directed
from .registry import STYLES, name_of


class Renderer:
    """Draws frame after frame with the same options, and keeps what they have in common.

    The first frame is the same as the plain function's. What is inferred from the first buffers or
    photograph is kept, so that the later ones do not flicker. Use it on one thread at a time.

    Args:
        outputs: One style, layer or pass, by name or as a style's function. Or a list or a dict, as
            `render` takes.
        size: The side in pixels, or (width, height). By default 512, or the source's own.
        camera: For the frames that are not given one.
        options: The common options, such as `quality="fast"`, and those of the styles.

    >>> import npr
    >>> renderer, knot = npr.Renderer("comic", size=96, quality="fast"), npr.samples.knot()
    >>> [renderer(knot, npr.Orbit(azimuth)).shape for azimuth in (0, 10)]
    [(96, 96, 3), (96, 96, 3)]
    """

    def __init__(
        self,
        outputs: str | Callable[..., Array] | Sequence[str] | Mapping[str, Any],
        *,
        size: int | Size | None = None,
        camera: Camera | Orbit | None = None,
        **options: Any,
    ) -> None:
        outputs = name_of(outputs)
        only = os.fspath(outputs) if isinstance(outputs, (str, os.PathLike)) else None
        self._start(checked_outputs(outputs, options), only, size, camera, outputs)
        for _, _, settings, _ in self._outputs.values():
            if settings.parts:  # Things come and go between frames.
                settings.parts.on_absent = "warn"

    def _start(
        self, outputs: Outputs, only: str | None, size: Any, camera: Any, asked: object = None
    ) -> Renderer:
        """`asked` has the outputs as they were given, among which may be looks."""
        view = view_of(asked) if asked else {}
        size = view.get("size") if size is None else size
        self._outputs, self._only, self._asked_size = outputs, only, size
        self._size, self._camera = checked_view(size, camera)
        self._camera_of_look = view.get("camera")
        # Roles and hidden parts that all styles agree on hold for the camera and the passes too.
        directions = [settings.parts for style, _, settings, _ in outputs.values() if style]
        is_agreed = len({own and own.casting for own in directions}) == 1
        self._agreed = directions[0] if is_agreed else None
        self._memory, self._keeper = Memory(), Keeper()
        return self

    @classmethod
    def _of(
        cls, outputs: Outputs, only: str | None, size: Any, camera: Any, asked: object = None
    ) -> Renderer:
        """For outputs that are checked already. A call gives the one under `only`, if any."""
        return cls.__new__(cls)._start(outputs, only, size, camera, asked)

    def reset(self) -> None:
        """Forgets what was inferred, so that the next frame is drawn as a first one.

        Call it at a cut. Buffers of other shapes, types or declarations do the same by themselves.
        """
        self._memory = self._memory.fresh()

    def _resolved(self, source: Source, camera: Camera | Orbit | None) -> Scene | Buffers:
        resolved = source_of(source, camera, self._memory)
        if isinstance(resolved, Buffers):  # which is said once
            warn_if_stretched(resolved, self._asked_size)
            self._asked_size = None
        return resolved

    def _page(self, drawing: Drawing, camera: Camera | Orbit | None) -> Frame:
        for style, _, settings, _ in self._outputs.values():
            if style is not STYLES["lines"]:
                raise TypeError("source is a Drawing, which only the style lines can draw")
            if camera or settings.parts or settings.lights:
                raise ValueError("a Drawing takes no camera, lights or parts; give them to strokes")
        return Page(drawing, self._size)

    def _frame(self, source: Source, camera: Camera | Orbit | None) -> Frame:
        camera = self._camera if camera is None else checked_view(None, camera)[1]
        if isinstance(source, Drawing):
            return self._page(source, camera)
        resolved = as_directed(self._resolved(source, camera), self._agreed)
        if camera is None and isinstance(resolved, Scene):
            camera = self._camera_of_look
        return frame_of(resolved, self._size, camera, self._memory)

    def _plan(
        self, source: Source, camera: Camera | Orbit | None, out: Mapping[str, Array]
    ) -> Plan:
        """Nothing is kept from a first frame that fails, or that shows nothing to infer from."""
        is_first, is_telling = "buffers" not in self._memory, False
        try:
            frame = self._frame(source, camera)
            plan = Plan(frame, self._outputs, out, self._keeper)
            is_telling = not (is_first and isinstance(frame, BufferFrame) and frame.is_blank)
            frame.release()
            return plan
        finally:
            if is_first and not is_telling:
                self.reset()

    def _result(self, arrays: dict[str, Array]) -> Any:
        return arrays if self._only is None else arrays[self._only]

    def _checked_out(self, out: object) -> Mapping[str, Array]:
        if out is None:
            return {}
        if self._only is None and not isinstance(out, Mapping):
            raise TypeError(f"out must be a dict of arrays by output, not {type(out).__name__}")
        arrays: Any = out if self._only is None else {self._only: out}
        for key, array in arrays.items():
            if key not in self._outputs:
                raise ValueError(f"out has {key!r}, but the outputs are {list(self._outputs)}")
            if not checks.instance("out", array, np.ndarray).flags.writeable:
                raise ValueError("out is read-only")
        return dict(arrays)

    def __call__(
        self,
        source: Source,
        camera: Camera | Orbit | None = None,
        out: Array | Mapping[str, Array] | None = None,
    ) -> Any:
        """Draws one frame: an array if `outputs` is one name, and otherwise a dict of them.

        Args:
            source: A mesh, buffers or a photograph.
            camera: Where a mesh is seen from.
            out: An array to draw into and return, or a dict of them for some of the outputs.
        """
        plan = self._plan(source, camera, self._checked_out(out))
        return self._result(plan.finish(plan.draw()))

    def map(
        self, sources: Any, cameras: Iterable[Camera | Orbit | None] | None = None
    ) -> Iterator[Any]:
        """Yields the same frames as calls would, in order. While one is drawn on another thread,
        the one before is handed over and the one after is prepared.

        Args:
            sources: An iterable of sources, or footage as `sequence` takes it. It is read one
                frame ahead, and may use its arrays again for each frame.
            cameras: One for each source. With these, `sources` may be a single scene or mesh.

        >>> import npr
        >>> turn = [npr.Orbit(azimuth) for azimuth in range(0, 360, 90)]
        >>> len(list(npr.Renderer("anime", size=64).map(npr.samples.knot(), turn)))
        4
        """
        if cameras is not None and isinstance(sources, (Scene, Mesh)):
            footage = open_footage(cameras)
            views: Iterable[tuple[Any, Any]] = zip(repeat(sources), footage)
        else:
            footage = open_footage(sources)
            views = zip(footage, repeat(None)) if cameras is None else _paired(footage, cameras)
        return replace(footage, frames=self._overlapped(views))

    def _overlapped(self, views: Iterable[tuple[Any, Any]]) -> Iterator[Any]:
        from concurrent.futures import ThreadPoolExecutor

        plans = (self._plan(source, camera, {}) for source, camera in views)
        with ThreadPoolExecutor(1, "npr") as driver:
            plan = next(plans, None)
            drawing = plan and driver.submit(plan.draw)
            while plan and drawing:
                try:
                    following = next(plans, None)
                except Exception:  # The frames before a bad source are not lost.
                    yield self._result(plan.finish(drawing.result()))
                    raise
                done, drawing = drawing, following and driver.submit(following.draw)
                yield self._result(plan.finish(done.result()))
                plan = following

    def __repr__(self) -> str:
        return f"<Renderer: {', '.join(map(str, self._outputs))}>"


def _paired(sources: Footage, cameras: Iterable[Any]) -> Iterator[tuple[Any, Any]]:
    left, missing = iter(cameras), object()
    for number, source in enumerate(sources):
        if (camera := next(left, missing)) is missing:
            raise ValueError(f"cameras ends after {number}, but there are more sources")
        yield source, camera
