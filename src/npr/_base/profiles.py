"""An image's ICC profile, by which its colours become sRGB."""

from __future__ import annotations

import io
from functools import lru_cache
from itertools import product
from typing import TYPE_CHECKING, Any

import numpy as np

from .errors import warn

if TYPE_CHECKING:
    from PIL import Image

MODES = {"RGB": "RGB", "GRAY": "L", "CMYK": "CMYK"}  # by a profile's colour space
PROBES = np.array([list(product((0, 40, 110, 200, 255), repeat=3))], np.uint8)


@lru_cache(maxsize=8)
def _transform(profile: bytes, mode: str) -> Any:
    """None if the profile is sRGB's in all but rounding, or is for another kind of image."""
    from PIL import Image, ImageCms

    source = ImageCms.ImageCmsProfile(io.BytesIO(profile))
    if MODES.get(source.profile.xcolor_space.strip()) != mode:
        return None
    transform = ImageCms.buildTransform(source, ImageCms.createProfile("sRGB"), mode, "RGB")
    probes = Image.fromarray(PROBES).convert(mode)
    change = np.asarray(transform.apply(probes), int) - np.asarray(probes.convert("RGB"))
    return transform if mode == "CMYK" or abs(change).max() > 1 else None


def in_srgb(image: Image.Image, profile: bytes) -> Image.Image:
    """`image` is L, RGB or CMYK. It comes back as it is if it needs no conversion."""
    from PIL import ImageCms

    try:
        transform = _transform(profile, image.mode)
    except (OSError, ImageCms.PyCMSError) as error:
        warn(f"an image's colour profile cannot be read, so it is taken as sRGB: {error}")
        return image
    converted: Image.Image = transform.apply(image) if transform else image
    return converted.convert("L") if image.mode == "L" else converted
