"""Generated files of about the size and kind of the public ones, for a machine that lacks those."""

from __future__ import annotations

import json
import struct
from collections.abc import Callable
from functools import partial
from io import BytesIO
from pathlib import Path

import numpy as np
import trimesh
from PIL import Image

import npr

JOINTS, CLIPS, KEYS = 40, 76, 30


def scan(faces: int) -> trimesh.Trimesh:
    """A lumpy ball."""
    rows = round((faces / 4) ** 0.5)
    ball = trimesh.creation.uv_sphere(count=(rows, rows))
    waves = np.random.default_rng(0).normal(size=(3, 24)) * np.geomspace(1, 14, 24)
    lumps = np.sin(ball.vertices @ waves + 1) @ (0.09 / np.geomspace(1, 14, 24))
    return trimesh.Trimesh(ball.vertices * (1 + lumps[:, None]), ball.faces)


def paint() -> Image.Image:
    """Patches of flat colour, as a game asset's atlas has."""
    patches = np.random.default_rng(0).integers(40, 255, (8, 8, 3), np.uint8)
    return Image.fromarray(patches).resize((1024, 1024), Image.Resampling.NEAREST)


def asset(faces: int) -> trimesh.Trimesh:
    mesh = scan(faces)
    material = trimesh.visual.material.PBRMaterial(baseColorTexture=paint())
    mesh.visual = trimesh.visual.TextureVisuals(mesh.vertices[:, :2] / 3 + 0.5, material)
    return mesh


def wheels() -> trimesh.Scene:
    """Many long, thin triangles that cross each other."""
    parts = []
    for hub in np.array([[-1.1, 0, 0], [1.1, 0, 0]]):
        parts.append(trimesh.creation.torus(1, 0.05, 600, 96).apply_translation(hub))
        for number, turn in enumerate(np.linspace(0, 2 * np.pi, 72, endpoint=False)):
            laced = turn + (-1) ** (number // 2)
            flange = 0.2 * np.cos(laced), 0.2 * np.sin(laced), 0.1 * (-1) ** number
            ends = np.add([flange, (np.cos(turn), np.sin(turn), 0)], hub)
            parts.append(trimesh.creation.cylinder(0.006, segment=ends, sections=48))
    return trimesh.Scene(parts)


def character(path: Path, faces: int = 5700) -> None:
    """A textured, skinned glTF figure with many animations."""
    mesh, blob = scan(faces), bytearray()
    views: list[dict] = []
    accessors: list[dict] = []

    def view(content: bytes) -> int:
        views.append({"buffer": 0, "byteOffset": len(blob), "byteLength": len(content)})
        blob.extend(content + bytes(-len(content) % 4))
        return len(views) - 1

    def add(values: np.ndarray, dtype: str = "f4") -> int:
        array = np.asarray(values, dtype).reshape(len(values), -1)
        accessors.append(
            {
                "bufferView": view(array.tobytes()),
                "componentType": {"f4": 5126, "u2": 5123}[dtype],
                "count": len(array),
                "type": f"VEC{array.shape[1]}".replace("VEC1", "SCALAR"),
                "min": array.min(axis=0).tolist(),
                "max": array.max(axis=0).tolist(),
            }
        )
        return len(accessors) - 1

    def clip(number: int) -> dict:
        times, samplers, channels = np.linspace(0, 1, KEYS), [], []
        half = 0.01 * np.sin(2 * np.pi * times + number)[:, None]
        turns = np.hstack([half * np.eye(3)[number % 3], np.sqrt(1 - half**2)])
        moves = {
            "rotation": turns,
            "translation": half * (0.1, 0, 0),
            "scale": 1 + half * (0, 0, 0),
        }
        keys = add(times)
        for joint in range(JOINTS):
            for name, values in moves.items():
                channels.append({"sampler": len(samplers), "target": {"node": joint, "path": name}})
                samplers.append({"input": keys, "output": add(values)})
        return {"name": f"clip {number}", "samplers": samplers, "channels": channels}

    height = mesh.vertices[:, 1] - mesh.vertices[:, 1].min()
    joint, share = np.divmod(height / height.max() * (JOINTS - 1.01), 1)
    attributes = {
        "POSITION": add(mesh.vertices),
        "NORMAL": add(mesh.vertex_normals),
        "TEXCOORD_0": add(mesh.vertices[:, :2] / 3 + 0.5),
        "JOINTS_0": add((joint[:, None] + (0, 1, 0, 0)), "u2"),
        "WEIGHTS_0": add(np.outer(share, (-1, 1, 0, 0)) + np.array([1, 0, 0, 0])),
    }
    primitive = {"attributes": attributes, "indices": add(mesh.faces.ravel(), "u2"), "material": 0}
    paint().save(image := BytesIO(), "PNG")
    document = {
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0, JOINTS]}],
        "nodes": [*({"children": [n]} for n in range(1, JOINTS)), {}, {"mesh": 0, "skin": 0}],
        "skins": [{"joints": list(range(JOINTS))}],
        "meshes": [{"primitives": [primitive]}],
        "materials": [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}}],
        "textures": [{"source": 0}],
        "images": [{"bufferView": view(image.getvalue()), "mimeType": "image/png"}],
        "animations": [clip(number) for number in range(CLIPS)],
        "accessors": accessors,
        "bufferViews": views,
        "buffers": [{"byteLength": len(blob)}],
    }
    text = json.dumps(document).encode()
    text += b" " * (-len(text) % 4)
    chunks = struct.pack("<I4s", len(text), b"JSON") + text
    chunks += struct.pack("<I4s", len(blob), b"BIN") + blob
    path.write_bytes(struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks)


def photograph(path: Path) -> None:
    room = npr.samples.room()
    picture = npr.buffers(room, camera=room.cameras[0]).color[..., :3]
    noisy = picture + np.random.default_rng(0).normal(0, 3, picture.shape)
    Image.fromarray(noisy.clip(0, 255).astype(np.uint8)).save(path)


def exported(build: Callable[[], trimesh.Geometry], **options: object) -> Callable[[Path], object]:
    return lambda path: build().export(path, **options)


WRITERS: dict[str, Callable[[Path], object]] = {
    "stanford-bunny.obj": exported(partial(scan, 69_000)),
    "nefertiti-lowres.obj": exported(partial(scan, 60_000)),
    "fandisk.obj": exported(partial(scan, 13_000)),
    "teapot.obj": exported(partial(scan, 6_000)),
    "horse.ply": exported(partial(scan, 97_000)),
    "dragon_vrip_res2.ply": exported(partial(scan, 200_000), encoding="ascii"),
    "Duck.glb": exported(partial(asset, 4_000)),
    "GlamVelvetSofa.glb": exported(partial(asset, 4_000)),
    "CesiumMilkTruck.glb": exported(partial(asset, 3_600)),
    "Mage.glb": character,
    "dense_character.glb": partial(character, faces=60_000),
    "bike.gltf": lambda path: path.write_bytes(
        trimesh.exchange.gltf.export_gltf(wheels(), embed_buffers=True)["model.gltf"]
    ),
    "astronaut.png": photograph,
}
