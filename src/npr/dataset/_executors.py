"""Where tasks run. Both ways keep only a few in flight, so memory does not grow with the job."""

from __future__ import annotations

import contextlib
import itertools
from collections.abc import Callable, Generator, Iterator
from concurrent import futures
from typing import Any

from ._worker import Result, Task, Worker, perform

Results = Generator[tuple[Task, Result], None, None]


def _streamed(
    tasks: Iterator[Task],
    submit: Callable[[Task], Any],
    wait: Callable[..., Any],
    room: Callable[[], int],
) -> Iterator[tuple[Task, Any]]:
    running: dict[Any, Task] = {}
    while True:
        running |= {
            submit(task): task for task in itertools.islice(tasks, max(room() - len(running), 0))
        }
        if not running:
            return
        for future in wait(list(running), return_when="FIRST_COMPLETED").done:
            yield running.pop(future), future


def locally(tasks: Iterator[Task], workers: int) -> Results:
    started: list[Worker] = []
    pool = futures.ThreadPoolExecutor(workers)
    try:
        for task, future in _streamed(
            tasks, lambda t: pool.submit(perform, t, started), futures.wait, lambda: 2 * workers
        ):
            yield task, future.result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        for worker in started:
            worker.process.kill()
        pool.shutdown()
        for worker in started:
            worker.stop()


def on_dask(tasks: Iterator[Task], scheduler: Any) -> Results:
    """`scheduler` is an address, a cluster or a client."""
    try:
        import distributed
    except ImportError:
        raise ValueError("scheduler needs Dask: pip install 'npr-render[dask]'") from None
    own = not isinstance(scheduler, distributed.Client)
    with (
        distributed.Client(scheduler, set_as_default=False)
        if own
        else contextlib.nullcontext(scheduler) as client
    ):

        def wait(pending: list[Any], return_when: str) -> Any:
            with client.as_current():
                return distributed.wait(pending, return_when=return_when)

        def submit(task: Task) -> Any:
            return client.submit(perform, task, pure=False)

        for task, future in _streamed(
            tasks, submit, wait, lambda: 2 * max(sum(client.nthreads().values()), 2)
        ):
            try:
                yield task, future.result()
            except distributed.KilledWorker:
                yield task, Result(error="Dask workers kept dying while they had it")
