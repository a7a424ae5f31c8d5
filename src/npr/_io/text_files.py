"""Text files that people write in any editor, and settings in TOML."""

from __future__ import annotations

import codecs
import sys
from pathlib import Path
from typing import Any

# UTF-32 comes first, because one of its marks begins with one of UTF-16's.
MARKS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
}


def read_text(path: Path) -> str:
    """A legacy code page is refused, since a wrong guess at it would change names silently."""
    data = path.read_bytes()
    unmarked = {0: "utf-16-be", 1: "utf-16-le"}.get(data[:2].find(0), "utf-8-sig")
    encoding = next((name for name, marks in MARKS.items() if data.startswith(marks)), unmarked)
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise ValueError(
            f"line {line} is not Unicode text, and may be in a legacy code page; "
            "save the file as UTF-8"
        ) from None


def read_toml(path: Path, latest: int, needs_version: bool = False) -> dict[str, Any]:
    """Its table without the version, which may be 1 to `latest`."""
    if sys.version_info >= (3, 11):
        import tomllib
    else:
        import tomli as tomllib

    settings = tomllib.loads(read_text(path))
    if needs_version and "version" not in settings:
        raise ValueError(f"it must start with version = {latest}")
    version = settings.pop("version", latest)
    if not str(version).replace(".", "", 1).isdecimal() or float(version) < 1:
        raise ValueError(f"its version must be {latest}, not {version!r}")
    if float(version) > latest:
        raise ValueError(f"its version is {version}, which is for a later release of npr")
    return dict(settings)
