"""The files under the current folder that git does not ignore, with or without git's help."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from imagewg_report.compare import git
from imagewg_report.compare.baseline import SUFFIX, spec_beside
from imagewg_report.support.file_access import Boundary, read_file
from imagewg_report.support.problems import SpecError, shown

if TYPE_CHECKING:
    from pathspec import GitIgnoreSpec

_MARKDOWN = {".md", ".markdown", ".mdx", ".qmd", ".rmd"}

_Rules = tuple[tuple[Path, "GitIgnoreSpec"], ...]
"""Each ignore file that applies, with the folder that its patterns start from; innermost last."""


def studies_and_documents() -> tuple[list[Path], list[Path]]:
    """The specs that have a baseline, and the Markdown files.

    A study counts if its spec or its baseline is on disk, so that the loss of one is reported.
    """
    here = Path.cwd()
    files = sorted({path.relative_to(here) for path in _files(here)})
    pairs = [(spec_beside(path), path) for path in files if path.name.endswith(SUFFIX)]
    specs = [spec for spec, baseline in pairs if os.path.lexists(spec) or os.path.lexists(baseline)]
    return specs, [path for path in files if path.suffix.lower() in _MARKDOWN and path.is_file()]


def _files(folder: Path) -> Iterator[Path]:
    """Git's own list where it gives one. That may name files which are not on disk."""
    try:
        listed = git.listed_files(folder)
    except SpecError:
        yield from _walk(folder, _rules_above(folder))
        return
    for path in listed:
        if not _is_folder(path):
            yield path
        elif _is_repository(path) and path != folder:  # a submodule, or a clone within this one
            yield from _files(path)
        else:
            yield from _walk(path, _rules_above(path))


def _walk(folder: Path, rules: _Rules) -> Iterator[Path]:
    rules += _rules_in(folder, ".gitignore")
    try:
        paths = [path for path in folder.iterdir() if path.name != ".git"]
    except OSError as error:
        raise SpecError(f"cannot look for studies in {shown(folder)}: {error.strerror}") from None
    for path in paths:
        if _ignored(path, rules):
            continue
        if not _is_folder(path):
            yield path
        elif _is_repository(path):
            yield from _files(path)
        else:
            yield from _walk(path, rules)


def _rules_above(folder: Path) -> _Rules:
    root = Boundary.around(folder).root
    rules = _rules_in(root, ".git/info/exclude")
    for parent in reversed(folder.parents):
        if parent.is_relative_to(root):
            rules += _rules_in(parent, ".gitignore")
    return rules


def _rules_in(folder: Path, name: str) -> _Rules:
    from pathspec import GitIgnoreSpec

    with suppress(OSError, ValueError):  # without these rules, more is checked and never less
        lines = read_file(folder / name).decode("utf-8-sig", "surrogateescape").splitlines()
        return ((folder, GitIgnoreSpec.from_lines(lines)),)
    return ()


def _ignored(path: Path, rules: _Rules) -> bool:
    for folder, patterns in reversed(rules):
        name = path.relative_to(folder).as_posix() + "/" * _is_folder(path)
        if (ignored := patterns.check_file(name).include) is not None:
            return ignored
    return False


def _is_folder(path: Path) -> bool:
    return not path.is_symlink() and path.is_dir()


def _is_repository(folder: Path) -> bool:
    return os.path.lexists(folder / ".git")
