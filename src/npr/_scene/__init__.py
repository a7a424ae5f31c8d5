"""Descriptions of what to draw. They do not know who draws them."""

from .scene import Animation

__all__ = ["Animation"]  # release 0.1.0 pickled it under this module's name
