"""Shared by the benchmarks: test data, interleaved timing, and Markdown tables."""

from __future__ import annotations

import os
import statistics
import sys
import time
from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path

DATA = Path(os.environ.get("NPR_TEST_DATA", Path(__file__).parents[2] / "shared" / "data"))
STAND_INS = Path(__file__).parents[1] / "build" / "stand_ins"
# For a process whose start is timed. pip compiles what it installs, but a checkout is not compiled,
# and the machine may forbid writing bytecode. Its first run fills this cache.
COMPILED = {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(STAND_INS.parent / "pycache")}


def generated(name: str) -> Path:
    if not (STAND_INS / name).exists():
        from stand_ins import WRITERS

        STAND_INS.mkdir(parents=True, exist_ok=True)
        WRITERS[name](STAND_INS / name)
    return STAND_INS / name


@cache
def data(name: str) -> Path:
    """A public file, or else a generated one like it."""
    if (DATA / name).exists():
        return DATA / name
    print(f"{name} is not in NPR_TEST_DATA, so a generated file stands in", file=sys.stderr)
    return generated(Path(name).name)


def medians(cases: Mapping[str, Callable[[int], object]], rounds: int = 30) -> dict[str, float]:
    """Milliseconds for each case. They take turns, so a busy machine slows all alike."""
    times: dict[str, list[float]] = {name: [] for name in cases}
    warm_up = 2 if rounds > 5 else 1
    for step in range(warm_up + rounds):
        for name, case in cases.items():
            start = time.perf_counter()
            case(step)
            times[name].append(1000 * (time.perf_counter() - start))
    return {name: statistics.median(values[warm_up:]) for name, values in times.items()}


QUALITIES = ("best", "fast")


def beside(peer: Callable[[int], object], draw: Callable[[str], Callable[[int], object]]) -> list:
    """The peer's milliseconds, and then for each quality the milliseconds and their ratio."""
    theirs, *ours = medians({"": peer, **{name: draw(name) for name in QUALITIES}}, 20).values()
    return [theirs, *(cell for ms in ours for cell in (ms, f"{ms / theirs:.2f}"))]


def quality_header(title: str, peer: str) -> None:
    header(title, f"{peer}, ms", *(cell for own in QUALITIES for cell in (f"{own}, ms", "Times")))


def row(*cells: object) -> None:
    print(
        "|",
        " | ".join(f"{c:.1f}" if isinstance(c, float) else str(c) for c in cells),
        "|",
        flush=True,
    )


def header(*names: str) -> None:
    print()
    row(*names)
    print("|---" * len(names) + "|")


def compare(title: str, cases: Mapping[str, Callable[[int], object]], rounds: int = 9) -> None:
    times = medians(cases, rounds)
    header(title, "ms", "Times the first row")
    for name, ms in times.items():
        row(name, ms, f"{ms / next(iter(times.values())):.2f}")
