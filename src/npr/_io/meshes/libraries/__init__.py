"""Formats that other libraries read. They are native code, and a damaged file can crash them or
hang them, so each runs in a process of its own."""

from __future__ import annotations

import importlib.util
import pickle
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from ..files import Files

PATIENCE, PATIENCE_A_MEGABYTE = 60, 30  # seconds


def extracted(library: str, files: Files) -> Any:
    """What `extract` gives, in the module of children/ for that library."""
    if importlib.util.find_spec(library) is None:
        raise ValueError(f"{files.path.suffix} files need: pip install 'npr-render[formats]'")
    seconds = PATIENCE + PATIENCE_A_MEGABYTE * len(files.data) / 1e6
    with tempfile.TemporaryDirectory() as folder:
        # The copy has a plain name, and no neighbours that the library could be led to read.
        model, result = Path(folder, f"model{files.path.suffix.lower()}"), Path(folder, "result")
        model.write_bytes(files.data)
        command = [
            sys.executable,
            str(Path(__file__).parent / "children/main.py"),
            library,
            model.name,
            result.name,
        ]
        try:
            done = subprocess.run(
                command,
                cwd=folder,
                input=pickle.dumps([str(Path(p).absolute()) for p in sys.path]),
                capture_output=True,
                timeout=seconds,
                check=False,
            )
        except subprocess.TimeoutExpired:
            raise ValueError(f"{library} had not read it after {seconds:.0f} seconds") from None
        if done.returncode or not result.exists():
            raise ValueError(
                f"it is damaged, or of a kind that crashes {library} (status {done.returncode})"
            )
        found = pickle.loads(result.read_bytes())
    if isinstance(found, str):
        raise ValueError(f"{library} says: {found}")
    return found
