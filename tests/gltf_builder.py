"""Writes small glTF documents."""

import base64
import json

import numpy as np

import npr

POINTS = np.array([[0, 0, 0], [1, 0, 0], [0, 1, 0]], "f4")
CODES = {"i1": 5120, "u1": 5121, "i2": 5122, "u2": 5123, "f4": 5126}


class Builder:
    """A document with one triangle at one node."""

    def __init__(self, path):
        self.path = path
        self.json = {"asset": {"version": "2.0"}, "buffers": [], "bufferViews": [], "accessors": []}
        self.primitive = {"attributes": {"POSITION": self.add(POINTS)}}
        self.node = {"mesh": 0}
        self.json |= {"meshes": [{"primitives": [self.primitive]}], "nodes": [self.node]}

    def add(self, values, dtype="f4", **extra):
        array, number = np.asarray(values, dtype), len(self.json["buffers"])
        uri = "data:application/octet-stream;base64," + base64.b64encode(array.tobytes()).decode()
        kind = {1: "SCALAR", 16: "MAT4"}.get(array[0].size, f"VEC{array[0].size}")
        self.json["buffers"].append({"uri": uri, "byteLength": array.nbytes})
        self.json["bufferViews"].append({"buffer": number, "byteLength": array.nbytes})
        self.json["accessors"].append(
            {
                "bufferView": number,
                "componentType": CODES[dtype],
                "count": len(array),
                "type": kind,
                **extra,
            }
        )
        return number

    def animate(self, node, path, times, values, interpolation="LINEAR"):
        sampler = {
            "input": self.add(times),
            "output": self.add(values),
            "interpolation": interpolation,
        }
        channel = {"sampler": 0, "target": {"node": node, "path": path}}
        self.json["animations"] = [{"name": "go", "samplers": [sampler], "channels": [channel]}]

    def load(self, **options):
        self.path.write_text(json.dumps(self.json))
        return npr.load(self.path, **options)
