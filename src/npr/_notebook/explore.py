"""The entry to the viewer, which needs a package that most users lack."""

from __future__ import annotations

import os
from typing import Any

from .._base.checks import Size
from .._base.options import Choice
from .._io.sources import Source
from .._render.common import OF_THE_FRAME
from .._render.look_files import is_look_file
from .._render.outputs import Request, checked_options, read_look
from .._render.registry import STYLES
from .exploration import Exploration


def explore(
    source: Source,
    style: str | os.PathLike[str] = "comic",
    *,
    size: int | Size | None = None,
    **options: Any,
) -> Any:
    """A viewer for notebooks, which needs the `jupyter` extra.

    Drag the picture to turn it, shift-drag to pan, and use the wheel to zoom. Drag on the small
    ball to move the light, and click a part to direct it.
    Buffers and photographs get a wipe between before and after.

    Args:
        source: Anything that a style can draw.
        style: The style to start with, or a look's `.toml` file.
        size: Of the picture. A source above 1024 pixels is shown smaller unless this is given.
        options: The first values of that style's options, and of `camera` and `lights`.

    Returns:
        A widget. Its `image` is the picture, and its `call` is the Python that draws it. Its
        `save_look(path)` writes the same choices as a look.
    """
    try:
        from .viewer import Viewer
    except ModuleNotFoundError:
        raise ImportError("explore needs anywidget: pip install 'npr-render[jupyter]'") from None
    options |= {} if size is None else {"size": size}
    view = {}
    if is_look_file(style):
        look = read_look(style)
        style, view, options = look.style, look.view, Request(look.style, options, look).over({})
    name = Choice(tuple(STYLES))("style", style)
    checked_options(STYLES[name], {k: v for k, v in options.items() if k not in OF_THE_FRAME})
    return Viewer(Exploration(source, name, options, view))
