"""FBX: its nodes, meshes, materials and baked animations."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain
from typing import Any

import numpy as np
import ufbx

RATE = 60  # keys a second, where a curve has to be sampled
MOST_NESTING = 512
MAPS = {
    "diffuse": ("pbr.base_color", "fbx.diffuse_color"),
    "alpha": ("pbr.opacity", "fbx.transparency_color", "fbx.transparency_factor"),
    "emissive": ("pbr.emission_color", "fbx.emission_color"),
    "bump": ("pbr.normal_map", "fbx.normal_map", "fbx.bump"),
    "displacement": ("pbr.displacement_map", "fbx.displacement"),
}
# The binding crashes if one of its objects is freed, so all are kept until the process ends.
_kept: list[Any] = []


def get(owner: Any, path: str) -> Any:
    for name in path.split("."):
        _kept.append(owner := getattr(owner, name))
    return owner


def each(owner: Any, path: str) -> Iterator[Any]:
    items = get(owner, path)
    for number in range(len(items)):
        _kept.append(item := items[number])
        yield item


def table(owner: Any, path: str, width: int = 0) -> Any:
    """A list of numbers, or of vectors."""
    items = get(owner, path)
    rows = (items[number] for number in range(len(items)))
    if not width:
        return np.fromiter(rows, float)
    return np.fromiter(chain.from_iterable(rows), float).reshape(-1, width)


def matrix(owner: Any, path: str) -> Any:
    return np.vstack([np.array(get(owner, path)).T, [0, 0, 0, 1]])


def _attribute(owner: Any, name: str, width: int) -> tuple[Any, Any] | None:
    """Its values, and the row for each corner."""
    if not get(owner, f"{name}.exists"):
        return None
    return table(owner, f"{name}.values", width), table(owner, f"{name}.indices")


def _texture(material: Any, paths: tuple[str, ...]) -> dict[str, Any] | None:
    found = (get(material, f"{path}.texture") for path in paths)
    if (texture := next((own for own in found if own is not None), None)) is None:
        return None
    files = list(each(texture, "file_textures"))
    first = files[0] if files else texture
    video = get(first, "video")
    return {
        "names": [bytes(first.raw_relative_filename), bytes(first.raw_absolute_filename)],
        "content": bytes(first.content or (video.content if video is not None else b"")),
        "uv_set": first.uv_set,
        "matrix": matrix(first, "texture_to_uv") if first.has_uv_transform else np.eye(4),
        "wrap": tuple("clamp" if own else "repeat" for own in (first.wrap_u, first.wrap_v)),
        "layers": len(files),
    }


def _material(material: Any) -> dict[str, Any]:
    def value(path: str, usual: Any, width: int = 3) -> Any:
        own = get(material, path)
        return np.array(own.value_vec4[:width]) if own.has_value else np.full(width, usual, float)

    is_classic = material.shader_type <= ufbx.ShaderType.FBX_PHONG
    base = "fbx.diffuse" if is_classic else "pbr.base"
    glow = "fbx.emission" if is_classic else "pbr.emission"
    clear = value("fbx.transparency_color", 0).mean() * value("fbx.transparency_factor", 1, 1)[0]
    stated = (own.value_vec4[0] for own in each(material, "props.props") if own.name == "Opacity")
    return {
        "name": material.name,
        "is_classic": is_classic,
        "diffuse": value(f"{base}_color", 0.8) * value(f"{base}_factor", 1, 1),
        "specular": value("fbx.specular_color", 0.3) * value("fbx.specular_factor", 1, 1),
        "emissive": value(f"{glow}_color", 0) * value(f"{glow}_factor", is_classic, 1),
        "shininess": value("fbx.specular_exponent", 0, 1)[0],
        "alpha": next(stated, 1 - clear) if is_classic else value("pbr.opacity", 1, 1)[0],
        "maps": {role: own for role, paths in MAPS.items() if (own := _texture(material, paths))},
    }


def _morph(channel: Any) -> dict[str, Any]:
    """A channel may pass through several shapes on its way to the last."""
    shapes = [
        {
            "at": key.target_weight,
            "vertices": table(key, "shape.offset_vertices"),
            "moves": table(key, "shape.position_offsets", 3),
            "turns": table(key, "shape.normal_offsets", 3),
        }
        for key in each(channel, "keyframes")
    ]
    return {
        "name": channel.name,
        "element": channel.element_id,
        "weight": channel.weight,
        "shapes": shapes,
    }


def _mesh(mesh: Any) -> dict[str, Any]:
    skin = next(each(mesh, "skin_deformers"), None)
    clusters = [] if skin is None else list(each(skin, "clusters"))
    return {
        "name": mesh.name,
        "vertices": table(mesh, "vertices", 3),
        "corners": table(mesh, "vertex_indices"),
        "faces": table(mesh, "faces", 2),
        "face_materials": table(mesh, "face_material"),
        "normals": _attribute(mesh, "vertex_normal", 3),
        "colors": _attribute(mesh, "vertex_color", 4),
        "uv": {own.name: _attribute(own, "vertex_uv", 2) for own in each(mesh, "uv_sets")},
        "bones": [
            (
                bone.typed_id,
                matrix(own, "geometry_to_bone"),
                table(own, "vertices"),
                table(own, "weights"),
            )
            for own in clusters
            if (bone := get(own, "bone_node")) is not None
        ],
        "is_linear": skin is None or skin.skinning_method <= ufbx.SkinningMethod.RIGID,
        "morphs": [
            _morph(channel)
            for deformer in each(mesh, "blend_deformers")
            for channel in each(deformer, "channels")
        ],
    }


def _node(node: Any) -> dict[str, Any]:
    parent, mesh, local = get(node, "parent"), get(node, "mesh"), get(node, "local_transform")
    return {
        "name": "" if node.is_scale_helper else node.name,
        "parent": None if parent is None else parent.typed_id,
        "children": [child.typed_id for child in each(node, "children")],
        "values": {k: np.array(get(local, k)) for k in ("translation", "rotation", "scale")},
        "mesh": None if mesh is None else mesh.typed_id,
        "geometry": matrix(node, "geometry_to_node"),
        "materials": [own.typed_id for own in each(node, "materials")],
        "is_visible": node.visible,
        "has_levels": node.attrib_type == ufbx.ElementType.LOD_GROUP,
    }


def _keys(owner: Any, path: str) -> tuple[Any, Any]:
    keys = list(each(owner, path))
    return np.array([key.time for key in keys]), np.array([key.value for key in keys])


def _clip(scene: Any, stack: Any) -> dict[str, Any]:
    _kept.append(baked := ufbx.bake_anim(scene, get(stack, "anim"), resample_rate=RATE))
    return {
        "name": stack.name,
        "span": (stack.time_begin, stack.time_end),
        "nodes": {
            (node.typed_id, path): _keys(node, f"{path}_keys")
            for node in each(baked, "nodes")
            for path in ("translation", "rotation", "scale")
        },
        "properties": {
            (element.element_id, own.name): _keys(own, "keys")
            for element in each(baked, "elements")
            for own in each(element, "props")
        },
    }


def extract(name: str) -> dict[str, Any]:
    scene = ufbx.load_file(
        name,
        file_format=ufbx.FileFormat.FBX,
        inherit_mode_handling=ufbx.InheritModeHandling.HELPER_NODES,
        index_error_handling=ufbx.IndexErrorHandling.CLAMP,
        node_depth_limit=MOST_NESTING,
    )
    _kept.append(scene)
    return {
        "is_blenders": "blender" in get(scene, "metadata.creator").lower(),
        "faults": [
            own.description
            for own in each(scene, "metadata.warnings")
            if own.type == ufbx.WarningType.INDEX_CLAMPED
        ],
        "axes": [int(get(scene, f"settings.axes.{own}")) for own in ("right", "up", "front")],
        "metres": get(scene, "settings.unit_meters"),
        "root": get(scene, "root_node").typed_id,
        "nodes": [_node(node) for node in each(scene, "nodes")],
        "meshes": [_mesh(mesh) for mesh in each(scene, "meshes")],
        "materials": [_material(material) for material in each(scene, "materials")],
        "clips": [_clip(scene, stack) for stack in each(scene, "anim_stacks")],
        "unread": [
            words
            for kind, words in (
                ("nurbs_surfaces", "NURBS surfaces"),
                ("cache_deformers", "vertex caches"),
            )
            if len(get(scene, kind))
        ],
    }
