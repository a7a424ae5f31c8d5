"""The entry to the viewer, which needs a package that most users lack."""

from __future__ import annotations

from typing import Any

from .._base.checks import Size
from .._base.options import Choice
from .._io.sources import Source
from .._render.common import OF_THE_FRAME
from .._render.outputs import checked_options
from .._render.registry import STYLES
from .exploration import Exploration


def explore(
    source: Source, style: str = "comic", *, size: int | Size | None = None, **options: Any
) -> Any:
    """A viewer for notebooks, which needs the `jupyter` extra.

    Drag the picture to turn it, shift-drag to pan, and use the wheel to zoom. Drag on the small
    ball to move the light. Buffers and photographs get a wipe between before and after.

    Args:
        source: Anything that a style can draw.
        style: The style to start with.
        size: Of the picture. A source above 1024 pixels is shown smaller unless this is given.
        options: The first values of that style's options, and of `camera` and `lights`.

    Returns:
        A widget. Its `image` is the picture, and its `call` is the Python that draws it.
    """
    try:
        from .viewer import Viewer
    except ModuleNotFoundError:
        raise ImportError("explore needs anywidget: pip install 'npr-render[jupyter]'") from None
    own = {name: value for name, value in options.items() if name not in OF_THE_FRAME}
    checked_options(STYLES[Choice(tuple(STYLES))("style", style)], own)
    return Viewer(Exploration(source, style, options | ({} if size is None else {"size": size})))
