"""What is doing the drawing."""

from __future__ import annotations

from typing import Any

from .. import _core
from .._base.errors import ContextError
from .._base.version import __version__
from . import private_mesa

SOFTWARE_RENDERERS = ("llvmpipe", "softpipe", "swrast", "swiftshader", "software", "basic render")


def _opened() -> dict[str, Any]:
    try:
        return _core.driver()
    except ContextError as error:
        if not private_mesa.is_installed():
            raise
        try:
            with private_mesa.chosen():
                return _core.driver()
        except (ContextError, OSError, KeyError) as second:
            cause = " ".join(str(second).partition("\nnpr needs")[0].split())
            tried = f"The Mesa in {private_mesa.folder()} was tried too: {cause}"
            raise ContextError(f"{error}\n{tried}") from None


def info() -> dict[str, Any]:
    """Describes the OpenGL driver in use, opening it if need be.

    Returns:
        "version" (of npr), "renderer", "vendor", "gl_version", "device" (as NPR_DEVICE would
        name it), "software" (true without a GPU) and "max_size" (of an image's side).
    """
    driver = _opened()
    software = any(name in driver["renderer"].lower() for name in SOFTWARE_RENDERERS)
    return {"version": __version__, **driver, "software": software}
