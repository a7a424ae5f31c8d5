"""Draws reference pictures on the system under test, which has only npr and what that needs.

Usage: draw.py FOLDER NAME... The folder has the sources, and gets the pictures.
"""

import json
import sys
from pathlib import Path

import numpy as np

import npr

folder, names = Path(sys.argv[1]), sys.argv[2:]
with np.load(folder / "given.npz") as given:
    size, buffers = (
        tuple(given["size"].tolist()),
        {k: given[k] for k in ("color", "depth", "normal")},
    )
    sources = {"buffers": buffers, "photograph": given["photograph"]}
sources |= {"mesh": npr.samples.still_life(), "room": npr.samples.room()}
for name in names:
    kind, style = name.split("-")
    camera = sources[kind].cameras[0] if kind == "room" else None
    npr.save(getattr(npr, style)(sources[kind], size=size, camera=camera), folder / f"{name}.png")
print(json.dumps(npr.info() | {"file": npr.__file__}))
