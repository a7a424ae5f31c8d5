"""A scene as a binary glTF file: as it is posed, with no rig."""

from __future__ import annotations

import json
import math
import struct
from contextlib import suppress
from typing import IO, Any

import numpy as np

from ...._base.checks import Array
from ...._base.color import to_linear
from ...._base.errors import warn
from ...._base.version import __version__
from ...._scene.camera import Camera, pose_along
from ...._scene.light import Light
from ...._scene.material import Material
from ...._scene.mesh import Mesh
from ...._scene.scene import Scene
from ...._scene.textures import IDENTITY, Texels, TextureMap
from ...png import png
from .document import Json
from .fixtures import PUNCTUAL
from .materials import EXTRA_FIELDS

FLOAT, UNSIGNED_INT, VERTICES, INDICES = 5126, 5125, 34962, 34963
WRAPS = {"repeat": 10497, "clamp": 33071, "mirror": 33648}
FILTERS = {"linear": (9729, 9987), "nearest": (9728, 9728)}  # to magnify, and to shrink
TO_OPENGL = np.diag([1.0, -1.0, -1.0, 1.0])
NEAR, FAR = 1e-3, 1e3  # in the scene's diagonals
MOST_BYTES = 2**32 - 1


def _with_normals(mesh: Mesh) -> Mesh:
    """glTF shades a mesh that has none flat, so it gets those that npr would draw it with."""
    if mesh.normals is not None or mesh.flat_shaded:
        return mesh
    with suppress(ValueError):  # if it has no area
        surface = Scene(mesh)._survey.surface
        rows = {name: getattr(mesh, name) for name in ("vertices", "uv", "colors")}
        split = {name: own[surface.sources] for name, own in rows.items() if own is not None}
        return mesh._with(**split, faces=surface.faces, normals=surface.normals)
    return mesh


def _placed(to_world: Array) -> list[float]:
    return list(to_world.T.ravel().tolist())


