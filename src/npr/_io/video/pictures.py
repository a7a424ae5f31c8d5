"""A decoded frame as an upright sRGB image with square pixels."""

from __future__ import annotations

from functools import cache
from typing import Any

import numpy as np

from ..._base import primaries
from ..._base.checks import Array
from ..._base.color import to_linear
from ..._base.conversions import COLORS, Conversion

# Tags have the numbers of ITU-T H.273.
UNTAGGED, PQ, HLG = 2, 16, 18
BT_709, BT_601, BT_2020 = 1, 5, 9  # FFmpeg's scaler has the same numbers for the matrices.
MATRICES = {BT_709: BT_709, 4: 4, BT_601: BT_601, 6: BT_601, 7: 7, BT_2020: BT_2020, 10: BT_2020}
WIDE_PRIMARIES = {9: primaries.REC_2020, 11: primaries.DISPLAY_P3, 12: primaries.DISPLAY_P3}
LARGEST_SD = 1279, 576  # Players take any larger video that has no tag for BT.709.
# These are from ITU-R BT.2100 and BT.2408, and lights are in nits.
WHITE, PQ_PEAK, HLG_PEAK, HLG_GAMMA = 203, 10_000, 1000, 1.2
PQ_M1, PQ_M2, PQ_C1, PQ_C2, PQ_C3 = 2610 / 16384, 2523 / 32, 3424 / 4096, 2413 / 128, 2392 / 128
HLG_A, HLG_B, HLG_C = 0.17883277, 0.28466892, 0.55991073


@cache
def _light_of_levels(transfer: int) -> Array:
    """For each 16-bit level. White is 1, except that HLG's light is still the scene's."""
    level = np.linspace(0, 1, 65536)
    if transfer == PQ:
        root = level ** (1 / PQ_M2)
        light = ((root - PQ_C1).clip(0) / (PQ_C2 - PQ_C3 * root)) ** (1 / PQ_M1) * PQ_PEAK / WHITE
    elif transfer == HLG:
        light = np.where(level <= 0.5, level**2 / 3, (np.exp((level - HLG_C) / HLG_A) + HLG_B) / 12)
    else:
        light = to_linear(level)
    return np.asarray(light, np.float32)


def _from_wide(levels: Array, transfer: int, gamut: int) -> Array:
    """Light above white is rolled off."""
    light = _light_of_levels(transfer)[levels[..., :3]]
    is_hdr = transfer in (PQ, HLG)
    chromaticities = WIDE_PRIMARIES.get(
        gamut, primaries.REC_2020 if gamut == UNTAGGED else primaries.REC_709
    )
    if transfer == HLG:
        luminance = light @ primaries.to_xyz(chromaticities)[1].astype(np.float32)
        light *= (HLG_PEAK / WHITE * luminance ** (HLG_GAMMA - 1))[..., None]
    light = np.maximum(light @ primaries.to_rec_709(chromaticities).T.astype(np.float32), 0)
    image = Conversion(COLORS, light, (1, True, float(is_hdr))).result
    return np.dstack([image, (levels[..., 3:] >> 8).astype(np.uint8)])


def _upright(image: Array, frame: Any) -> Array:
    if (stated := frame.side_data.get("DISPLAYMATRIX")) is None:
        return image
    (a, b, _), (c, d, _), _ = np.frombuffer(stated, np.int32).reshape(3, 3).tolist()
    if abs(b) > abs(a):  # The picture's x becomes the screen's y.
        image, a, d = image.swapaxes(0, 1), c, b
    return image[:: -1 if d < 0 else 1, :: -1 if a < 0 else 1]


def picture_of(frame: Any, pixel_aspect: float) -> Array:
    """With four channels if some of it is transparent."""
    has_alpha = any(own.is_alpha for own in frame.format.components) or frame.format.has_palette
    is_wide = frame.color_trc in (PQ, HLG) or frame.color_primaries in WIDE_PRIMARIES
    is_hd = frame.width > LARGEST_SD[0] or frame.height > LARGEST_SD[1]
    usual = BT_2020 if frame.color_trc in (PQ, HLG) else BT_709 if is_hd else BT_601
    image = frame.reformat(
        max(int(frame.width * pixel_aspect), 1),
        frame.height,
        (("rgb24", "rgba"), ("rgb48le", "rgba64le"))[is_wide][has_alpha],
        src_colorspace=None if frame.format.is_rgb else MATRICES.get(frame.colorspace, usual),
        interpolation="BICUBIC",
    ).to_ndarray()
    if is_wide:
        image = _from_wide(image, frame.color_trc, frame.color_primaries)
    if has_alpha and image[..., 3].min() == 255:
        image = image[..., :3]
    return np.ascontiguousarray(_upright(image, frame))
