"""Non-photorealistic rendering of meshes, buffers and photographs.

>>> import npr
>>> npr.comic(npr.samples.still_life()).shape
(512, 512, 3)
"""

import os as _os
from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from . import _core
from ._buffers import Buffers
from ._camera import Camera, Orbit
from ._curvature import Curvature, curvature
from ._errors import ContextError, Error, LoadError, ShaderError
from ._info import __version__, info
from ._light import Light
from ._material import Material
from ._mesh import Mesh
from ._palettes import palette
from ._readers import load
from ._render import buffers, render
from ._saving import save
from ._scene import Scene
from ._strokes.drawing import Drawing, Stroke, strokes
from .styles._anime import anime
from .styles._charcoal import charcoal
from .styles._comic import comic
from .styles._gooch import gooch
from .styles._graftals import graftals
from .styles._hatch import hatch
from .styles._ink import ink
from .styles._lines import lines
from .styles._oil import oil
from .styles._pencil import pencil
from .styles._pixel import pixel
from .styles._toon import toon
from .styles._watercolor import watercolor
from .styles._wireframe import wireframe

__all__ = [
    "Buffers",
    "Camera",
    "ContextError",
    "Curvature",
    "Drawing",
    "Error",
    "Light",
    "LoadError",
    "Material",
    "Mesh",
    "Orbit",
    "Scene",
    "ShaderError",
    "Stroke",
    "__version__",
    "anime",
    "buffers",
    "charcoal",
    "comic",
    "curvature",
    "dataset",
    "explore",
    "filters",
    "gooch",
    "graftals",
    "hatch",
    "info",
    "ink",
    "lines",
    "load",
    "oil",
    "palette",
    "pencil",
    "pixel",
    "render",
    "samples",
    "save",
    "shader",
    "show",
    "strokes",
    "text",
    "toon",
    "watercolor",
    "wireframe",
]

if _TYPE_CHECKING:
    from . import dataset, filters, samples
    from ._display import show
    from ._explore import explore
    from ._lettering.writing import text
    from ._shader import shader

# No style needs these, so they are imported at first use, to keep `import npr` quick.
_LATE_MODULES = ("dataset", "filters", "samples")
_LATE_FUNCTIONS = {
    "explore": "._explore",
    "shader": "._shader",
    "show": "._display",
    "text": "._lettering.writing",
}


def __getattr__(name: str) -> object:
    if name in _LATE_MODULES:
        return _import_module(f".{name}", __name__)
    if name in _LATE_FUNCTIONS:
        return getattr(_import_module(_LATE_FUNCTIONS[name], __name__), name)
    raise AttributeError(f"module 'npr' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


# Tracebacks and pickles then use the public names, which stay put when private modules move.
for _name in __all__:
    if isinstance(globals().get(_name), type):
        globals()[_name].__module__ = __name__

_os.register_at_fork(
    before=_core.before_fork, after_in_parent=_core.after_fork, after_in_child=_core.after_fork
)
