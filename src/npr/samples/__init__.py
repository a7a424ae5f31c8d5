"""Scenes generated in code, for trying styles with no download. Each call returns a new Scene.

>>> import npr
>>> npr.samples.knot()
<Scene: 1 meshes, 46,080 faces>
"""

from ._machine import machine_part
from ._organic import knot, mountain, snail
from ._room import room
from ._still_life import still_life

__all__ = ["knot", "machine_part", "mountain", "room", "snail", "still_life"]
