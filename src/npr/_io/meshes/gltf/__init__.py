"""glTF 2.0, GLB and VRM. Each primitive, at each node and instance, is one mesh."""

from __future__ import annotations

import struct

from ...._scene.scene import Scene
from ..files import Files
from .document import Document
from .fixtures import exposed
from .nodes import build_rig


def read(files: Files) -> Scene:
    try:
        rig = exposed(build_rig(Document(files), files.problems))
        scene = Scene._of(rig.pose(None, 0), rig=rig if rig.clips else None)
        rig.check_animations()
    except KeyError as error:
        raise ValueError(f"it lacks a required property or has an unknown value: {error}") from None
    except (
        TypeError,
        IndexError,
        AttributeError,
        OverflowError,
        RecursionError,
        struct.error,
    ) as error:
        raise ValueError(f"its JSON does not follow the glTF schema ({error})") from None
    return scene
