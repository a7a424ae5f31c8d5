"""Shows results in a notebook or an image viewer."""

from __future__ import annotations

import os
import sys
import tempfile
from typing import Any

from . import _checks
from ._preview import grid, named_images


def show(images: Any, *, columns: int | None = None) -> None:
    """Displays an image, or a list, dict or `Buffers` of them as a labelled grid.

    Depth, normals and ids are coloured so that they can be read. In a notebook the picture
    appears inline; on a desktop it opens in the image viewer; with no screen it is written to a
    temporary file, whose path is printed.
    """
    if columns is not None:
        _checks.integer("columns", columns, 1)
    sheet = grid(named_images(images), columns)
    ipython = sys.modules.get("IPython")
    if ipython is not None and hasattr(ipython.get_ipython(), "kernel"):
        ipython.display.display(sheet)
    elif os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"):
        sheet.show()
    else:
        with tempfile.NamedTemporaryFile(prefix="npr-", suffix=".png", delete=False) as file:
            sheet.save(file, "PNG")
        print(f"There is no screen, so the picture is in {file.name}")
