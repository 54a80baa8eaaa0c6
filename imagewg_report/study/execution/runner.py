"""Runs slow tasks in parallel, on this machine's cores or on a Dask cluster, and caches them."""

from collections.abc import Callable, Generator, Sequence
from contextlib import AbstractContextManager, closing
from dataclasses import dataclass
from functools import cache, partial
from typing import Any, TypeAlias, TypeVar, cast

from imagewg_report.errors import RunError
from imagewg_report.model.notices import Failure
from imagewg_report.study.execution.cache import Cache, code_fingerprint
from imagewg_report.study.execution.cluster import run_on_cluster
from imagewg_report.study.execution.cores import run_on_cores
from imagewg_report.study.execution.task_key import task_key
from imagewg_report.support.shared_context import SharedContext

T = TypeVar("T")
Progress = Callable[[str, int, int], None]
"""A progress callback, called with a label, the number of tasks done and the total."""

SOLVER = "imagewg_report.physics.vector"
"""The module that a worker needs before it can solve."""

_Executor: TypeAlias = Callable[[list[Any]], Generator[Any, None, None]]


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
        """Each solve's result, in order; a Failure for one that the solver could not do."""
        calls = [partial(_solve, task, code_fingerprint()) for task in tasks]
        if self.scheduler:
            return self._run(calls, partial(run_on_cluster, self.scheduler), label)
        return self._run(calls, partial(run_on_cores, jobs=self.jobs, module=SOLVER), label)

    def run_here(self, tasks: Sequence[partial[T]], module: str, version: str) -> list[T]:
        """Each result of other work, which stays on this machine and reports no progress.

        `module` is the slowest import that the tasks need, and `version` joins their keys.
        """
        execute = partial(run_on_cores, jobs=self.jobs, module=module)
        return self._run(tasks, execute, version=version)

    def _run(
        self, tasks: Sequence[partial[T]], execute: _Executor, label: str = "", version: str = ""
    ) -> list[T]:
        keys = [version + task_key(task) for task in tasks]
        found = {key: self.cache.get(key) for key in keys} if self.cache else {}
        pending = {key: t for key, t in zip(keys, tasks, strict=True) if found.get(key) is None}
        if pending:
            self._notify(label, 0, len(pending))
            calls = [partial(_with_key, key, task) for key, task in pending.items()]
            with closing(execute(calls)) as outcomes:
                for done, (key, outcome) in enumerate(outcomes, start=1):
                    found[key] = outcome
                    if self.cache and not isinstance(outcome, Failure):
                        self.cache.put(key, outcome)
                    self._notify(label, done, len(pending))
            if self.cache:
                self.cache.prune()
        return [cast("T", found[key]) for key in keys]

    def _notify(self, label: str, done: int, total: int) -> None:
        if self.progress and label:
            self.progress(label, done, total)


def one_blas_thread() -> AbstractContextManager[object]:
    """Cap BLAS at one thread: faster for small matrices, and the same digits on any core count."""
    return _ONE_BLAS_THREAD


def _limit_blas() -> AbstractContextManager[object]:
    pools = _thread_pools()
    if any(pool.num_threads > 1 for pool in pools.select(user_api="blas").lib_controllers):
        from imagewg_report.physics.vector import forget_grids

        forget_grids()  # those made with more threads differ in their last digits
    return cast("AbstractContextManager[object]", pools.limit(limits=1))


_ONE_BLAS_THREAD = SharedContext(_limit_blas)


@cache
def _thread_pools() -> Any:
    import scipy.linalg  # noqa: F401 - loads SciPy's own BLAS, so that it is found
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


def _with_key(key: str, task: Callable[[], T]) -> tuple[str, T]:
    return key, task()


def _solve(task: Callable[[], T], fingerprint: str) -> T | Failure:
    from imagewg_report.physics.vector import SolverError

    if fingerprint != code_fingerprint():
        raise RunError(
            "a worker has another version of imagewg-report, NumPy or SciPy. "
            "Install the same ones on every worker"
        )
    try:
        with one_blas_thread():
            return task()
    except SolverError as error:
        return Failure.of(error)
