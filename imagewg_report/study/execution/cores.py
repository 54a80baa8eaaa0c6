"""Runs calls on this machine's cores: in this process, and in a worker for each further core.

A worker takes as long to start as many a study takes to solve. So this process works too, and a
worker gets no call until it is ready. Workers stay for the next calls, with what they imported.
"""

import atexit
import gc
import signal
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Future
from contextlib import suppress
from importlib import import_module
from queue import SimpleQueue
from typing import Any, Generic, TypeVar

from imagewg_report.errors import RunError

T = TypeVar("T")

GC_THRESHOLD = 100_000
"""Imports, charts and page layout make many objects, and little garbage."""

ONE_THREAD = {f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL")}
"""The environment for a process that has one core to itself."""

_IDLE_SECONDS = 300


class _Worker:
    """A process that runs one call at a time, in the order given."""

    def __init__(self) -> None:
        from loky import ProcessPoolExecutor

        self._executor = ProcessPoolExecutor(
            1, timeout=_IDLE_SECONDS, initializer=_prepare_worker, env=ONE_THREAD
        )
        self.alive = True

    def submit(self, call: Callable[..., T], *arguments: Any) -> "Future[T]":
        """The call's future, which also holds any failure to reach the process."""
        future: Future[T]
        try:
            future = self._executor.submit(call, *arguments)
        except (RuntimeError, OSError) as error:  # the process has ended, or cannot start
            future = Future()
            future.set_exception(error)
        future.add_done_callback(self._note_death)
        return future

    def _note_death(self, future: "Future[Any]") -> None:
        if isinstance(future.exception(), BrokenExecutor):
            self.alive = False

    def stop(self) -> None:
        self._executor.shutdown(kill_workers=True)


_workers: list[_Worker] = []


def start_workers(jobs: int | None, calls: int, module: str) -> dict[_Worker, "Future[None]"]:
    """The workers that so many calls can keep busy, each with its import of a module under way."""
    if calls < 2 or jobs == 1:
        return {}
    from multiprocessing import current_process

    from loky import cpu_count

    wanted = 0 if current_process().daemon else min(jobs or cpu_count(), calls) - 1
    _workers[:] = [worker for worker in _workers if worker.alive]
    with suppress(OSError, NotImplementedError):  # some sandboxes have no semaphores
        while len(_workers) < wanted:
            _workers.append(_Worker())
    return {worker: worker.submit(_import, module) for worker in _workers[:wanted]}


@atexit.register
def stop_workers() -> None:
    """End every worker at once, even one that is still starting."""
    if not _workers:
        return
    while _workers:
        _workers.pop().stop()
    for thread in threading.enumerate():
        # It frees a queue's semaphores. If Python exits in the middle of that, loky prints a leak.
        if thread.name == "QueueFeederThread":
            thread.join(0.2)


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

    def feed(self, worker: _Worker, ready: "Future[None]") -> None:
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


def _prepare_worker() -> None:
    """Leave Ctrl-C to the parent, which ends its workers without a traceback from each."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.set_threshold(GC_THRESHOLD)


def _import(module: str) -> None:
    import_module(module)
