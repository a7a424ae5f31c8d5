"""The reference pictures: what they show, where they are kept, and how closely they must match."""

from functools import cache
from pathlib import Path

import numpy as np
import skimage.data
from foreign import cast
from PIL import Image
from shapes import differing

import npr
from npr._cli import drivers
from npr._render.registry import STYLES

FOLDER = Path(__file__).parent / "styles/reference"
IN_PACKAGE = Path(__file__).parents[1] / "src/npr/_cli/expected"
SIZE = (192, 144)
# Releases of Mesa and softpipe differ by more than 8 levels in under 1% of pixels.
LEVELS, MOST_CHANGED = 8, 0.01
REFUSED = {"buffers": {"wireframe"}, "photograph": {"wireframe", "graftals"}}
NAMES = [
    f"{source}-{style}"
    for source in ("mesh", "room", "buffers", "photograph")
    for style in sorted(STYLES)
    if style not in REFUSED.get(source, ())
]
# Those whose fast frames have passes of their own.
FAST_NAMES = [f"{own}-fast" for own in NAMES if own.endswith(("anime", "comic", "lines", "pixel"))]


@cache
def source(kind):
    if kind == "mesh":
        return npr.samples.still_life()
    if kind == "room":
        return npr.samples.room()
    if kind == "buffers":
        truth = cast(SIZE, fov=28)
        return {"color": truth.color, "depth": truth.depth, "normal": truth.normal}
    # Eileen Collins, photographed by NASA; in the public domain.
    return np.array(Image.fromarray(skimage.data.astronaut()[:288, 64:448]).reduce(2))


def drawn(name):
    kind, style, *fast = name.split("-")
    camera = source(kind).cameras[0] if kind == "room" else None
    quality = "fast" if fast else "best"
    return getattr(npr, style)(source(kind), size=SIZE, camera=camera, quality=quality)


def path_of(name):
    """Those of the mesh are in the package, for `npr info --check`."""
    return (IN_PACKAGE if name.startswith("mesh-") else FOLDER) / f"{name}.png"


def stored(name):
    """None if there is none yet."""
    path = path_of(name)
    if not path.exists():
        return None
    with Image.open(path) as image:
        return np.array(image.convert("RGB"))


def changed_share(before, after):
    return (
        1.0 if before is None or before.shape != after.shape else differing(before, after, LEVELS)
    )


def matches_coarsely(name):
    """By the rule of `npr info --check`, which is for any driver."""
    return drivers.coarsely_changed_share(stored(name), drawn(name)) <= drivers.MOST_CHANGED
