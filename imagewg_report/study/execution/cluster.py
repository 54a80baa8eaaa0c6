"""Runs tasks on a Dask cluster, and never waits on one that cannot finish them.

Dask gives a dead worker's tasks to another, and waits forever for one to join. So the wait
for results is a loop that also checks the workers.
"""

import logging
import pickle
import time
import warnings
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import dataclass
from typing import Any, TypeVar

from imagewg_report.errors import RunError
from imagewg_report.study.execution.cache import code_fingerprint
from imagewg_report.support.shared_context import SharedContext

T = TypeVar("T")

_CONNECT_SECONDS = 10
_ANSWER_SECONDS = 45
"""Longer than Dask tries to reach a worker, so a dead one is not taken for a lost scheduler."""
_NO_WORKER_SECONDS = 50
_CHECK_EVERY_SECONDS = 0.5
_POLL_SECONDS = 0.02
_INSTALL = "Install the same imagewg-report, NumPy and SciPy on the scheduler and on every worker"


def run_on_cluster(address: str, calls: Sequence[Callable[[], T]]) -> Generator[T, None, None]:
    """Each call's result, as it finishes. Raises RunError, of one line, if the cluster fails."""
    try:
        import distributed
    except ImportError as error:
        raise RunError('--scheduler needs Dask: pip install "dask[distributed]"') from error
    try:
        with _SILENCE, closing(_connect(distributed, address)) as client:
            try:
                yield from _results(distributed, client, calls)
            except OSError as error:
                if client.status == "running":
                    raise
                raise CancelledError from error  # Dask may notice a lost scheduler either way
    except Exception as error:  # a cluster passes on whatever was raised anywhere in it
        if isinstance(error, distributed.KilledWorker):
            cause = "one solve killed every worker that tried it, perhaps for lack of memory"
        else:
            cause = _cause(error)
        raise RunError(f"the Dask cluster at {address} could not do the work: {cause}") from error


@contextmanager
def _silence_dask() -> Iterator[None]:
    """Its logs and warnings repeat, as tracebacks and tables, what we say in one line."""
    logger = logging.getLogger("distributed")
    level = logger.level
    logger.setLevel(logging.CRITICAL + 1)
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="distributed")
            yield
    finally:
        logger.setLevel(level)


_SILENCE = SharedContext(_silence_dask)


def _connect(distributed: Any, address: str) -> Any:
    """A client. The scheduler's version is asked first, as a client of another may not start."""

    import asyncio

    async def ask() -> Any:
        security = distributed.Security().get_connection_args("client")
        async with distributed.rpc(
            address, timeout=_CONNECT_SECONDS, connection_args=security
        ) as it:
            return await asyncio.wait_for(it.versions(), _ANSWER_SECONDS)

    with ThreadPoolExecutor(1) as thread:  # a notebook's own thread already runs an event loop
        theirs = thread.submit(asyncio.run, ask()).result()["packages"]["distributed"]
    if theirs != distributed.__version__:
        raise RunError(
            f"it has Dask {theirs}, and this machine has {distributed.__version__}. "
            f'Install the same here: pip install "dask[distributed]=={theirs}"'
        )
    return distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)


def _results(distributed: Any, client: Any, calls: Sequence[Callable[[], T]]) -> Iterator[T]:
    _check_scheduler(client)
    workers = _Workers(client)
    workers.check()
    futures = [
        client.submit(pickle.loads, pickle.dumps(_PickledCall(call)), pure=False) for call in calls
    ]
    finished = distributed.as_completed(
        futures, loop=client.loop, with_results=True, raise_errors=False
    )
    while not finished.is_empty():
        for future, result in finished.next_batch(block=False):
            if isinstance(result, CancelledError):
                raise result
            if future.status == "error":
                workers.check()  # one that has just joined may be the cause
                _, error, _ = result
                raise error
            yield result
        time.sleep(_POLL_SECONDS)
        if workers.check_is_due() and not finished.is_empty():
            workers.check()


@dataclass(frozen=True)
class _PickledCall:
    """A call that is made by unpickling it, so that Dask itself only handles bytes.

    A worker that has just joined and lacks the program then fails the task with an ImportError.
    If Dask unpacked the call, that worker would leave the cluster with no error.
    """

    call: Callable[[], object]

    def __reduce__(self) -> tuple[Callable[[], object], tuple[()]]:
        return self.call, ()


def _check_scheduler(client: Any) -> None:
    try:
        answer = client.run_on_scheduler(code_fingerprint, callback_timeout=_ANSWER_SECONDS)
    except OSError:
        raise
    except Exception as error:  # Dask does not always keep the type of an ImportError
        answer = error
    _require_our_version("the scheduler", answer)


class _Workers:
    """Checks each worker once, and notes for how long there has been none."""

    def __init__(self, client: Any) -> None:
        self._client = client
        self._checked: set[str] = set()
        self._last_check = self._last_seen = time.monotonic()

    def check_is_due(self) -> bool:
        return time.monotonic() - self._last_check > _CHECK_EVERY_SECONDS

    def check(self) -> None:
        present = set(self._client.nthreads(callback_timeout=_ANSWER_SECONDS))
        if new := sorted(present - self._checked):
            answers = self._client.run(
                code_fingerprint, workers=new, on_error="return", callback_timeout=_ANSWER_SECONDS
            )
            for address, answer in sorted(answers.items()):
                if not isinstance(answer, OSError):  # else it has just died
                    _require_our_version(f"the worker at {address}", answer)
                    self._checked.add(address)
        self._last_check = time.monotonic()
        if present:
            self._last_seen = self._last_check
        elif self._last_check - self._last_seen > _NO_WORKER_SECONDS:
            what = "its last worker died, and no other" if self._checked else "no worker"
            raise RunError(
                f"{what} joined within {_NO_WORKER_SECONDS:g} s. Start a worker, and build again"
            )


def _require_our_version(node: str, answer: object) -> None:
    if isinstance(answer, Exception):
        raise RunError(f"{node} lacks the program ({_one_line(answer)}). {_INSTALL}")
    if answer != code_fingerprint():
        raise RunError(f"{node} has another version of the program, NumPy or SciPy. {_INSTALL}")


def _cause(error: BaseException) -> str:
    text = _one_line(error)
    if isinstance(error, RunError):
        return text
    if isinstance(error, CancelledError):
        return "the scheduler was lost, or it cancelled the work"
    if isinstance(error, TimeoutError) and not text:
        return "it stopped answering"
    return f"{type(error).__name__}: {text}".removesuffix(": ")


def _one_line(error: BaseException) -> str:
    return " ".join(str(error).split())
