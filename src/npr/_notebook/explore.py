"""The entry to the viewer, which needs a package that most users lack."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import Any

from .._base import checks
from .._base.checks import Size
from .._io.sources import Source
from .._render.common import OF_THE_FRAME
from .._render.look_files import is_look_file
from .._render.outputs import Request, checked_options, read_look
from .._render.registry import SHADER_NAME, name_of
from .exploration import Exploration
from .styles import style_called


def explore(
    source: Source,
    style: str | os.PathLike[str] | Callable[..., Any] = "comic",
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
        style: The style to start with, a look's `.toml` file, or a shader's text or `.frag` file.
            The picture is drawn again whenever a `.frag` file that it uses is saved.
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
    if not callable(style) and is_look_file(style):
        look = read_look(style)
        style, view, options = look.style, look.view, Request(look.style, options, look).over({})
    name = os.fspath(style) if isinstance(style, os.PathLike) else name_of(style)
    name = options.pop("glsl") if name == SHADER_NAME and "glsl" in options else name
    checked = style_called(checks.instance("style", name, str))
    checked_options(checked, {k: v for k, v in options.items() if k not in OF_THE_FRAME})
    return Viewer(Exploration(source, name, options, view))
