"""`npr dataset`."""

from __future__ import annotations

import argparse
import sys
from typing import Any

from ..dataset import generate, verify
from ..dataset._config import FIELDS
from ..dataset._job_file import from_toml
from . import values

HELP = {
    "styles": "Styles, layers and .frag files, with commas; or JSON, to give them options.",
    "passes": "Any of color, albedo, depth, normal, id, mask, shadow, regions, instance, class, "
    "depth_image, normal_image.",
    "strokes": "Also write vector strokes, as JSON and SVG.",
    "objects": "Compose scenes of so many models each: a number, or LOW,HIGH.",
    "classes": "folders, a list with commas, or a CSV or JSON file with each model's class.",
    "coco": "Also write annotations.json, in COCO's format.",
    "keypoints": "List each object's joints on the page, with their visibility.",
    "views": "Samples of each model; by default one, or all the frames of a video or at --fps.",
    "size": "512, or 640x480.",
    "seed": "Decides every random choice.",
    "sequence": "orbit or animation: makes a model's views consecutive frames.",
    "step": "Degrees that the camera turns between those frames.",
    "animation": "The animation to play: a name, a number, or all.",
    "fps": "Frames for each second of an animation or a video.",
    "spread": "random, or even: views that cover the sphere evenly.",
    "own_cameras": "Look through each of a file's own cameras.",
    "light_space": "camera, or world: a light that stays still as the camera moves.",
    "floor": "Stand each model on a floor.",
    "flow": "Also write a sequence's optical flow and occlusion.",
    "azimuth": "The camera's degrees round the model. Here and below, LOW,HIGH draws from a range.",
    "elevation": "Its degrees above the horizon. For a range below zero, write --elevation=-10,30.",
    "zoom": "At 1 the model fits the frame.",
    "fov": "The vertical field of view, in degrees.",
    "orthographic": "Use a parallel projection.",
    "light_azimuth": "Degrees to the right of the camera.",
    "light_elevation": "Degrees above the camera.",
    "light_intensity": "1 fully lights a surface.",
    "background": "A colour, or transparent.",
    "up": "The models' up axis, as z.",
    "normal_maps": "False leaves the materials' normal maps out.",
    "quality": "best, or fast: lines are not traced and tones are not tidied.",
    "strict": "Count a missing texture as a failure.",
    "format": "folder or webdataset.",
    "shard_size": "The most samples in a WebDataset shard.",
}
DAMAGED, SOME_FAILED = 1, 3  # exit codes
TEXTS = {"size": values.size, "animation": lambda text: int(text) if text.isdecimal() else text}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Run the same command again to resume, to repair, or to add models or views."
    parser.add_argument(
        "models", nargs="*", help="files, folders, patterns or sample:NAME; or one .toml file"
    )
    parser.add_argument("-o", "--out", help="the dataset's folder")
    parser.add_argument("--config", metavar="TOML", help="a file of options; those given here win")
    parser.add_argument(
        "--verify", action="store_true", help="draw nothing, and check every file of the dataset"
    )
    what = parser.add_argument_group("what to draw")
    for name, (default, _) in FIELDS.items():
        values.add_option(
            what,
            name,
            None if default == [] else default,
            HELP[name],
            TEXTS.get(name, values.value),
        )
    values.add_option(what, "count", None, "How many scenes to compose; by default one a model.")
    values.add_option(what, "fields", None, "A CSV or JSON file of captions or other fields.", str)
    values.add_option(what, "transforms", False, "Write each model's cameras for NeRF.")
    how = parser.add_argument_group("how to run")
    values.add_option(how, "workers", None, "Processes; by default one a core.")
    values.add_option(how, "scheduler", None, "The address of a Dask scheduler.", str)
    values.add_option(how, "timeout", 300, "Seconds for up to 16 views of a model.")
    values.add_option(how, "root", None, "The folder that models' textures must lie in.", str)
    values.add_option(how, "progress", True, "Show the rate and the time left.")


def _verify(folder: Any) -> int:
    if folder is None:
        raise ValueError("--verify needs the dataset's folder")
    faults = verify(folder)
    for fault in faults:
        print(*filter(None, (fault["model"], fault["key"], fault["fault"])), sep=": ")
    if faults:
        print(f"{len(faults):,} faults; run the job again to repair them", file=sys.stderr)
        return DAMAGED
    print(f"every sample in {folder} is whole")
    return 0


def run(given: dict[str, Any]) -> int:
    models = given.pop("models")
    if len(models) == 1 and models[0].lower().endswith(".toml") and not given["config"]:
        given["config"] = models.pop()
    if given.pop("verify"):
        job = from_toml(given["config"]) if given["config"] else {}
        return _verify(given["out"] or job.get("out") or (models[0] if len(models) == 1 else None))
    if isinstance(given.get("passes"), str):
        given["passes"] = [given["passes"]]
    summary = generate(models or None, **given)
    print(f"{summary.samples:,} samples in {summary.path}")
    flags = ", ".join(f"{count:,} {flag}" for flag, count in sorted(summary.flags.items()))
    for count, remark in (
        (summary.flagged, f"samples are flagged in their rows: {flags}"),
        (summary.skipped, f"files were skipped; see {summary.path / 'skipped.jsonl'}"),
        (summary.failed, f"models failed; see {summary.path / 'errors.jsonl'}"),
    ):
        if count:
            print(f"{count:,} {remark}", file=sys.stderr)
    return SOME_FAILED if summary.failed else 0
