"""Which files a study may read."""

import os
import stat
from collections.abc import Callable, Iterable, Iterator
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path

from imagewg_report.support.problems import SpecError, shown
from imagewg_report.support.text import quote

MAX_FILE_BYTES = 10_000_000
_OUTSIDE = (
    "is outside the study's own repository or folder\n"
    "Move it inside, or permit it with --allow PATH."
)

Allowed = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]
"""One path or several."""

PRIVATE = ".imagewg-report"
"""The folder that marks an output folder, and holds its manifest."""

before_use: ContextVar[Callable[[Path], object]] = ContextVar("before_use", default=lambda _: None)
"""Told of each path that a study uses or looks for, as it is written. `--watch` sets it."""


@dataclass(frozen=True)
class Boundary:
    """A study's own repository or folder, and whatever else the command line allows."""

    root: Path
    allowed: tuple[Path, ...] = ()

    @classmethod
    def around(cls, folder: Path, allow: Allowed = ()) -> "Boundary":
        """The git repository that holds a folder, or else the folder itself."""
        folder = resolved(folder)
        repositories = (up for up in (folder, *folder.parents) if os.path.lexists(up / ".git"))
        allowed = [allow] if isinstance(allow, str | os.PathLike) else allow
        return cls(next(repositories, folder), tuple(resolved(Path(each)) for each in allowed))

    @property
    def folders(self) -> tuple[Path, ...]:
        """The root, and all else that is allowed."""
        return self.root, *self.allowed

    def holds(self, path: Path) -> bool:
        """Whether a path is inside as it is written. No link is resolved, and no file touched."""
        written = Path(os.path.normpath(path))
        return any(map(written.is_relative_to, self.folders))

    def confine(self, folder: Path, name: str) -> Path:
        """Like `check`, for a name in a folder; but raise ValueError, with a cause and a remedy.

        The path is judged as text first, as on Windows even resolving one can contact a host.
        """
        if not self.holds(folder / name):
            raise ValueError(f"{quote(name)} {_OUTSIDE}")
        try:
            return self.check(folder / name)
        except SpecError as error:
            raise ValueError(error.problems[0].message) from None

    def check(self, path: Path) -> Path:
        """The path with its links resolved; raise SpecError if the study may not read it."""
        before_use.get()(path)
        real = resolved(path)
        roots = [root for root in self.folders if real.is_relative_to(root)]
        if not roots:
            raise SpecError(f"{shown(real)} {_OUTSIDE}")
        if all(_enters_git(real.relative_to(root)) for root in roots):
            raise SpecError(
                f"{shown(real)} is among git's own files, which a study may not read\n"
                "Keep the file outside .git."
            )
        return real


def resolved(path: Path) -> Path:
    """An absolute path with no link in it. The file need not exist."""
    try:
        real = os.path.realpath(path)
    except (OSError, ValueError, RecursionError) as error:
        raise SpecError(f"{shown(path)} is not a usable path: {error}") from None
    # At a loop of links realpath gives up, and may leave later links unresolved.
    if os.path.realpath(real) != real:
        raise SpecError(f"{shown(path)} leads through a loop of links")
    return Path(real)


def require_file(path: Path, limit: int = MAX_FILE_BYTES) -> None:
    """Raise OSError unless the path is a regular file of at most `limit` bytes."""
    status = path.stat()
    if not stat.S_ISREG(status.st_mode):
        raise OSError(f"it is {'a folder, not a' if path.is_dir() else 'not a regular'} file")
    if status.st_size > limit:
        raise OSError(f"it is over the limit of {limit:,} bytes")


def read_file(path: Path, limit: int = MAX_FILE_BYTES) -> bytes:
    """The bytes of a regular file of bounded size; a pipe or a device is never opened."""
    require_file(path, limit)
    with path.open("rb") as file:
        return file.read(limit)


def files_under(top: Path) -> Iterator[Path]:
    """The files under a folder, without any report or an editor's own files."""
    for folder, folders, files in os.walk(top):
        is_report = PRIVATE in folders
        folders[:] = sorted(name for name in folders if not is_report and not name.startswith("."))
        for name in [] if is_report else sorted(files):
            if not name.startswith((".", "#", "~")) and not name.endswith("~"):
                yield Path(folder, name)


def _enters_git(path: Path) -> bool:
    # Windows ignores case, and dots or spaces at the end of a name.
    return any(part.rstrip(". ").lower() == ".git" for part in path.parts)
