"""Rendering in a process of its own, so that a model which hangs or crashes costs only itself.

Run as a module, this is that process: it reads pickled tasks and writes pickled results.
"""

from __future__ import annotations

import contextlib
import itertools
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import weakref
from collections.abc import Mapping
from dataclasses import dataclass, field

from .. import _core
from .._base.errors import ContextError, Error, ShaderError
from .._gpu.driver import info
from .._render.classes import Classes
from ._config import Config
from ._encoding import checksum, encoded
from ._fingerprints import of_file
from ._held import Held
from ._own_styles import make_known
from ._picture_sampler import PictureSampler
from ._rows import Row
from ._sampling import Sampler
from ._scene_sampler import SceneSampler
from ._sources import Model
from ._takes import Survey, Take, survey


@dataclass(frozen=True)
class Task:
    config: Config
    take: Take
    views: tuple[int, ...]  # with none, the model is surveyed
    root: str | None
    timeout: float  # seconds
    threads: int
    classes: Classes | None = None
    styles: tuple[Held, ...] = ()  # the user's own

    @property
    def model(self) -> Model:
        return self.take.model


@dataclass(frozen=True)
class Result:
    samples: list[tuple[Row, dict[str, bytes]]] = field(default_factory=list)
    renderer: str | None = None
    survey: Survey = ()
    read: Mapping[str, tuple[str, int]] = field(default_factory=dict)  # as `Ledger` notes them
    error: str | None = None  # the model's fault
    fatal: Error | None = None  # not the model's


def sampler_of(config: Config, take: Take, root: str | None, classes: Classes | None) -> Sampler:
    if take.model.is_mesh:
        return SceneSampler(config, take, root, classes)
    return PictureSampler(config, take)


def _perform(task: Task) -> Result:
    try:
        if not task.views:
            return Result(survey=survey(task.config, task.model, task.root))
        make_known(task.styles)
        sampler, samples = sampler_of(task.config, task.take, task.root, task.classes), []
        for row, outputs in map(sampler.sample, task.views):
            files = encoded(outputs)
            samples.append((row | {"checksum": checksum(files.values())}, files))
        read = {path: own for path in sampler.files if (own := of_file(path))}
        return Result(samples, info()["renderer"], read=read)
    except (ContextError, ShaderError) as error:
        return Result(fatal=error)
    except Exception as error:
        message = f"{type(error).__name__}: {error}"
        for model in (task.model, *task.model.members):
            message = message.replace(model.location, model.name)
        return Result(error=message)


def serve() -> None:
    tasks, results = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what a library prints must not land among the results
    # On Windows, a library cannot load while a thread waits on the standard input.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    waiting: queue.SimpleQueue[Task] = queue.SimpleQueue()

    def follow_parent() -> None:
        """However the parent ends, its pipe closes, and this process ends too."""
        try:
            while True:
                waiting.put(pickle.load(tasks))
        finally:
            os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()
    with contextlib.suppress(OSError):
        while True:
            pickle.dump(_perform(waiting.get()), results, pickle.HIGHEST_PROTOCOL)
            results.flush()


def _stop(process: subprocess.Popen[bytes]) -> None:
    process.kill()
    with contextlib.suppress(OSError), process:  # closes its pipes, and waits
        pass


class Worker:
    _numbers = itertools.count(os.getpid())

    def __init__(self, threads: int) -> None:
        environment = {
            "LP_NUM_THREADS": str(threads if threads > 1 else 0),
            "OPENBLAS_NUM_THREADS": "1",
            **os.environ,
        }
        environment["PYTHONPATH"] = os.pathsep.join(filter(None, sys.path))
        if len(gpus := list(_core.gpus())) > 1 and not environment.get("NPR_DEVICE"):
            own = next(self._numbers) % len(gpus)  # a listed GPU may still refuse to open
            environment["NPR_DEVICE"] = ",".join(map(str, [*gpus[own:], *gpus[:own], "software"]))
        self.process = subprocess.Popen(
            [
                sys.executable,
                "-c",
                f"import sys; del sys.path[0]; from {__name__} import serve; serve()",
            ],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=environment,
            # Ctrl-C is for the driver, which then stops its workers.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        self.stop = weakref.finalize(self, _stop, self.process)

    def perform(self, task: Task) -> Result:
        process = self.process
        assert process.stdin is not None
        assert process.stdout is not None
        is_late = threading.Event()

        def end() -> None:
            is_late.set()
            process.kill()

        timer = threading.Timer(task.timeout, end)
        timer.daemon = True
        timer.start()
        try:
            pickle.dump(task, process.stdin)
            process.stdin.flush()
            result: Result = pickle.load(process.stdout)
            timer.cancel()
            if is_late.is_set():  # It was done only just in time, and has been killed all the same.
                self.stop()
            return result
        except (EOFError, OSError, pickle.UnpicklingError):
            code = process.wait()
        finally:
            timer.cancel()
        if is_late.is_set():
            cause = f"it was not done after {task.timeout:g} seconds"
        elif code < 0:
            cause = f"its worker died of {signal.Signals(-code).name}"
        else:
            cause = f"its worker exited with {code}"
        self.stop()
        return Result(error=cause)


_own = threading.local()


def perform(task: Task, started: list[Worker] | None = None) -> Result:
    """Runs a task in this thread's worker, which is started, and added to `started`, if need be."""
    worker = getattr(_own, "worker", None)
    if worker is None or worker.process.poll() is not None:
        worker = _own.worker = Worker(task.threads)
        if started is not None:
            started[:] = [*(w for w in started if w.stop.alive), worker]
    return worker.perform(task)
