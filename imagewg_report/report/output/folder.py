"""The output folder: replacing one report by the next, whole or not at all.

A manifest lists the files that are ours. Only those are ever replaced or removed.
"""

import os
import shutil
from collections.abc import Collection, Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path

from filelock import FileLock

from imagewg_report.errors import OutputError
from imagewg_report.model.study_spec import Spec
from imagewg_report.report.output.manifest import (
    MANIFEST,
    SUBFOLDERS,
    Manifest,
    hash_of,
    is_unedited,
)
from imagewg_report.support import retrying
from imagewg_report.support.atomic_write import replace_file
from imagewg_report.support.file_access import PRIVATE, resolved

_DEFAULT_PARENT = "output"
_NEW = f"{PRIVATE}/new"
_MAX_NAMED = 5


def publish(
    folder: Path,
    files: Mapping[str, bytes],
    study: str | None,
    withdraw: Collection[str] = (),
    spec: str | None = None,
) -> list[str]:
    """Put the files in place of the last report's, and give any warning.

    Files of ours in other formats stay while `study` is the same, unless named in `withdraw`.
    One that has been edited since may be replaced, but is never removed.
    """
    try:
        _refuse_links(folder)
        (folder / PRIVATE).mkdir(parents=True, exist_ok=True)
        with FileLock(folder / PRIVATE / "lock"):
            _recover(folder)
            last = Manifest.read(folder)
            hashes = {name: hash_of(content) for name, content in files.items()}
            _publish(folder, files, last, Manifest(study, hashes, spec), withdraw)
    except OSError as error:
        raise OutputError(
            f"{_cause(folder, error)} Any earlier report there is unchanged"
        ) from error
    if spec and last.spec and last.spec != spec:
        return [
            f"{folder} held the report of another spec, {last.spec}, which this build has "
            "replaced. To keep both, give each its own folder with -o"
        ]
    return []


def _publish(
    folder: Path,
    files: Mapping[str, bytes],
    last: Manifest,
    this: Manifest,
    withdraw: Collection[str],
) -> None:
    for name, digest in this.hashes.items():
        path = folder / name
        foreign = name not in last.hashes and path.is_file() and not is_unedited(path, digest)
        if foreign or path.is_dir():
            raise OutputError(
                f"{path} is in the way, and no build of ours wrote it. "
                "Move it, or choose another folder with -o"
            )
    current = this.study is not None and this.study == last.study
    leftovers = {name: digest for name, digest in last.hashes.items() if name not in files}
    stale = [
        name
        for name, digest in leftovers.items()
        if (name in withdraw or not current) and is_unedited(folder / name, digest)
    ]
    kept = {n: h for n, h in leftovers.items() if n not in stale and (folder / n).exists()}
    manifest = Manifest(this.study, kept | this.hashes, this.spec)

    swap = _Swap(folder, stale, {**files, MANIFEST: manifest.encode()})
    try:
        swap.prepare()
        swap.carry_out()
    except BaseException as error:
        if stuck := swap.undo():
            raise OutputError(_mixture(folder, error, stuck, swap.backup)) from error
        _clear(folder / _NEW, swap.backup)
        raise
    _clear(folder / _NEW, swap.backup)
    for name in stale:
        if "/" in name:
            with suppress(OSError):
                (folder / name).parent.rmdir()


def _recover(folder: Path) -> None:
    """Record what a swap that did not finish has left: files of two studies, neither current.

    The manifest is the last file to move, so the new one is then still waiting.
    """
    if (folder / _NEW / MANIFEST).is_file():
        last, waiting = Manifest.read(folder), Manifest.read(folder / _NEW)
        moved = {n: h for n, h in waiting.hashes.items() if is_unedited(folder / n, h)}
        replace_file(folder / MANIFEST, Manifest(None, last.hashes | moved, last.spec).encode())
    _clear(folder / _NEW)


