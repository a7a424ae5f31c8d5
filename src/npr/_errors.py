"""The exceptions that npr raises besides ValueError and TypeError."""


class Error(Exception):
    """The base of npr's own exceptions."""


class ContextError(Error, RuntimeError):
    """OpenGL is not available in this process. The message says what to install or change."""


class LoadError(Error, OSError):
    """A file cannot be read. The message names the file and the cause."""


class ShaderError(Error, RuntimeError):
    """A shader does not compile or link, or lacks a uniform. The message has the compiler's log."""
