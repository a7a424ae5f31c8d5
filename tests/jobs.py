"""Small folders of models, and ways to look at what a dataset job does."""

import json
import time
from pathlib import Path

import numpy as np
import trimesh


def write_models(folder, count=3):
    folder.mkdir(parents=True, exist_ok=True)
    for number in range(count):
        trimesh.creation.torus(1, 0.2 + 0.02 * number).export(folder / f"ring{number}.obj")
    return folder


def write_sliding_box(folder):
    """A box that grows and slides in one second or in a half. Of its three cameras, the second
    looks away and the third is far off."""
    box = trimesh.creation.box()
    arrays = [
        box.vertices[box.faces].reshape(-1, 3),
        None,
        np.array([0, 1]),
        np.array([0, 1]),
        np.array([0, 0.5]),
    ]
    arrays[1] = 0.5 * arrays[0] + [0.4, 0, 0]
    blobs = [array.astype("f4").tobytes() for array in arrays]
    for number, blob in enumerate(blobs):
        (folder / f"{number}.bin").write_bytes(blob)
    document = {
        "asset": {"version": "2.0"},
        "buffers": [{"uri": f"{n}.bin", "byteLength": len(b)} for n, b in enumerate(blobs)],
        "bufferViews": [{"buffer": n, "byteLength": len(b)} for n, b in enumerate(blobs)],
        "accessors": [
            {
                "bufferView": n,
                "componentType": 5126,
                "count": len(a),
                "type": "VEC3" if n < 2 else "SCALAR",
            }
            for n, a in enumerate(arrays)
        ],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "targets": [{"POSITION": 1}]}]}],
        "nodes": [{"mesh": 0}, *({"camera": 0, "translation": [0, 0, z]} for z in (4, -4, 40))],
        "scenes": [{"nodes": [0, 1, 2, 3]}],
        "animations": [
            {
                "name": name,
                "samplers": [{"input": times, "output": 3}],
                "channels": [{"sampler": 0, "target": {"node": 0, "path": "weights"}}],
            }
            for name, times in (("slow", 2), ("fast", 4))
        ],
        "cameras": [{"type": "perspective", "perspective": {"yfov": 0.8, "znear": 0.1}}],
    }
    (folder / "box.gltf").write_text(json.dumps(document))
    return folder / "box.gltf"


def contents(folder):
    return {str(p.relative_to(folder)): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def wait_for(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.005)
    return found


def recipe(title):
    """The code under a bold title in the manual's page on datasets."""
    page = (Path(__file__).parents[1] / "docs/datasets.md").read_text(encoding="utf-8")
    return page.partition(f"**{title}")[2].partition("```py\n")[2].partition("```")[0]
