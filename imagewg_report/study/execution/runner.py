"""Runs the slow solves in parallel, on this machine's cores or on a Dask cluster."""

import signal
import warnings
from collections.abc import Callable, Generator, Sequence
from contextlib import AbstractContextManager, closing
from dataclasses import dataclass
from functools import cache, partial
from typing import Any, TypeVar, cast

from imagewg_report.errors import RunError
from imagewg_report.model.notices import Failure
from imagewg_report.study.execution.cache import Cache, code_fingerprint
from imagewg_report.study.execution.cluster import run_on_cluster
from imagewg_report.study.execution.task_key import task_key

T = TypeVar("T")
Progress = Callable[[str, int, int], None]
"""A progress callback, called with a label, the number of tasks done and the total."""


@dataclass(frozen=True)
class Runner:
    """How tasks are run. A task is a pure function with its arguments, which are its cache key."""

    jobs: int | None = None
    scheduler: str | None = None
    cache: Cache | None = None
    progress: Progress | None = None

    @classmethod
    def of(
        cls, jobs: int | None, scheduler: str | None, cache: bool, progress: Progress | None = None
    ) -> "Runner":
        """The runner that a user's options ask for."""
        if jobs is not None and jobs < 1:
            raise ValueError(f"jobs must be 1 or more; got {jobs}")
        return cls(jobs, scheduler, Cache.default() if cache else None, progress)

    def run(self, label: str, tasks: Sequence[partial[T]]) -> list[T | Failure]:
        """Each task's result, in order; a Failure for one that the solver could not do."""
        keys = [task_key(task) for task in tasks]
        found = {key: self.cache.get(key) for key in keys} if self.cache else {}
        pending = {key: t for key, t in zip(keys, tasks, strict=True) if found.get(key) is None}
        if pending:
            self._notify(label, 0, len(pending))
            calls = [partial(_run_task, *task, code_fingerprint()) for task in pending.items()]
            with closing(self._results(calls)) as outcomes:
                for done, (key, outcome) in enumerate(outcomes, start=1):
                    found[key] = outcome
                    if self.cache and not isinstance(outcome, Failure):
                        self.cache.put(key, outcome)
                    self._notify(label, done, len(pending))
            if self.cache:
                self.cache.prune()
        return [cast("T | Failure", found[key]) for key in keys]

    def _notify(self, label: str, done: int, total: int) -> None:
        if self.progress:
            self.progress(label, done, total)

    def _results(self, calls: Sequence[Callable[[], T]]) -> Generator[T, None, None]:
        if self.scheduler:
            return run_on_cluster(self.scheduler, calls)
        return _run_locally(calls, 1 if len(calls) == 1 else self.jobs)


def _run_locally(calls: Sequence[Callable[[], T]], jobs: int | None) -> Generator[T, None, None]:
    """Each call's result, as it finishes on one of this machine's cores."""
    from concurrent.futures import BrokenExecutor

    import joblib

    backend = joblib.parallel_config(
        "loky",
        n_jobs=jobs or joblib.cpu_count(),
        inner_max_num_threads=1,
        initializer=_ignore_ctrl_c,
    )
    try:
        with backend:
            parallel = joblib.Parallel(return_as="generator_unordered", batch_size=1)
            results = parallel([joblib.delayed(call)() for call in calls])
            try:
                for result in results:  # noqa: UP028 - `yield from` would close it, with a warning
                    yield result
            finally:
                with warnings.catch_warnings(action="ignore"):  # that tasks were cancelled
                    results.close()
    except BrokenExecutor as error:
        raise RunError(
            "a worker process died, perhaps for lack of memory. Build again, "
            "with fewer --jobs; what was solved is in the cache"
        ) from error


def _ignore_ctrl_c() -> None:
    """Leave Ctrl-C to the parent, which ends its workers without a traceback from each."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def one_blas_thread() -> AbstractContextManager[object]:
    """Cap BLAS at one thread: faster for small matrices, and the same digits on any core count."""
    return cast("AbstractContextManager[object]", _thread_pools().limit(limits=1))


@cache
def _thread_pools() -> Any:
    import scipy.linalg  # noqa: F401 - loads SciPy's own BLAS, so that it is found
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


def _run_task(key: str, task: Callable[[], T], fingerprint: str) -> tuple[str, T | Failure]:
    from imagewg_report.physics.vector import SolverError

    if fingerprint != code_fingerprint():
        raise RunError(
            "a worker has another version of imagewg-report, NumPy or SciPy. "
            "Install the same ones on every worker"
        )
    try:
        with one_blas_thread():
            return key, task()
    except SolverError as error:
        return key, Failure(str(error))
