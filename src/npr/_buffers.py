"""Aligned per-pixel arrays: what styles draw from, and the ground truth beside them."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from . import _checks
from ._camera import Camera
from ._checks import Array, Size
from ._images import as_image, channels_last, pixels

if TYPE_CHECKING:
    from ._pipeline.staging import Staging

FIELDS = ("color", "albedo", "depth", "normal", "id", "mask", "shadow")
NOTHING_BEYOND = 1e9  # Blender writes 1e10 where a ray hits nothing
NORMAL_SPACES = ("view", "opencv", "world")


def _plane(name: str, value: Any) -> Array:
    array = pixels(name, value)
    if array.ndim == 3 and array.shape[0] == 1 and array.shape[2] > 4:
        array = array[0]
    return channels_last(name, array, (1,))[..., 0]


def _depth(value: Any) -> Array:
    array = _plane("depth", value)
    if array.dtype.kind == "b":
        raise TypeError("depth must be float or integer, not bool")
    with np.errstate(over="ignore"):
        depth = array.astype(np.float32, order="C")
    depth[~(np.abs(depth) < NOTHING_BEYOND)] = 0
    if (depth < 0).any():
        raise ValueError("depth has negative values; it must be the distance along the view axis")
    return depth


def _normal(value: Any, space: str, camera: Camera | None) -> Array:
    array = channels_last("normal", pixels("normal", value), (3,))
    normal = np.nan_to_num(array.astype(np.float32, order="C"), nan=0, posinf=0, neginf=0)
    if array.dtype.kind == "u":  # a normal map, with black or mid-grey for nothing
        normal = normal * np.float32(2 / np.iinfo(array.dtype).max) - 1
        normal[abs(np.linalg.norm(normal, axis=2) - 1) > 0.5] = 0
    elif array.dtype.kind == "b":
        raise TypeError("normal must be float vectors or an unsigned normal map, not bool")
    if space == "world":
        if camera is None:
            raise ValueError("normal_space='world' needs a camera")
        normal = normal @ camera.world_to_camera[:3, :3].T.astype(np.float32)
    if space != "view":
        normal *= np.array([1, -1, -1], np.float32)
    length = np.sqrt(np.einsum("ijk,ijk->ij", normal, normal))[..., None]
    np.divide(normal, length, out=normal, where=(length > 0) & (abs(length - 1) > 1e-5))
    return normal


def _id(value: Any) -> Array:
    array = _plane("id", value)
    if array.dtype.kind == "f" and not (np.isfinite(array) & (array == np.round(array))).all():
        raise TypeError("id must hold whole numbers")
    if array.min() < 0 or array.max() > np.iinfo(np.int32).max:
        raise ValueError("id must be 0 for the background and a positive int32 elsewhere")
    return array.astype(np.int32, order="C")


def _mask(value: Any) -> Array:
    array = _plane("mask", value)
    if not np.isfinite(array).all():
        raise ValueError("mask has NaN or infinite values")
    return np.ascontiguousarray(array > (0.5 if array.dtype.kind == "f" else 0))


def _shadow(value: Any) -> Array:
    array = _plane("shadow", value)
    top = np.iinfo(array.dtype).max if array.dtype.kind == "u" else 1
    shadow = (array / top).astype(np.float32, order="C")
    if not ((shadow >= 0) & (shadow <= 1)).all():
        raise ValueError("shadow must be in 0..1, where 1 is fully shadowed")
    return shadow


class Buffers:
    """Aligned images of one view. Give any subset, as arrays, PIL images or image files.

    They are copied and converted to the forms below. Those that are not given are None.

    Attributes:
        color: (h, w, 3) uint8 sRGB, the shaded image; 4 channels if it came with alpha.
        albedo: (h, w, 3) uint8 sRGB, the unlit colour.
        depth: (h, w) float32 distance along the view axis, 0 where there is nothing. As input,
            NaN, infinity and 1e10 also mean nothing, and integers are accepted.
        normal: (h, w, 3) float32 unit vectors: X right, Y up, Z toward the viewer. As input,
            `normal_space` may be "view", "opencv" (Y down, Z away) or "world" (needs `camera`),
            and unsigned integers are read as a normal map.
        id: (h, w) int32, 0 for the background.
        mask: (h, w) bool, true where there is something.
        shadow: (h, w) float32, the fraction of direct light that other surfaces block.
        camera: The `Camera` that saw them.
    """

    color: Array | None
    albedo: Array | None
    depth: Array | None
    normal: Array | None
    id: Array | None
    mask: Array | None
    shadow: Array | None
    camera: Camera | None
    _staging: Staging | None = None  # lights and materials, if npr.buffers made these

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
        normal_space: str = "view",
    ) -> None:
        space = _checks.choice("normal_space", normal_space, NORMAL_SPACES)
        self.camera = None if camera is None else _checks.instance("camera", camera, Camera)
        self.color = None if color is None else as_image("color", color)
        self.albedo = None if albedo is None else as_image("albedo", albedo)
        self.depth = None if depth is None else _depth(depth)
        self.normal = None if normal is None else _normal(normal, space, camera)
        self.id = None if id is None else _id(id)
        self.mask = None if mask is None else _mask(mask)
        self.shadow = None if shadow is None else _shadow(shadow)
        shapes = {name: array.shape[:2] for name, array in self._arrays().items()}
        if not set(shapes) - {"shadow"}:
            raise ValueError(f"buffers need at least one of {', '.join(FIELDS[:-1])}")
        if len(set(shapes.values())) > 1:
            listed = ", ".join(f"{name} is {shape}" for name, shape in shapes.items())
            raise ValueError(f"buffers must have one height and width, but {listed}")

    @property
    def size(self) -> Size:
        """(width, height)."""
        height, width = next(iter(self._arrays().values())).shape[:2]
        return width, height

    def _arrays(self) -> dict[str, Array]:
        return {name: array for name in FIELDS if (array := getattr(self, name)) is not None}

    def _checked_copy(self) -> Buffers:
        """The fields may have been edited or replaced since they were checked."""
        copy = Buffers(camera=self.camera, **self._arrays())  # type: ignore[arg-type]
        copy._staging = self._staging
        return copy

    def _repr_png_(self) -> bytes:
        from ._preview import thumbnail

        return thumbnail(self)

    def __repr__(self) -> str:
        return "<Buffers {}x{}: {}>".format(*self.size, ", ".join(self._arrays()))
