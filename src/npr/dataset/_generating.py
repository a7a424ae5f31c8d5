"""`generate`."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Callable, Generator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from .._base import checks
from .._base.progress import Progress
from .._render.classes import Classes
from .._scene.scene import Scene
from . import _executors
from ._config import Config, checked
from ._durability import locked
from ._fields import Fields
from ._inputs import Inputs
from ._job_file import from_toml
from ._manifest import check_folder, stored_in
from ._own_styles import OwnStyles, own_styles_of
from ._parts import Piece
from ._sources import Model
from ._store import Store
from ._takes import ONE_TAKE, Take, needs_survey, takes_of
from ._transforms import check_transforms
from ._worker import Result, Task


@dataclass(frozen=True)
class Summary:
    """What `generate` leaves: the `samples` in `path`, of which this run drew `rendered`, how many
    models `failed`, and how many files were `skipped`. `flagged` counts the samples that have any
    flag, and `flags` those that have each."""

    path: Path
    samples: int
    rendered: int
    failed: int
    skipped: int = 0
    flagged: int = 0
    flags: Mapping[str, int] = field(default_factory=dict, hash=False)


def _usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _Runner:
    """Takes out of `given` the options that say how a job runs."""

    def __init__(self, given: dict[str, Any]) -> None:
        self._cores = _usable_cores()
        workers, root = given.pop("workers", None), given.pop("root", None)
        self._workers = checks.integer(
            "workers", self._cores if workers is None else workers, 1, 1024
        )
        self.root = root and os.path.abspath(root)
        self._scheduler = given.pop("scheduler", None)
        self._timeout = checks.number("timeout", given.pop("timeout", 300), 0, 1e6, above=True)
        self.shown = checks.flag("progress", given.pop("progress", True))

    def send(self, styles: OwnStyles) -> None:
        styles.pack()
        self._styles = tuple(styles.held.values())

    def results(
        self, config: Config, pieces: Sequence[Piece], classes: Classes | None = None
    ) -> Generator[tuple[Piece, Result], None, None]:
        if not pieces:
            return
        is_local = self._scheduler is None
        threads = max(1, self._cores // min(self._workers, len(pieces))) if is_local else 1
        tasks = (
            Task(config, *piece, self.root, self._timeout, threads, classes, self._styles)
            for piece in pieces
        )
        results = (
            _executors.locally(tasks, self._workers)
            if is_local
            else _executors.on_dask(tasks, self._scheduler)
        )
        with contextlib.closing(results):
            for task, result in results:
                if result.fatal:
                    raise result.fatal
                yield Piece(task.take, task.views), result


def _surveyed(config: Config, models: Sequence[Model], store: Store, runner: _Runner) -> list[Take]:
    """Workers read the models whose samples depend on what is in them."""
    unknown = [m for m in models if needs_survey(config, m) and m.name not in store.surveys]
    progress = Progress("models read", len(unknown), shown=runner.shown)
    failed = set()
    for piece, result in runner.results(
        config, [Piece(Take(m, None, None, 1), ()) for m in unknown]
    ):
        if result.error is None:
            store.surveys[piece.take.model.name] = result.survey
        else:
            store.note_failure(Piece(piece.take, (0,)), result.error)
            failed.add(piece.take.model.name)
        progress.advance()
    return [
        take
        for model in models
        if model.name not in failed
        for take in takes_of(config, model, store.surveys.get(model.name, ONE_TAKE))
    ]


def _draw(config: Config, takes: Sequence[Take], store: Store, runner: _Runner) -> int:
    """Returns how many samples it drew."""
    pieces, total, lost = store.plan(takes), sum(take.views for take in takes), 0
    left = sum(len(piece.views) for piece in pieces)
    progress = Progress("samples", total, total - left, runner.shown)
    with contextlib.closing(runner.results(config, pieces, store.classes)) as results:
        for piece, result in results:
            store.add(piece, result)
            lost += len(piece.views) * (result.error is not None)
            progress.advance(len(piece.views), f", {lost:,} failed")
    return progress.done - lost


def _settings(given: Mapping[str, Any], folder: Path) -> Config:
    """A dataset that an earlier release began goes on with layers that draw for themselves."""
    began = stored_in(folder).get("package_version") if folder.is_dir() else None
    return checked(given, shares_draws=began not in ("0.1.0", "0.2.0"))


def generate(
    models: Any = None,
    out: str | os.PathLike[str] | None = None,
    *,
    scenes: Callable[[int, np.random.Generator], Scene] | None = None,
    config: str | os.PathLike[str] | None = None,
    **options: Any,
) -> Summary:
    """Renders a dataset into `out`, or finishes, repairs or extends the one that is there.

    Args:
        models: Files, folders, glob patterns or "sample:NAME": one, or a list. They may also be
            photographs, files of buffers or videos. Or a dict of scenes or photographs, by name.
        scenes: In place of models, a function of (index, rng) that returns a `Scene`. It runs in
            the workers, for each index below `count`.
        config: A TOML file with any of these arguments. Those given here win.
        options: What to draw: `styles`, `passes`, `views`, `size`, `seed` and the others in the
            manual's page on datasets. What to add: `fields` (a CSV or JSON file of captions and
            the like) and `transforms` (cameras for NeRF). And how, which does not change the files:
            `workers` (processes; by default one a core), `scheduler` (a Dask address, cluster or
            client), `timeout` (seconds for up to 16 views of a model; 300), `root` (as for
            `npr.load`) and `progress`.

    A model that fails is listed in errors.jsonl, and the rest go on.
    """
    given = (from_toml(config) if config is not None else {}) | options
    stored = {name: given.pop(name, None) for name in ("models", "out", "fields")}
    models, out = stored["models"] if models is None else models, out or stored["out"]
    if (models is None and scenes is None) or not isinstance(out, (str, os.PathLike)):
        raise TypeError("models and out must be given, as arguments or in config")
    runner, folder = _Runner(given), Path(out)
    transforms = checks.flag("transforms", given.pop("transforms", False))
    count = given.pop("count", None)
    settings = _settings(given, folder)
    if transforms:
        check_transforms(settings)
    inputs = Inputs(settings, models, scenes, count)
    if inputs.function:
        inputs.function.pack("scenes")
    runner.send(own_styles_of(settings))
    found, skipped = inputs.models(), inputs.skipped
    fields = Fields(stored["fields"], found, settings)

    check_folder(folder)
    folder.mkdir(parents=True, exist_ok=True)
    with locked(folder):
        store = Store(folder, settings, inputs, found, fields, runner.root)
        rendered = _draw(settings, _surveyed(settings, found, store, runner), store, runner)
        samples, failed, flags = store.finish(skipped, transforms)
    flagged = flags.pop("", 0)
    return Summary(folder, samples, rendered, failed, len(skipped), flagged, dict(flags))