class _Swap:
    """Removes some files and replaces others, each in one step, with a backup to undo it from."""

    def __init__(self, folder: Path, stale: list[str], contents: Mapping[str, bytes]) -> None:
        self._folder = folder
        self._new = folder / _NEW
        self._contents = contents
        self._names = [*stale, *contents]
        self._begun: list[str] = []
        # A backup that an earlier build left may hold the only copy of a file, so it is not reused.
        backups = (folder / PRIVATE / f"backup-{number}" for number in count(1))
        self.backup = next(path for path in backups if not os.path.lexists(path))

    def prepare(self) -> None:
        """Write the new files aside, and copy the old ones. The report is not yet touched."""
        for name, content in self._contents.items():
            (self._new / name).parent.mkdir(parents=True, exist_ok=True)
            (self._new / name).write_bytes(content)
        for name in self._names:
            (self._folder / name).parent.mkdir(exist_ok=True)
            if (self._folder / name).exists():
                (self.backup / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copy2(self._folder / name, self.backup / name, follow_symlinks=False)

    def carry_out(self) -> None:
        for name in self._names:
            self._begun.append(name)
            self._take(self._new, name)

    def undo(self) -> list[str]:
        """Put back what was changed, and give the names of the files for which that failed."""
        stuck = []
        for name in filter(self._was_changed, reversed(self._begun)):
            try:
                self._take(self.backup, name)
            except OSError:
                stuck.append(name)
        return sorted(stuck)

    def _was_changed(self, name: str) -> bool:
        moved_from = self._new if name in self._contents else self._folder
        return not os.path.lexists(moved_from / name)

    def _take(self, source: Path, name: str) -> None:
        """Make the folder's file the same as the source's; or absent, if that is."""
        if os.path.lexists(source / name):
            retrying.replace(source / name, self._folder / name)
        else:
            retrying.remove(self._folder / name)


def _cause(folder: Path, error: BaseException) -> str:
    if not isinstance(error, OSError):
        return f"the build was stopped while it wrote in {folder}."
    what, remedy = "the report", ""
    # Windows refuses to replace or remove a file that a viewer or a spreadsheet has open.
    if isinstance(error, PermissionError) and (name := Path(error.filename or "")).suffix:
        what, remedy = name.name, " Close any program that has it open."
    return f"cannot write {what} in {folder}: {error.strerror or error}.{remedy}"


def _mixture(folder: Path, error: BaseException, stuck: list[str], backup: Path) -> str:
    more = f" and {len(stuck) - _MAX_NAMED} more" if len(stuck) > _MAX_NAMED else ""
    kept = f"The earlier files are kept in {backup}. " if backup.exists() else ""
    return (
        f"{_cause(folder, error)} The change to {', '.join(stuck[:_MAX_NAMED])}{more} could not "
        f"be undone, so the folder holds no whole report. {kept}Build again"
    )


def _clear(*folders: Path) -> None:
    for folder in folders:
        shutil.rmtree(folder, ignore_errors=True)


def default_folder(spec_file: Path) -> Path:
    """`output/NAME`, unless a link, as a pull request could add, would lead that elsewhere."""
    folder = Path(_DEFAULT_PARENT, spec_file.stem if spec_file.stem.strip(".") else "study")
    for path in (folder.parent, folder):
        if path.is_symlink():
            raise OutputError(f"{path} is a link. Name the folder that you mean with -o")
    return folder


def spec_name(spec: Spec, folder: Path) -> str:
    """A name that tells a spec from others that build into a folder, wherever the project is kept.

    It is the path from the study's repository or folder, or else from the folder that has
    `output/`, if the report lies there too. Otherwise it starts with the name of the former.
    """
    folder, root = resolved(folder), spec.boundary.root
    projects = [root, folder.parent.parent] if folder.parent.name == _DEFAULT_PARENT else [root]
    shared = (up for up in projects if folder.is_relative_to(up) and spec.path.is_relative_to(up))
    return spec.path.relative_to(next(shared, root.parent)).as_posix()


def _refuse_links(folder: Path) -> None:
    """A link in place of one of our subfolders would send files outside the output folder."""
    for name in (*SUBFOLDERS, PRIVATE, f"{PRIVATE}/lock", MANIFEST, _NEW):
        if (folder / name).is_symlink():
            raise OutputError(
                f"{folder / name} is a link. Remove it, or choose another folder with -o"
            )
