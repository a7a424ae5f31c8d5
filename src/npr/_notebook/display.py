"""Shows results in a notebook or an image viewer."""

from __future__ import annotations

import io
import os
import sys
import tempfile
from pathlib import Path
from typing import Any

from .._base import checks
from .._geometry.strokes.drawing import Drawing
from .._io.png import png
from .._io.preview import grid, named_images
from .._io.saving import write_picture


def show(images: Any, *, columns: int | None = None, fps: float | None = None) -> None:
    """Displays an image or a `Drawing`, or a list, dict or `Buffers` of them as a labelled grid.
    With `fps`, a list is played as an animation, as a stack of frames always is.

    Depth, normals, ids and flow are coloured so that they can be read. In a notebook the picture
    appears inline; on a desktop it opens in a viewer; with no screen it is written to a temporary
    file, whose path is printed.
    """
    if columns is not None:
        checks.integer("columns", columns, 1)
    suffix, stacked = ".png", getattr(images, "ndim", 0) == 4
    if fps is not None or stacked:
        if not (stacked or isinstance(images, (list, tuple))):
            raise TypeError("fps needs a list of frames")
        rate = 24 if fps is None else checks.number("fps", fps, 0, 1000, above=True)
        stream = io.BytesIO()
        write_picture(stream, suffix, images, rate)
        data = stream.getvalue()
    elif isinstance(images, Drawing):
        data, suffix = images.to_svg().encode(), ".svg"
    else:
        data = png(grid(named_images(images), columns))
    ipython = sys.modules.get("IPython")
    if ipython is not None and hasattr(ipython.get_ipython(), "kernel"):
        display = ipython.display
        display.display(images if suffix == ".svg" else display.Image(data))
        return
    with tempfile.NamedTemporaryFile(prefix="npr-", suffix=suffix, delete=False) as file:
        file.write(data)
    has_desktop = sys.platform in ("win32", "darwin")
    if has_desktop or os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"):
        import webbrowser

        if webbrowser.open(Path(file.name).as_uri()):
            return
    print(f"There is no screen, so the picture is in {file.name}")
