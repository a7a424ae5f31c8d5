"""A transforms.json for each take, in the convention of NeRF, Instant NGP and Nerfstudio."""

from __future__ import annotations

import itertools
import json
import math
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from .._io.saving import write_whole
from ._config import Config
from ._rows import Row
from ._takes import take_of

TO_OPENGL = np.diag([1.0, -1.0, -1.0, 1.0])
LENS = ("camera_angle_x", "fl_x", "fl_y", "cx", "cy", "w", "h")


def check_transforms(config: Config) -> None:
    pictures = config["styles"] or {"color", "albedo"} & set(config["passes"])
    if config["format"] != "folder" or config["orthographic"] or not pictures:
        raise ValueError(
            "transforms needs format='folder', a perspective camera, and a style or 'color' to show"
        )


def _frame(row: Row) -> dict[str, Any]:
    (width, height), K = row["size"], row["K"]
    # These programs put the first pixel's centre at (0.5, 0.5).
    lens = 2 * math.atan(width / 2 / K[0][0]), K[0][0], K[1][1], K[0][2] + 0.5, K[1][2] + 0.5
    return {
        "file_path": f"../../{row['file_name']}",
        "transform_matrix": (np.linalg.inv(row["world_to_camera"]) @ TO_OPENGL).tolist(),
        "time": row["time"],
        **dict(zip(LENS, (*lens, width, height), strict=True)),
    }


def write_transforms(folder: Path, rows: Iterable[Row]) -> None:
    """Photographs have no camera, and get none."""
    seen = (row for row in rows if row["K"][0][0] and not row["orthographic"])
    for take, group in itertools.groupby(seen, lambda row: take_of(row["key"])):
        models, frames = zip(*((row["model"], _frame(row)) for row in group), strict=True)
        # Readers prefer a shared value to a frame's own, so there is one only if all agree.
        shared = [name for name in LENS if len({frame[name] for frame in frames}) == 1]
        whole = {"model": models[0], **{name: frames[0][name] for name in shared}}
        text = json.dumps(whole | {"frames": frames}, indent=1) + "\n"
        write_whole(folder / "transforms" / take / "transforms.json", text)
