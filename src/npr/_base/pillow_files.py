"""Images that Pillow reads."""

from __future__ import annotations

import os
import struct
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from importlib.util import find_spec
from typing import IO, TYPE_CHECKING

import numpy as np

from . import checks
from .checks import Array
from .errors import LoadError
from .profiles import in_srgb

if TYPE_CHECKING:
    from PIL import Image

HEIF_SUFFIXES = (".heic", ".heif")
HEIF_NEEDS = "HEIC needs: pip install 'npr-render[heif]'"
HEIF_BRANDS = (b"heic", b"heix", b"heim", b"heis", b"hevc", b"hevx", b"mif1", b"msf1")


def from_pil(image: Image.Image, indices: bool = False, is_color: bool = True) -> Array:
    profile = is_color and image.info.get("icc_profile")
    if image.mode.startswith("I;16") or image.mode == "F" or (indices and image.mode == "P"):
        values = np.asarray(image)
        return values.astype(values.dtype.newbyteorder("="), copy=False)
    if image.mode == "I":  # how Pillow opens some 16-bit files
        values = np.asarray(image)
        return values.astype(np.uint16) if values.min() >= 0 and values.max() < 2**16 else values
    if image.has_transparency_data:
        whole = image.convert("RGBA")
        if profile:
            alpha, mode = whole.getchannel("A"), "L" if image.mode in ("L", "LA") else "RGB"
            whole = in_srgb(whole.convert(mode), profile).convert("RGB")
            whole.putalpha(alpha)
        return np.asarray(whole)
    image = image if image.mode in ("L", "RGB", "CMYK") else image.convert("RGB")
    image = in_srgb(image, profile) if profile else image
    return np.asarray(image.convert("RGB") if image.mode == "CMYK" else image)


def upright(image: Image.Image) -> Image.Image:
    from PIL import ImageOps

    checks.size("its size", image.size)  # before it is decoded
    return ImageOps.exif_transpose(image)


def _unknown_format(start: bytes, has_heif: bool) -> str:
    brand = start[8:12] if start[4:8] == b"ftyp" else b""
    if brand in HEIF_BRANDS:
        return "it is damaged" if has_heif else HEIF_NEEDS
    if brand in (b"avif", b"avis"):
        return "AVIF needs: pip install 'pillow>=11.3'"
    return "not an image format that Pillow knows"


def open_image(file: str | os.PathLike[str] | IO[bytes]) -> Image.Image:
    """Nothing is decoded yet, and its size has been checked."""
    from PIL import Image, UnidentifiedImageError

    try:
        with warnings.catch_warnings():  # of a size that the check below refuses
            warnings.simplefilter("ignore", Image.DecompressionBombWarning)
            image = Image.open(file)
    except UnidentifiedImageError:
        with (
            open(file, "rb")
            if isinstance(file, (str, os.PathLike))
            else nullcontext(file) as stream
        ):
            stream.seek(0)
            start = stream.read(12)
        if start[8:12] not in HEIF_BRANDS or "HEIF" in Image.OPEN or not find_spec("pillow_heif"):
            raise ValueError(_unknown_format(start, "HEIF" in Image.OPEN)) from None
        import pillow_heif

        pillow_heif.register_heif_opener()
        return open_image(file)
    try:
        checks.size("its size", image.size)
    except ValueError:
        image.close()
        raise
    return image


@contextmanager
def image_errors(label: object) -> Iterator[None]:
    """Pillow's decoders raise many things for a damaged file."""
    from PIL import Image

    try:
        yield
    except (IndexError, KeyError, EOFError, struct.error):
        raise LoadError(f"cannot read {label}: it is truncated or damaged") from None
    except (OSError, ValueError, SyntaxError, RuntimeError, Image.DecompressionBombError) as error:
        raise LoadError(f"cannot read {label}: {getattr(error, 'strerror', 0) or error}") from None


def decode_texture(file: IO[bytes], label: str) -> Array:
    """As its texels are stored. Models' formats ignore an image's profile and its EXIF rotation."""
    with image_errors(label), open_image(file) as image:
        return from_pil(image, is_color=False)
