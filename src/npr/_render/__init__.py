"""The registry of styles, and the calls that draw."""

from .own import one_pass as one_pass  # which adds the style "shader"
from .rendering import buffers, render

__all__ = ["buffers", "render"]  # release 0.1.0 pickled them under this module's name
