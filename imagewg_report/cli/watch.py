"""`build --watch`: building again whenever a file that the last build used has changed.

The few files are polled by name. That works with editors that save by renaming, links that are
pointed elsewhere, folders that are made again, network drives, and a save in the middle of a build.
"""

import os
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from contextvars import copy_context
from pathlib import Path

from imagewg_report.cli.terminal import print_messages, report_error
from imagewg_report.errors import RunError
from imagewg_report.model.study_spec import Spec
from imagewg_report.spec import load_spec
from imagewg_report.support.file_access import Boundary, before_use, files_under
from imagewg_report.support.problems import SpecError

_POLL_SECONDS = 0.2


def build_on_change(path: Path, allow: Sequence[Path], build: Callable[[Spec], object]) -> None:
    """Call `build` with the spec at `path`, now and after every change, until Ctrl-C."""
    with suppress(KeyboardInterrupt):
        while True:
            copy_context().run(_build_and_wait, path, allow, build)


def _build_and_wait(path: Path, allow: Sequence[Path], build: Callable[[Spec], object]) -> None:
    """Return once a file differs from how the build found it, and has stayed so for one poll."""
    boundary = Boundary.around(path.parent, allow)
    used = {path: list(_state(path, boundary))}
    before_use.set(lambda file: used.setdefault(file, list(_state(file, boundary))))
    try:
        spec = load_spec(path, allow=allow)
        for document in spec.documents:  # they are no part of the report
            used.pop(document, None)
        build(spec)
    except (SpecError, RunError) as error:
        report_error(error)
    print_messages("note", ["watching for changes; press Ctrl-C to stop"])
    last = used
    while True:
        time.sleep(_POLL_SECONDS)
        now = {file: list(_state(file, boundary)) for file in used}
        if now == last != used:
            return
        last = now


def _state(path: Path, boundary: Boundary) -> Iterator[object]:
    """Where a path leads, and the status of that file or of each one in that folder."""
    with suppress(OSError, ValueError):
        yield (real := Path(os.path.realpath(path)))
        yield (is_folder := real.is_dir())
        if boundary.holds(real):
            for file in files_under(real) if is_folder else [real]:
                with suppress(OSError):
                    status = file.stat()
                    yield file, status.st_ino, status.st_size, status.st_mtime_ns
