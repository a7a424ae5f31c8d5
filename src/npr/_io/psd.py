"""Photoshop's files, through psd-tools, which is an extra."""

from __future__ import annotations

import colorsys
from collections.abc import Mapping
from itertools import islice
from typing import IO, Any

import numpy as np
from PIL import Image

from .._base.checks import Array
from .._base.errors import warn

MOST_MASKS = 2000  # Photoshop opens no more than 8,000 layers, and is slow long before.
LONGEST_NAME = 255
GOLDEN_TURN = 0.618  # between the hues of one mask and the next


def _add(parent: Any, name: str, image: Array) -> Any:
    """Only the rectangle that has something in it is stored."""
    from psd_tools.api.layers import PixelLayer

    whole = Image.fromarray(image)
    box = whole.getchannel("A").getbbox() or (0, 0, 1, 1)
    layer = PixelLayer.frompil(whole.crop(box), parent, top=box[1], left=box[0])
    layer.name = name.encode(errors="replace").decode()[:LONGEST_NAME]
    return layer


def write_psd(
    file: IO[bytes],
    layers: Mapping[str, tuple[Array, str]],
    masks: Mapping[str, Array],
    flattened: Array,
    dpi: float | None,
) -> None:
    """Each mask becomes a layer of one colour, in a hidden group."""
    try:
        from psd_tools import PSDImage
    except ImportError:
        raise ValueError(".psd needs: pip install 'npr-render[psd]'") from None
    from psd_tools.constants import BlendMode, Compression, Resource
    from psd_tools.psd.image_resources import ImageResource, ResoulutionInfo

    document = PSDImage.new("RGBA", flattened.shape[1::-1])
    for name, (image, blend) in layers.items():
        _add(document, name, image).blend_mode = BlendMode[blend.upper()]
    if len(masks) > MOST_MASKS:
        warn(f"only the first {MOST_MASKS:,} of {len(masks):,} parts get a mask in the .psd file")
    if masks:
        group = document.create_group(name="parts", open_folder=False)
        group.visible = False
        for number, (name, mask) in enumerate(islice(masks.items(), MOST_MASKS)):
            color = np.rint(
                255 * np.array([*colorsys.hsv_to_rgb(number * GOLDEN_TURN % 1, 0.6, 0.95), 1])
            )
            _add(group, name, mask[..., None] * color.astype(np.uint8))
    raw = document.low_level
    if dpi:
        fixed = round(dpi * 65536)  # The other numbers say that it is in inches.
        info = ResoulutionInfo(fixed, 1, 1, fixed, 1, 1)
        raw.image_resources[Resource.RESOLUTION_INFO] = ImageResource(
            key=Resource.RESOLUTION_INFO, data=info
        )
    # The picture for programs that read no layers is stored over white, beside its alpha. A
    # negative count of layers says that the fourth channel is that, and not a selection.
    whole = Image.fromarray(flattened).convert("RGBA")
    matted = Image.alpha_composite(Image.new("RGBA", whole.size, "white"), whole).split()[:3]
    raw.image_data.compression = Compression.RLE
    raw.image_data.set_data([own.tobytes() for own in (*matted, whole.getchannel("A"))], raw.header)
    listed = raw.layer_and_mask_information.layer_info
    listed.layer_count = -abs(listed.layer_count)
    raw.write(file)
