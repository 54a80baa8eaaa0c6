"""A worker process, which runs the calls that its parent sends and ends when the parent does.

It is started here and not by `multiprocessing` or loky, whose workers and resource trackers import
from the current folder, where a study from a pull request could have put a `random.py`.
"""

import gc
import os
import pickle
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Future, ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import IO, TypeVar, cast

T = TypeVar("T")

GC_THRESHOLD = 100_000
"""Imports, charts and page layout make many objects, and little garbage."""

ONE_THREAD = {f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL")}
"""The environment for a process that has one core to itself."""

_IDLE_SECONDS = 300
_READY = b"The results follow.\n"
"""Anything before this line was printed while Python started."""


class Worker:
    """A process that runs one call at a time, in the order given."""

    def __init__(self) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | ONE_THREAD | {"PYTHONPATH": _import_path()},
            # Ctrl-C is for the parent, which ends its workers without a traceback from each.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        self._calls = cast("IO[bytes]", self._process.stdin)
        self._results = cast("IO[bytes]", self._process.stdout)
        self._thread = ThreadPoolExecutor(1)
        self._thread.submit(lambda: any(line.endswith(_READY) for line in self._results))

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def submit(self, call: Callable[[], T]) -> "Future[T]":
        """The call's future, which holds a BrokenExecutor if the process has ended."""
        try:
            return self._thread.submit(self._run, call)
        except RuntimeError as error:  # it has been stopped
            future: Future[T] = Future()
            future.set_exception(BrokenExecutor(error))
            return future

    def stop(self) -> None:
        """End the process at once, even if it is still starting."""
        self._process.kill()
        self._process.wait()
        self._thread.shutdown()
        with self._results, suppress(OSError):
            self._calls.close()

    def _run(self, call: Callable[[], T]) -> T:
        import cloudpickle

        request = cloudpickle.dumps(call)
        try:
            pickle.dump(request, self._calls)
            self._calls.flush()
            reply = pickle.load(self._results)
        except (OSError, EOFError, pickle.UnpicklingError) as cause:
            raise BrokenExecutor from cause
        result, error = pickle.loads(reply)
        if error:
            raise error
        return cast("T", result)


def _import_path() -> str:
    """This process's, without the current folder or the script's, unless the program is there."""
    home = Path(__file__).resolve().parents[3]
    unsafe = {Path.cwd(), Path(sys.argv[0]).resolve().parent} - {home}
    folders = [*(Path(entry).resolve() for entry in sys.path), home]
    return os.pathsep.join(str(folder) for folder in folders if folder not in unsafe)


def _serve() -> None:
    import cloudpickle

    gc.set_threshold(GC_THRESHOLD)
    calls, results = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    for standard_stream in (0, 1):  # so that no library reads or prints in the two pipes
        os.dup2(os.open(os.devnull, os.O_RDWR), standard_stream)
    requests: SimpleQueue[bytes] = SimpleQueue()

    def listen() -> None:
        try:
            while True:
                requests.put(pickle.load(calls))
        finally:  # the pipe has closed, so the parent has ended
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    with suppress(Empty, OSError):
        results.write(_READY)
        while True:
            results.flush()
            request = requests.get(timeout=_IDLE_SECONDS)
            try:
                reply = cloudpickle.dumps((pickle.loads(request)(), None))
            except Exception as error:
                error.add_note(f"In a worker process: {traceback.format_exc()}")
                reply = cloudpickle.dumps((None, error))
            pickle.dump(reply, results)
    os._exit(0)


if __name__ == "__main__":
    _serve()
