"""Scenes generated in code, and painted spheres, for trying styles with no download.

>>> import npr
>>> npr.samples.knot()
<Scene: 1 meshes, 46,080 faces>
"""

from ._machine import machine_part
from ._organic import knot, mountain, snail
from ._room import room
from ._spheres import painted_sphere
from ._still_life import still_life

__all__ = ["knot", "machine_part", "mountain", "painted_sphere", "room", "snail", "still_life"]
_SCENES = tuple(name for name in __all__ if name != "painted_sphere")
