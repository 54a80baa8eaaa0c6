"""Reading from git with its plumbing alone, which runs no hook, filter or textconv."""

import os
import subprocess
from dataclasses import dataclass
from pathlib import Path

from imagewg_report.support.file_access import Boundary, read_file
from imagewg_report.support.problems import SpecError, shown
from imagewg_report.support.programs import find_program
from imagewg_report.support.text import quote

_SETTINGS = ("-c", "core.fsmonitor=false")
_OFFLINE = {"GIT_NO_LAZY_FETCH": "1", "GIT_ALLOW_PROTOCOL": "none"}
"""A partial clone would fetch what it lacks, by whatever command its settings name."""
_PARTIAL_CLONE = r"^(remote\..*\.promisor|extensions\.partialclone)$"
_OF_ONE_REPOSITORY = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR")
"""Git sets these for a hook. They would make it take a submodule for the hook's repository."""


@dataclass(frozen=True)
class Revision:
    """One commit of the repository at `root`."""

    root: Path
    commit: str

    @classmethod
    def find(cls, name: str, folder: Path) -> "Revision":
        """The commit that a name stands for, in the repository that holds a folder."""
        root = Boundary.around(folder).root
        if not os.path.lexists(root / ".git"):
            raise SpecError(f"{shown(root)} is not in a git repository\nCompare two files instead.")
        # In two steps, as a suffix would become part of a search such as `:/text`.
        found = _resolve(root, name)
        commit = found and _resolve(root, f"{found}^{{commit}}")
        if not commit:
            raise SpecError(
                f"{quote(name)} is not a revision of this repository\n"
                "Name a commit, branch or tag. A shallow clone may have to fetch it first."
            )
        return cls(root, commit)

    def read(self, path: Path, limit: int) -> bytes:
        """A file as it was committed, or as it is now if it lies outside the repository."""
        if not path.is_relative_to(self.root):
            return read_file(path, limit)
        name = os.fsencode(f"{self.commit}:{path.relative_to(self.root).as_posix()}")
        if b"\n" in name:
            raise OSError("its name holds a line break")
        try:
            answer = _git(
                self.root, "cat-file", "--batch-check", "--follow-symlinks", feed=name + b"\n"
            )
            if answer.endswith(b" missing\n") and self._lists(path):
                raise SpecError(f"git lacks the content of {shown(path)} in that revision")
        except SpecError:
            if not _git(self.root, "config", "--get-regexp", _PARTIAL_CLONE, worst=1):
                raise
            raise SpecError(
                f"this is a partial clone, which has not fetched that revision of {shown(path)}\n"
                f"To fetch it, run: git diff --stat {self.commit[:12]}"
            ) from None
        match answer.split():
            case [blob, b"blob", size] if size.isdigit():
                if int(size) > limit:
                    raise OSError(f"it is over the limit of {limit:,} bytes")
                return _git(self.root, "cat-file", "blob", blob.decode())
            case [b"symlink", *_]:
                raise OSError("it is a link that leads out of the repository")
        raise OSError("that revision has no such file")

    def _lists(self, path: Path) -> bool:
        name = f":(literal){path.relative_to(self.root).as_posix()}"
        return bool(_git(self.root, "ls-tree", self.commit, "--", name))


def listed_files(folder: Path) -> list[Path]:
    """What git tracks under a folder, and what it neither tracks nor ignores.

    A submodule, or another repository, is listed as one folder.
    """
    names = _git(folder, "ls-files", "-z", "--cached", "--others", "--exclude-standard")
    return [folder / os.fsdecode(name) for name in names.split(b"\0") if name]


def left_out_of_checkout(path: Path) -> bool:
    """Whether a file is tracked, but a sparse checkout keeps it off the disk."""
    root = Boundary.around(path.parent).root
    name = f":(literal){path.relative_to(root).as_posix()}"
    try:
        return _git(root, "ls-files", "-t", "--", name).startswith(b"S ")
    except SpecError:
        return False


def _resolve(root: Path, name: str) -> str | None:
    if name.startswith(("-", "^")):
        return None
    found = _git(root, "rev-parse", "--verify", "--quiet", "--end-of-options", name, worst=1)
    return found.decode().strip() if found.strip().isalnum() else None


def _git(folder: Path, *arguments: str, feed: bytes = b"", worst: int = 0) -> bytes:
    """What a git command prints; raise SpecError if its status is over `worst`."""
    if not (git := find_program("git")):
        raise SpecError("cannot run git\nInstall it, and put it on PATH.")
    environment = os.environ | _OFFLINE
    if os.path.lexists(folder / ".git"):
        environment = {k: v for k, v in environment.items() if k not in _OF_ONE_REPOSITORY}
    try:
        done = subprocess.run(
            [git, *_SETTINGS, *arguments],
            cwd=folder,
            env=environment,
            input=feed,
            capture_output=True,
            check=False,
        )
    except OSError as error:
        raise SpecError(f"cannot run git: {error.strerror}") from None
    if not 0 <= done.returncode <= worst:
        reason = done.stderr.decode(errors="replace").strip().removeprefix("fatal: ")
        raise SpecError(f"git says: {reason or 'there is no such revision'}")
    return done.stdout
