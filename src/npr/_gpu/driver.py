"""What is doing the drawing."""

from __future__ import annotations

from typing import Any

from .. import _core
from .._base.version import __version__

SOFTWARE_RENDERERS = ("llvmpipe", "softpipe", "swrast", "swiftshader")


def info() -> dict[str, Any]:
    """Describes the OpenGL driver in use, opening it if need be.

    Returns:
        "version" (of npr), "renderer", "vendor", "gl_version", "device" (as NPR_DEVICE would
        name it), "software" (true without a GPU) and "max_size" (of an image's side).
    """
    driver = _core.driver()
    software = any(name in driver["renderer"].lower() for name in SOFTWARE_RENDERERS)
    return {"version": __version__, **driver, "software": software}
