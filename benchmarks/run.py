"""Prints the benchmark tables: all of them, or those named, as in `run.py frames loading`."""

import importlib
import sys

import npr

TABLES = (
    "frames",
    "assets",
    "given_buffers",
    "poses",
    "assemblies",
    "small_frames",
    "passes",
    "scaling",
    "growth",
    "scenes",
    "directing",
    "loading",
    "curvature",
    "freestyle",
    "photographs",
    "throughput",
)

if __name__ == "__main__":
    print(npr.info()["renderer"])
    for name in sys.argv[1:] or TABLES:
        importlib.import_module(name).main()