class _Writer:
    def __init__(self) -> None:
        self.json: Json = {"asset": {"version": "2.0", "generator": f"npr {__version__}"}}
        self.data = bytearray()
        self._known: dict[Any, int] = {}

    def add(self, kind: str, item: Json) -> int:
        self.json.setdefault(kind, []).append(item)
        return len(self.json[kind]) - 1

    def extended(self, name: str, contents: Json) -> Json:
        if name not in (used := self.json.setdefault("extensionsUsed", [])):
            used.append(name)
        return {name: contents}

    def _view(self, data: bytes, **more: int) -> int:
        view = {"buffer": 0, "byteOffset": len(self.data), "byteLength": len(data), **more}
        self.data += data + bytes(-len(data) % 4)
        return self.add("bufferViews", view)

    def _accessor(self, rows: Array, has_bounds: bool = False) -> int:
        is_index = rows.ndim == 1
        rows = rows.astype("<u4" if is_index else "<f4")
        own: Json = {
            "bufferView": self._view(rows.tobytes(), target=INDICES if is_index else VERTICES),
            "componentType": UNSIGNED_INT if is_index else FLOAT,
            "count": len(rows),
            "type": "SCALAR" if is_index else f"VEC{rows.shape[1]}",
        }
        if has_bounds:
            own |= {"min": rows.min(axis=0).tolist(), "max": rows.max(axis=0).tolist()}
        return self.add("accessors", own)

    def _image(self, texels: Texels) -> int:

        if texels not in self._known:
            view = self._view(png(texels.array))
            self._known[texels] = self.add("images", {"bufferView": view, "mimeType": "image/png"})
        return self._known[texels]

    def _texture(self, laid: TextureMap, layouts: list[tuple[float, ...]]) -> Json:
        assert laid.wrap
        assert laid.filter
        numbers = *(WRAPS[mode] for mode in laid.wrap), *FILTERS[laid.filter]
        sampler = dict(zip(("wrapS", "wrapT", "magFilter", "minFilter"), numbers, strict=True))
        own = {"source": self._image(laid.texels), "sampler": self.add("samplers", sampler)}
        return {"index": self.add("textures", own), "texCoord": layouts.index(laid.matrix)}

    def _material(self, own: Material, has_uv: bool, is_solid: bool) -> int:
        maps, layouts = _maps_of(own) if has_uv else {}, _layouts_of(own)
        textures = {name: self._texture(laid, layouts) for name, laid in maps.items()}
        pbr: Json = {
            "baseColorFactor": [*to_linear(own.color).tolist(), own.alpha],
            "metallicFactor": 0,
            "roughnessFactor": 1 - min(own.specular / 0.7, 1),
        }
        if "baseColorTexture" in textures:
            pbr["baseColorTexture"] = textures.pop("baseColorTexture")
        if "normalTexture" in textures:
            textures["normalTexture"]["scale"] = own.normal_strength
        item: Json = {"name": own.name, "pbrMetallicRoughness": pbr, **textures}
        item |= {
            "doubleSided": own.double_sided,
            "emissiveFactor": to_linear(own.emission).tolist(),
        }
        if own.blend:
            item["alphaMode"] = "BLEND"
        elif own.alpha_cutoff is not None and not is_solid:
            item |= {"alphaMode": "MASK", "alphaCutoff": own.alpha_cutoff}
        for name, is_used, contents in (
            ("unlit", own.unlit, {}),
            ("transmission", own.transmission, {"transmissionFactor": own.transmission}),
            (
                "emissive_strength",
                own.emission_strength != 1,
                {"emissiveStrength": own.emission_strength},
            ),
        ):
            if is_used:
                item.setdefault("extensions", {}).update(
                    self.extended(f"KHR_materials_{name}", contents)
                )
        item["extras"] = {"npr": {name: getattr(own, name) for name in EXTRA_FIELDS}}
        if own._matcap or own._shade_map or own._rim_map:
            warn(f"the matcap, shade map and rim map of {own.name!r} are not saved")
        return self.add("materials", item)

    def mesh(self, given: Mesh) -> Json:
        """Its node. Positions count from its middle, as floats are coarse far from the origin."""
        mesh, opacity = _with_normals(given), given._opacity
        middle = (mesh.vertices.min(axis=0) + mesh.vertices.max(axis=0)) / 2
        attributes = {"POSITION": self._accessor(mesh.vertices - middle, has_bounds=True)}
        if mesh.normals is not None:
            lengths = np.linalg.norm(mesh.normals, axis=1, keepdims=True)
            normals = np.where(lengths > 0, mesh.normals / lengths.clip(1e-30), (0, 1, 0))
            attributes["NORMAL"] = self._accessor(normals)
        if mesh.colors is not None:
            colors = np.column_stack([to_linear(mesh.colors[:, :3]), mesh.colors[:, 3:]])
            attributes["COLOR_0"] = self._accessor(colors)
        for number, layout in enumerate(_layouts_of(mesh.material)) if mesh.uv is not None else ():
            matrix = np.reshape(layout, (2, 3))
            uv = mesh.uv @ matrix[:, :2].T + matrix[:, 2]
            attributes[f"TEXCOORD_{number}"] = self._accessor(uv * (1, -1) + (0, 1))
        key = mesh.material, mesh.uv is not None, not (opacity.is_cut_out or opacity.is_invisible)
        if key not in self._known:
            self._known[key] = self._material(*key)
        primitive = {"attributes": attributes, "material": self._known[key]}
        primitive["indices"] = self._accessor(mesh.faces.ravel())
        number = self.add("meshes", {"name": mesh.name, "primitives": [primitive]})
        return {"name": mesh._path[-1], "mesh": number, "translation": middle.tolist()}

    def camera(self, camera: Camera, reach: float) -> Json:
        """glTF has no place for a principal point that is off the middle."""
        width, height = camera.size or (1, 1)
        half = height / camera._lens[1, 1] / 2
        if camera.is_orthographic:
            kind, lens = "orthographic", {"xmag": half * width / height, "ymag": half}
        else:
            kind, lens = "perspective", {"yfov": 2 * math.atan(half)}
            lens |= {"aspectRatio": width / height} if camera.size else {}
        lens |= {"znear": NEAR * reach, "zfar": FAR * reach}
        number = self.add("cameras", {"type": kind, kind: lens})
        to_world = np.linalg.inv(camera.world_to_camera) @ TO_OPENGL
        return {"name": f"camera {number + 1}", "camera": number, "matrix": _placed(to_world)}

    def light(self, light: Light) -> Json:
        strength = (1 if light.intensity is None else light.intensity) * (light.distance or 1) ** 2
        own: Json = {
            "type": light.kind,
            "color": to_linear(light.color).tolist(),
            "intensity": strength,
        }
        if light.angle is not None:
            outer = math.radians(light.angle)
            inner = outer * min(1 - (light.softness or 0), 1 - 1e-6)
            own["spot"] = {"innerConeAngle": inner, "outerConeAngle": outer}
        known = self.json.setdefault("extensions", self.extended(PUNCTUAL, {"lights": []}))
        (lights := known[PUNCTUAL]["lights"]).append(own)
        way = np.array([0.0, 0, -1]) if light.direction is None else light.direction
        place = np.zeros(3) if light.position is None else light.position
        to_world = np.linalg.inv(pose_along(place, way, np.eye(3)[abs(way).argmin()])) @ TO_OPENGL
        node = {"name": f"light {len(lights)}", "matrix": _placed(to_world)}
        return node | {"extensions": {PUNCTUAL: {"light": len(lights) - 1}}}


