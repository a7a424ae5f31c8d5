"""PyAV, which is an extra."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any


def pyav(suffix: str) -> Any:
    try:
        import av
    except ImportError:
        raise ValueError(f"{suffix} needs: pip install 'npr-render[video]'") from None
    return av


def opened(path: Path) -> Any:
    """An absolute path cannot be taken for an address, and a playlist may name only files."""
    only_files = {"protocol_whitelist": "file"}
    return pyav(path.suffix).open(
        os.path.abspath(path), options=only_files, metadata_errors="replace"
    )
