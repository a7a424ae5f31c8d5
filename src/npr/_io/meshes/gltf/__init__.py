"""glTF 2.0, GLB and VRM. Each primitive, at each node and instance, is one mesh."""

from __future__ import annotations

from ...._scene.scene import Scene
from ..files import Files
from .document import Document, schema_errors
from .fixtures import exposed
from .nodes import build_rig


def read(files: Files) -> Scene:
    with schema_errors():
        rig = exposed(build_rig(Document(files), files.problems))
        return Scene._of(rig.pose(None, 0), rig=rig if rig.clips else None)
