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
CHILD = str(Path(__file__).parent / "children/main.py")


def extracted(library: str, files: Files, in_place: bool = False) -> Any:
    """What `extract` gives, in the module of children/ for that library. It gets a copy of
    `files.data`, unless the file must be read `in_place`."""
    if importlib.util.find_spec(library) is None:
        raise ValueError(f"{files.path.suffix} files need: pip install 'npr-render[formats]'")
    seconds = PATIENCE + PATIENCE_A_MEGABYTE * len(files.data) / 1e6
    with tempfile.TemporaryDirectory() as folder:
        model, result = files.path.absolute(), Path(folder, "result")
        if not in_place:  # The copy has a plain name, and no neighbours to be led to read.
            model = Path(f"model{files.path.suffix.lower()}")
            Path(folder, model).write_bytes(files.data)
        command = [sys.executable, CHILD, library, str(model), result.name]
        quiet = subprocess.DEVNULL
        with subprocess.Popen(
            command, cwd=folder, stdin=subprocess.PIPE, stdout=quiet, stderr=quiet
        ) as child:
            assert child.stdin
            try:
                child.stdin.write(pickle.dumps([str(Path(p).absolute()) for p in sys.path]))
                child.stdin.flush()  # The child ends when this is closed.
                status = child.wait(seconds)
            except subprocess.TimeoutExpired:
                raise ValueError(f"{library} had not read it after {seconds:.0f} seconds") from None
            finally:
                child.kill()
        if status or not result.exists():
            raise ValueError(
                f"it is damaged, or of a kind that crashes {library} (status {status})"
            )
        found = pickle.loads(result.read_bytes())
    if isinstance(found, str):
        raise ValueError(f"{library} says: {found}")
    return found
