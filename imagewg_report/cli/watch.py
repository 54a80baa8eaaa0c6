"""`build --watch`: building again whenever one of a study's files changes.

The few files are polled by name. That is proof against editors that save by renaming, folders
that come and go, network drives, and a save in the middle of a build.
"""

import os
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from imagewg_report.cli.terminal import print_messages, report_error
from imagewg_report.errors import RunError
from imagewg_report.model.inputs import Spec
from imagewg_report.report.output.folder import default_folder
from imagewg_report.spec import load_spec
from imagewg_report.support.problems import SpecError

_POLL_SECONDS = 0.2
_RETRY_EVERY = 10
"""Polls between tries at a broken spec: the cure may be a file that is not yet watched."""

_Stamp = tuple[tuple[Path, int, int, int], ...]


def keep_building(
    path: Path, allow: Sequence[Path], output: Path | None, build: Callable[[Spec], object]
) -> None:
    """Build now and after every change, until Ctrl-C."""
    watcher = _Watcher(path, allow, output or default_folder(path))
    with suppress(KeyboardInterrupt):
        while True:
            try:
                build(watcher.load())
            except (SpecError, RunError) as error:
                report_error(error)
            print_messages("note", ["watching for changes; Ctrl-C ends it"])
            watcher.wait()


@dataclass
class _Watcher:
    """Remembers how a study's files stood when its spec was last read."""

    path: Path
    allow: Sequence[Path]
    output: Path
    seen: dict[Path, _Stamp] = field(default_factory=dict)
    complaint: str | None = None

    def load(self) -> Spec:
        before = self._stamps([self.path, *self.seen])
        try:
            spec = load_spec(self.path, allow=self.allow)
        except SpecError as error:
            self.seen, self.complaint = self._stamps(error.files) | before, str(error)
            raise
        named = [*(source.path for source in spec.sources), spec.templates, spec.report.logo]
        now = self._stamps([self.path, *filter(None, named)])
        self.seen, self.complaint = {file: before.get(file, now[file]) for file in now}, None
        return spec

    def wait(self) -> None:
        """Return once something has changed, and has then held still for a moment."""
        last = self.seen
        for poll in count(1):
            time.sleep(_POLL_SECONDS)
            now = self._stamps(self.seen)
            if now == last and (now != self.seen or (poll % _RETRY_EVERY == 0 and self._cured())):
                return
            last = now

    def _cured(self) -> bool:
        """Whether a broken spec now loads, or at least fails in another way."""
        if self.complaint is None:
            return False
        try:
            load_spec(self.path, allow=self.allow)
        except SpecError as error:
            return str(error) != self.complaint
        return True

    def _stamps(self, paths: Iterable[Path]) -> dict[Path, _Stamp]:
        return {path: tuple(self._stamp(path)) for path in paths}

    def _stamp(self, path: Path) -> Iterator[tuple[Path, int, int, int]]:
        for file in self._files_in(path) if os.path.isdir(path) else [path]:  # noqa: PTH112
            with suppress(OSError):
                status = file.stat()
                yield file, status.st_ino, status.st_size, status.st_mtime_ns

    def _files_in(self, top: Path) -> Iterator[Path]:
        """The files under a folder, without the report itself or an editor's own files."""
        report = os.path.realpath(self.output)
        for folder, folders, files in os.walk(top):
            folders[:] = sorted(name for name in folders if not name.startswith("."))
            if folder == report:
                folders.clear()
                continue
            for name in sorted(files):
                if not name.startswith((".", "#")) and not name.endswith("~"):
                    yield Path(folder, name)
