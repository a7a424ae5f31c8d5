"""Pickles name the module of each class and function in them. These stand-ins answer for the
private modules of earlier releases, so that what those pickled still opens."""

from __future__ import annotations

import sys
from importlib import import_module
from types import ModuleType

# For each old module, where its names are now.
MOVED = {
    "_animation": "._scene.animation",
    "_curvature": "",
    "_display": "",
    "_explore": "",
    "_framing": "._scene.framing",
    "_info": "",
    "_lettering": "",
    "_lettering.writing": "",
    "_material": "._scene.material",
    "_palettes": "",
    "_pipeline": "",
    "_pipeline.staging": "._scene.constants",
    "_readers": "",
    "_saving": "",
    "_scene.staging": "._scene.constants",
    "_shader": "",
    "_strokes": "",
    "_strokes.drawing": "",
    "_strokes.tracing": "._geometry.strokes.traced",
}
RENAMED = {"Staging": "SceneConstants"}


def _stand_in(old: str, new: str) -> ModuleType:
    def find(name: str) -> object:
        if name.startswith("_"):  # tools that walk sys.modules ask for __file__ and the like
            raise AttributeError(name)
        return getattr(import_module(new), RENAMED.get(name, name))

    module = ModuleType(old)
    vars(module).update(__getattr__=find, __path__=[])
    return module


def install() -> None:
    for old, new in MOVED.items():
        sys.modules[f"npr.{old}"] = _stand_in(f"npr.{old}", f"npr{new}")
