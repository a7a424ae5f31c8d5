"""The options that every style takes."""

import sys
from collections.abc import Mapping, Sequence
from typing import Annotated, Any, TypedDict

from .._base.checks import Size
from .._base.color import Color
from .._scene.camera import Camera, Orbit
from .._scene.light import Light

if sys.version_info >= (3, 11):
    from typing import Unpack
else:
    from typing_extensions import Unpack

__all__ = ["OF_THE_FRAME", "Common", "Unpack"]

OF_THE_FRAME = ("size", "camera")  # all the outputs of one call share these


class Common(TypedDict, total=False):
    """Their checks and defaults are those of `Settings`."""

    size: Annotated[
        int | Size | None,
        "The side in pixels, or (width, height). By default 512, or the source's own.",
    ]
    camera: Annotated[
        Camera | Orbit | None,
        "Where a mesh is seen from. By default it is seen whole, from the front right.",
    ]
    lights: Annotated[
        Sequence[Light] | None, "A list of `Light`. By default one shines from above left."
    ]
    shadows: Annotated[
        bool | None, "Whether shadows are cast. None casts them wherever the source allows."
    ]
    antialias: Annotated[bool, "False gives hard pixels."]
    background: Annotated[Color | None, 'A colour, or "transparent" for four channels.']
    seed: Annotated[int, "Decides the random choices of a style that makes any."]
    normal_maps: Annotated[bool, "False leaves the materials' normal maps out."]
    unit: Annotated[
        float | None,
        "Scales the default size of all marks. It is 1 at 512 x 512, and above that grows as the "
        "square root of the picture's side.",
    ]
    dpi: Annotated[float | None, "The printer's resolution. It sets `unit` to 0.1 mm."]
    quality: Annotated[
        str, '"best" traces lines and tidies tones. "fast" leaves both out, for real time.'
    ]
    parts: Annotated[
        Mapping[Any, Mapping[str, Any]] | None,
        'Options for some parts, by selector, as {"*Hat": {"line_width": 4}}. Later entries win.',
    ]
