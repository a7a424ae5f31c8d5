"""Aligned per-pixel arrays: what styles draw from, and the ground truth beside them."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import lru_cache
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from .._analysis.buffers.interpreting import Conventions, interpret
from .._analysis.buffers.layouts import stored
from .._analysis.buffers.lens import ASSUMED_FOV
from .._analysis.buffers.survey import BACKDROPS, BufferSurvey, Declared
from .._analysis.memory import Memory
from .._base import checks
from .._base.checks import Array, Size
from .._base.color import RGB, Color, parse_color
from .._base.conversions import Converted
from .._base.errors import warn
from .._base.exr import is_exr
from .camera import Camera
from .constants import SceneConstants

FIELDS = ("color", "albedo", "depth", "normal", "id", "mask", "shadow")
MOST_EXPOSURE = 1000
AHEAD = (0, 0, 0), (0, 0, -1)  # an eye and a target for which view space is world space


@lru_cache(maxsize=8)
def assumed_camera(size: Size, fov: float = ASSUMED_FOV) -> Camera:
    return Camera(*AHEAD, fov=fov).resized(size)


class Buffers:
    """Aligned images of one view. Give any subset, as arrays, tensors, PIL images or files.

    They are copied and converted to the forms under Attributes. Those not given are None. A
    convention that is not declared is worked out from the data, with one warning.

    Args:
        depth_kind: What `depth` holds: "z", the distance along the view axis; "distance" from the
            eye; "zbuffer", OpenGL's 0..1; "inverse", 1 / z of any scale and shift; "sensor", a
            measured z with noise and holes; "estimate", a network's z with soft edges;
            "negative_z", as in OpenGL's view space; or "rgb24", a share of `far` in three bytes.
        near: The near clipping plane of a z-buffer.
        far: Its far plane. For other kinds, depth from this value on is the background.
        normal_space: "view", "opencv" (Y down, Z away), "bgr" (Z, Y, X), or "world", which
            needs `camera` or depth.
        color_space: Of `color` and `albedo`: "srgb" or "linear". Light above 1 is tone-mapped.
        flip: True if the first row is the bottom one, as OpenGL reads it back.
        antialiased: True if depth or colour-coded ids are blended at their edges, or were saved
            with loss. They are then mended.
        skin_color: The colour of skin in the image, or False for none. By default it is measured
            below a pair of eyes, if any are found.
        backdrop: What `color` shows where the other buffers have nothing: a "plain" background
            that is left out, or a "picture" that is drawn.
        exposure: Multiplies `color`. By default a dim image is brightened, and 1 leaves it so.

    Attributes:
        color: (h, w, 3) uint8 sRGB, the shaded image; 4 channels if it came with alpha.
        albedo: (h, w, 3) uint8 sRGB, the unlit colour.
        depth: (h, w) float32 distance along the view axis, 0 where there is nothing. As input,
            NaN, infinity and 1e10 also mean nothing, and integers are accepted.
        normal: (h, w, 3) float32 unit vectors: X right, Y up, Z toward the viewer. As input, the
            colours of a normal map are accepted.
        id: (h, w) int32, 0 for the background.
        mask: (h, w) bool, true where there is something.
        shadow: (h, w) float32, the fraction of direct light that other surfaces block.
        camera: The `Camera` that saw them.
        depth_kind: What `depth` holds now: "z", "sensor" or "estimate". None is a "z" that nobody
            declared.

    >>> import npr
    >>> view = npr.Buffers(depth=[[1.0, 0.5]], depth_kind="zbuffer", near=1, far=3)
    >>> view.depth.tolist()
    [[0.0, 1.5]]
    """

    color: Array | None
    albedo: Array | None
    depth: Array | None
    normal: Array | None
    id: Array | None
    mask: Array | None
    shadow: Array | None
    camera: Camera | None
    depth_kind: str | None = None
    skin_color: RGB | Literal[False] | None = None
    backdrop: str | None = None
    exposure: float | None = None
    _inferred: Mapping[str, Any] = MappingProxyType({})  # the conventions that were not declared
    _normal_space: str | None = None  # "view" once the normals' axes have been settled
    _keeps_blends = False  # whether antialiased=False was declared
    _fov: float | None = None  # as depth and normals show it, if there is no camera
    _constants: SceneConstants | None = None  # lights and materials, if npr.buffers made these
    _memory: Memory | None = None  # see `_borrowed`
    _deferred: Converted | None = None  # the same

    def __init__(
        self,
        *,
        color: Any = None,
        albedo: Any = None,
        depth: Any = None,
        normal: Any = None,
        id: Any = None,
        mask: Any = None,
        shadow: Any = None,
        camera: Camera | None = None,
        normal_space: str | None = None,
        depth_kind: str | None = None,
        near: float | None = None,
        far: float | None = None,
        color_space: str | None = None,
        flip: bool | None = None,
        antialiased: bool | None = None,
        skin_color: Color | Literal[False] | None = None,
        backdrop: str | None = None,
        exposure: float | None = None,
    ) -> None:
        if color_space is None and is_exr(albedo if color is None else color):
            color_space = "linear"
        declared = Conventions(
            depth_kind, near, far, normal_space, color_space, flip, antialiased
        ).checked()
        self.camera = None if camera is None else checks.instance("camera", camera, Camera)
        given = zip(FIELDS, (color, albedo, depth, normal, id, mask, shadow), strict=True)
        arrays = {name: stored(name, value) for name, value in given if value is not None}
        size = common_size(arrays)
        if depth is None and (declared.depth_kind or far is not None):
            raise ValueError("depth_kind, near and far describe depth, but there is none")
        self._declare(set(arrays), skin_color, backdrop, exposure)
        pinhole = None if camera is None else camera.resized(size)._pinhole
        if self._memory is None:
            reading = interpret(arrays, declared, pinhole, Memory())
            for name, array in reading.arrays.items():
                if np.may_share_memory(array, arrays[name]):
                    reading.arrays[name] = array.copy()
        else:
            layout = [(name, array.shape, array.dtype) for name, array in arrays.items()]
            said = declared, camera is None, self.skin_color, self.backdrop, self.exposure
            self._memory = self._memory.latest("buffers", (layout, said), self._memory.fresh)
            is_later = self._memory.get("is read")
            reading = interpret(arrays, declared, pinhole, self._memory)
            if is_later:
                self._deferred = reading.arrays
        vars(self).update({name: None for name in FIELDS if name not in reading.arrays})
        vars(self).update({} if self._deferred else reading.arrays)
        if self._memory:
            self._memory.held("is read", lambda: True)
        self._keeps_blends = antialiased is not None and not antialiased
        self.depth_kind, self._fov = reading.depth_kind, reading.fov
        self._normal_space, self._inferred = reading.axes and "view", reading.inferred
        if reading.notes:
            warn(f"{'; '.join(reading.notes)}. Declare what is in brackets to silence this.")

    @classmethod
    def _borrowed(cls, memory: Memory, **fields: Any) -> Buffers:
        """For drawing at once, as they may share the caller's arrays. They are read as the earlier
        buffers in `memory` were, if those had the same shapes, types and declarations. Such later
        ones defer their conversions, as a frame converts the rows while it packs them."""
        made = cls.__new__(cls)
        made._memory = memory
        cls.__init__(made, **fields)
        return made

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Array:
            if self._deferred and name in self._deferred:
                return self._deferred[name]
            raise AttributeError(f"'Buffers' object has no attribute {name!r}")

    def _declare(self, names: set[str], skin_color: Any, backdrop: Any, exposure: Any) -> None:
        if skin_color is not None:
            if not names & {"color", "albedo"}:
                raise ValueError("skin_color needs color or albedo to look for it in")
            if skin_color is True:
                raise TypeError("skin_color must be a colour, or False for none, not True")
            self.skin_color = (
                False if skin_color is False else parse_color("skin_color", skin_color)
            )
        if backdrop is not None:
            if "color" not in names or not names & {"depth", "normal", "id", "mask"}:
                raise ValueError("backdrop needs color, and depth, normal, id or mask beside it")
            self.backdrop = checks.choice("backdrop", backdrop, BACKDROPS)
        if exposure is not None:
            if "color" not in names:
                raise ValueError("exposure multiplies color, but there is none")
            self.exposure = checks.number("exposure", exposure, 0, MOST_EXPOSURE, above=True)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if "_staging" in state:  # its name until release 0.2.0
            self._constants = vars(self).pop("_staging")

    @property
    def size(self) -> Size:
        """(width, height)."""
        height, width = self._arrays().shape
        return width, height

    @property
    def inferred(self) -> dict[str, Any]:
        """What npr decided about these buffers, keyed by the argument that would declare it.

        What was declared is left out. The conventions are those of the arrays as they were given.

        >>> import npr
        >>> npr.Buffers(color=[[0.1, 0.9]], exposure=1).inferred
        {'color_space': 'srgb', 'flip': False}
        """
        found, survey = dict(self._inferred), self._survey()
        if self._constants is not None:  # npr drew them, and knows their scene
            return found
        if self.camera is None and self.depth is not None:
            found["camera"] = self._lens
        if self.color is not None and self.backdrop is None and survey.covered is not None:
            found["backdrop"] = survey.backdrop
        if self.color is not None and self.exposure is None:
            found["exposure"] = survey.exposure
        if self.skin_color is None and survey.face:
            found["skin_color"] = survey.face.color
        return found

    @property
    def _lens(self) -> Camera:
        """The camera that they are drawn with, whether or not they came with one."""
        if self.camera is not None:
            return self.camera.resized(self.size)
        if "depth" in self._arrays():
            return assumed_camera(self.size, self._fov or ASSUMED_FOV)
        return Camera.orthographic(*AHEAD, 2).resized(self.size)

    def _survey(self) -> BufferSurvey:
        """A fresh one, as the fields may be edited."""
        declared = Declared(self.skin_color, self.backdrop, self.exposure)
        memory = self._memory or Memory()
        return BufferSurvey(self._arrays(), self.depth_kind, self._lens._pinhole, declared, memory)

    def _arrays(self) -> Converted:
        """Without converting any."""
        own = (self._deferred.passes if self._deferred else {}) | vars(self)
        return Converted({name: own[name] for name in FIELDS if own[name] is not None})

    def _fields(self) -> dict[str, Any]:
        """The arguments that make these buffers again, with nothing left to convert."""
        return {
            **self._arrays(),
            "camera": self.camera,
            "depth_kind": None if self.depth is None else self.depth_kind,
            "normal_space": self._normal_space,
            "antialiased": False if self._keeps_blends or self._constants else None,
            **{name: getattr(self, name) for name in Declared._fields},
        }

    def _checked_copy(self, camera: Camera | None, make: Callable[..., Buffers]) -> Buffers:
        """The fields may have been edited or replaced since they were checked."""
        fields = self._fields()
        fields["camera"] = self.camera or camera
        copy = make(**fields)
        copy._constants = self._constants
        return copy

    def __repr__(self) -> str:
        return "<Buffers {}x{}: {}>".format(*self.size, ", ".join(self._arrays()))


def common_size(arrays: dict[str, Array]) -> Size:
    shapes = {name: array.shape[:2] for name, array in arrays.items()}
    if not set(shapes) - {"shadow"}:
        raise ValueError(f"buffers need at least one of {', '.join(FIELDS[:-1])}")
    if len(set(shapes.values())) > 1:
        listed = ", ".join(f"{name} is {shape}" for name, shape in shapes.items())
        raise ValueError(f"buffers must have one height and width, but {listed}")
    height, width = next(iter(shapes.values()))
    return width, height
