"""A job's settings from a TOML file."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

from .._base.errors import LoadError
from .._io.text_files import read_toml
from .._render.classes import FOLDERS
from .._render.look_files import with_files_placed

CONFIG_VERSION = 1
PATHS = ("models", "out", "root", "fields")


def from_toml(path: str | os.PathLike[str]) -> dict[str, Any]:
    """A file's settings. Its paths count from its own folder."""
    try:
        settings = read_toml(Path(path), CONFIG_VERSION)
    except (OSError, ValueError) as error:
        raise LoadError(f"cannot read {os.fspath(path)}: {error}") from None

    def placed(name: Any) -> Any:
        if isinstance(name, list):
            return [placed(item) for item in name]
        if not isinstance(name, str):
            raise LoadError(f"cannot read {os.fspath(path)}: {name!r} stands where a path must")
        return name if name.startswith("sample:") else str(Path(path).parent / name)

    if isinstance(settings.get("classes"), str) and settings["classes"] != FOLDERS:
        settings["classes"] = placed(settings["classes"])
    if "styles" in settings:
        settings["styles"] = with_files_placed(settings["styles"], Path(path).parent)
    return settings | {name: placed(settings[name]) for name in PATHS if name in settings}
