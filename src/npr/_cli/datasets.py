"""`npr dataset`."""

from __future__ import annotations

import argparse
import sys
from typing import Any

from ..dataset import generate
from ..dataset._config import FIELDS
from . import values

HELP = {
    "styles": "Styles, layers and .frag files, with commas; or JSON, to give them options.",
    "passes": "Any of color, albedo, depth, normal, id, mask, shadow.",
    "strokes": "Also write vector strokes, as JSON and SVG.",
    "views": "Samples of each model.",
    "size": "512, or 640x480.",
    "seed": "Decides every random choice.",
    "sequence": "orbit or animation: makes a model's views consecutive frames.",
    "step": "Degrees that the camera turns between those frames.",
    "flow": "Also write a sequence's optical flow and occlusion.",
    "azimuth": "Of the camera, in degrees. Here and below, LOW,HIGH draws from a range.",
    "elevation": "Of the camera. For a range below zero, write --elevation=-10,30.",
    "zoom": "Of the camera.",
    "fov": "Of the camera, in degrees.",
    "orthographic": "Use a parallel projection.",
    "light_azimuth": "Degrees to the right of the camera.",
    "light_elevation": "Degrees above the camera.",
    "light_intensity": "1 fully lights a surface.",
    "background": "A colour, or transparent.",
    "up": "The models' up axis, as z.",
    "normal_maps": "False leaves the materials' normal maps out.",
    "strict": "Count a missing texture as a failure.",
    "format": "folder or webdataset.",
    "shard_size": "The most samples in a WebDataset shard.",
}
SOME_FAILED = 3


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Run the same command again to resume."
    parser.add_argument(
        "models", nargs="*", help="files, folders, patterns or sample:NAME; or one .toml file"
    )
    parser.add_argument("-o", "--out", help="the dataset's folder")
    parser.add_argument("--config", metavar="TOML", help="a file of options; those given here win")
    what = parser.add_argument_group("what to draw")
    for name, (default, _) in FIELDS.items():
        values.add_option(
            what,
            name,
            None if default == [] else default,
            HELP[name],
            values.size if name == "size" else values.value,
        )
    how = parser.add_argument_group("how to run")
    values.add_option(how, "workers", None, "Processes; by default one a core.")
    values.add_option(how, "scheduler", None, "The address of a Dask scheduler.", str)
    values.add_option(how, "timeout", 300, "Seconds for up to 16 views of a model.")
    values.add_option(how, "root", None, "The folder that models' textures must lie in.", str)
    values.add_option(how, "progress", True, "Show the rate and the time left.")


def run(given: dict[str, Any]) -> int:
    models = given.pop("models")
    if len(models) == 1 and models[0].lower().endswith(".toml") and not given["config"]:
        given["config"] = models.pop()
    if isinstance(given.get("passes"), str):
        given["passes"] = [given["passes"]]
    summary = generate(models or None, **given)
    print(f"{summary.samples:,} samples in {summary.path}")
    if summary.failed:
        print(
            f"{summary.failed:,} models failed; see {summary.path / 'errors.jsonl'}",
            file=sys.stderr,
        )
    return SOME_FAILED if summary.failed else 0
