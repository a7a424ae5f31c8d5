"""What VRM adds to a glTF file's nodes."""

from __future__ import annotations

from .document import Document, extension


def is_avatar(document: Document) -> bool:
    return any(extension(document.json, name) for name in ("VRM", "VRMC_vrm"))


def humanoid(document: Document) -> dict[str, int]:
    """An avatar's nodes, by the names of VRM 1.0. VRM 0.x has other names for the thumb."""
    listed = extension(document.json, "VRM").get("humanoid", {}).get("humanBones", ())
    bones = {
        bone.get("bone", "")
        .replace("ThumbProximal", "ThumbMetacarpal")
        .replace("ThumbIntermediate", "ThumbProximal"): bone
        for bone in listed
    }
    bones |= extension(document.json, "VRMC_vrm").get("humanoid", {}).get("humanBones", {})
    nodes = range(len(document.json.get("nodes", ())))
    return {name: bone["node"] for name, bone in bones.items() if bone.get("node") in nodes}
