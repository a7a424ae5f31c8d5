"""glTF 2.0, GLB and VRM. Each primitive, at each node and instance, is one mesh."""

from __future__ import annotations

from ...._scene.scene import Scene
from ..files import Files
from ..rigs import scene_of
from .document import Document, schema_errors
from .fixtures import exposed
from .nodes import build_rig


def read(files: Files) -> Scene:
    with schema_errors():
        files.metres_per_unit = 1.0
        return scene_of(exposed(build_rig(Document(files), files.problems)), files)
