"""Runs calls on this machine's cores: in this process, and in a worker for each further core.

A worker takes as long to start as many a study takes to solve. So this process works too, and a
worker gets no call until it is ready. Workers stay for the next calls, with what they imported.
"""

import atexit
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Future
from contextlib import suppress
from functools import partial
from importlib import import_module
from queue import SimpleQueue
from typing import Generic, TypeVar

from imagewg_report.errors import RunError
from imagewg_report.study.execution.worker import Worker

T = TypeVar("T")

_workers: list[Worker] = []


def start_workers(jobs: int | None, calls: int, module: str) -> dict[Worker, "Future[None]"]:
    """The workers that so many calls can keep busy, each with its import of a module under way."""
    from multiprocessing import current_process

    if calls < 2 or jobs == 1 or current_process().daemon:  # a pool already shares out the cores
        return {}
    from loky import cpu_count

    wanted = min(jobs or cpu_count(), calls) - 1
    _workers[:] = [worker for worker in _workers if worker.alive]
    with suppress(OSError):  # some sandboxes let no process start
        while len(_workers) < wanted:
            _workers.append(Worker())
    return {worker: worker.submit(partial(_import, module)) for worker in _workers[:wanted]}


@atexit.register
def stop_workers() -> None:
    """End every worker at once."""
    while _workers:
        _workers.pop().stop()


def run_on_cores(
    calls: Sequence[Callable[[], T]], jobs: int | None, module: str
) -> Generator[T, None, None]:
    """Each call's result, as it finishes. `module` is the slowest import that the calls need."""
    batch = _Batch(calls)
    for worker, ready in start_workers(jobs, len(calls), module).items():
        threading.Thread(target=batch.feed, args=(worker, ready)).start()
    try:
        yield from batch.results()
    except BaseException as error:  # also Ctrl-C, and a caller that wants no more
        batch.cancel()
        stop_workers()
        if isinstance(error, BrokenExecutor):
            raise RunError(
                "a worker process died, perhaps for lack of memory. Build again, "
                "with fewer --jobs; what was solved is in the cache"
            ) from error
        raise


class _Batch(Generic[T]):
    """Calls that wait in order for whichever process is free."""

    def __init__(self, calls: Sequence[Callable[[], T]]) -> None:
        self._count = len(calls)
        self._waiting = deque(calls)
        self._from_workers: SimpleQueue[Future[T]] = SimpleQueue()

    def feed(self, worker: Worker, ready: "Future[None]") -> None:
        """Keep a worker busy. If it cannot start, the others do its share."""
        failed = ready.exception()
        while not failed and (call := self._take()):
            future = worker.submit(call)
            failed = future.exception()
            self._from_workers.put(future)

    def results(self) -> Iterator[T]:
        """The workers' results; and while there is none to give, this process runs a call."""
        for _ in range(self._count):
            call = self._take() if self._from_workers.empty() else None
            yield call() if call else self._from_workers.get().result()

    def cancel(self) -> None:
        self._waiting.clear()

    def _take(self) -> Callable[[], T] | None:
        with suppress(IndexError):
            return self._waiting.popleft()
        return None


def _import(module: str) -> None:
    import_module(module)
