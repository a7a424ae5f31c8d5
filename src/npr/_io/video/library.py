"""PyAV, which is an extra."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

LENIENT_RELEASE = 19


def pyav(suffix: str) -> Any:
    try:
        import av
    except ImportError:
        raise ValueError(f"{suffix} needs: pip install 'npr-render[video]'") from None
    return av


def opened(path: Path) -> Any:
    """An absolute path cannot be taken for an address, and a playlist may name only files."""
    av, only_files = pyav(path.suffix), {"protocol_whitelist": "file"}
    # Older releases refuse a tag that is not UTF-8. Later ones do not, and have no such option.
    is_strict = int(av.__version__.partition(".")[0]) < LENIENT_RELEASE
    lenience = {"metadata_errors": "replace"} if is_strict else {}
    return av.open(os.path.abspath(path), options=only_files, **lenience)
