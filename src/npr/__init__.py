"""Non-photorealistic rendering of meshes, buffers and photographs.

>>> import npr
>>> npr.comic(npr.samples.still_life()).shape
(512, 512, 3)
"""

import os as _os
from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from . import _core
from ._base.errors import ContextError, Error, LoadError, ShaderError
from ._base.version import __version__
from ._geometry.curvature import Curvature, curvature
from ._geometry.strokes.drawing import Drawing
from ._geometry.strokes.stroke import Stroke
from ._gpu.driver import info
from ._io import old_pickles as _old_pickles
from ._io.meshes import load
from ._io.saving import save
from ._notebook import thumbnails as _thumbnails
from ._render import registry as _registry
from ._render.layering.stack import Layer, Layers
from ._render.own.canvas import Canvas
from ._render.own.styles import style
from ._render.renderer import Renderer
from ._render.rendering import buffers, render
from ._render.strokes import strokes
from ._scene.arranging import arrange
from ._scene.buffers import Buffers
from ._scene.camera import Camera, Orbit
from ._scene.light import Light
from ._scene.material import Material
from ._scene.mesh import Mesh
from ._scene.parts import Part
from ._scene.scene import Scene
from .styles._anime import anime
from .styles._charcoal import charcoal
from .styles._comic import comic, comic_pdf, comic_svg
from .styles._example import example, find_circle
from .styles._gooch import gooch
from .styles._graftals import graftals
from .styles._hatch import hatch
from .styles._ink import ink
from .styles._lines import lines
from .styles._oil import oil
from .styles._pencil import pencil
from .styles._pixel import pixel, pixel_json
from .styles._pixel.palettes import palette
from .styles._toon import toon
from .styles._watercolor import watercolor
from .styles._wireframe import wireframe

__all__ = [
    "Buffers",
    "Camera",
    "Canvas",
    "ContextError",
    "Curvature",
    "Drawing",
    "Error",
    "Layer",
    "Layers",
    "Light",
    "LoadError",
    "Material",
    "Mesh",
    "Orbit",
    "Part",
    "Renderer",
    "Scene",
    "ShaderError",
    "Stroke",
    "__version__",
    "anime",
    "arrange",
    "buffers",
    "charcoal",
    "comic",
    "comic_pdf",
    "comic_svg",
    "curvature",
    "dataset",
    "example",
    "explore",
    "filters",
    "find_circle",
    "gooch",
    "graftals",
    "hatch",
    "info",
    "ink",
    "layers",
    "lines",
    "load",
    "oil",
    "options",
    "palette",
    "pencil",
    "pixel",
    "pixel_json",
    "render",
    "samples",
    "save",
    "sequence",
    "shader",
    "show",
    "strokes",
    "style",
    "text",
    "toon",
    "watercolor",
    "wireframe",
]

if _TYPE_CHECKING:
    from . import dataset, filters, samples
    from ._effects.lettering.writing import text
    from ._notebook.display import show
    from ._notebook.explore import explore
    from ._render.describing import options
    from ._render.layering.drawing import layers
    from ._render.sequence import sequence
    from ._render.shader import shader

# No style needs these, so they are imported at first use, to keep `import npr` quick.
_LATE_MODULES = ("dataset", "filters", "samples")
_LATE_FUNCTIONS = {
    "explore": "._notebook.explore",
    "layers": "._render.layering.drawing",
    "options": "._render.describing",
    "sequence": "._render.sequence",
    "shader": "._render.shader",
    "show": "._notebook.display",
    "text": "._effects.lettering.writing",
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
_registry.LATE_MODULES.append(f"{__name__}.filters")
_old_pickles.install()
_thumbnails.attach()

if hasattr(_os, "fork"):
    _os.register_at_fork(
        before=_core.before_fork, after_in_parent=_core.after_fork, after_in_child=_core.after_fork
    )
