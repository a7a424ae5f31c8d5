"""Which bones of two skeletons are the same: by name, or by their place in a human figure."""

from __future__ import annotations

import re

from .animation import Rig

# VRM's names for a side's bones, and Mixamo's.
_LIMBS = {"upperleg": "upleg", "lowerleg": "leg", "foot": "foot", "toes": "toebase"}
_LIMBS |= {"shoulder": "shoulder", "upperarm": "arm", "lowerarm": "forearm", "hand": "hand"}
_LIMBS |= {
    f"thumb{own}": f"handthumb{n}" for n, own in enumerate(("metacarpal", "proximal", "distal"), 1)
}
_LIMBS |= {
    f"{finger}{own}": f"hand{finger.replace('little', 'pinky')}{n}"
    for finger in ("index", "middle", "ring", "little")
    for n, own in enumerate(("proximal", "intermediate", "distal"), 1)
}
MIXAMO = {"chest": "spine1", "upperchest": "spine2"}
MIXAMO |= {side + vrm: side + own for side in ("left", "right") for vrm, own in _LIMBS.items()}


def plain_name(name: str) -> str:
    """Without the namespace and the punctuation, which exporters change.

    >>> plain_name("mixamorig1:Left_Arm"), plain_name("mixamorigLeftArm")
    ('leftarm', 'leftarm')
    """
    return re.sub(r"^mixamorig\d*|[\W_]", "", re.split(r"[:|]", name)[-1].lower())


def _by_name(rig: Rig) -> dict[str, int]:
    """Of the nodes that share a name, a joint wins, and then the highest."""
    joints = {joint for part in rig.parts if part.skin for joint in part.skin.joints}
    found: dict[str, int] = {}
    for index in sorted(rig.nodes, key=lambda index: index not in joints):
        found.setdefault(plain_name(rig.nodes[index].name), index)
    found.pop("", None)
    said = {MIXAMO.get(k.lower(), k.lower()): v for k, v in (rig.humanoid or {}).items()}
    return said | {k: v for k, v in found.items() if k not in said and v not in said.values()}


def partners(rig: Rig, source: Rig) -> dict[int, int]:
    """For those of a rig's nodes that have one, parents first, the same node in `source`."""
    theirs = _by_name(source)
    if rig.humanoid:  # The other skeleton may use VRM's names for its nodes.
        theirs = {MIXAMO.get(name, name): node for name, node in theirs.items()} | theirs
    found = {node: theirs[name] for name, node in _by_name(rig).items() if name in theirs}
    return {index: found[index] for index in rig.nodes if index in found}
