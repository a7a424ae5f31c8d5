"""What keeps a dataset whole: one run at a time, and knowing what has reached the disk."""

from __future__ import annotations

import contextlib
import inspect
import os
import time
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

LOCK, MARK = ".lock", ".synced"
SYNC_SECONDS = 30
SYNCS_AT_ONCE = 8  # A file system can then commit them together.


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[None]:
    """The lock is on a file, because NFS shares those between its clients, and not a folder's."""
    import filelock

    busy = f"out is being written by another run: {folder}"
    # A later filelock would take the lock's own file, which is always there, for a holder.
    has_fallback = (
        "fallback_to_soft" in inspect.signature(filelock.BaseFileLock.__init__).parameters
    )
    native: dict[str, Any] = {"fallback_to_soft": False} if has_fallback else {}
    with contextlib.ExitStack() as stack:
        try:
            try:
                stack.enter_context(filelock.FileLock(folder / LOCK, timeout=0, **native))
            except (NotImplementedError, OSError) as error:
                if isinstance(error, filelock.Timeout):
                    raise
                # The file system has no locks, so a file's presence must do.
                busy += f"; if there is none, delete {folder / LOCK}.held"
                stack.enter_context(filelock.SoftFileLock(folder / f"{LOCK}.held", timeout=0))
        except filelock.Timeout:
            raise ValueError(busy) from None
        yield


def sync(path: Path) -> None:
    """Windows cannot open a folder, and some file systems cannot sync one."""
    is_folder = path.is_dir()
    with contextlib.suppress(OSError if is_folder else FileNotFoundError):
        handle = os.open(path, os.O_RDWR if os.name == "nt" else os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)


def distrust(folder: Path) -> None:
    """Makes the next run read every file."""
    (folder / MARK).unlink(missing_ok=True)


class Syncer:
    """Syncs finished work at intervals, and then touches a mark. A file that is older than the mark
    is on the disk and unchanged since, so a later run has to read only the others."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._mark = folder, folder / MARK
        self._trusted_until = self._mark.stat().st_mtime_ns if self._mark.exists() else 0
        self._pending: dict[Path, None] = {}
        self._last = time.monotonic()
        self.has_damage = False  # until that is repaired, the mark must not pass it

    def trusts(self, paths: Iterable[Path]) -> bool:
        try:
            states = [path.stat() for path in paths]
        except FileNotFoundError:
            return False
        return all(
            own.st_size and max(own.st_mtime_ns, own.st_ctime_ns) < self._trusted_until
            for own in states
        )

    def add(self, folder: Path) -> None:
        """The files in it are synced with the next batch."""
        self._pending[folder] = None

    def flush(self) -> None:
        with ThreadPoolExecutor(SYNCS_AT_ONCE) as pool:
            for folder in self._pending:
                with contextlib.suppress(FileNotFoundError):
                    list(pool.map(sync, folder.iterdir()))
        for folder in {up for own in self._pending for up in (own, *own.parents[:2])}:
            sync(folder)
        sync(self._folder)
        self._pending.clear()
        if not self.has_damage:
            self._mark.touch()
        self._last = time.monotonic()

    def flush_if_due(self) -> None:
        if time.monotonic() - self._last > SYNC_SECONDS:
            self.flush()
