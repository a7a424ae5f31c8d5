"""Damaged files, from seeded changes to sound ones. Each loads, or gets a quick LoadError.

`make fuzz` runs this for longer. NPR_FUZZ_SECONDS and NPR_FUZZ_SEED set that by hand.
"""

import copy
import itertools
import json
import os
import random
import re
import time
import warnings

import pytest
import trimesh
from PIL import Image
from skeletons import figure

import npr

CASES, PATIENCE = 150, 30  # the second in seconds
SECONDS, SEED = (float(os.environ.get(f"NPR_FUZZ_{name}", 0)) for name in ("SECONDS", "SEED"))
NUMBERS = [0, -1, 1, 2, 3, 255, 65536, 2**31 - 1, 2**31, -(2**31), 2**32, 2**63, 10**30, 0.5]
NUMBERS += [1e-320, 1e38, 1e308, float("nan"), float("inf")]
VALUES = [*NUMBERS, None, True, "", "x", [], {}, [0], [[]], [1e308] * 16, {"index": 0}]
WORDS = [str(number).encode() for number in NUMBERS] + [
    b"\n",
    b"\0",
    b"/",
    b"\\\n",
    b"#",
    b" ",
    b"-",
]
OBJ = b"""mtllib a.mtl\no thing\nv 0 0 0 1 0 0\nv 1 0 0 0 1 0\nv 1 1 0 0 0 1\nv 0.5 0.2 0 1 1 1
v 0 1 0 0 0 0\nvt 0 0\nvt 1 0\nvt 1 1\nvn 0 0 1\ng left\ns 1\nusemtl a
f 1/1/1 2/2/1 3/3/1 4/1/1 5/2/1
s 2\nusemtl b\nf -1//1 -2//1 \\\n-3//1\nf 1/1 2/2 3/3\nl 1 2\np 3\n"""
MTL = b"""newmtl a\nKd 0.5 0.2 0.1\nKs 0.3 0.3 0.3\nKe 0.1 0 0\nNs 40\nd 0.5\nillum 2
map_Kd -o 0.1 0.2 -s 2 2 1 -clamp on t.png\nmap_d t.png\nbump -bm 0.5 t.png
newmtl b\nTr 0.2\nmap_Ke t.png\n"""
PLY = b"""ply\nformat ascii 1.0\ncomment TextureFile t.png\nelement vertex 4\nproperty float x
property float y\nproperty float z\nproperty uchar red\nproperty uchar green\nproperty uchar blue
element face 1\nproperty list uchar int vertex_indices\nproperty list uchar float texcoord
element tristrips 1\nproperty list int int vertex_indices\nend_header\n0 0 0 1 2 3\n1 0 0 4 5 6
1 1 0 7 8 9\n0 1 0 9 9 9\n4 0 1 2 3 8 0 0 1 0 1 1 0 1\n5 0 1 2 3 -1\n"""
OFF = b"CNOFF\n# note\n4 2 0\n" + b"".join(
    b"%d %d 0 0 0 1 9 9 9 255\n" % (n % 2, n // 2) for n in range(4)
)
OFF += b"3 0 1 2 1 0 0\n4 0 1 3 2\n"


def document(folder):
    """A skinned and animated avatar, with most of what materials and accessors can have."""
    model = figure(folder / "a.gltf", walks=True, vrm=1)
    count, texture = len(model.json["nodes"]) * 3 - 6, {"index": 0}
    moved = {"index": 0, "extensions": {"KHR_texture_transform": {"rotation": 1, "scale": [1, 2]}}}
    model.primitive["attributes"] |= {"TEXCOORD_0": model.add([(0.5, 0.5)] * count)}
    model.primitive["attributes"] |= {
        "COLOR_0": model.add([(9, 9, 9, 9)] * count, "u1", normalized=True)
    }
    places = {"bufferView": model.add([0, 2], "u2"), "componentType": 5123}
    sparse = {"count": 2, "indices": places, "values": {"bufferView": model.add([(1, 0, 0)] * 2)}}
    model.primitive |= {"material": 0, "mode": 4, "indices": model.add(range(count), "u2")}
    model.primitive["targets"] = [{"POSITION": model.add([(0, 0, 0)] * count, sparse=sparse)}]
    extensions = {"VRMC_materials_mtoon": {"shadeColorFactor": [1, 0, 0], "matcapTexture": texture}}
    extensions["KHR_materials_transmission"] = {"transmissionFactor": 0.5}
    extensions["KHR_materials_pbrSpecularGlossiness"] = {"diffuseTexture": moved}
    material = {"alphaMode": "MASK", "alphaCutoff": 0.01, "normalTexture": texture}
    material |= {"emissiveFactor": [1, 0, 0], "extensions": extensions}
    lamp = {"type": "spot", "intensity": 2, "spot": {"outerConeAngle": 1}}
    copies = {"attributes": {"TRANSLATION": model.add([(0, 0, 1), (0, 0, 2)])}}
    placed = {"KHR_lights_punctual": {"light": 0}, "EXT_mesh_gpu_instancing": copies}
    model.json["nodes"].append({"mesh": 0, "camera": 0, "weights": [0.5], "extensions": placed})
    model.json["extensions"]["KHR_lights_punctual"] = {"lights": [lamp]}
    return model.json | {
        "materials": [material],
        "textures": [{"source": 0, "sampler": 0}],
        "samplers": [{"wrapS": 33648}],
        "images": [{"uri": "t.png"}],
        "cameras": [{"type": "perspective", "perspective": {"yfov": 1}}],
    }


def sound_files(kind, folder):
    """Each with its name."""
    box = trimesh.creation.box()
    box.visual.vertex_colors = 200, 30, 30
    if kind == "gltf":
        return [("a.gltf", document(folder))] * 3 + [("a.glb", box.export(file_type="glb"))]
    exported = {"ply": ["ply"], "stl": ["stl", "stl_ascii"], "off": ["off"], "obj": ["obj"]}.get(
        kind, []
    )
    files = [box.export(file_type=own) for own in exported]
    files += {"obj": [OBJ], "mtl": [MTL], "ply": [PLY], "off": [OFF]}.get(kind, [])
    return [(f"a.{kind}", own.encode() if isinstance(own, str) else own) for own in files]


def with_other_bytes(data, chance):
    at, words = chance.randrange(len(data) + 1), list(re.finditer(rb"[-\d.e]*\d|\w+", data))
    if words and chance.random() < 0.5:
        word = chance.choice(words)
        return (
            data[: word.start()]
            + chance.choice([*WORDS, chance.choice(words)[0]])
            + data[word.end() :]
        )
    end = at + chance.choice([1, 1, 4, 40, len(data)])
    middle = chance.choice([b"", chance.randbytes(min(end - at, 4)), b"\xff" * 4, data[at:end] * 2])
    return data[:at] + middle + data[end:]


def change_a_value(tree, chance):
    while keys := list(tree if isinstance(tree, dict) else range(len(tree))):
        key = chance.choice(keys)
        if isinstance(tree[key], (dict, list)) and tree[key] and chance.random() < 0.9:
            tree = tree[key]
            continue
        if chance.random() < 0.2:
            del tree[key]
        else:
            tree[key] = copy.deepcopy(chance.choice(VALUES))
        return


def damaged(data, chance):
    data = copy.deepcopy(data)
    for _ in range(chance.choice([1, 1, 2, 5])):
        if isinstance(data, dict):
            change_a_value(data, chance)
        else:
            data = with_other_bytes(data, chance)
    return json.dumps(data).encode() if isinstance(data, dict) else data


def use(path, draws):
    try:
        scene = npr.load(path)
    except npr.LoadError:
        return False
    try:
        if draws:
            npr.render(scene.at(0.5), ["toon", "lines"], size=24)
    except (ValueError, npr.LoadError):  # such as for faces that have no area
        pass
    return True


@pytest.mark.parametrize("kind", ["obj", "mtl", "ply", "stl", "off", "gltf"])
def test_a_damaged_file_loads_or_is_refused(kind, tmp_path):
    Image.new("RGBA", (2, 2), (9, 9, 200, 200)).save(tmp_path / "t.png")
    for name, data in {"a.obj": OBJ, "a.mtl": MTL}.items():
        (tmp_path / name).write_bytes(data)
    files, end, loaded = sound_files(kind, tmp_path), time.monotonic() + SECONDS, 0
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for case in itertools.takewhile(
            lambda n: n < CASES or time.monotonic() < end, itertools.count()
        ):
            chance, start = random.Random(f"{SEED} {case}"), time.monotonic()
            name, data = chance.choice(files)
            (tmp_path / name).write_bytes(damaged(data, chance))  # It stays there after a failure.
            loaded += use(tmp_path / name.replace(".mtl", ".obj"), draws=case % 25 == 0)
            assert not SECONDS or time.monotonic() - start < PATIENCE, case
    print(f"{kind}: {loaded:,} of {case + 1:,} cases loaded")
    assert loaded > 10
