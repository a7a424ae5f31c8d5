"""`npr info` and `npr install-driver`."""

from __future__ import annotations

import platform
import sys
import time
from importlib import resources
from typing import Any

import numpy as np
from PIL import Image

from .. import samples
from .._base.checks import Array
from .._base.errors import ShaderError
from .._gpu import private_mesa
from .._gpu.driver import info
from .._render.rendering import render
from .._scene.scene import Scene
from . import bench

WRONG_PICTURES = 5  # the exit code
# Drivers differ a little in which pixels a line or a dot covers, so squares of pixels are compared.
SQUARE, LEVELS, MOST_CHANGED = 4, 24, 0.02


def _expected() -> dict[str, Array]:
    """The sample still life in each style, and some fast ones. `make references` draws these."""
    found = {}
    for path in (resources.files(__package__) / "expected").iterdir():
        with path.open("rb") as file, Image.open(file) as image:
            found[path.name.removeprefix("mesh-").removesuffix(".png")] = np.array(
                image.convert("RGB")
            )
    return dict(sorted(found.items()))


def coarsely_changed_share(expected: Array, drawn: Array) -> float:
    ours, theirs = (np.array(Image.fromarray(own).reduce(SQUARE), int) for own in (drawn, expected))
    return float((abs(ours - theirs).max(axis=2) > LEVELS).mean())


def _verdict(scene: Scene, name: str, expected: Array) -> str:
    style, _, quality = name.partition("-")
    size = expected.shape[1], expected.shape[0]
    try:
        drawn = render(scene, style, size=size, quality=quality or "best")[style]
    except ShaderError as error:
        return f"WRONG  {error}"
    share = coarsely_changed_share(expected, drawn)
    return f"{'ok' if share <= MOST_CHANGED else 'WRONG':6} {share:.1%} of the picture differs"


def _check() -> int:
    print(f"system: {platform.platform()}\npython: {platform.python_version()}\n")
    scene, wrong, start = samples.still_life(), [], time.monotonic()
    for style, expected in _expected().items():
        verdict = _verdict(scene, style, expected)
        print(f"{style:11} {verdict}", flush=True)
        wrong += [style] * (not verdict.startswith("ok"))
    seconds = time.monotonic() - start
    if wrong:
        print(f"\nThis driver draws {', '.join(wrong)} wrongly. Please report all of the above.")
    else:
        print(f"\nThis driver draws every style as expected. The check took {seconds:.0f} seconds.")
    return WRONG_PICTURES if wrong else 0


def describe(given: dict[str, Any]) -> int:
    print(*(f"{name}: {value}" for name, value in info().items()), sep="\n")
    if given["bench"]:
        bench.print_table()
    return _check() if given["check"] else 0


def install(given: dict[str, Any]) -> int:
    print("Fetching Mesa from this system's package sources...", file=sys.stderr)
    print(f"Mesa is now in {private_mesa.install()}, and is used when no other driver opens.")
    print(f"The driver in use is {info()['renderer']}.")
    return 0
