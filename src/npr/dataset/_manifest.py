"""manifest.json: which job a folder holds, and whether another job may go on with it."""

from __future__ import annotations

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .._base.errors import LoadError
from .._base.version import __version__
from .._io.saving import atomic
from .._render.classes import Classes
from ._config import Config, completed, is_animated
from ._durability import LOCK
from ._sources import Model
from ._takes import digest

NAME, FORMAT_VERSION = "manifest.json", 1
CONVENTIONS = {
    "world": "right-handed, Y up",
    "pixels": "x right, y down, the centre of the first pixel at (0, 0)",
    "world_to_camera": "4x4, OpenCV axes: X right, Y down, Z forward",
    "K": "pixels; if orthographic, it maps camera (x, y, 1) with no division by z",
    "depth": "float32 along the view axis in scene units; 0 for nothing",
    "normal": "float32 unit vectors: X right, Y up, Z toward the viewer",
    "id": "int32; 0 for the background, otherwise the mesh's position plus one",
    "instance": "int32; 0 for the background or floor, or else the member's position plus one",
    "class": "int32; 0 for none, otherwise the position in `classes` plus one",
    "flow": "float32 (x, y) in pixels, to the next or the previous view; 0 on the background",
    "occlusion": "true where the pixel's point is hidden or out of frame in that view",
    "lights": "direction is the way the light travels, in world space",
    "regions": "int32; 0 on lines and the background",
    "regions_next": "int32; for each region's label, its label in the next view, or 0",
    "depth_image": "inverse depth; the nearest point is white and the background black",
    "normal_image": "red faces left, green up and blue the viewer",
}


def refusal(changes: Sequence[str]) -> ValueError:
    return ValueError(
        f"out has a dataset of another configuration ({'; '.join(changes)}); choose a new folder"
    )


def check_folder(folder: Path) -> None:
    names = {entry.name for entry in folder.iterdir()} if folder.exists() else set()
    is_unused = all(name.endswith(".partial") or name.startswith(LOCK) for name in names)
    if NAME not in names and not is_unused:
        raise ValueError(f"out is not empty and holds no dataset: {folder}")


def stored_in(folder: Path) -> dict[str, Any]:
    path = folder / NAME
    if not path.exists():
        return {}
    try:
        stored = dict(json.loads(path.read_bytes()))
        version, _ = int(stored["format_version"]), dict(stored["configuration"])
    except (ValueError, KeyError, TypeError):
        raise LoadError(f"cannot read {path}: it is damaged, or is not npr's") from None
    if version != FORMAT_VERSION:
        raise refusal([f"format_version was {version}, and is now {FORMAT_VERSION}"])
    return stored


def _changes(before: Config, now: Config) -> list[str]:
    """Only `views` may change, and only if the views that exist stay what they are."""
    changes = [
        f"{name} was {before[name]}, and is now {value}"
        for name, value in now.items()
        if before[name] != value and name != "views"
    ]
    for name, own in now["styles"].items():
        earlier, parts = before["styles"].get(name, {}).get("parts"), own.get("parts")
        if isinstance(parts, dict) and earlier == parts and list(earlier) != list(parts):
            changes.append(f"the parts of {name} were in another order")
    if (before["views"] or 1) != (now["views"] or 1):
        views = f"views was {before['views']}, and is now {now['views']}"
        if now["sequence"] == "orbit" and now["step"] is None:
            changes.append(f"{views}, which moves every view of an orbit that has no step")
        elif is_animated(now) and not now["fps"]:
            changes.append(f"{views}, which moves every frame of an animation that has no fps")
    return changes


class Manifest:
    """Raises ValueError if the folder's dataset is not a beginning of this job's."""

    def __init__(
        self,
        folder: Path,
        config: Config,
        models: Sequence[Model],
        columns: Sequence[str],
        classes: Classes | None,
    ) -> None:
        self._path = folder / NAME
        self.before = stored_in(folder)
        if self.before:
            changes = _changes(completed(self.before["configuration"]), config)
            if lost := [name for name in self.before.get("fields", ()) if name not in columns]:
                changes.append(f"fields had {', '.join(lost)}, and now does not")
            if changes:
                raise refusal(changes)
        if not (config["views"] or config["fps"] or any(model.is_clip for model in models)):
            config = {**config, "views": 1}
        self.contents: dict[str, Any] = {
            "format_version": FORMAT_VERSION,
            "configuration": config,
            "models": {"count": len(models), "digest": digest(*(model.name for model in models))},
            "fields": columns,
            **({"classes": classes.names} if classes else {}),
            "conventions": CONVENTIONS,
            "package_version": self.before.get("package_version", __version__),
            "renderer": self.before.get("renderer"),
        }

    def write(self, **state: object) -> None:
        with atomic(self._path, synced=True) as file:
            file.write(json.dumps(self.contents | state, indent=2).encode() + b"\n")
