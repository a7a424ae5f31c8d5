"""`Layers`, and the blend modes that they are stacked with."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..._base.checks import Array
from ..._io.saving import WITH_DPI, atomic, save

BAND_PIXELS = 1 << 19  # Arrays of floats are made for so many at a time, as a page may be huge.


class Layer(NamedTuple):
    """One of `Layers`.

    Attributes:
        image: (height, width, 4) uint8 sRGB, with straight alpha.
        blend: "normal", "multiply" or "screen".
    """

    image: Array
    blend: str = "normal"


def bands(shape: Sequence[int]) -> Iterator[slice]:
    rows = max(BAND_PIXELS // shape[1], 1)
    return (slice(top, top + rows) for top in range(0, shape[0], rows))


def premultiplied(image: Array) -> Array:
    """From RGB or RGBA bytes to RGBA in 0..1."""
    own = image / np.float32(255)
    alpha = own[..., 3:] if own.shape[2] == 4 else np.ones_like(own[..., :1])
    return np.dstack([own[..., :3] * alpha, alpha])


def as_bytes(color: Array, alpha: Array) -> Array:
    """From straight colour."""
    own = np.rint(
        255 * np.dstack([np.broadcast_to(color, (*alpha.shape[:2], 3)), alpha]).clip(0, 1)
    )
    return np.asarray(own * (own[..., 3:] > 0), np.uint8)


def straight(own: Array) -> Array:
    return np.asarray(own[..., :3] / own[..., 3:].clip(1e-6))


def blended(below: Array, layer: Layer) -> Array:
    """`below` and the result are premultiplied. The formulas are those of W3C's compositing."""
    own = premultiplied(layer.image)
    if layer.blend == "screen":
        return np.asarray(own + below - own * below)
    result = own + below * (1 - own[..., 3:])
    return np.asarray(
        result + own * (below - below[..., 3:]) if layer.blend == "multiply" else result
    )


class _Masks(Mapping[str, Array]):
    """Each is made when it is asked for."""

    def __init__(self, ids: Array, names: Mapping[str, int]) -> None:
        self._ids, self._names = ids, names

    def __getitem__(self, name: str) -> Array:
        if name not in self._names:
            raise KeyError(f"no part that is seen is named {name!r}")
        return np.asarray(self._ids == self._names[name])

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)


class Layers(Mapping[str, Layer]):
    """A picture's layers by name, from the bottom up, as `npr.layers` returns them.

    Attributes:
        masks: For each part that is seen, by its name, (height, width) bool.
        dpi: That which the picture was drawn for, or None.
    """

    _saves_itself = True

    def __init__(
        self, layers: Mapping[str, Layer], ids: Array, names: Mapping[str, int], dpi: float | None
    ) -> None:
        self._layers, self.dpi = dict(layers), dpi
        self.masks: Mapping[str, Array] = _Masks(ids, names)

    def __getitem__(self, name: str) -> Layer:
        if name not in self._layers:
            raise KeyError(f"there is no layer {name!r}; there are {', '.join(self)}")
        return self._layers[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._layers)

    def __len__(self) -> int:
        return len(self._layers)

    def flattened(self, names: Sequence[str] | None = None) -> Array:
        """The picture from these layers, or from all. It is RGB on "paper", and otherwise RGBA."""
        names = list(self) if names is None else [names] if isinstance(names, str) else names
        for unknown in set(names) - set(self):
            raise ValueError(f"there is no layer {unknown!r}; there are {', '.join(self)}")
        result = np.zeros_like(next(iter(self.values())).image)
        for rows in bands(result.shape):
            total = premultiplied(result[rows])
            for image, blend in (own for name, own in self.items() if name in names):
                total = blended(total, Layer(image[rows], blend))
            result[rows] = as_bytes(straight(total), total[..., 3:])
        return np.ascontiguousarray(result[..., : 3 if "paper" in names else 4])

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a .psd file, which needs the extra "psd". Any other image file is flattened."""
        if Path(path).suffix.lower() != ".psd":
            save(
                self.flattened(),
                path,
                dpi=self.dpi if Path(path).suffix.lower() in WITH_DPI else None,
            )
            return
        from ..._io.psd import write_psd

        with atomic(Path(path)) as file:
            write_psd(file, self, self.masks, self.flattened(), self.dpi)

    def __repr__(self) -> str:
        return f"<Layers: {', '.join(self)}>"
