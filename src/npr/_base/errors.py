"""The exceptions that npr raises besides ValueError and TypeError, and its warnings."""

import inspect
import warnings


class Error(Exception):
    """The base of npr's own exceptions."""


class ContextError(Error, RuntimeError):
    """OpenGL is not available in this process. The message says what to install or change."""


class LoadError(Error, OSError):
    """A file cannot be read. The message names the file and the cause."""


class ShaderError(Error, RuntimeError):
    """A shader does not compile or link, or lacks a uniform. The message has the compiler's log."""


def warn(message: str) -> None:
    """A UserWarning that points at the first caller outside npr."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__name__", "").partition(".")[0] == "npr":
        level, frame = level + 1, frame.f_back
    warnings.warn(message, stacklevel=level)
