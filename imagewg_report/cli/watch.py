"""`build --watch`: building again whenever one of a study's files changes.

The few files are polled by name. That works with editors that save by renaming, folders
that are deleted and made again, network drives, and a save in the middle of a build.
"""

import os
import re
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from urllib.parse import unquote

from imagewg_report.cli.terminal import print_messages, report_error
from imagewg_report.errors import RunError
from imagewg_report.model.study_spec import Spec
from imagewg_report.report.output.folder import default_folder
from imagewg_report.spec import load_spec
from imagewg_report.support.file_access import read_file
from imagewg_report.support.problems import SpecError

_POLL_SECONDS = 0.2
_RETRY_EVERY = 10
"""Polls between reloads of an invalid spec: the fix may be in a file that is not yet watched."""

_TEMPLATE_SUFFIXES = (".html", ".htm", ".css", ".svg", ".j2", ".jinja", ".jinja2")
_PICTURE = re.compile(
    r"""["'(=,]\s*([^"'(=,<>\0\n]{1,255}?\.(?:png|jpe?g|gif|webp|svg))\b""", re.IGNORECASE
)

_FileStates = tuple[tuple[Path, int, int, int], ...]


def build_on_change(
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
            print_messages("note", ["watching for changes; press Ctrl-C to stop"])
            watcher.wait()


@dataclass
class _Watcher:
    """The state of a study's files when its spec was last read."""

    path: Path
    allow: Sequence[Path]
    output: Path
    seen: dict[Path, _FileStates] = field(default_factory=dict)
    last_error: str | None = None

    def load(self) -> Spec:
        before = self._snapshot([self.path, *self.seen])
        try:
            spec = load_spec(self.path, allow=self.allow)
        except SpecError as error:
            self.seen, self.last_error = self._snapshot(error.files) | before, str(error)
            raise
        named = [*(source.path for source in spec.sources), spec.templates, spec.report.logo]
        now = self._snapshot([self.path, *filter(None, named), *self._pictures(spec)])
        self.seen, self.last_error = {file: before.get(file, now[file]) for file in now}, None
        return spec

    def wait(self) -> None:
        """Return once something has changed, and has then stayed the same for one poll."""
        last = self.seen
        for poll in count(1):
            time.sleep(_POLL_SECONDS)
            now = self._snapshot(self.seen)
            retry = poll % _RETRY_EVERY == 0
            if now == last and (now != self.seen or (retry and self._error_changed())):
                return
            last = now

    def _pictures(self, spec: Spec) -> Iterator[Path]:
        """Each place that a picture in the templates could have, even outside their folder."""
        if not (folder := spec.templates):
            return
        for file in self._files_in(folder):
            if file.suffix.lower() in _TEMPLATE_SUFFIXES:
                with suppress(OSError, SpecError):  # the build reports it
                    text = read_file(spec.boundary.check(file)).decode(errors="replace")
                    names = {unquote(name).replace("\\", "/") for name in _PICTURE.findall(text)}
                    places = (base / name for name in names for base in (file.parent, folder))
                    yield from (place for place in places if spec.boundary.holds(place))

    def _error_changed(self) -> bool:
        """Whether an invalid spec now loads, or at least fails in another way."""
        if self.last_error is None:
            return False
        try:
            load_spec(self.path, allow=self.allow)
        except SpecError as error:
            return str(error) != self.last_error
        return True

    def _snapshot(self, paths: Iterable[Path]) -> dict[Path, _FileStates]:
        return {path: tuple(self._states(path)) for path in paths}

    def _states(self, path: Path) -> Iterator[tuple[Path, int, int, int]]:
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