def _maps_of(material: Material) -> dict[str, TextureMap]:
    given = material._texture, material._normal_map, material._emission_map
    names = "baseColorTexture", "normalTexture", "emissiveTexture"
    return {
        name: laid for name, own in zip(names, given, strict=True) if (laid := material._laid(own))
    }


def _layouts_of(material: Material) -> list[tuple[float, ...]]:
    """Each way in which its maps lie gets a set of texture coordinates."""
    return list(dict.fromkeys([IDENTITY, *(own.matrix for own in _maps_of(material).values())]))


def _mesh_nodes(writer: _Writer, scene: Scene) -> list[int]:
    """Each member has a node, and so has each name above a part. A node is begun anew if other
    parts have come between, so that ids stay as they are."""
    roots: list[int] = []
    above: list[tuple[Any, list[int]]] = []
    has_members = len(scene.members) > 1
    for mesh, label in zip(scene.meshes, scene._members.labels.tolist(), strict=True):
        path = [(label, name) for name in mesh._path[:-1]]
        if has_members and label and (scene._members.labels == label).sum() + len(path) > 1:
            path.insert(0, (label, scene.members[label - 1]))
        while [step for step, _ in above] != path[: len(above)]:
            above.pop()
        for step in path[len(above) :]:
            children: list[int] = []
            node = writer.add("nodes", {"name": step[1], "children": children})
            (above[-1][1] if above else roots).append(node)
            above.append((step, children))
        (above[-1][1] if above else roots).append(writer.add("nodes", writer.mesh(mesh)))
    return roots


def write_glb(scene: Scene, file: IO[bytes]) -> None:
    writer, reach = _Writer(), math.dist(*scene.bounds)
    roots = _mesh_nodes(writer, scene)
    fixtures = [
        *(writer.camera(own, reach) for own in scene.cameras),
        *map(writer.light, scene.lights),
    ]
    roots += [writer.add("nodes", node) for node in fixtures]
    writer.json["scene"] = writer.add("scenes", {"name": scene.name, "nodes": roots})
    writer.add("buffers", {"byteLength": len(writer.data)})
    text = json.dumps(writer.json, separators=(",", ":")).encode()
    text += b" " * (-len(text) % 4)
    if (length := 28 + len(text) + len(writer.data)) > MOST_BYTES:
        raise ValueError("the scene needs more than 4 GB, which is all that a .glb file can hold")
    file.write(struct.pack("<4sIII4s", b"glTF", 2, length, len(text), b"JSON") + text)
    file.write(struct.pack("<I4s", len(writer.data), b"BIN\0"))
    file.write(writer.data)
